//! What the search and the checker share: clauses over linear conditions, and their refutation.

use super::linear::Linear;
use opra_linear::{Comparison, Rational, Row};
use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const fn new(variable: usize, is_positive: bool) -> Self {
        Self(2 * variable as u32 + !is_positive as u32)
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// A place in a list with two entries for each variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Are there values of the unknowns and variables that make a literal of each clause true?
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// For each unknown, whether it is a whole number.
    pub is_whole: Vec<bool>,
    /// For each variable that is tied to the unknowns, the expression that it says is at most 0.
    pub conditions: Vec<Option<Linear>>,
    pub clauses: Vec<Vec<Literal>>,
}

impl Problem {
    pub fn has_whole_values(&self, expression: &Linear) -> bool {
        expression.terms.iter().all(|term| self.is_whole.get(term.0) == Some(&true))
    }

    /// The row `expression ≤ 0`, or its negation. A whole number above 0 is at least 1: that is
    /// all that a proof knows about rounding.
    pub fn row(&self, expression: &Linear, holds: bool) -> Row {
        let (left, comparison) = match (holds, self.has_whole_values(expression)) {
            (true, _) => (expression.clone(), Comparison::AtMost),
            (false, true) => (expression.taken_from(1), Comparison::AtMost),
            (false, false) => (expression.taken_from(0), Comparison::Less),
        };
        Row::whole(left.terms, comparison, Linear::constant(left.constant).taken_from(0).constant)
    }
}

/// Each step adds a clause to those of the problem. The last one is empty.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// Further conditions to split cases on. Their variables follow the problem's.
    pub conditions: Vec<Linear>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// These multiples of the literals' rows sum to a contradiction, so one of the literals is false.
    Sum(Vec<(Literal, Rational)>),
    /// Were the clause false, each of the earlier clauses with these numbers would in turn force a
    /// literal, and the last would be false.
    Chain { clause: Vec<Literal>, reasons: Vec<usize> },
}

impl Proof {
    pub fn sums(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Sum(_))).count()
    }
}

/// Values that satisfy a problem.
#[derive(Debug)]
pub struct Model {
    pub variables: Vec<bool>,
    /// Rounded down, where they are not whole.
    pub unknowns: Vec<i64>,
}
