//! Directions that users can write down, and on which side of a ray they lie.
//!
//! A rational vector points at a rational multiple of π only at multiples of 45° (Niven), and
//! never at one plus a rational number of radians other than zero (Lindemann). Those few cases
//! are decided in integers. Everywhere else the direction is off the ray, and rising precision
//! finds the side.

use super::locate::locate;
use crate::numbers::precise;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use opra_relation::{Granularity, Sector};
use std::cmp::Ordering;
use std::f64::consts::PI;

/// What a float direction can be off by, after a few operations on values below 2π.
pub(super) const FLOAT_NOISE: f64 = 1e-14;

/// Up to about one turn, radians convert to a float within [`FLOAT_NOISE`].
const LARGEST_PLAIN_RADIANS: f64 = 7.0;

/// An integer vector at each multiple of 45°.
const EIGHTHS_OF_A_TURN: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

/// The direction of the vector (x, y), plus `half_turns`·π, plus `radians`.
#[derive(Clone, Debug)]
pub(super) struct Direction {
    x: BigInt,
    y: BigInt,
    half_turns: BigRational,
    radians: BigRational,
    /// The whole in radians, within [`FLOAT_NOISE`].
    pub(super) estimate: f64,
}

impl Direction {
    pub(super) fn of_vector(x: BigInt, y: BigInt) -> Self {
        let estimate = precise::direction(&x, &y);
        Self { x, y, half_turns: BigRational::zero(), radians: BigRational::zero(), estimate }
    }

    pub(super) fn of_degrees(degrees: BigRational) -> Self {
        Self::of_angle(degrees / BigRational::from(BigInt::from(180)), BigRational::zero())
    }

    pub(super) fn of_radians(radians: BigRational) -> Self {
        Self::of_angle(BigRational::zero(), radians)
    }

    fn of_angle(half_turns: BigRational, radians: BigRational) -> Self {
        let half_turns = half_turns % BigInt::from(2);
        let estimate = match (half_turns.to_f64(), radians.to_f64()) {
            (Some(half_turns), Some(radians)) if radians.abs() < LARGEST_PLAIN_RADIANS => half_turns * PI + radians,
            _ => {
                let (cos, sin) = precise::cos_sin(&half_turns, &radians, 64);
                precise::direction(&cos, &sin)
            }
        };
        Self { x: BigInt::one(), y: BigInt::zero(), half_turns, radians, estimate }
    }

    /// The sector in which an o-point with this `heading` sees the direction, exactly.
    pub(super) fn sector_from(&self, heading: &Self, m: Granularity) -> Sector {
        locate(m, self.estimate - heading.estimate, |ray| self.side_of_ray(heading, m, ray))
    }

    /// On which side of a ray of `heading` this direction lies, given that it is close to it.
    fn side_of_ray(&self, heading: &Self, m: Granularity, ray: i32) -> Ordering {
        // Subtract the ray, part by part. The side is the sign of y, once (x, y) is turned by the angles.
        let x = &self.x * &heading.x + &self.y * &heading.y;
        let y = &self.y * &heading.x - &self.x * &heading.y;
        let half_turns = &self.half_turns - &heading.half_turns - BigRational::new(ray.into(), m.get().into());
        let radians = &self.radians - &heading.radians;

        let eighths = &half_turns * BigInt::from(4);
        if radians.is_zero() && eighths.is_integer() {
            let place = eighths.to_integer().mod_floor(&8.into()).to_usize().unwrap_or(0);
            let (cos, sin) = EIGHTHS_OF_A_TURN[place];
            return (x * sin + y * cos).cmp(&BigInt::zero());
        }
        let error = precise::COS_SIN_ERROR * (x.abs() + y.abs());
        precise::sign_of_nonzero(&error, |bits| {
            let (cos, sin) = precise::cos_sin(&half_turns, &radians, bits);
            &x * sin + &y * cos
        })
    }
}
