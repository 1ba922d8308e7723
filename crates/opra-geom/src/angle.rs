//! Exact angles, and the step from a nearly known direction to its exact sector.

use num_integer::Integer;
use opra_relation::{Granularity, Sector};
use std::{cmp::Ordering, f64::consts::PI, fmt};

/// A rational multiple of π, in `[0, 2π)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Angle {
    /// The fraction of a full turn, in lowest terms.
    pub(crate) steps: u64,
    pub(crate) per_turn: u64,
}

impl Angle {
    /// There are fewer steps to a turn than this, so that doubling them cannot overflow.
    pub(crate) const FINEST: u64 = 1 << 62;

    /// The angle `numerator`·π / `denominator`.
    ///
    /// # Panics
    /// If `denominator` is zero.
    pub fn new(numerator: i64, denominator: u32) -> Self {
        let per_turn = 2 * u64::from(denominator);
        Self::of_turn(numerator.rem_euclid(per_turn as i64) as u64, per_turn)
    }

    pub(crate) fn of_turn(steps: u64, per_turn: u64) -> Self {
        let common = steps.gcd(&per_turn);
        Self { steps: steps / common, per_turn: per_turn / common }
    }

    /// The nearest float, in radians.
    pub fn radians(self) -> f64 {
        2.0 * PI * self.steps as f64 / self.per_turn as f64
    }
}

impl fmt::Display for Angle {
    /// Writes `0`, `pi`, `pi/6` or `5*pi/6`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&multiple_of_pi(2 * self.steps, self.per_turn))
    }
}

/// `numerator`·π / `denominator`, in lowest terms.
pub(crate) fn multiple_of_pi<T: Integer + Clone + fmt::Display>(numerator: T, denominator: T) -> String {
    let common = numerator.gcd(&denominator);
    match (numerator / common.clone(), denominator / common) {
        (numerator, _) if numerator.is_zero() => "0".to_owned(),
        (numerator, denominator) if numerator == denominator => "pi".to_owned(),
        (numerator, denominator) if numerator.is_one() => format!("pi/{denominator}"),
        (numerator, denominator) => format!("{numerator}*pi/{denominator}"),
    }
}

/// How far off, in radians, an estimate given to [`locate`] may be.
/// Rays are 3·10⁻⁶ apart at the largest m, so an estimate is in doubt about one ray at most.
pub(crate) const ESTIMATE_ERROR: f64 = 1e-9;

/// The ray nearest to a direction, by its multiple of π/m, and the angle from it to the direction.
pub(crate) fn nearest_ray(m: Granularity, radians: f64) -> (i32, f64) {
    let step = PI / f64::from(m.get());
    let ray = (radians / step).round();
    (ray as i32, radians - ray * step)
}

/// The sector of a direction. Where the estimate leaves doubt, `side_of_ray` decides exactly.
pub(crate) fn locate(m: Granularity, estimate: f64, side_of_ray: impl FnOnce(i32) -> Ordering) -> Sector {
    let (ray, offset) = nearest_ray(m, estimate);
    let side = if offset.abs() > 2.0 * ESTIMATE_ERROR { offset.total_cmp(&0.0) } else { side_of_ray(ray) };
    m.sector(2 * ray + side as i32)
}
