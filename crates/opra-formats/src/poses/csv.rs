//! Poses as delimited text.

use super::layout::Layout;
use super::options::Options;
use super::reader::{Reader, Table};
use super::row::Cells;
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

/// The header that the user gave or the file has, or else what is wrong if the file is delimited text.
pub(crate) fn header(input: &Input, options: &Options) -> Result<Header, Error> {
    if !options.columns.is_empty() && !Format::is_surely_bracketed(input) {
        return Ok(Header::given(input, &options.columns));
    }
    // Comments and keys in a bracketed file may look like a header with blanks between its names.
    let is_bracketed = Format::bracketed(input).is_some();
    match Header::find_best(input, |columns| Layout::score(columns, options)) {
        Some((header, (true, _))) if !(is_bracketed && header.is_doubtful(input)) => Ok(header),
        Some((header, (_, roles))) if roles > 0 && !starts_with_numbers(input) => {
            let cause = Layout::new(header.names(), None, options).err();
            Err(header.error(input, cause.unwrap_or_else(|| "the header is not followed by rows".into())))
        }
        _ if starts_with_numbers(input) => {
            Err(Error::at(input.name(), 1, "the file has no header: name its columns, as in --columns time,id,x,y"))
        }
        _ => Err(misfit(input, "scene", &["id", "x", "y", "heading"], "CSV, JSON or a SparQ scene")),
    }
}

fn starts_with_numbers(input: &Input) -> bool {
    let first = input.head().lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let cells: Vec<&str> =
        first.unwrap_or("").split([',', ';', '|', '\t', ' ']).filter(|cell| !cell.is_empty()).collect();
    let numbers = cells.iter().filter(|cell| short_decimal(cell).is_some()).count();
    numbers >= 2 && 2 * numbers >= cells.len()
}

/// `format` says how the file is read, if it is of a format that fixes its columns.
pub(crate) fn read(
    input: &mut Input,
    header: &Header,
    reader: &mut Reader<'_>,
    format: Option<&'static str>,
) -> Result<(), Error> {
    header.check_quotes(input)?;
    let table = Table { title: input.title(), columns: header.names().to_vec(), format, ..Table::default() };
    let mut rows = reader.begin(&table).map_err(|cause| header.error(input, cause))?;
    header.each_row(input, &[], |row| rows.add(row))?;
    rows.end()
}
