//! The other conventions by which a table's headings could be read, each with the flags that ask for it.

use super::sample::Point;
use crate::poses::meaning::convention::{AngleUnit, Attitude, Convention, Sense};
use crate::poses::meaning::describe;
use crate::poses::meaning::heading::{Angles, Direction};
use crate::poses::meaning::layout::Layout;
use crate::poses::meaning::names::AngleKind;
use crate::poses::meaning::row::MOST_RADIANS;
use crate::poses::options::Axis;

/// An axis whose shadow on the ground is shorter than this share of it points nowhere.
const STEEP: f64 = 0.2;

/// How often a convention is met with. The rarer it is, the more has to speak for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    Common,
    Unusual,
    Rare,
}

pub(super) struct Rival {
    /// Completes "the objects move as if it were".
    pub(super) words: String,
    pub(super) flags: String,
    pub(super) usage: Use,
    reading: Reading,
    y_down: bool,
}

enum Reading {
    Angle(Convention),
    Quaternion {
        attitude: Attitude,
        starts_with_w: bool,
    },
    /// The heading that is read, reflected so that the two add up to these degrees.
    Reflected(f64),
    Reversed,
}

impl Rival {
    /// In degrees counter-clockwise from the x axis.
    pub(super) fn heading(&self, point: &Point) -> Option<f64> {
        match self.reading {
            Reading::Angle(convention) => Some(convention.degrees(point.written_heading[0], self.y_down)),
            Reading::Quaternion { attitude, starts_with_w } => {
                let mut quaternion = point.written_heading;
                quaternion.rotate_left(starts_with_w.into());
                let [dx, dy] = attitude.heading::<f64>(&quaternion);
                let squared_length: f64 = quaternion.iter().map(|part| part * part).sum();
                (dx.hypot(dy) > STEEP * squared_length)
                    .then(|| if self.y_down { -dy } else { dy }.atan2(dx).to_degrees())
            }
            Reading::Reflected(sum) => Some(sum - point.heading?),
            Reading::Reversed => Some(point.heading? + 180.0),
        }
    }

    /// Whether it differs from the reading only in taking degrees for radians.
    pub(super) fn is_in_radians(&self, own: Convention) -> bool {
        matches!(self.reading, Reading::Angle(other) if other == Convention { unit: AngleUnit::Radians, ..own })
    }
}

/// The common ones first.
pub(super) fn rivals(layout: &Layout, points: &[Point], is_mirrored: bool) -> Vec<Rival> {
    let rival = |words: &str, flags: String, usage: Use, reading: Reading| Rival {
        words: words.to_owned(),
        flags,
        usage,
        reading,
        y_down: layout.y_down,
    };
    let mirror = || if is_mirrored { "no --mirrored" } else { "--mirrored" }.to_owned() + mirror_hint(layout);
    let mut rivals = Vec::new();
    match layout.direction {
        Direction::Angles(angles) => {
            for convention in conventions(angles, layout, points) {
                let words = format!("in {}", describe::convention(convention, layout.has_north));
                let usage = usage(convention, angles.convention, layout.y_down);
                rivals.push(rival(&words, flags_for(convention, angles, layout), usage, Reading::Angle(convention)));
            }
        }
        Direction::Quaternion([x, y, z, w], own) => {
            let turned = |attitude: Attitude| Reading::Quaternion { attitude, starts_with_w: false };
            for forward in Axis::ALL.into_iter().filter(|&axis| axis != own.forward) {
                let usage = if forward.coordinate() == own.forward.coordinate() { Use::Rare } else { Use::Common };
                let words = format!("along the {forward} axis");
                rivals.push(rival(&words, format!("--forward {forward}"), usage, turned(Attitude { forward, ..own })));
            }
            let reordered =
                [("qw", x), ("qx", y), ("qy", z), ("qz", w)].map(|(role, column)| layout.flag(role, column));
            let reading = Reading::Quaternion { attitude: own, starts_with_w: true };
            rivals.push(rival("written with w first", reordered.join(" "), Use::Unusual, reading));
            rivals.push(rival(
                "mirrored",
                mirror(),
                Use::Unusual,
                turned(Attitude { is_mirrored: !is_mirrored, ..own }),
            ));
        }
        Direction::Vector([x, y]) | Direction::Velocity([x, y]) => {
            rivals.push(rival("mirrored", mirror(), Use::Unusual, Reading::Reflected(0.0)));
            if !layout.is_ned && !is_mirrored {
                let roles = if matches!(layout.direction, Direction::Vector(_)) { ["dx", "dy"] } else { ["vx", "vy"] };
                let flags = format!("{} {}", layout.flag(roles[0], y), layout.flag(roles[1], x));
                let diagonal = if layout.y_down { -90.0 } else { 90.0 };
                rivals.push(rival(
                    "written with its axes exchanged",
                    flags,
                    Use::Unusual,
                    Reading::Reflected(diagonal),
                ));
            }
        }
        Direction::Body(_) => {
            rivals.push(rival(
                "reversed",
                "--front and --back the other way round".into(),
                Use::Rare,
                Reading::Reversed,
            ));
        }
        _ => {}
    }
    rivals.sort_by_key(|rival| rival.usage);
    rivals
}

