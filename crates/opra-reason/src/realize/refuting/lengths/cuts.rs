//! The linear facts that hold within a figure's bounds. `docs/certificates.md` states each.
//!
//! The unknowns are the lines' directions in sectors, then their log-lengths, then the wedges' log-sines.
//! Slopes and constants are rounded to short binary fractions, on the safe side, so that a cut is true
//! exactly as it stands.

use super::figure::{Figure, Placed, Premise, Side, TICKS, Wedge, sectors};
use super::spreads::Spread;
use crate::realize::refuting::bounds::Range;
use crate::realize::sketch::end_of;
use opra_check::{Fact, Node};
use opra_linear::Comparison::{self, AtMost, Less};
use opra_linear::{Rational, Row};
use smallvec::SmallVec;

/// Tangents and chords stay this far from the curve, which is far more than any rounding.
const SLACK: f64 = 1.0 / 16384.0;
/// The significant bits of a slope. They are few, so that its product with an offset is exact.
const SLOPE_BITS: u32 = 14;
/// A chord with less slope than this is level, but for rounding.
const LEVEL: f64 = 1e-12;
/// A tangent keeps one part in this many of its wedge's range from 0 and π, where it would be too
/// steep for floats.
const PARTS_OF_A_RANGE: i32 = 256;

/// Σ coefficient · unknown is at most, or less than, Σ constants. Each float is exact.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) fact: Fact,
    pub(super) terms: SmallVec<[(usize, f64); 6]>,
    /// Kept apart, because their sum in floats would be rounded. Those not needed are 0.
    constants: [f64; 2],
    pub(super) comparison: Comparison,
    pub(super) premises: SmallVec<[Premise; 10]>,
}

impl Cut {
    fn new(fact: Fact, terms: &[(usize, f64)], comparison: Comparison) -> Self {
        let terms = SmallVec::from_slice(terms);
        Self { fact, terms, constants: [0.0; 2], comparison, premises: SmallVec::new() }
    }

    /// With `factor` · θ added to the left side.
    fn plus(mut self, factor: f64, wedge: Wedge) -> Self {
        self.terms.extend_from_slice(&[(wedge.to, factor), (wedge.from, -factor)]);
        self.with_constant(factor * sectors(wedge.offset))
    }

    /// With a constant added to the right side. There is room for two.
    fn with_constant(mut self, constant: f64) -> Self {
        debug_assert!(self.constants[0] == 0.0);
        self.constants = [self.constants[1], constant];
        self
    }

    fn rest_on(&mut self, premises: [Premise; 2]) {
        self.premises.extend_from_slice(&premises);
    }

    /// Whether it has no rounded numbers.
    pub(super) fn is_plain(&self) -> bool {
        match self.fact {
            Fact::Tangent(..) | Fact::Chord(..) => false,
            Fact::Slope(_, slope) => slope == 0.0,
            _ => true,
        }
    }

    /// The left side minus the right.
    pub(super) fn excess(&self, point: &[f64]) -> f64 {
        let left: f64 = self.terms.iter().map(|&(unknown, factor)| factor * point[unknown]).sum();
        left - (self.constants[0] + self.constants[1])
    }

    /// The same inequality in rational numbers.
    pub(super) fn row(&self) -> Row {
        let exact = |value: f64| Rational::from_float(value).expect("a cut has finite numbers");
        let terms = self.terms.iter().map(|&(unknown, factor)| (unknown, exact(factor)));
        Row::new(terms, self.comparison, exact(self.constants[0]) + exact(self.constants[1]))
    }
}

fn strict_if(is_strict: bool) -> Comparison {
    if is_strict { Less } else { AtMost }
}

/// To which side a slope has to err.
enum Rounding {
    Below,
    Nearest,
    Above,
}

/// The slope with `SLOPE_BITS` significant bits. Zero stays.
fn shortened(slope: f64, rounding: Rounding) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    let leading_bit = f64::from_bits(slope.to_bits() & EXPONENT);
    let last_bit = leading_bit / f64::from(1 << (SLOPE_BITS - 1));
    if last_bit == 0.0 {
        return 0.0;
    }
    let aside = match rounding {
        Rounding::Below => -1.0,
        Rounding::Nearest => 0.0,
        Rounding::Above => 1.0,
    };
    ((slope / last_bit).round() + aside) * last_bit
}

/// A multiple of `SLACK`, at least that far above the value.
fn above(value: f64) -> f64 {
    ((value / SLACK).ceil() + 1.0) * SLACK
}

/// What keeps θ within these ticks.
fn within(Wedge { to, from, offset }: Wedge, low: i32, high: i32) -> [Premise; 2] {
    [Premise { to, from, highest: offset + high }, Premise { to: from, from: to, highest: -offset - low }]
}

