//! Which column has each role, by the columns' names and the user's word.

use super::names::{Angle, Name, Rank, Role};
use crate::error::listed;
use opra_relation::excerpt;

/// A table's columns, and what each may be for.
pub(crate) struct Roles {
    pub(crate) written: Vec<String>,
    pub(crate) names: Vec<Name>,
    /// For each role, the columns that may have it, the surest first.
    claims: [Vec<(Rank, usize)>; Role::COUNT],
    /// The kind of angle, if the user named the heading's role as `yaw` or the like.
    pub(crate) given_angle: Option<Angle>,
    /// The user said that no column holds a heading.
    pub(crate) no_heading: bool,
}

impl Roles {
    /// The roles that the names suggest.
    pub(crate) fn of(written: &[String]) -> Self {
        let names: Vec<Name> = written.iter().map(|name| Name::new(name)).collect();
        let mut claims: [Vec<(Rank, usize)>; Role::COUNT] = Default::default();
        for (column, name) in names.iter().enumerate() {
            name.role.into_iter().for_each(|(role, rank)| claims[role as usize].push((rank, column)));
        }
        // In a plain scene `name` stands for `id`. In a log it gives way to `MMSI` and the like.
        let has = |role: Role, worst: Rank| claims[role as usize].iter().any(|(rank, _)| *rank <= worst);
        let is_plain = has(Role::X, Rank::Literal) && !has(Role::Time, Rank::Loose) && !has(Role::Id, Rank::Literal);
        if is_plain || !has(Role::Id, Rank::Decorated) {
            let named =
                claims[Role::Id as usize].iter_mut().filter(|claim| written[claim.1].eq_ignore_ascii_case("name"));
            named.for_each(|claim| claim.0 = Rank::Literal);
        }
        claims.iter_mut().for_each(|claims| claims.sort_unstable());
        Self { written: written.to_vec(), names, claims, given_angle: None, no_heading: false }
    }

    /// Gives a role to the column called `column`, or to none if that is empty.
    pub(crate) fn give(&mut self, role: &str, column: &str) -> Result<(), String> {
        let name = Name::new(role.trim());
        let known = name.role.map(|(role, _)| role).or(role.eq_ignore_ascii_case("speed").then_some(Role::Speed));
        let Some(role) = known else {
            let roles = Role::all().map(Role::name).chain(["yaw", "bearing"]);
            return Err(format!("`{}` is no role of a column: the roles are {}", excerpt(role), listed(roles)));
        };
        self.claims[role as usize].clear();
        if role == Role::Heading {
            (self.given_angle, self.no_heading) = (name.angle, column.is_empty());
        }
        if column.is_empty() {
            return Ok(());
        }
        let find = |same: fn(&str, &str) -> bool| self.written.iter().position(|name| same(name, column.trim()));
        let place = find(|a, b| a == b).or_else(|| find(|a, b| a.to_lowercase() == b.to_lowercase()));
        let place =
            place.ok_or_else(|| format!("no column is called `{}`: found {}", excerpt(column), self.found()))?;
        self.claims.iter_mut().for_each(|claims| claims.retain(|&(rank, other)| other != place || rank == Rank::Given));
        self.claims[role as usize].push((Rank::Given, place));
        Ok(())
    }

    /// How surely all of these roles are filled.
    pub(crate) fn rank(&self, roles: &[Role]) -> Option<Rank> {
        let ranks: Option<Vec<Rank>> = roles.iter().map(|&role| Some(self.claims[role as usize].first()?.0)).collect();
        ranks.and_then(|ranks| if ranks.contains(&Rank::Given) { Some(Rank::Given) } else { ranks.into_iter().max() })
    }

    /// The column of a role, if it has one. Two that are as likely are an error.
    pub(crate) fn column(&self, role: Role) -> Result<Option<usize>, String> {
        match self.claims[role as usize][..] {
            [(rank, first), (other, second), ..] if rank == other => {
                let ([first, second], role) =
                    ([first, second].map(|column| excerpt(&self.written[column])), role.name());
                Err(if first.eq_ignore_ascii_case(&second) {
                    format!("two columns are called `{}`", first.to_lowercase())
                } else {
                    format!("both `{first}` and `{second}` may be the {role}: choose with --column {role}=NAME")
                })
            }
            ref claims => Ok(claims.first().map(|(_, column)| *column)),
        }
    }

    pub(crate) fn require(&self, role: Role) -> Result<usize, String> {
        self.column(role)?.ok_or_else(|| self.missing(role))
    }

    pub(crate) fn require_all<const N: usize>(&self, roles: [Role; N]) -> Result<[usize; N], String> {
        let mut columns = [0; N];
        columns.iter_mut().zip(roles).try_for_each(|(column, role)| self.require(role).map(|found| *column = found))?;
        Ok(columns)
    }

    /// The names of the columns that may have a role, but for the surest.
    pub(crate) fn runners_up(&self, role: Role) -> Vec<&str> {
        self.claims[role as usize].iter().skip(1).map(|&(_, column)| &self.written[column][..]).collect()
    }

    pub(crate) fn missing(&self, role: Role) -> String {
        let role = role.name();
        format!("no column for `{role}`: found {}; name one with --column {role}=NAME", self.found())
    }

    fn found(&self) -> String {
        listed(self.written.iter().filter(|name| !name.is_empty()))
    }

    /// The number of roles that some column may have.
    pub(crate) fn count(&self) -> usize {
        self.claims.iter().filter(|claims| !claims.is_empty()).count()
    }
}
