//! Where a table's headings come from, and for angles their unit and the way that they turn.

use super::names::{AngleKind, AngleUnit, QUATERNION, Rank, Role, VECTOR, VELOCITY};
use super::roles::Roles;
use crate::poses::options::Unit;
use opra_relation::excerpt;

/// Where headings come from. The numbers are columns.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Angles(Angles),
    Vector([usize; 2]),
    /// Each row has one or the other.
    Either(Angles, [usize; 2]),
    Quaternion([usize; 4]),
    Velocity([usize; 2]),
    /// No column has them, so an object faces its next position.
    Motion,
    /// A dipole is a pose whose heading is the vector to its end.
    Towards([usize; 2]),
    /// A point has none.
    Unwanted,
}

/// A column of angles.
#[derive(Clone, Copy)]
pub(super) struct Angles {
    pub(super) column: usize,
    pub(super) unit: AngleUnit,
    pub(super) sense: Sense,
    /// Neither the user nor the file has named the unit.
    pub(super) is_assumed: bool,
    /// AIS's course over ground, where 360 stands for none.
    pub(super) is_ais_course: bool,
}

/// Where an angle starts, and which way it turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    /// From the x axis, or from east.
    CounterClockwise,
    /// Clockwise from the y axis, or from north.
    Compass,
}

/// The groups of columns that can give a heading.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Angle,
    Vector,
    Quaternion,
    Velocity,
}

impl Group {
    /// The velocity is last, as an object need not face the way that it moves.
    const BY_PREFERENCE: [Self; 4] = [Self::Angle, Self::Vector, Self::Quaternion, Self::Velocity];

    fn roles(self) -> &'static [Role] {
        match self {
            Self::Angle => &[Role::Heading],
            Self::Vector => &VECTOR,
            Self::Quaternion => &QUATERNION,
            Self::Velocity => &VELOCITY,
        }
    }

    /// How strong the group's claim is, if the table has all its columns.
    fn standing(self, roles: &Roles) -> Option<Standing> {
        Some(match roles.rank(self.roles())? {
            Rank::Given => Standing::Given,
            Rank::Literal if matches!(self, Self::Angle | Self::Vector) => Standing::OwnName,
            Rank::Loose => Standing::Loose,
            _ => Standing::Recognised,
        })
    }
}

/// The least wins. Among equals, the order of preference decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Given,
    /// `heading` or `bearing`, or `dx` and `dy`: the names that are for nothing but a heading.
    OwnName,
    Recognised,
    Loose,
}

impl Direction {
    /// `asked` is the unit that the user or the file has stated.
    pub(super) fn choose(roles: &Roles, is_on_earth: bool, asked: Option<Unit>) -> Result<Self, String> {
        let present = Group::BY_PREFERENCE.into_iter().filter(|group| group.standing(roles).is_some());
        let Some(best) = present.min_by_key(|group| group.standing(roles)) else { return Ok(Self::Motion) };
        let has_own_name = |group: Group| group.standing(roles) == Some(Standing::OwnName);
        Ok(match best {
            Group::Angle if has_own_name(Group::Angle) && has_own_name(Group::Vector) => {
                Self::Either(Angles::new(roles, is_on_earth, asked)?, roles.require_all(VECTOR)?)
            }
            Group::Angle => Self::Angles(Angles::new(roles, is_on_earth, asked)?),
            Group::Vector => Self::Vector(roles.require_all(VECTOR)?),
            Group::Quaternion => Self::Quaternion(roles.require_all(QUATERNION)?),
            Group::Velocity => Self::Velocity(roles.require_all(VELOCITY)?),
        })
    }

    pub(super) fn angles(self) -> Option<Angles> {
        match self {
            Self::Angles(angles) | Self::Either(angles, _) => Some(angles),
            _ => None,
        }
    }
}

impl Angles {
    fn new(roles: &Roles, is_on_earth: bool, asked: Option<Unit>) -> Result<Self, String> {
        let column = roles.require(Role::Heading)?;
        let name = &roles.names[column];
        let written = excerpt(&roles.written[column]);
        let by_ending = if name.core.ends_with("yaw") { AngleKind::Yaw } else { AngleKind::Heading };
        let kind = roles.given_angle.or(name.angle_kind()).unwrap_or(by_ending);

        let named = name.angle_unit();
        let unit = match (asked, named) {
            (Some(Unit::Radians), _) => AngleUnit::Radians,
            (Some(Unit::Degrees | Unit::Compass), _) => AngleUnit::Degrees,
            (None, Some(named)) => named,
            (None, None) if kind == AngleKind::Yaw => AngleUnit::Radians,
            (None, None) => AngleUnit::Degrees,
        };
        if named.is_some_and(|named| named != unit) {
            return Err(format!("`{written}` names its unit, but {} were asked for", unit.word()));
        }

        let sense = match (kind, asked) {
            // Where a bearing cannot be meant to turn the other way, --radians gives only its unit.
            (AngleKind::Bearing, Some(Unit::Radians)) if is_on_earth || named.is_some() => Sense::Compass,
            (AngleKind::Bearing, _) => {
                agreed_unit(asked, Some(Unit::Compass))?;
                Sense::Compass
            }
            (_, Some(Unit::Compass)) => Sense::Compass,
            (_, Some(Unit::Degrees)) => Sense::CounterClockwise,
            (AngleKind::Heading, _) if is_on_earth => Sense::Compass,
            (AngleKind::Yaw, None) if is_on_earth => {
                return Err(format!(
                    "`{written}` may turn from east or from north: give --radians or --degrees for counter-clockwise \
                     from east, or --compass for degrees clockwise from north"
                ));
            }
            (AngleKind::Heading | AngleKind::Yaw, _) => Sense::CounterClockwise,
        };
        let is_assumed = asked.is_none() && named.is_none() && kind != AngleKind::Bearing;
        let is_ais_course = name.core == "cog" && unit == AngleUnit::Degrees;
        Ok(Self { column, unit, sense, is_assumed, is_ais_course })
    }
}

impl AngleUnit {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Degrees => "degrees",
            Self::Radians => "radians",
        }
    }
}

/// The unit to use, given the one asked for and the one that the file states.
pub(super) fn agreed_unit(asked: Option<Unit>, stated: Option<Unit>) -> Result<Option<Unit>, String> {
    match (asked, stated) {
        (Some(asked), Some(stated)) if asked != stated => {
            Err(format!("the file's headings are {stated:?}, but {asked:?} was asked for").to_lowercase())
        }
        _ => Ok(asked.or(stated)),
    }
}
