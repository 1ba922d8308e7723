//! OPRA at a granularity, or another calculus.

use crate::calculus::Calculus;
use crate::error::Error;
use crate::object::Kind;
use opra_relation::Granularity;
use std::fmt;

const OPRA: &str = "opra";

/// OPRA at a granularity, or another calculus. It prints as `m = 2`, or as its name.
#[derive(Clone, Debug)]
pub enum AnyCalculus {
    /// OPRA_m.
    Opra(Granularity),
    /// One with a [`Definition`](crate::Definition).
    Other(Calculus),
}

impl AnyCalculus {
    /// `opra` with its `m`, `opra-2` as files have it, or one of [`Calculus::named`].
    pub fn named(name: &str, m: Option<Granularity>) -> Result<Self, Error> {
        if let Some((family, own_m)) = name.trim().split_once('-')
            && family.eq_ignore_ascii_case(OPRA)
            && let Ok(own_m) = own_m.parse()
        {
            m.unwrap_or(own_m).require(own_m)?;
            return Ok(Self::Opra(own_m));
        }
        if !name.trim().eq_ignore_ascii_case(OPRA) {
            return Ok(Self::Other(Calculus::named(name, m)?));
        }
        m.map(Self::Opra).ok_or_else(|| Error::Request(format!("{OPRA} needs a granularity: give m")))
    }

    /// `opra`, or a name such as `lr` or `opra-star-2`.
    pub fn name(&self) -> &str {
        self.other().map_or(OPRA, Calculus::name)
    }

    /// The calculus, unless it is OPRA.
    pub fn other(&self) -> Option<&Calculus> {
        match self {
            Self::Opra(_) => None,
            Self::Other(calculus) => Some(calculus),
        }
    }

    /// OPRA's granularity, or that of another calculus's translations.
    pub fn m(&self) -> Granularity {
        match self {
            Self::Opra(m) => *m,
            Self::Other(calculus) => calculus.translation_m(),
        }
    }

    /// What it relates.
    pub fn objects(&self) -> Kind {
        self.other().map_or(Kind::Oriented, Calculus::objects)
    }

    /// How many objects a relation has.
    pub fn arity(&self) -> usize {
        self.other().map_or(2, Calculus::arity)
    }

    /// How many base relations it has. They are numbered from 0.
    pub fn relation_count(&self) -> u64 {
        match self {
            Self::Opra(m) => m.relation_count(),
            Self::Other(calculus) => calculus.relations().len() as u64,
        }
    }

    /// The number of the relation that an object has to itself, if the calculus has a name for it.
    #[doc(hidden)]
    pub fn of_one_object(&self) -> Option<u64> {
        match self {
            Self::Opra(m) => Some(m.same(0).index()),
            Self::Other(calculus) => calculus.of_one_object().map(|relation| relation as u64),
        }
    }

    /// The name of a relation, by its number.
    #[doc(hidden)]
    pub fn relation_name(&self, number: u64) -> String {
        let mut name = String::new();
        self.push_name(number, &mut name);
        name
    }

    /// Appends the name of a relation, by its number.
    #[doc(hidden)]
    #[inline]
    pub fn push_name(&self, number: u64, text: &mut String) {
        match self {
            // The same text as `Display` gives, which would take a fifth of the time of a whole closure.
            Self::Opra(m) => {
                let sectors = u64::from(m.sectors());
                let first = number / sectors;
                if first == sectors {
                    text.push('s')
                } else {
                    push_digits(first as u32, text)
                }
                text.push('_');
                push_digits((number % sectors) as u32, text);
            }
            Self::Other(calculus) => text.push_str(&calculus.relations()[number as usize]),
        }
    }
}

#[inline]
fn push_digits(number: u32, text: &mut String) {
    if number >= 10 {
        push_digits(number / 10, text);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}

impl From<Granularity> for AnyCalculus {
    fn from(m: Granularity) -> Self {
        Self::Opra(m)
    }
}

impl From<Calculus> for AnyCalculus {
    fn from(calculus: Calculus) -> Self {
        Self::Other(calculus)
    }
}

impl fmt::Display for AnyCalculus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Opra(m) => write!(f, "m = {m}"),
            Self::Other(calculus) => f.write_str(calculus.name()),
        }
    }
}
