//! How to read poses, and how far they may be off.

use crate::error::Error;
use opra_formats::log::{self, Watch};
use opra_geom::float::Tolerance;
use opra_geom::{Facing, Pose};
use opra_relation::Granularity;
use opra_track::{Observer, Surface};

/// How to [`qualify`](crate::qualify()) poses. By default they are taken exactly as they are written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QualifyOptions {
    /// The columns and their units, where the names do not say enough.
    pub reading: log::Options,
    /// Degrees. Each pair gets every relation that it can have if its headings are off by this much.
    pub heading_error: f64,
    /// The same for positions, in their own unit, or in metres on the Earth.
    pub position_error: f64,
    /// Degrees. A direction this near to a ray is moved onto it, which may make the network impossible.
    pub tolerance: f64,
    /// Positions this near are taken to be the same.
    pub position_tolerance: f64,
    /// For another thread to stop the work.
    pub watch: Watch,
}

impl QualifyOptions {
    /// Whether poses are taken just as they are written.
    pub(super) fn is_exact(&self) -> bool {
        [self.heading_error, self.position_error, self.tolerance, self.position_tolerance] == [0.0; 4]
    }

    /// A warning if a unit of headings is given, though none of these is an angle.
    pub(super) fn unused_unit<'a>(&self, file: &str, mut poses: impl Iterator<Item = &'a Pose>) -> Option<String> {
        let is_angle = |pose: &Pose| !matches!(pose.facing, Facing::Unknown | Facing::Vector(..));
        (self.reading.unit.is_some() && !poses.any(is_angle))
            .then(|| format!("{file}: no heading is read as an angle, so the unit of headings has no effect"))
    }

    /// Fails if the numbers make no sense, as [`qualify`](crate::qualify()) would. Gives the tolerance.
    pub fn check(&self, m: Granularity) -> Result<Tolerance, Error> {
        let tolerance = Tolerance::new(self.tolerance.to_radians(), self.position_tolerance)?;
        let half_sector = 90.0 / f64::from(m.get());
        Observer::new(m, Surface::Plane).with_errors(self.heading_error, self.position_error)?;
        if self.tolerance >= half_sector {
            let cause =
                format!("a tolerance of {half_sector} degrees or more would put every direction on a ray at m = {m}");
            return Err(Error::Request(cause));
        } else if tolerance != Tolerance::NONE && self.heading_error + self.position_error > 0.0 {
            return Err(Error::Request(
                "a tolerance changes relations and an error adds to them: give only one".into(),
            ));
        }
        Ok(tolerance)
    }
}
