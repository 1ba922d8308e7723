//! Finds a solution or a contradiction, by the dual simplex method in exact integers.
//!
//! Every row has a slack, which must not be negative, and must be 0 for an equality. The tableau
//! writes some unknowns and slacks in terms of the others. A slack that is out of bounds trades
//! places with a term that can mend it. If there is none, its line is the contradiction.
//!
//! Floats choose among the possible steps, and never decide what is true.

mod line;
mod whole;

use crate::row::{Comparison, Rational, Row};
use line::{Column, Line};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use whole::Whole;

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
    slacks: Vec<Slack>,
    lines: Vec<Line>,
    unknowns: usize,
}

#[derive(Clone, Debug)]
struct Slack {
    is_fixed: bool,
    /// What the row was multiplied by to clear its denominators.
    factor: Whole,
}

impl Solver {
    /// A system without rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.slacks.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.slacks.is_empty()
    }

    /// Adds a row, and returns its number.
    pub fn push(&mut self, row: &Row) -> usize {
        let number = self.len();
        let (mut line, factor) = slack_line(number, row);
        for other in self.lines.iter().filter(|other| matches!(other.basic, Column::Unknown(_))) {
            line.substitute(other);
        }
        self.lines.push(line);
        self.slacks.push(Slack { is_fixed: row.comparison == Comparison::Equal, factor });
        self.unknowns = row.terms.iter().map(|term| term.0 + 1).fold(self.unknowns, usize::max);
        number
    }

    /// Takes back all but the first `len` rows.
    pub fn truncate(&mut self, len: usize) {
        self.lines.retain(|line| line.basic < Column::Slack(len));
        for number in (len..self.len()).rev() {
            let column = Column::Slack(number);
            if let Some(place) = self.nearest_line(column) {
                self.pivot(place, column);
                self.lines.swap_remove(place);
            }
        }
        self.slacks.truncate(len);
    }

    /// A solution of the present rows, or their contradiction.
    pub fn solve(&mut self) -> Outcome {
        self.solve_until(|| false).expect("nothing stops the search")
    }

    /// The same, or `None` as soon as `stop` says so. It is asked before each step.
    pub fn solve_until(&mut self, mut stop: impl FnMut() -> bool) -> Option<Outcome> {
        // Made-up costs give the steps a direction. Unequal ones avoid ties.
        let mut costs: Vec<f64> = (0..self.len()).map(|number| 1.0 + (number as f64 * 0.618_034).fract()).collect();
        // Bland's rule is slow, but cannot go round in circles.
        let mut guided_steps = 100 + 10 * self.len();
        loop {
            let is_guided = guided_steps > 0;
            guided_steps = guided_steps.saturating_sub(1);
            let Some(place) = self.broken_line(is_guided) else { return Some(Outcome::Solution(self.solution())) };
            let line = &self.lines[place];
            let column = if is_guided { self.cheapest_mender(line, &mut costs) } else { self.first_mender(line) };
            let Some(column) = column else { return Some(Outcome::Contradiction(self.multipliers(line))) };
            if stop() {
                return None;
            }
            self.pivot(place, column);
        }
    }

    fn is_broken(&self, line: &Line) -> bool {
        let Column::Slack(number) = line.basic else { return false };
        line.sign() < 0 || (line.sign() > 0 && self.slacks[number].is_fixed)
    }

    /// A line whose slack is out of bounds: one that cannot be mended, or else the farthest out.
    fn broken_line(&self, is_guided: bool) -> Option<usize> {
        let broken = self.lines.iter().enumerate().filter(|(_, line)| self.is_broken(line));
        if !is_guided {
            return broken.min_by_key(|(_, line)| line.basic).map(|(place, _)| place);
        }
        let distance = |line: &Line| {
            let squares: f64 = self.menders(line).map(|term| term.1.to_float().powi(2)).sum();
            line.rough_size() / squares.sqrt().max(f64::MIN_POSITIVE)
        };
        let distances = broken.map(|(place, line)| (place, distance(line)));
        distances.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
    }

    /// The terms of a broken line that are free to move its slack towards 0.
    fn menders<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a (Column, Whole)> {
        let sign = line.sign();
        line.movable().filter(move |(column, coefficient)| match column {
            Column::Slack(number) => !self.slacks[*number].is_fixed && coefficient.sign() != sign,
            _ => true,
        })
    }

    fn first_mender(&self, line: &Line) -> Option<Column> {
        self.menders(line).next().map(|term| term.0)
    }

    /// The dual ratio test. It leaves the costs as they are after the step.
    fn cheapest_mender(&self, line: &Line, costs: &mut [f64]) -> Option<Column> {
        let price = |(column, coefficient): &(Column, Whole)| match column {
            Column::Slack(number) => costs[*number] / coefficient.to_float().abs(),
            _ => 0.0,
        };
        let prices = self.menders(line).map(|term| (term.0, price(term)));
        let (column, price) = prices.min_by(|a, b| a.1.total_cmp(&b.1))?;
        for (column, coefficient) in line.movable() {
            if let Column::Slack(number) = column {
                costs[*number] = (costs[*number] + price * coefficient.to_float() * line.sign() as f64).max(1e-9);
            }
        }
        if let (Column::Slack(leaving), Column::Slack(_)) = (line.basic, column) {
            costs[leaving] = price * line.scale.to_float();
        }
        Some(column)
    }

    /// The line whose slack first reaches 0 as `column` moves, or else any line that has the column.
    fn nearest_line(&self, column: Column) -> Option<usize> {
        let distances = self.lines.iter().enumerate().filter_map(|(place, line)| {
            let distance = line.coefficient(column)?.to_float().abs().recip() * line.rough_size();
            Some((place, if matches!(line.basic, Column::Slack(_)) { distance } else { f64::INFINITY }))
        });
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
    }

    fn pivot(&mut self, place: usize, column: Column) {
        let (before, rest) = self.lines.split_at_mut(place);
        let (line, after) = rest.split_first_mut().expect("the place is that of a line");
        line.solve_for(column);
        for other in before.iter_mut().chain(after) {
            other.substitute(line);
        }
    }

    fn solution(&self) -> Vec<Rational> {
        let part = |line: &Line, column| line.coefficient(column).map_or_else(BigInt::zero, Whole::to_big);
        // The margin is 1/2ᵏ, small enough to leave every slack positive that is so without it.
        let mut halvings = 0;
        for line in self.lines.iter().filter(|line| matches!(line.basic, Column::Slack(_))) {
            if line.coefficient(Column::Margin).is_some_and(|coefficient| coefficient.sign() < 0) {
                halvings = halvings.max((part(line, Column::Margin) / part(line, Column::One)).bits());
            }
        }
        let mut values = vec![Rational::zero(); self.unknowns];
        for line in &self.lines {
            if let Column::Unknown(unknown) = line.basic {
                let numerator = (part(line, Column::One) << halvings) + part(line, Column::Margin);
                values[unknown] = fraction(numerator, line.scale.to_big() << halvings);
            }
        }
        values
    }

    /// Reads a broken line that cannot be mended as a sum of rows.
    fn multipliers(&self, line: &Line) -> Vec<(usize, Rational)> {
        let own = (line.basic, line.scale.times(&Whole::Small(-1)));
        let sign = Whole::Small(line.sign());
        let mut multipliers = Vec::new();
        for (column, coefficient) in line.movable().chain([&own]) {
            if let Column::Slack(number) = *column {
                multipliers.push((number, coefficient.times(&sign).times(&self.slacks[number].factor)));
            }
        }
        multipliers.sort_by_key(|multiplier| multiplier.0);
        let common = multipliers.iter().fold(Whole::ZERO, |common, multiplier| common.gcd(&multiplier.1));
        multipliers.into_iter().map(|(number, multiplier)| (number, multiplier.over(&common).to_big().into())).collect()
    }
}