impl Figure {
    /// The unknown for the log-length of a line.
    pub(super) fn length(&self, line: usize) -> usize {
        self.lines.len() + line
    }

    /// The unknown for the log-sine of a wedge.
    pub(super) fn sine(&self, place: usize) -> usize {
        2 * self.lines.len() + place
    }

    pub(super) fn unknowns(&self) -> usize {
        2 * self.lines.len() + self.wedges.len()
    }

    /// Every cut but the tangents, of which there is no end.
    pub(super) fn cuts(&self, spreads: &[Spread]) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for to in 0..self.lines.len() {
            for from in (0..self.lines.len()).filter(|&from| from != to) {
                cuts.push(self.bound(to, from));
            }
        }
        // The law is an equation, and so two cuts.
        for height in &self.heights {
            let [top, q, r] = height.corners;
            let [to_q, to_r] = height.sides;
            cuts.push(self.law_of_sines([top, q, r], to_q, to_r));
            cuts.push(self.law_of_sines([top, r, q], to_r, to_q));
        }
        for &spread in spreads {
            cuts.extend(self.spread(spread));
        }
        for place in 0..self.wedges.len() {
            cuts.extend(self.chord(place));
            for other in (0..self.wedges.len()).filter(|&other| other != place) {
                let second = Placed { place: other, wedge: self.wedges[other] };
                for first in self.with_supplement(place) {
                    cuts.extend(self.order(first, second));
                    cuts.extend(self.slope_between(first, second));
                }
            }
        }
        cuts
    }

    /// As a certificate names it.
    fn named(&self, wedge: Wedge) -> opra_check::Wedge {
        [self.lines[wedge.to], self.lines[wedge.from]]
    }

    /// What keeps the lines of a wedge from being parallel.
    fn proper(&self, wedge: Wedge) -> [Premise; 2] {
        within(wedge, 1, self.half - 1)
    }

    /// One direction minus another is at most the end of its range, or below it for an odd tick.
    fn bound(&self, to: usize, from: usize) -> Cut {
        let premise = self.premise(to, from);
        let fact = Fact::Bound([self.lines[to], self.lines[from]]);
        let mut cut = Cut::new(fact, &[(to, 1.0), (from, -1.0)], strict_if(premise.highest % 2 != 0));
        cut.premises.push(premise);
        cut.with_constant(sectors(end_of(premise.highest)))
    }

    /// The height as the first side gives it is at most the height as the second does.
    fn law_of_sines(&self, corners: [Node; 3], first: Side, second: Side) -> Cut {
        let terms = [
            (self.length(first.line), 1.0),
            (self.sine(first.wedge), 1.0),
            (self.length(second.line), -1.0),
            (self.sine(second.wedge), -1.0),
        ];
        let mut cut = Cut::new(Fact::Sines(corners), &terms, AtMost);
        cut.rest_on(self.proper(self.wedges[first.wedge]));
        cut.rest_on(self.proper(self.wedges[second.wedge]));
        cut
    }

    /// sin θ₁ · sin θ₂ ≤ sin θ₃ · sin θ₄, if θ₁ is the least of the four.
    fn spread(&self, Spread(four): Spread) -> Option<Cut> {
        let [first, second, third, fourth] = four;
        let over_third = self.excess(first.wedge, third.wedge);
        let over_fourth = self.excess(first.wedge, fourth.wedge);
        let excess = over_third.ticks.max(over_fourth.ticks);
        if excess > 0 {
            return None;
        }
        let terms = [
            (self.sine(first.place), 1.0),
            (self.sine(second.place), 1.0),
            (self.sine(third.place), -1.0),
            (self.sine(fourth.place), -1.0),
        ];
        let fact = Fact::Spread(four.map(|placed| self.named(placed.wedge)));
        let mut cut = Cut::new(fact, &terms, strict_if(excess < 0));
        cut.rest_on(over_third.premises);
        cut.rest_on(over_fourth.premises);
        for Placed { wedge, .. } in four {
            cut.rest_on(self.proper(wedge));
            // The two sums are equal because each line keeps its angle to the first of its class.
            for line in [wedge.to, wedge.from] {
                let class = self.classes[line];
                if class != line {
                    cut.rest_on([self.premise(line, class), self.premise(class, line)]);
                }
            }
        }
        Some(cut)
    }

    /// Whether the ranges of two wedges meet. If not, tangents and chords say more than a comparison.
    fn overlap(&self, first: Wedge, second: Wedge) -> bool {
        let first = self.ends(first);
        let second = self.ends(second);
        first.low <= second.high && second.low <= first.high
    }

    /// log sin θ₁ − log sin θ₂ ≤ 0, to which the caller adds.
    fn compare_sines(&self, fact: Fact, first: Placed, second: Placed, comparison: Comparison) -> Cut {
        let mut cut = Cut::new(fact, &[(self.sine(first.place), 1.0), (self.sine(second.place), -1.0)], comparison);
        cut.rest_on(self.proper(self.wedges[first.place]));
        cut.rest_on(self.proper(self.wedges[second.place]));
        cut
    }

    /// sin θ₁ ≤ sin θ₂, if θ₁ ≤ θ₂ ≤ π − θ₁.
    fn order(&self, first: Placed, second: Placed) -> Option<Cut> {
        let supplement = self.supplement(first.wedge);
        if !self.overlap(first.wedge, second.wedge) && !self.overlap(supplement, second.wedge) {
            return None;
        }
        let lower = self.excess(first.wedge, second.wedge);
        let upper = self.excess(second.wedge, supplement);
        let excess = lower.ticks.max(upper.ticks);
        if excess > 0 {
            return None;
        }
        let fact = Fact::Order([self.named(first.wedge), self.named(second.wedge)]);
        let mut cut = self.compare_sines(fact, first, second, strict_if(excess < 0));
        cut.rest_on(lower.premises);
        cut.rest_on(upper.premises);
        Some(cut)
    }

    /// log sin θ₁ − log sin θ₂ ≤ slope · (θ₁ − θ₂), if it is known which angle is the greater.
    /// The curve is concave, so the slope at the far end of the range of θ₂ will do.
    fn slope_between(&self, first: Placed, second: Placed) -> Option<Cut> {
        if !self.overlap(first.wedge, second.wedge) {
            return None;
        }
        let above = self.excess(first.wedge, second.wedge);
        let below = self.excess(second.wedge, first.wedge);
        let is_never_above = above.ticks <= 0;
        let is_never_below = below.ticks <= 0;
        let Range { low, high } = self.ends(second.wedge);
        let (slope, premises) = if is_never_above && is_never_below {
            (0.0, [above.premises, below.premises])
        } else if is_never_above && high < self.half {
            let slope = shortened(self.slope(sectors(high)), Rounding::Below);
            (slope, [above.premises, within(second.wedge, 1, high)])
        } else if is_never_below && low > 0 {
            let slope = shortened(self.slope(sectors(low)), Rounding::Above);
            (slope, [below.premises, within(second.wedge, low, self.half - 1)])
        } else {
            return None;
        };
        let fact = Fact::Slope([self.named(first.wedge), self.named(second.wedge)], slope);
        let mut cut = self.compare_sines(fact, first, second, strict_if(above.ticks < 0 || below.ticks < 0));
        cut.rest_on(premises[0]);
        cut.rest_on(premises[1]);
        Some(cut.plus(-slope, first.wedge).plus(slope, second.wedge))
    }

    /// log sin θ ≥ start + slope · θ, if the range of θ keeps away from 0 and π.
    fn chord(&self, place: usize) -> Option<Cut> {
        let wedge = self.wedges[place];
        let ends = self.ends(wedge);
        if ends.low <= 0 || ends.high >= self.half {
            return None;
        }
        let low = sectors(ends.low);
        let high = sectors(ends.high);
        let slope = if low == high { 0.0 } else { (self.log_sin(high) - self.log_sin(low)) / (high - low) };
        let slope = if slope.abs() < LEVEL { 0.0 } else { shortened(slope, Rounding::Nearest) };
        let start = -above(f64::max(slope * low - self.log_sin(low), slope * high - self.log_sin(high)));
        let mut cut = Cut::new(Fact::Chord(self.named(wedge), start, slope), &[(self.sine(place), -1.0)], AtMost);
        cut.rest_on(within(wedge, ends.low, ends.high));
        Some(cut.plus(slope, wedge).with_constant(-start))
    }

    /// log sin θ ≤ start + slope · θ, a little above the tangent near θ = `angle`, in sectors.
    pub(super) fn tangent(&self, place: usize, angle: f64) -> Cut {
        let wedge = self.wedges[place];
        let ends = self.ends(wedge);
        let margin = ((ends.high - ends.low) / PARTS_OF_A_RANGE).max(1);
        let tick = ((angle * f64::from(TICKS)).round() as i32).clamp(margin, self.half - margin);
        let touch = sectors(tick);
        let true_slope = self.slope(touch);
        let slope = shortened(true_slope, Rounding::Nearest);
        // The rounded line is above the true tangent everywhere if it is so at 0 and at π.
        let start_for = |end: f64| self.log_sin(touch) + true_slope * (end - touch) - slope * end;
        let start = above(start_for(0.0).max(start_for(sectors(self.half))));
        let fact = Fact::Tangent(self.named(wedge), tick, start, slope);
        let mut cut = Cut::new(fact, &[(self.sine(place), 1.0)], AtMost);
        cut.rest_on(self.proper(wedge));
        cut.plus(-slope, wedge).with_constant(start)
    }
}
