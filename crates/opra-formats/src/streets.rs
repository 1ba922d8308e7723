//! Street networks from GeoJSON: lines in longitude and latitude.

use crate::text::json::{self, Value};
use crate::{Error, Input};
use opra_relation::excerpt;
use std::collections::{BTreeSet, HashMap};

const LARGEST_MIB: u64 = 64;
/// Collections within collections. GeoJSON advises against any.
const DEEPEST: u32 = 8;
/// Starts each record of a GeoJSON text sequence (RFC 8142).
const RECORD_SEPARATOR: char = '\u{1e}';
const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// Crossings, and the straight streets between them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Streets {
    /// Metres east and north of the first crossing.
    pub crossings: Vec<[f64; 2]>,
    /// Each street once, by its two crossings, the lower first.
    pub streets: Vec<(usize, usize)>,
    /// The crossings at which a line of the file starts or ends, in rising order.
    pub line_ends: Vec<usize>,
}

/// Reads the `LineString`s and `MultiLineString`s of a GeoJSON text; other geometry is passed
/// over. Every vertex becomes a crossing, and lines meet where they share one. Longitudes 180 and
/// −180 are the same, so a line that was cut at the antimeridian is whole again.
///
/// The map is flat around its first vertex, which suits a town and keeps parallels and meridians
/// exactly straight.
pub fn read_geojson(input: Input) -> Result<Streets, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let text = input.text()?.replace(RECORD_SEPARATOR, " ");
    let mut lines = Vec::new();
    json::values(input.name(), &text)?.iter().try_for_each(|value| collect_lines(value, 0, &mut lines))?;

    let (mut map, mut origin) = (Streets::default(), None);
    let (mut numbers, mut streets, mut line_ends) = (HashMap::new(), BTreeSet::new(), BTreeSet::new());
    for line in &lines {
        let mut course = Vec::new();
        for vertex in line.array()? {
            let degrees = position(&vertex)?;
            let metres = flattened(degrees, *origin.get_or_insert(degrees));
            course.push(*numbers.entry(metres.map(f64::to_bits)).or_insert_with(|| {
                map.crossings.push(metres);
                map.crossings.len() - 1
            }));
        }
        course.dedup();
        streets.extend(course.windows(2).map(|step| (step[0].min(step[1]), step[0].max(step[1]))));
        line_ends.extend(course.first().into_iter().chain(course.last()));
    }
    map.streets = streets.into_iter().collect();
    map.line_ends = line_ends.into_iter().collect();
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
    // An object may have members of any other name, so `Type` beside `type` is no repeat.
    let require = |key: &str| value.member(key)?.ok_or_else(|| value.error(format!("the field `{key}` is missing")));
    let kind = require("type")?;
    let parts = match &kind.text()?.trim().to_lowercase()[..] {
        "featurecollection" => require("features")?.array()?,
        "geometrycollection" => require("geometries")?.array()?,
        "feature" => value.member("geometry")?.into_iter().collect(),
        "linestring" => return require("coordinates").map(|line| lines.push(line)),
        "multilinestring" => return require("coordinates")?.array().map(|several| lines.extend(several)),
        "point" | "multipoint" | "polygon" | "multipolygon" => Vec::new(),
        // Passing over it could drop streets without a word.
        _ => return Err(kind.error(format!("`{}` is not a type of GeoJSON", excerpt(&kind.text()?)))),
    };
    parts.iter().try_for_each(|part| collect_lines(part, depth + 1, lines))
}

fn position(vertex: &Value<'_>) -> Result<[f64; 2], Error> {
    let numbers = vertex.array()?;
    let number = |place: usize, limit: f64| {
        numbers.get(place)?.text().ok()?.trim().parse::<f64>().ok().filter(|value| value.abs() <= limit)
    };
    match number(0, 180.0).zip(number(1, 90.0)) {
        // One spelling for each place, since lines meet only where their numbers are equal.
        Some((_, latitude)) if latitude.abs() == 90.0 => Ok([0.0, latitude]),
        Some((-180.0, latitude)) => Ok([180.0, latitude]),
        Some(position) => Ok(position.into()),
        None => Err(vertex.error("expected [longitude, latitude] in degrees, within ±180 and ±90")),
    }
}

