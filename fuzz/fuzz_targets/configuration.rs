//! Any three o-points have a triple that the algorithm admits.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify_triple};

fuzz_target!(|input: (u32, [(i8, i8, u8, i16); 3])| {
    let m = opra_fuzz::granularity(input.0, 24);
    let points = input.1.map(|(x, y, ray, heading)| {
        let position = &Cyclotomic::gaussian(x, y) * &Cyclotomic::unit(Angle::new(ray.into(), m.get()));
        ExactPoint::new(position, Angle::new(heading.into(), 12 * m.get()))
    });
    let triple = classify_triple(m, &points);
    assert!(opra_core::opra(triple), "{triple:?}");
});
