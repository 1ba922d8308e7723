//! Orders and powers of roots of unity. Nearly all fit a word, but angles can have any common denominator.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::ops::{Add, Div, Mul, Rem, Sub};

/// A natural number. Only those that no word holds are `Large`, so the derived order is the numeric one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Power {
    Word(u64),
    Large(Box<BigUint>),
}

use Power::{Large, Word};

impl Power {
    pub(super) const ZERO: Self = Word(0);

    pub(super) fn to_u64(&self) -> Option<u64> {
        if let Word(word) = self { Some(*word) } else { None }
    }

    pub(super) fn to_big(&self) -> BigUint {
        match self {
            Word(word) => (*word).into(),
            Large(large) => (**large).clone(),
        }
    }

    pub(super) fn gcd(&self, other: &Self) -> Self {
        self.combine(other, |a, b| Some(a.gcd(&b)), |a, b| a.gcd(&b))
    }

    pub(super) fn is_multiple_of(&self, other: &Self) -> bool {
        self % other == Self::ZERO
    }

    /// The power of the product of two roots of unity of this `order`.
    #[inline]
    pub(super) fn add_modulo(&self, other: &Self, order: &Self) -> Self {
        &(self + other) % order
    }

    /// `whole` times this number over a larger one, within a few units of 2⁻⁵³ of `whole`.
    pub(super) fn share_of(&self, whole: f64, larger: &Self) -> f64 {
        if let (Word(a), Word(b)) = (self, larger) {
            return whole * *a as f64 / *b as f64;
        }
        let scaled = (self.to_big() << 64_u32) / larger.to_big();
        whole * scaled.to_f64().unwrap_or(0.0) / 2_f64.powi(64)
    }

    /// Applies an operation: by `words` if the operands and the result fit, and otherwise by `large`.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        words: impl Fn(u64, u64) -> Option<u64>,
        large: fn(BigUint, BigUint) -> BigUint,
    ) -> Self {
        if let (Word(a), Word(b)) = (self, other)
            && let Some(word) = words(*a, *b)
        {
            return Word(word);
        }
        self.combine_large(other, large)
    }

    #[cold]
    fn combine_large(&self, other: &Self, large: fn(BigUint, BigUint) -> BigUint) -> Self {
        let result = large(self.to_big(), other.to_big());
        result.to_u64().map_or_else(|| Large(Box::new(result)), Word)
    }
}

/// The distinct prime factors up to `largest`, by trial division.
pub(super) fn primes_of(number: &Power, largest: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut rest = number.clone();
    for candidate in 2..=largest {
        let divisor = &Word(candidate);
        if divisor * divisor > rest {
            break;
        }
        if rest.is_multiple_of(divisor) {
            primes.push(candidate);
            while rest.is_multiple_of(divisor) {
                rest = &rest / divisor;
            }
        }
    }
    if let Word(last) = rest
        && (2..=largest).contains(&last)
    {
        primes.push(last);
    }
    primes
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident),*) => {$(
        impl $operator for &Power {
            type Output = Power;

            #[inline]
            fn $method(self, other: Self) -> Power {
                self.combine(other, u64::$checked, $operator::$method)
            }
        }
    )*};
}

operators!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div, Rem rem checked_rem);
