//! The state of the simplex method, and the answers that can be read from it.
//!
//! Every row has a slack, which must not be negative, and must be 0 for an equality. The tableau
//! writes some unknowns and slacks, the *basic* ones, in terms of the others, which stand at 0.

use super::line::{Column, Line};
use super::whole::Whole;
use crate::row::{Comparison, Rational, Row};
use num_bigint::BigInt;
use num_traits::Zero;

#[derive(Clone, Debug, Default)]
pub(super) struct Tableau {
    /// One for each row.
    slacks: Vec<Slack>,
    /// One for each basic column.
    pub lines: Vec<Line>,
    unknowns: usize,
}

#[derive(Clone, Debug)]
struct Slack {
    /// Whether it has to be 0.
    is_fixed: bool,
    /// What the row was multiplied by to clear its denominators.
    factor: Whole,
}

impl Tableau {
    pub fn rows(&self) -> usize {
        self.slacks.len()
    }

    /// Adds a row, whose slack is basic.
    pub fn push(&mut self, row: &Row) {
        let (mut line, factor) = Line::of_row(self.rows(), row);
        for other in &self.lines {
            if let Column::Unknown(_) = other.basic {
                line.substitute(other);
            }
        }
        self.lines.push(line);
        self.slacks.push(Slack { is_fixed: row.comparison == Comparison::Equal, factor });
        for (unknown, _) in &row.terms {
            self.unknowns = self.unknowns.max(unknown + 1);
        }
    }

    /// Takes back all but the first `rows`. A row goes with the line of its slack, so that is made basic first.
    pub fn truncate(&mut self, rows: usize) {
        self.lines.retain(|line| line.basic < Column::Slack(rows));
        for number in (rows..self.rows()).rev() {
            let column = Column::Slack(number);
            if let Some(place) = self.nearest_line(column) {
                self.pivot(place, column);
                self.lines.swap_remove(place);
            }
        }
        self.slacks.truncate(rows);
    }

    /// The line whose slack first reaches 0 as `column` moves, or else any line that has the column.
    fn nearest_line(&self, column: Column) -> Option<usize> {
        let mut nearest = None;
        let mut least_distance = f64::INFINITY;
        for (place, line) in self.lines.iter().enumerate() {
            let Some(coefficient) = line.coefficient(column) else { continue };
            let distance = match line.basic {
                Column::Slack(_) => coefficient.to_float().abs().recip() * line.rough_size(),
                _ => f64::INFINITY,
            };
            if nearest.is_none() || distance.total_cmp(&least_distance).is_lt() {
                nearest = Some(place);
                least_distance = distance;
            }
        }
        nearest
    }

    /// Makes `column` basic in the line at this place, and removes it from all others.
    pub fn pivot(&mut self, place: usize, column: Column) {
        let (before, rest) = self.lines.split_at_mut(place);
        let (line, after) = rest.split_first_mut().expect("the place is that of a line");
        line.solve_for(column);
        for other in before.iter_mut().chain(after) {
            other.substitute(line);
        }
    }

    /// Whether a line's basic column is a slack that is out of bounds.
    pub fn is_violated(&self, line: &Line) -> bool {
        let Column::Slack(number) = line.basic else { return false };
        line.sign() < 0 || (line.sign() > 0 && self.slacks[number].is_fixed)
    }

    /// The terms of a violated line that may enter the basis: they are free to move its slack towards 0.
    pub fn candidates<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a (Column, Whole)> {
        let sign = line.sign();
        line.movable().filter(move |(column, coefficient)| match column {
            Column::Slack(number) => !self.slacks[*number].is_fixed && coefficient.sign() != sign,
            _ => true,
        })
    }

    /// The values of the unknowns, once no line is violated.
    pub fn solution(&self) -> Vec<Rational> {
        let halvings = self.halvings_of_the_margin();
        let mut values = vec![Rational::zero(); self.unknowns];
        for line in &self.lines {
            if let Column::Unknown(unknown) = line.basic {
                let numerator = (line.big_coefficient(Column::One) << halvings) + line.big_coefficient(Column::Margin);
                values[unknown] = fraction(numerator, line.scale.to_big() << halvings);
            }
        }
        values
    }

    /// A k for which a margin of 1/2ᵏ leaves every slack positive that is so without it.
    fn halvings_of_the_margin(&self) -> u64 {
        let mut halvings = 0;
        for line in &self.lines {
            if let Column::Slack(_) = line.basic
                && line.coefficient(Column::Margin).is_some_and(|coefficient| coefficient.sign() < 0)
            {
                let ratio = line.big_coefficient(Column::Margin) / line.big_coefficient(Column::One);
                halvings = halvings.max(ratio.bits());
            }
        }
        halvings
    }

    /// Reads a violated line without candidates as a sum of rows: each slack in it stands for its row.
    pub fn multipliers(&self, line: &Line) -> Vec<(usize, Rational)> {
        // With the basic column moved to the right side, the line says that this sum is 0.
        let mut terms: Vec<(Column, Whole)> = line.movable().cloned().collect();
        let place = terms.partition_point(|(column, _)| *column < line.basic);
        terms.insert(place, (line.basic, line.scale.negated()));

        let sign = Whole::Small(line.sign());
        let mut multipliers = Vec::new();
        let mut common = Whole::ZERO;
        for (column, coefficient) in terms {
            if let Column::Slack(number) = column {
                let multiplier = coefficient.times(&sign).times(&self.slacks[number].factor);
                common = common.gcd(&multiplier);
                multipliers.push((number, multiplier));
            }
        }
        multipliers.iter().map(|(number, multiplier)| (*number, multiplier.over(&common).to_big().into())).collect()
    }
}

/// Reduces in machine words where it can.
fn fraction(numerator: BigInt, denominator: BigInt) -> Rational {
    let numerator = Whole::from(numerator);
    let denominator = Whole::from(denominator);
    let common = denominator.gcd(&numerator);
    Rational::new_raw(numerator.over(&common).to_big(), denominator.over(&common).to_big())
}
