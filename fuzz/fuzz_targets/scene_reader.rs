//! Whatever reads as a scene qualifies to converse pairs and admitted triples.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_formats::scene::{self, Unit};
use opra_geom::{float::Tolerance, qualify};
use opra_relation::{Granularity, Triple};

fuzz_target!(|bytes: &[u8]| {
    let unit = [None, Some(Unit::Radians), Some(Unit::Compass)][bytes.len() % 3];
    let m = Granularity::new(12).unwrap();
    for scene in opra_fuzz::read(bytes, |input| scene::read(input, unit)).into_iter().flatten() {
        let relation = |a: usize, b: usize| {
            qualify(m, &scene.points[a % scene.points.len()], &scene.points[b % scene.points.len()], Tolerance::NONE)
                .relation
        };
        assert_eq!(relation(1, 0), opra_core::converse(relation(0, 1)));
        assert!(opra_core::opra(Triple::new(relation(0, 1), relation(1, 2), relation(0, 2)).unwrap()));
    }
});
