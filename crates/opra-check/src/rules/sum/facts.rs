//! Each kind of fact: when it follows from the bounds, and the linear row that it then is.
//!
//! Below, S is log sin θ. Every function gives `None` for a fact that does not follow. A comparison
//! of floats is always one that has to be true, so that a NaN proves nothing.

use super::interval::exactly;
use super::log_sine::{LogSine, Straight};
use super::wedge::{Wedge, Wedges};
use crate::format::{Fact, Line, Node};
use crate::known::angles::{Angles, Direction};
use crate::known::ticks::{TICKS, half_turn, is_open, upper_end};
use opra_linear::Comparison::{self, AtMost, Equal, Less};
use opra_linear::{Rational, Row};
use opra_relation::Granularity;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    /// In sectors.
    Direction(Direction),
    LogLength(Direction),
    /// Of the angle between two lines, the lower first: θ and π − θ have the same sine.
    LogSine([Direction; 2]),
}

fn log_sine(wedge: Wedge) -> Unknown {
    Unknown::LogSine([wedge.to.min(wedge.from), wedge.to.max(wedge.from)])
}

fn less_if(is_strict: bool) -> Comparison {
    if is_strict { Less } else { AtMost }
}

fn in_sectors(ticks: i64) -> Rational {
    Rational::new(ticks.into(), TICKS.into())
}

