//! The step from a nearly known direction to its exact sector. It spares the exact classifiers
//! their big numbers for every direction that is not next to a ray.

use crate::numbers::angle::ESTIMATE_ERROR;
use opra_relation::{Granularity, Sector};
use std::cmp::Ordering;
use std::f64::consts::PI;

/// The ray nearest to a direction.
pub(super) struct NearestRay {
    /// The ray's multiple of π/m, which is half its sector.
    pub(super) number: i32,
    /// The angle from the ray to the direction, in radians.
    pub(super) offset: f64,
}

impl NearestRay {
    pub(super) fn to(m: Granularity, radians: f64) -> Self {
        let step = PI / f64::from(m.get());
        let number = (radians / step).round();
        Self { number: number as i32, offset: radians - number * step }
    }
}

/// The sector of a direction, given an `estimate` within [`ESTIMATE_ERROR`] of it.
/// Where that leaves doubt, `side_of_ray` decides exactly.
pub(super) fn locate(m: Granularity, estimate: f64, side_of_ray: impl FnOnce(i32) -> Ordering) -> Sector {
    let ray = NearestRay::to(m, estimate);
    let is_clear = ray.offset.abs() > 2.0 * ESTIMATE_ERROR;
    let side = if is_clear { ray.offset.total_cmp(&0.0) } else { side_of_ray(ray.number) };
    m.sector(2 * ray.number + side as i32)
}
