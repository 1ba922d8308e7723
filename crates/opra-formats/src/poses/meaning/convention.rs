//! The ways in which an angle or a quaternion can stand for a heading. Reading follows one of them
//! exactly, and the third step tries the others in floats.

use super::units::{DEGREE, Measure, RADIAN, shortest_decimal};
use crate::poses::options::Axis;
use opra_geom::{Facing, Number};
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AngleUnit {
    Degrees,
    Radians,
}

impl AngleUnit {
    pub(super) fn measure(self) -> Measure {
        if self == Self::Degrees { DEGREE } else { RADIAN }
    }
}

/// Where an angle starts, and which way it turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sense {
    /// From the x axis, or from east.
    CounterClockwise,
    /// Clockwise from the y axis, or from north.
    Compass,
}

/// How an angle stands for a heading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Convention {
    pub(crate) unit: AngleUnit,
    pub(crate) sense: Sense,
    /// It turns against its sense.
    pub(crate) is_mirrored: bool,
    /// Where it starts, if not where its sense does.
    pub(crate) zero: Option<Axis>,
}

impl Convention {
    /// Whether a [`Facing`] takes the angle just as it is written.
    #[inline]
    pub(super) fn is_plain(self) -> bool {
        !self.is_mirrored && self.zero.is_none() && (self.sense, self.unit) != (Sense::Compass, AngleUnit::Radians)
    }

    /// The degrees from where its sense starts to where it starts itself.
    fn offset(self) -> i64 {
        let from_x = match self.zero {
            None => return 0,
            Some(Axis::Y) => 90,
            Some(Axis::MinusX) => 180,
            Some(Axis::MinusY) => 270,
            Some(_) => 0,
        };
        if self.sense == Sense::Compass { 90 - from_x } else { from_x }
    }

    pub(super) fn facing(self, angle: &Number) -> Facing {
        let angle = if self.is_mirrored { -angle } else { angle.clone() };
        let degrees = match self.unit {
            AngleUnit::Degrees => Some(angle),
            AngleUnit::Radians if self.sense != Sense::Compass && self.offset() == 0 => return Facing::Radians(angle),
            AngleUnit::Radians => shortest_decimal(angle.to_f64().to_degrees()),
        };
        let facing = if self.sense == Sense::Compass { Facing::Compass } else { Facing::Degrees };
        degrees.map_or(Facing::Unknown, |degrees| facing(&degrees + &self.offset().into()))
    }

    /// The heading in degrees counter-clockwise from the x axis, with y up.
    pub(crate) fn degrees(self, angle: f64, y_down: bool) -> f64 {
        let degrees = if self.unit == AngleUnit::Radians { angle.to_degrees() } else { angle };
        let turned = self.offset() as f64 + if self.is_mirrored { -degrees } else { degrees };
        match self.sense {
            Sense::Compass => 90.0 - turned,
            Sense::CounterClockwise if y_down => -turned,
            Sense::CounterClockwise => turned,
        }
    }
}

/// How a quaternion stands for a heading: it turns an axis of the body, which is then seen from above.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Attitude {
    pub(crate) forward: Axis,
    /// The places, among the file's x, y and z, of the coordinates that are the plane's x and y.
    pub(crate) plane: [usize; 2],
    /// The quaternion turns the world into the body, and not the body into the world.
    pub(crate) is_mirrored: bool,
}

impl Attitude {
    /// The vector along which the body faces, for x, y, z and w.
    pub(crate) fn heading<T>(self, quaternion: &[T; 4]) -> [T; 2]
    where
        for<'a> &'a T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Neg<Output = T>,
    {
        self.plane.map(|world| {
            let body = self.forward.coordinate();
            let part = if self.is_mirrored {
                turned::<T>(quaternion, world, body)
            } else {
                turned::<T>(quaternion, body, world)
            };
            if self.forward.is_negative() { -&part } else { part }
        })
    }
}

/// One coordinate of where a quaternion of any length turns an axis: an entry of its rotation matrix.
pub(crate) fn turned<T>(quaternion: &[T; 4], axis: usize, coordinate: usize) -> T
where
    for<'a> &'a T: Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let [own, next, last] = [0, 1, 2].map(|step| &quaternion[(axis + step) % 3]);
    let w = &quaternion[3];
    let half = match (coordinate + 3 - axis) % 3 {
        0 => return &(&(w * w) + &(own * own)) - &(&(next * next) + &(last * last)),
        1 => &(own * next) + &(w * last),
        _ => &(own * last) - &(w * next),
    };
    &half + &half
}
