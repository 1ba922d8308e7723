//! The rule `cases`: a constraint or a triangle confines an angle to some ranges.

use crate::angles::{Angles, Direction, last_tick, sector};
use crate::format::{Angle, Node};
use crate::labels::Labels;
use opra_relation::Parts::{Apart, Same};

/// A case stays this near to 0, in sectors, so that no sum of bounds overflows.
const FURTHEST: u32 = 1 << 22;

/// `to − from + shift`, with the shift in sectors.
#[derive(Clone, Copy)]
pub(crate) struct Difference {
    pub(crate) to: Direction,
    pub(crate) from: Direction,
    shift: i64,
}

pub(crate) struct Known<'a> {
    /// The constraints, at the network's own granularity.
    pub(crate) given: &'a Labels<'a>,
    pub(crate) labels: &'a Labels<'a>,
    pub(crate) angles: &'a Angles,
}

impl Known<'_> {
    /// Checks that the ranges leave out no possible value. Returns them as ticks of `to − from`.
    pub(crate) fn cases(&self, angle: Angle, ranges: &[[i32; 2]]) -> Result<(Difference, Vec<[i64; 2]>), String> {
        if ranges.iter().flatten().any(|end| end.unsigned_abs() > FURTHEST) {
            return Err(format!("a case is more than {FURTHEST} sectors from 0"));
        }
        let ranges: Vec<[i64; 2]> = ranges.iter().map(|range| range.map(i64::from)).collect();
        let (difference, allowed, turn) = (self.difference(angle)?, self.allowed(angle)?, self.turn());
        let range = self.range(difference);
        for sector in (0..turn).filter(|&sector| allowed[sector as usize]) {
            let is_covered = match range {
                Some([low, high]) => (low + (sector - low).rem_euclid(turn)..=high)
                    .step_by(turn as usize)
                    .all(|value| ranges.iter().any(|&[first, last]| first <= value && value <= last)),
                // No bound joins the two directions. So whole turns can be added to one of them, and
                // to all that are joined to it, until the angle lies in the range.
                None => ranges.iter().any(|&[first, last]| first + (sector - first).rem_euclid(turn) <= last),
            };
            if !is_covered {
                return Err(format!("the angle can lie in sector {sector}, outside every case"));
            }
        }
        let ticks =
            |&[first, last]: &[i64; 2]| [-last_tick(difference.shift - first), last_tick(last - difference.shift)];
        Ok((difference, ranges.iter().map(ticks).collect()))
    }

    /// For each sector, whether the angle's reason and the bounds on its other angles allow it.
    fn allowed(&self, angle: Angle) -> Result<Vec<bool>, String> {
        let (mut allowed, half) = (vec![false; self.turn() as usize], self.turn() as usize / 2);
        match angle {
            Angle::Turn(pair) => {
                for relation in self.given.get(pair)?.iter() {
                    let Same(i) = relation.parts() else { continue };
                    allowed[i.get() as usize] = true;
                }
            }
            Angle::Sight([a, b, p, q]) => {
                let back = self.possible(Angle::Sight([b, a, q, p]))?;
                for relation in self.given.get([a, b])?.iter() {
                    let Apart(i, j) = relation.parts() else { continue };
                    allowed[i.get() as usize] |= back[j.get() as usize];
                }
            }
            // The corners of a triangle are all positive, all negative, or π, 0 and 0.
            Angle::Corner([p, q, r]) => {
                let (at_q, at_r) = (self.possible(Angle::Corner([q, r, p]))?, self.possible(Angle::Corner([r, p, q]))?);
                for side in [1..half, half + 1..2 * half] {
                    allowed[side.clone()].fill(at_q[side.clone()].contains(&true) && at_r[side].contains(&true));
                }
                allowed[half] = at_q[0] && at_r[0];
                allowed[0] = at_q[half] && at_r[0] || at_q[0] && at_r[half];
            }
        }
        Ok(allowed)
    }

    /// For each sector, whether the bounds allow the angle to lie there.
    fn possible(&self, angle: Angle) -> Result<Vec<bool>, String> {
        let [low, high] = self.range(self.difference(angle)?).unwrap_or([0, self.turn()]);
        Ok((0..self.turn()).map(|sector| low + (sector - low).rem_euclid(self.turn()) <= high).collect())
    }

    /// The first and last sector on the unrolled circle.
    pub(crate) fn range(&self, Difference { to, from, shift }: Difference) -> Option<[i64; 2]> {
        Some(self.angles.range(to, from)?.map(|tick| sector(tick) + shift))
    }

    /// Fails unless the labels show that the angle exists.
    pub(crate) fn difference(&self, angle: Angle) -> Result<Difference, String> {
        let ((to, forth), (from, back)) = match angle {
            Angle::Turn([a, b]) => {
                self.labels.require_position([a, b], true)?;
                ((Direction::Heading(b), 0), (Direction::Heading(a), 0))
            }
            Angle::Sight([a, b, p, q]) => {
                self.labels.require_position([a, p], true)?;
                self.labels.require_position([b, q], true)?;
                (self.line(p, q)?, (Direction::Heading(a), 0))
            }
            Angle::Corner([p, q, r]) => (self.line(p, r)?, self.line(p, q)?),
        };
        Ok(Difference { to, from, shift: forth - back })
    }

    /// The direction from p to q: that of their line, plus half a turn if p is the higher node.
    pub(crate) fn line(&self, p: Node, q: Node) -> Result<(Direction, i64), String> {
        self.labels.require_position([p, q], false)?;
        Ok((Direction::line([p, q]), if p > q { self.turn() / 2 } else { 0 }))
    }

    /// A whole turn, in sectors.
    pub(crate) fn turn(&self) -> i64 {
        self.given.m().sectors().into()
    }
}
