//! Poses as JSON: a list of records, or objects with `points`.

use super::options::Unit;
use super::reader::{Reader, Table};
use super::row::Cells;
use crate::Error;
use crate::text::input::{line_after, numbered};
use crate::text::json::{Object, Value};
use opra_relation::excerpt;
use std::collections::HashMap;

/// Fields of objects within a record, such as `position.x`, are columns down to this depth.
const DEEPEST: usize = 3;
const MOST_COLUMNS: usize = 1000;

/// A record's fields by their names, with the value that stands for it in messages.
pub(crate) type Record<'a> = (Value<'a>, Vec<(String, String)>);

/// Counts lines from one value to the next, rather than from the start for each.
pub(crate) struct Lines<'a> {
    document: &'a str,
    offset: usize,
    line: u64,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(document: &'a str) -> Self {
        Self { document, offset: 0, line: 1 }
    }

    /// The line at an offset that is no earlier than the last one.
    pub(crate) fn at(&mut self, offset: usize) -> u64 {
        let offset = offset.clamp(self.offset, self.document.len());
        self.line += line_after(&self.document.as_bytes()[self.offset..offset]) - 1;
        self.offset = offset;
        self.line
    }
}

struct Fields<'a>(u64, &'a [Option<&'a str>]);

impl Cells for Fields<'_> {
    fn line(&self) -> u64 {
        self.0
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.1[column].map(str::trim)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.1[column]
    }
}

pub(crate) fn read(title: &str, text: &str, values: &[Value<'_>], reader: &mut Reader<'_>) -> Result<(), Error> {
    let is_scene = |value: &Value<'_>| value.object().is_ok_and(|object| matches!(object.get("points"), Ok(Some(_))));
    let mut lines = Lines::new(text);
    if !values.iter().any(|value| value.is_array() || is_scene(value)) {
        return read_points(Table { title: title.into(), ..Table::default() }, values, &mut lines, reader);
    }
    let mut scenes = Vec::new();
    for value in values {
        let items = if value.is_array() { value.array()? } else { Vec::new() };
        scenes.extend(if items.first().is_some_and(is_scene) { items } else { vec![*value] });
    }
    for (place, scene) in scenes.iter().enumerate() {
        let mut table = Table { title: numbered(title, place), may_be_one_of_many: true, ..Table::default() };
        let points = if scene.is_array() { *scene } else { read_heading(&scene.object()?, &mut table)? };
        read_points(table, &points.array()?, &mut lines, reader)?;
    }
    Ok(())
}

/// Takes a scene's name and unit, and gives its points.
fn read_heading<'a>(scene: &Object<'a>, table: &mut Table) -> Result<Value<'a>, Error> {
    scene.check_schema()?;
    table.unit = match scene.text("heading_unit")?.map(|unit| unit.trim().to_lowercase()).as_deref() {
        None => None,
        Some("degrees") => Some(Unit::Degrees),
        Some("radians") => Some(Unit::Radians),
        Some("compass") => Some(Unit::Compass),
        Some(_) => {
            return Err(scene.require("heading_unit")?.error("`heading_unit` must be degrees, radians or compass"));
        }
    };
    scene.text("name")?.into_iter().for_each(|name| table.title = name);
    scene.require("points")
}

fn read_points(
    table: Table,
    points: &[Value<'_>],
    lines: &mut Lines<'_>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    let mut records = Vec::new();
    for value in points {
        let point = value.object()?;
        let mut fields = fields(&point)?;
        // Our own output has exact numbers beside the floats. They have `dx` if they are all rational.
        let exact = point.get("exact")?.map(|exact| exact.object()).transpose()?;
        if let Some(exact) = exact.filter(|exact| matches!(exact.get("dx"), Ok(Some(_)))) {
            fields.retain(|(name, _)| !["x", "y", "dx", "dy", "heading"].contains(&&name[..]));
            for name in ["x", "y", "dx", "dy"] {
                fields.push((name.into(), exact.require(name)?.text()?));
            }
        }
        fields.retain(|(name, _)| !name.starts_with("exact."));
        records.push((*value, fields));
    }
    read_records(table, &records, lines, reader)
}

/// The strings and numbers of an object. A null is blank.
pub(crate) fn fields(object: &Object<'_>) -> Result<Vec<(String, String)>, Error> {
    fn collect(
        object: &Object<'_>,
        prefix: &str,
        depth: usize,
        found: &mut Vec<(String, String)>,
    ) -> Result<(), Error> {
        for (name, value) in object.fields() {
            match value.raw().as_bytes() {
                [b'{', ..] if depth < DEEPEST => {
                    collect(&value.object()?, &format!("{prefix}{name}."), depth + 1, found)?
                }
                [b'"', ..] => found.push((format!("{prefix}{name}"), value.text()?)),
                b"null" => found.push((format!("{prefix}{name}"), String::new())),
                _ => found.push((format!("{prefix}{name}"), value.text().unwrap_or_else(|_| excerpt(value.raw())))),
            }
        }
        Ok(())
    }
    let mut found = Vec::new();
    collect(object, "", 0, &mut found).map(|()| found)
}

/// Reads records as a table whose columns are all the names that they have.
pub(crate) fn read_records(
    mut table: Table,
    records: &[Record<'_>],
    lines: &mut Lines<'_>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    let Some((first, _)) = records.first() else { return Err(Error::of(reader.file, "a scene has no o-points")) };
    let mut columns = HashMap::<&str, usize>::new();
    for (value, fields) in records {
        for (name, _) in fields {
            columns.entry(name).or_insert_with(|| {
                table.columns.push(name.clone());
                table.columns.len() - 1
            });
        }
        if columns.len() > MOST_COLUMNS {
            return Err(value.error(format!("the records have more fields than the limit of {MOST_COLUMNS}")));
        }
    }
    table.has_records = true;
    let mut rows = reader.begin(&table).map_err(|cause| first.error(cause))?;
    for (value, fields) in records {
        let mut cells = vec![None; columns.len()];
        if let Some((name, _)) =
            fields.iter().find(|(name, text)| cells[columns[&name[..]]].replace(&text[..]).is_some())
        {
            return Err(value.error(format!("the field `{}` is given twice", excerpt(name))));
        }
        rows.add(&Fields(lines.at(value.offset()), &cells)).map_err(|cause| value.error(cause))?;
    }
    rows.end()
}
