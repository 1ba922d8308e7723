//! Integers that stay in a machine word for as long as they fit.
//!
//! Most entries of a tableau are small, and a `BigInt` would allocate for each.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// `Big` holds only what `Small` cannot, and `Small` never `i64::MIN`, so that it can be negated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Whole {
    Small(i64),
    Big(Box<BigInt>),
}

use Whole::{Big, Small};

impl From<BigInt> for Whole {
    fn from(number: BigInt) -> Self {
        match number.to_i64() {
            Some(small) if small != i64::MIN => Small(small),
            _ => Big(Box::new(number)),
        }
    }
}

impl Whole {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    fn from_wide(number: i128) -> Self {
        match i64::try_from(number) {
            Ok(small) if small != i64::MIN => Small(small),
            _ => Big(Box::new(number.into())),
        }
    }

    pub fn to_big(&self) -> BigInt {
        match self {
            Small(small) => BigInt::from(*small),
            Big(big) => (**big).clone(),
        }
    }

    /// A rough value, which only guides choices.
    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Small(small) => *small as f64,
            Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    #[inline]
    pub fn sign(&self) -> i64 {
        match self {
            Small(small) => small.signum(),
            Big(big) if big.is_negative() => -1,
            Big(_) => 1,
        }
    }

    #[inline]
    pub fn negated(&self) -> Self {
        match self {
            Small(small) => Small(-small),
            Big(big) => Big(Box::new(-&**big)),
        }
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => Self::from_wide(i128::from(*a) * i128::from(*b)),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (&**b * *a).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => Self::from_wide(i128::from(a) + i128::from(b)),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (*b + a).into(),
            (Big(a), Big(b)) => (*a + *b).into(),
        }
    }

    /// The quotient by a positive divisor of this number.
    #[inline]
    pub fn over(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(a / b),
            // The only small number that a big one divides is 0.
            (Small(_), Big(_)) => Self::ZERO,
            (Big(a), Small(b)) => (&**a / *b).into(),
            (Big(a), Big(b)) => (&**a / &**b).into(),
        }
    }

    /// The greatest common divisor. Euclid's steps end at once where one number divides the other,
    /// as most entries of a row do.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => {
                let mut divisor = a.abs();
                let mut dividend = b.abs();
                while divisor != 0 {
                    let rest = dividend % divisor;
                    dividend = divisor;
                    divisor = rest;
                }
                Small(dividend)
            }
            (Small(0), Big(big)) | (Big(big), Small(0)) => big.abs().into(),
            (Small(small), Big(big)) | (Big(big), Small(small)) => Self::from(&**big % *small).gcd(&Small(*small)),
            (Big(a), Big(b)) => match Self::from(&**b % &**a) {
                Big(rest) => a.gcd(&rest).into(),
                small => small.gcd(self),
            },
        }
    }
}
