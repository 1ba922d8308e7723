//! A log as reports in order of time.
//!
//! All files are read and checked before the first report is given, so bad input has no partial answer.

use super::objects::Objects;
use super::record::Record;
use super::sink::Sink;
use super::spool::Spool;
use crate::Error;
use crate::poses::file::source::Source;
use crate::poses::file::table::Table;
use crate::poses::meaning::clock::Clock;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::Layout;
use crate::poses::options::Options;
use crate::poses::remarks::{CONFLICTS, Count, NO_HEADING, NO_POSITION, Remarks};
use crate::poses::watch::{Watch, count_row};
use opra_geom::Pose;
use opra_relation::excerpt;
use opra_track::{Report, Summary, Surface};
use std::io;

const LARGEST_MIB: u64 = 16 << 10;

/// The poses of one or more files, read and checked, and ready to be gone through any number of times.
/// A large log is kept in a temporary file.
pub struct Log {
    names: Vec<String>,
    /// For each object's number in the spool, the place of its name.
    numbers: Vec<u32>,
    spool: Spool,
    surface: Surface,
    rows: u64,
    counts_seconds: bool,
    unknown_headings: Count,
    remarks: Remarks,
}

impl Log {
    /// Reads the sources, whose rows may be in any order.
    pub fn read(sources: impl IntoIterator<Item = Source>, options: &Options, watch: &Watch) -> Result<Self, Error> {
        let mut intake = Intake::new(watch.into());
        for source in sources {
            intake.read(source, options)?;
        }
        intake.finish()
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
        let mut warnings = Vec::new();
        if summary.conflicts > 0 {
            warnings.push(format!("{CONFLICTS}: {}", summary.conflicts));
        }
        if summary.unknown_headings > 0 {
            let mut warning = format!("{NO_HEADING}: {} of {}", summary.unknown_headings, summary.reports);
            // A heading that is unknown for lack of motion has no line.
            if let Some(first) = &self.unknown_headings.first {
                warning += &format!(", the first at {first}");
            }
            warnings.push(warning);
        }
        warnings
    }

    /// The reports, in order of time.
    pub fn reports(&self) -> impl Iterator<Item = io::Result<Report>> + '_ {
        self.spool.replay(&self.numbers)
    }
}

/// A log while it is read.
struct Intake {
    watch: opra_relation::Watch,
    spool: Spool,
    objects: Objects,
    clock: Clock,
    /// `None` before the first table.
    surface: Option<Surface>,
    /// The rows in the spool.
    rows: u64,
    unplaced: Count,
    unknown_headings: Count,
    remarks: Remarks,
    file: CurrentFile,
    table: CurrentTable,
}

#[derive(Default)]
struct CurrentFile {
    name: String,
    /// The rows of the files before it.
    rows_before: u64,
    tables: u64,
}

#[derive(Default)]
struct CurrentTable {
    faces_motion: bool,
    untimed: Option<Untimed>,
    nameless: Option<Nameless>,
}

/// A table without times is one scene of a list, and its number stands for its time.
struct Untimed {
    number: String,
    /// The cause of the error if the file turns out to have no other table.
    missing_time: String,
}

/// A table without ids is taken for one object, which cannot have two poses at once.
struct Nameless {
    /// Why there are no ids.
    missing_id: String,
    /// The ticks and the pose of the row before.
    last: Option<(i128, Pose)>,
}

impl Nameless {
    fn check(&mut self, ticks: i128, pose: &Pose) -> Result<(), String> {
        match self.last.replace((ticks, pose.clone())) {
            Some((last_ticks, last_pose)) if last_ticks == ticks && last_pose != *pose => {
                Err(format!("the time is repeated, and there is {}", self.missing_id))
            }
            _ => Ok(()),
        }
    }
}

impl Intake {
    fn new(watch: opra_relation::Watch) -> Self {
        Self {
            watch,
            spool: Spool::new(),
            objects: Objects::default(),
            clock: Clock::default(),
            surface: None,
            rows: 0,
            unplaced: Count::default(),
            unknown_headings: Count::default(),
            remarks: Remarks::default(),
            file: CurrentFile::default(),
            table: CurrentTable::default(),
        }
    }

