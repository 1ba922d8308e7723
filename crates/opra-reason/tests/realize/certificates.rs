//! Every refutation has a certificate, and no damaged or misplaced one gets past the checker.

use crate::checked;
use crate::common::{m, parse, planted, random, seeded};
use crate::lengths::{BISECTORS, closed_scenario};
use opra_check::{Certificate, Claim, Fact, File, Step, check};
use opra_reason::{Argument, Closure, Found, Limits, Realization, certified, realize};
use opra_relation::{Network, RelationSet};
use proptest::prelude::*;
use std::sync::LazyLock;
use std::time::Duration;

fn steps(certificate: &mut Certificate) -> &mut Vec<Step> {
    let Claim::Inconsistent { steps, .. } = &mut certificate.claim else { panic!("not a refutation") };
    steps
}

fn by_search(network: &Network) -> Option<Certificate> {
    let mut search = certified::search(network, &Limits::default()).unwrap();
    let is_refuted = matches!(search.next_scenario().unwrap(), Found::Exhausted);
    let certificate = certified::of_search(network, &mut search);
    assert_eq!(certificate.claim != Claim::Nothing, is_refuted);
    is_refuted.then_some(certificate)
}

fn by_realize(network: &Network) -> Option<Certificate> {
    let (verdict, certificate) = certified::realize(network, &Limits::default(), 1).unwrap();
    matches!(verdict, Realization::Inconsistent(_)).then_some(certificate)
}

/// The rays from A and B meet at D, and the one from C misses it by far. No two sines compare.
const FAR_APART: &str = "(A 0_6 B) (B 0_10 C) (C 0_8 A) (A 2_? D) (B 2_? D) (C 9_? D)";

/// Refutations by every argument.
static REFUTED: LazyLock<Vec<(Network, Certificate)>> = LazyLock::new(|| {
    let mut refuted = Vec::new();
    let scenarios = (0..90).map(|seed| closed_scenario(m([1, 8, 12][seed as usize % 3]), 5, seed));
    for network in scenarios.chain([parse(12, FAR_APART)]) {
        if let Some(certificate) = by_realize(&network) {
            refuted.push((network, certificate));
        }
    }
    for seed in 0..20 {
        let network = random(m(2), 10, 0.9, [9.0, 12.0][seed as usize % 2], seed);
        if let Some(certificate) = by_search(&network) {
            refuted.push((network, certificate));
        }
    }
    refuted
});

/// Plants a fault in each step that it fits, one at a time. Returns how many were caught, and planted.
fn caught(fault: impl Fn(&mut Step) -> bool) -> (usize, usize) {
    let mut caught = 0;
    let mut planted = 0;
    for (network, certificate) in REFUTED.iter() {
        for place in 0..steps(&mut certificate.clone()).len().min(40) {
            let mut damaged = certificate.clone();
            if fault(&mut steps(&mut damaged)[place]) {
                caught += usize::from(check(network, &damaged).is_err());
                planted += 1;
            }
        }
    }
    assert!(planted > 0);
    (caught, planted)
}

fn always_caught(fault: impl Fn(&mut Step) -> bool) {
    let (caught, planted) = caught(fault);
    assert_eq!(caught, planted);
}

fn in_a_fact(fault: impl Fn(&mut Fact) -> bool) -> impl Fn(&mut Step) -> bool {
    move |step| if let Step::Sum(facts) = step { facts.iter_mut().any(|(_, fact)| fault(fact)) } else { false }
}

#[test]
fn every_refutation_is_checked_after_a_trip_through_its_file() {
    for (network, certificate) in REFUTED.iter() {
        let mut text = Vec::new();
        File { m: network.m(), calculus: None, certificates: vec![certificate.clone()] }.write(&mut text).unwrap();
        let file = File::read(std::str::from_utf8(&text).unwrap()).unwrap();
        assert_eq!(check(network, &file.certificates[0]), Ok(()));
    }
}

#[test]
fn a_case_that_the_directions_forget_is_caught() {
    always_caught(|step| match step {
        Step::Cases { ranges, .. } if !ranges.is_empty() => {
            *ranges = ranges[1..].into();
            true
        }
        _ => false,
    });
}

