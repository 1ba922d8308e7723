//! Robots' trajectories, whose columns have no names: TUM, KITTI and g2o.

use crate::poses::{self, Options, Reader, Table, Texts};
use crate::text::input::NOT_UTF8;
use crate::text::sheet::Header;
use crate::{Error, Input};

/// How many rows have to fit a format.
const ROWS_TRIED: usize = 20;
const PLANAR_VERTICES: [&str; 2] = ["VERTEX_SE2", "VERTEX2"];
const SPATIAL_VERTEX: &str = "VERTEX_SE3:QUAT";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Tum,
    Kitti,
    PlanarGraph,
    SpatialGraph,
}

/// The format, if the rows leave no doubt: eight or twelve numbers must hold a rotation.
pub(super) fn format(input: &Input, options: &Options) -> Option<Format> {
    let lines = || input.head().lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let tag = |line: &str| line.split_whitespace().next().map(str::to_uppercase).unwrap_or_default();
    let vertex =
        lines().take(ROWS_TRIED).map(tag).find(|tag| tag == SPATIAL_VERTEX || PLANAR_VERTICES.contains(&&tag[..]));
    if let Some(vertex) = vertex {
        return Some(if vertex == SPATIAL_VERTEX { Format::SpatialGraph } else { Format::PlanarGraph });
    }
    let numbers =
        |line: &str| line.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>().unwrap_or_default();
    let is_unit = |parts: &[f64]| (parts.iter().map(|part| part * part).sum::<f64>() - 1.0).abs() < 0.02;
    let fit = |line: &str| match &numbers(line)[..] {
        [_, _, _, _, quaternion @ ..] if quaternion.len() == 4 && is_unit(quaternion) => Some(Format::Tum),
        matrix if matrix.len() == 12 && matrix.chunks(4).all(|row| is_unit(&row[..3])) => Some(Format::Kitti),
        _ => None,
    };
    let format = fit(lines().next()?).filter(|_| options.columns.is_empty())?;
    // A last line may be cut off, and a comment may name the columns in another order.
    let whole = lines().take(ROWS_TRIED + 1).count() - 1;
    let is_named =
        format == Format::Tum && poses::csv::header(input, options).is_ok_and(|header| header.names().len() == 8);
    (!is_named && lines().take(whole).all(|line| fit(line) == Some(format))).then_some(format)
}

pub(super) fn read(mut input: Input, format: Format, reader: &mut Reader<'_>) -> Result<(), Error> {
    let (columns, description) = match format {
        Format::Tum => {
            ("time x y z qx qy qz qw", "TUM: time, x, y, z, qx, qy, qz, qw; heading along the turned x axis")
        }
        Format::Kitti => {
            ("frame x y dx dy", "KITTI: the camera's x and z are the plane, and it faces along z; rows count from 0")
        }
        Format::PlanarGraph => {
            ("frame x y theta_rad", "g2o: the vertices are the poses of one object, and their numbers its times")
        }
        Format::SpatialGraph => (
            "frame x y z qx qy qz qw",
            "g2o: the vertices are the poses of one object, and their numbers its times; heading along the turned x axis",
        ),
    };
    let columns: Vec<String> = columns.split(' ').map(String::from).collect();
    if format == Format::Tum {
        let header = Header::given(&input, &columns);
        return poses::csv::read(&mut input, &header, reader, Some(description));
    }
    let table = Table { title: input.title(), columns, format: Some(description), ..Table::default() };
    let mut rows = reader.begin(&table).map_err(|cause| input.error(cause))?;
    let (mut bytes, mut frame) = (Vec::new(), 0_u64);
    while input.next_line(&mut bytes)? {
        let line = str::from_utf8(&bytes).map_err(|_| input.error(NOT_UTF8))?;
        let words: Vec<&str> = line.split('#').next().unwrap_or("").split_whitespace().collect();
        let is_vertex =
            |tag: &str| PLANAR_VERTICES.iter().chain([&SPATIAL_VERTEX]).any(|known| known.eq_ignore_ascii_case(tag));
        let added = match (format, &words[..]) {
            (_, []) => Ok(()),
            (Format::Kitti, &[_, _, dx, x, _, _, _, _, _, _, dz, z]) => {
                frame += 1;
                rows.add(&Texts(input.line(), &[&(frame - 1).to_string(), x, z, dx, dz]))
            }
            (Format::Kitti, _) => Err(format!("a row of KITTI has 12 numbers, not {}", words.len())),
            (_, [tag, ..]) if !is_vertex(tag) => Ok(()),
            (_, [_, cells @ ..]) if cells.len() == table.columns.len() => rows.add(&Texts(input.line(), cells)),
            (_, [_, cells @ ..]) => {
                Err(format!("a vertex of this graph has {} numbers, not {}", table.columns.len(), cells.len()))
            }
        };
        added.map_err(|cause| input.error(cause))?;
    }
    rows.end()
}