    fn read(&mut self, source: Source, options: &Options) -> Result<(), Error> {
        self.file = CurrentFile { name: source.name().to_owned(), rows_before: self.rows, tables: 0 };
        self.objects.begin_file(source.title(), self.file.name.clone());
        let remarks = source.read(options, LARGEST_MIB, self)?;
        self.remarks.append(remarks);
        match &self.table.untimed {
            Some(untimed) if self.file.tables == 1 => Err(Error::of(&self.file.name, &untimed.missing_time)),
            _ => Ok(()),
        }
    }

    fn finish(mut self) -> Result<Log, Error> {
        let surface = match self.surface {
            Some(surface) if self.rows > 0 => surface,
            _ => return Err(Error::of(&self.file.name, "the log has no poses")),
        };
        self.spool.flush().map_err(|error| Error::of(&self.file.name, unwritable(&error)))?;
        self.remarks.warn_of(NO_POSITION, &self.unplaced);
        let named = self.objects.into_named();
        if let Some(id) = &named.clash {
            let note = format!("`{}` is in two files at once, so an id that files share is named FILE/ID", excerpt(id));
            self.remarks.notes.push(note);
        }
        Ok(Log {
            names: named.names,
            numbers: named.numbers,
            spool: self.spool,
            surface,
            rows: self.rows,
            counts_seconds: self.clock.counts_seconds(),
            unknown_headings: self.unknown_headings,
            remarks: self.remarks,
        })
    }

    /// Ids that never repeat over time rather number the rows, if another column may name the objects.
    fn check_ids_repeat(&self, layout: &Layout) -> Result<(), String> {
        let ids = self.objects.count_in_file() as u64;
        let rows = self.rows - self.file.rows_before;
        match layout.other_id() {
            Some(other) if ids > 2 && ids == rows && self.table.untimed.is_none() => Err(format!(
                "every row has an id of its own: choose the objects' column, as in --column id={}",
                excerpt(other)
            )),
            _ => Ok(()),
        }
    }
}

impl Sink for Intake {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        let surface = if layout.is_on_earth { Surface::Earth } else { Surface::Plane };
        if *self.surface.get_or_insert(surface) != surface {
            return Err("some poses are in longitude and latitude, and some in x and y".into());
        }
        self.file.tables += 1;
        let untimed = match layout.require_time() {
            Ok(()) => None,
            Err(missing_time) if !layout.has_time() && table.may_be_one_of_many => {
                Some(Untimed { number: self.file.tables.to_string(), missing_time })
            }
            Err(cause) => return Err(cause),
        };
        let nameless = match layout.require_id() {
            // A fixed format without ids is known to hold one object.
            Err(missing_id) if table.fixed_format.is_none() => Some(Nameless { missing_id, last: None }),
            _ => None,
        };
        self.table = CurrentTable { faces_motion: layout.faces_motion(), untimed, nameless };
        self.clock.begin(layout.time_power());
        Ok(())
    }

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String> {
        count_row(&self.watch, self.rows + self.unplaced.rows)?;
        let Some(pose) = entry.pose else {
            self.unplaced.add(&self.file.name, entry.line);
            return Ok(());
        };
        let written_time: &str = match &self.table.untimed {
            Some(untimed) => &untimed.number,
            None => &entry.time,
        };
        let time = self.clock.read(written_time, entry.line)?;
        let object = self.objects.meet(entry.id.unwrap_or(""), time.ticks)?;
        let faces_motion = self.table.faces_motion;
        let record = Record { object, ticks: time.ticks, time: &time.shown, pose, speed: entry.speed, faces_motion };
        self.spool.push(&record).map_err(|error| unwritable(&error))?;
        self.rows += 1;
        if !faces_motion && !pose.facing.is_known() {
            self.unknown_headings.add(&self.file.name, entry.line);
        }
        match &mut self.table.nameless {
            Some(nameless) => nameless.check(time.ticks, pose),
            None => Ok(()),
        }
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        self.clock.end().map_err(|fault| fault.in_file(file))?;
        self.check_ids_repeat(layout).map_err(|cause| Error::of(file, cause))
    }
}

fn unwritable(error: &io::Error) -> String {
    format!("cannot keep the log in a temporary file, whose folder TMPDIR sets: {error}")
}
