//! How a table's rows are read: which columns give the position and the heading, and in what unit.

use super::names::{Angle, Name, Rank, Role};
use super::options::{Options, Unit};
use super::roles::Roles;
use opra_relation::excerpt;

const KNOT: f64 = 1852.0 / 3600.0;
const PLANE: [Role; 2] = [Role::X, Role::Y];
const EARTH: [Role; 2] = [Role::Lon, Role::Lat];
const VECTOR: [Role; 2] = [Role::Dx, Role::Dy];
const VELOCITY: [Role; 2] = [Role::Vx, Role::Vy];
const QUATERNION: [Role; 4] = [Role::Qx, Role::Qy, Role::Qz, Role::Qw];

/// A column of angles.
#[derive(Clone, Copy)]
pub(super) struct Angles {
    pub(super) column: usize,
    pub(super) is_radians: bool,
    pub(super) is_compass: bool,
    /// Neither the user nor the file has named the unit.
    pub(super) is_assumed: bool,
    /// AIS's course over ground, where 360 stands for none.
    pub(super) is_ais_course: bool,
}

/// Where headings come from.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Angles(Angles),
    Vector([usize; 2]),
    /// Each row has one or the other.
    Either(Angles, [usize; 2]),
    Quaternion([usize; 4]),
    Velocity([usize; 2]),
    Motion,
}

pub(crate) struct Layout {
    pub(super) roles: Roles,
    pub(super) id: Option<usize>,
    /// Its doubt matters only to those who need a time.
    pub(super) time: Result<Option<usize>, String>,
    /// The day, if the time's column may hold only the clock.
    pub(super) date: Option<usize>,
    pub(super) position: [usize; 2],
    pub(crate) is_on_earth: bool,
    pub(super) y_down: bool,
    pub(super) direction: Direction,
    pub(super) velocity: Option<[usize; 2]>,
    /// The column, and the factor to metres a second.
    pub(super) speed: Option<(usize, f64)>,
}

impl Layout {
    /// `stated` is the unit of headings that the file gives apart from its columns.
    pub(super) fn new(columns: &[String], stated: Option<Unit>, options: &Options) -> Result<Self, String> {
        let mut roles = Roles::of(columns);
        options.roles.iter().try_for_each(|(role, column)| roles.give(role, column))?;
        let is_on_earth = is_on_earth(&roles)?;
        if is_on_earth && options.y_down {
            return Err("--y-down is for images, but the file has longitude and latitude".into());
        }
        let position = roles.require_all(if is_on_earth { EARTH } else { PLANE })?;
        let direction = direction(&roles, is_on_earth, agreed_unit(options.unit, stated)?)?;
        let date = roles.column(Role::Date).ok().flatten();
        let speed = roles.column(Role::Speed).ok().flatten().map(|column| (column, speed_factor(&roles, column)));
        Ok(Self {
            id: roles.column(Role::Id)?,
            time: roles.column(Role::Time).map(|time| time.or(date)),
            date: date.filter(|_| roles.rank(&[Role::Time]).is_some()),
            position,
            is_on_earth,
            y_down: options.y_down,
            direction,
            velocity: roles.require_all(VELOCITY).ok(),
            speed,
            roles,
        })
    }

    /// How much like a header of poses these names are: whether they give a position, and how many roles.
    pub(super) fn score(columns: &[String], options: &Options) -> (bool, usize) {
        let mut roles = Roles::of(columns);
        // A role that cannot be given is reported for the line that is chosen.
        let given =
            options.roles.iter().filter(|(_, column)| columns.iter().any(|name| name.eq_ignore_ascii_case(column)));
        given.for_each(|(role, column)| drop(roles.give(role, column)));
        (roles.rank(&PLANE).or(roles.rank(&EARTH)).is_some(), roles.count())
    }

    pub(crate) fn names_a_coordinate(column: &str) -> bool {
        Name::new(column).role.is_some_and(|(role, _)| PLANE.contains(&role) || EARTH.contains(&role))
    }

    pub(crate) fn has_id(&self) -> bool {
        self.id.is_some()
    }

    pub(crate) fn has_time(&self) -> bool {
        self.time != Ok(None)
    }

    pub(crate) fn faces_motion(&self) -> bool {
        matches!(self.direction, Direction::Motion)
    }

    pub(crate) fn require_id(&self) -> Result<(), String> {
        self.roles.require(Role::Id).map(drop)
    }

