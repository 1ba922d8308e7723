//! Terms, with the operators of arithmetic, and the comparisons that make formulas of them.
//!
//! Everything stays linear. A product or remainder that cannot be written as a choice among linear
//! terms becomes a number about which nothing is known. That can fail a proof, but not fake one.

use super::formula::Formula;
use super::linear::Linear;
use super::node::{Node, Place, Sort, is_real_at, node_at, place_of};
use std::ops::{Add, Mul, Neg, Rem, Sub};

/// `x % d` is written out, for a `d` that is no constant, while x is within this many d of 0.
const TURNS: i64 = 4;

/// A number that depends on the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term(pub(super) Place);

impl Term {
    /// The same name and sort give the same unknown.
    pub fn unknown(name: &str, sort: Sort) -> Self {
        Self(place_of(Node::Unknown(name.to_owned(), sort)))
    }

    /// Every other comparison is made of this one.
    pub fn at_most(self, other: impl Into<Self>) -> Formula {
        self.minus(other.into()).at_most_zero()
    }

    pub fn at_least(self, other: impl Into<Self>) -> Formula {
        other.into().at_most(self)
    }

    pub fn below(self, other: impl Into<Self>) -> Formula {
        !self.at_least(other)
    }

    pub fn above(self, other: impl Into<Self>) -> Formula {
        !self.at_most(other)
    }

    pub fn equals(self, other: impl Into<Self>) -> Formula {
        let other = other.into();
        self.at_most(other) & self.at_least(other)
    }

    pub fn half(self) -> Self {
        Self(place_of(Node::Half(self.0)))
    }

    pub fn is_even(self) -> Formula {
        (self % 2).at_most(0)
    }

    fn at_most_zero(self) -> Formula {
        match self.as_constant() {
            Some(constant) => Formula::from(constant <= 0),
            None => Formula(place_of(Node::AtMostZero(self.0))),
        }
    }

    /// Its value, if it is plainly a number.
    pub fn as_constant(self) -> Option<i64> {
        self.to_sum().as_constant()
    }

    fn to_sum(self) -> Linear {
        match node_at(self.0) {
            Node::Sum(sum) => sum,
            _ => Linear::item(self.0),
        }
    }

    fn from_sum(sum: Linear) -> Self {
        match sum.terms[..] {
            [(only, 1)] if sum.constant == 0 => Self(only),
            _ => Self(place_of(Node::Sum(sum))),
        }
    }

    /// Whether it may be other than whole.
    pub fn is_real(self) -> bool {
        is_real_at(self.0)
    }

    fn plus(self, other: Self) -> Self {
        Self::from_sum(self.to_sum().plus(&other.to_sum()))
    }

    fn minus(self, other: Self) -> Self {
        Self::from_sum(self.to_sum().minus(&other.to_sum()))
    }

    fn product(self, other: Self) -> Self {
        match other.linear_product(self).or_else(|| self.linear_product(other)) {
            Some(product) => product,
            None => self.opaque("product", other),
        }
    }

    /// The product, if this factor is a constant, a parity or a choice among such.
    fn linear_product(self, other: Self) -> Option<Self> {
        match node_at(self.0) {
            Node::Sum(sum) => Some(Self::from_sum(other.to_sum().times(sum.as_constant()?))),
            // A parity is 0 or 1.
            Node::Remainder { divisor: 2, .. } => Some(self.at_most(0).choose(0, other)),
            Node::Choice { condition, first, second } => {
                let first = Self(first).linear_product(other)?;
                let second = Self(second).linear_product(other)?;
                Some(Formula(condition).choose(first, second))
            }
            _ => None,
        }
    }

    fn remainder(self, divisor: Self) -> Self {
        match (self.as_constant(), divisor.as_constant()) {
            (Some(number), Some(divisor @ 1..)) => number.rem_euclid(divisor).into(),
            (None, Some(divisor @ 1..)) if !self.is_real() => self.whole_remainder(divisor),
            _ => self.remainder_by_cases(divisor),
        }
    }

    /// Leaves out what cannot change the remainder. So x, −x and x + 4m have one parity, which other
    /// solvers would take minutes to see.
    fn whole_remainder(self, divisor: i64) -> Self {
        let mut reduced = Self::from(self.to_sum().constant.rem_euclid(divisor));
        for (item, factor) in self.to_sum().terms {
            reduced = reduced + Self(item) * factor.rem_euclid(divisor);
        }
        if reduced != self {
            return reduced % divisor;
        }
        if let Node::Choice { first, second, .. } = node_at(self.0) {
            let remainder = Self(first) % divisor;
            if remainder == Self(second) % divisor {
                return remainder;
            }
        }
        Self(place_of(Node::Remainder { term: self.0, divisor }))
    }

    /// From `turns · divisor` up to the next multiple, the remainder is `self − turns · divisor`.
    /// The choices are built from the inside out, so the lowest multiple is tested first.
    fn remainder_by_cases(self, divisor: Self) -> Self {
        let far_out = self.opaque("remainder", divisor);
        let mut remainder = far_out;
        for turns in (-TURNS..TURNS).rev() {
            let is_below_next = self.below(divisor * (turns + 1));
            remainder = is_below_next.choose(self - divisor * turns, remainder);
        }
        self.below(divisor * -TURNS).choose(far_out, remainder)
    }

    pub(super) fn opaque(self, operation: &'static str, other: Self) -> Self {
        Self(place_of(Node::Opaque { operation, first: self.0, second: other.0 }))
    }
}

impl Formula {
    /// `first` where this holds, and `second` elsewhere.
    pub fn choose(self, first: impl Into<Term>, second: impl Into<Term>) -> Term {
        let first = first.into();
        let second = second.into();
        match self.as_constant() {
            Some(true) => first,
            Some(false) => second,
            None if first == second => first,
            None => Term(place_of(Node::Choice { condition: self.0, first: first.0, second: second.0 })),
        }
    }
}

impl From<i64> for Term {
    fn from(constant: i64) -> Self {
        Self::from_sum(Linear::constant(constant))
    }
}

impl<Other: Into<Self>> Add<Other> for Term {
    type Output = Self;

    fn add(self, other: Other) -> Self {
        self.plus(other.into())
    }
}

impl<Other: Into<Self>> Sub<Other> for Term {
    type Output = Self;

    fn sub(self, other: Other) -> Self {
        self.minus(other.into())
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from_sum(self.to_sum().times(-1))
    }
}

impl<Other: Into<Self>> Mul<Other> for Term {
    type Output = Self;

    fn mul(self, other: Other) -> Self {
        self.product(other.into())
    }
}

/// The remainder that is never negative.
impl<Other: Into<Self>> Rem<Other> for Term {
    type Output = Self;

    fn rem(self, divisor: Other) -> Self {
        self.remainder(divisor.into())
    }
}
