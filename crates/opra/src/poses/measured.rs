//! From measured poses to networks.

use super::options::QualifyOptions;
use super::snapshot::{Row, Snapshot};
use crate::error::Error;
use opra_formats::log::{self, Remarks, Scene, Source};
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, excerpt};
use opra_track::{Observer, State};
use rayon::prelude::*;

const MOST_WARNINGS: usize = 5;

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
    let source: Source = source.into();
    let file = source.name().to_owned();
    let read = log::read_scenes(source, &options.reading, &options.watch);
    let (scenes, mut remarks) = read.map_err(|error| Error::of_reading(error, &options.watch))?;
    remarks.warnings.extend(options.unused_unit(&file, scenes.iter().flat_map(|scene| &scene.poses)));
    Ok(Qualification { remarks, scenes: scenes.into_iter(), m, tolerance, options: options.clone() })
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

        let mut near_rays = Vec::new();
        for (from, seen) in seen.iter().enumerate() {
            near_rays.extend(seen.near_rays.iter().map(|&to| [from, to]));
        }
        let warnings = warn_of_rounding(&near_rays, &ids);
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
            if qualified.near_ray {
                seen.near_rays.push(to);
            }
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

fn warn_of_rounding(pairs: &[[usize; 2]], ids: &[String]) -> Vec<String> {
    let mut warnings = Vec::new();
    for pair in pairs.iter().take(MOST_WARNINGS) {
        let [from, to] = pair.map(|place| excerpt(&ids[place]));
        warnings.push(format!(
            "{from} to {to} is within the rounding of its radians of a ray, but not on it; if the ray is meant, write degrees or use --tolerance"
        ));
    }
    if pairs.len() > MOST_WARNINGS {
        warnings.push(format!("the same holds for {} more pairs", pairs.len() - MOST_WARNINGS));
    }
    warnings
}
