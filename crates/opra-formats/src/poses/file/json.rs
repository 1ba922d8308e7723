//! Scenes as JSON. A scene is a list of records, or an object that has such a list as `points`.
//! A file holds scenes one after another, a list of such objects, or the records of one scene, one a line.

use super::records::{self, Record};
use super::table::Table;
use crate::Error;
use crate::poses::options::{Subject, Unit};
use crate::poses::reader::Reader;
use crate::text::decimal::parse_decimal;
use crate::text::input::{LineCounter, numbered};
use crate::text::json::{Object, Value};

pub(super) fn read(title: &str, document: &str, values: &[Value<'_>], reader: &mut Reader<'_>) -> Result<(), Error> {
    let subject = reader.subject;
    let mut lines = LineCounter::new(document);
    let has_scenes = values.iter().any(|value| value.is_array() || has_points(value, subject));
    if !has_scenes {
        let table = Table { title: title.into(), ..Table::default() };
        return read_points(table, values, &mut lines, reader);
    }
    for (place, scene) in scenes(values, subject)?.into_iter().enumerate() {
        let mut table = Table { title: numbered(title, place), may_be_one_of_many: true, ..Table::default() };
        let points = if scene.is_array() { scene } else { open_scene(&scene.object()?, subject, &mut table)? };
        read_points(table, &points.array()?, &mut lines, reader)?;
    }
    Ok(())
}

fn has_points(value: &Value<'_>, subject: Subject) -> bool {
    match value.object().and_then(|object| object.get("points")) {
        // The record of a point or dipole may have any other field, such as a score called `points`.
        Ok(Some(points)) => subject == Subject::Poses || points.is_array(),
        _ => false,
    }
}

/// The values, with each list of scenes replaced by its scenes.
fn scenes<'a>(values: &[Value<'a>], subject: Subject) -> Result<Vec<Value<'a>>, Error> {
    let mut scenes = Vec::new();
    for value in values {
        let items = if value.is_array() { value.array()? } else { Vec::new() };
        if items.first().is_some_and(|item| has_points(item, subject)) {
            scenes.extend(items);
        } else {
            scenes.push(*value);
        }
    }
    Ok(scenes)
}

/// Notes in `table` what a scene says about itself, and gives its points.
fn open_scene<'a>(scene: &Object<'a>, subject: Subject, table: &mut Table) -> Result<Value<'a>, Error> {
    scene.check_schema()?;
    // A figure has no headings.
    if subject == Subject::Poses {
        table.unit = heading_unit(scene)?;
    }
    if let Some(name) = scene.text("name")? {
        table.title = name;
    }
    scene.require("points")
}

fn heading_unit(scene: &Object<'_>) -> Result<Option<Unit>, Error> {
    let Some(unit) = scene.get("heading_unit")? else { return Ok(None) };
    match unit.text()?.trim().to_lowercase().as_str() {
        "degrees" => Ok(Some(Unit::Degrees)),
        "radians" => Ok(Some(Unit::Radians)),
        "compass" => Ok(Some(Unit::Compass)),
        _ => Err(unit.error("`heading_unit` must be degrees, radians or compass")),
    }
}

fn read_points(
    table: Table,
    points: &[Value<'_>],
    lines: &mut LineCounter<'_>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    let mut records = Vec::new();
    for &value in points {
        let point = value.object()?;
        let mut record = Record::new(value);
        record.push_all(&point)?;
        if let Some(exact) = point.get("exact")? {
            prefer_exact(&exact.object()?, reader.subject, &mut record)?;
        }
        record.remove(|name| name.starts_with("exact."));
        records.push(record);
    }
    records::read(table, &records, lines, reader)
}

/// Our own output has exact values beside the floats. Those that are rational take the floats' place.
fn prefer_exact(exact: &Object<'_>, subject: Subject, record: &mut Record<'_>) -> Result<(), Error> {
    let numbers = subject.numbers();
    if subject != Subject::Poses {
        for &number in numbers {
            if let Some(text) = exact.text(number)?.filter(|text| parse_decimal(text).is_ok()) {
                record.remove(|name| name == number);
                record.push(number, text);
            }
        }
    } else if let Ok(Some(_)) = exact.get("dx") {
        // An o-point has `dx` only if all its numbers are rational.
        record.remove(|name| name == "heading" || numbers.contains(&name));
        for &number in numbers {
            record.push(number, exact.require(number)?.text()?);
        }
    }
    Ok(())
}
