//! A row below the header, as readers see it.

use super::record::Record;
use super::write::{is_totals, needs_guard};

/// A row with at least one cell that is not blank.
pub(crate) struct Row<'a> {
    /// The line on which it starts.
    pub(crate) line: u64,
    pub(super) cells: &'a Record,
}

impl Row<'_> {
    /// The number of cells, blank ones included.
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The trimmed cell, empty if the row is too short.
    #[inline(always)]
    pub(crate) fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column);
        if self.cells.is_quoted(column) { cell.trim() } else { cell }
    }

    /// A cell of users' text, as it was before it was guarded and written.
    #[inline(always)]
    pub(crate) fn text(&self, column: usize) -> &str {
        let cell = self.cells.get(column);
        match cell.as_bytes() {
            [b'\'', ..] if needs_guard(&cell[1..]) => &cell[1..],
            _ => cell,
        }
    }

    /// Whether the cell is named as a spreadsheet names its sums. Quotes around it alone make it a name.
    pub(crate) fn may_be_totals(&self, column: usize) -> bool {
        let is_quoted_alone = || (0..self.len()).all(|other| self.cells.is_quoted(other) == (other == column));
        is_totals(self.cell(column)) && !is_quoted_alone()
    }
}
