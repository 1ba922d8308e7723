//! A log while it is read, and what is settled once all its files are.

use super::objects::{Named, Objects};
use super::record::Record;
use super::sink::Sink;
use super::spans::{self, Span};
use super::spool::Spool;
use crate::Error;
use crate::poses::file::source::Source;
use crate::poses::file::table::{Marks, Table};
use crate::poses::meaning::clock::Clock;
use crate::poses::meaning::days::{Days, PASSES_MIDNIGHT, Start};
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::meaning::units::METRE;
use crate::poses::options::{Options, Purpose, Subject};
use crate::poses::remarks::{Count, Lack, LeftOut, Remarks, UnknownHeadings};
use crate::poses::watch::count_row;
use opra_geom::Pose;
use opra_relation::{Watch, excerpt};
use opra_track::Surface;
use rustc_hash::FxHashMap;
use std::io;

const LARGEST_MIB: u64 = 16 << 10;
/// The spool keeps no lines, so those of the first rows that repeat a time are kept here.
const MOST_REPEATS_KEPT: usize = 10_000;
const ALL_SINGLE: &str =
    "each object has just one row: if the id only numbers the rows, give --column id= or --column id=NAME";

/// A log that has been read.
pub(super) struct Contents {
    pub(super) named: Named,
    pub(super) spool: Spool,
    pub(super) surface: Surface,
    pub(super) rows: u64,
    pub(super) counts_seconds: bool,
    pub(super) unknown_headings: UnknownHeadings,
    pub(super) remarks: Remarks,
}

pub(super) struct Intake {
    watch: Watch,
    wanted: Wanted,
    spool: Spool,
    objects: Objects,
    clock: Clock,
    days: Days,
    /// One for each file so far.
    spans: Vec<Span>,
    /// `None` before the first table.
    surface: Option<Surface>,
    /// Some table on the plane states no unit of length.
    has_plain_lengths: bool,
    /// The rows in the spool, and those that were left out.
    rows: u64,
    rows_left_out: u64,
    left_out: LeftOut,
    repeats: Vec<Repeat>,
    unknown_headings: UnknownHeadings,
    remarks: Remarks,
    file: CurrentFile,
    table: CurrentTable,
}

/// A row whose object has had its time before.
struct Repeat {
    object: u32,
    ticks: i128,
    /// As `file:line`.
    place: String,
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
}

/// A table without times is one scene of a list, and its number stands for its time.
struct Untimed {
    number: String,
    /// The cause of the error if the file turns out to have no other table.
    missing_time: String,
}

impl Intake {
    pub(super) fn new(watch: Watch) -> Self {
        Self {
            watch,
            wanted: Wanted::new(Subject::Poses, Purpose::Log),
            spool: Spool::new(),
            objects: Objects::default(),
            clock: Clock::default(),
            days: Days::new(),
            spans: Vec::new(),
            surface: None,
            has_plain_lengths: false,
            rows: 0,
            rows_left_out: 0,
            left_out: LeftOut::default(),
            repeats: Vec::new(),
            unknown_headings: UnknownHeadings::default(),
            remarks: Remarks::default(),
            file: CurrentFile::default(),
            table: CurrentTable::default(),
        }
    }

    pub(super) fn read(&mut self, source: Source, options: &Options, more_follow: bool) -> Result<(), Error> {
        self.file = CurrentFile { name: source.name().to_owned(), rows_before: self.rows, tables: 0 };
        self.wanted.time_unit = options.time_unit_of(&self.file.name);
        self.wanted.is_one_of_several_files |= more_follow;
        self.objects.begin_file(source.title(), self.file.name.clone());
        self.spans.push(Span::new(&self.file.name));
        let remarks = source.read(options, LARGEST_MIB, self)?;
        self.remarks.append(remarks);
        if let Some(span) = self.spans.last_mut() {
            span.rows_an_object = (self.rows - self.file.rows_before) as f64 / self.objects.count_in_file() as f64;
        }
        match &self.table.untimed {
            Some(untimed) if self.file.tables == 1 => Err(Error::of(&self.file.name, &untimed.missing_time)),
            _ => Ok(()),
        }
    }

