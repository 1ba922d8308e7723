//! How a table's rows are read: the columns of the id, the time, the position and the heading, with
//! their units and frame. It follows from the columns' names, the user's options and the first rows.

use super::heading::{Direction, Setting, agreed_unit, is_named_east};
use super::names::{END, PLANE, Rank, Role, SIZE, VECTOR, VELOCITY};
use super::place::{Place, scale_lengths};
use super::roles::Roles;
use super::timing::{TimeColumn, Timing};
use super::units::{KNOT, METRE_A_SECOND, Measure, Quantity, Scale};
use crate::poses::file::table::{FEATURE_ID, HeldRow, Table, filled, float};
use crate::poses::options::{Axis, Options, Purpose, Subject, TimeUnit};
use crate::poses::remarks::shell_word;
use opra_relation::excerpt;
use std::collections::HashSet;

/// What a result asks of the tables that it is made of.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) subject: Subject,
    pub(crate) purpose: Purpose,
    /// The unit of length that the tables before have stated.
    pub(crate) length: Option<Measure>,
    /// The unit of time that the user gave for this very file.
    pub(crate) time_unit: Option<TimeUnit>,
    pub(crate) is_one_of_several_files: bool,
}

impl Wanted {
    pub(crate) fn new(subject: Subject, purpose: Purpose) -> Self {
        Self { subject, purpose, length: None, time_unit: None, is_one_of_several_files: false }
    }
}

/// The numbers in it are columns.
pub(crate) struct Layout {
    pub(crate) subject: Subject,
    pub(super) roles: Roles,
    pub(crate) id: Option<usize>,
    /// The cause of the error if several columns are as likely to be the id. The rows may show which to offer.
    pub(crate) id_doubt: Option<String>,
    /// For points and dipoles: a `name` or `label` beside a likelier id. Only the rows can tell which names them.
    pub(crate) label: Option<usize>,
    pub(crate) time: TimeColumn,
    pub(crate) place: Place,
    /// The unit that positions on the plane are brought to, if the table states one.
    pub(crate) length: Option<Measure>,
    pub(crate) y_down: bool,
    pub(crate) is_ned: bool,
    /// The positions are on the Earth or on a map of it.
    pub(crate) has_north: bool,
    /// The rows are reports of ships, whose values for "not available" are then known under any name.
    pub(crate) is_ais: bool,
    pub(crate) direction: Direction,
    /// A vector that gives the heading has its y negated.
    pub(super) mirrors_vectors: bool,
    /// Another column of headings, which has values.
    spare_heading: Option<usize>,
    pub(super) velocity: Option<[usize; 2]>,
    pub(super) speed: Option<usize>,
    /// What a speed is multiplied by, once it is in metres a second, to be in the unit of the positions.
    pub(super) speed_factor: f64,
    /// By column.
    pub(super) scales: Vec<Scale>,
    /// A row that lacks something is left out, rather than an error.
    pub(super) may_lack: bool,
}

impl Layout {
    /// `rows` are the table's first.
    pub(crate) fn new(table: &Table, rows: &[HeldRow], wanted: &Wanted, options: &Options) -> Result<Self, String> {
        let subject = wanted.subject;
        let mut roles = Roles::of(&table.columns, subject, options);
        roles.learn_units(rows)?;
        for (role, column) in &options.roles {
            roles.give(role, column)?;
        }

        let axes = Axes::new(&mut roles, options)?;
        let mut place = Place::new(&roles, subject, options)?;
        if place.is_on_earth && options.y_down {
            return Err("--y-down is for images, but the file has longitude and latitude".into());
        }
        if axes.is_ned && !place.is_on_earth && !is_named_east(place.columns[0], &roles) {
            place = place.swapped();
        }
        let has_north = place.is_on_earth || table.is_map;
        let is_ais = is_ais(&roles, rows, has_north);
        let direction = match (subject, place.body) {
            (Subject::Poses, Some(points)) => Direction::Body(points),
            (Subject::Poses, None) => {
                let asked = agreed_unit(options.unit, table.unit)?;
                let setting = Setting { options, asked, has_north, is_ned: axes.is_ned, is_ais, plane: axes.plane };
                Direction::choose(&roles, setting)?
            }
            (Subject::Points, _) => Direction::Unwanted,
            (Subject::Dipoles, _) => Direction::Towards(roles.require_all(END)?),
        };
        let time = TimeColumn::new(table, rows, &roles, options, wanted.time_unit, wanted.is_one_of_several_files);
        let has_time = !matches!(time, TimeColumn::Absent);

        let mut layout = Self {
            subject,
            id: None,
            id_doubt: None,
            label: None,
            time,
            place,
            length: None,
            y_down: axes.y_down && !place.is_on_earth,
            is_ned: axes.is_ned,
            has_north,
            is_ais,
            direction,
            mirrors_vectors: options.mirrored,
            spare_heading: spare_heading(direction, &roles, rows),
            // A velocity and a speed are never needed, so one that is in doubt is left out.
            velocity: roles.require_all(VELOCITY).ok(),
            speed: roles.column(Role::Speed).unwrap_or(None),
            speed_factor: 1.0,
            scales: vec![Scale::default(); table.columns.len()],
            may_lack: wanted.purpose != Purpose::Exact && (has_time || subject == Subject::Poses),
            roles,
        };
        layout.choose_id(rows, wanted.purpose);
        layout.scale_positions(wanted.length)?;
        layout.scale_headings()?;
        layout.scale_speeds()?;
        Ok(layout)
    }

