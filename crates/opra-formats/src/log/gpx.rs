//! GPX: the points of its tracks, or else of its routes, or else its waypoints.

use crate::poses::json::Lines;
use crate::poses::{Reader, Table, Texts};
use crate::{Error, Input};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

const POINTS: [&str; 3] = ["trkpt", "rtept", "wpt"];
const WAYPOINTS: usize = 2;

#[derive(Default)]
struct Point {
    line: u64,
    /// The place of its track or route among the paths.
    path: usize,
    name: String,
    time: String,
    lon: String,
    lat: String,
    course: String,
}

#[derive(Default)]
struct Document {
    /// Of each kind in `POINTS`.
    points: [Vec<Point>; 3],
    /// The names of the tracks and routes.
    paths: Vec<String>,
}

pub(super) fn fits(input: &Input) -> bool {
    input.head().trim_start().starts_with('<') && input.head().to_lowercase().contains("<gpx")
}

pub(super) fn read(title: String, text: &str, reader: &mut Reader<'_>) -> Result<(), Error> {
    let file = reader.file;
    let Document { points, paths } = parse(text).map_err(|(line, cause)| Error::at(file, line, cause))?;
    let kind = points.iter().position(|points| !points.is_empty());
    let kind = kind.ok_or_else(|| Error::of(file, "the GPX file has no points"))?;
    let has_times = kind != WAYPOINTS && points[kind].iter().any(|point| !point.time.is_empty());
    let (points, untimed): (Vec<&Point>, Vec<&Point>) =
        points[kind].iter().partition(|point| !has_times || !point.time.is_empty());
    if let Some(first) = untimed.first() {
        reader.warn(&format!(
            "points left out because they have no time: {}, the first on line {}",
            untimed.len(),
            first.line
        ));
    }
    let has_ids = kind == WAYPOINTS || points.iter().any(|point| point.path != points[0].path);
    let has_courses = points.iter().filter(|point| !point.course.is_empty()).count() * 2 > points.len();
    let used = [("id", has_ids), ("time", kind != WAYPOINTS), ("lon", true), ("lat", true), ("course", has_courses)];
    let format = match (kind, has_times, has_courses) {
        (WAYPOINTS, ..) => "GPX waypoints on WGS 84",
        (_, false, _) => "GPX on WGS 84, without times: the points count from 1",
        (_, true, true) => "GPX on WGS 84, with headings from `course`",
        (_, true, false) => "GPX on WGS 84, with headings from the motion",
    };
    let columns = used.map(|(name, is_used)| if is_used { name.to_owned() } else { String::new() }).into();
    let table = Table { title, columns, format: Some(format), has_places: true, ..Table::default() };
    let mut rows = reader.begin(&table).map_err(|cause| Error::of(file, cause))?;
    for (place, point) in points.iter().enumerate() {
        let (name, number) = if kind == WAYPOINTS { (&point.name, place) } else { (&paths[point.path], point.path) };
        let id = if name.is_empty() { &(number + 1).to_string() } else { name };
        let time = if has_times { &point.time } else { &(place + 1).to_string() };
        let cells = [id, time, &point.lon, &point.lat, &point.course];
        rows.add(&Texts(point.line, &cells)).map_err(|cause| Error::at(file, point.line, cause))?;
    }
    rows.end()
}

fn parse(text: &str) -> Result<Document, (u64, String)> {
    let (mut xml, mut lines) = (quick_xml::Reader::from_str(text), Lines::new(text));
    xml.config_mut().expand_empty_elements = true;
    // The elements that are open, and the kind of the point among them.
    let (mut document, mut open, mut point) = (Document::default(), Vec::<String>::new(), None);
    loop {
        let event = xml.read_event();
        let line = lines.at(xml.buffer_position() as usize);
        let invalid = |error: &dyn std::fmt::Display| {
            (line, format!("not valid XML: {}", error.to_string().chars().take(200).collect::<String>()))
        };
        match event.map_err(|error| invalid(&error))? {
            Event::Start(element) => {
                let name = element.local_name().into_inner().to_lowercase();
                match document.field(&name, open.last().map_or("", String::as_str), point) {
                    Some(field) => *field = content(&xml.read_text(element.name()).map_err(|error| invalid(&error))?),
                    None => {
                        point = document.enter(&name, &element, line).map_err(|cause| (line, cause))?.or(point);
                        open.push(name);
                    }
                }
            }
            Event::End(_) if open.pop().is_some_and(|name| POINTS.contains(&&name[..])) => point = None,
            Event::Eof if open.is_empty() => return Ok(document),
            Event::Eof => return Err((line, "the file is cut off".into())),
            _ => {}
        }
    }
}

impl Document {
    /// Where the text of an element goes, if it is wanted.
    fn field(&mut self, name: &str, parent: &str, point: Option<usize>) -> Option<&mut String> {
        let point = point.and_then(|kind| self.points[kind].last_mut());
        match (name, parent) {
            ("name", "trk" | "rte") => self.paths.last_mut(),
            ("name", "wpt") => Some(&mut point?.name),
            ("time", "trkpt" | "rtept") => Some(&mut point?.time),
            ("course", _) => Some(&mut point?.course),
            _ => None,
        }
    }

    /// Starts a path or a point. Gives the kind of a point.
    fn enter(&mut self, name: &str, element: &BytesStart<'_>, line: u64) -> Result<Option<usize>, String> {
        let kind = POINTS.iter().position(|point| *point == name);
        if matches!(name, "trk" | "rte") || (self.paths.is_empty() && kind.is_some_and(|kind| kind != WAYPOINTS)) {
            self.paths.push(String::new());
        }
        let Some(kind) = kind else { return Ok(None) };
        let attribute = |key: &str| match element.try_get_attribute(key) {
            Ok(Some(attribute)) => Ok(attribute.value.into_owned()),
            _ => Err(format!("the point has no `{key}`")),
        };
        let path = self.paths.len().saturating_sub(1);
        self.points[kind].push(Point {
            line,
            path,
            lon: attribute("lon")?,
            lat: attribute("lat")?,
            ..Point::default()
        });
        Ok(Some(kind))
    }
}

fn content(written: &str) -> String {
    let written = written.trim();
    let verbatim = written.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>"));
    verbatim.map_or_else(|| unescape(written).unwrap_or(written.into()).into_owned(), str::to_owned)
}
