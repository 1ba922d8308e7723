//! Proven bounds on sines and logarithms. They rest on nothing but IEEE 754: a sum, product,
//! quotient or square root is correctly rounded, so the true value lies between its neighbours.

use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

pub(crate) const HALF_TURN: Interval = Interval { low: PI.next_down(), high: PI.next_up() };

pub(crate) fn exactly(value: f64) -> Interval {
    Interval { low: value, high: value }
}

/// Unlike `min` and `max`, this order keeps a NaN, which then fails every comparison.
fn around<const N: usize>(mut rounded: [f64; N]) -> Interval {
    rounded.sort_by(f64::total_cmp);
    Interval { low: rounded[0].next_down(), high: rounded[N - 1].next_up() }
}

impl Interval {
    /// For angles up to π/2 either way, where the series after x²⁵/25! adds less than 10⁻²⁰.
    pub(crate) fn sin(self) -> Self {
        let nested = |rest: Self, k: u32| exactly(1.0) - rest * self * self / exactly(f64::from(2 * k * (2 * k + 1)));
        self * (1..=12).rev().fold(exactly(1.0), nested) + around([-1e-20, 1e-20])
    }

    /// For positive numbers. Square roots bring them near 1, where 1 − 1/x ≤ log x ≤ x − 1 is tight.
    pub(crate) fn log(self) -> Self {
        let root = (0..28).fold(self, |x, _| around([x.low.sqrt(), x.high.sqrt()]));
        let (below, above) = (exactly(1.0) - exactly(1.0) / root, root - exactly(1.0));
        around([below.low, above.high]) * exactly(f64::from(1 << 28))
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
            let (sin, log) = (exactly(angle).sin(), exactly(angle).sin().log());
            assert!(sin.low <= angle.sin() && angle.sin() <= sin.high && sin.high - sin.low < 1e-14);
            assert!(log.low <= angle.sin().ln() && angle.sin().ln() <= log.high && log.high - log.low < 1e-5);
        }
    }
}
