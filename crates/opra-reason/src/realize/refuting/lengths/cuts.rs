//! The linear facts that hold within a figure's bounds. `docs/certificates.md` states each.
//!
//! The unknowns are the lines' directions in sectors, then their log-lengths, then the wedges' log-sines.

use super::figure::{Figure, Premise, TICKS, Wedge, sectors};
use super::spreads::Spread;
use opra_check::Fact;
use opra_linear::{Comparison, Rational, Row};
use smallvec::SmallVec;

/// Tangents and chords stay this far from the curve, which is far more than any rounding.
const SLACK: f64 = 1.0 / 16384.0;

/// Σ coefficient · unknown is at most, less than or equal to Σ constants. Each float is exact.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) fact: Fact,
    pub(super) terms: SmallVec<[(usize, f64); 6]>,
    constants: SmallVec<[f64; 2]>,
    pub(super) comparison: Comparison,
    pub(super) premises: SmallVec<[Premise; 10]>,
}

impl Cut {
    fn new(fact: Fact, terms: &[(usize, f64)], is_strict: bool) -> Self {
        let comparison = if is_strict { Comparison::Less } else { Comparison::AtMost };
        Self { fact, terms: terms.into(), constants: SmallVec::new(), comparison, premises: SmallVec::new() }
    }

    /// With `factor` · θ added to the left side. The factor has few bits, so its product is exact.
    fn plus(mut self, factor: f64, wedge: Wedge) -> Self {
        self.terms.extend([(wedge.to, factor), (wedge.from, -factor)]);
        self.constants.push(factor * sectors(wedge.offset));
        self
    }

    fn at_most(mut self, constant: f64) -> Self {
        self.constants.push(constant);
        self
    }

    fn resting_on(mut self, premises: impl IntoIterator<Item = Premise>) -> Self {
        self.premises.extend(premises);
        self
    }

    /// Whether it has no rounded numbers.
    pub(super) fn is_plain(&self) -> bool {
        !matches!(self.fact, Fact::Tangent(..) | Fact::Chord(..))
            && !matches!(self.fact, Fact::Slope(_, slope) if slope != 0.0)
    }

    /// The left side minus the right.
    pub(super) fn excess(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(unknown, factor)| factor * point[unknown]).sum::<f64>()
            - self.constants.iter().sum::<f64>()
    }

    pub(super) fn row(&self) -> Row {
        let exact = |value: &f64| Rational::from_float(*value).expect("a cut has finite numbers");
        let terms = self.terms.iter().map(|(unknown, factor)| (*unknown, exact(factor)));
        Row::new(terms, self.comparison, self.constants.iter().map(exact).sum())
    }
}

/// The value with 14 significant bits, moved by `steps` in the last of them. Zero stays.
fn short(value: f64, steps: f64) -> f64 {
    let unit = f64::from_bits(value.abs().to_bits() & 0x7ff << 52) / f64::from(1 << 13);
    if unit == 0.0 { 0.0 } else { ((value / unit).round() + steps) * unit }
}

/// A multiple of `SLACK`, at least that far above the value.
fn above(value: f64) -> f64 {
    ((value / SLACK).ceil() + 1.0) * SLACK
}

impl Figure {
    /// The unknown for the log-sine of a wedge.
    pub(super) fn sine(&self, place: usize) -> usize {
        2 * self.lines.len() + place
    }

    /// Every cut but the tangents, of which there is no end.
    pub(super) fn cuts(&self, spreads: &[Spread]) -> Vec<Cut> {
        let mut cuts = Vec::new();
        self.add_bounds(&mut cuts);
        self.add_laws(&mut cuts);
        cuts.extend(spreads.iter().filter_map(|&spread| self.spread(spread)));
        for first in 0..self.wedges.len() {
            cuts.extend(self.chord(first));
            for second in (0..self.wedges.len()).filter(|&second| second != first) {
                for wedge in [self.wedges[first], self.supplement(self.wedges[first])] {
                    cuts.extend(self.order((first, wedge), second));
                    cuts.extend(self.slope_between((first, wedge), second));
                }
            }
        }
        cuts
    }

    fn named(&self, wedge: Wedge) -> opra_check::Wedge {
        [self.lines[wedge.to], self.lines[wedge.from]]
    }

    /// What keeps θ within these ticks.
    fn within(&self, Wedge { to, from, offset }: Wedge, [low, high]: [i32; 2]) -> [Premise; 2] {
        [(to, from, offset + high), (from, to, -offset - low)]
    }

    /// What keeps the lines of a wedge from being parallel.
    fn proper(&self, wedge: Wedge) -> [Premise; 2] {
        self.within(wedge, [1, self.half - 1])
    }

    fn add_bounds(&self, cuts: &mut Vec<Cut>) {
        let lines = 0..self.lines.len();
        for (a, b) in lines.clone().flat_map(|a| lines.clone().map(move |b| (a, b))).filter(|(a, b)| a != b) {
            let high = self.bounds.highest(a, b);
            let cut = Cut::new(Fact::Bound([self.lines[a], self.lines[b]]), &[(a, 1.0), (b, -1.0)], high & 1 == 1);
            cuts.push(cut.at_most(sectors(high + (high & 1))).resting_on([(a, b, high)]));
        }
    }

    /// Each law is an equation, and so two cuts.
    fn add_laws(&self, cuts: &mut Vec<Cut>) {
        for height in &self.heights {
            let ([p, q, r], [first, second]) = (height.corners, height.sides);
            for (corners, sides) in [([p, q, r], [first, second]), ([p, r, q], [second, first])] {
                let side =
                    |(line, wedge): (usize, usize), sign| [(self.lines.len() + line, sign), (self.sine(wedge), sign)];
                let cut =
                    Cut::new(Fact::Sines(corners), [side(sides[0], 1.0), side(sides[1], -1.0)].as_flattened(), false);
                cuts.push(cut.resting_on(sides.into_iter().flat_map(|(_, wedge)| self.proper(self.wedges[wedge]))));
            }
        }
    }

