//! The algorithm's numbers as machine words.

use crate::generic::{Counter, Integer};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Range, Rem, Sub};

/// Its arithmetic wraps, which keeps the overflow checks of the default profile out of the
/// innermost loop. `validator --m all` proves that nothing does wrap, up to the largest m.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Word(pub i32);

impl Integer for Word {
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn raised(self, turn: Self) -> Self {
        // A mask, because a branch here would be a coin toss.
        self + (turn.0 & self.0 >> 31)
    }

    #[inline]
    fn any_sector(m: Self, test: impl Fn(Self) -> bool) -> bool {
        (0..4 * m.0).map(Self).any(test)
    }
}

impl Counter for Word {
    #[inline(always)]
    fn for_each(range: Range<Self>, body: impl Fn(Self)) {
        for number in range.start.0..range.end.0 {
            body(Self(number));
        }
    }
}

macro_rules! wrapping {
    ($operator:ident, $method:ident, $wrapping:ident) => {
        impl<Other: Into<Self>> $operator<Other> for Word {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self(self.0.$wrapping(other.into().0))
            }
        }
    };
}

wrapping!(Add, add, wrapping_add);
wrapping!(Sub, sub, wrapping_sub);
wrapping!(Mul, mul, wrapping_mul);

impl Rem for Word {
    type Output = Self;

    #[inline(always)]
    fn rem(self, divisor: Self) -> Self {
        // A sector is its own remainder, and a division is slow.
        if (0..divisor.0).contains(&self.0) { self } else { self % divisor.0 }
    }
}

impl Rem<i32> for Word {
    type Output = Self;

    #[inline(always)]
    fn rem(self, divisor: i32) -> Self {
        Self(self.0.rem_euclid(divisor))
    }
}

impl Neg for Word {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl From<i32> for Word {
    #[inline(always)]
    fn from(number: i32) -> Self {
        Self(number)
    }
}

impl PartialEq<i32> for Word {
    #[inline(always)]
    fn eq(&self, other: &i32) -> bool {
        self.0 == *other
    }
}

impl PartialOrd<i32> for Word {
    #[inline(always)]
    fn partial_cmp(&self, other: &i32) -> Option<Ordering> {
        self.0.partial_cmp(other)
    }
}
