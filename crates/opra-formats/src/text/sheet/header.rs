//! Finding the header, and with it the separator: each of the first lines is tried with each separator.

use super::levels::joined_names;
use super::lines::each_line;
use super::record::{BLANKS, Progress, Record};
use super::row::Row;
use crate::error::{Error, Fault};
use crate::text::decimal::parse_number;
use crate::text::format::Format;
use crate::text::input::Input;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Without names to go by, a comma is tried late, as it may be the decimal mark.
const SEPARATORS_OF_NUMBERS: [u8; 5] = [b';', b'|', b'\t', b',', BLANKS];
/// The header has to be among the first lines.
const LATEST_HEADER: usize = 50;

/// The header of a CSV input.
pub(crate) struct Header {
    line: u64,
    /// The rows start below it. A quoted name may span lines, and a header that is given has none.
    last_line: u64,
    separator: u8,
    columns: Vec<String>,
    /// A wrong quote. The line is then split without regard to quotes, to be recognised all the same.
    fault: Option<Fault>,
}

impl Header {
    /// Finds the first line that has a column for each group of names.
    pub(crate) fn find(input: &Input, required: &[&[&str]]) -> Option<Self> {
        Self::candidates(input, &SEPARATORS).find(|header| required.iter().all(|names| header.column(names).is_some()))
    }

    /// The first of the lines that `score` rates highest. Blanks separate only if nothing else does as well.
    pub(crate) fn find_best<S: Ord>(input: &Input, score: impl Fn(&[String]) -> S) -> Option<(Self, S)> {
        let mut best: Option<(Self, S)> = None;
        for header in Self::candidates(input, &SEPARATORS).chain(Self::candidates(input, &[BLANKS])) {
            if header.columns.len() < 2 {
                continue;
            }
            let score = score(&header.columns);
            if best.as_ref().is_none_or(|(_, best_score)| score > *best_score) {
                best = Some((header, score));
            }
        }
        let (mut header, score) = best?;
        if header.is_comment_above_blanks(input) {
            header.separator = BLANKS;
        }
        Some((header, score))
    }

    /// NumPy writes a header as a comment and as it is given, though blanks separate the rows.
    fn is_comment_above_blanks(&self, input: &Input) -> bool {
        let below = input.head().lines().skip(self.line as usize);
        let first_row = below.map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        self.written(input).trim_start().starts_with('#')
            && first_row.is_some_and(|row| !row.contains(char::from(self.separator)) && row.contains([' ', '\t']))
    }

    /// A header for an input that has none, or one to be replaced. Rows may have more cells.
    pub(crate) fn given(input: &Input, names: &[String]) -> Self {
        let separator = if input.head().contains(',') { b',' } else { BLANKS };
        let mut header = Self { line: 1, last_line: 0, separator, columns: names.to_vec(), fault: None };
        let mut lines = Self::candidates(input, &SEPARATORS_OF_NUMBERS);
        if let Some(first_row) = lines.find(|line| line.columns.len() >= names.len() && line.is_numeric_row(input)) {
            header.line = first_row.line;
            header.last_line = first_row.line - 1;
            header.separator = first_row.separator;
            header.columns.resize(first_row.columns.len(), String::new());
        }
        header
    }

    /// The header that the first `count` rows make together, if the input has so many.
    pub(crate) fn stacked(input: &Input, count: usize) -> Option<Self> {
        let mut best: Option<Vec<Self>> = None;
        let width = |rows: &[Self]| rows.last().map_or(0, |last| last.columns.len());
        for separator in SEPARATORS.iter().chain(&[BLANKS]) {
            let rows: Vec<Self> = Self::below_titles(input, separator).take(count).collect();
            let least_width = best.as_deref().map_or(1, width);
            let is_better = width(&rows) > least_width && (*separator != BLANKS || best.is_none());
            if rows.len() == count && is_better {
                best = Some(rows);
            }
        }
        let mut rows = best?;
        let levels: Vec<Vec<String>> = rows.iter().map(|row| row.columns.clone()).collect();
        Some(Self { columns: joined_names(&levels), ..rows.pop()? })
    }

    /// The first lines that are not blank, from the first on that has more than a title in its first cell.
    fn below_titles<'a>(input: &'a Input, separator: &'a u8) -> impl Iterator<Item = Self> + 'a {
        let lines = Self::candidates(input, std::slice::from_ref(separator));
        let filled = lines.filter(|line| !line.columns.iter().all(String::is_empty));
        filled.skip_while(|line| line.columns.iter().skip(1).all(String::is_empty))
    }

