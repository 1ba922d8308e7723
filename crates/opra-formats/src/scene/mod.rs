//! Scenes: named o-points with coordinates, as CSV, JSON and SparQ's lists.

mod write;

pub use crate::poses::Unit;
use crate::poses::{self, Entry, Layout, Options, Reader, Sink, Table};
use crate::{Error, Input};
use opra_geom::{Facing, RationalPoint};
use opra_relation::excerpt;
use std::collections::HashSet;
pub use write::{Placed, points_to_json, to_csv};

pub(crate) const LARGEST_MIB: u64 = 64;
/// The most o-points in a scene: its network has 50 million pairs.
const MOST_POINTS: usize = 10_000;
pub(crate) const NO_POINTS: &str = "a scene has no o-points";

/// Named o-points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The title.
    pub name: String,
    /// The o-points' names, all different.
    pub ids: Vec<String>,
    /// The o-points, in the order of `ids`.
    pub points: Vec<RationalPoint>,
}

/// Reads every scene of an input. Headings are in `unit`, or else in the unit that the file
/// states, or else in degrees.
///
/// Every o-point needs a name of its own, a place on the plane and a heading. `log::read_scenes`
/// also takes times, longitude and latitude, and headings that are unknown.
pub fn read(input: Input, unit: Option<Unit>) -> Result<Vec<Scene>, Error> {
    let (input, options) = (input.limited(LARGEST_MIB)?, Options { unit, ..Options::default() });
    let (name, mut drafts) = (input.name().to_owned(), Drafts::default());
    poses::read(input, &mut Reader::new(&name, &options, &mut drafts))?;
    if drafts.scenes.is_empty() || drafts.scenes.iter().any(|scene| scene.ids.is_empty()) {
        Err(Error::of(&name, NO_POINTS))
    } else {
        Ok(drafts.scenes)
    }
}

pub(crate) fn check_count(points: usize) -> Result<(), String> {
    if points > MOST_POINTS { Err(format!("the scene is past the limit of {MOST_POINTS} o-points")) } else { Ok(()) }
}

#[derive(Default)]
struct Drafts {
    scenes: Vec<Scene>,
    seen: HashSet<String>,
}

impl Sink for Drafts {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        layout.require_id().and_then(|()| layout.require_heading())?;
        if layout.is_on_earth {
            return Err("longitude and latitude are not on the plane: read the file as a log".into());
        }
        self.seen.clear();
        self.scenes.push(Scene { name: table.title.clone(), ids: Vec::new(), points: Vec::new() });
        Ok(())
    }

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String> {
        let id = entry.id.unwrap_or_default();
        if !self.seen.insert(id.to_owned()) {
            return Err(format!("the id `{}` is repeated", excerpt(id)));
        }
        check_count(self.seen.len())?;
        let point = match entry.pose {
            None => Err("the position is missing".to_owned()),
            Some(pose) if matches!(pose.facing, Facing::Unknown) => Err("heading is missing".to_owned()),
            Some(pose) => pose.to_point().map_err(|error| error.to_string()),
        };
        let scene = self.scenes.last_mut().expect("a table has begun");
        scene.points.push(point.map_err(|cause| format!("o-point `{}`: {cause}", excerpt(id)))?);
        scene.ids.push(id.to_owned());
        Ok(())
    }
}
