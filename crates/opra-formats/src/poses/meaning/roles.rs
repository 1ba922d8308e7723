//! Which column has each role. Several may lay claim to one, and the surest wins. The user's word goes first.

use super::names::{END, Name, PLANE, Rank, Role, START};
use super::units::{Measure, Stated, is_unit, split_off_unit};
use crate::error::listed;
use crate::poses::file::table::{Cells, HeldRow, filled};
use crate::poses::options::{Options, Subject};
use opra_relation::excerpt;

/// The names of a dipole's coordinates that count as their own. Of several in one file, the earlier is meant.
const DIPOLE_NAMES: [(Role, [&str; 3]); 4] = [
    (Role::X1, ["x1", "sx", "start_x"]),
    (Role::Y1, ["y1", "sy", "start_y"]),
    (Role::X2, ["x2", "ex", "end_x"]),
    (Role::Y2, ["y2", "ey", "end_y"]),
];

/// The names of a column that may label the rows of a figure, by preference.
pub(super) const LABELS: [&str; 2] = ["name", "label"];

/// A column that may have a role. Claims sort with the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    rank: Rank,
    column: usize,
}

/// A table's columns, and what each may be for.
pub(super) struct Roles {
    subject: Subject,
    pub(super) written: Vec<String>,
    pub(super) names: Vec<Name>,
    /// For each role, the columns that may have it, the surest first.
    claims: [Vec<Claim>; Role::COUNT],
    /// The rows are boxes, which may be given by two corners.
    has_boxes: bool,
    /// The user said that no column holds a heading.
    pub(super) no_heading: bool,
}

impl Roles {
    /// The roles that the names suggest.
    pub(super) fn of(written: &[String], subject: Subject, options: &Options) -> Self {
        let names: Vec<Name> = written.iter().map(|name| Name::new(name)).collect();
        let mut roles = Self {
            subject,
            written: written.to_vec(),
            names,
            claims: [const { Vec::new() }; Role::COUNT],
            has_boxes: options.box_corner,
            no_heading: false,
        };
        for column in 0..written.len() {
            if let Some(guess) = roles.names[column].guess.filter(|guess| roles.matters(guess.role)) {
                roles.claims[guess.role as usize].push(Claim { rank: guess.rank, column });
            }
        }
        roles.favour_plain_names();
        for claims in &mut roles.claims {
            claims.sort_unstable();
        }
        roles
    }

    fn matters(&self, role: Role) -> bool {
        role.matters_for(self.subject) || (self.has_boxes && (START.contains(&role) || END.contains(&role)))
    }

    /// Some names are as good as their role's own, depending on the other columns.
    fn favour_plain_names(&mut self) {
        for (role, names) in DIPOLE_NAMES {
            if let Some(name) = names.iter().find(|name| self.claimant(role, name).is_some()) {
                self.make_literal(role, name);
            }
        }
        // In a plain scene `name` stands for `id`. In a log it gives way to `MMSI` and the like.
        let has_plain_position = self.has(Role::X, Rank::Literal) || self.has(Role::X1, Rank::Literal);
        let is_plain = has_plain_position && !self.has(Role::Time, Rank::Loose) && !self.has(Role::Id, Rank::Literal);
        if is_plain || !self.has(Role::Id, Rank::Decorated) {
            self.make_literal(Role::Id, "name");
        }
    }

    /// Whether some column has the role at least this surely.
    fn has(&self, role: Role, worst: Rank) -> bool {
        self.claims[role as usize].iter().any(|claim| claim.rank <= worst)
    }

    fn make_literal(&mut self, role: Role, name: &str) {
        for claim in &mut self.claims[role as usize] {
            if self.written[claim.column].eq_ignore_ascii_case(name) {
                claim.rank = Rank::Literal;
            }
        }
    }

