//! The rule `cases`: a constraint or a triangle confines an angle to some ranges.
//!
//! A constraint names sectors within one turn, while the bounds are on the unrolled circle. So a
//! *sector* here is from 0 to 4m − 1, and its *values* are the numbers that differ from it by whole turns.

use crate::budget::Budget;
use crate::format::{Angle, Node};
use crate::known::angles::{Angles, Direction};
use crate::known::given::Given;
use crate::known::labels::Labels;
use crate::known::ticks::{Range, first_tick_of, last_tick_of, sector_of};
use opra_relation::Parts::{Apart, Same};

/// A case stays this near to 0, in sectors, so that no sum of bounds overflows.
const FURTHEST: u32 = 1 << 22;

/// The difference `to − from` lies in one of these ranges of ticks.
pub(crate) struct Cases {
    pub(crate) to: Direction,
    pub(crate) from: Direction,
    pub(crate) ticks: Vec<Range>,
}

/// One side of an angle: a direction plus `shift` sectors.
struct Side {
    direction: Direction,
    shift: i64,
}

/// An angle as `to − from + shift`, with the shift in sectors.
#[derive(Clone, Copy)]
struct Difference {
    to: Direction,
    from: Direction,
    shift: i64,
}

/// All that this rule reads.
pub(crate) struct Known<'a> {
    /// The constraints, at the network's own granularity.
    pub(crate) given: &'a Given<'a>,
    pub(crate) labels: &'a Labels<'a>,
    pub(crate) angles: &'a Angles,
    pub(crate) budget: &'a Budget,
}

