//! The rule `sum`: linear facts about directions, log-lengths and log-sines that contradict each other.

use crate::angles::{Angles, Direction, TICKS, sum};
use crate::format::{Fact, Line, Number};
use crate::interval::{HALF_TURN, Interval, exactly};
use opra_linear::Comparison::{AtMost, Equal, Less};
use opra_linear::{Rational, Row};
use opra_relation::Granularity;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    /// In sectors.
    Direction(Direction),
    LogLength(Direction),
    LogSine([Direction; 2]),
}

/// θ = `to` − `from` − `offset`, which lies strictly between 0 and π. All are in ticks.
#[derive(Clone, Copy)]
struct Wedge {
    to: Direction,
    from: Direction,
    offset: i64,
    /// The ends of the range of θ, which it need not reach.
    ends: [i64; 2],
    sine: Unknown,
}

struct Rows<'a> {
    /// Half a turn, in ticks.
    half: i64,
    angles: &'a Angles,
    unknowns: HashMap<Unknown, usize>,
}

pub(crate) fn check(m: Granularity, angles: &Angles, multiples: &[(Number, Fact)]) -> Result<(), String> {
    let mut rows = Rows { half: 2 * i64::from(m.get()) * TICKS, angles, unknowns: HashMap::new() };
    let mut sum = Vec::new();
    for (place, (multiplier, fact)) in multiples.iter().enumerate() {
        let row = rows.of(*fact).ok_or_else(|| format!("fact {} of the sum does not follow", place + 1))?;
        sum.push((row, Rational::from(multiplier.0.clone())));
    }
    opra_linear::check(sum.iter().map(|(row, multiplier)| (row, multiplier))).map_err(|flaw| flaw.to_string())
}

fn sectors(ticks: i64) -> Rational {
    Rational::new(ticks.into(), TICKS.into())
}

