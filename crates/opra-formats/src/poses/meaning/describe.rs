//! A layout in words. Whatever was inferred may be wrong, so the user is told how the file was read.

use super::heading::{Angles, Direction, Sense};
use super::layout::{Layout, TimeColumn, plane_position};
use super::names::{AngleUnit, END, Rank, Role, SpeedUnit, VECTOR};
use crate::poses::file::table::Table;
use crate::poses::options::{Options, Subject};

/// The note on how a table is read, unless the roles' own names and the user's word say it all.
pub(crate) fn note(table: &Table, layout: &Layout, options: &Options) -> Option<String> {
    match table.fixed_format {
        Some(format) if options.roles.is_empty() => Some(format!("read as {format}")),
        None if !is_inferred(layout, options) => None,
        _ => Some(format!("read {}", parts(layout).join("; "))),
    }
}

fn is_inferred(layout: &Layout, options: &Options) -> bool {
    let is_guessed = |roles: &[Role]| layout.roles.rank(roles).is_some_and(|rank| rank > Rank::Literal);
    let heading = match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            is_guessed(&[Role::Heading]) || (angles.is_assumed && angles.unit == AngleUnit::Radians)
        }
        Direction::Vector(_) => is_guessed(&VECTOR),
        Direction::Towards(_) => is_guessed(&END),
        Direction::Quaternion(_) | Direction::Velocity(_) | Direction::Motion => true,
        Direction::Unwanted => false,
    };
    let counts_frames = match layout.time {
        TimeColumn::At(column) => layout.roles.written[column].eq_ignore_ascii_case("frame"),
        _ => false,
    };
    let time = (is_guessed(&[Role::Time]) && !counts_frames) || layout.date.is_some();
    let position = layout.is_on_earth || is_guessed(&plane_position(layout.subject));
    let speed = is_guessed(&[Role::Speed]) && options.roles.is_empty();
    is_guessed(&[Role::Id]) || time || position || heading || speed
}

/// A phrase for each thing that is read.
fn parts(layout: &Layout) -> Vec<String> {
    let mut parts = Vec::new();
    if let Some(id) = layout.id {
        parts.push(format!("id from {}", layout.quoted(&[id])));
    }
    if let TimeColumn::At(time) = layout.time {
        let columns: Vec<usize> = layout.date.into_iter().chain([time]).collect();
        let unit = layout.time_power().map_or(String::new(), |power| format!(" in 1e{power} s"));
        parts.push(format!("time from {}{unit}", layout.quoted(&columns)));
    }
    let position = match layout.subject {
        _ if layout.is_on_earth => "WGS 84 longitude, latitude",
        Subject::Dipoles => "start",
        Subject::Poses | Subject::Points => "x, y",
    };
    parts.push(format!("{position} from {}", layout.quoted(&layout.position)));
    parts.extend(heading(layout));
    if let Some(speed) = layout.speed {
        let unit = if speed.unit == SpeedUnit::Knots { " in knots" } else { "" };
        parts.push(format!("speed from {}{unit}", layout.quoted(&[speed.column])));
    }
    parts
}

fn heading(layout: &Layout) -> Option<String> {
    Some(match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            format!("heading from {} in {}", layout.quoted(&[angles.column]), convention(angles, layout.is_on_earth))
        }
        Direction::Vector(columns) => format!("heading along {}", layout.quoted(&columns)),
        Direction::Velocity(columns) => format!("heading along the velocity {}", layout.quoted(&columns)),
        Direction::Quaternion(columns) => format!("heading along the x axis turned by {}", layout.quoted(&columns)),
        Direction::Motion => "heading from the motion".to_owned(),
        Direction::Towards(columns) => format!("end from {}", layout.quoted(&columns)),
        Direction::Unwanted => return None,
    })
}

fn convention(angles: Angles, is_on_earth: bool) -> String {
    let unit = angles.unit.word();
    match angles.sense {
        Sense::Compass => format!("compass {unit}"),
        Sense::CounterClockwise if is_on_earth => format!("{unit} counter-clockwise from east"),
        Sense::CounterClockwise => unit.to_owned(),
    }
}
