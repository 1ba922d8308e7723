//! Scenes of exact o-points. Each table is one scene, and nothing in it may be unknown.

use super::checks::{LARGEST_SCENE_MIB, check_scene_size};
use super::sink::Sink;
use crate::poses::file::source::read_scene_format;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::options::{Options, Purpose, Subject, Unit};
use crate::poses::reader::Reader;
use crate::poses::remarks::Lack;
use crate::{Error, Input};
use opra_geom::{Facing, Pose, RationalPoint};
use opra_relation::excerpt;
use std::collections::HashSet;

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
    let file = input.name().to_owned();
    let options = Options { unit, ..Options::default() };
    let mut sink = ExactScenes::default();
    read_scene_format(input.limited(LARGEST_SCENE_MIB)?, &mut Reader::new(&file, &options, &mut sink))?;
    if sink.scenes.is_empty() || sink.scenes.iter().any(|scene| scene.ids.is_empty()) {
        return Err(Error::of(&file, Subject::Poses.empty_scene()));
    }
    Ok(sink.scenes)
}

#[derive(Default)]
struct ExactScenes {
    scenes: Vec<Scene>,
    /// The ids of the last scene.
    seen: HashSet<String>,
}

impl Sink for ExactScenes {
    fn wanted(&self) -> Wanted {
        Wanted::new(Subject::Poses, Purpose::Exact)
    }

    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        layout.require_id()?;
        layout.require_heading()?;
        if layout.place.is_on_earth {
            return Err("longitude and latitude are not on the plane: read the file as a log".into());
        }
        self.seen.clear();
        self.scenes.push(Scene { name: table.title.clone(), ids: Vec::new(), points: Vec::new() });
        Ok(())
    }

    fn add(&mut self, entry: &Entry<'_>) -> Result<(), String> {
        let id = entry.id.unwrap_or_default();
        if !self.seen.insert(id.to_owned()) {
            return Err(format!("the id `{}` is repeated", excerpt(id)));
        }
        check_scene_size(self.seen.len())?;
        let point = exact_point(entry.pose).map_err(|cause| format!("o-point `{}`: {cause}", excerpt(id)))?;
        let scene = self.scenes.last_mut().expect("a table has begun");
        scene.ids.push(id.to_owned());
        scene.points.push(point);
        Ok(())
    }

    /// Only a row of units comes here, and they are obeyed. Any other lack is an error already.
    fn leave_out(&mut self, _: Lack, _: u64) -> Result<(), String> {
        Ok(())
    }
}

fn exact_point(pose: &Pose) -> Result<RationalPoint, String> {
    if pose.facing == Facing::Unknown {
        return Err("heading is missing".to_owned());
    }
    pose.to_point().map_err(|error| error.to_string())
}
