//! Proven bounds on the curve log sin θ, for θ strictly between 0 and π.
//!
//! Angles are given in ticks, and slopes are by the sector.

use super::interval::{HALF_TURN, Interval, exactly};
use crate::known::ticks::TICKS;

#[derive(Clone, Copy)]
pub(super) struct LogSine {
    /// π, in ticks.
    pub(super) half_turn: i64,
}

impl LogSine {
    pub(super) fn height(self, ticks: i64) -> Option<Interval> {
        self.is_defined_at(ticks).then(|| self.sin(ticks).log())
    }

    /// The derivative, which is the cotangent times the radians of a sector.
    pub(super) fn slope(self, ticks: i64) -> Option<Interval> {
        if !self.is_defined_at(ticks) {
            return None;
        }
        let right_angle = self.half_turn / 2;
        if ticks == right_angle {
            return Some(exactly(0.0));
        }
        let radians_a_sector = HALF_TURN / exactly((self.half_turn / TICKS) as f64);
        let cos = self.sin(right_angle - ticks);
        Some(radians_a_sector * cos / self.sin(ticks))
    }

    fn is_defined_at(self, ticks: i64) -> bool {
        0 < ticks && ticks < self.half_turn
    }

    /// The sine of an angle from −π/2 to π.
    fn sin(self, ticks: i64) -> Interval {
        let up_to_right_angle = ticks.min(self.half_turn - ticks);
        let radians = HALF_TURN * exactly(up_to_right_angle as f64) / exactly(self.half_turn as f64);
        radians.sin()
    }
}

/// A straight line to compare the curve with.
#[derive(Clone, Copy)]
pub(super) struct Straight {
    pub(super) start: Interval,
    pub(super) slope: Interval,
}

impl Straight {
    /// Its height this many ticks from its start.
    pub(super) fn after(self, ticks: i64) -> Interval {
        self.start + self.slope * exactly(ticks as f64 / TICKS as f64)
    }
}
