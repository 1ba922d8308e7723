//! A log as scenes: all its poses together, or those of each time.

use super::clock::Clock;
use super::remarks::{CONFLICTS, Count, NO_HEADING, NO_POSITION, Remarks, Watch};
use super::source::Source;
use crate::Error;
use crate::poses::{Entry, Layout, Options, Sink, Table};
use crate::scene::{LARGEST_MIB, NO_POINTS, check_count};
use crate::text::decimal::without_exponent;
use opra_geom::Pose;
use opra_relation::excerpt;
use opra_track::Surface;
use rustc_hash::FxHashMap;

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
    let (file, mut remarks) = (source.name().to_owned(), Remarks::default());
    let mut sorter = Sorter { file: file.clone(), watch: watch.clone(), ..Sorter::default() };
    source.read(options, LARGEST_MIB, &mut sorter, &mut remarks)?;
    if sorter.scenes.is_empty() {
        return Err(Error::of(&file, NO_POINTS));
    }
    let counts = [(sorter.unplaced, NO_POSITION), (sorter.conflicts, CONFLICTS), (sorter.unknown, NO_HEADING)];
    remarks.warnings.extend(counts.iter().filter_map(|(count, what)| count.warning(what)));
    match (sorter.note, remarks.notes.first_mut()) {
        (Some(note), Some(how)) => *how += &format!("; {note}"),
        (note, _) => remarks.notes.extend(note.map(|note| format!("{file}: {note}"))),
    }
    Ok((sorter.scenes, remarks))
}

struct Row {
    line: u64,
    /// Its place among the names.
    object: usize,
    time: String,
    ticks: i128,
    pose: Pose,
}

#[derive(Default)]
struct Sorter {
    file: String,
    watch: Watch,
    scenes: Vec<Scene>,
    note: Option<String>,
    unplaced: Count,
    conflicts: Count,
    unknown: Count,
    /// The table that is being read.
    title: String,
    has_time: bool,
    has_fixed_format: bool,
    names: Vec<String>,
    numbers: FxHashMap<String, usize>,
    rows: Vec<Row>,
}

impl Sink for Sorter {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        if !layout.has_time() && !table.has_places {
            layout.require_id().and_then(|()| layout.require_heading())?;
        }
        (self.title, self.has_time, self.has_fixed_format) =
            (table.title.clone(), layout.has_time(), table.format.is_some());
        (self.names, self.numbers, self.rows) = Default::default();
        Ok(())
    }

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String> {
        self.watch.count(self.rows.len() as u64)?;
        let Some(pose) = entry.pose.cloned() else {
            self.unplaced.add(&self.file, entry.line);
            return Ok(());
        };
        let id = match entry.id {
            Some(id) => without_exponent(id).filter(|_| self.has_time).unwrap_or_else(|| id.to_owned()),
            None if self.has_time => String::new(),
            None => (self.rows.len() + 1).to_string(),
        };
        let object = *self.numbers.entry(id).or_insert_with_key(|id| {
            self.names.push(id.clone());
            self.names.len() - 1
        });
        self.rows.push(Row { line: entry.line, object, time: entry.time.into_owned(), ticks: 0, pose });
        match self.has_time {
            false if self.rows.len() > self.names.len() => Err(format!(
                "the id `{}` is repeated: if the rows are of several times, give --column time=NAME",
                excerpt(&self.names[object])
            )),
            false => check_count(self.rows.len()),
            true => Ok(()),
        }
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        let mut rows = std::mem::take(&mut self.rows);
        let (title, surface) = (self.title.clone(), if layout.is_on_earth { Surface::Earth } else { Surface::Plane });
        if rows.is_empty() {
            return Err(Error::of(file, NO_POINTS));
        } else if rows.len() == self.names.len() && (layout.has_id() || !self.has_time) {
            if rows.iter().any(|row| row.time != rows[0].time) {
                self.note = Some("no id repeats, so the rows are one scene, whatever their times".into());
            }
            return self.add_scene(title, surface, &rows, false);
        }
        layout.require_time().map_err(|cause| Error::of(file, cause))?;
        self.sort(&mut rows, layout)?;
        if layout.faces_motion() {
            face_motion(&mut rows, surface);
        }
        if self.names.len() == 1 {
            self.note = Some("the poses of its one object are one scene, named by their times".into());
            return self.add_scene(title, surface, &rows, true);
        }
        rows.sort_by_key(|row| (row.ticks, row.object));
        let mut frames = rows.chunk_by(|a, b| a.ticks == b.ticks);
        frames.try_for_each(|frame| self.add_scene(frame[0].time.clone(), surface, frame, false))
    }
}

impl Sorter {
    /// Reads the times, sorts by object and time, and keeps the first row for each of these.
    fn sort(&mut self, rows: &mut Vec<Row>, layout: &Layout) -> Result<(), Error> {
        let mut clock = Clock::default();
        clock.begin(layout.time_power());
        for row in rows.iter_mut() {
            let (ticks, shown) =
                clock.read(&row.time, row.line).map_err(|cause| Error::at(&self.file, row.line, cause))?;
            (row.ticks, row.time) = (ticks, shown.to_owned());
        }
        clock.end().map_err(|(line, cause)| Error::at(&self.file, line, cause))?;
        rows.sort_by_key(|row| (row.object, row.ticks));
        let mut conflicts = Vec::new();
        rows.dedup_by(|later, first| {
            let is_repeat = (later.object, later.ticks) == (first.object, first.ticks);
            conflicts.extend((is_repeat && later.pose != first.pose).then_some(later.line));
            is_repeat
        });
        conflicts.sort_unstable();
        if let (Some(&line), Err(cause), false) = (conflicts.first(), layout.require_id(), self.has_fixed_format) {
            return Err(Error::at(&self.file, line, format!("the time is repeated, and there is {cause}")));
        }
        conflicts.into_iter().for_each(|line| self.conflicts.add(&self.file, line));
        Ok(())
    }

    fn add_scene(&mut self, name: String, surface: Surface, rows: &[Row], by_time: bool) -> Result<(), Error> {
        check_count(rows.len()).map_err(|cause| Error::of(&self.file, cause))?;
        rows.iter().filter(|row| !row.pose.facing.is_known()).for_each(|row| self.unknown.add(&self.file, row.line));
        let ids = rows.iter().map(|row| if by_time { &row.time } else { &self.names[row.object] }.clone()).collect();
        self.scenes.push(Scene { name, surface, ids, poses: rows.iter().map(|row| row.pose.clone()).collect() });
        Ok(())
    }
}

/// Each row faces its object's next position, and the last keeps its course.
fn face_motion(rows: &mut [Row], surface: Surface) {
    for next in 1..rows.len() {
        if rows[next - 1].object == rows[next].object {
            [rows[next - 1].pose.facing, rows[next].pose.facing] =
                surface.courses(&rows[next - 1].pose, &rows[next].pose);
        }
    }
}
