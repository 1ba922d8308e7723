//! A layout in words. Whatever was inferred may be wrong, so the user is told how the file was read.

use super::convention::{AngleUnit, Convention, Sense};
use super::heading::Direction;
use super::layout::Layout;
use super::moment::Digits;
use super::names::{END, Rank, Role, VECTOR};
use super::place::{Centre, plane_position};
use super::timing::Timing;
use super::units::KNOT;
use crate::poses::file::table::Table;
use crate::poses::options::{Options, Subject};

/// The note on how a table is read, unless the roles' own names and the user's word say it all.
pub(crate) fn note(table: &Table, layout: &Layout, options: &Options) -> Option<String> {
    let is_changed = !options.roles.is_empty() || options.forward.is_some() || options.up.is_some() || options.ned;
    match table.fixed_format {
        Some(format) if !is_changed => Some(format!("read as {format}")),
        None if !is_inferred(layout, options) => None,
        _ => Some(format!("read {}", parts(layout).join("; "))),
    }
}

fn is_inferred(layout: &Layout, options: &Options) -> bool {
    let is_guessed = |roles: &[Role]| layout.roles.rank(roles).is_some_and(|rank| rank > Rank::Literal);
    let heading = match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            is_guessed(&[Role::Heading]) || (angles.is_assumed && angles.convention.unit == AngleUnit::Radians)
        }
        Direction::Vector(_) => is_guessed(&VECTOR),
        Direction::Towards(_) => is_guessed(&END),
        Direction::Quaternion(..) | Direction::Velocity(_) | Direction::Body(_) | Direction::Motion => true,
        Direction::Unwanted => false,
    };
    let time = layout.timing().is_some_and(|timing| {
        let counts_frames = layout.written(timing.column).eq_ignore_ascii_case("frame");
        (is_guessed(&[Role::Time]) && !counts_frames)
            || timing.columns().len() > 1
            || timing.format.digits != Digits::Number
    });
    let place = layout.place;
    let position = place.is_on_earth || place.centre != Centre::Itself || is_guessed(&plane_position(layout.subject));
    let speed = is_guessed(&[Role::Speed]) && options.roles.is_empty();
    let is_converted = layout.scales.iter().any(|scale| scale.conversion.is_some());
    is_guessed(&[Role::Id]) || time || position || heading || speed || is_converted
}

/// A phrase for each thing that is read.
fn parts(layout: &Layout) -> Vec<String> {
    let mut parts = Vec::new();
    if let Some(id) = layout.id {
        parts.push(format!("id from {}", layout.quoted(&[id])));
    }
    parts.extend(layout.timing().map(|timing| time(timing, layout)));
    parts.push(position(layout));
    parts.extend(heading(layout));
    if let Some(speed) = layout.speed {
        let name = &layout.roles.names[speed];
        let unit = name.unit.known().or(name.is_one_of("sog speedoverground").then_some(KNOT));
        let unit = unit.map_or(String::new(), |unit| format!(" in {}", unit.name()));
        parts.push(format!("speed from {}{unit}", layout.quoted(&[speed])));
    }
    parts
}

fn time(timing: &Timing, layout: &Layout) -> String {
    let unit = timing.format.unit.map(|unit| unit.name());
    let form = match timing.format.digits {
        Digits::Number => unit.map_or(String::new(), |unit| format!(" in {unit}")),
        Digits::Date => " as yyyymmddhhmmss".to_owned(),
        Digits::Clock => " as hhmmss".to_owned(),
        Digits::SinceMidnight { .. } => format!(" in {} since midnight", unit.unwrap_or("s")),
    };
    format!("time from {}{form}", layout.quoted(&timing.columns()))
}

fn position(layout: &Layout) -> String {
    let place = layout.place;
    let what = match layout.subject {
        _ if place.is_on_earth => "WGS 84 longitude, latitude",
        _ if layout.is_ned => "east, north",
        Subject::Dipoles => "start",
        Subject::Poses | Subject::Points => "x, y",
    };
    let columns = layout.quoted(&place.columns);
    let mut phrase = match place.centre {
        Centre::Itself => format!("{what} from {columns}"),
        Centre::OfSize(size) => format!("{what} from {columns} and half of {}", layout.quoted(&size)),
        Centre::Midway(other) => format!("{what} halfway from {columns} to {}", layout.quoted(&other)),
    };
    if place.columns.iter().any(|&column| layout.scales[column].conversion.is_some()) {
        phrase += &format!(", converted to {}", layout.length.map_or("degrees", |unit| unit.name()));
    }
    phrase
}

fn heading(layout: &Layout) -> Option<String> {
    Some(match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            let is_converted = layout.scales[angles.column].conversion.is_some();
            let words = convention(angles.convention, layout.has_north);
            let how = if is_converted { ", converted to" } else { " in" };
            format!("heading from {}{how} {words}", layout.quoted(&[angles.column]))
        }
        Direction::Vector(columns) => format!("heading along {}", layout.quoted(&columns)),
        Direction::Velocity(columns) => format!("heading along the velocity {}", layout.quoted(&columns)),
        Direction::Quaternion(columns, attitude) => {
            format!("heading along the {} axis turned by {}", attitude.forward, layout.quoted(&columns))
        }
        Direction::Body([back, front]) => format!("heading from {} to {}", layout.quoted(&back), layout.quoted(&front)),
        Direction::Motion => "heading from the motion".to_owned(),
        Direction::Towards(columns) => format!("end from {}", layout.quoted(&columns)),
        Direction::Unwanted => return None,
    })
}

pub(crate) fn convention(convention: Convention, has_north: bool) -> String {
    let unit = convention.unit.measure().name();
    let mut words = match convention.sense {
        Sense::Compass => format!("compass {unit}"),
        Sense::CounterClockwise if has_north => format!("{unit} counter-clockwise from east"),
        Sense::CounterClockwise => unit.to_owned(),
    };
    if convention.is_mirrored {
        words += ", mirrored";
    }
    if let Some(zero) = convention.zero {
        words += &format!(", with 0 along {zero}");
    }
    words
}