/// Makes the rows of one sum, which share their unknowns.
pub(super) struct Facts<'a> {
    wedges: Wedges<'a>,
    curve: LogSine,
    numbers: HashMap<Unknown, usize>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(m: Granularity, angles: &'a Angles) -> Self {
        let half_turn = half_turn(m);
        Self { wedges: Wedges { angles, half_turn }, curve: LogSine { half_turn }, numbers: HashMap::new() }
    }

    /// The fact as a row, if it follows.
    pub(super) fn row(&mut self, fact: Fact) -> Option<Row> {
        let wedge = |lines| self.wedges.between(lines);
        match fact {
            Fact::Bound(lines) => self.bound(lines),
            Fact::Sines(corners) => self.sines(corners),
            Fact::Order([first, second]) => self.order(wedge(first)?, wedge(second)?),
            Fact::Slope([first, second], slope) => self.slope(wedge(first)?, wedge(second)?, slope),
            Fact::Tangent(lines, tick, a, b) => self.tangent(wedge(lines)?, tick.into(), a, b),
            Fact::Chord(lines, a, b) => self.chord(wedge(lines)?, a, b),
            Fact::Spread([a, b, c, d]) => self.spread([wedge(a)?, wedge(b)?], [wedge(c)?, wedge(d)?]),
        }
    }

    /// x − y is at most an exact tick, or below the end of an open one.
    fn bound(&mut self, lines: [Line; 2]) -> Option<Row> {
        let [x, y] = lines.map(Direction::line);
        let highest = self.wedges.angles.highest(x, y)?;
        let terms = [(Unknown::Direction(x), 1), (Unknown::Direction(y), -1)];
        let mut row = self.compared_with_zero(&terms, less_if(is_open(highest)));
        row.bound = in_sectors(upper_end(highest));
        Some(row)
    }

    /// |pq| sin q = |pr| sin r, because both are the distance of p from the line through q and r.
    fn sines(&mut self, [p, q, r]: [Node; 3]) -> Option<Row> {
        let at_q = self.wedges.between([[p, q], [q, r]])?;
        let at_r = self.wedges.between([[p, r], [q, r]])?;
        let pq = Unknown::LogLength(Direction::line([p, q]));
        let pr = Unknown::LogLength(Direction::line([p, r]));
        Some(self.compared_with_zero(&[(pq, 1), (log_sine(at_q), 1), (pr, -1), (log_sine(at_r), -1)], Equal))
    }

    /// S₁ ≤ S₂, if θ₁ ≤ θ₂ ≤ π − θ₁.
    fn order(&mut self, first: Wedge, second: Wedge) -> Option<Row> {
        let supplement = self.wedges.supplement(first);
        let excess = self.wedges.excess(first, second).max(self.wedges.excess(second, supplement));
        if excess > 0 {
            return None;
        }
        Some(self.compared_with_zero(&[(log_sine(first), 1), (log_sine(second), -1)], less_if(excess < 0)))
    }

    /// S₁ − S₂ ≤ `slope` · (θ₁ − θ₂).
    ///
    /// The curve is strictly concave, so it lies below its tangent at θ₂. A steeper line does as
    /// well to the right of θ₂, and a flatter one to the left. The tangent's slope falls as θ₂ grows.
    fn slope(&mut self, first: Wedge, second: Wedge, slope: f64) -> Option<Row> {
        let most_above = self.wedges.excess(first, second);
        let most_below = self.wedges.excess(second, first);
        let holds_to_the_right = most_above <= 0 || self.curve.slope(second.low)?.high <= slope;
        let holds_to_the_left = most_below <= 0 || slope <= self.curve.slope(second.high)?.low;
        if !(holds_to_the_right && holds_to_the_left) {
            return None;
        }
        let angles_differ = most_above < 0 || most_below < 0;
        let mut row = self.compared_with_zero(&[(log_sine(first), 1), (log_sine(second), -1)], less_if(angles_differ));
        self.add_angle(&mut row, -slope, first)?;
        self.add_angle(&mut row, slope, second)?;
        Some(row)
    }

    /// S ≤ a + b·θ, if from 0 to π that line is above the tangent at `tick`, which is above the curve.
    fn tangent(&mut self, wedge: Wedge, tick: i64, a: f64, b: f64) -> Option<Row> {
        let tangent = Straight { start: self.curve.height(tick)?, slope: self.curve.slope(tick)? };
        let claimed = Straight { start: exactly(a), slope: exactly(b) };
        let is_above_at = |end: i64| tangent.after(end - tick).high <= claimed.after(end).low;
        if !(is_above_at(0) && is_above_at(self.curve.half_turn)) {
            return None;
        }
        let mut row = self.compared_with_zero(&[(log_sine(wedge), 1)], AtMost);
        row.bound = Rational::from_float(a)?;
        self.add_angle(&mut row, -b, wedge)?;
        Some(row)
    }

    /// S ≥ a + b·θ, if that holds at both ends of the range of θ: the curve lies above its chords.
    fn chord(&mut self, wedge: Wedge, a: f64, b: f64) -> Option<Row> {
        let claimed = Straight { start: exactly(a), slope: exactly(b) };
        let is_below_at = |end| self.curve.height(end).is_some_and(|height| claimed.after(end).high <= height.low);
        if !(is_below_at(wedge.low) && is_below_at(wedge.high)) {
            return None;
        }
        let mut row = self.compared_with_zero(&[(log_sine(wedge), -1)], AtMost);
        row.bound = Rational::from_float(-a)?;
        self.add_angle(&mut row, b, wedge)?;
        Some(row)
    }

    /// S₁ + S₂ ≤ S₃ + S₄, if θ₁ + θ₂ = θ₃ + θ₄ and θ₁ is the least of them: the sum of a concave
    /// function at two points falls when they move apart.
    fn spread(&mut self, [a, b]: [Wedge; 2], [c, d]: [Wedge; 2]) -> Option<Row> {
        let excess = self.wedges.excess(a, c).max(self.wedges.excess(a, d));
        if excess > 0 || !self.wedges.have_equal_sums([a, b], [c, d]) {
            return None;
        }
        let terms = [(log_sine(a), 1), (log_sine(b), 1), (log_sine(c), -1), (log_sine(d), -1)];
        Some(self.compared_with_zero(&terms, less_if(excess < 0)))
    }

    /// The row that compares Σ unknown · coefficient with 0.
    fn compared_with_zero(&mut self, terms: &[(Unknown, i64)], comparison: Comparison) -> Row {
        let numbered = terms.iter().map(|&(unknown, coefficient)| (self.number(unknown), coefficient));
        Row::whole(numbered, comparison, 0)
    }

    /// Adds `factor` · θ to the left side of a row. `None` if the factor is not finite.
    fn add_angle(&mut self, row: &mut Row, factor: f64, wedge: Wedge) -> Option<()> {
        let factor = Rational::from_float(factor)?;
        row.bound += &factor * in_sectors(wedge.offset);
        row.terms.push((self.number(Unknown::Direction(wedge.from)), -&factor));
        row.terms.push((self.number(Unknown::Direction(wedge.to)), factor));
        Some(())
    }

    fn number(&mut self, unknown: Unknown) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(unknown).or_insert(next)
    }
}
