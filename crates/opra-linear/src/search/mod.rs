//! Finds a solution or a contradiction, by the dual simplex method in exact integers.
//!
//! Every row has a slack, which says by how much it holds. A slack that is out of bounds trades
//! places with a term that can bring it back. If there is none, its line is the contradiction.
//!
//! `tableau.rs` keeps the state, as the lines of `line.rs` in the integers of `whole.rs`.
//! `pivots.rs` chooses the steps.

mod line;
mod pivots;
mod tableau;
mod whole;

use crate::row::{Rational, Row};
use pivots::{Choice, Pivots};
use tableau::Tableau;

/// What a system of rows has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A value for each unknown, up to the largest that a row has named.
    Solution(Vec<Rational>),
    /// Numbers of rows, rising, and multipliers that [`check`](crate::check) accepts. They are
    /// whole, not 0, and have no common divisor.
    Contradiction(Vec<(usize, Rational)>),
}

/// Solves one system. Memory grows with the largest number of an unknown, so number them from 0.
pub fn solve(rows: &[Row]) -> Outcome {
    let mut solver = Solver::new();
    for row in rows {
        solver.push(row);
    }
    solver.solve()
}

/// A system that gains and loses rows. Each search starts where the last one ended.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    tableau: Tableau,
}

impl Solver {
    /// A system without rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.tableau.rows()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Adds a row, and returns its number.
    pub fn push(&mut self, row: &Row) -> usize {
        self.tableau.push(row);
        self.len() - 1
    }

    /// Takes back all but the first `len` rows.
    pub fn truncate(&mut self, len: usize) {
        self.tableau.truncate(len);
    }

    /// A solution of the present rows, or their contradiction.
    pub fn solve(&mut self) -> Outcome {
        self.solve_until(|| false).expect("nothing stops the search")
    }

    /// The same, or `None` as soon as `stop` says so. It is asked before each step.
    pub fn solve_until(&mut self, mut stop: impl FnMut() -> bool) -> Option<Outcome> {
        self.search(&mut stop)
    }

    fn search(&mut self, stop: &mut dyn FnMut() -> bool) -> Option<Outcome> {
        let tableau = &mut self.tableau;
        let mut pivots = Pivots::new(tableau.rows());
        loop {
            match pivots.choose(tableau) {
                Choice::Solved => return Some(Outcome::Solution(tableau.solution())),
                Choice::Contradiction { line } => {
                    return Some(Outcome::Contradiction(tableau.multipliers(&tableau.lines[line])));
                }
                Choice::Pivot { .. } if stop() => return None,
                Choice::Pivot { line, entering } => tableau.pivot(line, entering),
            }
        }
    }
}
