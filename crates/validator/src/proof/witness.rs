//! Reads a witness from its bare coordinates, with none of the oracle's shortcuts.

use opra_geom::float::{self, Tolerance};
use opra_geom::{ExactPoint, classify_triple};
use opra_relation::Triple;

/// Whether three o-points have a triple, by the exact classifier and by the float one.
pub fn check_witness(triple: Triple, points: &[ExactPoint; 3]) -> bool {
    let m = triple.m();
    let [a, b, c] = points.each_ref().map(ExactPoint::to_float);
    let by_floats = |from, to| float::classify(m, from, to, Tolerance::ROUNDING);
    classify_triple(m, points) == triple
        && by_floats(&a, &b) == Ok(triple.ab())
        && by_floats(&b, &c) == Ok(triple.bc())
        && by_floats(&a, &c) == Ok(triple.ac())
}