/// Metres east and north of `origin`, the shorter way round.
fn flattened([longitude, latitude]: [f64; 2], [origin_longitude, origin_latitude]: [f64; 2]) -> [f64; 2] {
    let east = longitude - origin_longitude;
    let east = (east - 360.0 * (east / 360.0).round()) * origin_latitude.to_radians().cos();
    // Adding zero turns −0 into 0.
    [east, latitude - origin_latitude].map(|degrees| degrees.to_radians() * EARTH_RADIUS_METRES + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Streets, Error> {
        read_geojson(Input::from_bytes("map", text.to_owned())?)
    }

    fn lines(coordinates: &str) -> Streets {
        read(&format!(r#"{{"type": "MultiLineString", "coordinates": {coordinates}}}"#)).unwrap()
    }

    const LINE: &str = r#""type": "LineString", "coordinates": [[3, 40], [3.002, 40]]"#;

    #[test]
    fn a_line_cut_at_the_antimeridian_is_whole_from_either_side() {
        for step in 1..200 {
            for sign in [1.0, -1.0] {
                let (near, cut) = (sign * (180.0 - f64::from(step) * 1.37e-4), sign * 180.0);
                let map = lines(&format!("[[[{near}, 65], [{cut}, 65]], [[{}, 65], [{}, 65]]]", -cut, -near));
                assert_eq!(map.streets, [(0, 1), (1, 2)], "from {near}");
                assert!((map.crossings[2][0] / map.crossings[1][0] - 2.0).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn lines_meet_at_a_pole_at_any_longitude() {
        assert_eq!(lines("[[[10, -89.99], [10, -90]], [[70, -90], [70, -89.99]]]").streets, [(0, 1), (1, 2)]);
    }

    #[test]
    fn foreign_members_change_nothing() {
        let other = r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1], [2, 0]]}"#;
        let geometry = format!(r#"{{"Coordinates": "WGS 84", {LINE}, "TYPE": "Point", "bbox": [3, 40, 4, 40]}}"#);
        let feature = format!(r#"{{"Type": 1, "type": "Feature", "Geometry": {other}, "geometry": {geometry}}}"#);
        let unplaced = format!(r#"{{"type": "Feature", "geometry": null, "Geometry": {other}}}"#);
        let all = format!(
            r#"{{"type": "FeatureCollection", "Features": 2, "geometry": {other}, "features": [{feature}, {unplaced}]}}"#
        );
        assert_eq!(read(&all).unwrap(), read(&format!("{{{LINE}}}")).unwrap());
    }

    #[test]
    fn a_member_in_another_letter_case_serves_where_it_is_the_only_one() {
        assert_eq!(read(&format!("{{{}}}", LINE.to_uppercase())).unwrap().streets, [(0, 1)]);
    }

    #[test]
    fn a_member_given_twice_is_refused() {
        let error = read(&format!("{{{LINE},\n\"type\": \"Point\"}}")).unwrap_err().to_string();
        assert!(error.contains("`type` is given twice"), "{error}");
    }

    #[test]
    fn other_geometry_is_passed_over_but_an_unknown_type_is_refused() {
        let beside = |kind: &str| read(&format!("{{{LINE}}}\n{{\"type\": \"{kind}\", \"coordinates\": []}}"));
        assert_eq!(beside("MultiPolygon").unwrap().streets, [(0, 1)]);
        assert_eq!(beside("Line String").unwrap_err().to_string(), "map:2: `Line String` is not a type of GeoJSON");
    }

    #[test]
    fn a_text_sequence_reads_as_its_records() {
        assert_eq!(read(&format!("\u{1e}{{{LINE}}}\n\u{1e}{{{LINE}}}\n")).unwrap().streets, [(0, 1)]);
    }

    #[test]
    fn line_ends_are_listed_once() {
        assert_eq!(lines("[[[0, 0], [0, 1], [0, 2]], [[0, 2], [1, 2]], []]").line_ends, [0, 2, 3]);
    }
}