    fn choose_id(&mut self, rows: &[HeldRow], purpose: Purpose) {
        let label = self.roles.label();
        match self.roles.column(Role::Id) {
            Ok(id) => self.id = id,
            Err(_) if label.is_some() => self.id = label,
            Err(cause) => self.id_doubt = Some(cause),
        }
        self.label = label.filter(|_| label != self.id);

        // A GIS numbers the points of a track as features. Those of one time are rather several objects.
        if let (Some(id), Some(timing)) = (self.id, self.timing())
            && purpose == Purpose::Log
            && self.roles.written[id] == FEATURE_ID
        {
            let are_distinct = |column: usize| filled(rows, column).collect::<HashSet<_>>().len() == rows.len();
            if are_distinct(id) && are_distinct(timing.column) {
                self.id = None;
            }
        }
    }

    fn scale_positions(&mut self, before: Option<Measure>) -> Result<(), String> {
        if self.place.is_on_earth {
            return self.place.scale_to_degrees(&self.roles, &mut self.scales);
        }
        let mut columns = self.place.all_columns();
        if let Direction::Towards(end) = self.direction {
            columns.extend(end);
        }
        self.length = scale_lengths(&columns, before, &self.roles, &mut self.scales)?;
        Ok(())
    }

    fn scale_headings(&mut self) -> Result<(), String> {
        if let Some(angles) = self.direction.angles() {
            let wanted = angles.convention.unit.measure();
            let stated = self.roles.unit(angles.column, Role::Heading)?.unwrap_or(wanted);
            self.scales[angles.column] = Scale::new(stated, wanted).unwrap_or_default();
        }
        if let Direction::Vector(columns) | Direction::Either(_, columns) = self.direction
            && self.roles.rank(&VECTOR) != Some(Rank::Literal)
        {
            scale_lengths(&columns, None, &self.roles, &mut self.scales)?;
        }
        Ok(())
    }

    /// A speed with a unit is brought to metres a second, and from there to the positions' unit if they have one.
    fn scale_speeds(&mut self) -> Result<(), String> {
        let metres = self.length.filter(|unit| unit.quantity == Quantity::Length).map(Measure::size);
        let mut stated = Vec::new();
        let mut wanted = METRE_A_SECOND;
        if let Some(column) = self.speed {
            let is_over_ground = self.roles.names[column].is_one_of("sog speedoverground");
            let unit = self.roles.unit(column, Role::Speed)?.or(is_over_ground.then_some(KNOT));
            stated.extend(unit.map(|unit| (column, unit)));
        }
        if let Some(columns) = self.velocity {
            let units = columns.map(|column| self.roles.unit(column, Role::Vx).unwrap_or(None));
            if let Some(first) = units[0].or(units[1]) {
                // Positions without a unit are most likely in that of their velocity.
                if self.speed.is_none() && !self.place.is_on_earth && metres.is_none() {
                    wanted = first;
                }
                stated.extend(columns.into_iter().zip(units.map(|unit| unit.unwrap_or(first))));
            }
        }
        for &(column, unit) in &stated {
            self.scales[column] = Scale::new(unit, wanted).unwrap_or_default();
        }
        let used = self.speed.or(self.velocity.map(|[vx, _]| vx));
        if let Some(metres) = metres.filter(|_| stated.iter().any(|&(column, _)| Some(column) == used)) {
            self.speed_factor = 1.0 / metres;
        }
        Ok(())
    }

