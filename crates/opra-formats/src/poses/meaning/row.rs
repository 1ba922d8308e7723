//! From the cells of one row to a pose, as a layout says.
//!
//! This is the inner loop of reading a log. Numbers are written in place, as handing them from step
//! to step would take much of the time, and all that a plain row needs is inlined.

use super::entry::{Entry, Evidence};
use super::heading::{Angles, Direction, Sense};
use super::layout::{Layout, TimeColumn};
use super::moment::starts_with_hour;
use super::names::AngleUnit;
use crate::poses::file::table::Cells;
use opra_geom::{Facing, Number, Pose};
use opra_relation::excerpt;
use std::borrow::Cow;
use std::f64::consts::TAU;

/// What tools write for a value that they lack.
const BLANKS: [&str; 7] = ["nan", "-nan", "na", "n/a", "null", "none", "<na>"];
/// What AIS sends for a heading, a course, and a longitude and latitude that are not available.
const NO_HEADING: f64 = 511.0;
const NO_COURSE: f64 = 360.0;
const NO_POSITION: [f64; 2] = [181.0, 91.0];
/// The US archive of AIS kept the course's 12 bits, in tenths of a degree, as a signed number.
const COURSE_OVERFLOW: Number = Number::Decimal { digits: 1 << 12, power: -1 };
/// A full turn in radians, rounded up as coarsely as anybody writes it.
const MOST_RADIANS: f64 = TAU + 0.02;
const BOTH_HEADINGS: &str =
    "it has both `heading`, and `dx` and `dy`: choose with --column heading=NAME or --column dx=NAME";

/// Whether cells held what was to be read from them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    Value,
    Blank,
}

pub(crate) struct Row<'a, C: ?Sized> {
    pub(crate) cells: &'a C,
    pub(crate) layout: &'a Layout,
    pub(crate) evidence: &'a mut Evidence,
    /// The cells are the fields of a record, which may leave out what it does not know.
    pub(crate) is_record: bool,
}

impl<'a, C: Cells + ?Sized> Row<'a, C> {
    /// The row's entry, whose pose is written to `pose`.
    #[inline(always)]
    pub(crate) fn read(mut self, pose: &'a mut Pose) -> Result<Entry<'a>, String> {
        let id = self.name(self.layout.id);
        let label = self.name(self.layout.label);
        if self.layout.id.is_some() && id.is_none() && label.is_none() {
            return Err(self.layout.subject.missing_id());
        }
        let time = self.time();
        let pose = match self.read_pose(pose) {
            Ok(Found::Value) => Some(&*pose),
            Ok(Found::Blank) => None,
            Err(cause) => return Err(self.naming(id, cause)),
        };
        let speed = pose.and_then(|pose| self.speed(pose));
        Ok(Entry { line: self.cells.line(), id, label, time, pose, speed })
    }

    #[inline(always)]
    fn name(&self, column: Option<usize>) -> Option<&'a str> {
        self.cells.name(column?).filter(|name| !name.is_empty())
    }

