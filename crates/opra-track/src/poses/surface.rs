//! Lines between positions, on the plane and on the Earth.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use opra_geom::{Facing, Number, Pose};
use std::sync::LazyLock;

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
/// Metres. No radius of the Earth's curvature is smaller.
pub(crate) const LEAST_RADIUS: f64 = 6_335_000.0;

/// What coordinates mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// x and y, in any one unit.
    Plane,
    /// Longitude and latitude on WGS 84, with distances in metres. East takes the place of the x axis.
    Earth,
}

/// The shortest way between two positions.
pub(crate) struct Line {
    pub(crate) length: f64,
    /// From each end to the other, in degrees counter-clockwise from the x axis.
    pub(crate) directions: [f64; 2],
    /// How far one end moves sideways for each radian that the line turns at the other.
    pub(crate) lever: f64,
}

impl Surface {
    pub(crate) fn line(self, a: [f64; 2], b: [f64; 2]) -> Line {
        match self {
            Self::Plane => {
                let length = self.distance(a, b);
                let direction = (b[1] - a[1]).atan2(b[0] - a[0]).to_degrees();
                // Coordinates past the range of floats give no direction, and no length that is trusted.
                let direction = if direction.is_nan() { 0.0 } else { direction };
                Line { length, directions: [direction, direction + 180.0], lever: length }
            }
            Self::Earth => {
                // The library takes latitude first, and gives compass bearings and the reduced length.
                let (length, leaving, arriving, lever, _arc): (f64, f64, f64, f64, f64) =
                    WGS_84.inverse(a[1], a[0], b[1], b[0]);
                Line { length, directions: [90.0 - leaving, 270.0 - arriving], lever }
            }
        }
    }

    /// The distance between two positions.
    pub fn distance(self, a: [f64; 2], b: [f64; 2]) -> f64 {
        match self {
            Self::Plane => (b[0] - a[0]).hypot(b[1] - a[1]),
            Self::Earth => WGS_84.inverse(a[1], a[0], b[1], b[0]),
        }
    }

    /// The heading at each end of a straight motion. On the plane it is exact.
    pub fn courses(self, from: &Pose, to: &Pose) -> [Facing; 2] {
        match self {
            Self::Plane => {
                let along = Facing::Vector(&to.x - &from.x, &to.y - &from.y);
                [along.clone(), along]
            }
            Self::Earth => {
                let line = self.line(position(from), position(to));
                let [out, back] = line.directions;
                if line.length > 0.0 { [facing(out), facing(back - 180.0)] } else { [Facing::Unknown, Facing::Unknown] }
            }
        }
    }

    /// The change of coordinates from `a` to `b`, the short way round.
    pub fn step(self, a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Plane => [b[0] - a[0], b[1] - a[1]],
            Self::Earth => [short_turn(b[0] - a[0]), b[1] - a[1]],
        }
    }

    /// A point of space for a position. No two are further apart in space than on the surface.
    pub(crate) fn in_space(self, [x, y]: [f64; 2]) -> [f64; 3] {
        match self {
            Self::Plane => [x, y, 0.0],
            Self::Earth => {
                let (sin_longitude, cos_longitude) = x.to_radians().sin_cos();
                let (sin_latitude, cos_latitude) = y.to_radians().sin_cos();
                let on_unit_sphere = [cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude];
                on_unit_sphere.map(|coordinate| coordinate * LEAST_RADIUS)
            }
        }
    }

    /// A bound on how far in space an even change of coordinates strays from the straight line.
    pub(crate) fn bulge(self, a: [f64; 2], b: [f64; 2]) -> f64 {
        match self {
            Self::Plane => 0.0,
            Self::Earth => {
                let [east, north] = self.step(a, b);
                LEAST_RADIUS * (east.abs() + north.abs()).to_radians().powi(2) / 4.0
            }
        }
    }
}

/// The heading, to twelve decimals.
fn facing(degrees: f64) -> Facing {
    Facing::Degrees(Number::Decimal { digits: (degrees * 1e12).round() as i64, power: -12 })
}

/// A pose's position in floats.
#[inline(always)]
pub(crate) fn position(pose: &Pose) -> [f64; 2] {
    [pose.x.to_f64(), pose.y.to_f64()]
}

/// The same angle, from −180 to 180 degrees.
pub(crate) fn short_turn(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}