    pub(crate) fn timing(&self) -> Option<&Timing> {
        if let TimeColumn::At(timing) = &self.time { Some(timing) } else { None }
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

    pub(crate) fn require_time(&self) -> Result<&Timing, String> {
        match &self.time {
            TimeColumn::At(timing) => Ok(timing),
            TimeColumn::Absent => Err(self.roles.missing(Role::Time)),
            TimeColumn::InDoubt(cause) => Err(cause.clone()),
        }
    }

    pub(crate) fn require_heading(&self) -> Result<(), String> {
        if self.faces_motion() && !self.roles.no_heading { Err(self.roles.missing(Role::Heading)) } else { Ok(()) }
    }

    /// The columns whose names may be those of an id, the surest first.
    pub(crate) fn id_claimants(&self) -> Vec<usize> {
        self.roles.claimants(Role::Id).collect()
    }

    /// The columns that give neither time nor pose.
    pub(crate) fn spare_columns(&self) -> Vec<usize> {
        let mut used: HashSet<usize> = self.place.all_columns().into_iter().chain(self.direction.columns()).collect();
        used.extend(self.timing().into_iter().flat_map(Timing::columns).chain(self.id));
        (0..self.scales.len()).filter(|column| !used.contains(column) && !self.written(*column).is_empty()).collect()
    }

    /// The column that has a role beyond doubt, be it read or not.
    pub(crate) fn column_of(&self, role: Role) -> Option<usize> {
        self.roles.column(role).unwrap_or(None)
    }

    pub(crate) fn has_column_for(&self, role: Role) -> bool {
        self.roles.rank(&[role]).is_some()
    }

    pub(crate) fn is_given(&self, role: Role) -> bool {
        self.roles.is_given(role)
    }

    /// Whether a plain x and y stand beside a width and a height, as the corner of a box does.
    /// A body that has a length too is given by its centre.
    pub(crate) fn may_be_corner(&self) -> bool {
        let has_length = self.roles.names.iter().any(|name| name.is_one_of("length l depth"));
        let is_plain = self.roles.rank(&PLANE) == Some(Rank::Literal) && self.place.all_columns().len() == PLANE.len();
        is_plain && !self.place.is_on_earth && self.roles.rank(&SIZE).is_some() && !has_length
    }

    /// How to take headings from another column, if there is one.
    pub(crate) fn offer_of_headings(&self) -> Option<String> {
        let column = self.spare_heading?;
        Some(format!("to take headings from {} instead, give {}", self.quoted(&[column]), self.flag("heading", column)))
    }

    pub(crate) fn written(&self, column: usize) -> &str {
        &self.roles.written[column]
    }

    /// The flag that gives a role to a column.
    pub(crate) fn flag(&self, role: &str, column: usize) -> String {
        format!("--column {}", shell_word(&format!("{role}={}", self.name(column))))
    }

    /// A column's name, short enough for a message.
    pub(super) fn name(&self, column: usize) -> String {
        excerpt(self.written(column))
    }

    /// The names of columns, for a message.
    pub(crate) fn quoted(&self, columns: &[usize]) -> String {
        let names: Vec<String> = columns.iter().map(|&column| format!("`{}`", self.name(column))).collect();
        names.join(", ")
    }
}

/// How the file's axes lie in the plane that is seen from above.
struct Axes {
    is_ned: bool,
    y_down: bool,
    /// The places, among the file's x, y and z, of the plane's x and y.
    plane: [usize; 2],
}

impl Axes {
    fn new(roles: &mut Roles, options: &Options) -> Result<Self, String> {
        if options.ned && (options.y_down || options.up.is_some() || options.zero.is_some()) {
            return Err("--ned fixes all axes, and does not go with --y-down, --up or --zero".into());
        }
        let name_of = |role: Role| roles.claimants(role).next().map(|column| &roles.names[column]);
        let is_named_ned = name_of(Role::X).is_some_and(|x| x.stem.iter().any(|word| word == "ned"))
            || name_of(Role::Z).is_some_and(|z| z.core == "down")
                && name_of(Role::Y).is_some_and(|y| y.core == "north");
        let mut axes = Self { is_ned: options.ned, y_down: options.y_down, plane: [0, 1] };
        match options.up {
            None if options.ned || is_named_ned => axes = Self { is_ned: true, y_down: false, plane: [1, 0] },
            None | Some(Axis::Z) => {}
            Some(Axis::MinusZ) => axes.y_down = !axes.y_down,
            // Seen from +y with x to the right, z grows downwards.
            Some(up @ (Axis::Y | Axis::MinusY)) => {
                if roles.lay_on_x_and_z() {
                    axes.plane = [0, 2];
                    axes.y_down ^= up == Axis::Y;
                }
            }
            Some(Axis::X | Axis::MinusX) => return Err("--up takes z, -z, y or -y".into()),
        }
        Ok(axes)
    }
}

/// By a column that AIS has, or by ids with the nine digits of an MMSI.
fn is_ais(roles: &Roles, rows: &[HeldRow], has_north: bool) -> bool {
    const MMSI_DIGITS: usize = 9;
    let has = |names: &str| roles.names.iter().any(|name| name.is_one_of(names));
    let is_mmsi = |id: &str| id.len() == MMSI_DIGITS && id.bytes().all(|byte| byte.is_ascii_digit());
    let has_mmsi = |column: usize| filled(rows, column).next().is_some_and(is_mmsi);
    has("mmsi") || (has_north && (has("sog cog") || roles.claimants(Role::Id).any(has_mmsi)))
}

fn spare_heading(direction: Direction, roles: &Roles, rows: &[HeldRow]) -> Option<usize> {
    let used = direction.columns();
    let has_numbers = |column: usize| filled(rows, column).any(|cell| float(cell).is_some());
    roles.claimants(Role::Heading).find(|&column| !used.contains(&column) && has_numbers(column))
}
