//! Whatever reads as certificates is written back the same, and refutes no network that can be drawn.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_calculi::{AnyCalculus, AnyNetwork};
use opra_check::{Case, Claim, Conclusion, Deduction, File, check};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_relation::{Granularity, Network, RelationSet, Watch};
use std::sync::LazyLock;

/// Five real o-points: two at one position, and three positions on a line.
fn scene(m: Granularity) -> Network {
    let points = [(0, 0, 0), (0, 0, 1), (2, 1, 3), (4, 2, 6), (1, 3, 4)]
        .map(|(x, y, eighths)| ExactPoint::new(Cyclotomic::gaussian(x, y), Angle::new(eighths, 4)));
    let mut network = Network::new(m, "scene");
    ["A", "B", "C", "D", "E"].iter().for_each(|name| _ = network.node(name));
    for (from, to) in (0..5).flat_map(|to| (0..to).map(move |from| (from, to))) {
        network.constrain(from, to, RelationSet::single(classify(m, &points[from], &points[to])).unwrap()).unwrap();
    }
    network
}

/// Three points on a line, in disjunctions that have no translation.
static LINE: LazyLock<AnyNetwork> = LazyLock::new(|| {
    let mut network = AnyNetwork::new(&AnyCalculus::named("lr", None).unwrap(), "line");
    network.add(&["A", "B", "C"], "(b f)").unwrap();
    network.add(&["B", "A", "C"], "(b e i)").unwrap();
    network
});

/// Labels at a fine granularity are right, but too slow to fuzz.
fn is_slow(claim: &Claim) -> bool {
    let has_slow_proof = |step: &Case| matches!(step, Case::Refute { certificate, .. } if is_slow(&certificate.claim));
    match claim {
        Claim::Cases(steps) => steps.iter().any(has_slow_proof),
        Claim::Inference(inference) => inference
            .steps
            .iter()
            .any(|step| matches!(step, Deduction::Exclude(exclusion) if is_slow(&exclusion.refutation.claim))),
        _ => matches!(claim, Claim::Inconsistent { closure_m: 13..=64, .. }),
    }
}

fuzz_target!(|text: &str| {
    let Ok(file) = File::read(text) else { return };
    let mut written = Vec::new();
    file.write(&mut written).unwrap();
    let back = File::read(std::str::from_utf8(&written).unwrap()).unwrap();
    assert_eq!((back.m, back.certificates.len()), (file.m, file.certificates.len()));
    if file.m.get() > 12 {
        return;
    }
    let network = scene(file.m);
    for (certificate, again) in file.certificates.iter().zip(&back.certificates) {
        if is_slow(&certificate.claim) {
            continue;
        }
        let holds = check(&network, certificate).is_ok();
        assert_eq!(holds, check(&network, again).is_ok());
        if let Claim::Inference(inference) = &certificate.claim {
            // Every pair of the scene has its one relation, so no true label is empty.
            let has_empty_label = matches!(&inference.conclusion, Conclusion::Labels(labels)
                if labels.iter().any(|label| label.shown.is_empty() && label.undecided.trim().is_empty()));
            assert!(!has_empty_label || !(holds || LINE.check(certificate, &Watch::default()).is_ok()));
            continue;
        }
        assert!(!holds || matches!(certificate.claim, Claim::Realizable(_)));
        assert!(LINE.check(certificate, &Watch::default()).is_err() || matches!(certificate.claim, Claim::Objects(_)));
    }
});
