//! From the cells of one row to a pose.

use super::layout::{Angles, Direction, Layout};
use crate::decimal::Commas;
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
    pub(crate) pose: Option<Pose>,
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
    pub(super) fn entry(mut self) -> Result<Entry<'a>, String> {
        let (cells, layout) = (self.cells, self.layout);
        let id = layout.id.map(|column| cells.name(column).filter(|id| !id.is_empty()).ok_or("an o-point has no id"));
        let id = id.transpose()?;
        let time = if let Ok(Some(column)) = layout.time { cells.get(column).unwrap_or("") } else { "" };
        let time = match layout.date.and_then(|column| cells.get(column)) {
            Some(date) if time.find(':').is_some_and(|colon| colon <= 2) => format!("{date} {time}").into(),
            _ => time.into(),
        };
        let pose = self
            .pose()
            .map_err(|cause| id.map_or(cause.clone(), |id| format!("o-point `{}`: {cause}", excerpt(id))))?;
        let speed = pose.as_ref().and_then(|pose| self.speed(pose));
        Ok(Entry { line: cells.line(), id, time, pose, speed })
    }

    #[inline]
    fn pose(&mut self) -> Result<Option<Pose>, String> {
        let [x, y] = match self.numbers(self.layout.position)? {
            Some(position) if self.is_a_place(&position)? => position,
            _ if self.layout.has_time() => return Ok(None),
            _ => return Err(self.missing(self.layout.position[0])),
        };
        let facing = self.facing()?;
        if !self.layout.y_down {
            return Ok(Some(Pose { x, y, facing }));
        }
        let facing = match facing {
            Facing::Vector(dx, dy) => Facing::Vector(dx, -&dy),
            Facing::Degrees(angle) => Facing::Degrees(-&angle),
            Facing::Radians(angle) => Facing::Radians(-&angle),
            // North is up, whichever way y grows.
            other => other,
        };
        Ok(Some(Pose { x, y: -&y, facing }))
    }

    fn is_a_place(&self, position: &[Number; 2]) -> Result<bool, String> {
        if !self.layout.is_on_earth {
            return Ok(true);
        }
        match position.each_ref().map(Number::to_f64) {
            NO_POSITION => Ok(false),
            [lon, lat] if (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0 => Ok(true),
            [lon, lat] => Err(format!(
                "({lon}, {lat}) is no longitude and latitude in degrees: if it is on a plane, give --column x=NAME --column y=NAME"
            )),
        }
    }

    fn facing(&mut self) -> Result<Facing, String> {
        let vector = |numbers: Option<[Number; 2]>| numbers.map_or(Facing::Unknown, |[dx, dy]| Facing::Vector(dx, dy));
        match self.layout.direction {
            Direction::Angles(angles) => self.angle(angles),
            Direction::Vector(columns) | Direction::Velocity(columns) => self.numbers(columns).map(vector),
            Direction::Either(angles, columns) => match (self.angle(angles)?, self.numbers(columns)?) {
                (Facing::Unknown, numbers) => Ok(vector(numbers)),
                (angle, None) => Ok(angle),
                _ => Err(
                    "it has both `heading`, and `dx` and `dy`: choose with --column heading=NAME or --column dx=NAME"
                        .into(),
                ),
            },
            Direction::Quaternion(columns) => Ok(vector(self.numbers(columns)?.map(turned_x_axis))),
            Direction::Motion => Ok(Facing::Unknown),
        }
    }

    fn angle(&mut self, angles: Angles) -> Result<Facing, String> {
        let Some(angle) = self.number(angles.column)? else { return Ok(Facing::Unknown) };
        let value = angle.to_f64();
        if angles.is_assumed && angles.is_radians && value.abs() > MOST_RADIANS {
            let column = self.layout.quoted(&[angles.column]);
            return Err(format!(
                "{column} is {value}, which may be degrees or radians: give --degrees, --compass or --radians"
            ));
        } else if angles.is_assumed && !angles.is_radians {
            self.tally.has_large_angle |= value.abs() > MOST_RADIANS;
            self.tally.has_fractional_angle = self.tally.has_fractional_angle || value.fract() != 0.0;
            self.tally.has_511 |= value == NO_HEADING && !angles.is_compass;
        }
        Ok(match (angles.is_compass, angles.is_radians) {
            (false, false) => Facing::Degrees(angle),
            (false, true) => Facing::Radians(angle),
            (true, true) => Number::from_f64(value.to_degrees()).map_or(Facing::Unknown, Facing::Compass),
            (true, false) if angles.is_ais_course => self.ais_course(angle),
            (true, false) if value == NO_HEADING => Facing::Unknown,
            (true, false) => Facing::Compass(angle),
        })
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

    /// All of the numbers, or none if all are blank.
    #[inline]
    fn numbers<const N: usize>(&mut self, columns: [usize; N]) -> Result<Option<[Number; N]>, String> {
        let (mut numbers, mut blank, mut blanks) = ([const { Number::Decimal { digits: 0, power: 0 } }; N], 0, 0);
        for (slot, column) in numbers.iter_mut().zip(columns) {
            match self.number(column)? {
                Some(number) => *slot = number,
                None => (blank, blanks) = (column, blanks + 1),
            }
        }
        match blanks {
            0 => Ok(Some(numbers)),
            all if all == N => Ok(None),
            _ => Err(self.missing(blank)),
        }
    }

    #[inline]
    fn number(&mut self, column: usize) -> Result<Option<Number>, String> {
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

/// Where a quaternion of any length turns the x axis, seen from above.
fn turned_x_axis([x, y, z, w]: [Number; 4]) -> [Number; 2] {
    let half_dy = &(&x * &y) + &(&w * &z);
    [&(&(&w * &w) + &(&x * &x)) - &(&(&y * &y) + &(&z * &z)), &half_dy + &half_dy]
}