    /// The time, after the date if it is only a time of day.
    #[inline(always)]
    fn time(&self) -> Cow<'a, str> {
        let time = match self.layout.time {
            TimeColumn::At(column) => self.cells.get(column).unwrap_or(""),
            _ => "",
        };
        match self.layout.date.and_then(|column| self.cells.get(column)) {
            Some(date) if starts_with_hour(time) => format!("{date} {time}").into(),
            _ => time.into(),
        }
    }

    /// Only a row with a time may lack its position.
    #[inline(always)]
    fn read_pose(&mut self, pose: &mut Pose) -> Result<Found, String> {
        let found = self.read_pair(self.layout.position, &mut pose.x, &mut pose.y)?;
        if found == Found::Blank || (self.layout.is_on_earth && !is_available_on_earth(pose)?) {
            return if self.layout.has_time() { Ok(Found::Blank) } else { Err(self.missing(self.layout.position[0])) };
        }
        self.read_facing(pose)?;
        if self.layout.y_down {
            turn_y_up(pose);
        }
        Ok(Found::Value)
    }

    #[inline(always)]
    fn read_facing(&mut self, pose: &mut Pose) -> Result<(), String> {
        match self.layout.direction {
            Direction::Angles(angles) => self.read_angle(angles, &mut pose.facing)?,
            Direction::Vector(columns) | Direction::Velocity(columns) => pose.facing = self.vector(columns)?,
            Direction::Either(angles, columns) => {
                self.read_angle(angles, &mut pose.facing)?;
                match (self.vector(columns)?, &pose.facing) {
                    (Facing::Unknown, _) => {}
                    (vector, Facing::Unknown) => pose.facing = vector,
                    _ => return Err(BOTH_HEADINGS.into()),
                }
            }
            Direction::Quaternion(columns) => pose.facing = self.quaternion(columns)?,
            Direction::Towards(columns) => pose.facing = self.towards(columns, pose)?,
            Direction::Motion | Direction::Unwanted => pose.facing = Facing::Unknown,
        }
        Ok(())
    }

    fn vector(&mut self, columns: [usize; 2]) -> Result<Facing, String> {
        let mut dx = Number::from(0);
        let mut dy = Number::from(0);
        Ok(match self.read_pair(columns, &mut dx, &mut dy)? {
            Found::Value => Facing::Vector(dx, dy),
            Found::Blank => Facing::Unknown,
        })
    }

    fn quaternion(&mut self, [x, y, z, w]: [usize; 4]) -> Result<Facing, String> {
        match (self.vector([x, y])?, self.vector([z, w])?) {
            (Facing::Vector(x, y), Facing::Vector(z, w)) => Ok(turned_x_axis([x, y, z, w])),
            (Facing::Unknown, Facing::Unknown) => Ok(Facing::Unknown),
            (Facing::Unknown, _) => Err(self.missing(x)),
            _ => Err(self.missing(z)),
        }
    }

    /// The vector from a dipole's start to its end.
    fn towards(&mut self, end: [usize; 2], start: &Pose) -> Result<Facing, String> {
        let Facing::Vector(x, y) = self.vector(end)? else { return Err(self.missing(end[0])) };
        let facing = Facing::Vector(&x - &start.x, &y - &start.y);
        if facing.is_known() { Ok(facing) } else { Err("a dipole's start and end must differ".into()) }
    }

    #[inline(always)]
    fn read_angle(&mut self, angles: Angles, facing: &mut Facing) -> Result<(), String> {
        *facing = match (angles.sense, angles.unit) {
            (Sense::Compass, _) => Facing::Compass(0.into()),
            (Sense::CounterClockwise, AngleUnit::Radians) => Facing::Radians(0.into()),
            (Sense::CounterClockwise, AngleUnit::Degrees) => Facing::Degrees(0.into()),
        };
        let (Facing::Compass(angle) | Facing::Radians(angle) | Facing::Degrees(angle)) = facing else { return Ok(()) };
        if self.read_number(angles.column, angle)? == Found::Blank {
            *facing = Facing::Unknown;
            return Ok(());
        }
        let value = angle.to_f64();
        if angles.sense == Sense::Compass {
            if angles.unit == AngleUnit::Radians {
                *facing = Number::from_f64(value.to_degrees()).map_or(Facing::Unknown, Facing::Compass);
            } else if angles.is_ais_course {
                *facing = self.ais_course(angle.clone());
            } else if value == NO_HEADING {
                *facing = Facing::Unknown;
            }
        }
        if angles.is_assumed { self.weigh_unit(angles, value) } else { Ok(()) }
    }

    /// One value can refute that angles are radians. That they are degrees, only all together can put in doubt.
    #[inline(always)]
    fn weigh_unit(&mut self, angles: Angles, value: f64) -> Result<(), String> {
        let is_large = value.abs() > MOST_RADIANS;
        match angles.unit {
            AngleUnit::Radians if is_large => {
                let column = self.layout.quoted(&[angles.column]);
                return Err(format!(
                    "{column} is {value}, which may be degrees or radians: give --degrees, --compass or --radians"
                ));
            }
            AngleUnit::Radians => {}
            AngleUnit::Degrees => {
                self.evidence.has_large_angle |= is_large;
                // A cast is one instruction, where `trunc` may be a call.
                self.evidence.has_fractional_angle |= value != value as i64 as f64;
                self.evidence.has_511 |= value == NO_HEADING && angles.sense != Sense::Compass;
            }
        }
        Ok(())
    }

    fn ais_course(&mut self, mut course: Number) -> Facing {
        let is_us_archive = || self.layout.roles.names.iter().any(|name| name.core == "basedatetime");
        if course.to_f64() < 0.0 && is_us_archive() {
            course = &course + &COURSE_OVERFLOW;
            self.evidence.has_wrapped_course = true;
        }
        if course.to_f64() >= NO_COURSE { Facing::Unknown } else { Facing::Compass(course) }
    }

    /// A speed is needed only beside `--min-speed`, so one that cannot be read is left to the motion.
    #[inline(always)]
    fn speed(&self, pose: &Pose) -> Option<f64> {
        if let Some(speed) = self.layout.speed {
            return Some(self.float(speed.column)?.abs() * speed.unit.metres_a_second());
        }
        if let (Direction::Velocity(_), Facing::Vector(vx, vy)) = (self.layout.direction, &pose.facing) {
            return Some(length(vx.to_f64(), vy.to_f64()));
        }
        let [vx, vy] = self.layout.velocity?;
        Some(length(self.float(vx)?, self.float(vy)?))
    }

    fn float(&self, column: usize) -> Option<f64> {
        let value: f64 = self.cells.get(column)?.replacen(',', ".", 1).parse().ok()?;
        value.is_finite().then_some(value)
    }

    /// Reads two numbers, of which both or none must be there.
    #[inline(always)]
    fn read_pair(&mut self, columns: [usize; 2], first: &mut Number, second: &mut Number) -> Result<Found, String> {
        match (self.read_number(columns[0], first)?, self.read_number(columns[1], second)?) {
            (Found::Value, Found::Value) => Ok(Found::Value),
            (Found::Blank, Found::Blank) => Ok(Found::Blank),
            (Found::Blank, Found::Value) => Err(self.missing(columns[0])),
            (Found::Value, Found::Blank) => Err(self.missing(columns[1])),
        }
    }

    #[inline(always)]
    fn read_number(&mut self, column: usize, number: &mut Number) -> Result<Found, String> {
        let plain = self.cells.get(column).and_then(|text| self.evidence.commas.parse_plain(text));
        if let Some(Number::Decimal { digits, power }) = plain {
            *number = Number::Decimal { digits, power };
            return Ok(Found::Value);
        }
        let Some(unusual) = self.unusual_number(column)? else { return Ok(Found::Blank) };
        *number = unusual;
        Ok(Found::Value)
    }

    /// A number that is long, a fraction, or has a decimal comma or a degree sign. `None` if it is blank.
    #[cold]
    fn unusual_number(&mut self, column: usize) -> Result<Option<Number>, String> {
        let Some(text) = self.cells.get(column) else {
            return if self.is_record { Ok(None) } else { Err(self.missing(column)) };
        };
        match self.evidence.commas.parse(text.strip_suffix('°').unwrap_or(text), self.cells.line()) {
            Ok(number) => Ok(Some(number)),
            Err(_) if text.is_empty() || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text)) => Ok(None),
            Err(cause) => Err(format!("{}: {cause}", self.layout.name(column))),
        }
    }

    /// The cause of the error for a number that is needed but blank.
    #[cold]
    fn missing(&self, column: usize) -> String {
        let name = self.layout.name(column);
        match self.cells.get(column) {
            Some(text) if !text.is_empty() => format!("{name}: `{}` is not a finite number", excerpt(text)),
            None if self.is_record => format!("the field `{name}` is missing"),
            _ => format!("{name} is missing"),
        }
    }

    /// A cause, after the id of the row that it is about.
    #[cold]
    fn naming(&self, id: Option<&str>, cause: String) -> String {
        match id {
            Some(id) => format!("{} `{}`: {cause}", self.layout.subject.noun(), excerpt(id)),
            None => cause,
        }
    }
}

fn length(x: f64, y: f64) -> f64 {
    (x * x + y * y).sqrt()
}

/// Whether a position in longitude and latitude is available. One that is off the Earth is an error.
fn is_available_on_earth(pose: &Pose) -> Result<bool, String> {
    match [pose.x.to_f64(), pose.y.to_f64()] {
        NO_POSITION => Ok(false),
        [lon, lat] if (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0 => Ok(true),
        [lon, lat] => Err(format!(
            "({lon}, {lat}) is no longitude and latitude in degrees: \
             if it is on a plane, give --column x=NAME --column y=NAME"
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

/// Where a quaternion of any length turns the x axis, seen from above: (w² + x² − y² − z², 2(xy + wz)).
fn turned_x_axis([x, y, z, w]: [Number; 4]) -> Facing {
    let sum_of_squares = |a: &Number, b: &Number| &(a * a) + &(b * b);
    let dx = &sum_of_squares(&w, &x) - &sum_of_squares(&y, &z);
    let half_dy = &(&x * &y) + &(&w * &z);
    Facing::Vector(dx, &half_dy + &half_dy)
}
