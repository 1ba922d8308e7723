//! Exact angles. Every ray is one, at every m.

use num_integer::Integer;
use std::f64::consts::PI;
use std::fmt;

/// How far off, in radians, a float estimate of an exact direction may be.
/// Rays are 3·10⁻⁶ apart at the largest m, so an estimate is in doubt about one ray at most.
pub(crate) const ESTIMATE_ERROR: f64 = 1e-9;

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
    let numerator = numerator / common.clone();
    let denominator = denominator / common;
    if numerator.is_zero() {
        "0".to_owned()
    } else if numerator == denominator {
        "pi".to_owned()
    } else if numerator.is_one() {
        format!("pi/{denominator}")
    } else {
        format!("{numerator}*pi/{denominator}")
    }
}
