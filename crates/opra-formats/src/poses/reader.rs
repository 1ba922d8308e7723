//! Joins the three steps of reading.
//!
//! A format calls [`Reader::begin`] for each table that it finds, [`Rows::add`] for each row, and
//! [`Rows::end`]. The first rows are held back until the table's layout is worked out from them and the
//! columns' names. From then on each row becomes an entry at once, which is checked and handed to a sink.

use super::doubts::Doubts;
use super::file::table::{Cells, HeldRow, Table};
use super::meaning::describe;
use super::meaning::entry::{Evidence, Outcome};
use super::meaning::groups::Wide;
use super::meaning::layout::Layout;
use super::meaning::row::Row;
use super::options::{Options, Subject};
use super::remarks::Remarks;
use super::results::checks::Totals;
use super::results::sink::Sink;
use crate::Error;
use crate::error::{Fault, listed};
use opra_geom::{Facing, Pose};

/// So many rows are held back, or fewer if they have this many cells.
const HELD_ROWS: usize = 4_000;
const HELD_CELLS: usize = 200_000;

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
    wide: Option<Wide>,
    long: LongRows<'r, 'a>,
}

/// The same, once each row is that of one object.
struct LongRows<'r, 'a> {
    reader: &'r mut Reader<'a>,
    table: Table,
    held: Vec<HeldRow>,
    /// `None` while rows are held back.
    flow: Option<Box<Flow>>,
}

/// The way of a row, once the layout is known.
struct Flow {
    layout: Layout,
    has_records: bool,
    evidence: Evidence,
    totals: Totals,
    doubts: Doubts,
    /// Each row's pose is written here in turn.
    pose: Pose,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(file: &'a str, options: &'a Options, sink: &'a mut dyn Sink) -> Self {
        Self { file, options, subject: sink.wanted().subject, sink, remarks: Remarks::default() }
    }

    /// Starts a table.
    pub(crate) fn begin(&mut self, mut table: Table) -> Result<Rows<'_, 'a>, Error> {
        let wide =
            if self.options.wide && table.fixed_format.is_none() { Some(self.lengthen(&mut table)?) } else { None };
        Ok(Rows { wide, long: LongRows { reader: self, table, held: Vec::new(), flow: None } })
    }

    /// Gives a wide table the columns of a long one.
    fn lengthen(&mut self, table: &mut Table) -> Result<Wide, Error> {
        let wide = Wide::new(&table.columns, &table.title, self.options);
        let mut wide = wide.map_err(|cause| Fault::near(table.line, cause).in_file(self.file))?;
        let counts_rows = wide.count_rows_if_untimed(self.options);
        let times = if counts_rows { ", and the rows count as times from 1" } else { "" };
        self.note(&format!("each row has columns for the objects {}{times}", listed(wide.names())));
        table.columns.clone_from(&wide.columns);
        Ok(wide)
    }

    pub(crate) fn note(&mut self, text: &str) {
        self.remarks.note(self.file, text);
    }

    pub(crate) fn warn(&mut self, text: &str) {
        self.remarks.warn(self.file, text);
    }

    pub(crate) fn into_remarks(self) -> Remarks {
        self.remarks
    }
}

impl Rows<'_, '_> {
    /// Takes a row. An error may be that of an earlier one, which was held back.
    pub(crate) fn add(&mut self, cells: &dyn Cells) -> Result<(), Error> {
        self.add_any(cells).map_err(|fault| fault.in_file(self.long.reader.file))
    }

    /// As [`add`](Self::add), but compiled anew for this kind of cells. That pays for delimited text alone.
    #[inline]
    pub(crate) fn add_inlined(&mut self, cells: &impl Cells) -> Result<(), Fault> {
        match (&self.wide, &mut self.long.flow) {
            (None, Some(flow)) => flow.add(cells, self.long.reader.sink),
            _ => self.add_any(cells),
        }
    }

    #[inline(never)]
    fn add_any(&mut self, cells: &dyn Cells) -> Result<(), Fault> {
        match &mut self.wide {
            Some(wide) => wide.split(cells, |cells| self.long.add(cells)),
            None => self.long.add(cells),
        }
    }

    pub(crate) fn end(self) -> Result<(), Error> {
        let mut long = self.long;
        let file = long.reader.file;
        let flow = match long.flow.take() {
            Some(flow) => flow,
            None => long.release().map_err(|fault| fault.in_file(file))?,
        };
        let Flow { layout, evidence, totals, doubts, .. } = *flow;
        evidence.commas.check().map_err(|fault| fault.in_file(file))?;
        totals.check(layout.subject).map_err(|fault| fault.in_file(file))?;
        let reader = long.reader;
        doubts.remark(&layout, &evidence, reader.options, file, &mut reader.remarks);
        reader.sink.end(file, &layout)
    }
}

impl LongRows<'_, '_> {
    fn add(&mut self, cells: &dyn Cells) -> Result<(), Fault> {
        if let Some(flow) = &mut self.flow {
            return flow.add(cells, self.reader.sink);
        }
        let width = self.table.columns.len();
        self.held.push(HeldRow::of(cells, width));
        if self.held.len() >= HELD_ROWS || self.held.len() * width >= HELD_CELLS {
            self.flow = Some(self.release()?);
        }
        Ok(())
    }

    /// Works out the layout, and reads the rows that were held back.
    fn release(&mut self) -> Result<Box<Flow>, Fault> {
        let Self { reader, table, .. } = self;
        let held = std::mem::take(&mut self.held);
        let of_table = |cause: String| Fault::near(table.line, cause);
        let wanted = reader.sink.wanted();
        let layout = Layout::new(table, &held, &wanted, reader.options).map_err(of_table)?;
        let doubts = Doubts::new(table, &layout, &held, &wanted, reader.options)?;
        reader.sink.begin(table, &layout).map_err(of_table)?;
        if let Some(note) = describe::note(table, &layout, reader.options) {
            reader.note(&note);
        }
        let mut flow = Box::new(Flow {
            layout,
            has_records: table.has_records,
            evidence: Evidence::default(),
            totals: Totals::default(),
            doubts,
            pose: Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown },
        });
        for row in &held {
            flow.add::<dyn Cells>(row, reader.sink)?;
        }
        Ok(flow)
    }
}

impl Flow {
    #[inline]
    fn add<C: Cells + ?Sized>(&mut self, cells: &C, sink: &mut dyn Sink) -> Result<(), Fault> {
        let at_line = |cause: String| Fault::new(cells.line(), cause);
        let row = Row::new(cells, &self.layout, &mut self.evidence, self.has_records);
        match row.read(&mut self.pose).map_err(at_line)? {
            Outcome::LeftOut(lack) => sink.leave_out(lack, cells.line()).map_err(at_line),
            Outcome::Read(entry) => {
                if let Some(column) = self.layout.id {
                    self.totals.add(&entry, || cells.may_be_totals(column));
                }
                self.doubts.add(&entry);
                sink.add(&entry).map_err(at_line)
            }
        }
    }
}
