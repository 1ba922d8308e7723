//! From the cells of one row to a pose, as a layout says.
//!
//! This is the inner loop of reading a log. Numbers are written in place, as handing them from step
//! to step would take much of the time, and all that a plain row needs is inlined.

use super::convention::{AngleUnit, Attitude, Sense};
use super::entry::{Entry, Evidence, Outcome};
use super::heading::{Angles, Direction};
use super::layout::Layout;
use super::place::Centre;
use super::units::{is_unit, split_off_unit};
use crate::poses::file::table::{Cells, float, is_blank};
use crate::poses::remarks::Lack;
use opra_geom::{Facing, Number, Pose};
use opra_relation::excerpt;
use std::f64::consts::TAU;

/// What tools write for an id that they lack. Another spelling may well be a name.
const NO_IDS: [&str; 7] = ["NA", "N/A", "NaN", "nan", "null", "NULL", "<NA>"];
/// What AIS sends for a heading, a course, and a longitude and latitude that are not available.
const NO_HEADING: f64 = 511.0;
const NO_COURSE: f64 = 360.0;
const NO_POSITION: [f64; 2] = [181.0, 91.0];
/// The same for a speed, in knots and in the tenths of a knot that are sent.
const NO_SPEEDS: [f64; 2] = [102.3, 1023.0];
/// The US archive of AIS kept the course's 12 bits, in tenths of a degree, as a signed number.
const COURSE_OVERFLOW: Number = Number::Decimal { digits: 1 << 12, power: -1 };
/// A full turn in radians, rounded up as coarsely as anybody writes it.
pub(crate) const MOST_RADIANS: f64 = TAU + 0.02;
const HALF: Number = Number::Decimal { digits: 5, power: -1 };
const BOTH_HEADINGS: &str =
    "it has both `heading`, and `dx` and `dy`: choose with --column heading=NAME or --column dx=NAME";

/// Whether cells held what was to be read from them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    Value,
    Blank,
}

pub(crate) struct Row<'a, C: ?Sized> {
    cells: &'a C,
    layout: &'a Layout,
    evidence: &'a mut Evidence,
    /// The cells are the fields of a record, which may leave out what it does not know.
    is_record: bool,
    /// A cell that is read lies past the row's end.
    is_cut_short: bool,
    written_heading: [f64; 4],
}

impl<'a, C: Cells + ?Sized> Row<'a, C> {
    #[inline(always)]
    pub(crate) fn new(cells: &'a C, layout: &'a Layout, evidence: &'a mut Evidence, is_record: bool) -> Self {
        Self { cells, layout, evidence, is_record, is_cut_short: false, written_heading: [0.0; 4] }
    }

