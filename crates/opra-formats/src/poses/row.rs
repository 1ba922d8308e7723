//! From the cells of one row to a pose.

use super::layout::{Angles, Direction, Layout};
use crate::text::decimal::Commas;
use opra_geom::{Facing, Number, Pose};
use opra_relation::excerpt;
use std::borrow::Cow;
use std::f64::consts::TAU;

/// What tools write for a value that they lack.
const BLANKS: [&str; 7] = ["nan", "-nan", "na", "n/a", "null", "none", "<na>"];
/// What AIS sends for a heading, a course, a longitude and a latitude that are not available.
const NO_HEADING: f64 = 511.0;
const NO_COURSE: f64 = 360.0;
const NO_POSITION: [f64; 2] = [181.0, 91.0];
/// A full turn in radians, rounded up as coarsely as anybody writes it.
const MOST_RADIANS: f64 = TAU + 0.02;
const BOTH_HEADINGS: &str =
    "it has both `heading`, and `dx` and `dy`: choose with --column heading=NAME or --column dx=NAME";

/// A row of a table.
pub(crate) trait Cells {
    fn line(&self) -> u64;

    /// The trimmed cell, unless the row lacks it.
    fn get(&self, column: usize) -> Option<&str>;

    /// A cell of users' text.
    fn name(&self, column: usize) -> Option<&str> {
        self.get(column)
    }

    /// Whether the name in this column is what a spreadsheet calls its sums.
    fn may_be_totals(&self, _column: usize) -> bool {
        false
    }
}

/// A line, and its cells as they are.
pub(crate) struct Texts<'a, T>(pub(crate) u64, pub(crate) &'a [T]);

impl<T: AsRef<str>> Cells for Texts<'_, T> {
    fn line(&self) -> u64 {
        self.0
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.name(column).map(str::trim)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.1.get(column).map(T::as_ref)
    }
}

/// What a row says.
pub(crate) struct Entry<'a> {
    pub(crate) line: u64,
    pub(crate) id: Option<&'a str>,
    pub(crate) time: Cow<'a, str>,
    /// `None` where a log has a time but no position.
    pub(crate) pose: Option<&'a Pose>,
    pub(crate) speed: Option<f64>,
}

/// What only a whole table shows about its numbers.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) commas: Commas,
    /// Some heading in degrees is past a turn of radians; some other is not whole.
    has_large_angle: bool,
    has_fractional_angle: bool,
    pub(super) has_511: bool,
    pub(super) has_wrapped_course: bool,
}

impl Tally {
    pub(super) fn looks_like_radians(&self) -> bool {
        self.has_fractional_angle && !self.has_large_angle
    }
}

pub(super) struct Row<'a, C> {
    pub(super) cells: &'a C,
    pub(super) layout: &'a Layout,
    pub(super) tally: &'a mut Tally,
    /// The cells are the fields of a record, which may leave out what it does not know.
    pub(super) is_record: bool,
}