/// The line `slack = factor · (bound − sum) − margin`, and the factor that makes it whole.
fn slack_line(number: usize, row: &Row) -> (Line, Whole) {
    let mut factor = row.bound.denom().clone();
    for (_, coefficient) in row.terms.iter().filter(|term| !term.1.is_integer()) {
        factor = factor.lcm(coefficient.denom());
    }
    let cleared = |number: &Rational| {
        Whole::from(if factor.is_one() { number.numer().clone() } else { number.numer() * (&factor / number.denom()) })
    };
    let mut terms = vec![(Column::One, cleared(&row.bound))];
    if row.comparison == Comparison::Less {
        terms.push((Column::Margin, Whole::Small(-1)));
    }
    for (unknown, coefficient) in &row.terms {
        terms.push((Column::Unknown(*unknown), cleared(coefficient).times(&Whole::Small(-1))));
    }
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, earlier| {
        let is_repeat = later.0 == earlier.0;
        if is_repeat {
            earlier.1 = earlier.1.clone().plus(later.1.clone());
        }
        is_repeat
    });
    terms.retain(|term| term.1 != Whole::ZERO);
    (Line { basic: Column::Slack(number), scale: Whole::ONE, terms }, factor.into())
}

/// Reduces in machine words where it can.
fn fraction(numerator: BigInt, denominator: BigInt) -> Rational {
    let (numerator, denominator) = (Whole::from(numerator), Whole::from(denominator));
    let common = denominator.gcd(&numerator);
    Rational::new_raw(numerator.over(&common).to_big(), denominator.over(&common).to_big())
}
