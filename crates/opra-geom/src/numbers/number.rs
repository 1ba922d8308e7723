//! Exact numbers that cost no allocation while they are short decimals, as a log's are.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

/// The powers of ten that a float holds exactly.
const TENS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// A rational number.
#[derive(Clone, Debug)]
pub enum Number {
    /// `digits`·10^`power`.
    Decimal {
        /// The digits, with the sign.
        digits: i64,
        /// The place of the last digit.
        power: i16,
    },
    /// Any other.
    Ratio(Arc<BigRational>),
}

impl Number {
    /// The value as a fraction.
    pub fn to_ratio(&self) -> BigRational {
        match self {
            Self::Decimal { digits, power } => {
                let scale = BigInt::from(10).pow(power.unsigned_abs().into());
                if *power < 0 { BigRational::new((*digits).into(), scale) } else { (scale * digits).into() }
            }
            Self::Ratio(ratio) => (**ratio).clone(),
        }
    }

    /// The nearest float, or for more than 15 digits one within two units in the last place.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match *self {
            Self::Decimal { digits, power: power @ -22..0 } => digits as f64 / TENS[-power as usize],
            Self::Decimal { digits, power: power @ 0..=22 } => digits as f64 * TENS[power as usize],
            _ => self.far_to_f64(),
        }
    }

    fn far_to_f64(&self) -> f64 {
        match self {
            Self::Decimal { digits, power } => format!("{digits}e{power}").parse().ok(),
            Self::Ratio(ratio) => ratio.to_f64(),
        }
        .unwrap_or(f64::NAN)
    }

    /// Whether it is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Decimal { digits, .. } => *digits == 0,
            Self::Ratio(ratio) => ratio.is_zero(),
        }
    }

    /// The binary value of a float, unless it is infinite or NaN.
    pub fn from_f64(value: f64) -> Option<Self> {
        BigRational::from_float(value).map(Self::from)
    }

    /// The sum, if both are short decimals and it is one too.
    fn short_sum(&self, other: &Self) -> Option<Self> {
        let (&Self::Decimal { digits: a, power: a_power }, &Self::Decimal { digits: b, power: b_power }) =
            (self, other)
        else {
            return None;
        };
        let power = a_power.min(b_power);
        let a = append_zeros(a, a_power.abs_diff(power))?;
        let b = append_zeros(b, b_power.abs_diff(power))?;
        Some(Self::Decimal { digits: a.checked_add(b)?, power })
    }

    /// The product, if both are short decimals and it is one too.
    fn short_product(&self, other: &Self) -> Option<Self> {
        let (&Self::Decimal { digits: a, power: a_power }, &Self::Decimal { digits: b, power: b_power }) =
            (self, other)
        else {
            return None;
        };
        Some(Self::Decimal { digits: a.checked_mul(b)?, power: a_power.checked_add(b_power)? })
    }
}

fn append_zeros(digits: i64, zeros: u16) -> Option<i64> {
    digits.checked_mul(10_i64.checked_pow(zeros.into())?)
}

impl From<i64> for Number {
    fn from(digits: i64) -> Self {
        Self::Decimal { digits, power: 0 }
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        Self::Ratio(Arc::new(ratio))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        self * &Number::from(-1)
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.short_sum(other).unwrap_or_else(|| (self.to_ratio() + other.to_ratio()).into())
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.add(&-other)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.short_product(other).unwrap_or_else(|| (self.to_ratio() * other.to_ratio()).into())
    }
}
