//! Scenes of measured poses, which may be on the Earth and may lack headings.

use super::checks::LARGEST_SCENE_MIB;
use super::frames::{Frames, Grouping, Row};
use super::sink::Sink;
use crate::Error;
use crate::poses::file::source::Source;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::Layout;
use crate::poses::options::{Options, Subject};
use crate::poses::remarks::{Count, NO_HEADING, Remarks};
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
    let frames = Frames::new(source.name(), watch.into());
    let mut sink = Scenes { frames, scenes: Vec::new(), unknown_headings: Count::default() };
    let mut remarks = source.read(options, LARGEST_SCENE_MIB, &mut sink)?;
    if sink.scenes.is_empty() {
        return Err(Error::of(&sink.frames.file, Subject::Poses.empty_scene()));
    }
    sink.frames.remark(&mut remarks);
    remarks.warn_of(NO_HEADING, &sink.unknown_headings);
    Ok((sink.scenes, remarks))
}

struct Scenes {
    frames: Frames,
    scenes: Vec<Scene>,
    unknown_headings: Count,
}

impl Sink for Scenes {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        self.frames.begin(table, layout)
    }

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String> {
        self.frames.add(entry)
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        let surface = if layout.is_on_earth { Surface::Earth } else { Surface::Plane };
        let grouping = self.frames.group(layout)?;
        if grouping != Grouping::Whole && layout.faces_motion() {
            face_motion(self.frames.rows_mut(), surface);
        }
        for frame in self.frames.cut(grouping)? {
            for row in frame.rows.iter().filter(|row| !row.pose.facing.is_known()) {
                self.unknown_headings.add(file, row.line);
            }
            let poses = frame.rows.iter().map(|row| row.pose.clone()).collect();
            self.scenes.push(Scene { name: frame.name, surface, ids: frame.ids, poses });
        }
        Ok(())
    }
}

/// Each row faces its object's next position, and the last keeps its course. `rows` are in order of object and time.
fn face_motion(rows: &mut [Row], surface: Surface) {
    for path in rows.chunk_by_mut(|a, b| a.object == b.object) {
        for next in 1..path.len() {
            let [leaving, arriving] = surface.courses(&path[next - 1].pose, &path[next].pose);
            path[next - 1].pose.facing = leaving;
            path[next].pose.facing = arriving;
        }
    }
}