    pub(super) fn finish(mut self, options: &Options) -> Result<Contents, Error> {
        options.check_files(&self.spans.iter().map(Span::file).collect::<Vec<_>>())?;
        let surface = match self.surface {
            Some(surface) if self.rows > 0 => surface,
            _ => return Err(Error::of(&self.file.name, self.left_out.explaining("the log has no poses"))),
        };
        let named = self.settle().map_err(|error| Error::of(&self.file.name, unwritable(&error)))?;
        if self.watch.is_stopped() {
            return Err(Error::of(&self.file.name, "stopped"));
        }
        self.remark(&named);
        Ok(Contents {
            named,
            spool: self.spool,
            surface,
            rows: self.rows,
            counts_seconds: self.clock.counts_seconds(),
            unknown_headings: self.unknown_headings,
            remarks: self.remarks,
        })
    }

    /// Does what takes another pass over the rows. A log of dates or numbers in order needs none.
    fn settle(&mut self) -> io::Result<Named> {
        self.spool.flush()?;
        if let Some(start) = self.days.start() {
            self.place_anew(start)?;
        }
        let named = std::mem::take(&mut self.objects).into_named();
        if named.may_repeat_times {
            *self.left_out.of(Lack::OwnTime) = self.conflicts(&named)?;
        }
        Ok(named)
    }

    fn place_anew(&mut self, start: Start) -> io::Result<()> {
        let before = std::mem::replace(&mut self.spool, Spool::new());
        self.objects.forget_times();
        for report in before.replay(&self.objects.numbers_unchanged()).take_while(|_| !self.watch.is_stopped()) {
            let report = report?;
            let ticks = start.place(report.time.ticks());
            self.objects.extend(report.object, ticks);
            self.spool.push(&Record { ticks, ..Record::of(&report) })?;
        }
        for repeat in &mut self.repeats {
            repeat.ticks = start.place(repeat.ticks);
        }
        self.spool.flush()
    }

    /// The rows that give an object another pose for a time that it has. The tracker keeps only the first.
    fn conflicts(&self, named: &Named) -> io::Result<Count> {
        let mut conflicts = Count::default();
        let mut now = None;
        let mut poses: FxHashMap<u32, Pose> = FxHashMap::default();
        for report in self.spool.replay(&named.numbers).take_while(|_| !self.watch.is_stopped()) {
            let report = report?;
            let ticks = report.time.ticks();
            if now.replace(ticks) != Some(ticks) {
                poses.clear();
            }
            match poses.get(&report.object) {
                None => _ = poses.insert(report.object, report.pose),
                Some(first) if *first == report.pose => {}
                Some(_) => {
                    conflicts.rows += 1;
                    conflicts.first.get_or_insert_with(|| {
                        let is_it = |repeat: &&Repeat| {
                            repeat.ticks == ticks && named.numbers[repeat.object as usize] == report.object
                        };
                        let name = excerpt(&named.names[report.object as usize]);
                        let by_time = || format!("time {} of `{name}`", report.time);
                        self.repeats.iter().find(is_it).map_or_else(by_time, |repeat| repeat.place.clone())
                    });
                }
            }
        }
        Ok(conflicts)
    }

    fn remark(&mut self, named: &Named) {
        let Remarks { notes, warnings } = &mut self.remarks;
        warnings.extend(self.left_out.warning());
        if let Some(id) = &named.clash {
            notes
                .push(format!("`{}` is in two files at once, so an id that files share is named FILE/ID", excerpt(id)));
        }
        if self.days.passes_midnight() {
            notes.push(PASSES_MIDNIGHT.into());
        }
        if let Some(unit) = self.wanted.length.filter(|&unit| self.has_plain_lengths && unit != METRE) {
            let unit = unit.name();
            warnings.push(format!(
                "some positions are in {unit}, and those without a unit are taken to be so too: \
                 state theirs in their names, as in `x_m`, or by --column x_m=NAME"
            ));
        }

        // The files' times are as they were before any midnight was found.
        let of_files =
            if self.days.start().is_some() { None } else { spans::doubt(&mut self.spans, named.has_shared_object) };
        let are_all_single = named.names.len() as u64 == self.rows && self.spans.iter().any(Span::has_several_times);
        if named.names.len() > 1 && !named.has_contemporaries {
            let why = match of_files {
                Some(doubt) => doubt.why,
                None if are_all_single => ALL_SINGLE.into(),
                None => "each ends before the next begins".into(),
            };
            warnings.push(format!("no two objects share a time, so there is no pair: {why}"));
        } else if let Some(doubt) = of_files {
            warnings.push(format!("{}: {}", doubt.what, doubt.why));
        } else if are_all_single {
            warnings.push(ALL_SINGLE.into());
        }
    }

