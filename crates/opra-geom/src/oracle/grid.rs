//! The directions that the oracle uses: 12m steps of π/(6m).
//! `docs/proof.md` shows that this grid meets every case.

use crate::{Angle, Cyclotomic};
use opra_relation::Granularity;
use std::f64::consts::PI;

/// The largest m of an oracle: there are 9m² shapes, which then take about 400 MB.
pub(crate) const LARGEST_M: u32 = 256;

/// Steps from one ray to the next.
const RAY_STEPS: i32 = 6;

/// Steps from the middle of one sector to that of the next. The middle of sector u is at 3u.
pub(super) const SECTOR_STEPS: i32 = RAY_STEPS / 2;

/// The directions that are multiples of π/(6m), each given by its number of steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub(super) m: Granularity,
}

impl Grid {
    #[inline(always)]
    pub(super) fn half_turn(self) -> i32 {
        RAY_STEPS * self.m.get() as i32
    }

    #[inline(always)]
    pub(super) fn full_turn(self) -> i32 {
        2 * self.half_turn()
    }

    /// Brings a direction that is at most one turn off into `0..12m`.
    #[inline(always)]
    pub(super) fn wrap(self, steps: i32) -> i32 {
        let turn = self.full_turn();
        // Adds a turn to a negative number by a mask, because a branch here would be a coin toss.
        let raised = |steps: i32| steps.wrapping_add(turn & (steps >> 31));
        raised(raised(steps).wrapping_sub(turn))
    }

    /// The angle from one direction to another, the short way round.
    #[inline(always)]
    pub(super) fn gap(self, from: i32, to: i32) -> i32 {
        self.wrap(to - from + self.half_turn()) - self.half_turn()
    }

    /// The same line, seen from its other end.
    #[inline(always)]
    pub(super) fn back(self, line: i32) -> i32 {
        self.wrap(line + self.half_turn())
    }

    /// The sector in which `heading` sees `direction`.
    #[inline(always)]
    pub(super) fn sector(self, direction: i32, heading: i32) -> i32 {
        let steps = self.wrap(direction - heading) as u32;
        let ray_below = steps / RAY_STEPS as u32;
        let ray_above = steps.div_ceil(RAY_STEPS as u32);
        (ray_below + ray_above) as i32
    }

    pub(super) fn angle(self, steps: i32) -> Angle {
        Angle::new(steps.into(), self.half_turn() as u32)
    }

    /// The direction of a vector that lies on the grid, exactly, or `None` for zero.
    pub(super) fn direction_of(self, vector: &Cyclotomic) -> Option<i32> {
        // A float only proposes the step. Turned back by it, the vector must lie exactly on the x axis.
        let steps = (vector.direction()? * f64::from(self.half_turn()) / PI).round() as i32;
        let turned_back = vector * &Cyclotomic::unit(self.angle(-steps));
        assert_eq!(crate::sector_of(self.m, &turned_back), Some(self.m.sector(0)), "a shape's lines lie on the grid");
        Some(self.wrap(steps))
    }
}