#[test]
fn a_cut_on_the_wrong_side_of_the_sine_is_caught() {
    always_caught(in_a_fact(|fact| {
        let Fact::Tangent(_, _, start, _) = fact else { return false };
        *start -= 0.01;
        true
    }));
    always_caught(in_a_fact(|fact| {
        let Fact::Chord(_, start, _) = fact else { return false };
        *start += 0.01;
        true
    }));
}

#[test]
fn a_wrong_multiplier_is_caught() {
    always_caught(|step| {
        let Step::Sum(facts) = step else { return false };
        let law = facts.iter_mut().find(|(_, fact)| matches!(fact, Fact::Sines(_)));
        let Some((multiplier, _)) = law else { return false };
        multiplier.0 += 1;
        true
    });
}

#[test]
fn a_nogood_that_says_too_much_is_caught() {
    let (caught, planted) = caught(|step| {
        let Step::Assume { literals, .. } = step else { return false };
        for literal in literals {
            literal.relations.0[0] |= 0xf_ffff;
        }
        true
    });
    // A wider nogood may still be true.
    assert!(2 * caught > planted, "{caught} of {planted}");
}

#[test]
fn coarser_granularities_have_certificates() {
    // 13 is prime, so its labels are rounded outwards to m = 8.
    for (granularity, back) in [(13, 26), (24, 48), (100, 200)] {
        let network = parse(granularity, &format!("(A 0_{back} B) (B 0_{back} C) (A {back}_? C)"));
        let Realization::Inconsistent(refutation) = checked(&network) else { panic!() };
        assert_eq!(refutation.argument, Argument::Closure);
    }
    let finer_than_closure = parse(48, "(A 1_1 B) (B 1_1 C) (A s_5 C)");
    let Realization::Inconsistent(refutation) = checked(&finer_than_closure) else { panic!() };
    assert_eq!(refutation.argument, Argument::Directions);
}

#[test]
fn constraints_that_clash_have_certificates() {
    for constraints in ["(A 1_1 B) (B 3_3 A)", "(A s_1 A)", "(A () B)"] {
        let network = parse(2, constraints);
        assert_eq!(check(&network, &certified::close(&network, &Limits::default()).unwrap().1), Ok(()));
        assert!(matches!(checked(&network), Realization::Inconsistent(_)));
    }
}

#[test]
fn a_certificate_has_only_the_nodes_and_steps_that_it_needs() {
    let (_, mut network) = planted(m(2), 60, 100, 0.2, 1, 4);
    for (from, to) in [("X", "Y"), ("Y", "Z"), ("Z", "X")] {
        network.add(from, "0_4", to).unwrap();
    }
    let (_, mut certificate) = certified::close(&network, &Limits::default()).unwrap();
    assert_eq!(check(&network, &certificate), Ok(()));
    assert_eq!(certificate.nodes, ["X", "Y", "Z"]);
    assert_eq!(steps(&mut certificate).len(), 2);
}

#[test]
fn a_search_that_is_cut_short_claims_nothing() {
    let network = random(m(2), 12, 0.8, 14.0, 1);
    let mut search = certified::search(&network, &Limits::within(Duration::ZERO)).unwrap();
    assert!(matches!(search.next_scenario(), Ok(Found::Unknown)));
    assert_eq!(certified::of_search(&network, &mut search).claim, Claim::Nothing);
}

#[test]
fn a_refutation_is_told_with_the_users_names() {
    let network = parse(2, "(ann 0_4 bob) (bob 0_4 cy) (ann 2_2 cy)");
    let (_, certificate) = certified::close(&network, &Limits::default()).unwrap();
    let lines = certified::in_words(&network, &certificate).unwrap();
    assert_eq!(lines.len(), 2);
    assert!(
        lines[0].contains("rule out") && ["ann", "bob", "cy"].iter().all(|name| lines[0].contains(name)),
        "{lines:?}"
    );
    let bisectors = parse(6, BISECTORS);
    let lines = certified::in_words(&bisectors, &by_realize(&bisectors).unwrap()).unwrap();
    assert!(lines.contains(&"By C 1_15 D, C sees D between 0° and 30°.".to_owned()), "{lines:?}");
    assert_eq!(certified::in_words(&bisectors, &certificate), None);
}

