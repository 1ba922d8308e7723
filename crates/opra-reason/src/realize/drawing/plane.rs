//! Angles and vectors of the plane, in floats.

use crate::realize::numeric::vector::largest_size;
use std::f64::consts::TAU;

/// Adding this and taking it away rounds a small float. `round` would be a library call on the baseline processor.
const ROUNDER: f64 = (3_u64 << 51) as f64;

pub(super) type Vector = [f64; 2];

/// The same angle in `[−π, π]`.
pub(super) fn offset(angle: f64) -> f64 {
    angle - TAU * (angle / TAU + ROUNDER - ROUNDER)
}

/// The vector of length 1 in a direction.
pub(super) fn unit(angle: f64) -> Vector {
    [angle.cos(), angle.sin()]
}

pub(super) fn direction([x, y]: Vector) -> f64 {
    y.atan2(x)
}

pub(super) fn length([x, y]: Vector) -> f64 {
    x.hypot(y)
}

/// Turns a vector by the angle of a unit vector.
pub(super) fn rotated([x, y]: Vector, [cos, sin]: Vector) -> Vector {
    [x * cos - y * sin, x * sin + y * cos]
}

/// Scales coordinates into a square of side 1 around the origin.
pub(super) fn normalise(coordinates: &mut [f64]) {
    let size = 2.0 * largest_size(coordinates).max(f64::MIN_POSITIVE);
    for coordinate in coordinates {
        *coordinate /= size;
    }
}
