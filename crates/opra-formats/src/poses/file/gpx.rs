//! GPX: the points of its tracks, or else of its routes, or else its waypoints.
//!
//! Which of them a file has is known only at its end, so it is parsed whole before any row is given.

use super::table::{Table, Texts};
use crate::error::Fault;
use crate::poses::reader::Reader;
use crate::text::input::LineCounter;
use crate::{Error, Input};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// The parser's messages may quote the file at any length.
const LONGEST_MESSAGE: usize = 200;

pub(super) fn fits(input: &Input) -> bool {
    input.head().trim_start().starts_with('<') && input.head().to_lowercase().contains("<gpx")
}

pub(super) fn read(title: String, text: &str, reader: &mut Reader<'_>) -> Result<(), Error> {
    let document = Document::parse(text).map_err(|fault| fault.in_file(reader.file))?;
    if !document.track_points.is_empty() {
        read_paths(title, &document.track_points, &document.path_names, reader)
    } else if !document.route_points.is_empty() {
        read_paths(title, &document.route_points, &document.path_names, reader)
    } else if !document.waypoints.is_empty() {
        read_waypoints(title, &document.waypoints, reader)
    } else {
        Err(Error::of(reader.file, "the GPX file has no points"))
    }
}

/// Each track or route is an object that moves.
fn read_paths(title: String, all: &[Point], path_names: &[String], reader: &mut Reader<'_>) -> Result<(), Error> {
    let has_times = all.iter().any(|point| !point.time.is_empty());
    let (points, untimed): (Vec<&Point>, Vec<&Point>) =
        all.iter().partition(|point| !has_times || !point.time.is_empty());
    if let Some(first) = untimed.first() {
        let count = untimed.len();
        reader.warn(&format!("points left out because they have no time: {count}, the first on line {}", first.line));
    }
    let used = Used {
        id: points.iter().any(|point| point.path != points[0].path),
        time: true,
        course: most_have_a_course(&points),
    };
    let format = if !has_times {
        "GPX on WGS 84, without times: the points count from 1"
    } else if used.course {
        "GPX on WGS 84, with headings from `course`"
    } else {
        "GPX on WGS 84, with headings from the motion"
    };

    let file = reader.file;
    let mut rows = reader.begin(&used.table(title, format)).map_err(|cause| Error::of(file, cause))?;
    for (place, point) in points.iter().enumerate() {
        let id = text_or_number(&path_names[point.path], point.path);
        let time = text_or_number(&point.time, place);
        let row = Texts { line: point.line, cells: &point.cells(&id, &time) };
        rows.add(&row).map_err(|cause| Error::at(file, point.line, cause))?;
    }
    rows.end()
}

/// Each waypoint is an object of its own.
fn read_waypoints(title: String, points: &[Point], reader: &mut Reader<'_>) -> Result<(), Error> {
    let used = Used { id: true, time: false, course: most_have_a_course(&Vec::from_iter(points)) };
    let table = used.table(title, "GPX waypoints on WGS 84");
    let file = reader.file;
    let mut rows = reader.begin(&table).map_err(|cause| Error::of(file, cause))?;
    for (place, point) in points.iter().enumerate() {
        let id = text_or_number(&point.name, place);
        let row = Texts { line: point.line, cells: &point.cells(&id, "") };
        rows.add(&row).map_err(|cause| Error::at(file, point.line, cause))?;
    }
    rows.end()
}

fn most_have_a_course(points: &[&Point]) -> bool {
    2 * points.iter().filter(|point| !point.course.is_empty()).count() > points.len()
}

/// What has no name or time is counted from 1.
fn text_or_number(text: &str, place: usize) -> String {
    if text.is_empty() { (place + 1).to_string() } else { text.to_owned() }
}

/// Which of a point's cells mean something in this file, besides its position.
struct Used {
    id: bool,
    time: bool,
    course: bool,
}

