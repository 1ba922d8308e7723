//! How a table's rows are read: the columns of the id, the time, the position and the heading, with
//! their units and frame. It follows from the columns' names and the user's options, before any row is seen.

use super::heading::{Direction, agreed_unit};
use super::names::{EARTH, END, PLANE, Rank, Role, START, SpeedUnit, VELOCITY};
use super::roles::Roles;
use crate::poses::options::{Options, Subject, Unit};
use opra_relation::excerpt;

/// The names of a column that may label the rows of a figure, by preference.
const LABELS: [&str; 2] = ["name", "label"];

/// The numbers in it are columns.
pub(crate) struct Layout {
    pub(crate) subject: Subject,
    pub(super) roles: Roles,
    pub(crate) id: Option<usize>,
    /// For points and dipoles: a `name` or `label` beside a likelier id. Only the rows can tell which names them.
    pub(crate) label: Option<usize>,
    pub(super) time: TimeColumn,
    /// The day, if the time's column may hold only the clock.
    pub(super) date: Option<usize>,
    /// x and y, longitude and latitude, or a dipole's start.
    pub(super) position: [usize; 2],
    pub(crate) is_on_earth: bool,
    pub(super) y_down: bool,
    pub(super) direction: Direction,
    pub(super) velocity: Option<[usize; 2]>,
    pub(super) speed: Option<Speed>,
}

pub(super) enum TimeColumn {
    Absent,
    At(usize),
    /// Two columns are as likely, which is an error, with this cause, only where a time is needed.
    InDoubt(String),
}

#[derive(Clone, Copy)]
pub(super) struct Speed {
    pub(super) column: usize,
    pub(super) unit: SpeedUnit,
}

impl Layout {
    /// `stated` is the unit of headings that the file gives apart from its columns.
    pub(crate) fn new(
        columns: &[String],
        stated: Option<Unit>,
        subject: Subject,
        options: &Options,
    ) -> Result<Self, String> {
        let mut roles = Roles::of(columns, subject);
        for (role, column) in &options.roles {
            roles.give(role, column)?;
        }

        let is_on_earth = is_on_earth(&roles, subject)?;
        if is_on_earth && options.y_down {
            return Err("--y-down is for images, but the file has longitude and latitude".into());
        }
        let position = roles.require_all(if is_on_earth { EARTH } else { plane_position(subject) })?;
        let direction = match subject {
            Subject::Poses => Direction::choose(&roles, is_on_earth, agreed_unit(options.unit, stated)?)?,
            Subject::Points => Direction::Unwanted,
            Subject::Dipoles => Direction::Towards(roles.require_all(END)?),
        };

        let label = label(&roles, subject);
        let id = match roles.column(Role::Id) {
            Err(_) if label.is_some() => label,
            id => id?,
        };

        // A date, a velocity and a speed are never needed, so one that is in doubt is left out.
        let date = roles.column(Role::Date).unwrap_or(None);
        let velocity = roles.require_all(VELOCITY).ok();
        let speed = roles.column(Role::Speed).unwrap_or(None);
        let time = match roles.column(Role::Time) {
            Ok(column) => column.or(date).map_or(TimeColumn::Absent, TimeColumn::At),
            Err(cause) => TimeColumn::InDoubt(cause),
        };
        Ok(Self {
            subject,
            id,
            label: if label == id { None } else { label },
            time,
            date: if roles.rank(&[Role::Time]).is_some() { date } else { None },
            position,
            is_on_earth,
            y_down: options.y_down,
            direction,
            velocity,
            speed: speed.map(|column| Speed { column, unit: roles.names[column].speed_unit() }),
            roles,
        })
    }

    pub(crate) fn has_time(&self) -> bool {
        !matches!(self.time, TimeColumn::Absent)
    }

    pub(crate) fn faces_motion(&self) -> bool {
        matches!(self.direction, Direction::Motion)
    }

    pub(crate) fn require_id(&self) -> Result<(), String> {
        if self.id.is_some() { Ok(()) } else { Err(self.roles.missing(Role::Id)) }
    }

    pub(crate) fn require_time(&self) -> Result<(), String> {
        match &self.time {
            TimeColumn::At(_) => Ok(()),
            TimeColumn::Absent => Err(self.roles.missing(Role::Time)),
            TimeColumn::InDoubt(cause) => Err(cause.clone()),
        }
    }

    pub(crate) fn require_heading(&self) -> Result<(), String> {
        if self.faces_motion() && !self.roles.no_heading { Err(self.roles.missing(Role::Heading)) } else { Ok(()) }
    }

