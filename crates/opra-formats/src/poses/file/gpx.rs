//! GPX: the points of its tracks, or else of its routes, or else its waypoints.
//!
//! Which of them a file has is known only at its end, so it is parsed whole before any row is given.

use super::table::{Marked, Marks, Table, Texts};
use super::xml::content;
use crate::Error;
use crate::error::Fault;
use crate::poses::reader::Reader;
use crate::text::input::{LineCounter, numbered};
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;

/// The parser's messages may quote the file at any length.
const LONGEST_MESSAGE: usize = 200;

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

/// Each track or route is an object that moves, and is read for itself.
fn read_paths(title: String, points: &[Point], path_names: &[String], reader: &mut Reader<'_>) -> Result<(), Error> {
    let paths: Vec<&[Point]> = points.chunk_by(|a, b| a.path == b.path).collect();
    let has_times = points.iter().any(|point| !point.time.is_empty());
    let with_course = paths.iter().filter(|path| most_have_a_course(path)).count();
    let used = Used { id: paths.len() > 1, time: true, course: with_course > 0 };
    let format = match with_course {
        _ if !has_times => "GPX on WGS 84, without times: the points of each track count from 1",
        0 => "GPX on WGS 84, with headings from the motion",
        _ if with_course == paths.len() => "GPX on WGS 84, with headings from `course`",
        _ => "GPX on WGS 84, with headings from `course` where a track has it, and else from the motion",
    };

    let mut rows = reader.begin(used.table(title, format))?;
    let mut names = Names::default();
    for path in paths {
        let id = names.distinct(text_or_number(&path_names[path[0].path], path[0].path));
        let faces_motion = !most_have_a_course(path);
        let mut segment = None;
        for (place, point) in path.iter().enumerate() {
            let time = if has_times { point.time.clone() } else { (place + 1).to_string() };
            let marks = Marks { faces_motion, after_break: segment != Some(point.segment) };
            // A point that is left out hands the break on to the next.
            if [&time, &point.lon, &point.lat].iter().all(|cell| !cell.is_empty()) {
                segment = Some(point.segment);
            }
            rows.add(&Marked(Texts { line: point.line, cells: &point.cells(&id, &time) }, marks))?;
        }
    }
    rows.end()
}

/// Two tracks or waypoints of one name are still two.
#[derive(Default)]
struct Names {
    /// Each name that is taken, and the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Names {
    /// The name, or if that is taken the name with `-2`, `-3` and so on.
    fn distinct(&mut self, name: String) -> String {
        let mut distinct = name.clone();
        while self.taken.contains_key(&distinct) {
            let number = self.taken.entry(name.clone()).or_default();
            *number += 1;
            distinct = numbered(&name, *number);
        }
        self.taken.insert(distinct.clone(), 0);
        distinct
    }
}

/// Each waypoint is an object of its own.
fn read_waypoints(title: String, points: &[Point], reader: &mut Reader<'_>) -> Result<(), Error> {
    let used = Used { id: true, time: false, course: most_have_a_course(points) };
    let mut rows = reader.begin(used.table(title, "GPX waypoints on WGS 84"))?;
    let mut names = Names::default();
    for (place, point) in points.iter().enumerate() {
        let id = names.distinct(text_or_number(&point.name, place));
        rows.add(&Texts { line: point.line, cells: &point.cells(&id, "") })?;
    }
    rows.end()
}

fn most_have_a_course(points: &[Point]) -> bool {
    2 * points.iter().filter(|point| !point.course.is_empty()).count() > points.len()
}

/// What has no name is counted from 1.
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
        Table { title, columns, fixed_format: Some(format), has_places: true, is_utc: true, ..Table::default() }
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
    /// The number of its segment in the file. Reception was lost between two segments.
    segment: usize,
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
    segments: usize,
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
                        document.enter(&name, &element, line);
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

    /// Starts a path, a segment or a point, if the element is one.
    fn enter(&mut self, name: &str, element: &BytesStart<'_>, line: u64) {
        match name {
            "trk" | "rte" => self.path_names.push(String::new()),
            "trkseg" => self.segments += 1,
            _ => {}
        }
        let Some(kind) = PointKind::of_element(name) else { return };
        // A point outside any track or route gets a path without a name.
        if kind != PointKind::Waypoint && self.path_names.is_empty() {
            self.path_names.push(String::new());
        }
        let attribute = |key: &str| match element.try_get_attribute(key) {
            Ok(Some(attribute)) => content(&attribute.value),
            _ => String::new(),
        };
        let path = self.path_names.len().saturating_sub(1);
        let point = Point {
            line,
            path,
            segment: self.segments,
            lon: attribute("lon"),
            lat: attribute("lat"),
            ..Point::default()
        };
        self.points(kind).push(point);
        self.open_point = Some(kind);
    }
}

fn invalid(line: u64, error: &quick_xml::Error) -> Fault {
    let message: String = error.to_string().chars().take(LONGEST_MESSAGE).collect();
    Fault::new(line, format!("not valid XML: {message}"))
}
