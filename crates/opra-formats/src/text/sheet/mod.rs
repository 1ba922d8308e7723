//! Delimited text by RFC 4180, and as spreadsheets save it: any common separator, titles above the
//! header, blank rows.

mod lines;
mod record;

use crate::text::decimal::parse_number;
use crate::{Error, Format, Input};
use lines::each_line;
use record::{BLANKS, ESCAPED, Fault, Record};
use std::borrow::Cow;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header has to be among the first lines.
const LATEST_HEADER: usize = 50;
/// A spreadsheet runs a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 5] = ['=', '+', '-', '@', '\t'];
/// Reading turns these into others, or takes them for the sign of a binary file.
const LOST_IN_READING: [char; 3] = ['\r', '\0', '\u{1A}'];
/// What a spreadsheet calls the row that it sums a table in.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// The header of a CSV input.
pub(crate) struct Header {
    line: u64,
    last_line: u64,
    separator: u8,
    columns: Vec<String>,
    /// A wrong quote. The line is then split without regard to quotes, to be recognised all the same.
    fault: Option<Fault>,
}

/// A row with at least one cell that is not blank.
pub(crate) struct Row<'a> {
    pub(crate) line: u64,
    cells: &'a Record,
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

    /// A cell of users' text, as it was before [`guarded`] and [`write_row`].
    #[inline(always)]
    pub(crate) fn text(&self, column: usize) -> &str {
        let cell = self.cells.get(column);
        cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
    }

    /// Whether the cell is named as a spreadsheet names its sums. Quotes around it alone make it a name.
    pub(crate) fn may_be_totals(&self, column: usize) -> bool {
        let quoted = (0..self.cells.len()).filter(|&column| self.cells.is_quoted(column));
        is_totals(self.cell(column)) && !quoted.eq([column])
    }
}

impl Header {
    /// Finds the first line that has a column for each group of names.
    pub(crate) fn find(input: &Input, required: &[&[&str]]) -> Option<Self> {
        Self::candidates(input, &SEPARATORS).find(|header| required.iter().all(|names| header.column(names).is_some()))
    }

    /// The first of the lines that `score` rates highest. Blanks separate only if nothing else does as well.
    pub(crate) fn find_best<S: Ord>(input: &Input, score: impl Fn(&[String]) -> S) -> Option<(Self, S)> {
        let candidates = Self::candidates(input, &SEPARATORS).chain(Self::candidates(input, &[BLANKS]));
        let rated = candidates.filter(|header| header.columns.len() > 1).map(|header| {
            let score = score(&header.columns);
            (header, score)
        });
        let (mut best, score) = rated.min_by(|a, b| b.1.cmp(&a.1))?;
        // NumPy writes a header as it is given, whatever separates the rows.
        let mut lines = input.head().lines().skip(best.line as usize - 1).map(str::trim);
        let is_comment = lines.next().is_some_and(|header| header.starts_with('#'));
        let has_blanks = |row: &str| !row.contains(char::from(best.separator)) && row.contains([' ', '\t']);
        if is_comment && lines.find(|line| !line.is_empty() && !line.starts_with('#')).is_some_and(has_blanks) {
            best.separator = BLANKS;
        }
        Some((best, score))
    }

    /// A header for an input that has none, or one to be replaced. Rows may have more cells.
    pub(crate) fn given(input: &Input, names: &[String]) -> Self {
        let is_row = |header: &Self| {
            let is_number = |cell: &String| parse_number(&cell.replacen(',', ".", 1)).is_ok();
            let is_comment =
                input.head().lines().nth(header.line as usize - 1).is_some_and(|line| line.starts_with('#'));
            !is_comment
                && header.columns.len() >= names.len()
                && header.columns.iter().filter(|cell| is_number(cell)).count() > 1
        };
        let first_row = Self::candidates(input, &[b';', b'|', b'\t', b',', BLANKS]).find(is_row);
        let guess = if input.head().contains(',') { b',' } else { BLANKS };
        let (line, separator, width) =
            first_row.map_or((1, guess, 0), |row| (row.line, row.separator, row.columns.len()));
        let mut columns = names.to_vec();
        columns.resize(width.max(names.len()), String::new());
        Self { line, last_line: line - 1, separator, columns, fault: None }
    }

    /// The columns' names as they are written.
    pub(crate) fn names(&self) -> &[String] {
        &self.columns
    }

    /// Whether the line may as well be a part of a Lisp or JSON file.
    pub(crate) fn is_doubtful(&self, input: &Input) -> bool {
        let line = input.head().lines().nth(self.line as usize - 1).unwrap_or("").trim_start();
        let is_lisp_comment = line.starts_with(';') && self.separator != b';';
        self.separator == BLANKS || self.fault.is_some() || is_lisp_comment || line.starts_with(['(', '[', '{'])
    }

    /// Fails if a quote in the header is wrong.
    pub(crate) fn check_quotes(&self, input: &Input) -> Result<(), Error> {
        self.fault.as_ref().map_or(Ok(()), |(line, cause)| Err(Error::at(input.name(), *line, cause)))
    }

    /// Each of the first lines as a header, with each separator.
    fn candidates<'a>(input: &'a Input, separators: &'a [u8]) -> impl Iterator<Item = Self> + 'a {
        let count = if Format::is_surely_bracketed(input) { 0 } else { LATEST_HEADER };
        let lines = 0..input.head().lines().take(count).count();
        lines.flat_map(move |above| separators.iter().map(move |&separator| Self::at(input, above, separator)))
    }

