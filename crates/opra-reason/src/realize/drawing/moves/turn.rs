//! Angles as whole numbers that wrap around with the circle. They add, compare and sort in one instruction.

use crate::realize::drawing::plane::Vector;
use crate::realize::sketch::Arc;
use opra_geom::filter::rough_direction;
use opra_relation::Granularity;
use std::f64::consts::TAU;
use std::num::Wrapping;

/// An angle, in 2³² parts of a whole turn.
pub(super) type Turn = Wrapping<u32>;

pub(super) const HALF_TURN: Turn = Wrapping(1 << 31);
const PARTS: f64 = (1_u64 << 32) as f64;
/// A direction within this many parts of a ray counts as on it. That is 0.0001 radians, or six times the
/// error of a rough direction.
pub(super) const BAND: u32 = 1 << 16;

pub(super) fn of_radians(radians: f64) -> Turn {
    Wrapping((radians / TAU * PARTS) as i64 as u32)
}

pub(super) fn radians(turn: Turn) -> f64 {
    f64::from(turn.0) / PARTS * TAU
}

/// The direction of a vector.
#[inline]
pub(super) fn direction([x, y]: Vector) -> Turn {
    rough(x as f32, y as f32)
}

/// The same in single precision.
#[inline(always)]
pub(super) fn rough(x: f32, y: f32) -> Turn {
    // Between 4 and 8 a float counts in steps of 2⁻²¹, so its low bits are the angle. A cast would not vectorise.
    Wrapping((rough_direction(x, y) + 6.0).to_bits() << 10)
}

/// An o-point, as the search moves it.
#[derive(Clone, Copy, Default)]
pub(super) struct Pose {
    pub(super) position: Vector,
    pub(super) heading: Turn,
}

/// The angles from `start` to `start + width`.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) start: Turn,
    pub(super) width: u32,
}

impl Span {
    pub(super) const WHOLE: Self = Self { start: Wrapping(0), width: u32::MAX };

    #[inline]
    pub(super) fn is_whole(self) -> bool {
        self.width == u32::MAX
    }

    #[inline]
    pub(super) fn contains(self, angle: Turn) -> bool {
        (angle - self.start).0 <= self.width
    }

    /// The angle at this share of its width.
    pub(super) fn at(self, share: f64) -> Turn {
        self.start + Wrapping((f64::from(self.width) * share) as u32)
    }
}

/// The sectors of one granularity, with each ray widened to a band.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) m: Granularity,
    rays: u32,
}

impl Scale {
    pub(super) fn new(m: Granularity) -> Self {
        Self { m, rays: 2 * m.get() }
    }

    /// The direction of a ray, by its sector.
    pub(super) fn ray(self, sector: i32) -> Turn {
        Wrapping(((i64::from(sector / 2) << 32) / i64::from(self.rays)) as u32)
    }

    #[inline]
    pub(super) fn sector(self, angle: Turn) -> usize {
        let in_rays = u64::from((angle + Wrapping(BAND)).0).wrapping_mul(self.rays.into());
        let is_past_band = in_rays as u32 > (2 * BAND).wrapping_mul(self.rays);
        (in_rays >> 32 << 1) as usize | usize::from(is_past_band)
    }

    pub(super) fn span(self, arc: Arc) -> Span {
        if arc.is_full(self.m) {
            return Span::WHOLE;
        }
        let start = self.start(arc.first);
        Span { start, width: (self.start(arc.last + 1) - start).0 - 1 }
    }

    fn start(self, sector: i32) -> Turn {
        if sector % 2 == 0 { self.ray(sector) - Wrapping(BAND) } else { self.ray(sector - 1) + Wrapping(BAND) }
    }
}
