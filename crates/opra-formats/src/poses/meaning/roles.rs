//! Which column has each role. Several may lay claim to one, and the surest wins. The user's word goes first.

use super::names::{AngleKind, Name, Rank, Role};
use crate::error::listed;
use crate::poses::options::Subject;
use opra_relation::excerpt;

/// The names of a dipole's coordinates that count as their own. Of several in one file, the earlier is meant.
const DIPOLE_NAMES: [(Role, [&str; 3]); 4] = [
    (Role::X1, ["x1", "sx", "start_x"]),
    (Role::Y1, ["y1", "sy", "start_y"]),
    (Role::X2, ["x2", "ex", "end_x"]),
    (Role::Y2, ["y2", "ey", "end_y"]),
];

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
    /// The kind of angle, if the user named the heading's role as `yaw` or the like.
    pub(super) given_angle: Option<AngleKind>,
    /// The user said that no column holds a heading.
    pub(super) no_heading: bool,
}

impl Roles {
    /// The roles that the names suggest.
    pub(super) fn of(written: &[String], subject: Subject) -> Self {
        let names: Vec<Name> = written.iter().map(|name| Name::new(name)).collect();
        let mut claims = [const { Vec::new() }; Role::COUNT];
        for (column, name) in names.iter().enumerate() {
            if let Some(guess) = name.guess.filter(|guess| guess.role.matters_for(subject)) {
                claims[guess.role as usize].push(Claim { rank: guess.rank, column });
            }
        }
        let mut roles =
            Self { subject, written: written.to_vec(), names, claims, given_angle: None, no_heading: false };
        roles.favour_plain_names();
        for claims in &mut roles.claims {
            claims.sort_unstable();
        }
        roles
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
            self.given_angle = Name::new(role_name.trim()).angle_kind();
            self.no_heading = column_name.is_empty();
        }
        if column_name.is_empty() {
            return Ok(());
        }
        let column = self.column_called(column_name)?;
        // The column loses the roles that its name suggested.
        for claims in &mut self.claims {
            claims.retain(|claim| claim.column != column || claim.rank == Rank::Given);
        }
        self.claims[role as usize].push(Claim { rank: Rank::Given, column });
        Ok(())
    }

    /// A user may call a role by any name that a column with it could have.
    fn role_called(&self, name: &str) -> Result<Role, String> {
        let role = match Name::new(name.trim()).guess {
            Some(guess) => Some(guess.role),
            None => name.eq_ignore_ascii_case("speed").then_some(Role::Speed),
        };
        if let Some(role) = role.filter(|role| role.matters_for(self.subject)) {
            return Ok(role);
        }
        let mut known: Vec<&str> = Role::all().filter(|role| role.matters_for(self.subject)).map(Role::name).collect();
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

    /// The column with this name, if it may have the role.
    pub(super) fn claimant(&self, role: Role, name: &str) -> Option<usize> {
        let mut columns = self.claims[role as usize].iter().map(|claim| claim.column);
        columns.find(|&column| self.written[column].eq_ignore_ascii_case(name))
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

    /// The name of the column that is second in line for a role.
    pub(super) fn runner_up(&self, role: Role) -> Option<&str> {
        let claim = self.claims[role as usize].get(1)?;
        Some(&self.written[claim.column])
    }

    /// The cause of the error for a role without a column.
    pub(super) fn missing(&self, role: Role) -> String {
        let role = role.name();
        format!("no column for `{role}`: found {}; name one with --column {role}=NAME", self.found())
    }

    fn found(&self) -> String {
        listed(self.written.iter().filter(|name| !name.is_empty()))
    }

    /// The number of roles that some column may have.
    pub(super) fn count(&self) -> usize {
        self.claims.iter().filter(|claims| !claims.is_empty()).count()
    }
}