    fn at(input: &Input, above: usize, separator: u8) -> Self {
        let line = above as u64 + 1;
        let mut lines = input.head().lines().skip(above);
        // NumPy writes a header as a comment.
        let first = lines.next().unwrap_or("").trim_start_matches('#');
        let (mut record, mut last_line) = (Record::default(), line);
        let mut outcome = record.add_line(first, line, separator);
        while let (Ok(false), Some(next)) = (&outcome, lines.next()) {
            last_line += 1;
            outcome = record.add_line(next, last_line, separator);
        }
        let fault = outcome.and_then(|_| record.check_closed()).err();
        if fault.is_some() {
            record.split_plainly(&first.replace('"', ""), separator);
        }
        let mut columns: Vec<String> = (0..record.len()).map(|column| column_name(record.get(column)).into()).collect();
        if separator == BLANKS {
            // In `x [m] y [m]`, the units are no columns.
            columns.dedup_by(|unit, name| {
                unit.starts_with(['[', '(']) && {
                    *name += unit;
                    true
                }
            });
        }
        Self { line, last_line, separator, columns, fault }
    }

    /// The first column with one of these names, in any letter case.
    pub(crate) fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.columns.iter().position(|column| column.eq_ignore_ascii_case(name)))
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
        self.check_quotes(input)?;

        for name in known.iter().copied().flatten() {
            if self.columns.iter().filter(|column| column.eq_ignore_ascii_case(name)).count() > 1 {
                return Err(self.error(input, format!("two columns are called `{name}`")));
            }
        }
        let (mut cells, mut first_line) = (Record::default(), 0);
        each_line(input, self.last_line, |number, text| {
            if !cells.is_open() {
                first_line = number;
                if self.is_comment(text) {
                    return Ok(());
                }
            }
            if cells.add_line(text, number, self.separator)? {
                let row = Row { line: first_line, cells: &cells };
                if self.is_data(&row).map_err(|cause| (first_line, cause))? {
                    visit(&row).map_err(|cause| (first_line, cause))?;
                }
            }
            Ok(())
        })?;
        cells.check_closed().map_err(|(line, cause)| Error::at(input.name(), line, cause))
    }

    /// A name may start with `#` too, so a comment is a line that does not look like a row.
    #[inline]
    fn is_comment(&self, line: &str) -> bool {
        !matches!(line.as_bytes(), [b'$'..=b'~', ..])
            && line.trim_start().strip_prefix('#').is_some_and(|rest| {
                let cells = || rest.split(char::from(self.separator));
                let is_prose = rest.starts_with(' ') && cells().count() < self.columns.len();
                self.separator == BLANKS || is_prose || cells().skip(1).all(|cell| cell.trim().is_empty())
            })
    }

    /// Whether a row is neither blank nor the header again.
    #[inline(always)]
    fn is_data(&self, row: &Row<'_>) -> Result<bool, String> {
        let first = row.cell(0).as_bytes().first();
        let differs = |first: &u8| {
            *first != b'#' && !self.columns[0].as_bytes().first().is_some_and(|own| own.eq_ignore_ascii_case(first))
        };
        if row.len() == self.columns.len() && first.is_some_and(differs) { Ok(true) } else { self.is_unusual_data(row) }
    }

    fn is_unusual_data(&self, row: &Row<'_>) -> Result<bool, String> {
        let (count, wanted) = (row.cells.len(), self.columns.len());
        if (wanted..count).any(|column| !row.cell(column).is_empty()) {
            return Err(format!(
                "the row has {count} cells and the header {wanted}: a decimal comma or a missing quote?"
            ));
        }
        let repeats = |(column, name): (usize, &String)| column_name(row.cell(column)).eq_ignore_ascii_case(name);
        let is_header = count == wanted && self.columns.iter().enumerate().all(repeats);
        Ok(!is_header && (0..count).any(|column| !row.cell(column).is_empty()))
    }
}

fn column_name(cell: &str) -> &str {
    cell.trim_start_matches('#').trim()
}

fn is_totals(text: &str) -> bool {
    TOTALS.iter().any(|name| name.eq_ignore_ascii_case(text))
}

fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Users' text as a cell that a spreadsheet shows rather than runs.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    let text: Cow<'_, str> = if needs_guard(text) { format!("'{text}").into() } else { text.into() };
    if text.contains(LOST_IN_READING) || text.starts_with(ESCAPED) {
        return format!("{ESCAPED}{}", serde_json::Value::from(text)).into();
    }
    text
}

/// Adds a cell, in quotes if it would read back otherwise without them.
pub(crate) fn push_cell(row: &mut Vec<u8>, cell: &[u8]) {
    let text = String::from_utf8_lossy(cell);
    if text.contains([',', '"', '\n', '\r']) || text.starts_with('#') || text.trim() != text || is_totals(&text) {
        row.push(b'"');
        row.extend(text.replace('"', "\"\"").bytes());
        row.push(b'"');
    } else {
        row.extend_from_slice(cell);
    }
}

/// Writes one row. Errors of `out` keep their kind, so that a closed pipe is still recognised.
pub(crate) fn write_row<T: AsRef<[u8]>>(
    out: &mut dyn std::io::Write,
    cells: impl IntoIterator<Item = T>,
) -> std::io::Result<()> {
    let mut row = Vec::with_capacity(256);
    for cell in cells {
        push_cell(&mut row, cell.as_ref());
        row.push(b',');
    }
    row.pop();
    row.push(b'\n');
    out.write_all(&row)
}