    /// The row's entry, whose pose is written to `pose`. A malformed value is an error, whatever else the row lacks.
    #[inline(always)]
    pub(crate) fn read(mut self, pose: &'a mut Pose) -> Result<Outcome<'a>, String> {
        let id = self.name(self.layout.id).filter(|id| !self.is_no_id(id));
        let label = self.name(self.layout.label);
        let lacks_id = self.layout.id.is_some() && id.is_none() && label.is_none();
        if lacks_id && !self.layout.may_lack && !self.holds_units() {
            return Err(self.layout.subject.missing_id());
        }
        let lack = match self.read_pose(pose) {
            Ok(_) if self.is_cut_short => Lack::Cells,
            Ok(Found::Blank) => Lack::Position,
            Ok(Found::Value) if lacks_id => Lack::Id,
            Ok(Found::Value) => return self.entry(id, label, pose).map(Outcome::Read),
            Err(_) if self.holds_units() => Lack::Values,
            Err(cause) => return Err(self.naming(id, cause)),
        };
        Ok(Outcome::LeftOut(lack))
    }

    #[inline(always)]
    fn entry(&self, id: Option<&'a str>, label: Option<&'a str>, pose: &'a Pose) -> Result<Entry<'a>, String> {
        let time = match self.layout.timing() {
            Some(timing) => timing.text(self.cells)?,
            None => "".into(),
        };
        let line = self.cells.line();
        let marks = self.cells.marks();
        Ok(Entry { line, id, label, time, pose, speed: self.speed(pose), marks, written_heading: self.written_heading })
    }

    #[inline(always)]
    fn name(&self, column: Option<usize>) -> Option<&'a str> {
        self.cells.name(column?).filter(|name| !name.is_empty())
    }

    /// In a scene, `NA` is as good a name as any.
    #[inline(always)]
    fn is_no_id(&self, id: &str) -> bool {
        matches!(id.as_bytes(), [b'N' | b'n' | b'<', ..])
            && self.layout.may_lack
            && self.layout.has_time()
            && NO_IDS.contains(&id)
    }

    #[cold]
    fn holds_units(&self) -> bool {
        // A row of units may have a dash for none. So may a row of data, but then it has numbers too.
        let lacks_numbers =
            || (0..self.layout.scales.len()).all(|column| self.cells.get(column).and_then(float).is_none());
        let is_unit = |cell: &str| is_unit(cell) || (cell == "-" && lacks_numbers());
        self.layout.place.columns.iter().all(|&column| self.cells.get(column).is_some_and(is_unit))
    }

    #[inline(always)]
    fn read_pose(&mut self, pose: &mut Pose) -> Result<Found, String> {
        let place = &self.layout.place;
        let mut found = self.read_pair(place.columns, &mut pose.x, &mut pose.y)?;
        if found == Found::Value && place.centre != Centre::Itself {
            found = self.move_to_centre(pose)?;
        }
        if found == Found::Blank || ((place.is_on_earth || self.layout.is_ais) && !self.is_available(pose)?) {
            return if self.layout.may_lack { Ok(Found::Blank) } else { Err(self.missing(place.columns[0])) };
        }
        self.read_facing(pose)?;
        if self.layout.y_down {
            turn_y_up(pose);
        }
        Ok(Found::Value)
    }

    fn move_to_centre(&mut self, pose: &mut Pose) -> Result<Found, String> {
        let centre = self.layout.place.centre;
        let (Centre::OfSize(columns) | Centre::Midway(columns)) = centre else { return Ok(Found::Value) };
        let Some(pair) = self.pair(columns)? else { return Ok(Found::Blank) };
        for (coordinate, other) in [&mut pose.x, &mut pose.y].into_iter().zip(pair) {
            let across = if matches!(centre, Centre::Midway(_)) { &other - coordinate } else { other };
            *coordinate = &*coordinate + &(&across * &HALF);
        }
        Ok(Found::Value)
    }

    /// Whether a position is not what AIS sends for none. One that is off the Earth is an error.
    fn is_available(&self, pose: &Pose) -> Result<bool, String> {
        let position = [pose.x.to_f64(), pose.y.to_f64()];
        let [lon, lat] = position;
        if !self.layout.place.is_on_earth {
            return Ok(position != NO_POSITION);
        }
        // Elsewhere than in AIS, longitudes may count on to 360.
        if lat == NO_POSITION[1] || (lon == NO_POSITION[0] && self.layout.is_ais) {
            return Ok(false);
        }
        if is_on_earth(position) { Ok(true) } else { Err(self.off_the_earth(position)) }
    }

    #[cold]
    fn off_the_earth(&self, [lon, lat]: [f64; 2]) -> String {
        /// No map has coordinates this large in metres.
        const PAST_ANY_MAP: f64 = 2.1e7;
        let flags = |[first, second]: [&str; 2]| {
            let [x, y] = self.layout.place.columns;
            format!("{} {}", self.layout.flag(first, x), self.layout.flag(second, y))
        };
        let are_whole = lon.fract() == 0.0 && lat.fract() == 0.0;
        let remedy = if are_whole && lon.abs().max(lat.abs()) > PAST_ANY_MAP && is_on_earth([lon / 1e7, lat / 1e7]) {
            format!("if it is in degrees times 10^7, give {}", flags(["lon_e7", "lat_e7"]))
        } else if is_on_earth([lat, lon]) {
            format!("if the two are exchanged, give {}, and for a plane {}", flags(["lat", "lon"]), flags(["x", "y"]))
        } else {
            format!("if it is on a plane, give {}", flags(["x", "y"]))
        };
        format!("({lon}, {lat}) is no longitude and latitude in degrees: {remedy}")
    }

    #[inline(always)]
    fn read_facing(&mut self, pose: &mut Pose) -> Result<(), String> {
        match &self.layout.direction {
            Direction::Angles(angles) => self.read_angle(angles, &mut pose.facing)?,
            Direction::Vector(columns) | Direction::Velocity(columns) => pose.facing = self.vector(*columns)?,
            Direction::Either(angles, columns) => {
                self.read_angle(angles, &mut pose.facing)?;
                match (self.vector(*columns)?, &pose.facing) {
                    (Facing::Unknown, _) => {}
                    (vector, Facing::Unknown) => pose.facing = vector,
                    _ => return Err(BOTH_HEADINGS.into()),
                }
            }
            Direction::Quaternion(columns, attitude) => pose.facing = self.quaternion(*columns, *attitude)?,
            Direction::Body(points) => pose.facing = self.along_body(*points)?,
            Direction::Towards(columns) => pose.facing = self.towards(*columns, pose)?,
            Direction::Motion | Direction::Unwanted => pose.facing = Facing::Unknown,
        }
        Ok(())
    }

    fn pair(&mut self, columns: [usize; 2]) -> Result<Option<[Number; 2]>, String> {
        let mut first = Number::from(0);
        let mut second = Number::from(0);
        let found = self.read_pair(columns, &mut first, &mut second)?;
        Ok((found == Found::Value).then_some([first, second]))
    }

    fn vector(&mut self, columns: [usize; 2]) -> Result<Facing, String> {
        Ok(match self.pair(columns)? {
            Some([dx, dy]) if self.layout.mirrors_vectors => Facing::Vector(dx, -&dy),
            Some([dx, dy]) => Facing::Vector(dx, dy),
            None => Facing::Unknown,
        })
    }

    fn quaternion(&mut self, [x, y, z, w]: [usize; 4], attitude: Attitude) -> Result<Facing, String> {
        match (self.pair([x, y])?, self.pair([z, w])?) {
            (Some([x, y]), Some([z, w])) => {
                let quaternion = [x, y, z, w];
                self.written_heading = quaternion.each_ref().map(Number::to_f64);
                let [dx, dy] = attitude.heading::<Number>(&quaternion);
                Ok(Facing::Vector(dx, dy))
            }
            (None, Some(_)) if !self.layout.may_lack => Err(self.missing(x)),
            (Some(_), None) if !self.layout.may_lack => Err(self.missing(z)),
            _ => Ok(Facing::Unknown),
        }
    }

    fn along_body(&mut self, [back, front]: [[usize; 2]; 2]) -> Result<Facing, String> {
        Ok(match (self.pair(back)?, self.pair(front)?) {
            (Some([back_x, back_y]), Some([x, y])) => Facing::Vector(&x - &back_x, &y - &back_y),
            _ => Facing::Unknown,
        })
    }

    /// The vector from a dipole's start to its end.
    fn towards(&mut self, end: [usize; 2], start: &Pose) -> Result<Facing, String> {
        let Some([x, y]) = self.pair(end)? else { return Err(self.missing(end[0])) };
        let facing = Facing::Vector(&x - &start.x, &y - &start.y);
        if facing.is_known() { Ok(facing) } else { Err("a dipole's start and end must differ".into()) }
    }

    #[inline(always)]
    fn read_angle(&mut self, angles: &Angles, facing: &mut Facing) -> Result<(), String> {
        let convention = angles.convention;
        *facing = match (convention.sense, convention.unit) {
            (Sense::Compass, _) => Facing::Compass(0.into()),
            (Sense::CounterClockwise, AngleUnit::Radians) => Facing::Radians(0.into()),
            (Sense::CounterClockwise, AngleUnit::Degrees) => Facing::Degrees(0.into()),
        };
        let (Facing::Compass(angle) | Facing::Radians(angle) | Facing::Degrees(angle)) = facing else { return Ok(()) };
        let is_bearing = convention.sense == Sense::Compass && convention.unit == AngleUnit::Degrees;
        if self.read_number(angles.column, angle)? == Found::Blank || (is_bearing && !self.mend_bearing(angles, angle))
        {
            *facing = Facing::Unknown;
            return Ok(());
        }
        let value = angle.to_f64();
        self.written_heading[0] = value;
        if !convention.is_plain() {
            *facing = convention.facing(angle);
        }
        if angles.is_assumed { self.weigh_unit(angles, value) } else { Ok(()) }
    }

    /// One value can refute that angles are radians. That they are degrees, only all together can put in doubt.
    #[inline(always)]
    fn weigh_unit(&mut self, angles: &Angles, value: f64) -> Result<(), String> {
        let is_large = value.abs() > MOST_RADIANS;
        match angles.convention.unit {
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
                self.evidence.has_511 |= value == NO_HEADING && angles.convention.sense != Sense::Compass;
            }
        }
        Ok(())
    }

