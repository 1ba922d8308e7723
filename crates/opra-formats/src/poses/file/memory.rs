//! Columns in memory, such as a data frame's. They are spelled as text, so that they read as their file would.

use super::table::{Table, Texts};
use crate::Error;
use crate::poses::reader::Reader;
use std::fmt::Write;

/// What stands for the file in messages.
pub(super) const NAME: &str = "columns";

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

impl Column {
    fn len(&self) -> usize {
        match self {
            Self::Text(cells) => cells.len(),
            Self::Floats(cells) => cells.len(),
            Self::Integers(cells) => cells.len(),
        }
    }

    fn spell(&self, row: usize, cell: &mut String) {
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

pub(super) fn read(columns: &[(String, Column)], reader: &mut Reader<'_>) -> Result<(), Error> {
    let length = common_length(columns)?;
    let names = columns.iter().map(|(name, _)| name.trim().to_owned()).collect();
    let table = Table { title: NAME.into(), columns: names, ..Table::default() };
    let mut rows = reader.begin(table)?;
    let mut cells = vec![String::new(); columns.len()];
    for row in 0..length {
        for (cell, (_, column)) in cells.iter_mut().zip(columns) {
            column.spell(row, cell);
        }
        let line = row as u64 + 1;
        rows.add(&Texts { line, cells: &cells })?;
    }
    rows.end()
}

fn common_length(columns: &[(String, Column)]) -> Result<usize, Error> {
    let Some((first_name, first)) = columns.first() else { return Ok(0) };
    for (name, column) in columns {
        if column.len() != first.len() {
            let cause = format!("`{name}` has {} rows, but `{first_name}` has {}", column.len(), first.len());
            return Err(Error::of(NAME, cause));
        }
    }
    Ok(first.len())
}
