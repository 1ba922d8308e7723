//! GeoJSON: each `Point` is a row, and its feature's properties are the other columns.

use crate::Error;
use crate::poses::json::{Lines, Record, fields, read_records};
use crate::poses::{Layout, Reader, Table};
use crate::text::json::Value;

pub(super) fn fits(value: &Value<'_>) -> bool {
    kind(value).is_ok_and(|kind| ["featurecollection", "feature", "point"].contains(&&kind[..]))
}

fn kind(value: &Value<'_>) -> Result<String, Error> {
    Ok(value.member("type")?.map(|kind| kind.text()).transpose()?.unwrap_or_default().trim().to_lowercase())
}

pub(super) fn read(title: &str, text: &str, values: &[Value<'_>], reader: &mut Reader<'_>) -> Result<(), Error> {
    let (mut records, mut others) = (Vec::new(), 0);
    for value in values {
        let features = if kind(value)? == "featurecollection" { value.member("features")? } else { None };
        for feature in features.map_or(Ok(vec![*value]), |features| features.array())? {
            match record(feature)? {
                Some(record) => records.push(record),
                None => others += 1,
            }
        }
    }
    if records.is_empty() {
        return Err(Error::of(reader.file, "the GeoJSON has no Point, and only those are poses"));
    } else if others > 0 {
        reader.warn(&format!("features left out because they are no Point: {others}"));
    }
    let table = Table { title: title.into(), has_places: true, ..Table::default() };
    read_records(table, &records, &mut Lines::new(text), reader)
}

fn record(feature: Value<'_>) -> Result<Option<Record<'_>>, Error> {
    let geometry = if kind(&feature)? == "feature" { feature.member("geometry")? } else { Some(feature) };
    let Some(point) = geometry.filter(|geometry| kind(geometry).is_ok_and(|kind| kind == "point")) else {
        return Ok(None);
    };
    let coordinates = point.member("coordinates")?.map_or(Ok(Vec::new()), |coordinates| coordinates.array())?;
    let [lon, lat, ..] = coordinates[..] else { return Err(point.error("a Point needs a longitude and a latitude")) };

    let mut fields =
        feature.member("properties")?.map_or(Ok(Vec::new()), |properties| fields(&properties.object()?))?;
    // The geometry is the position, whatever the properties repeat.
    fields.retain(|(name, _)| !Layout::names_a_coordinate(name));
    fields.extend([("lon".to_owned(), lon.text()?), ("lat".to_owned(), lat.text()?)]);
    if let Some(id) = feature.member("id")? {
        // It names the feature, so a property that names the object goes first.
        fields.push(("feature.id".into(), id.text()?));
    }
    Ok(Some((feature, fields)))
}
