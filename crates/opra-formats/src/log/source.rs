//! Where poses come from, and telling the formats apart.

use super::remarks::Remarks;
use super::{geojson, gpx, robots};
use crate::poses::{self, Options, Reader, Sink, Table, Texts};
use crate::text::json;
use crate::{Error, Format, Input};
use std::fmt::Write;

/// A format that is read whole has a lower limit than one that streams.
const LARGEST_DOCUMENT_MIB: u64 = 64;
const IN_MEMORY: &str = "columns";

/// A file, or columns in memory.
#[non_exhaustive]
pub enum Source {
    /// A file of any format.
    Input(Input),
    /// Named columns of one length, read as those of a file are. Messages count rows from 1.
    Columns(Vec<(String, Column)>),
}

/// A column in memory.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// Cells as a file would have them.
    Text(Vec<String>),
    /// Each stands for the shortest decimal that gives it, as if it had been saved. NaN is blank.
    Floats(Vec<f64>),
    /// Whole numbers, such as nanoseconds, that a float would round.
    Integers(Vec<i64>),
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Self::Input(input)
    }
}

impl Source {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::Input(input) => input.name(),
            Self::Columns(_) => IN_MEMORY,
        }
    }

    pub(super) fn title(&self) -> String {
        match self {
            Self::Input(input) => input.title(),
            Self::Columns(_) => IN_MEMORY.into(),
        }
    }

    /// Hands every entry to `sink`. A file of more than `mebibytes` is refused.
    pub(super) fn read(
        self,
        options: &Options,
        mebibytes: u64,
        sink: &mut dyn Sink,
        remarks: &mut Remarks,
    ) -> Result<(), Error> {
        let name = self.name().to_owned();
        let mut reader = Reader::new(&name, options, sink);
        match self {
            Self::Input(input) => read_input(input.limited(mebibytes)?, &mut reader)?,
            Self::Columns(columns) => read_columns(&columns, &mut reader)?,
        }
        remarks.notes.append(&mut reader.notes);
        remarks.warnings.append(&mut reader.warnings);
        Ok(())
    }
}

fn read_input(input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    let title = input.title();
    if gpx::fits(&input) {
        return gpx::read(title, &input.into_text(LARGEST_DOCUMENT_MIB)?, reader);
    } else if let Some(format) = robots::format(&input, reader.options) {
        return robots::read(input, format, reader);
    } else if Format::bracketed(&input) != Some(Format::Json) || poses::csv::header(&input, reader.options).is_ok() {
        return poses::read(input, reader);
    }
    let text = input.into_text(LARGEST_DOCUMENT_MIB)?;
    let values = json::values(reader.file, &text)?;
    let read = if values.first().is_some_and(geojson::fits) { geojson::read } else { poses::json::read };
    read(&title, &text, &values, reader)
}

fn read_columns(columns: &[(String, Column)], reader: &mut Reader<'_>) -> Result<(), Error> {
    let length = columns.first().map_or(0, |(_, column)| column.len());
    if let Some((name, other)) = columns.iter().find(|(_, column)| column.len() != length) {
        let cause = format!("`{name}` has {} rows, but `{}` has {length}", other.len(), columns[0].0);
        return Err(Error::of(IN_MEMORY, cause));
    }
    let names = columns.iter().map(|(name, _)| name.trim().to_owned()).collect();
    let table = Table { title: IN_MEMORY.into(), columns: names, ..Table::default() };
    let mut rows = reader.begin(&table).map_err(|cause| Error::of(IN_MEMORY, cause))?;
    let mut cells = vec![String::new(); columns.len()];
    for row in 0..length {
        cells.iter_mut().zip(columns).for_each(|(cell, (_, column))| column.write(row, cell));
        let line = row as u64 + 1;
        rows.add(&Texts(line, &cells)).map_err(|cause| Error::at(IN_MEMORY, line, cause))?;
    }
    rows.end()
}

impl Column {
    fn len(&self) -> usize {
        match self {
            Self::Text(cells) => cells.len(),
            Self::Floats(cells) => cells.len(),
            Self::Integers(cells) => cells.len(),
        }
    }

    fn write(&self, row: usize, cell: &mut String) {
        cell.clear();
        // Writing to a string cannot fail.
        let _ = match self {
            Self::Text(cells) => cell.write_str(&cells[row]),
            Self::Floats(cells) if cells[row].is_nan() => Ok(()),
            Self::Floats(cells) => write!(cell, "{}", cells[row]),
            Self::Integers(cells) => write!(cell, "{}", cells[row]),
        };
    }
}
