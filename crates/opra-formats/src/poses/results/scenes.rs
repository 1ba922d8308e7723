//! Scenes of measured poses, which may be on the Earth and may lack headings.

use super::checks::LARGEST_SCENE_MIB;
use super::frames::{Frames, Grouping, Row};
use super::sink::Sink;
use crate::Error;
use crate::poses::file::source::Source;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::options::{Options, Subject};
use crate::poses::remarks::{Lack, Remarks, UnknownHeadings};
use crate::poses::watch::Watch;
use opra_geom::Pose;
use opra_track::Surface;

/// Named poses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The title, or the time.
    pub name: String,
    /// What the coordinates mean.
    pub surface: Surface,
    /// The poses' names, all different.
    pub ids: Vec<String>,
    /// The poses, in the order of `ids`.
    pub poses: Vec<Pose>,
}

/// Reads scenes. A table in which no id repeats is one scene. With times, several objects make a
/// scene for each time, and the poses of a single object make one, in which their times name them.
pub fn read_scenes(source: Source, options: &Options, watch: &Watch) -> Result<(Vec<Scene>, Remarks), Error> {
    let frames = Frames::new(source.name(), options, watch.into())?;
    let mut sink =
        Scenes { frames, scenes: Vec::new(), unknown_headings: UnknownHeadings::default(), is_by_time: false };
    let mut remarks = source.read(options, LARGEST_SCENE_MIB, &mut sink)?;
    if sink.scenes.is_empty() {
        return Err(Error::of(&sink.frames.file, Subject::Poses.empty_scene()));
    }
    sink.frames.remark(&mut remarks);
    let unknown = sink.unknown_headings.count.rows;
    if unknown > 0 {
        remarks.warnings.push(sink.unknown_headings.warning(&unknown.to_string()));
    }
    if sink.scenes.iter().all(|scene| scene.poses.len() < 2) {
        let why = if sink.is_by_time {
            "no two objects share a time, so no scene has a pair: `track` interpolates between their times"
        } else {
            "there is only one pose in a scene, and so no pair"
        };
        remarks.warn(&sink.frames.file, why);
    }
    Ok((sink.scenes, remarks))
}

struct Scenes {
    frames: Frames,
    scenes: Vec<Scene>,
    unknown_headings: UnknownHeadings,
    is_by_time: bool,
}

impl Sink for Scenes {
    fn wanted(&self) -> Wanted {
        self.frames.wanted(Subject::Poses)
    }

    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        self.frames.begin(table, layout)
    }

    fn add(&mut self, entry: &Entry<'_>) -> Result<(), String> {
        self.frames.add(entry)
    }

    fn leave_out(&mut self, lack: Lack, line: u64) -> Result<(), String> {
        self.frames.leave_out(lack, line)
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        let surface = if layout.place.is_on_earth { Surface::Earth } else { Surface::Plane };
        let grouping = self.frames.group(layout)?;
        self.is_by_time = grouping == Grouping::ByTime;
        self.unknown_headings.offer = layout.offer_of_headings();
        if grouping != Grouping::Whole {
            face_motion(self.frames.rows_mut(), surface, layout.faces_motion());
        }
        for frame in self.frames.cut(grouping)? {
            for row in frame.rows.iter().filter(|row| !row.pose.facing.is_known()) {
                self.unknown_headings.count.add(file, row.line);
            }
            let poses = frame.rows.iter().map(|row| row.pose.clone()).collect();
            self.scenes.push(Scene { name: frame.name, surface, ids: frame.ids, poses });
        }
        Ok(())
    }
}

/// Each row that is marked so, or else `all`, faces its object's next position. The last before a break keeps
/// its course. `rows` are in order of object and time.
fn face_motion(rows: &mut [Row], surface: Surface, all: bool) {
    let paths = rows.chunk_by_mut(|a, b| a.object == b.object && !b.marks.after_break);
    for path in paths.filter(|path| all || path[0].marks.faces_motion) {
        for next in 1..path.len() {
            let [leaving, arriving] = surface.courses(&path[next - 1].pose, &path[next].pose);
            path[next - 1].pose.facing = leaving;
            path[next].pose.facing = arriving;
        }
    }
}
