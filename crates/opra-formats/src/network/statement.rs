//! How a network says what its relations mean: `calculus: opra-2` in a comment or a column, or JSON's fields.

use opra_calculi::{AnyCalculus, Calculus};
use opra_relation::{Granularity, excerpt};
use std::fmt;

const OPRA: &str = "opra";
const OPRA_STAR: &str = "opra-star";
/// How the comment starts.
pub(super) const KEY: &str = "calculus: ";

/// A calculus as a file or a user names it. Either part may be left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Statement {
    /// In lower case, and without its m.
    name: Option<String>,
    m: Option<Granularity>,
}

impl Statement {
    /// All there is to say about a calculus.
    pub(super) fn of(calculus: &AnyCalculus) -> Self {
        match calculus {
            AnyCalculus::Opra(m) => Self { name: Some(OPRA.into()), m: Some(*m) },
            AnyCalculus::Other(other) => Self::named(other.name()),
        }
    }

    /// From a name such as `lr`, `opra`, `opra-2` or `opra-star-2`.
    pub(super) fn named(name: &str) -> Self {
        let name = name.trim().to_lowercase();
        for family in [OPRA, OPRA_STAR] {
            if let Some(rest) = name.strip_prefix(family)
                && let Ok(m) = rest.strip_prefix(['-', '_']).unwrap_or(rest).parse()
            {
                return Self { name: Some(family.into()), m: Some(m) };
            }
        }
        Self { name: Some(name).filter(|name| !name.is_empty()), m: None }
    }

    /// The same from a comment or a cell. In a file that we did not write, only a name that we know is a statement.
    pub(super) fn in_text(name: &str, is_ours: bool) -> Self {
        let statement = Self::named(name);
        let is_known = |name: &String| name == OPRA || Calculus::names().contains(name);
        if is_ours || statement.name.as_ref().is_some_and(is_known) { statement } else { Self::default() }
    }

    /// Adds an m that is given apart from the name.
    pub(super) fn at(self, m: Option<Granularity>) -> Result<Self, String> {
        match (self.m, m) {
            (Some(own), Some(m)) if own != m => Err(format!("{self} does not have m = {m}")),
            _ => Ok(Self { m: self.m.or(m), ..self }),
        }
    }

    fn has_granularities(&self) -> bool {
        matches!(self.name.as_deref(), None | Some(OPRA | OPRA_STAR))
    }

    /// Whether it leaves just one calculus. An m alone stands for OPRA.
    pub(super) fn is_complete(&self) -> bool {
        self.m.is_some() || !self.has_granularities()
    }

    /// Whether all that it says is true of the calculus.
    pub(super) fn fits(&self, calculus: &AnyCalculus) -> bool {
        let whole = Self::of(calculus);
        match (&self.name, self.m) {
            (None, m) => m.is_none() || m == whole.m,
            // A calculus without granularities has that of its translations.
            (name, m) => *name == whole.name && m.is_none_or(|m| m == whole.m.unwrap_or(calculus.m())),
        }
    }

    /// This statement, with the parts that it leaves out taken from another.
    pub(super) fn or(&self, other: &Self) -> Self {
        Self { name: self.name.clone().or(other.name.clone()), m: self.m.or(other.m) }
    }

    /// The calculus, if it comes with the crate.
    pub(super) fn calculus(&self) -> Result<AnyCalculus, opra_calculi::Error> {
        AnyCalculus::named(self.name.as_deref().unwrap_or(OPRA), self.m.filter(|_| self.has_granularities()))
    }

    /// The one word that files have.
    pub(super) fn word(&self) -> String {
        let name = self.name.as_deref().unwrap_or(OPRA);
        self.m.map_or(name.to_owned(), |m| format!("{name}-{m}"))
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.name.as_deref(), self.m) {
            (None | Some(OPRA), Some(m)) => write!(f, "m = {m}"),
            _ => write!(f, "the calculus `{}`", excerpt(&self.word())),
        }
    }
}
