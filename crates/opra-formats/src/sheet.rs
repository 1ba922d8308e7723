//! CSV as spreadsheets save it: any common separator, titles above the header, blank rows.

use crate::input::{NOT_UTF8, unreadable};
use crate::{Error, Format, Input};
use std::borrow::Cow;
use std::io::Read;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header has to be among the first lines.
const LATEST_HEADER: usize = 50;
/// A spreadsheet runs a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// The header of a CSV input.
pub(crate) struct Header {
    line: u64,
    separator: u8,
    /// In lower case.
    columns: Vec<String>,
}

/// A row with at least one cell that is not blank.
pub(crate) struct Row<'a> {
    pub(crate) line: u64,
    cells: &'a csv::StringRecord,
}

impl Row<'_> {
    /// The trimmed cell, empty if the row is too short.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("").trim()
    }

    /// A cell of users' text, without the guard that [`guarded`] gave it.
    pub(crate) fn text(&self, column: usize) -> &str {
        let cell = self.cell(column);
        cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
    }
}

impl Header {
    /// Finds the first line that has a column for each group of names.
    pub(crate) fn find(input: &Input, required: &[&[&str]]) -> Option<Self> {
        let lines =
            (1..).zip(input.head().lines().take(if Format::is_surely_bracketed(input) { 0 } else { LATEST_HEADER }));
        let mut candidates = lines.flat_map(|(line, text)| {
            SEPARATORS.map(|separator| Self {
                line,
                separator,
                columns: text.split(char::from(separator)).map(column_name).collect(),
            })
        });
        candidates.find(|header| required.iter().all(|names| header.column(names).is_some()))
    }

    /// The first column with one of these names.
    pub(crate) fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.columns.iter().position(|column| column == name))
    }

    pub(crate) fn error(&self, input: &Input, cause: impl ToString) -> Error {
        Error::at(input.name(), self.line, cause)
    }

    /// Visits the rows below the header. `known` are the names of the columns that will be read.
    pub(crate) fn each_row(
        &self,
        input: &mut Input,
        known: &[&[&str]],
        mut visit: impl FnMut(&Row<'_>) -> Result<(), String>,
    ) -> Result<(), Error> {
        for name in known.iter().copied().flatten() {
            if self.columns.iter().filter(|column| column == name).count() > 1 {
                return Err(self.error(input, format!("two columns are called `{name}`")));
            }
        }
        while input.line() < self.line && input.next_line(&mut Vec::new())? {}
        let name = input.name().to_owned();
        // With a last line break, every record ends in one.
        let text = input.reader().chain(&b"\n"[..]);
        let mut reader =
            csv::ReaderBuilder::new().delimiter(self.separator).has_headers(false).flexible(true).from_reader(text);
        let mut cells = csv::StringRecord::new();
        loop {
            let more = reader.read_record(&mut cells);
            // The reader's own line for a record counts blank lines before it as part of it.
            let line = self.line + reader.position().line() - 1;
            match more {
                Ok(false) => return Ok(()),
                Err(error) if error.is_io_error() => return Err(unreadable(&name, &error)),
                Err(_) => return Err(Error::at(&name, line, NOT_UTF8)),
                Ok(true) => {}
            }
            let row = Row { line, cells: &cells };
            let filled = (0..cells.len()).filter(|&column| !row.cell(column).is_empty()).count();
            let is_comment = filled == 1 && row.cell(0).starts_with('#');
            let is_header = cells.len() == self.columns.len()
                && cells.iter().zip(&self.columns).all(|(cell, column)| column_name(cell) == *column);
            if filled == 0 || is_comment || is_header {
                continue;
            }
            if (self.columns.len()..cells.len()).any(|column| !row.cell(column).is_empty()) {
                let cause = format!(
                    "the row has {} cells and the header {}: a decimal comma or a missing quote?",
                    cells.len(),
                    self.columns.len()
                );
                return Err(Error::at(&name, line, cause));
            }
            visit(&row).map_err(|cause| Error::at(&name, line, cause))?;
        }
    }
}

/// NumPy writes a header as a comment.
fn column_name(cell: &str) -> String {
    cell.trim_start_matches('#').trim().trim_matches('"').trim().to_lowercase()
}

fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Users' text as a cell that a spreadsheet shows rather than runs.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Writes one row. Errors of `out` keep their kind, so that a closed pipe is still recognised.
pub(crate) fn write_row<T: AsRef<[u8]>>(
    out: &mut dyn std::io::Write,
    cells: impl IntoIterator<Item = T>,
) -> std::io::Result<()> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells)?;
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}
