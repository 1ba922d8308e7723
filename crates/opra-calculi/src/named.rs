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
        let refuse = |cause: String| Err(Error::Request(cause));
        if name == OPRA_STAR {
            let Some(m) = m else { return refuse(format!("{OPRA_STAR} needs a granularity: give m")) };
            return Self::new(Box::new(OpraStar(m)));
        }
        let own_m = name.strip_prefix(OPRA_STAR).and_then(|rest| rest.strip_prefix('-'));
        if let Some(own_m) = own_m {
            let own_m = own_m.parse()?;
            m.unwrap_or(own_m).require(own_m)?;
            return Self::new(Box::new(OpraStar(own_m)));
        }
        match fixed().into_iter().find(|definition| definition.name() == name) {
            Some(definition) if m.is_none() => Self::new(definition),
            Some(_) => refuse(format!("{name} has no granularity: leave m out")),
            None => {
                refuse(format!("there is no calculus `{}`: the names are {}", excerpt(&name), Self::names().join(", ")))
            }
        }
    }

    /// Every calculus that comes with the crate, OPRA*_m up to `finest`.
    pub fn all(finest: u32) -> Result<Vec<Self>, Error> {
        let stars = (1..=finest).map(|m| Self::named(OPRA_STAR, Some(Granularity::new(m)?)));
        stars.chain(fixed().into_iter().map(Self::new)).collect()
    }
}