    pub(crate) fn require_time(&self) -> Result<(), String> {
        self.time.clone()?.map(drop).ok_or_else(|| self.roles.missing(Role::Time))
    }

    pub(crate) fn require_heading(&self) -> Result<(), String> {
        if self.faces_motion() && !self.roles.no_heading { Err(self.roles.missing(Role::Heading)) } else { Ok(()) }
    }

    /// Another column that may name the objects, unless the user has chosen.
    pub(crate) fn other_id(&self) -> Option<&str> {
        self.roles.runners_up(Role::Id).first().copied()
    }

    /// The power of ten that turns the time's column into seconds, if its name gives a unit.
    pub(crate) fn time_power(&self) -> Option<i16> {
        match &self.roles.names[self.time.clone().ok()??].unit[..] {
            "ms" | "millis" => Some(-3),
            "us" | "µs" => Some(-6),
            "ns" => Some(-9),
            _ => None,
        }
    }

    pub(super) fn angles(&self) -> Option<Angles> {
        if let Direction::Angles(angles) | Direction::Either(angles, _) = self.direction { Some(angles) } else { None }
    }

    pub(super) fn quoted(&self, columns: &[usize]) -> String {
        columns
            .iter()
            .map(|&column| format!("`{}`", excerpt(&self.roles.written[column])))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Whether reading takes more than the roles' own names and the user's word.
    pub(super) fn is_inferred(&self, options: &Options) -> bool {
        let is_inferred = |roles: &[Role]| self.roles.rank(roles).is_some_and(|rank| rank > Rank::Literal);
        let direction = match self.direction {
            Direction::Angles(angles) | Direction::Either(angles, _) => {
                is_inferred(&[Role::Heading]) || (angles.is_assumed && angles.is_radians)
            }
            Direction::Vector(_) => is_inferred(&VECTOR),
            _ => true,
        };
        let is_frame =
            matches!(self.time, Ok(Some(column)) if self.roles.written[column].eq_ignore_ascii_case("frame"));
        let time = (is_inferred(&[Role::Time]) && !is_frame) || self.date.is_some();
        let speed = is_inferred(&[Role::Speed]) && options.roles.is_empty();
        direction || time || speed || self.is_on_earth || is_inferred(&[Role::Id]) || is_inferred(&PLANE)
    }

    /// How the table is read, in one line.
    pub(super) fn describe(&self) -> String {
        let mut parts: Vec<String> = self.id.iter().map(|&id| format!("id from {}", self.quoted(&[id]))).collect();
        if let Ok(Some(time)) = self.time {
            let columns: Vec<usize> = self.date.into_iter().chain([time]).collect();
            let unit = self.time_power().map_or(String::new(), |power| format!(" in 1e{power} s"));
            parts.push(format!("time from {}{unit}", self.quoted(&columns)));
        }
        let position = if self.is_on_earth { "WGS 84 longitude, latitude" } else { "x, y" };
        parts.push(format!("{position} from {}", self.quoted(&self.position)));
        parts.push(match self.direction {
            Direction::Angles(angles) | Direction::Either(angles, _) => {
                let unit = if angles.is_radians { "radians" } else { "degrees" };
                let sense = match (angles.is_compass, self.is_on_earth) {
                    (true, _) => format!("compass {unit}"),
                    (false, true) => format!("{unit} counter-clockwise from east"),
                    (false, false) => unit.to_owned(),
                };
                format!("heading from {} in {sense}", self.quoted(&[angles.column]))
            }
            Direction::Vector(columns) => format!("heading along {}", self.quoted(&columns)),
            Direction::Velocity(columns) => format!("heading along the velocity {}", self.quoted(&columns)),
            Direction::Quaternion(columns) => format!("heading along the x axis turned by {}", self.quoted(&columns)),
            Direction::Motion => "heading from the motion".to_owned(),
        });
        let unit = |factor: f64| if factor == KNOT { " in knots" } else { "" };
        parts.extend(
            self.speed.map(|(column, factor)| format!("speed from {}{}", self.quoted(&[column]), unit(factor))),
        );
        parts.join("; ")
    }
}

fn is_on_earth(roles: &Roles) -> Result<bool, String> {
    match (roles.rank(&PLANE), roles.rank(&EARTH)) {
        (Some(plane), Some(Rank::Given)) if plane != Rank::Given => Ok(true),
        (Some(Rank::Given | Rank::Literal), _) | (Some(_), None | Some(Rank::Loose)) => Ok(false),
        (Some(_), Some(_)) => Err("the file has x and y as well as longitude and latitude: \
            choose with --column x=NAME or --column lon=NAME"
            .into()),
        (None, _) => Ok(EARTH.iter().any(|&role| roles.rank(&[role]).is_some())),
    }
}

fn direction(roles: &Roles, is_on_earth: bool, unit: Option<Unit>) -> Result<Direction, String> {
    let angles = || angles(roles, is_on_earth, unit);
    let sources: [&[Role]; 4] = [&[Role::Heading], &VECTOR, &QUATERNION, &VELOCITY];
    let ranks = sources.map(|source| roles.rank(source));
    // The user's word goes first, then the roles' own names, then any column before the velocity.
    let first = |wanted: &dyn Fn(usize, Rank) -> bool| {
        (0..4).find(|&source| ranks[source].is_some_and(|rank| wanted(source, rank)))
    };
    let chosen = first(&|_, rank| rank == Rank::Given)
        .or_else(|| first(&|source, rank| source < 2 && rank == Rank::Literal))
        .or_else(|| first(&|_, rank| rank < Rank::Loose))
        .or_else(|| first(&|_, _| true));
    Ok(match chosen {
        Some(0) if ranks[..2] == [Some(Rank::Literal); 2] => Direction::Either(angles()?, roles.require_all(VECTOR)?),
        Some(0) => Direction::Angles(angles()?),
        Some(1) => Direction::Vector(roles.require_all(VECTOR)?),
        Some(2) => Direction::Quaternion(roles.require_all(QUATERNION)?),
        Some(_) => Direction::Velocity(roles.require_all(VELOCITY)?),
        None => Direction::Motion,
    })
}

fn angles(roles: &Roles, is_on_earth: bool, asked: Option<Unit>) -> Result<Angles, String> {
    let column = roles.require(Role::Heading)?;
    let (name, written) = (&roles.names[column], excerpt(&roles.written[column]));
    let kind = roles.given_angle.or(name.angle).unwrap_or(if name.core.ends_with("yaw") {
        Angle::Yaw
    } else {
        Angle::Heading
    });
    let named_radians = ["rad", "deg"].iter().position(|unit| name.unit.starts_with(unit)).map(|place| place == 0);
    let is_radians = asked.map(|unit| unit == Unit::Radians).or(named_radians).unwrap_or(kind == Angle::Yaw);
    if named_radians.is_some_and(|named| named != is_radians) {
        let asked = if is_radians { "radians" } else { "degrees" };
        return Err(format!("`{written}` names its unit, but {asked} were asked for"));
    }
    let is_compass = match (kind, asked) {
        (Angle::Bearing, Some(Unit::Radians)) if is_on_earth || named_radians.is_some() => true,
        (Angle::Bearing, _) => agreed_unit(asked, Some(Unit::Compass)).map(|_| true)?,
        (_, Some(Unit::Compass)) => true,
        (_, Some(Unit::Degrees)) => false,
        (Angle::Heading, _) => is_on_earth,
        (Angle::Yaw, None) if is_on_earth => {
            return Err(format!(
                "`{written}` may turn from east or from north: give --radians or --degrees for counter-clockwise \
                 from east, or --compass for degrees clockwise from north"
            ));
        }
        (Angle::Yaw, _) => false,
    };
    let is_assumed = asked.is_none() && named_radians.is_none() && kind != Angle::Bearing;
    Ok(Angles { column, is_radians, is_compass, is_assumed, is_ais_course: name.core == "cog" && !is_radians })
}

/// The unit to use, given the one asked for and the one that the file states.
fn agreed_unit(asked: Option<Unit>, stated: Option<Unit>) -> Result<Option<Unit>, String> {
    match (asked, stated) {
        (Some(asked), Some(stated)) if asked != stated => {
            Err(format!("the file's headings are {stated:?}, but {asked:?} was asked for").to_lowercase())
        }
        _ => Ok(asked.or(stated)),
    }
}

fn speed_factor(roles: &Roles, column: usize) -> f64 {
    match (&roles.names[column].unit[..], &roles.names[column].core[..]) {
        ("kn" | "knots", _) | ("", "sog" | "speedoverground") => KNOT,
        ("kmh" | "km", _) => 1.0 / 3.6,
        _ => 1.0,
    }
}
