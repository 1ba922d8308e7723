//! Where a table's headings come from, and for angles their unit and the way that they turn.

use super::convention::{AngleUnit, Attitude, Convention, Sense};
use super::names::{AngleKind, QUATERNION, Rank, Role, VAGUE_ANGLES, VECTOR, VELOCITY};
use super::roles::Roles;
use super::units::Quantity;
use crate::poses::options::{Axis, Options, Unit};
use opra_relation::excerpt;

/// The names of a course over ground, for which AIS sends 360 if it has none.
const COURSES: &str = "cog course courseoverground";

/// Where headings come from. The numbers are columns.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Angles(Angles),
    Vector([usize; 2]),
    /// Each row has one or the other.
    Either(Angles, [usize; 2]),
    Quaternion([usize; 4], Attitude),
    Velocity([usize; 2]),
    /// From the back of the body to its front.
    Body([[usize; 2]; 2]),
    /// No column has them, so an object faces its next position.
    Motion,
    /// A dipole is a pose whose heading is the vector to its end.
    Towards([usize; 2]),
    /// A point has none.
    Unwanted,
}

/// A column of angles.
#[derive(Clone, Copy)]
pub(crate) struct Angles {
    pub(crate) column: usize,
    pub(crate) convention: Convention,
    pub(crate) kind: AngleKind,
    /// The file states the unit.
    pub(crate) names_unit: bool,
    /// Neither the user nor the file has named the unit.
    pub(crate) is_assumed: bool,
    /// The name says only that it is some angle, as `direction` does.
    pub(crate) is_vague: bool,
    /// 360 stands for none, as in AIS.
    pub(super) is_ais_course: bool,
}

/// What decides about headings, besides the columns' names.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) options: &'a Options,
    /// The unit that the user or the file has stated.
    pub(super) asked: Option<Unit>,
    /// The positions are on the Earth or on a map of it.
    pub(super) has_north: bool,
    pub(super) is_ned: bool,
    pub(super) is_ais: bool,
    /// As in [`Attitude`].
    pub(super) plane: [usize; 2],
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
    pub(super) fn choose(roles: &Roles, setting: Setting<'_>) -> Result<Self, String> {
        let options = setting.options;
        let present = Group::BY_PREFERENCE.into_iter().filter(|group| group.standing(roles).is_some());
        // --forward is about a quaternion, and so asks for it.
        let claim = |group: &Group| match group {
            Group::Quaternion if options.forward.is_some() => Some(Standing::Given),
            _ => group.standing(roles),
        };
        let Some(best) = present.min_by_key(claim) else { return Ok(Self::Motion) };
        let has_own_name = |group: Group| group.standing(roles) == Some(Standing::OwnName);
        let east_first = |pair: [Role; 2]| Ok::<_, String>(east_first(roles.require_all(pair)?, roles, setting.is_ned));
        Ok(match best {
            Group::Angle if has_own_name(Group::Angle) && has_own_name(Group::Vector) => {
                Self::Either(Angles::new(roles, setting)?, east_first(VECTOR)?)
            }
            Group::Angle => Self::Angles(Angles::new(roles, setting)?),
            Group::Vector => Self::Vector(east_first(VECTOR)?),
            Group::Quaternion => {
                let forward = options.forward.unwrap_or(Axis::X);
                let attitude = Attitude { forward, plane: setting.plane, is_mirrored: options.mirrored };
                Self::Quaternion(roles.require_all(QUATERNION)?, attitude)
            }
            Group::Velocity => Self::Velocity(east_first(VELOCITY)?),
        })
    }

    pub(crate) fn angles(self) -> Option<Angles> {
        match self {
            Self::Angles(angles) | Self::Either(angles, _) => Some(angles),
            _ => None,
        }
    }

    /// Every column that it reads.
    pub(crate) fn columns(self) -> Vec<usize> {
        match self {
            Self::Angles(angles) => vec![angles.column],
            Self::Either(angles, [dx, dy]) => vec![angles.column, dx, dy],
            Self::Vector(columns) | Self::Velocity(columns) | Self::Towards(columns) => columns.to_vec(),
            Self::Quaternion(columns, _) => columns.to_vec(),
            Self::Body(points) => points.concat(),
            Self::Motion | Self::Unwanted => Vec::new(),
        }
    }
}