    fn spread(&self, Spread(four): Spread) -> Option<Cut> {
        let wedges = four.map(|(_, wedge)| wedge);
        let (third, fourth) = (self.excess(wedges[0], wedges[2]), self.excess(wedges[0], wedges[3]));
        let excess = Some(third.0.max(fourth.0)).filter(|&excess| excess <= 0)?;
        let terms = [0, 1, 2, 3].map(|slot| (self.sine(four[slot].0), if slot < 2 { 1.0 } else { -1.0 }));
        let cut = Cut::new(Fact::Spread(wedges.map(|wedge| self.named(wedge))), &terms, excess < 0);
        let fixed = |line: usize| {
            [(line, self.classes[line]), (self.classes[line], line)].map(|(a, b)| (a, b, self.bounds.highest(a, b)))
        };
        let lines =
            wedges.into_iter().flat_map(|wedge| [wedge.to, wedge.from]).filter(|&line| self.classes[line] != line);
        let cut = cut.resting_on(third.1).resting_on(fourth.1).resting_on(lines.flat_map(fixed));
        Some(cut.resting_on(wedges.into_iter().flat_map(|wedge| self.proper(wedge))))
    }

    /// Whether the ranges of two wedges meet. If not, tangents and chords say more than a comparison.
    fn overlap(&self, first: Wedge, second: Wedge) -> bool {
        let (first, second) = (self.ends(first), self.ends(second));
        first[0] <= second[1] && second[0] <= first[1]
    }

    /// log sin θ₁ − log sin θ₂ ≤ 0, to which the caller adds.
    fn comparison(&self, fact: Fact, places: [usize; 2], is_strict: bool) -> Cut {
        let cut = Cut::new(fact, &[(self.sine(places[0]), 1.0), (self.sine(places[1]), -1.0)], is_strict);
        cut.resting_on(places.into_iter().flat_map(|place| self.proper(self.wedges[place])))
    }

    fn order(&self, (place, first): (usize, Wedge), other: usize) -> Option<Cut> {
        let (second, supplement) = (self.wedges[other], self.supplement(first));
        if !self.overlap(first, second) && !self.overlap(supplement, second) {
            return None;
        }
        let (lower, upper) = (self.excess(first, second), self.excess(second, supplement));
        let (excess, fact) = (lower.0.max(upper.0), Fact::Order([self.named(first), self.named(second)]));
        (excess <= 0).then(|| self.comparison(fact, [place, other], excess < 0).resting_on(lower.1).resting_on(upper.1))
    }

    fn slope_between(&self, (place, first): (usize, Wedge), other: usize) -> Option<Cut> {
        let second = self.wedges[other];
        if !self.overlap(first, second) {
            return None;
        }
        let ((above, by_above), (below, by_below)) = (self.excess(first, second), self.excess(second, first));
        let [low, high] = self.ends(second);
        let (slope, premises) = match (above <= 0, below <= 0) {
            (true, true) => (0.0, [by_above, by_below]),
            (true, false) if high < self.half => {
                (short(self.slope(sectors(high)), -1.0), [by_above, self.within(second, [1, high])])
            }
            (false, true) if low > 0 => {
                (short(self.slope(sectors(low)), 1.0), [by_below, self.within(second, [low, self.half - 1])])
            }
            _ => return None,
        };
        let fact = Fact::Slope([self.named(first), self.named(second)], slope);
        let cut = self.comparison(fact, [place, other], above < 0 || below < 0);
        Some(cut.plus(-slope, first).plus(slope, second).resting_on(premises.into_iter().flatten()))
    }

    fn chord(&self, place: usize) -> Option<Cut> {
        let wedge = self.wedges[place];
        let ends = Some(self.ends(wedge)).filter(|&[low, high]| low > 0 && high < self.half)?;
        let [low, high] = ends.map(sectors);
        let slope = if low == high { 0.0 } else { (self.log_sin(high) - self.log_sin(low)) / (high - low) };
        let slope = if slope.abs() < 1e-12 { 0.0 } else { short(slope, 0.0) };
        let start = -above(f64::max(slope * low - self.log_sin(low), slope * high - self.log_sin(high)));
        let cut = Cut::new(Fact::Chord(self.named(wedge), start, slope), &[(self.sine(place), -1.0)], false);
        Some(cut.plus(slope, wedge).at_most(-start).resting_on(self.within(wedge, ends)))
    }

    /// The tangent near θ = `angle`, in sectors. Near 0 and π it would be too steep for floats.
    pub(super) fn tangent(&self, place: usize, angle: f64) -> Cut {
        let wedge = self.wedges[place];
        let [low, high] = self.ends(wedge);
        let margin = ((high - low) / 256).max(1);
        let tick = ((angle * f64::from(TICKS)).round() as i32).clamp(margin, self.half - margin);
        let (at, exact) = (sectors(tick), self.slope(sectors(tick)));
        let slope = short(exact, 0.0);
        let start_for = |end: f64| self.log_sin(at) + exact * (end - at) - slope * end;
        let start = above(start_for(0.0).max(start_for(sectors(self.half))));
        let cut = Cut::new(Fact::Tangent(self.named(wedge), tick, start, slope), &[(self.sine(place), 1.0)], false);
        cut.plus(-slope, wedge).at_most(start).resting_on(self.proper(wedge))
    }
}