    /// Undoes what archives of AIS do to a compass bearing. `false` if it is "not available".
    fn mend_bearing(&mut self, angles: &Angles, bearing: &mut Number) -> bool {
        if !angles.is_ais_course {
            return bearing.to_f64() != NO_HEADING;
        }
        let names = &self.layout.roles.names;
        let is_us_archive =
            || names[angles.column].core == "cog" && names.iter().any(|name| name.core == "basedatetime");
        if bearing.to_f64() < 0.0 && is_us_archive() {
            *bearing = &*bearing + &COURSE_OVERFLOW;
            self.evidence.has_wrapped_course = true;
        }
        bearing.to_f64() < NO_COURSE
    }

    /// A speed is needed only beside `--min-speed`, so one that cannot be read is left to the motion.
    #[inline(always)]
    fn speed(&self, pose: &Pose) -> Option<f64> {
        let speed = match (self.layout.speed, &self.layout.direction, &pose.facing) {
            (Some(column), ..) => self.speed_in(column)?.abs(),
            (None, Direction::Velocity(_), Facing::Vector(vx, vy)) => length(vx.to_f64(), vy.to_f64()),
            _ => {
                let [vx, vy] = self.layout.velocity?;
                length(self.speed_in(vx)?, self.speed_in(vy)?)
            }
        };
        Some(speed * self.layout.speed_factor)
    }

