//! From measured poses to networks.

use crate::snapshot::Row;
use crate::{Error, Snapshot};
use opra_formats::log::{self, Remarks, Scene, Source, Watch};
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, excerpt};
use opra_track::{Observer, State, Surface};
use rayon::prelude::*;

const MOST_WARNINGS: usize = 5;

/// How to [`qualify()`] poses. By default they are taken exactly as they are written.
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

/// The scenes of an input, read and checked. Iterating works out the network of each.
#[derive(Debug)]
pub struct Qualification {
    /// What the user should be told about the reading.
    pub remarks: Remarks,
    scenes: std::vec::IntoIter<Scene>,
    m: Granularity,
    tolerance: Tolerance,
    options: QualifyOptions,
}

/// The networks of the poses in a file or in columns: one for each scene, or for each time.
///
/// ```
/// use opra::{Column, Granularity, QualifyOptions, Source};
///
/// let floats = |name: &str, values: [f64; 2]| (name.to_owned(), Column::Floats(values.into()));
/// let columns = vec![floats("id", [1.0, 2.0]), floats("x", [0.0, 4.0]), floats("y", [0.0, 1.0]), floats("yaw", [0.0, 3.0])];
/// for snapshot in opra::qualify(Source::Columns(columns), Granularity::new(2)?, &QualifyOptions::default())? {
///     assert_eq!(snapshot?.network()?.constraints()[0].relations.to_string(), "(1_1)");
/// }
/// # Ok::<(), opra::Error>(())
/// ```
pub fn qualify(source: impl Into<Source>, m: Granularity, options: &QualifyOptions) -> Result<Qualification, Error> {
    let tolerance = options.check(m)?;
    let read = log::read_scenes(source.into(), &options.reading, &options.watch);
    let (scenes, remarks) = read.map_err(|error| Error::of_reading(error, &options.watch))?;
    Ok(Qualification { remarks, scenes: scenes.into_iter(), m, tolerance, options: options.clone() })
}

impl QualifyOptions {
    /// Fails if the numbers make no sense, as [`qualify()`] would. Gives the tolerance.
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

/// One pose's pairs with the later ones.
#[derive(Default)]
struct Seen {
    row: Row,
    snapped: usize,
    near_rays: Vec<usize>,
}

impl Qualification {
    fn snapshot(&self, scene: Scene) -> Result<Snapshot, Error> {
        let Scene { name, surface, ids, poses, .. } = scene;
        let observer =
            Observer::new(self.m, surface).with_errors(self.options.heading_error, self.options.position_error)?;
        let states: Vec<State> = poses.into_iter().map(State::new).collect();
        let seen = (0..states.len()).into_par_iter().map(|from| self.see(&observer, &states, from));
        let seen: Vec<Seen> = seen.collect::<Result<_, _>>()?;

        let near_rays =
            seen.iter().enumerate().flat_map(|(from, seen)| seen.near_rays.iter().map(move |&to| [from, to]));
        let warnings = warn_of_rounding(near_rays.map(|pair| pair.map(|place| &ids[place][..])));
        let snapped = seen.iter().map(|seen| seen.snapped).sum();
        let rows = seen.into_iter().map(|seen| seen.row).collect();
        Ok(Snapshot { name, ids, warnings, m: self.m, surface, states, rows, snapped })
    }

    fn see(&self, observer: &Observer, states: &[State], from: usize) -> Result<Seen, Error> {
        let mut seen = Seen::default();
        for to in from + 1..states.len() {
            if self.options.watch.is_stopped() {
                return Err(Error::Stopped);
            }
            let qualified = observer.qualify(&states[from], &states[to], self.tolerance);
            seen.snapped += usize::from(qualified.snapped);
            seen.near_rays.extend(qualified.near_ray.then_some(to));
            seen.row.push(self.m, to, qualified.label)?;
        }
        Ok(seen)
    }
}

impl Iterator for Qualification {
    type Item = Result<Snapshot, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.scenes.next().map(|scene| self.snapshot(scene))
    }
}

fn warn_of_rounding<'a>(mut pairs: impl Iterator<Item = [&'a str; 2]>) -> Vec<String> {
    let warning = |[from, to]: [String; 2]| {
        format!(
            "{from} to {to} is within the rounding of its radians of a ray, but not on it; if the ray is meant, write degrees or use --tolerance"
        )
    };
    let mut warnings: Vec<String> = pairs.by_ref().take(MOST_WARNINGS).map(|pair| warning(pair.map(excerpt))).collect();
    let more = pairs.count();
    warnings.extend((more > 0).then(|| format!("the same holds for {more} more pairs")));
    warnings
}
