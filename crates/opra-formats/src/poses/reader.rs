//! Takes tables from any format, hands their entries on, and gathers what the user should be told.

use super::layout::Layout;
use super::options::{Options, Unit};
use super::row::{Cells, Entry, Row, Tally};
use crate::Error;
use opra_geom::{Facing, Pose};
use opra_relation::excerpt;

/// A longer table is no scene, and a row of totals in a log has no time.
const LONGEST_SUMMED: u64 = 10_000;

/// All that a format says about its rows beforehand.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) title: String,
    pub(crate) columns: Vec<String>,
    /// The unit of headings, if the file states it apart from its columns.
    pub(crate) unit: Option<Unit>,
    /// For a format whose columns are fixed, how it is read.
    pub(crate) format: Option<&'static str>,
    /// The rows are records, which may leave out what they do not know.
    pub(crate) has_records: bool,
    /// The format is one of places, which seldom have headings.
    pub(crate) has_places: bool,
    /// The format can hold a list of scenes, which then stand for times.
    pub(crate) may_be_one_of_many: bool,
}

/// What becomes of the entries.
pub(crate) trait Sink {
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String>;

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String>;

    /// `file` is for errors.
    fn end(&mut self, _file: &str, _layout: &Layout) -> Result<(), Error> {
        Ok(())
    }
}

pub(crate) struct Reader<'a> {
    pub(crate) file: &'a str,
    pub(crate) options: &'a Options,
    sink: &'a mut dyn Sink,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// A table that is being read.
pub(crate) struct Rows<'r, 'a> {
    reader: &'r mut Reader<'a>,
    layout: Layout,
    has_records: bool,
    tally: Tally,
    pose: Pose,
    count: u64,
    /// The sums of x and of y so far, and of all their sizes.
    sums: [f64; 3],
    /// The line and name of the last row, if it has the name and the position of a row of totals.
    totals: Option<(u64, String)>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(file: &'a str, options: &'a Options, sink: &'a mut dyn Sink) -> Self {
        Self { file, options, sink, notes: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn begin(&mut self, table: &Table) -> Result<Rows<'_, 'a>, String> {
        let layout = Layout::new(&table.columns, table.unit, self.options)?;
        self.sink.begin(table, &layout)?;
        match table.format {
            Some(format) if self.options.roles.is_empty() => self.note(&format!("read as {format}")),
            _ if table.format.is_some() || layout.is_inferred(self.options) => {
                self.note(&format!("read {}", layout.describe()))
            }
            _ => {}
        }
        let (tally, count, sums, totals) = Default::default();
        let pose = Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown };
        Ok(Rows { reader: self, layout, pose, has_records: table.has_records, tally, count, sums, totals })
    }

    pub(crate) fn note(&mut self, text: &str) {
        add_once(&mut self.notes, format!("{}: {text}", self.file));
    }

    pub(crate) fn warn(&mut self, text: &str) {
        add_once(&mut self.warnings, format!("{}: {text}", self.file));
    }
}

/// A file of many scenes would say the same for each.
fn add_once(remarks: &mut Vec<String>, remark: String) {
    if !remarks.iter().rev().take(8).any(|known| *known == remark) {
        remarks.push(remark);
    }
}

impl Rows<'_, '_> {
    #[inline]
    pub(crate) fn add(&mut self, cells: &impl Cells) -> Result<(), String> {
        let entry = Row { cells, layout: &self.layout, tally: &mut self.tally, is_record: self.has_records }
            .entry(&mut self.pose)?;
        if let (Some(column), Some(pose)) = (self.layout.id.filter(|_| self.count <= LONGEST_SUMMED), entry.pose) {
            let ([x, y], [sum_x, sum_y, size]) = ([pose.x.to_f64(), pose.y.to_f64()], self.sums);
            let is_sum = self.count > 1 && (x - sum_x).abs() + (y - sum_y).abs() <= 0.01 * size;
            let id = entry.id.filter(|_| is_sum && cells.may_be_totals(column));
            self.totals = id.filter(|_| self.count < LONGEST_SUMMED).map(|id| (entry.line, excerpt(id)));
            self.sums = [sum_x + x, sum_y + y, size + x.abs() + y.abs()];
        }
        self.count += 1;
        self.reader.sink.add(entry)
    }

    pub(crate) fn end(self) -> Result<(), Error> {
        let Self { reader, layout, tally, totals, .. } = self;
        tally.commas.check().map_err(|(line, cause)| Error::at(reader.file, line, cause))?;
        if let Some((line, id)) = totals {
            let cause =
                format!("`{id}` may be an o-point or a row of totals: put the name in quotes, or remove the row");
            return Err(Error::at(reader.file, line, cause));
        }
        let column = layout.angles().map(|angles| layout.quoted(&[angles.column])).unwrap_or_default();
        if tally.looks_like_radians() {
            let degrees = if layout.is_on_earth { "--compass" } else { "--degrees" };
            reader.warn(&format!("{column} is read as degrees, but looks like radians: give --radians or {degrees}"));
        }
        if tally.has_511 {
            reader.warn(&format!("511 in {column} is read as 151 degrees: with --compass it is an unknown heading"));
        }
        if tally.has_wrapped_course {
            reader.note(&format!("a negative {column} is read as 409.6 degrees more, as the US archive of AIS needs"));
        }
        reader.sink.end(reader.file, &layout)
    }
}
