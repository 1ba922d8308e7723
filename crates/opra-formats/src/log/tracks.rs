//! A log as reports in order of time.

use super::clock::Clock;
use super::objects::Objects;
use super::remarks::{CONFLICTS, Count, NO_HEADING, NO_POSITION, Remarks, Watch};
use super::source::Source;
use super::spool::{Row, Spool};
use crate::Error;
use crate::poses::{Entry, Layout, Options, Sink, Table};
use opra_relation::excerpt;
use opra_track::{Report, Summary, Surface};
use std::io;

const LARGEST_MIB: u64 = 16 << 10;

/// The poses of one or more files, read and checked, and ready to be gone through any number of times.
/// A large log is kept in a temporary file.
pub struct Log {
    names: Vec<String>,
    numbers: Vec<u32>,
    spool: Spool,
    surface: Surface,
    rows: u64,
    counts_seconds: bool,
    first_unknown: Count,
    remarks: Remarks,
}

impl Log {
    /// Reads the sources, whose rows may be in any order.
    pub fn read(sources: impl IntoIterator<Item = Source>, options: &Options, watch: &Watch) -> Result<Self, Error> {
        let (mut intake, mut remarks) = (Intake::new(watch), Remarks::default());
        for source in sources {
            intake.begin_file(&source);
            source.read(options, LARGEST_MIB, &mut intake, &mut remarks)?;
            intake.end_file()?;
        }
        let Intake { file, mut spool, objects, clock, surface, rows, unplaced, unknown, .. } = intake;
        let surface = surface.filter(|_| rows > 0).ok_or_else(|| Error::of(&file, "the log has no poses"))?;
        spool.flush().map_err(|error| Error::of(&file, unwritable(&error)))?;
        let named = objects.into_named();
        remarks.warnings.extend(unplaced.warning(NO_POSITION));
        remarks.notes.extend(named.clash.map(|id| {
            format!("`{}` is in two files at once, so an id that files share is named FILE/ID", excerpt(&id))
        }));
        let (names, numbers, counts_seconds) = (named.names, named.numbers, clock.counts_seconds());
        Ok(Self { names, numbers, spool, surface, rows, counts_seconds, first_unknown: unknown, remarks })
    }

    /// The objects' names by their numbers, which is the order in which they first appear.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// What the coordinates mean.
    pub fn surface(&self) -> Surface {
        self.surface
    }

    /// The number of reports.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Whether the unit of time is the second, rather than whatever the file counts.
    pub fn counts_seconds(&self) -> bool {
        self.counts_seconds
    }

    /// What the user should be told about the reading.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// What the user should be told after a run.
    pub fn warnings_of(&self, summary: &Summary) -> Vec<String> {
        let Summary { unknown_headings: unknown, conflicts, reports, .. } = *summary;
        let first = if self.first_unknown.rows > 0 {
            format!(", the first at {}", self.first_unknown.first)
        } else {
            String::new()
        };
        let warnings = [
            (conflicts, format!("{CONFLICTS}: {conflicts}")),
            (unknown, format!("{NO_HEADING}: {unknown} of {reports}{first}")),
        ];
        warnings.into_iter().filter(|(count, _)| *count > 0).map(|(_, warning)| warning).collect()
    }

    /// The reports, in order of time.
    pub fn reports(&self) -> impl Iterator<Item = io::Result<Report>> + '_ {
        self.spool.replay(&self.numbers)
    }
}

fn unwritable(error: &io::Error) -> String {
    format!("cannot keep the log in a temporary file, whose folder TMPDIR sets: {error}")
}

struct Intake<'a> {
    watch: &'a Watch,
    spool: Spool,
    objects: Objects,
    clock: Clock,
    surface: Option<Surface>,
    rows: u64,
    unplaced: Count,
    unknown: Count,
    /// The file that is being read.
    file: String,
    rows_before: u64,
    tables: u64,
    /// The table that is being read.
    faces_motion: bool,
    /// If it has no time: its number, which stands in if the file has many, and the error if not.
    untimed: Option<(String, String)>,
    /// If it has no id and its format is not known to hold one object: the error for a repeated time.
    unnamed: Option<String>,
    last: Option<(i128, opra_geom::Pose)>,
}

impl<'a> Intake<'a> {
    fn new(watch: &'a Watch) -> Self {
        let (objects, clock, surface, rows, unplaced, unknown) = Default::default();
        let (file, rows_before, tables, faces_motion, untimed, unnamed, last) = Default::default();
        let spool = Spool::new();
        Self {
            watch,
            spool,
            objects,
            clock,
            surface,
            rows,
            unplaced,
            unknown,
            file,
            rows_before,
            tables,
            faces_motion,
            untimed,
            unnamed,
            last,
        }
    }

    fn begin_file(&mut self, source: &Source) {
        (self.file, self.rows_before, self.tables) = (source.name().to_owned(), self.rows, 0);
        self.objects.begin_file(source.title(), self.file.clone());
    }

    fn end_file(&mut self) -> Result<(), Error> {
        self.untimed.take().filter(|_| self.tables == 1).map_or(Ok(()), |(_, cause)| Err(Error::of(&self.file, cause)))
    }

    /// Rows of several objects must not pass for those of one.
    fn check_one_object(&mut self, ticks: i128, pose: &opra_geom::Pose) -> Result<(), String> {
        let Some(cause) = &self.unnamed else { return Ok(()) };
        match self.last.replace((ticks, pose.clone())) {
            Some((before, other)) if before == ticks && other != *pose => {
                Err(format!("the time is repeated, and there is {cause}"))
            }
            _ => Ok(()),
        }
    }
}

impl Sink for Intake<'_> {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        let surface = if layout.is_on_earth { Surface::Earth } else { Surface::Plane };
        if self.surface.replace(surface).is_some_and(|before| before != surface) {
            return Err("some poses are in longitude and latitude, and some in x and y".into());
        }
        self.tables += 1;
        self.untimed = match layout.require_time() {
            Err(cause) if layout.has_time() || !table.may_be_one_of_many => return Err(cause),
            outcome => outcome.err().map(|cause| (self.tables.to_string(), cause)),
        };
        (self.unnamed, self.last) = (layout.require_id().err().filter(|_| table.format.is_none()), None);
        self.faces_motion = layout.faces_motion();
        self.clock.begin(layout.time_power());
        Ok(())
    }

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String> {
        self.watch.count(self.rows + self.unplaced.rows)?;
        let Some(pose) = entry.pose else {
            self.unplaced.add(&self.file, entry.line);
            return Ok(());
        };
        let written = self.untimed.as_ref().map_or(&entry.time[..], |(number, _)| number);
        let (ticks, time) = self.clock.read(written, entry.line)?;
        let object = self.objects.meet(entry.id.unwrap_or(""), ticks)?;
        let row = Row { object, ticks, time, pose, speed: entry.speed, faces_motion: self.faces_motion };
        self.spool.push(&row).map_err(|error| unwritable(&error))?;
        if !self.faces_motion && !pose.facing.is_known() {
            self.unknown.add(&self.file, entry.line);
        }
        self.rows += 1;
        self.check_one_object(ticks, pose)
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        self.clock.end().map_err(|(line, cause)| Error::at(file, line, cause))?;
        let ids = self.objects.count_in_file() as u64;
        match layout.other_id().map(excerpt) {
            Some(other) if ids > 2 && ids == self.rows - self.rows_before && self.untimed.is_none() => Err(Error::of(
                file,
                format!("every row has an id of its own: choose the objects' column, as in --column id={other}"),
            )),
            _ => Ok(()),
        }
    }
}
