//! Users' scenes: rational coordinates, classified exactly as written, at any m.
//!
//! A rational vector points at a rational multiple of π only at multiples of 45° (Niven), and
//! never at one plus a rational number of radians other than zero (Lindemann). Those few cases
//! are decided in integers. Everywhere else the point is off the ray, and rising precision finds
//! the side.

use crate::angle::{locate, nearest_ray};
use crate::float::{self, Tolerance};
use crate::{Error, precise};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use opra_relation::{BaseRelation, Granularity, Sector};
use std::cmp::Ordering;
use std::f64::consts::{PI, TAU};

/// What a float direction can be off by, after a few operations on values below 2π.
const FLOAT_NOISE: f64 = 1e-14;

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

/// The direction of `vector`, plus `half_turns`·π, plus `radians`.
#[derive(Clone, Debug)]
struct Direction {
    vector: (BigInt, BigInt),
    half_turns: BigRational,
    radians: BigRational,
    /// The whole, within `FLOAT_NOISE`.
    estimate: f64,
}

/// An o-point with rational coordinates.
#[derive(Clone, Debug)]
pub struct RationalPoint {
    /// The position is (x, y) / denominator.
    x: BigInt,
    y: BigInt,
    denominator: BigInt,
    heading: Direction,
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
        let (zero, half_turn) = (BigRational::zero, BigRational::from(BigInt::from(180)));
        let (heading, rounding) = match heading {
            Heading::Vector(dx, dy) if dx.is_zero() && dy.is_zero() => return Err(Error::ZeroHeading),
            Heading::Vector(dx, dy) => (Direction::of_vector(dx.numer() * dy.denom(), dy.numer() * dx.denom()), 0.0),
            Heading::Degrees(degrees) => (Direction::of_angle(degrees / half_turn, zero()), 0.0),
            Heading::Compass(degrees) => (Direction::of_angle((-degrees + BigInt::from(90)) / half_turn, zero()), 0.0),
            Heading::Radians { value, rounding } => {
                let rounding = if value.is_zero() { 0.0 } else { rounding.max(FLOAT_NOISE) };
                (Direction::of_angle(zero(), value), rounding)
            }
        };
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
        let estimate = other.heading.estimate - self.heading.estimate;
        locate(m, estimate, |ray| other.heading.side_of_ray(&self.heading, m, ray))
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

impl Direction {
    fn of_vector(x: BigInt, y: BigInt) -> Self {
        Self { estimate: precise::direction(&x, &y), vector: (x, y), half_turns: Zero::zero(), radians: Zero::zero() }
    }

    fn of_angle(half_turns: BigRational, radians: BigRational) -> Self {
        let half_turns = half_turns % BigInt::from(2);
        let estimate = match (half_turns.to_f64(), radians.to_f64()) {
            (Some(half_turns), Some(radians)) if radians.abs() < 7.0 => half_turns * PI + radians,
            _ => {
                let (cos, sin) = precise::cos_sin(&half_turns, &radians, 64);
                precise::direction(&cos, &sin)
            }
        };
        Self { vector: (BigInt::one(), BigInt::zero()), half_turns, radians, estimate }
    }

    /// On which side of `viewer`'s ray this direction lies, given that it is close to it.
    fn side_of_ray(&self, viewer: &Self, m: Granularity, ray: i32) -> Ordering {
        let ((a, b), (c, d)) = (&self.vector, &viewer.vector);
        let (x, y) = (a * c + b * d, b * c - a * d);
        let half_turns = &self.half_turns - &viewer.half_turns - BigRational::new(ray.into(), m.get().into());
        let radians = &self.radians - &viewer.radians;

        let eighths = &half_turns * BigInt::from(4);
        if radians.is_zero() && eighths.is_integer() {
            const EIGHTHS: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
            let (cos, sin) = EIGHTHS[eighths.to_integer().mod_floor(&8.into()).to_usize().unwrap_or(0)];
            return (x * sin + y * cos).cmp(&BigInt::zero());
        }
        precise::sign_of_nonzero(&(2 * (x.abs() + y.abs())), |bits| {
            let (cos, sin) = precise::cos_sin(&half_turns, &radians, bits);
            &x * sin + &y * cos
        })
    }
}

/// The relation from `a` to `b`. With [`Tolerance::NONE`] it is exact for the numbers as given.
pub fn qualify(m: Granularity, a: &RationalPoint, b: &RationalPoint, tolerance: Tolerance) -> Qualified {
    let (mut snapped, mut near_ray) = (false, false);
    let mut seen_by = |viewer: &RationalPoint, seen: &Direction, rounding: f64| -> i32 {
        let estimate = seen.estimate - viewer.heading.estimate;
        let sector = locate(m, estimate, |ray| seen.side_of_ray(&viewer.heading, m, ray));
        let (ray, offset) = nearest_ray(m, estimate);
        let within = |reach: f64| !sector.is_ray() && reach > 0.0 && offset.abs() <= reach + FLOAT_NOISE;
        if within(tolerance.radians) {
            snapped = true;
            return 2 * ray;
        }
        near_ray |= within(viewer.rounding + rounding);
        sector.get()
    };

    let dx = &b.x * &a.denominator - &a.x * &b.denominator;
    let dy = &b.y * &a.denominator - &a.y * &b.denominator;
    let same = dx.is_zero() && dy.is_zero();
    let merged = !same && tolerance.distance > 0.0 && {
        let denominator = &a.denominator * &b.denominator;
        quotient(&dx, &denominator).hypot(quotient(&dy, &denominator)) <= tolerance.distance
    };
    let relation = if same || merged {
        m.same(seen_by(a, &b.heading, b.rounding))
    } else {
        let back = Direction::of_vector(-&dx, -&dy);
        m.apart(seen_by(a, &Direction::of_vector(dx, dy), 0.0), seen_by(b, &back, 0.0))
    };
    Qualified { relation, snapped: snapped || merged, near_ray }
}
