//! What every format gives to the next step: the names of columns, and rows of text.

use crate::poses::options::Unit;

/// All that a format says about its rows beforehand.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) title: String,
    pub(crate) columns: Vec<String>,
    /// The unit of headings, if the file states it apart from its columns.
    pub(crate) unit: Option<Unit>,
    /// For a format that fixes its columns: how it is read, in the words of a note.
    pub(crate) fixed_format: Option<&'static str>,
    /// The rows are records, which may leave out what they do not know.
    pub(crate) has_records: bool,
    /// The format is one of places, which seldom have headings.
    pub(crate) has_places: bool,
    /// The format can hold a list of scenes, which then stand for times.
    pub(crate) may_be_one_of_many: bool,
}

/// A row of a table.
pub(crate) trait Cells {
    fn line(&self) -> u64;

    /// The trimmed cell, unless the row lacks it.
    fn get(&self, column: usize) -> Option<&str>;

    /// A cell that holds a name, with the blanks that belong to it.
    fn name(&self, column: usize) -> Option<&str>;

    /// Whether the name in this column is what a spreadsheet calls its sums.
    fn may_be_totals(&self, _column: usize) -> bool {
        false
    }
}

/// A row whose cells are at hand as strings.
pub(crate) struct Texts<'a, T> {
    pub(crate) line: u64,
    pub(crate) cells: &'a [T],
}

impl<T: AsRef<str>> Cells for Texts<'_, T> {
    fn line(&self) -> u64 {
        self.line
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.name(column).map(str::trim)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(T::as_ref)
    }
}
