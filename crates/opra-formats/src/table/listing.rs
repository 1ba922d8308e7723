//! What a table claims, right or wrong, in one shape for every calculus.
//!
//! Relations are numbers: OPRA's by [`index`](opra_relation::BaseRelation::index), and those of another
//! calculus by their place among its relations. They take two bytes each, as OPRA's table at m = 16
//! has a thousand million entries.

use opra_calculi::Operation;
use opra_relation::Granularity;

/// The largest m of a table of OPRA. Its relations still fit two bytes.
pub(super) const MAX_M: u32 = 32;
/// Enough for the whole table at m = 16.
const MOST_ENTRIES: usize = 1_200_000_000;
const MOST_ROWS: usize = 20_000_000;

/// The claims of a table, in the order of its file, repeats included.
#[derive(Clone, Debug)]
pub struct Listing {
    /// The granularity of the calculus.
    pub m: Granularity,
    /// The rows of composition.
    pub composition: Section,
    /// The rows of each operation with one operand that the table has.
    pub unary: Vec<Section>,
    /// The identity, if the file names one.
    pub identity: Option<usize>,
    /// The list of base relations, if the file has one.
    pub relations: Option<Vec<usize>>,
}

/// The rows of one operation.
#[derive(Clone, Debug)]
pub struct Section {
    /// The operation.
    pub operation: Operation,
    /// The file that should hold every row. A program's answers have none, and may leave rows out.
    pub file: Option<String>,
    rows: Vec<StoredRow>,
    /// The results of all rows, one row after another.
    results: Vec<u16>,
}

#[derive(Clone, Copy, Debug)]
struct StoredRow {
    /// An operation with one operand uses only the first.
    operands: [u16; 2],
    line: u64,
    /// Where its results end. They start where those of the row before end.
    end: usize,
}

/// One row of a section.
#[derive(Clone, Copy, Debug)]
pub struct ListedRow<'a> {
    /// Two for composition, and otherwise one.
    pub operands: &'a [u16],
    /// The claimed results, as they are written.
    pub results: &'a [u16],
    /// The line in the section's file, or 0 if there is none.
    pub line: u64,
}

pub(super) fn check_granularity(m: Granularity) -> Result<(), String> {
    if m.get() > MAX_M {
        return Err(format!("audits work up to m = {MAX_M}, not m = {m}"));
    }
    Ok(())
}

impl Listing {
    pub(super) fn empty(m: Granularity) -> Self {
        let composition = Section::empty(Operation::Composition);
        Self { m, composition, unary: Vec::new(), identity: None, relations: None }
    }

    /// Composition, and then the other operations.
    pub(super) fn sections(&self) -> impl Iterator<Item = &Section> {
        std::iter::once(&self.composition).chain(&self.unary)
    }

    /// The section of an operation. It is begun if there is none yet.
    pub(super) fn section_mut(&mut self, operation: Operation) -> &mut Section {
        if operation == Operation::Composition {
            return &mut self.composition;
        }
        let place = self.unary.iter().position(|section| section.operation == operation).unwrap_or(self.unary.len());
        if place == self.unary.len() {
            self.unary.push(Section::empty(operation));
        }
        &mut self.unary[place]
    }

    /// Replaces the number of every relation.
    pub(super) fn renumber(&mut self, new_number: impl Fn(u16) -> u16) {
        for section in std::iter::once(&mut self.composition).chain(&mut self.unary) {
            for row in &mut section.rows {
                row.operands = row.operands.map(&new_number);
            }
            for result in &mut section.results {
                *result = new_number(*result);
            }
        }
        for declared in self.identity.iter_mut().chain(self.relations.iter_mut().flatten()) {
            *declared = new_number(*declared as u16).into();
        }
    }
}

impl Section {
    fn empty(operation: Operation) -> Self {
        Self { operation, file: None, rows: Vec::new(), results: Vec::new() }
    }

    /// How many operands each row has.
    #[inline]
    pub fn operand_count(&self) -> usize {
        if self.operation == Operation::Composition { 2 } else { 1 }
    }

    /// The number of rows.
    #[inline]
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The row at `place`, which must be below [`row_count`](Self::row_count).
    #[inline]
    pub fn row(&self, place: usize) -> ListedRow<'_> {
        let row = &self.rows[place];
        let start = if place == 0 { 0 } else { self.rows[place - 1].end };
        ListedRow {
            operands: &row.operands[..self.operand_count()],
            results: &self.results[start..row.end],
            line: row.line,
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = ListedRow<'_>> {
        (0..self.row_count()).map(|place| self.row(place))
    }

    /// Adds a result to the row that `end_row` will close.
    #[inline]
    pub(super) fn push_result(&mut self, result: u16) {
        self.results.push(result);
    }

    /// Closes a row, which has the results that were pushed since the last one.
    pub(super) fn end_row(&mut self, operands: &[u16], line: u64) -> Result<(), String> {
        let mut row = StoredRow { operands: [0; 2], line, end: self.results.len() };
        row.operands[..operands.len()].copy_from_slice(operands);
        self.rows.push(row);
        if self.rows.len() <= MOST_ROWS && self.results.len() <= MOST_ENTRIES {
            Ok(())
        } else if self.operation == Operation::Composition || self.results.len() > MOST_ENTRIES {
            Err(format!("the table is past the limit of {MOST_ROWS} rows or {MOST_ENTRIES} entries"))
        } else {
            Err(format!("the table is past the limit of {MOST_ROWS} rows"))
        }
    }
}