impl Rows<'_> {
    /// The fact as a row, if it follows.
    fn of(&mut self, fact: Fact) -> Option<Row> {
        match fact {
            Fact::Bound(lines) => {
                let [x, y] = lines.map(Direction::line);
                let high = self.angles.highest(x, y)?;
                let row = self.row([(Unknown::Direction(x), 1), (Unknown::Direction(y), -1)], high & 1 == 1);
                Some(Row { bound: sectors(high + (high & 1)), ..row })
            }
            // Both sides are the distance of p from the line through q and r.
            Fact::Sines([p, q, r]) => {
                let (at_q, at_r) = (self.wedge([[p, q], [q, r]])?, self.wedge([[p, r], [q, r]])?);
                let [pq, pr] = [at_q.to, at_r.to].map(Unknown::LogLength);
                Some(Row { comparison: Equal, ..self.row([(pq, 1), (at_q.sine, 1), (pr, -1), (at_r.sine, -1)], false) })
            }
            Fact::Order([first, second]) => {
                let (first, second) = (self.wedge(first)?, self.wedge(second)?);
                let supplement = Wedge { to: first.from, from: first.to, offset: -first.offset - self.half, ..first };
                let excess = self.excess(first, second).max(self.excess(second, supplement));
                (excess <= 0).then(|| self.row([(first.sine, 1), (second.sine, -1)], excess < 0))
            }
            // log sin is strictly concave, so it lies below its tangent at θ₂, whose slope falls as θ₂ grows.
            Fact::Slope([first, second], slope) => {
                let (first, second) = (self.wedge(first)?, self.wedge(second)?);
                let (above, below) = (self.excess(first, second), self.excess(second, first));
                let holds = (above <= 0 || self.slope(second.ends[0])?.high <= slope)
                    && (below <= 0 || slope <= self.slope(second.ends[1])?.low);
                let row = self.row([(first.sine, 1), (second.sine, -1)], above < 0 || below < 0);
                let row = self.plus(row, -slope, first)?;
                self.plus(row, slope, second).filter(|_| holds)
            }
            Fact::Tangent(wedge, tick, a, b) => {
                let (wedge, tick) = (self.wedge(wedge)?, i64::from(tick));
                let (height, slope) = (self.log_sin(tick)?, self.slope(tick)?);
                let holds = [0, self.half]
                    .iter()
                    .all(|&end| line(height, slope, end - tick).high <= line(exactly(a), exactly(b), end).low);
                let row = Row { bound: Rational::from_float(a)?, ..self.row([(wedge.sine, 1)], false) };
                self.plus(row, -b, wedge).filter(|_| holds)
            }
            Fact::Chord(wedge, a, b) => {
                let wedge = self.wedge(wedge)?;
                let is_below =
                    |end| self.log_sin(end).is_some_and(|height| line(exactly(a), exactly(b), end).high <= height.low);
                let holds = wedge.ends.into_iter().all(is_below);
                let row = Row { bound: Rational::from_float(-a)?, ..self.row([(wedge.sine, -1)], false) };
                self.plus(row, b, wedge).filter(|_| holds)
            }
            // A concave function loses when two arguments move apart.
            Fact::Spread([a, b, c, d]) => {
                let [a, b, c, d] = [self.wedge(a)?, self.wedge(b)?, self.wedge(c)?, self.wedge(d)?];
                let excess = self.excess(a, c).max(self.excess(a, d));
                let terms = [(a.sine, 1), (b.sine, 1), (c.sine, -1), (d.sine, -1)];
                (excess <= 0 && self.have_one_sum([a, b], [c, d])?).then(|| self.row(terms, excess < 0))
            }
        }
    }

    /// Whether θ₁ + θ₂ = θ₃ + θ₄, because each direction cancels against one at a fixed angle to it.
    fn have_one_sum(&self, [a, b]: [Wedge; 2], [c, d]: [Wedge; 2]) -> Option<bool> {
        let (mut subtracted, mut rest) = (vec![a.from, b.from, c.to, d.to], c.offset + d.offset - a.offset - b.offset);
        for added in [a.to, b.to, c.from, d.from] {
            let fixed = |other| self.angles.range(added, other).filter(|[low, high]| low == high && low & 1 == 0);
            let (place, [ticks, _]) =
                (0..).zip(&subtracted).find_map(|(place, &other)| Some((place, fixed(other)?)))?;
            subtracted.remove(place);
            rest += ticks;
        }
        Some(rest == 0)
    }

    /// The wedge, if the bounds keep its lines from being parallel.
    fn wedge(&self, lines: [Line; 2]) -> Option<Wedge> {
        let [to, from] = lines.map(Direction::line);
        let [low, high] = self.angles.range(to, from)?;
        let (offset, sine) = (low - low.rem_euclid(self.half), Unknown::LogSine([to.min(from), to.max(from)]));
        let ends = [low - (low & 1) - offset, high + (high & 1) - offset];
        (offset < low && high < offset + self.half).then_some(Wedge { to, from, offset, ends, sine })
    }

    /// The highest tick of θ₁ − θ₂. Its four directions can be paired off in two ways.
    fn excess(&self, first: Wedge, second: Wedge) -> i64 {
        let paired = |x, y| Some(sum(self.angles.highest(first.to, x)?, self.angles.highest(second.from, y)?));
        let ways = [paired(first.from, second.to), paired(second.to, first.from)];
        ways.into_iter().flatten().min().map_or(i64::MAX, |highest| highest - first.offset + second.offset)
    }

    /// The sine of an angle from −π/2 to π.
    fn sin(&self, ticks: i64) -> Interval {
        (HALF_TURN * exactly(ticks.min(self.half - ticks) as f64) / exactly(self.half as f64)).sin()
    }

    fn log_sin(&self, ticks: i64) -> Option<Interval> {
        (0 < ticks && ticks < self.half).then(|| self.sin(ticks).log())
    }

    /// The derivative of log sin θ, which is the cotangent times the radians of a sector.
    fn slope(&self, ticks: i64) -> Option<Interval> {
        let sector = HALF_TURN / exactly((self.half / TICKS) as f64);
        let slope = || {
            if 2 * ticks == self.half {
                exactly(0.0)
            } else {
                sector * self.sin(self.half / 2 - ticks) / self.sin(ticks)
            }
        };
        (0 < ticks && ticks < self.half).then(slope)
    }

    /// Σ coefficient · unknown ≤ 0, or < 0.
    fn row<const N: usize>(&mut self, terms: [(Unknown, i64); N], is_strict: bool) -> Row {
        let terms = terms.map(|(unknown, coefficient)| (self.number(unknown), coefficient));
        Row::whole(terms, if is_strict { Less } else { AtMost }, 0)
    }

    /// The row with `factor` · θ added to its left side.
    fn plus(&mut self, mut row: Row, factor: f64, wedge: Wedge) -> Option<Row> {
        let factor = Rational::from_float(factor)?;
        row.bound += &factor * sectors(wedge.offset);
        row.terms.push((self.number(Unknown::Direction(wedge.from)), -&factor));
        row.terms.push((self.number(Unknown::Direction(wedge.to)), factor));
        Some(row)
    }

    fn number(&mut self, unknown: Unknown) -> usize {
        let next = self.unknowns.len();
        *self.unknowns.entry(unknown).or_insert(next)
    }
}

/// `start` + `slope` · `ticks`, with the slope by the sector.
fn line(start: Interval, slope: Interval, ticks: i64) -> Interval {
    start + slope * exactly(ticks as f64 / TICKS as f64)
}
