//! The angle between two lines that are known not to be parallel, and how such angles compare.

use crate::format::Line;
use crate::known::angles::{Angles, Direction};
use crate::known::ticks::{highest_sum, is_open, lower_end, upper_end};

/// θ = `to` − `from` − `offset`, which lies strictly between 0 and π. All are in ticks.
#[derive(Clone, Copy)]
pub(super) struct Wedge {
    pub(super) to: Direction,
    pub(super) from: Direction,
    /// A whole number of half turns.
    pub(super) offset: i64,
    /// The ends of the range of θ, which it need not reach.
    pub(super) low: i64,
    pub(super) high: i64,
}

/// The bounds, as far as they speak of wedges.
pub(super) struct Wedges<'a> {
    pub(super) angles: &'a Angles,
    /// π, in ticks.
    pub(super) half_turn: i64,
}

impl Wedges<'_> {
    /// The wedge from the second line to the first, if the bounds keep them from being parallel.
    pub(super) fn between(&self, lines: [Line; 2]) -> Option<Wedge> {
        let [to, from] = lines.map(Direction::line);
        let [low, high] = self.angles.range(to, from)?;
        let offset = low - low.rem_euclid(self.half_turn);
        if low == offset || high >= offset + self.half_turn {
            return None;
        }
        Some(Wedge { to, from, offset, low: lower_end(low) - offset, high: upper_end(high) - offset })
    }

    /// π − θ.
    pub(super) fn supplement(&self, wedge: Wedge) -> Wedge {
        Wedge {
            to: wedge.from,
            from: wedge.to,
            offset: -wedge.offset - self.half_turn,
            low: self.half_turn - wedge.high,
            high: self.half_turn - wedge.low,
        }
    }

    /// The highest tick of θ₁ − θ₂. So θ₁ ≤ θ₂ is known if this is at most 0, and θ₁ < θ₂ if it is less.
    pub(super) fn excess(&self, first: Wedge, second: Wedge) -> i64 {
        // The two directions that are added can be paired off with the two others in two ways.
        let paired = |x, y| Some(highest_sum(self.angles.highest(first.to, x)?, self.angles.highest(second.from, y)?));
        let within_each = paired(first.from, second.to);
        let across = paired(second.to, first.from);
        match [within_each, across].into_iter().flatten().min() {
            Some(highest) => highest - first.offset + second.offset,
            None => i64::MAX,
        }
    }

    /// Whether θ₁ + θ₂ − θ₃ − θ₄ is known to be 0, because each direction that is added in it cancels
    /// against one that is subtracted, and lies at a fixed angle to it.
    pub(super) fn have_equal_sums(&self, [a, b]: [Wedge; 2], [c, d]: [Wedge; 2]) -> bool {
        let mut subtracted = vec![a.from, b.from, c.to, d.to];
        let mut total = c.offset + d.offset - a.offset - b.offset;
        for added in [a.to, b.to, c.from, d.from] {
            let Some((place, angle)) = self.first_at_fixed_angle(added, &subtracted) else { return false };
            subtracted.remove(place);
            total += angle;
        }
        total == 0
    }

    /// The place of the first of the `others` for which `direction` − other is one exact angle, and that angle.
    fn first_at_fixed_angle(&self, direction: Direction, others: &[Direction]) -> Option<(usize, i64)> {
        for (place, &other) in others.iter().enumerate() {
            let Some([low, high]) = self.angles.range(direction, other) else { continue };
            if low == high && !is_open(low) {
                return Some((place, low));
            }
        }
        None
    }
}