    /// Gives a role to the column called `column_name`, or to none if that is empty.
    pub(super) fn give(&mut self, role_name: &str, column_name: &str) -> Result<(), String> {
        let role = self.role_called(role_name)?;
        self.claims[role as usize].clear();
        if role == Role::Heading {
            self.no_heading = column_name.is_empty();
        }
        if column_name.is_empty() {
            return Ok(());
        }
        let column = self.column_called(column_name)?;
        // A role that is called `yaw` or `x_mm` says what a column of that name would.
        let said = Name::new(role_name.trim());
        if said.unit != Stated::Nothing {
            self.names[column].unit = said.unit;
        }
        if matches!(role, Role::Heading | Role::Speed) && said.core != role.name() {
            self.names[column].core = said.core;
        }
        // The column loses the roles that its name suggested.
        for claims in &mut self.claims {
            claims.retain(|claim| claim.column != column || claim.rank == Rank::Given);
        }
        self.claims[role as usize].push(Claim { rank: Rank::Given, column });
        Ok(())
    }

    /// A user may call a role by any name that a column with it could have.
    fn role_called(&self, name: &str) -> Result<Role, String> {
        let said = Name::new(name.trim());
        let role = said.role().or((said.core == "speed").then_some(Role::Speed));
        if let Some(role) = role.filter(|&role| self.matters(role)) {
            return Ok(role);
        }
        let mut known: Vec<&str> = Role::all().filter(|&role| self.matters(role)).map(Role::name).collect();
        if self.subject == Subject::Poses {
            known.extend(["yaw", "bearing"]);
        }
        Err(format!("`{}` is no role of a column: the roles are {}", excerpt(name), listed(known.iter())))
    }

