//! What a caller says about a file: what is wanted from it, and what the file itself leaves open.

use crate::Error;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// What the number in a `heading` column means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Degrees, counter-clockwise from the x axis.
    Degrees,
    /// Radians, counter-clockwise from the x axis.
    Radians,
    /// A compass bearing: degrees clockwise from the y axis.
    Compass,
    /// Radians clockwise from the y axis.
    CompassRadians,
}

/// A direction along an axis. It is written `x`, `-x` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Axis {
    X,
    Y,
    Z,
    MinusX,
    MinusY,
    MinusZ,
}

impl Axis {
    pub(crate) const ALL: [Self; 6] = [Self::X, Self::Y, Self::Z, Self::MinusX, Self::MinusY, Self::MinusZ];
    const NAMES: [&str; 6] = ["x", "y", "z", "-x", "-y", "-z"];

    /// The place of its coordinate among x, y and z.
    pub(crate) fn coordinate(self) -> usize {
        self as usize % 3
    }

    pub(crate) fn is_negative(self) -> bool {
        matches!(self, Self::MinusX | Self::MinusY | Self::MinusZ)
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name.trim_start_matches('+'))) {
            Some(place) => Ok(Self::ALL[place]),
            None => Err(format!("the axes are {}", Self::NAMES.join(", "))),
        }
    }
}

/// What a time that is a number counts. It is written `s`, `ms`, `us`, `ns`, `min`, `h`, `d` or `hhmmss`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum TimeUnit {
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Minutes,
    Hours,
    Days,
    /// A time of day without its colons, as in 235959.
    Clock,
}

impl TimeUnit {
    const NAMED: [(&str, Self); 8] = [
        ("s", Self::Seconds),
        ("ms", Self::Milliseconds),
        ("us", Self::Microseconds),
        ("ns", Self::Nanoseconds),
        ("min", Self::Minutes),
        ("h", Self::Hours),
        ("d", Self::Days),
        ("hhmmss", Self::Clock),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

impl FromStr for TimeUnit {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match Self::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name.replace(['µ', 'μ'], "u"))) {
            Some(&(_, unit)) => Ok(unit),
            None => Err(format!("the units of time are {}", Self::NAMED.map(|(name, _)| name).join(", "))),
        }
    }
}

/// The order of a date that ends with its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 05/03/2024 is in March.
    DayFirst,
    /// 05/03/2024 is in May.
    MonthFirst,
}

/// How to read poses, where the file does not say it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The unit of the heading's column.
    pub unit: Option<Unit>,
    /// A role, such as `id`, and the name of the column that has it. With an empty name, none has.
    /// A role may state a unit, as `x_mm` does.
    pub roles: Vec<(String, String)>,
    /// The names of the columns of a file without a header.
    pub columns: Vec<String>,
    /// y grows downwards, as in an image.
    pub y_down: bool,
    /// x is north, y is east and z is down, and angles turn clockwise from north.
    pub ned: bool,
    /// The axis of the world that points up. With y or −y, the ground is the plane of x and z.
    pub up: Option<Axis>,
    /// The axis of the body that looks ahead, where a quaternion turns it. By default it is x.
    pub forward: Option<Axis>,
    /// The axis that an angle of 0 points along. By default it is x, or y for a compass bearing.
    pub zero: Option<Axis>,
    /// Headings turn the other way.
    pub mirrored: bool,
    /// x and y are the least corner of a box, whose centre is the position.
    pub box_corner: bool,
    /// The point of the body that the heading leads to: `nose` for the columns `nose.x` and `nose.y`.
    pub front: Option<String>,
    /// The point of the body that the heading leads from.
    pub back: Option<String>,
    /// A row is one time, and each object has columns of its own.
    pub wide: bool,
    /// The header is this many rows, whose names are joined.
    pub header_rows: Option<usize>,
    /// The unit of times that are numbers, in every file that does not state its own.
    pub time_unit: Option<TimeUnit>,
    /// The same for single files, by their names.
    pub time_units: Vec<(String, TimeUnit)>,
    /// The order of dates that end with their year.
    pub date_order: Option<DateOrder>,
}

impl Options {
    /// The unit of time for this very file. Its name may leave out the folder.
    pub(crate) fn time_unit_of(&self, file: &str) -> Option<TimeUnit> {
        self.time_units.iter().rfind(|(name, _)| Path::new(file).ends_with(name)).map(|&(_, unit)| unit)
    }

    /// Fails if a unit of time is for none of the files.
    pub(crate) fn check_files(&self, files: &[&str]) -> Result<(), Error> {
        match self.time_units.iter().find(|(name, _)| !files.iter().any(|file| Path::new(file).ends_with(name))) {
            Some((name, _)) => Err(Error::of(name, "it is given a unit of time, but is not among the files")),
            None => Ok(()),
        }
    }
}

/// What the rows are read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Nothing may be unknown or left out, as there is nobody to warn.
    Exact,
    Scenes,
    /// Objects are followed through time.
    Log,
}

/// What the rows are read as. It decides which columns matter, and all others are ignored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    /// Positions with headings.
    Poses,
    /// Positions alone.
    Points,
    /// Segments from a start to an end.
    Dipoles,
}

impl Subject {
    /// What messages call one row.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Poses => "o-point",
            Self::Points | Self::Dipoles => "object",
        }
    }

    /// The numbers that give one row exactly, in the order of SparQ's lists.
    pub(crate) fn numbers(self) -> &'static [&'static str] {
        match self {
            Self::Poses => &["x", "y", "dx", "dy"],
            Self::Points => &["x", "y"],
            Self::Dipoles => &["x1", "y1", "x2", "y2"],
        }
    }

    /// The cause of the error for a scene without rows.
    pub(crate) fn empty_scene(self) -> String {
        format!("a scene has no {}s", self.noun())
    }

    /// The cause of the error for a row without a name.
    pub(crate) fn missing_id(self) -> String {
        format!("an {} has no id", self.noun())
    }
}