    /// Another column that may name the objects, unless the user has chosen.
    pub(crate) fn other_id(&self) -> Option<&str> {
        self.roles.runner_up(Role::Id)
    }

    /// The power of ten that turns the time's column into seconds, if its name gives a unit.
    pub(crate) fn time_power(&self) -> Option<i16> {
        match self.time {
            TimeColumn::At(column) => self.roles.names[column].time_power(),
            _ => None,
        }
    }

    /// The column of headings, if they are angles.
    pub(crate) fn angle_column(&self) -> Option<usize> {
        Some(self.direction.angles()?.column)
    }

    /// A column's name, short enough for a message.
    pub(super) fn name(&self, column: usize) -> String {
        excerpt(&self.roles.written[column])
    }

    /// The names of columns, for a message.
    pub(crate) fn quoted(&self, columns: &[usize]) -> String {
        let names: Vec<String> = columns.iter().map(|&column| format!("`{}`", self.name(column))).collect();
        names.join(", ")
    }
}

/// The roles of a position on the plane.
pub(super) fn plane_position(subject: Subject) -> [Role; 2] {
    if subject == Subject::Dipoles { START } else { PLANE }
}

/// The roles that place a row on the plane.
fn plane_coordinates(subject: Subject) -> Vec<Role> {
    if subject == Subject::Dipoles { [START, END].concat() } else { PLANE.to_vec() }
}

/// Whether positions are longitude and latitude. For points and dipoles that is an error.
fn is_on_earth(roles: &Roles, subject: Subject) -> Result<bool, String> {
    let is_on_earth = match (roles.rank(&plane_coordinates(subject)), roles.rank(&EARTH)) {
        // With only one of the two, the error that follows names the other.
        (None, _) => EARTH.iter().any(|&role| roles.rank(&[role]).is_some()),
        (Some(Rank::Given), _) => false,
        (Some(_), Some(Rank::Given)) => true,
        (Some(Rank::Literal), _) | (Some(_), None | Some(Rank::Loose)) => false,
        (Some(_), Some(_)) if subject != Subject::Poses => false,
        (Some(_), Some(_)) => {
            return Err("the file has x and y as well as longitude and latitude: \
                choose with --column x=NAME or --column lon=NAME"
                .into());
        }
    };
    if is_on_earth && subject != Subject::Poses {
        return Err(format!(
            "this calculus is of the plane, but the file has longitude and latitude: project them to {}",
            subject.numbers().join(", ")
        ));
    }
    Ok(is_on_earth)
}

/// Whether the coordinates are those of points or dipoles, under their own names.
fn is_plain_figure(roles: &Roles, subject: Subject) -> bool {
    subject != Subject::Poses && roles.rank(&plane_coordinates(subject)) == Some(Rank::Literal)
}

/// The `name` or `label` of a plain figure that has no sure id.
fn label(roles: &Roles, subject: Subject) -> Option<usize> {
    if !is_plain_figure(roles, subject) || roles.rank(&[Role::Id])? <= Rank::Literal {
        return None;
    }
    let name = LABELS.into_iter().find(|name| roles.claimant(Role::Id, name).is_some())?;
    let is_unique = roles.written.iter().filter(|written| written.eq_ignore_ascii_case(name)).count() == 1;
    if is_unique { roles.claimant(Role::Id, name) } else { None }
}

/// How much a line is like the header that is looked for. The greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// Its names have this many roles, but give no position.
    Partial { roles: usize },
    /// Its names have this many roles, and give a position.
    Positioned { roles: usize },
    /// It has all that points or dipoles need, under their own names. No wordy title can outdo it.
    Plain,
}

impl Likeness {
    pub(crate) fn of(columns: &[String], subject: Subject, options: &Options) -> Self {
        let mut roles = Roles::of(columns, subject);
        for (role, column) in &options.roles {
            if columns.iter().any(|name| name.eq_ignore_ascii_case(column)) {
                // A role that cannot be given is reported for the line that is chosen.
                let _ = roles.give(role, column);
            }
        }
        let has_plain_id = ["id"].iter().chain(&LABELS).any(|name| roles.claimant(Role::Id, name).is_some());
        if has_plain_id && is_plain_figure(&roles, subject) {
            Self::Plain
        } else if roles.rank(&plane_coordinates(subject)).is_some() || roles.rank(&EARTH).is_some() {
            Self::Positioned { roles: roles.count() }
        } else {
            Self::Partial { roles: roles.count() }
        }
    }
}