impl<'a, C: Cells> Row<'a, C> {
    /// The pose is written in place, as handing it from step to step would take much of the reading's time.
    #[inline(always)]
    pub(super) fn entry(mut self, pose: &'a mut Pose) -> Result<Entry<'a>, String> {
        let (cells, layout) = (self.cells, self.layout);
        let id = layout.id.map(|column| cells.name(column).filter(|id| !id.is_empty()).ok_or("an o-point has no id"));
        let id = id.transpose()?;
        let time = if let Ok(Some(column)) = layout.time { cells.get(column).unwrap_or("") } else { "" };
        let time = match layout.date.and_then(|column| cells.get(column)) {
            Some(date) if time.find(':').is_some_and(|colon| colon <= 2) => format!("{date} {time}").into(),
            _ => time.into(),
        };
        let with_id = |cause: String| id.map_or(cause.clone(), |id| format!("o-point `{}`: {cause}", excerpt(id)));
        let pose = self.read_pose(pose).map_err(with_id)?.then_some(&*pose);
        let speed = pose.and_then(|pose| self.speed(pose));
        Ok(Entry { line: cells.line(), id, time, pose, speed })
    }

    /// Says whether the row has a position.
    #[inline(always)]
    fn read_pose(&mut self, pose: &mut Pose) -> Result<bool, String> {
        let has_position = self.read_pair(self.layout.position, [&mut pose.x, &mut pose.y])?;
        if !has_position || (self.layout.is_on_earth && !is_on_earth(pose)?) {
            return if self.layout.has_time() { Ok(false) } else { Err(self.missing(self.layout.position[0])) };
        }
        self.read_facing(&mut pose.facing)?;
        if self.layout.y_down {
            turn_y_up(pose);
        }
        Ok(true)
    }

    #[inline(always)]
    fn read_facing(&mut self, facing: &mut Facing) -> Result<(), String> {
        match self.layout.direction {
            Direction::Angles(angles) => return self.read_angle(angles, facing),
            Direction::Vector(columns) | Direction::Velocity(columns) => *facing = self.vector(columns)?,
            Direction::Either(angles, columns) => {
                self.read_angle(angles, facing)?;
                match (self.vector(columns)?, &facing) {
                    (Facing::Unknown, _) => {}
                    (vector, Facing::Unknown) => *facing = vector,
                    _ => return Err(BOTH_HEADINGS.into()),
                }
            }
            Direction::Quaternion([x, y, z, w]) => match (self.vector([x, y])?, self.vector([z, w])?) {
                (Facing::Vector(x, y), Facing::Vector(z, w)) => *facing = turned_x_axis([x, y, z, w]),
                (Facing::Unknown, Facing::Unknown) => *facing = Facing::Unknown,
                (first, _) => return Err(self.missing(if first == Facing::Unknown { x } else { z })),
            },
            Direction::Motion => *facing = Facing::Unknown,
        }
        Ok(())
    }

    fn vector(&mut self, columns: [usize; 2]) -> Result<Facing, String> {
        let (mut dx, mut dy) = (Number::from(0), Number::from(0));
        Ok(if self.read_pair(columns, [&mut dx, &mut dy])? { Facing::Vector(dx, dy) } else { Facing::Unknown })
    }

    #[inline(always)]
    fn read_angle(&mut self, angles: Angles, facing: &mut Facing) -> Result<(), String> {
        *facing = match (angles.is_compass, angles.is_radians) {
            (true, _) => Facing::Compass(0.into()),
            (false, true) => Facing::Radians(0.into()),
            (false, false) => Facing::Degrees(0.into()),
        };
        let (Facing::Compass(angle) | Facing::Radians(angle) | Facing::Degrees(angle)) = facing else { return Ok(()) };
        if !self.read_number(angles.column, angle)? {
            *facing = Facing::Unknown;
            return Ok(());
        }
        let value = angle.to_f64();
        match (angles.is_compass, angles.is_radians) {
            (true, true) => *facing = Number::from_f64(value.to_degrees()).map_or(Facing::Unknown, Facing::Compass),
            (true, false) if angles.is_ais_course => *facing = self.ais_course(angle.clone()),
            (true, false) if value == NO_HEADING => *facing = Facing::Unknown,
            _ => {}
        }
        if angles.is_assumed { self.check_unit(angles, value) } else { Ok(()) }
    }

    #[inline(always)]
    fn check_unit(&mut self, angles: Angles, value: f64) -> Result<(), String> {
        if angles.is_radians && value.abs() > MOST_RADIANS {
            let column = self.layout.quoted(&[angles.column]);
            return Err(format!(
                "{column} is {value}, which may be degrees or radians: give --degrees, --compass or --radians"
            ));
        } else if !angles.is_radians {
            self.tally.has_large_angle |= value.abs() > MOST_RADIANS;
            self.tally.has_fractional_angle |= value != value as i64 as f64;
            self.tally.has_511 |= value == NO_HEADING && !angles.is_compass;
        }
        Ok(())
    }

    /// The US archive of AIS kept the course's 12 bits, in tenths of a degree, as a signed number.
    fn ais_course(&mut self, mut course: Number) -> Facing {
        if course.to_f64() < 0.0 && self.layout.roles.names.iter().any(|name| name.core == "basedatetime") {
            course = &course + &Number::Decimal { digits: 4096, power: -1 };
            self.tally.has_wrapped_course = true;
        }
        if course.to_f64() >= NO_COURSE { Facing::Unknown } else { Facing::Compass(course) }
    }

    /// A speed is needed only beside `--min-speed`, so one that cannot be read is left to the motion.
    #[inline(always)]
    fn speed(&self, pose: &Pose) -> Option<f64> {
        let value = |column: usize| {
            self.cells.get(column)?.replacen(',', ".", 1).parse::<f64>().ok().filter(|value| value.is_finite())
        };
        let length = |x: f64, y: f64| (x * x + y * y).sqrt();
        match (self.layout.speed, self.layout.direction, &pose.facing) {
            (Some((column, factor)), ..) => value(column).map(|speed| speed.abs() * factor),
            (_, Direction::Velocity(_), Facing::Vector(vx, vy)) => Some(length(vx.to_f64(), vy.to_f64())),
            _ => self.layout.velocity.and_then(|[vx, vy]| Some(length(value(vx)?, value(vy)?))),
        }
    }

    /// Reads both numbers, or says that both are blank.
    #[inline(always)]
    fn read_pair(&mut self, columns: [usize; 2], [first, second]: [&mut Number; 2]) -> Result<bool, String> {
        match (self.read_number(columns[0], first)?, self.read_number(columns[1], second)?) {
            (has_first, has_second) if has_first == has_second => Ok(has_first),
            (has_first, _) => Err(self.missing(columns[usize::from(has_first)])),
        }
    }

    /// Reads a number, or says that it is blank.
    #[inline(always)]
    fn read_number(&mut self, column: usize, number: &mut Number) -> Result<bool, String> {
        match self.cells.get(column).and_then(|text| self.tally.commas.parse_plain(text)) {
            Some(Number::Decimal { digits, power }) => *number = Number::Decimal { digits, power },
            _ => return Ok(self.unusual_number(column)?.map(|unusual| *number = unusual).is_some()),
        }
        Ok(true)
    }

    #[cold]
    fn unusual_number(&mut self, column: usize) -> Result<Option<Number>, String> {
        let Some(text) = self.cells.get(column) else {
            return if self.is_record { Ok(None) } else { Err(self.missing(column)) };
        };
        match self.tally.commas.parse(text.strip_suffix('°').unwrap_or(text), self.cells.line()) {
            Ok(number) => Ok(Some(number)),
            Err(_) if text.is_empty() || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text)) => Ok(None),
            Err(cause) => Err(format!("{}: {cause}", excerpt(&self.layout.roles.written[column]))),
        }
    }

    fn missing(&self, column: usize) -> String {
        let name = excerpt(&self.layout.roles.written[column]);
        match self.cells.get(column) {
            Some(text) if !text.is_empty() => format!("{name}: `{}` is not a finite number", excerpt(text)),
            None if self.is_record => format!("the field `{name}` is missing"),
            _ => format!("{name} is missing"),
        }
    }
}

/// Whether the position is available, given that it is in longitude and latitude.
fn is_on_earth(pose: &Pose) -> Result<bool, String> {
    match [pose.x.to_f64(), pose.y.to_f64()] {
        NO_POSITION => Ok(false),
        [lon, lat] if (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0 => Ok(true),
        [lon, lat] => Err(format!(
            "({lon}, {lat}) is no longitude and latitude in degrees: if it is on a plane, give --column x=NAME --column y=NAME"
        )),
    }
}

/// A compass bearing stays, as north is up whichever way y grows.
fn turn_y_up(pose: &mut Pose) {
    pose.y = -&pose.y;
    if let Facing::Vector(_, part) | Facing::Degrees(part) | Facing::Radians(part) = &mut pose.facing {
        *part = -&*part;
    }
}

/// Where a quaternion of any length turns the x axis, seen from above.
fn turned_x_axis([x, y, z, w]: [Number; 4]) -> Facing {
    let half_dy = &(&x * &y) + &(&w * &z);
    Facing::Vector(&(&(&w * &w) + &(&x * &x)) - &(&(&y * &y) + &(&z * &z)), &half_dy + &half_dy)
}
