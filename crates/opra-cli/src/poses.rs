//! What `qualify` and `track` share: how poses are read, and how far they may be off.

use crate::ending::tell_each;
use clap::Args;
use opra::{ReadOptions, Remarks, Unit};

#[derive(Args)]
#[command(next_help_heading = "Reading poses")]
pub struct Poses {
    /// The column that has a role: id, time, date, x, y, lon, lat, heading, yaw, bearing, dx, dy, vx, vy,
    /// qx, qy, qz, qw or speed. With an empty NAME, none has it
    #[arg(long, value_name = "ROLE=NAME", value_parser = parse_role)]
    column: Vec<(String, String)>,
    /// The names of the columns of a file without a header, as in frame,id,x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    columns: Vec<String>,
    /// Headings are radians, not degrees
    #[arg(long, conflicts_with_all = ["compass", "degrees"])]
    radians: bool,
    /// Headings are compass bearings: degrees clockwise from the y axis
    #[arg(long, conflicts_with = "degrees")]
    compass: bool,
    /// Headings are degrees counter-clockwise from the x axis, or from east
    #[arg(long)]
    degrees: bool,
    /// y grows downwards, as in an image
    #[arg(long)]
    y_down: bool,
    /// Give every relation that a pair can have if its headings are off by this much
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub heading_error: f64,
    /// The same for positions; metres for longitude and latitude
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, allow_negative_numbers = true)]
    pub position_error: f64,
}

impl Poses {
    pub fn reading(&self) -> ReadOptions {
        let units = [(self.radians, Unit::Radians), (self.compass, Unit::Compass), (self.degrees, Unit::Degrees)];
        let mut options = ReadOptions::default();
        options.unit = units.into_iter().find_map(|(is_given, unit)| is_given.then_some(unit));
        options.columns = self.columns.iter().map(|name| name.trim().to_owned()).collect();
        options.roles = self.column.clone();
        options.y_down = self.y_down;
        options
    }
}

fn parse_role(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(role, name)| (role.into(), name.into())).ok_or("expected ROLE=NAME, as in id=vehicle")
}

pub fn tell_remarks(remarks: &Remarks) {
    tell_each("note", &remarks.notes);
    tell_each("warning", &remarks.warnings);
}
