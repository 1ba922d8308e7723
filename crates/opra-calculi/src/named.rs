//! The calculi that come with the crate, by name.

use crate::definitions::{OpraStar, fixed};
use crate::{Calculus, Error};
use opra_relation::{Granularity, excerpt};

const OPRA_STAR: &str = "opra-star";

impl Calculus {
    /// The names that [`named`](Self::named) takes.
    pub fn names() -> Vec<String> {
        std::iter::once(OPRA_STAR.to_owned()).chain(fixed().iter().map(|definition| definition.name())).collect()
    }

    /// A calculus that comes with the crate. `opra-star` takes `m`, or is called `opra-star-2`; no other does.
    pub fn named(name: &str, m: Option<Granularity>) -> Result<Self, Error> {
        let name = name.trim().to_lowercase();
        let refusal = match (name.strip_prefix(OPRA_STAR), m) {
            (Some(""), Some(m)) => return Self::new(Box::new(OpraStar(m))),
            (Some(""), None) => format!("{OPRA_STAR} needs a granularity: give m"),
            (Some(suffix), None) if suffix.starts_with('-') => {
                return Self::new(Box::new(OpraStar(suffix[1..].parse()?)));
            }
            _ => match fixed().into_iter().find(|definition| definition.name() == name) {
                Some(definition) if m.is_none() => return Self::new(definition),
                Some(_) => format!("{name} has no granularity: leave m out"),
                None => {
                    format!("there is no calculus `{}`: the names are {}", excerpt(&name), Self::names().join(", "))
                }
            },
        };
        Err(Error::Request(refusal))
    }

    /// Every calculus that comes with the crate, OPRA*_m up to `finest`.
    pub fn all(finest: u32) -> Result<Vec<Self>, Error> {
        let stars = (1..=finest).map(|m| Self::named(OPRA_STAR, Some(Granularity::new(m)?)));
        stars.chain(fixed().into_iter().map(Self::new)).collect()
    }
}