    fn speed_in(&self, column: usize) -> Option<f64> {
        let text = self.cells.get(column)?;
        let scale = &self.layout.scales[column];
        let (value, factor) = match float(text) {
            Some(value) => (value, scale.factor()),
            None => {
                let (number, unit) = split_off_unit(text)?;
                (float(number)?, scale.of_cell(unit).ok()?.factor())
            }
        };
        let may_be_ais = Some(column) == self.layout.speed && (self.layout.has_north || self.layout.is_ais);
        (!(may_be_ais && NO_SPEEDS.contains(&value))).then_some(value * factor)
    }

    /// Reads two numbers. One alone is as good as none, where a row may lack something.
    #[inline(always)]
    fn read_pair(&mut self, columns: [usize; 2], first: &mut Number, second: &mut Number) -> Result<Found, String> {
        match (self.read_number(columns[0], first)?, self.read_number(columns[1], second)?) {
            (Found::Value, Found::Value) => Ok(Found::Value),
            (Found::Blank, Found::Value) if !self.layout.may_lack => Err(self.missing(columns[0])),
            (Found::Value, Found::Blank) if !self.layout.may_lack => Err(self.missing(columns[1])),
            _ => Ok(Found::Blank),
        }
    }

    #[inline(always)]
    fn read_number(&mut self, column: usize, number: &mut Number) -> Result<Found, String> {
        let plain = self.cells.get(column).and_then(|text| self.evidence.commas.parse_plain(text));
        if let Some(Number::Decimal { digits, power }) = plain
            && self.layout.scales[column].conversion.is_none()
        {
            *number = Number::Decimal { digits, power };
            return Ok(Found::Value);
        }
        let Some(unusual) = self.unusual_number(column)? else { return Ok(Found::Blank) };
        *number = unusual;
        Ok(Found::Value)
    }

    /// A number that is long, a fraction, in another unit, or has a decimal comma. `None` if it is blank.
    #[cold]
    fn unusual_number(&mut self, column: usize) -> Result<Option<Number>, String> {
        let Some(text) = self.cells.get(column) else {
            self.is_cut_short = !self.is_record && self.layout.may_lack && self.layout.has_time();
            return if self.is_record || self.is_cut_short { Ok(None) } else { Err(self.missing(column)) };
        };
        if is_blank(text) {
            return Ok(None);
        }
        let in_column = |cause: String| format!("{}: {cause}", self.layout.name(column));
        let scale = &self.layout.scales[column];
        let converted = match split_off_unit(text) {
            None => scale.apply(self.evidence.commas.parse(text, self.cells.line()).map_err(in_column)?),
            Some((digits, unit)) => {
                let number = self.evidence.commas.parse(digits, self.cells.line()).map_err(in_column)?;
                let of_cell = |cause: String| in_column(format!("`{}` cannot be read: {cause}", excerpt(text)));
                scale.of_cell(unit).map_err(of_cell)?.apply(number)
            }
        };
        converted.map(Some).ok_or_else(|| self.missing(column))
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

/// Whether two numbers can be a longitude and a latitude in degrees.
pub(crate) fn is_on_earth([lon, lat]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0
}

/// A compass bearing stays, as north is up whichever way y grows.
fn turn_y_up(pose: &mut Pose) {
    pose.y = -&pose.y;
    if let Facing::Vector(_, part) | Facing::Degrees(part) | Facing::Radians(part) = &mut pose.facing {
        *part = -&*part;
    }
}