/// Whether the name of a column of x says that it grows to the east, whatever the frame.
pub(super) fn is_named_east(column: usize, roles: &Roles) -> bool {
    roles.names[column].is_one_of("east easting ve veast")
}

fn east_first([x, y]: [usize; 2], roles: &Roles, is_ned: bool) -> [usize; 2] {
    if is_ned && !is_named_east(x, roles) { [y, x] } else { [x, y] }
}

impl Angles {
    fn new(roles: &Roles, setting: Setting<'_>) -> Result<Self, String> {
        let Setting { options, asked, .. } = setting;
        let column = roles.require(Role::Heading)?;
        let name = &roles.names[column];
        let written = excerpt(&roles.written[column]);
        let by_ending = if name.core.ends_with("yaw") { AngleKind::Yaw } else { AngleKind::Heading };
        let kind = name.angle_kind().unwrap_or(by_ending);

        let stated = roles.unit(column, Role::Heading)?;
        let named =
            stated.map(|unit| if unit.quantity == Quantity::Radians { AngleUnit::Radians } else { AngleUnit::Degrees });
        let unit = match (asked, named) {
            (Some(Unit::Radians | Unit::CompassRadians), _) => AngleUnit::Radians,
            (Some(Unit::Degrees | Unit::Compass), _) => AngleUnit::Degrees,
            (None, Some(named)) => named,
            (None, None) if kind == AngleKind::Yaw => AngleUnit::Radians,
            (None, None) => AngleUnit::Degrees,
        };
        if named.is_some_and(|named| named != unit) {
            return Err(format!("`{written}` names its unit, but {} were asked for", unit.measure().name()));
        }
        if options.zero.is_some_and(|axis| axis.coordinate() == Axis::Z.coordinate()) {
            return Err("an angle of 0 points along the ground: --zero takes x, y, -x or -y".into());
        }

        let sense = sense(kind, named.is_some(), &written, setting)?;
        let is_course = name.core == "cog" || setting.is_ais || (setting.has_north && name.is_one_of(COURSES));
        Ok(Self {
            column,
            convention: Convention { unit, sense, is_mirrored: options.mirrored, zero: options.zero },
            kind,
            names_unit: named.is_some(),
            is_assumed: asked.is_none() && named.is_none() && kind != AngleKind::Bearing,
            is_vague: name.is_one_of(VAGUE_ANGLES) && !roles.is_given(Role::Heading),
            is_ais_course: is_course && unit == AngleUnit::Degrees,
        })
    }
}

fn sense(kind: AngleKind, names_unit: bool, written: &str, setting: Setting<'_>) -> Result<Sense, String> {
    Ok(match (kind, setting.asked) {
        _ if setting.is_ned => Sense::Compass,
        (_, Some(Unit::Compass | Unit::CompassRadians)) => Sense::Compass,
        // Where a bearing cannot be meant to turn the other way, --radians gives only its unit.
        (AngleKind::Bearing, Some(Unit::Radians)) if setting.has_north || names_unit => Sense::Compass,
        (AngleKind::Bearing, asked) => {
            agreed_unit(asked, Some(Unit::Compass))?;
            Sense::Compass
        }
        (_, Some(Unit::Degrees)) => Sense::CounterClockwise,
        (AngleKind::Heading, _) if setting.has_north => Sense::Compass,
        (AngleKind::Yaw, None) if setting.has_north => {
            return Err(format!(
                "`{written}` may turn from east or from north: give --radians or --degrees for counter-clockwise \
                 from east, or --compass or --ned for clockwise from north"
            ));
        }
        (AngleKind::Heading | AngleKind::Yaw, _) => Sense::CounterClockwise,
    })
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