    /// The column that is spelled exactly so, or else in another letter case.
    fn column_called(&self, name: &str) -> Result<usize, String> {
        let wanted = name.trim();
        let exactly = self.written.iter().position(|written| written == wanted);
        exactly
            .or_else(|| self.written.iter().position(|written| written.to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| format!("no column is called `{}`: found {}", excerpt(name), self.found()))
    }

    /// Takes in the units that a row of units states, or else the first cell of a column.
    pub(super) fn learn_units(&mut self, rows: &[HeldRow]) -> Result<(), String> {
        let Some(first) = rows.first() else { return Ok(()) };
        let holds_unit = |column: usize| first.get(column).is_some_and(is_unit);
        let is_row_of_units = (0..self.names.len()).filter(|&column| holds_unit(column)).count() >= 2
            && (0..self.names.len()).all(|column| {
                first.get(column).is_none_or(|cell| cell.parse::<f64>().is_err() || self.is_made_up(column))
            });
        for (column, name) in self.names.iter_mut().enumerate() {
            if is_row_of_units && holds_unit(column) {
                let stated = Stated::of(first.get(column).unwrap_or_default());
                if let (Some(named), Some(below)) = (name.unit.known(), stated.known())
                    && named != below
                {
                    let written = excerpt(&self.written[column]);
                    return Err(format!("`{written}` names its unit, but the row below it says {}", below.name()));
                }
                if stated != Stated::Nothing {
                    name.unit = stated;
                }
            } else if name.unit == Stated::Nothing
                && let Some((_, measure)) = filled(rows, column).next().and_then(split_off_unit)
            {
                name.unit = Stated::Known(measure);
            }
        }
        Ok(())
    }

    /// Whether the column may have been added to a wide table, and so has a number in a row of units too.
    fn is_made_up(&self, column: usize) -> bool {
        matches!(self.written[column].as_str(), "id" | "frame")
    }

    /// The unit of a column with this role. One that cannot be obeyed is an error.
    pub(super) fn unit(&self, column: usize, role: Role) -> Result<Option<Measure>, String> {
        match &self.names[column].unit {
            Stated::Unknown(unit) => Err(format!(
                "the unit `{}` of `{}` is not known: convert the column, or state a known one as in --column {}=NAME",
                excerpt(unit),
                excerpt(&self.written[column]),
                role.with_example_unit()
            )),
            stated => Ok(stated.known().filter(|&measure| role.is_measured_in(measure))),
        }
    }

    /// Makes x and z the plane. `false` if the table has no z.
    pub(super) fn lay_on_x_and_z(&mut self) -> bool {
        if self.rank(&[Role::Z]).is_none() {
            return self.is_given(Role::Y);
        }
        for (y, z) in [(Role::Y, Role::Z), (Role::Vy, Role::Vz)] {
            if !self.is_given(y) {
                self.claims.swap(y as usize, z as usize);
            }
        }
        true
    }

    pub(super) fn is_given(&self, role: Role) -> bool {
        self.rank(&[role]) == Some(Rank::Given)
    }

    /// The columns that may have a role, the surest first.
    pub(super) fn claimants(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        self.claims[role as usize].iter().map(|claim| claim.column)
    }

    /// The column with this name, if it may have the role.
    pub(super) fn claimant(&self, role: Role, name: &str) -> Option<usize> {
        self.claimants(role).find(|&column| self.written[column].eq_ignore_ascii_case(name))
    }

    /// How surely all of these roles are filled: as the least sure is, unless the user gave one of them.
    pub(super) fn rank(&self, roles: &[Role]) -> Option<Rank> {
        let mut ranks = Vec::new();
        for &role in roles {
            ranks.push(self.claims[role as usize].first()?.rank);
        }
        if ranks.contains(&Rank::Given) { Some(Rank::Given) } else { ranks.into_iter().max() }
    }

    /// The column of a role, if it has one. Two that are as likely are an error.
    pub(super) fn column(&self, role: Role) -> Result<Option<usize>, String> {
        match self.claims[role as usize][..] {
            [] => Ok(None),
            [first, second, ..] if first.rank == second.rank => Err(self.tie(role, first, second)),
            [first, ..] => Ok(Some(first.column)),
        }
    }

    fn tie(&self, role: Role, first: Claim, second: Claim) -> String {
        let first = excerpt(&self.written[first.column]);
        let second = excerpt(&self.written[second.column]);
        let role = role.name();
        if first.eq_ignore_ascii_case(&second) {
            format!("two columns are called `{}`", first.to_lowercase())
        } else {
            format!("both `{first}` and `{second}` may be the {role}: choose with --column {role}=NAME")
        }
    }

    pub(super) fn require(&self, role: Role) -> Result<usize, String> {
        self.column(role)?.ok_or_else(|| self.missing(role))
    }

    pub(super) fn require_all<const N: usize>(&self, roles: [Role; N]) -> Result<[usize; N], String> {
        let mut columns = [0; N];
        for (column, role) in columns.iter_mut().zip(roles) {
            *column = self.require(role)?;
        }
        Ok(columns)
    }

    /// The cause of the error for a role without a column.
    pub(super) fn missing(&self, role: Role) -> String {
        let role = role.name();
        format!("no column for `{role}`: found {}; name one with --column {role}=NAME", self.found())
    }

    pub(super) fn found(&self) -> String {
        listed(self.written.iter().filter(|name| !name.is_empty()))
    }

    /// Whether the coordinates are those of points or dipoles, under their own names.
    pub(super) fn is_plain_figure(&self) -> bool {
        match self.subject {
            Subject::Poses => false,
            Subject::Points => self.rank(&PLANE) == Some(Rank::Literal),
            Subject::Dipoles => self.rank(&[START, END].concat()) == Some(Rank::Literal),
        }
    }

    /// The `name` or `label` of a plain figure that has no sure id.
    pub(super) fn label(&self) -> Option<usize> {
        if !self.is_plain_figure() || self.rank(&[Role::Id])? <= Rank::Literal {
            return None;
        }
        let name = LABELS.into_iter().find(|name| self.claimant(Role::Id, name).is_some())?;
        let is_unique = self.written.iter().filter(|written| written.eq_ignore_ascii_case(name)).count() == 1;
        if is_unique { self.claimant(Role::Id, name) } else { None }
    }

    /// The number of roles that some column may have.
    pub(super) fn count(&self) -> usize {
        self.claims.iter().filter(|claims| !claims.is_empty()).count()
    }
}
