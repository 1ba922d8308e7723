//! What the search and the checker share: clauses over linear conditions, and their refutation.

use super::linear::Linear;
use super::literal::Literal;
use opra_linear::{Comparison, Rational, Row};

/// Are there values of the unknowns and variables that make a literal of each clause true?
#[derive(Clone)]
pub struct Problem {
    /// For each unknown, whether it is a whole number.
    pub is_whole: Vec<bool>,
    /// For each variable that is tied to the unknowns, the expression that it says is at most 0.
    pub conditions: Vec<Option<Linear>>,
    pub clauses: Vec<Vec<Literal>>,
}

impl Problem {
    pub fn has_whole_values(&self, expression: &Linear) -> bool {
        expression.terms.iter().all(|&(unknown, _)| self.is_whole.get(unknown) == Some(&true))
    }

    /// The row `expression ≤ 0`, or its negation. A whole number above 0 is at least 1: that is
    /// all that a proof knows about rounding.
    pub fn row(&self, expression: &Linear, holds: bool) -> Row {
        if holds {
            compared_with_zero(expression.clone(), Comparison::AtMost)
        } else if self.has_whole_values(expression) {
            compared_with_zero(expression.taken_from(1), Comparison::AtMost)
        } else {
            compared_with_zero(expression.taken_from(0), Comparison::Less)
        }
    }
}

/// A row has its constant on the right.
fn compared_with_zero(left: Linear, comparison: Comparison) -> Row {
    let right = left.constant.checked_neg().expect("the constants of a statement fit 64 bits");
    Row::whole(left.terms, comparison, right)
}

/// Each step adds a clause to those of the problem. The last one is empty.
#[derive(Clone, Default)]
pub struct Proof {
    /// Further conditions to split cases on. Their variables follow the problem's.
    pub conditions: Vec<Linear>,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub enum Step {
    /// These multiples of the literals' rows sum to a contradiction, so one of the literals is false.
    Sum(Vec<Multiple>),
    /// Were the clause false, each of the earlier clauses with these numbers would in turn force a
    /// literal, and the last would be false.
    Chain { clause: Vec<Literal>, reasons: Vec<usize> },
}

/// The row of a literal's condition, times a number.
#[derive(Clone)]
pub struct Multiple {
    pub literal: Literal,
    pub multiplier: Rational,
}

impl Proof {
    pub fn sums(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Sum(_))).count()
    }
}

/// Values that satisfy a problem.
pub struct Model {
    pub variables: Vec<bool>,
    /// Rounded down, where they are not whole.
    pub unknowns: Vec<i64>,
}

impl Model {
    pub fn is_true(&self, literal: Literal) -> bool {
        self.variables[literal.variable()] == literal.is_positive()
    }

    pub fn value_of(&self, expression: &Linear) -> i64 {
        let mut value = expression.constant;
        for &(unknown, coefficient) in &expression.terms {
            value = value.saturating_add(coefficient.saturating_mul(self.unknowns[unknown]));
        }
        value
    }
}
