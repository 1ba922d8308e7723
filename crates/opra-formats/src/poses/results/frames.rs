//! Which rows of a table make a scene together, for poses, points and dipoles alike.
//!
//! A time's column does not settle that: a survey may note when each object was measured, and still
//! be one scene. So the rows are kept until the table ends, and it is repeated ids that decide.

use super::checks::check_scene_size;
use crate::Error;
use crate::poses::doubts::ids::are_of_several_objects;
use crate::poses::file::table::{Marks, Table};
use crate::poses::meaning::clock::Clock;
use crate::poses::meaning::days::{Days, PASSES_MIDNIGHT};
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::meaning::moment::TimeFormat;
use crate::poses::options::{Options, Purpose, Subject, TimeUnit};
use crate::poses::remarks::{Lack, LeftOut, Remarks};
use crate::poses::watch::count_row;
use crate::text::decimal::without_exponent;
use opra_geom::Pose;
use opra_relation::{Watch, excerpt};
use rustc_hash::FxHashMap;

/// A row with a position.
pub(super) struct Row {
    pub(super) line: u64,
    /// The place of its id among the table's.
    pub(super) object: usize,
    time: String,
    /// Zero until the times are read.
    ticks: i128,
    pub(super) pose: Pose,
    pub(super) marks: Marks,
}

/// The rows of one scene.
pub(super) struct Frame<'a> {
    pub(super) name: String,
    pub(super) ids: Vec<String>,
    pub(super) rows: &'a [Row],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    /// No id repeats, so all rows are one scene.
    Whole,
    /// The rows are of one object. They are one scene, in which their times name them.
    OneObject,
    /// Each time has a scene.
    ByTime,
}

/// The table that is being read.
#[derive(Default)]
struct Draft {
    title: String,
    has_time: bool,
    has_label: bool,
    has_fixed_format: bool,
    ids: Vec<String>,
    /// The place of each of `ids`.
    objects: FxHashMap<String, usize>,
    rows: Vec<Row>,
}

/// Takes the tables of one file in turn, and cuts each into frames.
pub(super) struct Frames {
    pub(super) file: String,
    watch: Watch,
    draft: Draft,
    /// How the rows were grouped, where a user may not expect it.
    pub(super) note: Option<String>,
    time_unit: Option<TimeUnit>,
    /// All that came, be they left out or not.
    rows: u64,
    left_out: LeftOut,
}

impl Frames {
    pub(super) fn new(file: &str, options: &Options, watch: Watch) -> Result<Self, Error> {
        options.check_files(&[file])?;
        Ok(Self {
            file: file.to_owned(),
            watch,
            draft: Draft::default(),
            note: None,
            time_unit: options.time_unit_of(file),
            rows: 0,
            left_out: LeftOut::default(),
        })
    }

    pub(super) fn wanted(&self, subject: Subject) -> Wanted {
        Wanted { time_unit: self.time_unit, ..Wanted::new(subject, Purpose::Scenes) }
    }

