//! Street networks from GeoJSON: lines in longitude and latitude.

use crate::json::{self, Value};
use crate::{Error, Input};
use std::collections::{BTreeSet, HashMap};

const LARGEST_MIB: u64 = 64;
/// Collections within collections. GeoJSON advises against any.
const DEEPEST: u32 = 8;
const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// Crossings, and the straight streets between them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Streets {
    /// Metres east and north of the first crossing.
    pub crossings: Vec<[f64; 2]>,
    /// Each street once, by its two crossings, the lower first.
    pub streets: Vec<(usize, usize)>,
}

/// Reads the `LineString`s and `MultiLineString`s of a GeoJSON text; other geometry is passed
/// over. Every vertex becomes a crossing, and lines meet where they share one.
///
/// The map is flat around its first vertex, which suits a town and keeps parallels and meridians
/// exactly straight.
pub fn read_geojson(input: Input) -> Result<Streets, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let text = input.text()?;
    let mut lines = Vec::new();
    json::values(input.name(), &text)?.iter().try_for_each(|value| collect_lines(value, 0, &mut lines))?;

    let (mut map, mut origin) = (Streets::default(), None);
    let (mut numbers, mut streets) = (HashMap::new(), BTreeSet::new());
    for line in &lines {
        let mut previous = None;
        for vertex in line.array()? {
            let [longitude, latitude] = position(&vertex)?;
            let [origin_longitude, origin_latitude] = *origin.get_or_insert([longitude, latitude]);
            let east = longitude - origin_longitude;
            let east = (east - 360.0 * (east / 360.0).round()) * origin_latitude.to_radians().cos();
            let metres =
                [east, latitude - origin_latitude].map(|degrees| degrees.to_radians() * EARTH_RADIUS_METRES + 0.0);
            let crossing: usize = *numbers.entry(metres.map(f64::to_bits)).or_insert_with(|| {
                map.crossings.push(metres);
                map.crossings.len() - 1
            });
            let before = previous.replace(crossing).filter(|&before| before != crossing);
            streets.extend(before.map(|before| (before.min(crossing), before.max(crossing))));
        }
    }
    map.streets = streets.into_iter().collect();
    if map.streets.is_empty() {
        Err(Error::of(input.name(), "no streets found: expected LineStrings with two positions or more"))
    } else {
        Ok(map)
    }
}

fn collect_lines<'a>(value: &Value<'a>, depth: u32, lines: &mut Vec<Value<'a>>) -> Result<(), Error> {
    if depth > DEEPEST {
        return Err(value.error(format!("collections nest deeper than the limit of {DEEPEST}")));
    }
    let object = value.object()?;
    let parts = match &object.require("type")?.text()?.trim().to_lowercase()[..] {
        "featurecollection" => object.require("features")?.array()?,
        "geometrycollection" => object.require("geometries")?.array()?,
        "feature" => object.get("geometry")?.into_iter().collect(),
        "linestring" => return object.require("coordinates").map(|line| lines.push(line)),
        "multilinestring" => return object.require("coordinates")?.array().map(|several| lines.extend(several)),
        _ => Vec::new(),
    };
    parts.iter().try_for_each(|part| collect_lines(part, depth + 1, lines))
}

fn position(vertex: &Value<'_>) -> Result<[f64; 2], Error> {
    let numbers = vertex.array()?;
    let number = |place: usize, limit: f64| {
        numbers.get(place)?.text().ok()?.trim().parse::<f64>().ok().filter(|value| value.abs() <= limit)
    };
    let position = number(0, 180.0).zip(number(1, 90.0));
    position
        .map(<[f64; 2]>::from)
        .ok_or_else(|| vertex.error("expected [longitude, latitude] in degrees, within ±180 and ±90"))
}
