//! GeoJSON: each `Point` is a row, and its feature's properties are the other columns.

use super::records::{self, Record};
use super::table::Table;
use crate::Error;
use crate::poses::meaning::names::names_a_coordinate;
use crate::poses::reader::Reader;
use crate::text::input::LineCounter;
use crate::text::json::Value;

pub(super) fn fits(value: &Value<'_>) -> bool {
    let has = |key: &str| matches!(value.member(key), Ok(Some(_)));
    match kind(value).as_deref() {
        Ok("featurecollection" | "feature") => true,
        // A scene may well say that its `points` are of the type `point`.
        Ok("point") => has("coordinates") || !has("points"),
        _ => false,
    }
}

/// An object's `type` in lower case, empty if it has none.
fn kind(value: &Value<'_>) -> Result<String, Error> {
    match value.member("type")? {
        Some(kind) => Ok(kind.text()?.trim().to_lowercase()),
        None => Ok(String::new()),
    }
}

pub(super) fn read(title: &str, document: &str, values: &[Value<'_>], reader: &mut Reader<'_>) -> Result<(), Error> {
    let mut records = Vec::new();
    let mut left_out = 0;
    for &value in values {
        for feature in features(value)? {
            match point_of(feature)? {
                Some(point) => records.push(record(feature, point)?),
                None => left_out += 1,
            }
        }
    }
    if records.is_empty() {
        return Err(Error::of(reader.file, "the GeoJSON has no Point, and only those are poses"));
    }
    if left_out > 0 {
        reader.warn(&format!("features left out because they are no Point: {left_out}"));
    }
    let table = Table { title: title.into(), has_places: true, ..Table::default() };
    records::read(table, &records, &mut LineCounter::new(document), reader)
}

/// The features of a collection, or else the value itself.
fn features(value: Value<'_>) -> Result<Vec<Value<'_>>, Error> {
    if kind(&value)? == "featurecollection"
        && let Some(features) = value.member("features")?
    {
        return features.array();
    }
    Ok(vec![value])
}

/// The geometry of a feature, or a bare geometry, if it is a `Point`.
fn point_of(feature: Value<'_>) -> Result<Option<Value<'_>>, Error> {
    let geometry = if kind(&feature)? == "feature" { feature.member("geometry")? } else { Some(feature) };
    Ok(geometry.filter(|geometry| kind(geometry).is_ok_and(|kind| kind == "point")))
}

fn record<'a>(feature: Value<'a>, point: Value<'a>) -> Result<Record<'a>, Error> {
    let coordinates = match point.member("coordinates")? {
        Some(coordinates) => coordinates.array()?,
        None => Vec::new(),
    };
    let [lon, lat, ..] = coordinates[..] else { return Err(point.error("a Point needs a longitude and a latitude")) };

    let mut record = Record::new(feature);
    if let Some(properties) = feature.member("properties")? {
        record.push_all(&properties.object()?)?;
    }
    // The geometry is the position, whatever the properties repeat.
    record.remove(names_a_coordinate);
    record.push("lon", lon.text()?);
    record.push("lat", lat.text()?);
    if let Some(id) = feature.member("id")? {
        // Under this name it gives way to a property that names the object rather than the feature.
        record.push("feature.id", id.text()?);
    }
    Ok(record)
}
