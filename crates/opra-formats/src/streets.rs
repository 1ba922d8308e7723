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
    for value in json::values(input.name(), &text)? {
        collect_lines(&value, 0, &mut lines)?;
    }

    let mut crossings = Crossings::default();
    let mut streets = BTreeSet::new();
    let mut line_ends = BTreeSet::new();
    for line in &lines {
        let mut course = Vec::new();
        for vertex in line.array()? {
            course.push(crossings.number(position(&vertex)?));
        }
        course.dedup();
        for step in course.windows(2) {
            streets.insert((step[0].min(step[1]), step[0].max(step[1])));
        }
        if let (Some(&start), Some(&end)) = (course.first(), course.last()) {
            line_ends.extend([start, end]);
        }
    }
    if streets.is_empty() {
        return Err(Error::of(input.name(), "no streets found: expected LineStrings with two positions or more"));
    }
    Ok(Streets { crossings: crossings.metres, streets: Vec::from_iter(streets), line_ends: Vec::from_iter(line_ends) })
}

/// The different vertices, numbered as they first appear.
#[derive(Default)]
struct Crossings {
    /// The longitude and latitude of the first.
    origin: Option<[f64; 2]>,
    metres: Vec<[f64; 2]>,
    /// The number of each, by the bits of its metres.
    numbers: HashMap<[u64; 2], usize>,
}

impl Crossings {
    fn number(&mut self, degrees: [f64; 2]) -> usize {
        let origin = *self.origin.get_or_insert(degrees);
        let metres = flattened(degrees, origin);
        let next = self.metres.len();
        let number = *self.numbers.entry(metres.map(f64::to_bits)).or_insert(next);
        if number == next {
            self.metres.push(metres);
        }
        number
    }
}

/// Adds the list of vertices of each line within `value`.
fn collect_lines<'a>(value: &Value<'a>, depth: u32, lines: &mut Vec<Value<'a>>) -> Result<(), Error> {
    if depth > DEEPEST {
        return Err(value.error(format!("collections nest deeper than the limit of {DEEPEST}")));
    }
    // An object may have members of any other name, so `Type` beside `type` is no repeat.
    let require = |key: &str| value.member(key)?.ok_or_else(|| value.error(format!("the field `{key}` is missing")));
    let kind = require("type")?;
    let mut parts = Vec::new();
    match kind.text()?.trim().to_lowercase().as_str() {
        "featurecollection" => parts = require("features")?.array()?,
        "geometrycollection" => parts = require("geometries")?.array()?,
        "feature" => parts.extend(value.member("geometry")?),
        "linestring" => lines.push(require("coordinates")?),
        "multilinestring" => lines.extend(require("coordinates")?.array()?),
        "point" | "multipoint" | "polygon" | "multipolygon" => {}
        // Passing over it could drop streets without a word.
        _ => return Err(kind.error(format!("`{}` is not a type of GeoJSON", excerpt(&kind.text()?)))),
    }
    for part in &parts {
        collect_lines(part, depth + 1, lines)?;
    }
    Ok(())
}

/// A vertex's longitude and latitude.
fn position(vertex: &Value<'_>) -> Result<[f64; 2], Error> {
    let numbers = vertex.array()?;
    let (Some(longitude), Some(latitude)) = (degrees(numbers.first(), 180.0), degrees(numbers.get(1), 90.0)) else {
        return Err(vertex.error("expected [longitude, latitude] in degrees, within ±180 and ±90"));
    };
    // One spelling for each place, since lines meet only where their numbers are equal.
    if latitude.abs() == 90.0 {
        Ok([0.0, latitude])
    } else if longitude == -180.0 {
        Ok([180.0, latitude])
    } else {
        Ok([longitude, latitude])
    }
}

/// The number, if it is there and within ±`limit`.
fn degrees(number: Option<&Value<'_>>, limit: f64) -> Option<f64> {
    let degrees: f64 = number?.text().ok()?.trim().parse().ok()?;
    (degrees.abs() <= limit).then_some(degrees)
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
