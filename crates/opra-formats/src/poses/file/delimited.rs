//! Delimited text. Its header is the line whose names are most like those of the columns that are wanted.

use super::table::{Cells, Table};
use crate::poses::meaning::layout::{Layout, Likeness};
use crate::poses::options::{Options, Subject};
use crate::poses::reader::Reader;
use crate::text::decimal::short_decimal;
use crate::text::resemblance::misfit;
use crate::text::sheet::{Header, Row};
use crate::{Error, Format, Input};

impl Cells for Row<'_> {
    fn line(&self) -> u64 {
        self.line
    }

    #[inline(always)]
    fn get(&self, column: usize) -> Option<&str> {
        (column < self.len()).then(|| self.cell(column))
    }

    #[inline]
    fn name(&self, column: usize) -> Option<&str> {
        Some(self.text(column))
    }

    fn may_be_totals(&self, column: usize) -> bool {
        Row::may_be_totals(self, column)
    }
}

/// `fixed_format` says how the file is read, if it is of a format that fixes its columns.
pub(super) fn read(
    input: &mut Input,
    header: &Header,
    fixed_format: Option<&'static str>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    header.check_quotes(input)?;
    let table = Table { title: input.title(), columns: header.names().to_vec(), fixed_format, ..Table::default() };
    let mut rows = reader.begin(&table).map_err(|cause| header.error(input, cause))?;
    header.each_row(input, &[], |row| rows.add_inlined(row))?;
    rows.end()
}

/// The header that the user gave or the file has, or else what is wrong if the file is delimited text.
pub(super) fn header(input: &Input, subject: Subject, options: &Options) -> Result<Header, Error> {
    if !options.columns.is_empty() && !Format::is_surely_bracketed(input) {
        return Ok(Header::given(input, &options.columns));
    }
    let Some((best, likeness)) = Header::find_best(input, |columns| Likeness::of(columns, subject, options)) else {
        return Err(no_header(input, subject));
    };
    if is_header(input, &best, likeness) {
        return Ok(best);
    }
    let is_near_miss = match likeness {
        Likeness::Partial { roles: 0 } => false,
        // Points and dipoles need so few columns that the message can list them all.
        Likeness::Partial { .. } => subject == Subject::Poses || !options.roles.is_empty(),
        Likeness::Positioned { .. } | Likeness::Plain => true,
    };
    if !is_near_miss || starts_with_numbers(input) {
        return Err(no_header(input, subject));
    }
    Err(match Layout::new(best.names(), None, subject, options) {
        Ok(_) => best.error(input, "the header is not followed by rows"),
        Err(cause) => best.error(input, cause),
    })
}

fn is_header(input: &Input, line: &Header, likeness: Likeness) -> bool {
    match likeness {
        Likeness::Partial { .. } => false,
        Likeness::Plain if !line.is_split_at_blanks() => true,
        // Comments and keys in a bracketed file may look like a header with blanks between its names.
        _ => Format::bracketed(input).is_none() || !line.is_doubtful(input),
    }
}

fn no_header(input: &Input, subject: Subject) -> Error {
    if starts_with_numbers(input) {
        let example = if subject == Subject::Dipoles { "id,x1,y1,x2,y2" } else { "time,id,x,y" };
        let cause = format!("the file has no header: name its columns, as in --columns {example}");
        return Error::at(input.name(), 1, cause);
    }
    let numbers = if subject == Subject::Poses { &["x", "y", "heading"] } else { subject.numbers() };
    misfit(input, "scene", &[&["id"], numbers].concat(), "CSV, JSON or a SparQ scene")
}

/// Whether at least half of the first line's cells, and at least two, are numbers.
fn starts_with_numbers(input: &Input) -> bool {
    let first = input.first_lines().next().unwrap_or("");
    let cells: Vec<&str> = first.split([',', ';', '|', '\t', ' ']).filter(|cell| !cell.is_empty()).collect();
    let numbers = cells.iter().filter(|cell| short_decimal(cell).is_some()).count();
    numbers >= 2 && 2 * numbers >= cells.len()
}
