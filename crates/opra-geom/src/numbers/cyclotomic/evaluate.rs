//! Signs, directions and float values. Each is first estimated in floats, with a bound on the
//! error. Only if that does not settle it are the terms evaluated at rising precision.

use super::number::Cyclotomic;
use super::power::Power::{self, Word};
use crate::numbers::angle::ESTIMATE_ERROR;
use crate::numbers::effort;
use crate::numbers::precise;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;
use std::f64::consts::TAU;

/// A generous bound on the relative error that one term adds to a float sum: its coefficient,
/// its angle, the library's sine and the addition each cost a few units of 2⁻⁵³.
const TERM_ERROR: f64 = 1e-14;

/// The relative error up to which an estimate serves as the float value.
const FLOAT_VALUE_ERROR: f64 = 1e-12;

/// The correct leading bits of a sharp value: a few more than a float holds.
const SHARP_BITS: u64 = 60;

/// The coordinates in floats, with a bound on the error of each.
struct Estimate {
    re: f64,
    im: f64,
    error: f64,
}

impl Estimate {
    fn size(&self) -> f64 {
        self.re.abs().max(self.im.abs())
    }
}

/// The coordinates times 2^`bits`.
struct FixedPoint {
    re: BigInt,
    im: BigInt,
    bits: u64,
}

impl Cyclotomic {
    /// The exact sign of the y coordinate.
    pub fn imaginary_sign(&self) -> Ordering {
        let estimate = self.estimate(self.bits());
        if estimate.im.abs() > estimate.error {
            estimate.im.total_cmp(&0.0)
        } else if *self == self.conjugate() {
            Ordering::Equal
        } else {
            precise::sign_of_nonzero(&self.evaluation_error(), |bits| self.evaluate(bits).im)
        }
    }

    /// The direction in radians, within 10⁻⁹, unless the number is zero.
    pub fn direction(&self) -> Option<f64> {
        let estimate = self.estimate(self.bits());
        if estimate.size() * ESTIMATE_ERROR > 4.0 * estimate.error {
            return Some(estimate.im.atan2(estimate.re));
        }
        let value = self.sharp_value()?;
        Some(precise::direction(&value.re, &value.im))
    }

    /// The coordinates divided by `scale`, as floats.
    pub fn to_f64_over(&self, scale: &BigInt) -> (f64, f64) {
        let shift = scale.bits();
        let divisor = precise::scaled(scale, shift);
        let (re, im) = self.to_f64_shifted(shift);
        (re / divisor, im / divisor)
    }

    /// The coordinates as floats.
    pub fn to_f64(&self) -> (f64, f64) {
        self.to_f64_over(&BigInt::one())
    }

    /// The coordinates divided by 2^`shift`.
    fn to_f64_shifted(&self, shift: u64) -> (f64, f64) {
        let estimate = self.estimate(shift);
        if estimate.size() * FLOAT_VALUE_ERROR > estimate.error {
            return (estimate.re, estimate.im);
        }
        // The terms cancel, or overflow a float.
        match self.sharp_value() {
            Some(FixedPoint { re, im, bits }) => {
                (precise::scaled(&re, bits + shift), precise::scaled(&im, bits + shift))
            }
            None => (0.0, 0.0),
        }
    }

    /// The value divided by 2^`shift`.
    fn estimate(&self, shift: u64) -> Estimate {
        let mut re = 0.0;
        let mut im = 0.0;
        let mut size = 0.0;
        for (power, coefficient) in &self.terms {
            let coefficient = precise::scaled(coefficient, shift);
            let (cos, sin) = root_of_unity(power, &self.order);
            re += coefficient * cos;
            im += coefficient * sin;
            size += coefficient.abs();
        }
        Estimate { re, im, error: size * TERM_ERROR * self.terms.len() as f64 }
    }

    /// The value with [`SHARP_BITS`] correct leading bits, or `None` for zero.
    fn sharp_value(&self) -> Option<FixedPoint> {
        if self.is_zero() {
            return None;
        }
        let enough = self.evaluation_error().bits() + SHARP_BITS;
        let mut values = precise::rising_precision().map(|bits| self.evaluate(bits));
        values.find(|value| value.re.bits().max(value.im.bits()) > enough)
    }

    /// Each coordinate is off by at most [`evaluation_error`](Self::evaluation_error).
    fn evaluate(&self, bits: u64) -> FixedPoint {
        let mut sum = FixedPoint { re: BigInt::zero(), im: BigInt::zero(), bits };
        for (power, coefficient) in &self.terms {
            let is_paid = effort::affords(|| Some(2 * (bits / 64 + 8) * (coefficient.bits() / 64 + 8)));
            let Some((cos, sin)) = self.precise_root(power, bits).filter(|_| is_paid) else {
                // The effort is spent. This stand-in is large enough to end any search for precision.
                let large = self.evaluation_error() << (2 * SHARP_BITS);
                return FixedPoint { re: large.clone(), im: large, bits };
            };
            sum.re += coefficient * cos;
            sum.im += coefficient * sin;
        }
        sum
    }

    /// The cosine and sine of a term's root of unity, times 2^`bits`.
    fn precise_root(&self, power: &Power, bits: u64) -> Option<(BigInt, BigInt)> {
        // Off the axes it takes a series of long products, each of which gains a few bits.
        let cost = || {
            let products = if (&Word(4) * power).is_multiple_of(&self.order) { 0 } else { bits / 4 };
            (bits / 64 + 10).checked_pow(2)?.checked_mul(products)
        };
        let evaluate = || {
            let half_turns = BigRational::new_raw((2_u32 * power.to_big()).into(), self.order.to_big().into());
            precise::cos_sin(&half_turns, &BigRational::zero(), bits)
        };
        effort::root(|| Some([power.to_u64()?, self.order.to_u64()?, bits]), cost, evaluate)
    }

    fn evaluation_error(&self) -> BigInt {
        self.terms.iter().map(|(_, coefficient)| precise::COS_SIN_ERROR * coefficient.abs()).sum()
    }
}

/// The cosine and sine of `power` / `order` of a turn.
/// Whole quarter turns are exact, so that integer points convert without noise.
#[inline]
fn root_of_unity(power: &Power, order: &Power) -> (f64, f64) {
    let fourfold = &Word(4) * power;
    let quarter_turns = (&fourfold / order).to_u64().unwrap_or(0);
    let (sin, cos) = (&fourfold % order).share_of(TAU / 4.0, order).sin_cos();
    [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarter_turns as usize]
}
