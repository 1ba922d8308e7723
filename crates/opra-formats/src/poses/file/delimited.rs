//! Delimited text. Its header is the line whose names are most like those of the columns that are wanted.

use super::table::{Cells, Table};
use crate::poses::meaning::groups;
use crate::poses::meaning::likeness::{self, Likeness};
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

    #[inline(always)]
    fn name(&self, column: usize) -> Option<&str> {
        Some(self.text(column))
    }

    fn may_be_totals(&self, column: usize) -> bool {
        Row::may_be_totals(self, column)
    }
}

/// `table` has what the format says apart from the header.
pub(super) fn read(input: &mut Input, header: &Header, table: Table, reader: &mut Reader<'_>) -> Result<(), Error> {
    header.check_quotes(input)?;
    let table = Table { title: input.title(), line: Some(header.line()), columns: header.names().to_vec(), ..table };
    check_levels(input, header, reader.options)?;
    let mut rows = reader.begin(table)?;
    header.visit_rows(input, |row| rows.add_inlined(row))?;
    rows.end()
}

/// Where `x` heads several columns, the rows above tell them apart.
fn check_levels(input: &Input, header: &Header, options: &Options) -> Result<(), Error> {
    let has_several_x = header.names().iter().filter(|name| name.eq_ignore_ascii_case("x")).count() > 1;
    if !has_several_x || options.header_rows.is_some() || !options.roles.is_empty() {
        return Ok(());
    }
    let count = header.rows_up_to_here(input);
    let Some(stacked) = Header::stacked(input, count).filter(|_| count > 1) else { return Ok(()) };
    let cause = format!("two columns are called `x`: if the rows above name them, give --header-rows {count}");
    Err(header.error(input, cause + &groups::advice(stacked.names(), options)))
}

/// The header that the user gave or the file has, or else what is wrong if the file is delimited text.
pub(super) fn header(input: &Input, subject: Subject, options: &Options) -> Result<Header, Error> {
    if !options.columns.is_empty() && !Format::is_surely_bracketed(input) {
        return Ok(Header::given(input, &options.columns));
    }
    if let Some(count) = options.header_rows {
        let too_few = || Error::of(input.name(), format!("the file does not start with a header of {count} rows"));
        return Header::stacked(input, count).ok_or_else(too_few);
    }
    let Some((best, likeness)) = Header::find_best(input, |columns| Likeness::of(columns, subject, options)) else {
        return Err(no_header(input, subject));
    };
    if is_header(input, &best, likeness) {
        return Ok(best);
    }
    let has_groups = subject == Subject::Poses && !groups::advice(best.names(), options).is_empty();
    let is_near_miss = match likeness {
        _ if has_groups || options.wide => true,
        Likeness::Partial { roles: 0 } => false,
        // Points and dipoles need so few columns that the message can list them all.
        Likeness::Partial { .. } => subject == Subject::Poses || !options.roles.is_empty(),
        Likeness::Positioned { .. } | Likeness::Plain => true,
    };
    if !is_near_miss || starts_with_numbers(input) {
        return Err(no_header(input, subject));
    }
    Err(best.error(input, likeness::shortcoming(best.names(), subject, options)))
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
        // Numbers alone do not show which of them is the id and which the time, so no order is proposed.
        let roles = match subject {
            Subject::Poses => "`id`, `time`, `x`, `y` or `heading`",
            Subject::Points => "`id`, `time`, `x` or `y`",
            Subject::Dipoles => "`id`, `x1`, `y1`, `x2` or `y2`",
        };
        let cause = format!(
            "the file has no header: give --columns with a name for each column, in the file's own order and \
             with commas between them; a name is {roles}, or `_` for any other"
        );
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