impl Used {
    /// The columns of [`Point::cells`]. One that is not used has no name.
    fn table(&self, title: String, format: &'static str) -> Table {
        let name = |name: &str, is_used: bool| if is_used { name.to_owned() } else { String::new() };
        let columns =
            vec![name("id", self.id), name("time", self.time), "lon".into(), "lat".into(), name("course", self.course)];
        Table { title, columns, fixed_format: Some(format), has_places: true, ..Table::default() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum PointKind {
    Track,
    Route,
    Waypoint,
}

impl PointKind {
    fn of_element(name: &str) -> Option<Self> {
        match name {
            "trkpt" => Some(Self::Track),
            "rtept" => Some(Self::Route),
            "wpt" => Some(Self::Waypoint),
            _ => None,
        }
    }
}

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

impl Point {
    fn cells<'a>(&'a self, id: &'a str, time: &'a str) -> [&'a str; 5] {
        [id, time, &self.lon, &self.lat, &self.course]
    }
}

#[derive(Default)]
struct Document {
    track_points: Vec<Point>,
    route_points: Vec<Point>,
    waypoints: Vec<Point>,
    /// The names of the tracks and routes.
    path_names: Vec<String>,
    /// While parsing: the kind of the point whose element is open.
    open_point: Option<PointKind>,
}

impl Document {
    fn parse(text: &str) -> Result<Self, Fault> {
        let mut xml = quick_xml::Reader::from_str(text);
        xml.config_mut().expand_empty_elements = true;
        let mut lines = LineCounter::new(text);
        let mut document = Self::default();
        let mut open_elements: Vec<String> = Vec::new();
        loop {
            let event = xml.read_event();
            let line = lines.line_at(xml.buffer_position() as usize);
            match event.map_err(|error| invalid(line, &error))? {
                Event::Start(element) => {
                    let name = element.local_name().into_inner().to_lowercase();
                    let parent = open_elements.last().map_or("", String::as_str);
                    if let Some(field) = document.field(&name, parent) {
                        *field = content(&xml.read_text(element.name()).map_err(|error| invalid(line, &error))?);
                    } else {
                        document.enter(&name, &element, line)?;
                        open_elements.push(name);
                    }
                }
                Event::End(_) => {
                    let closed = open_elements.pop().unwrap_or_default();
                    if PointKind::of_element(&closed).is_some() {
                        document.open_point = None;
                    }
                }
                Event::Eof if open_elements.is_empty() => return Ok(document),
                Event::Eof => return Err(Fault::new(line, "the file is cut off")),
                _ => {}
            }
        }
    }

    fn points(&mut self, kind: PointKind) -> &mut Vec<Point> {
        match kind {
            PointKind::Track => &mut self.track_points,
            PointKind::Route => &mut self.route_points,
            PointKind::Waypoint => &mut self.waypoints,
        }
    }

    fn open_point(&mut self) -> Option<&mut Point> {
        self.points(self.open_point?).last_mut()
    }

    /// Where the text of an element goes, if it is wanted.
    fn field(&mut self, name: &str, parent: &str) -> Option<&mut String> {
        match (name, parent) {
            ("name", "trk" | "rte") => self.path_names.last_mut(),
            ("name", "wpt") => Some(&mut self.open_point()?.name),
            ("time", "trkpt" | "rtept") => Some(&mut self.open_point()?.time),
            ("course", _) => Some(&mut self.open_point()?.course),
            _ => None,
        }
    }

    /// Starts a path or a point, if the element is one.
    fn enter(&mut self, name: &str, element: &BytesStart<'_>, line: u64) -> Result<(), Fault> {
        if matches!(name, "trk" | "rte") {
            self.path_names.push(String::new());
        }
        let Some(kind) = PointKind::of_element(name) else { return Ok(()) };
        // A point outside any track or route gets a path without a name.
        if kind != PointKind::Waypoint && self.path_names.is_empty() {
            self.path_names.push(String::new());
        }
        let attribute = |key: &str| match element.try_get_attribute(key) {
            Ok(Some(attribute)) => Ok(attribute.value.into_owned()),
            _ => Err(Fault::new(line, format!("the point has no `{key}`"))),
        };
        let path = self.path_names.len().saturating_sub(1);
        let point = Point { line, path, lon: attribute("lon")?, lat: attribute("lat")?, ..Point::default() };
        self.points(kind).push(point);
        self.open_point = Some(kind);
        Ok(())
    }
}

fn invalid(line: u64, error: &quick_xml::Error) -> Fault {
    let message: String = error.to_string().chars().take(LONGEST_MESSAGE).collect();
    Fault::new(line, format!("not valid XML: {message}"))
}

/// The text that an element's content stands for.
fn content(written: &str) -> String {
    let written = written.trim();
    match written.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")) {
        Some(verbatim) => verbatim.to_owned(),
        None => unescape(written).unwrap_or(written.into()).into_owned(),
    }
}
