//! The network of a real scene, with rays, collinear and shared positions, is never inconsistent.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_reason::{Limits, Realization, realize};
use opra_relation::{Network, RelationSet};
use std::time::Duration;

fuzz_target!(|input: (u32, [[u8; 2]; 7], Vec<[u8; 3]>)| {
    let m = opra_fuzz::granularity(input.0, 16);
    let points = input.1.map(|[cell, heading]| {
        ExactPoint::new(Cyclotomic::gaussian(cell % 4, cell / 4 % 4), Angle::new(heading.into(), 12))
    });
    let mut network = Network::new(m, "scene");
    (0..points.len()).for_each(|node| _ = network.node(&node.to_string()));
    for [from, to, blur] in input.2.into_iter().take(30) {
        let (from, to) = (usize::from(from) % points.len(), usize::from(to) % points.len());
        let truth = RelationSet::single(classify(m, &points[from], &points[to])).unwrap();
        network.constrain(from, to, opra_core::neighborhood::relax(&truth, (blur / 200).into())).unwrap();
    }
    let verdict = realize(&network, &Limits::within(Duration::from_millis(50)), 1).unwrap();
    assert!(!matches!(verdict, Realization::Inconsistent(_)), "{network:?}");
});