#[test]
fn every_short_refutation_can_be_told() {
    for (network, certificate) in REFUTED.iter() {
        let is_short = steps(&mut certificate.clone()).len() <= 80;
        assert_eq!(certified::in_words(network, certificate).is_some(), is_short);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn closure_and_search_certify_their_refutations(granularity in 1..=3u32, count in 3..9usize, share in 0.05..0.4, seed: u64) {
        let network = random(m(granularity), count, 0.8, share * m(granularity).relation_count() as f64, seed);
        let (closure, certificate) = certified::close(&network, &Limits::default()).unwrap();
        prop_assert_eq!(check(&network, &certificate).is_ok(), matches!(closure, Closure::Inconsistent(_)));
        if let Some(certificate) = by_search(&network) {
            prop_assert_eq!(check(&network, &certificate), Ok(()));
        }
    }

    #[test]
    fn a_certificate_changes_no_verdict(size in 3.0..6.0, seed: u64) {
        let network = random(m(1), 4, 0.9, size, seed);
        prop_assert_eq!(format!("{:?}", realize(&network, &Limits::default(), 1).unwrap()), format!("{:?}", checked(&network)));
    }

    #[test]
    fn a_refutation_that_stops_early_is_rejected(which: prop::sample::Index, length: prop::sample::Index) {
        let (network, mut certificate) = which.get(&REFUTED).clone();
        let steps = steps(&mut certificate);
        steps.truncate(length.index(steps.len()));
        prop_assert!(check(&network, &certificate).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The network is loosened until it can be drawn, so it stays close to what the steps expect.
    #[test]
    fn nothing_refutes_a_network_that_can_be_drawn(which: prop::sample::Index, first: prop::sample::Index, damages: Vec<(prop::sample::Index, u8)>) {
        let (network, certificate) = which.get(&REFUTED);
        let drawable = loosened(network, first.index(network.constraints().len()));
        prop_assert!(check(&drawable, certificate).is_err());
        let mut text = Vec::new();
        File { m: network.m(), calculus: None, certificates: vec![certificate.clone()] }.write(&mut text).unwrap();
        let digits: Vec<usize> = (0..text.len()).filter(|&place| text[place].is_ascii_digit()).collect();
        for (place, digit) in damages.into_iter().take(20) {
            let mut text = text.clone();
            text[*place.get(&digits)] = b'0' + digit % 10;
            let Ok(file) = File::read(std::str::from_utf8(&text).unwrap()) else { continue };
            prop_assert!(check(&drawable, &file.certificates[0]).is_err());
        }
    }

    #[test]
    fn coordinates_are_rejected_for_a_network_that_they_miss(granularity in 1..=5u32, place: prop::sample::Index, seed: u64) {
        let (_, mut network) = planted(m(granularity), 4, 50, 1.0, 0, seed);
        let (_, certificate) = certified::realize(&network, &Limits::default(), 1).unwrap();
        let denied = place.get(network.constraints()).clone();
        network.constrain(denied.from, denied.to, denied.relations.complement()).unwrap();
        prop_assert!(check(&network, &certificate).is_err());
    }
}

/// Widens the constraints by a step, one after another from `first`, until there are coordinates.
fn loosened(network: &Network, first: usize) -> Network {
    let mut labels: Vec<RelationSet> = network.constraints().iter().map(|given| given.relations.clone()).collect();
    for place in (0..labels.len()).cycle().skip(first) {
        labels[place] = opra_core::neighborhood::relax(&labels[place], 1);
        let mut loose = network.with_only(&[]);
        for (given, label) in network.constraints().iter().zip(&labels) {
            loose.constrain(given.from, given.to, label.clone()).unwrap();
        }
        if let Ok(Realization::Realizable(_)) = realize(&loose, &Limits::within(Duration::from_millis(20)), 1) {
            return loose;
        }
    }
    unreachable!("a cycle has no end")
}
