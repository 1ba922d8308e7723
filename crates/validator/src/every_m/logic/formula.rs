//! Formulas, joined by `!`, `&` and `|`. Only "not" and "and" are nodes, and parts that are plainly
//! true or false are worked out at once.

use super::node::{Node, Place, node_at, place_of};
use std::ops::{BitAnd, BitOr, Not};

/// A truth value that depends on the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formula(pub(super) Place);

impl Formula {
    pub fn all(formulas: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::from(true);
        for formula in formulas {
            all = all & formula;
        }
        all
    }

    pub fn any(formulas: impl IntoIterator<Item = Self>) -> Self {
        let mut any = Self::from(false);
        for formula in formulas {
            any = any | formula;
        }
        any
    }

    pub fn implies(self, other: Self) -> Self {
        !self | other
    }

    /// `first` where this holds, and `second` elsewhere.
    pub fn branch(self, first: Self, second: Self) -> Self {
        if first == second {
            first
        } else if first.as_constant() == Some(true) {
            self | second
        } else if second.as_constant() == Some(true) {
            self.implies(first)
        } else {
            (self & first) | (!self & second)
        }
    }

    /// Its value, if it is plainly true or false.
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
        match node_at(self.0) {
            Node::Not(inner) => Self(inner),
            _ => Self(place_of(Node::Not(self.0))),
        }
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
