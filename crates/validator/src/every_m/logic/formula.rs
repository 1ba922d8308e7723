//! Terms and formulas. They are `Copy`, as the algorithm's numbers are, so their nodes live in a
//! table of the thread, until [`Statement::build`] takes it away. Equal nodes are one node.

use super::linear::Linear;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not, Rem, Sub};

/// `x % d` is written out, for a `d` that is no constant, while x is within this many d of 0.
const TURNS: i64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Real,
    Whole,
    /// A whole number whose parity matters: the clauses treat the even and the odd apart.
    EvenOrOdd,
}

/// A node refers only to earlier ones, by their place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Unknown(String, Sort),
    Sum(Linear),
    /// The first term if the formula holds, and otherwise the second.
    Choice(usize, usize, usize),
    /// Of a whole term, by a positive number.
    Remainder(usize, i64),
    Half(usize),
    True,
    AtMostZero(usize),
    Not(usize),
    And(usize, usize),
}

/// The claim follows from the premises, whatever the unknowns are.
pub struct Implication {
    pub premises: Vec<Formula>,
    pub claim: Formula,
}

/// An implication that owns its nodes.
#[derive(Debug)]
pub struct Statement {
    pub(super) nodes: Vec<Node>,
    /// For each node, whether it is a term that may be other than whole.
    pub(super) is_real: Vec<bool>,
    pub(super) premises: Vec<usize>,
    pub(super) claim: usize,
}

#[derive(Default)]
struct Table {
    nodes: Vec<Node>,
    is_real: Vec<bool>,
    places: HashMap<Node, usize>,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Statement {
    /// The terms and formulas that `state` makes mean nothing afterwards.
    pub fn build(state: impl FnOnce() -> Implication) -> Self {
        let Implication { premises, claim } = state();
        let Table { nodes, is_real, .. } = TABLE.take();
        Self { nodes, is_real, premises: premises.iter().map(|premise| premise.0).collect(), claim: claim.0 }
    }
}

fn place_of(node: Node) -> usize {
    TABLE.with_borrow_mut(|table| {
        *table.places.entry(node).or_insert_with_key(|node| {
            table.is_real.push(match node {
                Node::Unknown(_, sort) => *sort == Sort::Real,
                Node::Sum(sum) => sum.terms.iter().any(|term| table.is_real[term.0]),
                Node::Choice(_, first, second) => table.is_real[*first] || table.is_real[*second],
                Node::Half(_) => true,
                _ => false,
            });
            table.nodes.push(node.clone());
            table.nodes.len() - 1
        })
    })
}

fn node_at(place: usize) -> Node {
    TABLE.with_borrow(|table| table.nodes[place].clone())
}

/// A number that depends on the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term(usize);

impl Term {
    pub fn unknown(name: &str, sort: Sort) -> Self {
        Self(place_of(Node::Unknown(name.to_owned(), sort)))
    }

    pub fn at_most(self, other: impl Into<Self>) -> Formula {
        let difference = self - other;
        match difference.linear().as_constant() {
            Some(constant) => Formula::from(constant <= 0),
            None => Formula(place_of(Node::AtMostZero(difference.0))),
        }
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

    pub fn equals(self, other: impl Into<Self> + Copy) -> Formula {
        self.at_most(other) & self.at_least(other)
    }

    pub fn half(self) -> Self {
        Self(place_of(Node::Half(self.0)))
    }

    pub fn is_even(self) -> Formula {
        (self % 2).at_most(0)
    }

    fn linear(self) -> Linear {
        if let Node::Sum(sum) = node_at(self.0) { sum } else { Linear::item(self.0) }
    }

    fn sum(sum: Linear) -> Self {
        match (&sum.terms[..], sum.constant) {
            (&[(only, 1)], 0) => Self(only),
            _ => Self(place_of(Node::Sum(sum))),
        }
    }

    fn is_real(self) -> bool {
        TABLE.with_borrow(|table| table.is_real[self.0])
    }

    /// Stands for a result that linear arithmetic cannot express. A proof holds whatever it is.
    fn unknown_result(self, operation: &str, other: Self) -> Self {
        let sort = if self.is_real() || other.is_real() { Sort::Real } else { Sort::Whole };
        Self::unknown(&format!("{operation}_{}_{}", self.0, other.0), sort)
    }

    /// The product, if this factor is a constant, a parity or a choice among such.
    fn times(self, other: Self) -> Option<Self> {
        match node_at(self.0) {
            Node::Sum(sum) => Some(Self::sum(Linear::default().plus(sum.as_constant()?, &other.linear()))),
            Node::Remainder(_, 2) => Some(self.at_most(0).choose(0, other)),
            Node::Choice(condition, first, second) => {
                Some(Formula(condition).choose(Self(first).times(other)?, Self(second).times(other)?))
            }
            _ => None,
        }
    }
}

impl From<i64> for Term {
    fn from(constant: i64) -> Self {
        Self::sum(Linear::constant(constant))
    }
}

impl<Other: Into<Self>> Add<Other> for Term {
    type Output = Self;

