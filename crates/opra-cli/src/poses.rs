//! What `qualify` and `track` share: how poses are read, and how far they may be off.

use crate::ending::tell_each;
use clap::Args;
use opra::{Axis, DateOrder, ReadOptions, Remarks, TimeUnit, Unit};

#[derive(Args)]
pub struct Poses {
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    headings: Headings,
    #[command(flatten)]
    positions: Positions,
    #[command(flatten)]
    times: Times,
    /// Give every relation that a pair can have if its headings are off by this much
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true, help_heading = ERRORS)]
    pub heading_error: f64,
    /// The same for positions; metres for longitude and latitude
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, allow_negative_numbers = true, help_heading = ERRORS)]
    pub position_error: f64,
}

const ERRORS: &str = "Measurement error";

#[derive(Args)]
#[command(next_help_heading = "Columns")]
struct Columns {
    /// The column that has a role, such as id, time, x, y, lon, lat, heading, yaw, bearing or speed.
    /// With an empty NAME, none has it
    #[arg(long, value_name = "ROLE=NAME", value_parser = parse_role)]
    column: Vec<(String, String)>,
    /// The names of the columns of a file without a header, as in frame,id,x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    columns: Vec<String>,
    /// A row is one time, and each object has columns of its own, as in a_x,a_y,b_x,b_y
    #[arg(long)]
    wide: bool,
    /// The header is this many rows
    #[arg(long, value_name = "COUNT", conflicts_with = "columns", hide_short_help = true)]
    header_rows: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Headings")]
struct Headings {
    /// Radians, not degrees
    #[arg(long, conflicts_with = "degrees")]
    radians: bool,
    /// Compass bearings: degrees, or with --radians those, clockwise from the y axis
    #[arg(long, conflicts_with = "degrees")]
    compass: bool,
    /// Degrees counter-clockwise from the x axis, or from east
    #[arg(long)]
    degrees: bool,
    /// The axis of the body that looks ahead, for quaternions: z for a camera [default: x]
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    forward: Option<Axis>,
    /// The axis that an angle of 0 points along: x, y, -x or -y
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true, hide_short_help = true)]
    zero: Option<Axis>,
    /// Headings turn the other way
    #[arg(long, hide_short_help = true)]
    mirrored: bool,
    /// The point of the body that the heading leads to: nose for the columns nose.x and nose.y
    #[arg(long, value_name = "POINT", conflicts_with = "box_corner", hide_short_help = true)]
    front: Option<String>,
    /// The point that it leads from
    #[arg(long, value_name = "POINT", conflicts_with = "box_corner", hide_short_help = true)]
    back: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Positions")]
struct Positions {
    /// y grows downwards, as in an image
    #[arg(long)]
    y_down: bool,
    /// x is north, y east and z down, and angles turn clockwise from north
    #[arg(long, conflicts_with_all = ["y_down", "up", "zero"])]
    ned: bool,
    /// The axis of the world that points up: z, -z, y or -y [default: z]
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true, hide_short_help = true)]
    up: Option<Axis>,
    /// x and y are the least corner of a box: take its centre
    #[arg(long = "box", hide_short_help = true)]
    box_corner: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Times")]
struct Times {
    /// What a time that is a number counts: s, ms, us, ns, min, h, d or hhmmss
    #[arg(long, value_name = "[FILE=]UNIT", value_parser = parse_time_unit)]
    time_unit: Vec<(Option<String>, TimeUnit)>,
    /// 05/03/2024 is in March
    #[arg(long, conflicts_with = "month_first", hide_short_help = true)]
    day_first: bool,
    /// 05/03/2024 is in May
    #[arg(long, hide_short_help = true)]
    month_first: bool,
}

impl Poses {
    pub fn reading(&self) -> ReadOptions {
        let Self { columns, headings, positions, times, .. } = self;
        let mut options = ReadOptions::default();
        options.roles = columns.column.clone();
        options.columns = columns.columns.iter().map(|name| name.trim().to_owned()).collect();
        options.wide = columns.wide;
        options.header_rows = columns.header_rows;

        options.unit = match (headings.compass, headings.radians) {
            (true, true) => Some(Unit::CompassRadians),
            (true, false) => Some(Unit::Compass),
            (false, true) => Some(Unit::Radians),
            (false, false) => headings.degrees.then_some(Unit::Degrees),
        };
        options.forward = headings.forward;
        options.zero = headings.zero;
        options.mirrored = headings.mirrored;
        options.front = headings.front.clone();
        options.back = headings.back.clone();

        options.y_down = positions.y_down;
        options.ned = positions.ned;
        options.up = positions.up;
        options.box_corner = positions.box_corner;

        for (file, unit) in &times.time_unit {
            match file {
                Some(file) => options.time_units.push((file.clone(), *unit)),
                None => options.time_unit = Some(*unit),
            }
        }
        let month_first = times.month_first.then_some(DateOrder::MonthFirst);
        options.date_order = if times.day_first { Some(DateOrder::DayFirst) } else { month_first };
        options
    }
}

fn parse_time_unit(text: &str) -> Result<(Option<String>, TimeUnit), String> {
    match text.rsplit_once('=') {
        Some((file, unit)) => Ok((Some(file.into()), unit.parse()?)),
        None => Ok((None, text.parse()?)),
    }
}

fn parse_role(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(role, name)| (role.into(), name.into())).ok_or("expected ROLE=NAME, as in id=vehicle")
}

pub fn tell_remarks(remarks: &Remarks) {
    tell_each("note", &remarks.notes);
    tell_each("warning", &remarks.warnings);
}
