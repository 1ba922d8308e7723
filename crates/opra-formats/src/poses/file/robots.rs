//! Robots' trajectories, whose columns have no names: TUM, KITTI and g2o.

use super::delimited;
use super::table::{Table, Texts};
use crate::poses::options::{Options, Subject};
use crate::poses::reader::{Reader, Rows};
use crate::text::input::NOT_UTF8;
use crate::text::sheet::Header;
use crate::{Error, Input};

/// How many rows have to fit a format.
const ROWS_TRIED: usize = 20;
/// How far from 1 the squared length of a unit vector may be, as files round their numbers.
const UNIT_TOLERANCE: f64 = 0.02;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    /// A time, a position in space and a quaternion.
    Tum,
    /// A 3 × 4 matrix by rows: a rotation, with the position as its last column.
    Kitti,
    /// g2o's `VERTEX_SE2`.
    PlanarGraph,
    /// g2o's `VERTEX_SE3:QUAT`.
    SpatialGraph,
}

impl Format {
    /// The names of the cells that are given for each row.
    fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Tum => &["time", "x", "y", "z", "qx", "qy", "qz", "qw"],
            Self::Kitti => &["frame", "x", "y", "dx", "dy"],
            Self::PlanarGraph => &["frame", "x", "y", "theta_rad"],
            Self::SpatialGraph => &["frame", "x", "y", "z", "qx", "qy", "qz", "qw"],
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Tum => "TUM: time, x, y, z, qx, qy, qz, qw; heading along the turned x axis",
            Self::Kitti => "KITTI: the camera's x and z are the plane, and it faces along z; rows count from 0",
            Self::PlanarGraph => "g2o: the vertices are the poses of one object, and their numbers its times",
            Self::SpatialGraph => {
                "g2o: the vertices are the poses of one object, and their numbers its times; \
                 heading along the turned x axis"
            }
        }
    }

    /// The kind of graph that has vertices with this tag.
    fn of_vertex(tag: &str) -> Option<Self> {
        let is = |known: &str| tag.eq_ignore_ascii_case(known);
        if is("VERTEX_SE2") || is("VERTEX2") {
            Some(Self::PlanarGraph)
        } else if is("VERTEX_SE3:QUAT") {
            Some(Self::SpatialGraph)
        } else {
            None
        }
    }

    /// The same for edges, which may fill the start of a file.
    fn of_edge(tag: &str) -> Option<Self> {
        Self::of_vertex(&format!("VERTEX{}", tag.to_uppercase().strip_prefix("EDGE")?))
    }

    /// TUM or KITTI, if the line is eight or twelve numbers that hold a rotation.
    fn of_numbers(line: &str) -> Option<Self> {
        let numbers: Vec<f64> = line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
        match numbers.len() {
            8 if is_unit(&numbers[4..]) => Some(Self::Tum),
            12 if numbers.chunks(4).all(|row| is_unit(&row[..3])) => Some(Self::Kitti),
            _ => None,
        }
    }
}

fn is_unit(vector: &[f64]) -> bool {
    let squared_length: f64 = vector.iter().map(|part| part * part).sum();
    // A tracker that is lost writes `nan`.
    squared_length.is_nan() || (squared_length - 1.0).abs() < UNIT_TOLERANCE
}

/// The format, if the first rows leave no doubt.
pub(super) fn recognise(input: &Input, options: &Options) -> Option<Format> {
    let lines: Vec<&str> = input.first_lines().take(ROWS_TRIED + 1).collect();
    let tags = || lines.iter().take(ROWS_TRIED).filter_map(|line| line.split_whitespace().next());
    if let Some(graph) = tags().find_map(Format::of_vertex).or_else(|| tags().find_map(Format::of_edge)) {
        return Some(graph);
    }
    if !options.columns.is_empty() {
        return None;
    }
    let format = Format::of_numbers(lines.first()?)?;
    // The last line may be cut off.
    let whole_lines = &lines[..lines.len() - 1];
    whole_lines.iter().all(|line| Format::of_numbers(line) == Some(format)).then_some(format)
}

/// A comment may name TUM's columns, and in another order.
fn read_tum(mut input: Input, columns: &[String], reader: &mut Reader<'_>) -> Result<(), Error> {
    let (header, fixed_format) = match delimited::header(&input, Subject::Poses, reader.options) {
        Ok(named) if named.names().len() == columns.len() => (named, None),
        _ => (Header::given(&input, columns), Some(Format::Tum.description())),
    };
    delimited::read(&mut input, &header, Table { fixed_format, counts_seconds: true, ..Table::default() }, reader)
}

pub(super) fn read(mut input: Input, format: Format, reader: &mut Reader<'_>) -> Result<(), Error> {
    let columns: Vec<String> = format.columns().iter().map(|name| name.to_string()).collect();
    if format == Format::Tum {
        return read_tum(input, &columns, reader);
    }
    let fixed_format = Some(format.description());
    let mut rows =
        reader.begin(Table { title: input.title(), line: Some(1), columns, fixed_format, ..Table::default() })?;
    let mut bytes = Vec::new();
    let mut rows_read = 0;
    while input.next_line(&mut bytes)? {
        let line = str::from_utf8(&bytes).map_err(|_| input.error(NOT_UTF8))?;
        let before_comment = line.split('#').next().unwrap_or("");
        let words: Vec<&str> = before_comment.split_whitespace().collect();
        let Some((tag, numbers)) = words.split_first() else { continue };
        if format == Format::Kitti {
            add_matrix(&words, rows_read, &input, &mut rows)?;
        } else if Format::of_vertex(tag).is_some() {
            add_vertex(numbers, format, &input, &mut rows)?;
        }
        rows_read += 1;
    }
    rows.end()
}

/// The matrix's third column is where the camera looks, and its fourth where it is. Its y points down.
fn add_matrix(numbers: &[&str], frame: u64, input: &Input, rows: &mut Rows<'_, '_>) -> Result<(), Error> {
    let &[_, _, dx, x, _, _, _, _, _, _, dz, z] = numbers else {
        return Err(input.error(format!("a row of KITTI has 12 numbers, not {}", numbers.len())));
    };
    rows.add(&Texts { line: input.line(), cells: &[&frame.to_string(), x, z, dx, dz] })
}

fn add_vertex(numbers: &[&str], format: Format, input: &Input, rows: &mut Rows<'_, '_>) -> Result<(), Error> {
    let wanted = format.columns().len();
    if numbers.len() != wanted {
        return Err(input.error(format!("a vertex of this graph has {wanted} numbers, not {}", numbers.len())));
    }
    rows.add(&Texts { line: input.line(), cells: numbers })
}
