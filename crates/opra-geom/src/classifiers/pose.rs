//! Poses as a file gives them: exact, cheap to keep, and perhaps without a heading.

use crate::{Error, Heading, Number, RationalPoint};

/// A heading in radians is taken to be rounded at its last digit, but by no more than `3.14` is.
const COARSEST_ROUNDING: f64 = 0.005;
/// Above this, a float's rounding is a noticeable part of a turn.
const LARGEST_PLAIN_ANGLE: f64 = 1e3;
/// The values of |dx| + |dy| at which floats hold a vector without overflow or loss of digits.
const PLAIN_LENGTHS: std::ops::Range<f64> = 1e-200..1e200;

/// A position, and where it faces.
#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    /// The first coordinate, or the longitude in degrees.
    pub x: Number,
    /// The second coordinate, or the latitude in degrees.
    pub y: Number,
    /// The heading.
    pub facing: Facing,
}

/// A heading as it was written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Facing {
    /// It may be any.
    Unknown,
    /// Along (dx, dy). The zero vector is as good as [`Unknown`](Self::Unknown).
    Vector(Number, Number),
    /// Degrees, counter-clockwise from the x axis.
    Degrees(Number),
    /// Degrees, clockwise from the y axis.
    Compass(Number),
    /// Radians, counter-clockwise from the x axis.
    Radians(Number),
}

impl Pose {
    /// The o-point, unless the heading is unknown.
    pub fn to_point(&self) -> Result<RationalPoint, Error> {
        RationalPoint::new(&self.x.to_ratio(), &self.y.to_ratio(), self.facing.exact().ok_or(Error::ZeroHeading)?)
    }
}

impl Facing {
    /// Whether it gives a direction.
    #[inline]
    pub fn is_known(&self) -> bool {
        match self {
            Self::Unknown => false,
            Self::Vector(dx, dy) => !(dx.is_zero() && dy.is_zero()),
            _ => true,
        }
    }

    /// Degrees counter-clockwise from the x axis, in `[0, 360]` and within 10⁻¹⁰ of the truth.
    #[inline]
    pub fn degrees(&self) -> Option<f64> {
        let plain = |angle: &Number| Some(angle.to_f64()).filter(|angle| angle.abs() < LARGEST_PLAIN_ANGLE);
        let quick = match self {
            Self::Unknown => return None,
            Self::Vector(dx, dy) => {
                let dx = dx.to_f64();
                let dy = dy.to_f64();
                PLAIN_LENGTHS.contains(&(dx.abs() + dy.abs())).then(|| dy.atan2(dx).to_degrees())
            }
            Self::Degrees(angle) => plain(angle),
            Self::Compass(angle) => plain(angle).map(|angle| 90.0 - angle),
            Self::Radians(angle) => plain(angle).map(f64::to_degrees),
        };
        let degrees = quick.or_else(|| self.degrees_from_exact())?;
        // `rem_euclid` is a library call, which most headings do not need.
        Some(if degrees.abs() < 360.0 { degrees + 360.0 * f64::from(degrees < 0.0) } else { degrees.rem_euclid(360.0) })
    }

    fn degrees_from_exact(&self) -> Option<f64> {
        if !self.is_known() {
            return None;
        }
        let pose = Pose { x: 0.into(), y: 0.into(), facing: self.clone() };
        Some(pose.to_point().ok()?.to_float().heading.to_degrees())
    }

    fn exact(&self) -> Option<Heading> {
        Some(match self {
            Self::Unknown => return None,
            Self::Vector(dx, dy) => Heading::Vector(dx.to_ratio(), dy.to_ratio()),
            Self::Degrees(angle) => Heading::Degrees(angle.to_ratio()),
            Self::Compass(angle) => Heading::Compass(angle.to_ratio()),
            Self::Radians(angle) => {
                let last_digit =
                    if let Number::Decimal { power, .. } = angle { 10_f64.powi((*power).into()) } else { 0.0 };
                Heading::Radians { value: angle.to_ratio(), rounding: (last_digit / 2.0).min(COARSEST_ROUNDING) }
            }
        })
    }
}
