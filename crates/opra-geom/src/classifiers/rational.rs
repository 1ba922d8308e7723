//! Users' scenes: rational coordinates, classified exactly as written, at any m.

use super::direction::{Direction, FLOAT_NOISE};
use super::float::{self, Tolerance};
use super::locate::NearestRay;
use crate::Error;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use opra_relation::{BaseRelation, Granularity, Sector};
use std::f64::consts::TAU;

/// A heading, counter-clockwise from the x axis unless it says otherwise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Heading {
    /// Along the vector (dx, dy).
    Vector(BigRational, BigRational),
    /// In degrees.
    Degrees(BigRational),
    /// A compass bearing: degrees clockwise from the y axis.
    Compass(BigRational),
    /// In radians, with how much the value may have lost when it was written down.
    Radians {
        /// The value, which is classified as it stands.
        value: BigRational,
        /// Used only for [`Qualified::near_ray`].
        rounding: f64,
    },
}

impl Heading {
    /// How far, in radians, the heading that was meant may be from this one.
    fn rounding(&self) -> f64 {
        match self {
            Self::Radians { value, rounding } if !value.is_zero() => rounding.max(FLOAT_NOISE),
            _ => 0.0,
        }
    }

    fn into_direction(self) -> Result<Direction, Error> {
        Ok(match self {
            Self::Vector(dx, dy) if dx.is_zero() && dy.is_zero() => return Err(Error::ZeroHeading),
            Self::Vector(dx, dy) => Direction::of_vector(dx.numer() * dy.denom(), dy.numer() * dx.denom()),
            Self::Degrees(degrees) => Direction::of_degrees(degrees),
            Self::Compass(degrees) => Direction::of_degrees(-degrees + BigInt::from(90)),
            Self::Radians { value, .. } => Direction::of_radians(value),
        })
    }
}

/// An o-point with rational coordinates.
#[derive(Clone, Debug)]
pub struct RationalPoint {
    /// The position is (x, y) / denominator.
    x: BigInt,
    y: BigInt,
    denominator: BigInt,
    heading: Direction,
    /// See [`Heading::rounding`].
    rounding: f64,
}

/// A relation, and what a user should know about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Qualified {
    /// The relation.
    pub relation: BaseRelation,
    /// The tolerance changed the exact answer.
    pub snapped: bool,
    /// A heading in radians misses a ray by less than its own rounding, so a ray may have been meant.
    pub near_ray: bool,
}

impl RationalPoint {
    /// The o-point at (x, y).
    pub fn new(x: &BigRational, y: &BigRational, heading: Heading) -> Result<Self, Error> {
        let rounding = heading.rounding();
        let heading = heading.into_direction()?;
        let denominator = x.denom().lcm(y.denom());
        let [x, y] = [x, y].map(|value| value.numer() * (&denominator / value.denom()));
        Ok(Self { x, y, denominator, heading, rounding })
    }

    /// The o-point with exactly these binary values, and a heading in radians.
    pub fn from_f64(x: f64, y: f64, radians: f64) -> Result<Self, Error> {
        let heading = Heading::Radians { value: exactly(radians)?, rounding: radians.abs() * f64::EPSILON };
        Self::new(&exactly(x)?, &exactly(y)?, heading)
    }

    /// The o-point with exactly these binary values, and a heading in degrees.
    pub fn from_f64_degrees(x: f64, y: f64, degrees: f64) -> Result<Self, Error> {
        Self::new(&exactly(x)?, &exactly(y)?, Heading::Degrees(exactly(degrees)?))
    }

    /// The o-point with exactly these binary values, and a heading along (dx, dy).
    pub fn from_f64_vector(x: f64, y: f64, dx: f64, dy: f64) -> Result<Self, Error> {
        Self::new(&exactly(x)?, &exactly(y)?, Heading::Vector(exactly(dx)?, exactly(dy)?))
    }

    /// The sector in which this o-point would see the other's heading, if they shared a position.
    pub fn sector_of_heading(&self, m: Granularity, other: &Self) -> Sector {
        other.heading.sector_from(&self.heading, m)
    }

    /// The nearest floats, with the heading in `[0, 2π]`.
    pub fn to_float(&self) -> float::Point {
        let [x, y] = [&self.x, &self.y].map(|value| quotient(value, &self.denominator));
        float::Point::new(x, y, self.heading.estimate.rem_euclid(TAU))
    }
}

fn exactly(value: f64) -> Result<BigRational, Error> {
    BigRational::from_float(value).ok_or(Error::NotFinite)
}

fn quotient(numerator: &BigInt, denominator: &BigInt) -> f64 {
    BigRational::new_raw(numerator.clone(), denominator.clone()).to_f64().unwrap_or(f64::NAN)
}

/// The relation from `a` to `b`. With [`Tolerance::NONE`] it is exact for the numbers as given.
pub fn qualify(m: Granularity, a: &RationalPoint, b: &RationalPoint, tolerance: Tolerance) -> Qualified {
    // The line from A to B, times both denominators.
    let dx = &b.x * &a.denominator - &a.x * &b.denominator;
    let dy = &b.y * &a.denominator - &a.y * &b.denominator;
    let is_same = dx.is_zero() && dy.is_zero();
    let is_merged = !is_same && tolerance.distance > 0.0 && {
        let denominator = &a.denominator * &b.denominator;
        quotient(&dx, &denominator).hypot(quotient(&dy, &denominator)) <= tolerance.distance
    };
    if is_same || is_merged {
        let i = Sight::of(m, &b.heading, &a.heading, a.rounding + b.rounding, tolerance);
        return Qualified { relation: m.same(i.sector), snapped: i.snapped || is_merged, near_ray: i.near_ray };
    }
    let back = Direction::of_vector(-&dx, -&dy);
    let line = Direction::of_vector(dx, dy);
    let i = Sight::of(m, &line, &a.heading, a.rounding, tolerance);
    let j = Sight::of(m, &back, &b.heading, b.rounding, tolerance);
    Qualified {
        relation: m.apart(i.sector, j.sector),
        snapped: i.snapped || j.snapped,
        near_ray: i.near_ray || j.near_ray,
    }
}

/// One sector of a relation, with its share of the flags of [`Qualified`].
struct Sight {
    sector: i32,
    snapped: bool,
    near_ray: bool,
}

impl Sight {
    /// Where `heading` sees `direction`. Together they may be off by `rounding` from what was meant.
    fn of(m: Granularity, direction: &Direction, heading: &Direction, rounding: f64, tolerance: Tolerance) -> Self {
        let sector = direction.sector_from(heading, m);
        let ray = NearestRay::to(m, direction.estimate - heading.estimate);
        let misses_ray_within = |reach: f64| !sector.is_ray() && reach > 0.0 && ray.offset.abs() <= reach + FLOAT_NOISE;
        if misses_ray_within(tolerance.radians) {
            Self { sector: 2 * ray.number, snapped: true, near_ray: false }
        } else {
            Self { sector: sector.get(), snapped: false, near_ray: misses_ray_within(rounding) }
        }
    }
}