    /// Ids that never repeat over time rather number the rows, if another column may name the objects.
    fn check_ids_repeat(&self, layout: &Layout) -> Result<(), String> {
        let ids = self.objects.count_in_file() as u64;
        let rows = self.rows - self.file.rows_before;
        match layout.id_claimants().get(1) {
            Some(&other) if ids > 2 && ids == rows && self.table.untimed.is_none() => Err(format!(
                "every row has an id of its own: choose the objects' column, as in {}",
                layout.flag("id", other)
            )),
            _ => Ok(()),
        }
    }
}

impl Sink for Intake {
    fn wanted(&self) -> Wanted {
        self.wanted
    }

    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        let surface = if layout.place.is_on_earth { Surface::Earth } else { Surface::Plane };
        if *self.surface.get_or_insert(surface) != surface {
            return Err("some poses are in longitude and latitude, and some in x and y".into());
        }
        self.file.tables += 1;
        let untimed = match layout.require_time() {
            Ok(_) => None,
            Err(missing_time) if !layout.has_time() && table.may_be_one_of_many => {
                Some(Untimed { number: self.file.tables.to_string(), missing_time })
            }
            Err(cause) => return Err(cause),
        };
        self.table = CurrentTable { faces_motion: layout.faces_motion(), untimed };
        self.wanted.length = self.wanted.length.or(layout.length);
        self.has_plain_lengths |= layout.length.is_none();
        if self.unknown_headings.count.first.is_none() {
            self.unknown_headings.offer = layout.offer_of_headings();
        }
        self.clock.begin(layout.timing().map(|timing| timing.format).unwrap_or_default());
        self.days.begin_table();
        Ok(())
    }

    fn add(&mut self, entry: &Entry<'_>) -> Result<(), String> {
        let written_time: &str = match &self.table.untimed {
            Some(untimed) => &untimed.number,
            None if entry.time.is_empty() => return self.leave_out(Lack::Time, entry.line),
            None => &entry.time,
        };
        count_row(&self.watch, self.rows + self.rows_left_out)?;
        self.clock.read(written_time, entry.line)?;
        let time = self.clock.last();
        let id = entry.id.unwrap_or("");
        let mut ticks = time.ticks;
        if self.clock.has_times_of_day() {
            ticks = self.days.place(ticks, self.objects.number_of(id));
        }
        let met = self.objects.meet(id, ticks)?;
        if met.repeats_time && self.repeats.len() < MOST_REPEATS_KEPT {
            self.repeats.push(Repeat {
                object: met.number,
                ticks,
                place: format!("{}:{}", self.file.name, entry.line),
            });
        }
        if let Some(span) = self.spans.last_mut() {
            span.add(ticks, &time.shown);
        }

        let marks = Marks { faces_motion: self.table.faces_motion || entry.marks.faces_motion, ..entry.marks };
        let record =
            Record { object: met.number, ticks, time: &time.shown, pose: entry.pose, speed: entry.speed, marks };
        self.spool.push(&record).map_err(|error| unwritable(&error))?;
        self.rows += 1;
        if !marks.faces_motion && !entry.pose.facing.is_known() {
            self.unknown_headings.count.add(&self.file.name, entry.line);
        }
        Ok(())
    }

    fn leave_out(&mut self, lack: Lack, line: u64) -> Result<(), String> {
        count_row(&self.watch, self.rows + self.rows_left_out)?;
        self.rows_left_out += 1;
        self.left_out.of(lack).add(&self.file.name, line);
        Ok(())
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        self.clock.end().map_err(|fault| fault.in_file(file))?;
        self.check_ids_repeat(layout).map_err(|cause| Error::of(file, cause))
    }
}

fn unwritable(error: &io::Error) -> String {
    format!("cannot keep the log in a temporary file, whose folder TMPDIR sets: {error}")
}