    fn add(self, other: Other) -> Self {
        Self::sum(self.linear().plus(1, &other.into().linear()))
    }
}

impl<Other: Into<Self>> Sub<Other> for Term {
    type Output = Self;

    fn sub(self, other: Other) -> Self {
        Self::sum(self.linear().plus(-1, &other.into().linear()))
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        Self::sum(self.linear().taken_from(0))
    }
}

impl<Other: Into<Self>> Mul<Other> for Term {
    type Output = Self;

    fn mul(self, other: Other) -> Self {
        let other = other.into();
        other.times(self).or_else(|| self.times(other)).unwrap_or_else(|| self.unknown_result("product", other))
    }
}

/// The remainder that is never negative.
impl<Other: Into<Self>> Rem<Other> for Term {
    type Output = Self;

    fn rem(self, divisor: Other) -> Self {
        let divisor = divisor.into();
        match (self.linear().as_constant(), divisor.linear().as_constant()) {
            (Some(number), Some(divisor @ 1..)) => number.rem_euclid(divisor).into(),
            (None, Some(divisor @ 1..)) if !self.is_real() => Self(place_of(Node::Remainder(self.0, divisor))),
            _ => {
                let far_out = self.unknown_result("remainder", divisor);
                let mut remainder = far_out;
                for turns in (-TURNS..TURNS).rev() {
                    remainder = self.below(divisor * (turns + 1)).choose(self - divisor * turns, remainder);
                }
                self.below(divisor * -TURNS).choose(far_out, remainder)
            }
        }
    }
}

/// A truth value that depends on the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formula(usize);

impl Formula {
    pub fn all(formulas: impl IntoIterator<Item = Self>) -> Self {
        formulas.into_iter().fold(true.into(), BitAnd::bitand)
    }

    pub fn any(formulas: impl IntoIterator<Item = Self>) -> Self {
        formulas.into_iter().fold(false.into(), BitOr::bitor)
    }

    pub fn implies(self, other: Self) -> Self {
        !self | other
    }

    /// `first` where this holds, and `second` elsewhere.
    pub fn choose(self, first: impl Into<Term>, second: impl Into<Term>) -> Term {
        let (first, second) = (first.into(), second.into());
        match self.as_constant() {
            Some(true) => first,
            None if first != second => Term(place_of(Node::Choice(self.0, first.0, second.0))),
            _ => second,
        }
    }

    /// The same for formulas.
    pub fn branch(self, first: Self, second: Self) -> Self {
        match (first.as_constant(), second.as_constant()) {
            _ if first == second => first,
            (Some(true), _) => self | second,
            (_, Some(true)) => self.implies(first),
            _ => (self & first) | (!self & second),
        }
    }

    pub fn as_constant(self) -> Option<bool> {
        match node_at(self.0) {
            Node::True => Some(true),
            Node::Not(inner) if node_at(inner) == Node::True => Some(false),
            _ => None,
        }
    }
}

impl From<bool> for Formula {
    fn from(holds: bool) -> Self {
        let truth = Self(place_of(Node::True));
        if holds { truth } else { !truth }
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        if let Node::Not(inner) = node_at(self.0) { Self(inner) } else { Self(place_of(Node::Not(self.0))) }
    }
}

impl BitAnd for Formula {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        match (self.as_constant(), other.as_constant()) {
            (Some(false), _) | (_, Some(true)) => self,
            (Some(true), _) | (_, Some(false)) => other,
            (None, None) => Self(place_of(Node::And(self.0, other.0))),
        }
    }
}

impl BitOr for Formula {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}