impl Known<'_> {
    /// Checks that the ranges, which are in sectors, leave out no value that the angle can have.
    pub(crate) fn cases(&self, angle: Angle, ranges: &[[i32; 2]]) -> Result<Cases, String> {
        if ranges.iter().flatten().any(|end| end.unsigned_abs() > FURTHEST) {
            return Err(format!("a case is more than {FURTHEST} sectors from 0"));
        }
        let cases: Vec<Range> = ranges.iter().map(|range| range.map(i64::from)).collect();
        let difference = self.difference(angle)?;
        let allowed = self.allowed_by_reason(angle)?;
        let known_range = self.range_of(difference);
        let turns = known_range.map_or(0, |[low, high]| (high - low) / self.turn()).unsigned_abs() + 1;
        for sector in (0..self.turn()).filter(|&sector| allowed[sector as usize]) {
            self.budget.spend(turns.saturating_mul(cases.len() as u64 + 1))?;
            if !self.is_covered(sector, known_range, &cases) {
                return Err(format!("the angle can lie in sector {sector}, outside every case"));
            }
        }
        let Difference { to, from, shift } = difference;
        let ticks = cases.iter().map(|[first, last]| [first_tick_of(first - shift), last_tick_of(last - shift)]);
        Ok(Cases { to, from, ticks: ticks.collect() })
    }

    /// The values that the bounds leave an angle, if they bound it.
    pub(crate) fn range(&self, angle: Angle) -> Result<Option<Range>, String> {
        Ok(self.range_of(self.difference(angle)?))
    }

    /// Whether the cases take care of an angle that lies in this sector.
    fn is_covered(&self, sector: i64, known_range: Option<Range>, cases: &[Range]) -> bool {
        let Some(known_range) = known_range else {
            // No bound joins the two directions. So whole turns can be added to one of them, and to
            // all that are joined to it, until the angle lies in a case: any one value will do.
            return cases.iter().any(|&case| self.has_value(sector, case));
        };
        let is_in_a_case = |value| cases.iter().any(|&[first, last]| first <= value && value <= last);
        self.values(sector, known_range).all(is_in_a_case)
    }

    /// The values of a sector that lie in a range.
    fn values(&self, sector: i64, [low, high]: Range) -> impl Iterator<Item = i64> {
        let lowest = low + (sector - low).rem_euclid(self.turn());
        (lowest..=high).step_by(self.turn() as usize)
    }

    fn has_value(&self, sector: i64, range: Range) -> bool {
        self.values(sector, range).next().is_some()
    }

    /// For each sector, whether the constraint or the triangle that confines the angle allows it.
    fn allowed_by_reason(&self, angle: Angle) -> Result<Vec<bool>, String> {
        match angle {
            Angle::Turn(pair) => self.allowed_turns(pair),
            Angle::Sight(nodes) => self.allowed_sights(nodes),
            Angle::Corner(corners) => self.allowed_corners(corners),
        }
    }

    /// Each i for which the constraints have `s_i`.
    fn allowed_turns(&self, pair: [Node; 2]) -> Result<Vec<bool>, String> {
        let mut allowed = vec![false; self.turn() as usize];
        self.given.each_relation(pair, |relation| {
            if let Same(i) = relation.parts() {
                allowed[i.get() as usize] = true;
            }
        })?;
        Ok(allowed)
    }

    /// Each i for which the constraints have an `i_j` such that b can see a in the sector j.
    fn allowed_sights(&self, [a, b, p, q]: [Node; 4]) -> Result<Vec<bool>, String> {
        let seen_from_b = self.allowed_by_bounds(Angle::Sight([b, a, q, p]))?;
        let mut allowed = vec![false; self.turn() as usize];
        self.given.each_relation([a, b], |relation| {
            if let Apart(i, j) = relation.parts() {
                allowed[i.get() as usize] |= seen_from_b[j.get() as usize];
            }
        })?;
        Ok(allowed)
    }

    /// The corners of a triangle are all positive, all negative, or π, 0 and 0 in some order.
    fn allowed_corners(&self, [p, q, r]: [Node; 3]) -> Result<Vec<bool>, String> {
        let at_q = self.allowed_by_bounds(Angle::Corner([q, r, p]))?;
        let at_r = self.allowed_by_bounds(Angle::Corner([r, p, q]))?;
        let turn = self.turn() as usize;
        let half = turn / 2;
        let positive = 1..half;
        let negative = half + 1..turn;

        let mut at_p = vec![false; turn];
        for side in [positive, negative] {
            let others_fit = at_q[side.clone()].contains(&true) && at_r[side.clone()].contains(&true);
            at_p[side].fill(others_fit);
        }
        at_p[half] = at_q[0] && at_r[0];
        at_p[0] = (at_q[half] && at_r[0]) || (at_q[0] && at_r[half]);
        Ok(at_p)
    }

    /// For each sector, whether the bounds allow the angle to lie there.
    fn allowed_by_bounds(&self, angle: Angle) -> Result<Vec<bool>, String> {
        let range = self.range(angle)?.unwrap_or([0, self.turn()]);
        Ok((0..self.turn()).map(|sector| self.has_value(sector, range)).collect())
    }

    fn range_of(&self, difference: Difference) -> Option<Range> {
        let ticks = self.angles.range(difference.to, difference.from)?;
        Some(ticks.map(|tick| sector_of(tick) + difference.shift))
    }

    /// Fails unless the labels show that the angle exists.
    fn difference(&self, angle: Angle) -> Result<Difference, String> {
        let heading = |node| Side { direction: Direction::Heading(node), shift: 0 };
        let [to, from] = match angle {
            Angle::Turn([a, b]) => {
                self.labels.require_same_position([a, b])?;
                [heading(b), heading(a)]
            }
            Angle::Sight([a, b, p, q]) => {
                self.labels.require_same_position([a, p])?;
                self.labels.require_same_position([b, q])?;
                [self.towards(p, q)?, heading(a)]
            }
            Angle::Corner([p, q, r]) => [self.towards(p, r)?, self.towards(p, q)?],
        };
        Ok(Difference { to: to.direction, from: from.direction, shift: to.shift - from.shift })
    }

    /// The direction from p to q: that of their line, plus half a turn if p is the higher node.
    fn towards(&self, p: Node, q: Node) -> Result<Side, String> {
        self.labels.require_apart([p, q])?;
        let shift = if p > q { self.turn() / 2 } else { 0 };
        Ok(Side { direction: Direction::line([p, q]), shift })
    }

    /// A whole turn, in sectors.
    fn turn(&self) -> i64 {
        self.given.m().sectors().into()
    }
}
