//! JSON objects as the rows of a table, whose columns are all the names that any of them has.

use super::table::{Cells, Marked, Marks, Table};
use crate::Error;
use crate::poses::reader::Reader;
use crate::text::input::LineCounter;
use crate::text::json::{Object, Value};
use opra_relation::excerpt;
use std::collections::HashMap;

/// Fields of objects within a record, such as `position.x`, are columns down to this depth.
const DEEPEST: usize = 3;
/// Each row has a cell for every column, so records with ever new names would take quadratic time.
const MOST_COLUMNS: usize = 1000;

/// The strings and numbers of an object, by their names. A null is blank.
pub(super) struct Record<'a> {
    /// The value that stands for the record in messages.
    value: Value<'a>,
    fields: Vec<Field>,
    /// With any of these, the record is a row for each of their cells, and its fields hold for all.
    series: Vec<Series>,
    /// The rows of the series that follow a break, in order.
    breaks: Vec<usize>,
}

struct Series {
    name: String,
    cells: Vec<String>,
}

struct Field {
    name: String,
    text: String,
}

impl<'a> Record<'a> {
    /// A record without fields.
    pub(super) fn new(value: Value<'a>) -> Self {
        Self { value, fields: Vec::new(), series: Vec::new(), breaks: Vec::new() }
    }

    /// All series of a record are of one length.
    pub(super) fn push_series(&mut self, name: &str, cells: Vec<String>) {
        self.remove(|field| field == name);
        self.series.push(Series { name: name.to_owned(), cells });
    }

    pub(super) fn set_breaks(&mut self, rows: Vec<usize>) {
        self.breaks = rows;
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let of_series = self.series.iter().map(|series| series.name.as_str());
        self.fields.iter().map(|field| field.name.as_str()).chain(of_series)
    }

    pub(super) fn push(&mut self, name: &str, text: String) {
        self.fields.push(Field { name: name.to_owned(), text });
    }

    pub(super) fn push_all(&mut self, object: &Object<'_>) -> Result<(), Error> {
        self.push_nested(object, "", 0)
    }

    pub(super) fn remove(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        self.fields.retain(|field| !is_unwanted(&field.name));
    }

    fn push_nested(&mut self, object: &Object<'_>, prefix: &str, depth: usize) -> Result<(), Error> {
        for (key, value) in object.fields() {
            let text = match value.raw().as_bytes() {
                [b'{', ..] if depth < DEEPEST => {
                    self.push_nested(&value.object()?, &format!("{prefix}{key}."), depth + 1)?;
                    continue;
                }
                [b'"', ..] => value.text()?,
                b"null" => String::new(),
                // A list or a truth value is an error only if its column is used.
                _ => value.text().unwrap_or_else(|_| excerpt(value.raw())),
            };
            self.fields.push(Field { name: format!("{prefix}{key}"), text });
        }
        Ok(())
    }
}

/// A record's fields in the order of the table's columns.
struct Row<'a> {
    line: u64,
    cells: Vec<Option<&'a str>>,
}

impl Cells for &Row<'_> {
    fn line(&self) -> u64 {
        self.line
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.cells[column].map(str::trim)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.cells[column]
    }
}

/// Reads records as one table. `table` has no columns yet.
pub(super) fn read(
    mut table: Table,
    records: &[Record<'_>],
    lines: &mut LineCounter<'_>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    let Some(first) = records.first() else { return Err(Error::of(reader.file, reader.subject.empty_scene())) };
    let columns = gather_columns(records, &mut table.columns)?;
    table.has_records = true;
    table.line = Some(lines.line_at(first.value.offset()));
    let mut rows = reader.begin(table)?;
    for record in records {
        let mut row = Row { line: lines.line_at(record.value.offset()), cells: vec![None; columns.len()] };
        for field in &record.fields {
            let cell = &mut row.cells[columns[field.name.as_str()]];
            if cell.is_some() {
                return Err(record.value.error(format!("the field `{}` is given twice", excerpt(&field.name))));
            }
            *cell = Some(&field.text);
        }
        let length = record.series.first().map_or(1, |series| series.cells.len());
        for place in 0..length {
            for series in &record.series {
                row.cells[columns[series.name.as_str()]] = Some(&series.cells[place]);
            }
            let marks = Marks { after_break: record.breaks.binary_search(&place).is_ok(), ..Marks::default() };
            rows.add(&Marked(&row, marks))?;
        }
    }
    rows.end()
}

/// Adds each name to `names` where it first appears, and gives the place of each.
fn gather_columns<'r>(records: &'r [Record<'_>], names: &mut Vec<String>) -> Result<HashMap<&'r str, usize>, Error> {
    let mut columns = HashMap::new();
    for record in records {
        for name in record.names() {
            if !columns.contains_key(name) {
                columns.insert(name, names.len());
                names.push(name.to_owned());
            }
        }
        if columns.len() > MOST_COLUMNS {
            return Err(record.value.error(format!("the records have more fields than the limit of {MOST_COLUMNS}")));
        }
    }
    Ok(columns)
}
