//! A classifier in floating point. It shares no code with the exact one, and its answer near a
//! ray depends on the tolerance. For exact answers about `f64` values, see [`crate::qualify`].

use crate::Error;
use nalgebra::Point2;
use opra_relation::{BaseRelation, Granularity};
use std::f64::consts::{FRAC_1_PI, PI, TAU};

/// Adding this rounds a small float to a whole number, which the low bits then hold.
/// `round` would be a library call on the baseline processor.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// An o-point in floats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The position.
    pub position: Point2<f64>,
    /// Radians, counter-clockwise from the x axis.
    pub heading: f64,
}

impl Point {
    /// The o-point at (x, y) with a heading in radians.
    pub fn new(x: f64, y: f64, heading: f64) -> Self {
        Self { position: Point2::new(x, y), heading }
    }

    fn is_finite(&self) -> bool {
        self.position.x.is_finite() && self.position.y.is_finite() && self.heading.is_finite()
    }
}

/// How near counts as on a ray, and as the same position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub(crate) radians: f64,
    pub(crate) distance: f64,
}

impl Tolerance {
    /// No tolerance at all.
    pub const NONE: Self = Self { radians: 0.0, distance: 0.0 };
    /// Absorbs the rounding of coordinates of about unit size, and little else.
    pub const ROUNDING: Self = Self { radians: 1e-9, distance: 1e-12 };

    /// Directions within `radians` of a ray lie on it; positions within `distance` are the same.
    pub fn new(radians: f64, distance: f64) -> Result<Self, Error> {
        let valid = [radians, distance].iter().all(|value| value.is_finite() && *value >= 0.0);
        if valid { Ok(Self { radians, distance }) } else { Err(Error::BadTolerance) }
    }

    /// How near a direction has to be to a ray.
    pub fn radians(self) -> f64 {
        self.radians
    }

    /// How near two positions have to be.
    pub fn distance(self) -> f64 {
        self.distance
    }
}

/// The relation from `a` to `b`.
pub fn classify(m: Granularity, a: &Point, b: &Point, tolerance: Tolerance) -> Result<BaseRelation, Error> {
    if !(a.is_finite() && b.is_finite()) {
        return Err(Error::NotFinite);
    }
    let line = bearing(&a.position, &b.position, tolerance);
    Ok(relation(m, line, a.heading.rem_euclid(TAU), b.heading.rem_euclid(TAU), tolerance))
}

/// The direction from one position to another, unless they count as the same.
pub(crate) fn bearing(from: &Point2<f64>, to: &Point2<f64>, tolerance: Tolerance) -> Option<f64> {
    let line = to - from;
    (line.x.hypot(line.y) > tolerance.distance).then(|| line.y.atan2(line.x))
}

/// The relation, given the line's [`bearing`] and both headings in `[0, 2π]`.
#[inline(always)]
pub(crate) fn relation(m: Granularity, line: Option<f64>, from: f64, to: f64, tolerance: Tolerance) -> BaseRelation {
    let rays_a_radian = f64::from(m.get()) * FRAC_1_PI;
    let slack = tolerance.radians * rays_a_radian;
    let sector = |angle: f64| {
        let rays = angle * rays_a_radian;
        let rounded = rays + ROUNDER;
        let nearest_ray = rounded.to_bits() as i32;
        let offset = rays - (rounded - ROUNDER);
        let side = i32::from(offset > slack) - i32::from(offset < -slack);
        let sector = nearest_ray.wrapping_mul(2).wrapping_add(side);
        // Adds a turn to a negative sector by a mask, because a branch here would be a coin toss.
        sector.wrapping_add(m.sectors() as i32 & (sector >> 31))
    };
    match line {
        Some(line) => m.apart(sector(line - from), sector(line + PI - to)),
        None => m.same(sector(to - from)),
    }
}
