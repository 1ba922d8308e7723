//! Joins the three steps of reading.
//!
//! A format calls [`Reader::begin`] for each table that it finds, [`Rows::add`] for each row, and
//! [`Rows::end`]. The reader works out the table's layout, turns each row into an entry, checks the
//! entries against the layout, and hands them to a sink.

use super::file::table::{Cells, Table};
use super::meaning::describe;
use super::meaning::entry::Evidence;
use super::meaning::layout::Layout;
use super::meaning::row::Row;
use super::options::{Options, Subject};
use super::remarks::Remarks;
use super::results::checks::{self, Totals};
use super::results::sink::Sink;
use crate::Error;
use opra_geom::{Facing, Pose};

/// The reading of one file.
pub(crate) struct Reader<'a> {
    pub(crate) file: &'a str,
    pub(crate) options: &'a Options,
    pub(crate) subject: Subject,
    sink: &'a mut dyn Sink,
    remarks: Remarks,
}

/// The reading of one table.
pub(crate) struct Rows<'r, 'a> {
    reader: &'r mut Reader<'a>,
    layout: Layout,
    has_records: bool,
    evidence: Evidence,
    totals: Totals,
    /// Each row's pose is written here in turn.
    pose: Pose,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(file: &'a str, options: &'a Options, sink: &'a mut dyn Sink) -> Self {
        Self { file, options, subject: sink.subject(), sink, remarks: Remarks::default() }
    }

    /// Starts a table. An error has only a cause, as the format knows the line.
    pub(crate) fn begin(&mut self, table: &Table) -> Result<Rows<'_, 'a>, String> {
        let layout = Layout::new(&table.columns, table.unit, self.subject, self.options)?;
        self.sink.begin(table, &layout)?;
        if let Some(note) = describe::note(table, &layout, self.options) {
            self.remarks.note(self.file, &note);
        }
        Ok(Rows {
            reader: self,
            layout,
            has_records: table.has_records,
            evidence: Evidence::default(),
            totals: Totals::default(),
            pose: Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown },
        })
    }

    pub(crate) fn warn(&mut self, text: &str) {
        self.remarks.warn(self.file, text);
    }

    pub(crate) fn into_remarks(self) -> Remarks {
        self.remarks
    }
}

impl Rows<'_, '_> {
    /// Takes a row. An error has only a cause, as the format knows the line.
    pub(crate) fn add(&mut self, cells: &dyn Cells) -> Result<(), String> {
        self.add_inlined(cells)
    }

    /// As [`add`](Self::add), but compiled anew for this kind of cells. That pays for delimited text alone.
    #[inline]
    pub(crate) fn add_inlined<C: Cells + ?Sized>(&mut self, cells: &C) -> Result<(), String> {
        let row = Row { cells, layout: &self.layout, evidence: &mut self.evidence, is_record: self.has_records };
        let entry = row.read(&mut self.pose)?;
        if let Some(column) = self.layout.id {
            self.totals.add(&entry, || cells.may_be_totals(column));
        }
        self.reader.sink.add(entry)
    }

    pub(crate) fn end(self) -> Result<(), Error> {
        let file = self.reader.file;
        self.evidence.commas.check().map_err(|fault| fault.in_file(file))?;
        self.totals.check(self.layout.subject).map_err(|fault| fault.in_file(file))?;
        checks::remark_on_headings(&self.layout, &self.evidence, file, &mut self.reader.remarks);
        self.reader.sink.end(file, &self.layout)
    }
}
