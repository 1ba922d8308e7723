//! The literals of which clauses are made.

use std::cmp::Ordering;
use std::ops::Not;

/// A variable or its negation. It is stored as twice the variable, plus 1 if it is negated.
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

/// A stable sort. Each comparison of another type would compile the sorting algorithm again.
pub fn sort_literals(literals: &mut [Literal], compare: &dyn Fn(&Literal, &Literal) -> Ordering) {
    literals.sort_by(compare);
}
