//! Proven bounds on sines and logarithms. They rest on nothing but IEEE 754: a sum, product,
//! quotient or square root is correctly rounded, so the true value lies between its neighbours.

use std::cmp::{max_by, min_by};
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Sub};

/// The terms of the sine's series after the first. The last is x²⁵/25!.
const SINE_TERMS: u32 = 12;
/// For angles up to π/2 either way, the rest of the series adds less than this.
const SINE_REST: f64 = 1e-20;
/// Each square root halves the error of the bounds on a logarithm, and doubles that of rounding.
const ROOTS_FOR_LOG: u32 = 28;

/// A real number that lies from `low` to `high`.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) low: f64,
    pub(super) high: f64,
}

pub(super) const HALF_TURN: Interval = Interval { low: PI.next_down(), high: PI.next_up() };

pub(super) fn exactly(value: f64) -> Interval {
    Interval { low: value, high: value }
}

/// An interval that has the true value of each of these rounded results.
fn around<const N: usize>(rounded: [f64; N]) -> Interval {
    let mut low = rounded[0];
    let mut high = rounded[0];
    // Unlike `f64::min` and `f64::max`, this order keeps a NaN, which then fails every comparison.
    for value in rounded {
        low = min_by(low, value, f64::total_cmp);
        high = max_by(high, value, f64::total_cmp);
    }
    Interval { low: low.next_down(), high: high.next_up() }
}

impl Interval {
    /// For angles up to π/2 either way: x · (1 − x²/(2·3) · (1 − x²/(4·5) · (…))).
    pub(super) fn sin(self) -> Self {
        let mut factor = exactly(1.0);
        for k in (1..=SINE_TERMS).rev() {
            factor = exactly(1.0) - factor * self * self / exactly(f64::from(2 * k * (2 * k + 1)));
        }
        self * factor + around([-SINE_REST, SINE_REST])
    }

    /// For positive numbers. Square roots bring them near 1, where 1 − 1/x ≤ log x ≤ x − 1 is tight.
    pub(super) fn log(self) -> Self {
        let mut root = self;
        for _ in 0..ROOTS_FOR_LOG {
            root = around([root.low.sqrt(), root.high.sqrt()]);
        }
        let below = exactly(1.0) - exactly(1.0) / root;
        let above = root - exactly(1.0);
        around([below.low, above.high]) * exactly(f64::from(1 << ROOTS_FOR_LOG))
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        around([self.low + other.low, self.high + other.high])
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        around([self.low - other.high, self.high - other.low])
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        around([self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high])
    }
}

impl Div for Interval {
    type Output = Self;

    /// For positive divisors.
    fn div(self, other: Self) -> Self {
        around([self.low / other.low, self.low / other.high, self.high / other.low, self.high / other.high])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_are_tight_around_the_librarys_values() {
        for angle in (1..=1000).map(|step| (f64::from(step) / 1000.0).powi(3) * PI / 2.0) {
            let sin = exactly(angle).sin();
            let log = sin.log();
            assert!(sin.low <= angle.sin() && angle.sin() <= sin.high && sin.high - sin.low < 1e-14);
            assert!(log.low <= angle.sin().ln() && angle.sin().ln() <= log.high && log.high - log.low < 1e-5);
        }
    }
}
