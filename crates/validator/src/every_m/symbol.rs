//! The integer on which the algorithm runs in a proof. Its arithmetic builds terms, and its
//! comparisons, searches and loops go to the tracer.

use super::logic::Term;
use super::tracer::{compare, note_number, repeat, search};
use opra_core::generic::{Counter, Integer};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Range, Rem, Sub};

/// An [`Integer`] that is a term.
#[derive(Clone, Copy)]
pub struct Symbol(pub Term);

/// The result of an operation that could overflow on the machine.
fn computed(term: Term) -> Symbol {
    note_number(term);
    Symbol(term)
}

/// The first three are choices within a term. As comparisons they would double the runs.
impl Integer for Symbol {
    fn min(self, other: Self) -> Self {
        Self(self.0.at_most(other.0).choose(self.0, other.0))
    }

    fn max(self, other: Self) -> Self {
        Self(self.0.at_least(other.0).choose(self.0, other.0))
    }

    fn raised(self, turn: Self) -> Self {
        computed(self.0.below(0).choose(self.0 + turn.0, self.0))
    }

    fn any_sector(m: Self, test: impl Fn(Self) -> bool) -> bool {
        search(m.0, &|sector| test(Self(sector)))
    }
}

impl Counter for Symbol {
    fn for_each(range: Range<Self>, body: impl Fn(Self)) {
        repeat(range.start.0..range.end.0, &|counter| body(Self(counter)));
    }
}

impl From<i32> for Symbol {
    fn from(number: i32) -> Self {
        Self(i64::from(number).into())
    }
}

/// An operator of symbols is that of their terms.
macro_rules! operator {
    ($operator:ident, $method:ident) => {
        impl<Other: Into<Self>> $operator<Other> for Symbol {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                computed(self.0.$method(other.into().0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Rem, rem);

impl Neg for Symbol {
    type Output = Self;

    fn neg(self) -> Self {
        computed(-self.0)
    }
}

impl<Other: Into<Self> + Copy> PartialEq<Other> for Symbol {
    fn eq(&self, other: &Other) -> bool {
        compare(self.0.equals((*other).into().0))
    }
}

/// Each operator is one question, where `partial_cmp` would ask two.
impl<Other: Into<Self> + Copy> PartialOrd<Other> for Symbol {
    fn partial_cmp(&self, other: &Other) -> Option<Ordering> {
        Some(if self < other {
            Ordering::Less
        } else if self > other {
            Ordering::Greater
        } else {
            Ordering::Equal
        })
    }

    fn le(&self, other: &Other) -> bool {
        compare(self.0.at_most((*other).into().0))
    }

    fn ge(&self, other: &Other) -> bool {
        compare(self.0.at_least((*other).into().0))
    }

    fn lt(&self, other: &Other) -> bool {
        !self.ge(other)
    }

    fn gt(&self, other: &Other) -> bool {
        !self.le(other)
    }
}