    /// How many rows a header would have that starts below any titles and ends with this line.
    pub(crate) fn rows_up_to_here(&self, input: &Input) -> usize {
        Self::below_titles(input, &self.separator).take_while(|line| line.line <= self.line).count()
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// Whether the line is no comment, and has at least the two numbers of a position.
    fn is_numeric_row(&self, input: &Input) -> bool {
        let numbers = self.columns.iter().filter(|cell| parse_number(&cell.replacen(',', ".", 1)).is_ok());
        !self.written(input).starts_with('#') && numbers.count() >= 2
    }

    /// Each of the first lines as a header, with each separator.
    fn candidates<'a>(input: &'a Input, separators: &'a [u8]) -> impl Iterator<Item = Self> + 'a {
        let most = if Format::is_surely_bracketed(input) { 0 } else { LATEST_HEADER };
        let count = input.head().lines().take(most).count() as u64;
        (1..=count).flat_map(move |line| separators.iter().map(move |&separator| Self::at(input, line, separator)))
    }

    /// The header that starts on this line.
    fn at(input: &Input, line: u64, separator: u8) -> Self {
        let mut lines = input.head().lines().skip(line as usize - 1);
        // NumPy writes a header as a comment.
        let first = lines.next().unwrap_or("").trim_start_matches('#');
        let mut record = Record::default();
        let mut last_line = line;
        let mut outcome = record.add_line(first, line, separator);
        while let Ok(Progress::InsideQuotes) = outcome
            && let Some(next) = lines.next()
        {
            last_line += 1;
            outcome = record.add_line(next, last_line, separator);
        }
        let fault = outcome.and_then(|_| record.check_closed()).err();
        if fault.is_some() {
            record.split_plainly(&first.replace('"', ""), separator);
        }
        Self { line, last_line, separator, columns: column_names(&record, separator), fault }
    }

    /// The header's first line.
    fn written<'a>(&self, input: &'a Input) -> &'a str {
        input.head().lines().nth(self.line as usize - 1).unwrap_or("")
    }

    /// The columns' names as they are written.
    pub(crate) fn names(&self) -> &[String] {
        &self.columns
    }

    /// The first column with one of these names, in any letter case.
    pub(crate) fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.columns.iter().position(|column| column.eq_ignore_ascii_case(name)))
    }

    pub(crate) fn is_split_at_blanks(&self) -> bool {
        self.separator == BLANKS
    }

    /// Whether the line may as well be a part of a Lisp or JSON file.
    pub(crate) fn is_doubtful(&self, input: &Input) -> bool {
        let line = self.written(input).trim_start();
        let is_lisp_comment = line.starts_with(';') && self.separator != b';';
        self.is_split_at_blanks() || self.fault.is_some() || is_lisp_comment || line.starts_with(['(', '[', '{'])
    }

    /// Fails if a quote in the header is wrong.
    pub(crate) fn check_quotes(&self, input: &Input) -> Result<(), Error> {
        match &self.fault {
            Some(fault) => Err(fault.clone().in_file(input.name())),
            None => Ok(()),
        }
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
        self.check_unique(input, known)?;
        self.visit_rows(input, |row| visit(row).map_err(|cause| Fault::new(row.line, cause)))
    }

    /// As [`each_row`](Self::each_row), for a visitor that may find fault with an earlier line.
    pub(crate) fn visit_rows(
        &self,
        input: &mut Input,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), Fault>,
    ) -> Result<(), Error> {
        let mut record = Record::default();
        let mut first_line = 0;
        each_line(input, self.last_line, |number, text| {
            if !record.is_open() {
                if self.is_comment(text) {
                    return Ok(());
                }
                first_line = number;
            }
            if record.add_line(text, number, self.separator)? == Progress::InsideQuotes {
                return Ok(());
            }
            let row = Row { line: first_line, cells: &record };
            if self.is_plainly_data(&row) || self.is_data(&row)? {
                visit(&row)?;
            }
            Ok(())
        })?;
        record.check_closed().map_err(|fault| fault.in_file(input.name()))
    }

    fn check_unique(&self, input: &Input, known: &[&[&str]]) -> Result<(), Error> {
        for name in known.iter().copied().flatten() {
            if self.columns.iter().filter(|column| column.eq_ignore_ascii_case(name)).count() > 1 {
                return Err(self.error(input, format!("two columns are called `{name}`")));
            }
        }
        Ok(())
    }

    /// A name may start with `#` too, so a comment is a line that does not look like a row.
    #[inline(always)]
    fn is_comment(&self, line: &str) -> bool {
        // Nearly every line starts with a visible character that comes after `#` in ASCII.
        if let [b'$'..=b'~', ..] = line.as_bytes() {
            return false;
        }
        let Some(rest) = line.trim_start().strip_prefix('#') else { return false };
        let cells: Vec<&str> = rest.split(char::from(self.separator)).collect();
        let is_prose = rest.starts_with(' ') && cells.len() < self.columns.len();
        let has_one_cell = cells[1..].iter().all(|cell| cell.trim().is_empty());
        self.is_split_at_blanks() || is_prose || has_one_cell
    }

    /// A quick test that most rows pass: one of full width is data if it starts otherwise than the header.
    #[inline(always)]
    fn is_plainly_data(&self, row: &Row<'_>) -> bool {
        match row.cell(0).as_bytes().first() {
            Some(first) if *first != b'#' && row.len() == self.columns.len() => {
                self.columns[0].as_bytes().first().is_none_or(|own| !own.eq_ignore_ascii_case(first))
            }
            _ => false,
        }
    }

    /// Whether a row is neither blank nor the header again. One with too many cells is an error.
    fn is_data(&self, row: &Row<'_>) -> Result<bool, Fault> {
        let count = row.len();
        let wanted = self.columns.len();
        let is_filled = |column: usize| !row.cell(column).is_empty();
        if (wanted..count).any(is_filled) {
            let cause =
                format!("the row has {count} cells and the header {wanted}: a decimal comma or a missing quote?");
            return Err(Fault::new(row.line, cause));
        }
        let repeats_name = |column: usize| column_name(row.cell(column)).eq_ignore_ascii_case(&self.columns[column]);
        let is_header = count == wanted && (0..count).all(repeats_name);
        Ok(!is_header && (0..count).any(is_filled))
    }
}

fn column_names(record: &Record, separator: u8) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for column in 0..record.len() {
        let name = column_name(record.get(column));
        match names.last_mut() {
            // In `x [m] y [m]`, the units are no columns.
            Some(last) if separator == BLANKS && name.starts_with(['[', '(']) => last.push_str(name),
            _ => names.push(name.to_owned()),
        }
    }
    names
}

fn column_name(cell: &str) -> &str {
    cell.trim_start_matches('#').trim()
}