    pub(super) fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        // Only times or places excuse a table from naming its objects and giving their headings.
        if !layout.has_time() && !table.has_places {
            layout.require_id()?;
            layout.require_heading()?;
        }
        self.draft = Draft {
            title: table.title.clone(),
            has_time: layout.has_time(),
            has_label: layout.label.is_some(),
            has_fixed_format: table.fixed_format.is_some(),
            ..Draft::default()
        };
        Ok(())
    }

    pub(super) fn leave_out(&mut self, lack: Lack, line: u64) -> Result<(), String> {
        self.left_out.of(lack).add(&self.file, line);
        self.count_row()
    }

    fn count_row(&mut self) -> Result<(), String> {
        self.rows += 1;
        count_row(&self.watch, self.rows)
    }

    pub(super) fn add(&mut self, entry: &Entry<'_>) -> Result<(), String> {
        self.count_row()?;
        let draft = &mut self.draft;
        let object = draft.object(entry.id);
        let time = entry.time.to_string();
        draft.rows.push(Row { line: entry.line, object, time, ticks: 0, pose: entry.pose.clone(), marks: entry.marks });
        if draft.has_time {
            return Ok(());
        }
        // Labels may yet tell the rows apart.
        if draft.has_repeats() && !draft.has_label {
            let id = excerpt(&draft.ids[object]);
            return Err(format!(
                "the id `{id}` is repeated: if the rows are of several times, give --column time=NAME"
            ));
        }
        check_scene_size(draft.rows.len())
    }

    /// Decides how the table's rows make scenes. Unless they are a whole, they are then in order of object and time.
    pub(super) fn group(&mut self, layout: &Layout) -> Result<Grouping, Error> {
        let rows = &self.draft.rows;
        let Some(first) = rows.first() else { return Err(self.empty(layout)) };
        let is_one_nameless_object = self.draft.has_time && layout.id.is_none();
        if !self.draft.has_repeats() && !is_one_nameless_object {
            if rows.iter().any(|row| row.time != first.time) {
                self.note = Some("no id repeats, so the rows are one scene, whatever their times".into());
            }
            return Ok(Grouping::Whole);
        }
        let timing = layout.require_time().map_err(|cause| Error::of(&self.file, cause))?;
        self.read_times(timing.format)?;
        if self.draft.rows.is_empty() {
            return Err(self.empty(layout));
        }
        self.draft.rows.sort_by_key(|row| (row.object, row.ticks));
        self.drop_repeated_times(layout)?;
        if self.draft.ids.len() > 1 {
            return Ok(Grouping::ByTime);
        }
        self.note = Some("the poses of its one object are one scene, named by their times".into());
        Ok(Grouping::OneObject)
    }

    fn empty(&self, layout: &Layout) -> Error {
        Error::of(&self.file, self.left_out.explaining(&layout.subject.empty_scene()))
    }

    /// Leaves out the rows that have none.
    fn read_times(&mut self, format: TimeFormat) -> Result<(), Error> {
        for row in self.draft.rows.extract_if(.., |row| row.time.is_empty()) {
            self.left_out.of(Lack::Time).add(&self.file, row.line);
        }
        let mut clock = Clock::default();
        clock.begin(format);
        let mut days = Days::new();
        for row in &mut self.draft.rows {
            let time = clock.read(&row.time, row.line).map_err(|cause| Error::at(&self.file, row.line, cause))?;
            row.ticks = time.ticks;
            row.time.clone_from(&time.shown);
            if clock.has_times_of_day() {
                row.ticks = days.place(row.ticks, row.object);
            }
        }
        if let Some(start) = days.start() {
            for row in &mut self.draft.rows {
                row.ticks = start.place(row.ticks);
            }
        }
        if days.passes_midnight() {
            self.note = Some(PASSES_MIDNIGHT.into());
        }
        clock.end().map_err(|fault| fault.in_file(&self.file))
    }

    /// Keeps the first row for each object and time. A later one with another pose is a conflict.
    fn drop_repeated_times(&mut self, layout: &Layout) -> Result<(), Error> {
        let rows = self.draft.rows.len();
        let mut conflicts = Vec::new();
        self.draft.rows.dedup_by(|later, first| {
            let is_repeat = later.object == first.object && later.ticks == first.ticks;
            if is_repeat && later.pose != first.pose {
                conflicts.push(later.line);
            }
            is_repeat
        });
        conflicts.sort_unstable();
        if let Some(&line) = conflicts.first()
            && let Err(cause) = layout.require_id()
            && !self.draft.has_fixed_format
            && are_of_several_objects(conflicts.len(), rows)
        {
            return Err(Error::at(&self.file, line, format!("the time is repeated, and there is {cause}")));
        }
        for line in conflicts {
            self.left_out.of(Lack::OwnTime).add(&self.file, line);
        }
        Ok(())
    }

    /// The table's rows, for a sink to complete before they are cut.
    #[cfg(feature = "tracks")]
    pub(super) fn rows_mut(&mut self) -> &mut [Row] {
        &mut self.draft.rows
    }

    /// The table's scenes.
    pub(super) fn cut(&mut self, grouping: Grouping) -> Result<Vec<Frame<'_>>, Error> {
        if grouping == Grouping::ByTime {
            self.draft.rows.sort_by_key(|row| (row.ticks, row.object));
        }
        let Draft { title, ids, rows, .. } = &self.draft;
        let ids_of = |rows: &[Row]| rows.iter().map(|row| ids[row.object].clone()).collect();
        let frames = match grouping {
            Grouping::Whole => vec![Frame { name: title.clone(), ids: ids_of(rows), rows }],
            Grouping::OneObject => {
                vec![Frame { name: title.clone(), ids: rows.iter().map(|row| row.time.clone()).collect(), rows }]
            }
            Grouping::ByTime => rows
                .chunk_by(|a, b| a.ticks == b.ticks)
                .map(|rows| Frame { name: rows[0].time.clone(), ids: ids_of(rows), rows })
                .collect(),
        };
        for frame in &frames {
            check_scene_size(frame.rows.len()).map_err(|cause| Error::of(&self.file, cause))?;
        }
        Ok(frames)
    }

    /// Adds what there is to say about the file's rows to the reader's remarks.
    pub(super) fn remark(&self, remarks: &mut Remarks) {
        remarks.warnings.extend(self.left_out.warning());
        let Some(note) = &self.note else { return };
        // One note says how a file was read.
        match remarks.notes.first_mut() {
            Some(how) => *how += &format!("; {note}"),
            None => remarks.note(&self.file, note),
        }
    }
}

impl Draft {
    /// The place of a row's id. Without ids, rows with times are of one object, and others count from 1.
    fn object(&mut self, id: Option<&str>) -> usize {
        let id = match id {
            Some(id) if self.has_time => without_exponent(id).unwrap_or_else(|| id.to_owned()),
            Some(id) => id.to_owned(),
            None if self.has_time => String::new(),
            None => (self.rows.len() + 1).to_string(),
        };
        if let Some(&object) = self.objects.get(&id) {
            return object;
        }
        let object = self.ids.len();
        self.ids.push(id.clone());
        self.objects.insert(id, object);
        object
    }

    fn has_repeats(&self) -> bool {
        self.rows.len() > self.ids.len()
    }
}
