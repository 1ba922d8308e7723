//! Disjunctions that have no translation, and the certificates of their cases.

use crate::common::{atomic_cases, named, network, random_network};
use opra_calculi::{AnyNetwork, Network, Realization, Translation, realize};
use opra_check::{Case, Certificate, Claim, Failure, File};
use opra_reason::Limits;
use opra_relation::Watch;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

fn check(network: &Network, certificate: &Certificate) -> Result<(), Failure> {
    AnyNetwork::from(network.clone()).check(certificate, &Watch::default())
}

/// Whether it can be drawn, and the certificate, which has been through a file and the checker.
fn decided(network: &Network) -> (bool, Certificate) {
    let decision = realize(network, &Limits::default(), 1).unwrap();
    let mut text = Vec::new();
    let file = File { m: network.calculus().translation_m(), calculus: None, certificates: vec![decision.certificate] };
    file.write(&mut text).unwrap();
    let certificate = File::read(str::from_utf8(&text).unwrap()).unwrap().certificates.remove(0);
    assert_eq!(check(network, &certificate), Ok(()), "{network:?}");
    (matches!(decision.realization, Realization::Realizable(_)), certificate)
}

#[test]
fn a_disjunction_without_a_translation_is_decided() {
    for (name, constraint) in [("lr", "A B C: b f"), ("dra-72", "A B: rrrr llll"), ("dra-24", "A B: ells slsr")] {
        let given = network(name, &[constraint]);
        assert!(Translation::new(&given).unwrap_err().to_string().contains("has no translation"), "{constraint}");
        assert!(decided(&given).0, "{constraint}");
    }
}

#[test]
fn a_network_can_be_drawn_exactly_if_one_of_its_atomic_cases_can() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let (mut drawn, mut refuted) = (0, 0);
    for (name, objects, relations) in [("lr", 4, 2), ("double-cross", 4, 2), ("dra-72", 3, 2), ("opra-star-1", 3, 2)] {
        let calculus = named(name);
        for _ in 0..12 {
            let given = random_network(&calculus, objects, relations, None, &mut random);
            let (is_drawn, certificate) = decided(&given);
            assert_eq!(is_drawn, atomic_cases(&given).iter().any(|case| decided(case).0), "{given:?}");
            drawn += usize::from(matches!(certificate.claim, Claim::Objects(_)));
            refuted += usize::from(matches!(&certificate.claim, Claim::Cases(steps) if steps.len() > 1));
        }
    }
    assert!(drawn >= 3 && refuted >= 3, "{drawn} drawn and {refuted} refuted by cases");
}

/// C is behind A or in front of B, and also between them: what `b` and `f` share allows that.
const BETWEEN: [&str; 3] = ["D E F: b f", "A B C: b f", "B A C: i"];

#[test]
fn a_refutation_by_cases_leaves_out_the_splits_that_play_no_part() {
    let decision = realize(&network("lr", &BETWEEN), &Limits::default(), 1).unwrap();
    assert!(matches!(decision.realization, Realization::Inconsistent { constraints, .. } if constraints == [1, 2]));
    let Claim::Cases(steps) = decision.certificate.claim else { panic!() };
    assert!(matches!(&steps[..], [Case::Suppose { constraint: 1, .. }, Case::Refute { .. }, Case::Refute { .. }]));
}

#[test]
fn a_refutation_by_cases_needs_every_step_and_its_own_network() {
    let given = network("lr", &BETWEEN);
    let (_, certificate) = decided(&given);
    let Claim::Cases(steps) = &certificate.claim else { panic!() };
    let with = |steps: Vec<Case>| Certificate::new("test", Vec::new(), Claim::Cases(steps));
    for left_out in 0..steps.len() {
        let mut fewer = steps.clone();
        fewer.remove(left_out);
        assert!(check(&given, &with(fewer)).is_err(), "{left_out}");
    }
    assert!(check(&given, &with([&steps[..], &steps[2..]].concat())).is_err());
    let far = Case::Suppose { constraint: 3, relations: Vec::new() };
    assert_eq!(check(&given, &with(vec![far])).unwrap_err().to_string(), "step 1 fails: there is no constraint 3");
    for real in [["D E F: b f", "A B C: b f i", "B A C: i"], ["D E F: b f", "A B C: b f", "B A C: i f"]] {
        assert!(check(&network("lr", &real), &certificate).is_err(), "{real:?}");
    }
}

#[test]
fn coordinates_prove_only_what_the_classifier_confirms() {
    let (_, objects) = decided(&network("lr", &["A B C: b f", "A B C: f l"]));
    assert!(matches!(objects.claim, Claim::Objects(_)));
    assert!(check(&network("lr", &["A B C: b i"]), &objects).unwrap_err().reason.contains("break (A B (b i) C)"));
    assert!(check(&network("lr", &["A B D: f"]), &objects).unwrap_err().reason.contains("D has no coordinates"));

    // O-points with C between A and B satisfy all that `b` and `f` have in common.
    let (_, between) = decided(&network("lr", &["A B C: i"]));
    assert!(check(&network("lr", &["A B C: b f"]), &between).is_err());
}
