//! GeoJSON: a `Point` is a row, and a line with times a row for each vertex. The feature's properties
//! are the other columns.

use super::crs::Crs;
use super::records::{self, Record};
use super::table::{FEATURE_ID, Table};
use crate::Error;
use crate::poses::meaning::names::{names_a_coordinate, names_a_time, names_an_id};
use crate::poses::reader::Reader;
use crate::text::input::LineCounter;
use crate::text::json::Value;

/// The names under which tools list the times of a line's vertices, in lower case.
const TIMES: [&str; 7] = ["coordtimes", "times", "timestamps", "datetimes", "time", "timestamp", "datetime"];
/// A vertex may have its time after its height.
const TIME_IN_VERTEX: usize = 3;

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
    let mut common_crs = None;
    for &value in values {
        let outer_crs = Crs::of(value, Crs::default())?;
        let features = features(value)?;
        let is_alone = values.len() == 1 && features.len() == 1;
        for feature in features {
            let Some(geometry) = geometry_of(feature)? else {
                left_out += 1;
                continue;
            };
            let crs = Crs::of(geometry, Crs::of(feature, outer_crs)?)?;
            if *common_crs.get_or_insert(crs) != crs {
                return Err(feature.error("the feature has another `crs` than those before it"));
            }
            let record = match kind(&geometry)?.as_str() {
                "point" => Some(of_point(feature, geometry, crs)?),
                "linestring" | "multilinestring" | "multipoint" | "movingpoint" => {
                    of_line(feature, geometry, crs, (!is_alone).then_some(records.len() + left_out + 1))?
                }
                _ => None,
            };
            left_out += usize::from(record.is_none());
            records.extend(record);
        }
    }
    if records.is_empty() {
        let cause =
            "the GeoJSON has no Point, and no line with a list of times such as `coordTimes`: only those are poses";
        return Err(Error::of(reader.file, cause));
    }
    if left_out > 0 {
        reader.warn(&format!("features left out because they are no Point, and no line with times: {left_out}"));
    }
    let mut table = Table { title: title.into(), has_places: true, ..Table::default() };
    if let Some(Crs::Projected(code)) = common_crs {
        table.is_map = true;
        reader
            .note(&format!("by its `crs`, EPSG:{code}, it is read as a plane in that map's units, with north along y"));
    }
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

/// The geometry of a feature, which for one of OGC's Moving Features is temporal, or a bare geometry.
fn geometry_of(feature: Value<'_>) -> Result<Option<Value<'_>>, Error> {
    if kind(&feature)? != "feature" {
        return Ok(Some(feature));
    }
    let geometry = feature.member("temporalgeometry")?.or(feature.member("geometry")?);
    Ok(geometry.filter(|geometry| kind(geometry).is_ok()))
}

fn coordinates(geometry: Value<'_>) -> Result<Vec<Value<'_>>, Error> {
    geometry.member("coordinates")?.map_or(Ok(Vec::new()), |coordinates| coordinates.array())
}

/// A number or a string as a cell, in which a null is blank.
fn cell(value: &Value<'_>) -> Result<String, Error> {
    if value.raw() == "null" { Ok(String::new()) } else { value.text() }
}

/// A record of a feature's properties and its id.
fn of_properties(feature: Value<'_>) -> Result<Record<'_>, Error> {
    let mut record = Record::new(feature);
    if let Some(properties) = feature.member("properties")? {
        record.push_all(&properties.object()?)?;
    }
    // The geometry is the position, whatever the properties repeat.
    record.remove(names_a_coordinate);
    if let Some(id) = feature.member("id")? {
        // Under this name it gives way to a property that names the object rather than the feature.
        record.push(FEATURE_ID, id.text()?);
    }
    Ok(record)
}

fn of_point<'a>(feature: Value<'a>, point: Value<'a>, crs: Crs) -> Result<Record<'a>, Error> {
    let coordinates = coordinates(point)?;
    let mut record = of_properties(feature)?;
    for (axis, name) in crs.columns().into_iter().enumerate() {
        record.push(name, coordinates.get(axis).map_or(Ok(String::new()), cell)?);
    }
    Ok(record)
}

/// `None` if the line has no times. If it has no name either, `number` is its id.
fn of_line<'a>(
    feature: Value<'a>,
    line: Value<'a>,
    crs: Crs,
    number: Option<usize>,
) -> Result<Option<Record<'a>>, Error> {
    let has_parts = kind(&line)? == "multilinestring";
    let mut vertices: Vec<Value<'_>> = Vec::new();
    let mut breaks = Vec::new();
    for item in coordinates(line)? {
        if has_parts {
            breaks.push(vertices.len());
            vertices.extend(item.array()?);
        } else {
            vertices.push(item);
        }
    }
    let coordinate = |axis: usize| -> Result<Vec<String>, Error> {
        vertices.iter().map(|vertex| vertex.array()?.get(axis).map_or(Ok(String::new()), cell)).collect()
    };

    let lists = lists_of(feature, line)?;
    let times = match TIMES.iter().find_map(|name| lists.iter().find(|(key, _)| key == name)) {
        Some((_, list)) => flattened(*list)?,
        None if vertices.first().is_some_and(|first| first.array().is_ok_and(|all| all.len() > TIME_IN_VERTEX)) => {
            coordinate(TIME_IN_VERTEX)?
        }
        None => return Ok(None),
    };
    if times.len() != vertices.len() {
        return Err(line.error(format!("the line has {} positions, but {} times", vertices.len(), times.len())));
    }

    let mut record = of_properties(feature)?;
    record.remove(names_a_time);
    for (name, list) in &lists {
        // Any other list with a value for each vertex is a column too.
        if !TIMES.contains(&name.as_str())
            && !names_a_coordinate(name)
            && let Ok(cells) = flattened(*list)
            && cells.len() == times.len()
        {
            record.push_series(name, cells);
        }
    }
    record.push_series("time", times);
    for (axis, name) in crs.columns().into_iter().enumerate() {
        record.push_series(name, coordinate(axis)?);
    }
    record.set_breaks(breaks);
    if let Some(number) = number
        && !record.names().any(names_an_id)
    {
        record.push(FEATURE_ID, number.to_string());
    }
    Ok(Some(record))
}

/// The lists that may have a value for each vertex of a line, by their names.
fn lists_of<'a>(feature: Value<'a>, line: Value<'a>) -> Result<Vec<(String, Value<'a>)>, Error> {
    let mut holders = vec![line];
    if let Some(properties) = feature.member("properties")? {
        holders.push(properties);
        holders.extend(properties.member("coordinateproperties")?);
    }
    let mut lists = Vec::new();
    for holder in holders {
        let object = holder.object()?;
        lists.extend(object.fields().iter().filter(|(name, value)| name != "coordinates" && value.is_array()).cloned());
    }
    Ok(lists)
}

/// The cells of a list, which for a line of several parts may have a list for each.
fn flattened(list: Value<'_>) -> Result<Vec<String>, Error> {
    let mut cells = Vec::new();
    for item in list.array()? {
        for value in if item.is_array() { item.array()? } else { vec![item] } {
            cells.push(cell(&value)?);
        }
    }
    Ok(cells)
}