/// Motion cannot tell which of the two is mirrored, the headings or the positions.
fn mirror_hint(layout: &Layout) -> &'static str {
    if layout.has_north || layout.y_down || layout.is_ned { "" } else { ", and --y-down too if y grows downwards" }
}

/// In each unit that the values allow, an angle may start at any of four axes and turn either way.
fn conventions(angles: Angles, layout: &Layout, points: &[Point]) -> Vec<Convention> {
    let own = angles.convention;
    let fits_radians = points.iter().all(|point| point.written_heading[0].abs() <= MOST_RADIANS);
    let mut conventions = Vec::new();
    for unit in [AngleUnit::Degrees, AngleUnit::Radians] {
        let is_possible = if angles.names_unit { unit == own.unit } else { unit == AngleUnit::Degrees || fits_radians };
        let starts = [
            (Sense::CounterClockwise, None),
            (Sense::Compass, None),
            (Sense::CounterClockwise, Some(Axis::MinusX)),
            (Sense::CounterClockwise, Some(Axis::MinusY)),
            // With y down, a compass bearing starts at −y, and +y needs saying.
            (Sense::CounterClockwise, Some(Axis::Y)),
        ];
        for (sense, zero) in starts.into_iter().filter(|(sense, _)| !layout.is_ned || *sense == Sense::Compass) {
            let both_ways = [false, true].map(|is_mirrored| Convention { unit, sense, is_mirrored, zero });
            conventions.extend(both_ways.into_iter().filter(|&other| is_possible && other != own));
        }
    }
    conventions
}

fn flags_for(convention: Convention, angles: Angles, layout: &Layout) -> String {
    let Convention { unit, sense, is_mirrored, zero } = convention;
    let is_radians = unit == AngleUnit::Radians;
    // In an image, a bearing from the top turns as an angle from −y does.
    if zero == Some(Axis::MinusY) && !is_mirrored && !layout.has_north && !layout.y_down {
        let compass = if is_radians { "--compass --radians" } else { "--compass" };
        return format!("{compass} --y-down if y grows downwards, and else --zero -y");
    }
    let mut flags = Vec::new();
    let stays_bearing =
        angles.kind == AngleKind::Bearing || (layout.has_north && is_radians && angles.kind == AngleKind::Heading);
    if sense == Sense::CounterClockwise && stays_bearing {
        flags.push(layout.flag("yaw", angles.column));
    }
    flags.push(String::from(match (sense, is_radians) {
        (Sense::Compass, true) => "--compass --radians",
        (Sense::Compass, false) => "--compass",
        (Sense::CounterClockwise, true) => "--radians",
        (Sense::CounterClockwise, false) => "--degrees",
    }));
    flags.extend(zero.map(|zero| format!("--zero {zero}")));
    if angles.convention.zero.is_some() && zero.is_none() {
        flags.push("and no --zero".to_owned());
    }
    if is_mirrored {
        flags.push(format!("--mirrored{}", mirror_hint(layout)));
    } else if angles.convention.is_mirrored {
        flags.push("and no --mirrored".to_owned());
    }
    flags.join(" ")
}

fn usage(other: Convention, own: Convention, y_down: bool) -> Use {
    // One that only turns all headings alike looks just like objects that go sideways or backwards.
    let turning = |convention: Convention| convention.degrees(1.0, y_down) - convention.degrees(0.0, y_down);
    let only_turns = (turning(other) - turning(own)).abs() < 0.5;
    let is_compass_in_image = other.zero == Some(Axis::MinusY) && !other.is_mirrored;
    match (other.sense, other.zero, other.is_mirrored) {
        (_, None, false) => Use::Common,
        _ if only_turns => Use::Rare,
        (Sense::CounterClockwise, None, true) => Use::Unusual,
        _ if is_compass_in_image => Use::Unusual,
        _ => Use::Rare,
    }
}
