//! A set of relations of any calculus.

use super::calculus::AnyCalculus;
use crate::calculus::Calculus;
use crate::error::Error;
use crate::operation::Operation;
use opra_reason::Limits;
use opra_relation::{BaseRelation, RelationSet};
use std::collections::BTreeSet;
use std::fmt;

/// A set of base relations of any calculus. It prints as `(l r)`.
#[derive(Clone, Debug)]
pub struct AnySet(pub(super) Members);

#[derive(Clone, Debug)]
pub(super) enum Members {
    Opra(RelationSet),
    /// By number, in rising order.
    Other(Calculus, Vec<usize>),
}

impl AnySet {
    /// The set without relations.
    pub fn empty(calculus: &AnyCalculus) -> Result<Self, Error> {
        Ok(match calculus {
            AnyCalculus::Opra(m) => RelationSet::empty(*m)?.into(),
            AnyCalculus::Other(calculus) => Self::of(calculus, Vec::new()),
        })
    }

    /// A set such as `(l r)`, or one name. `?` alone is every relation.
    pub fn parse(calculus: &AnyCalculus, text: &str) -> Result<Self, Error> {
        Ok(match calculus {
            AnyCalculus::Opra(m) => RelationSet::parse(*m, text)?.into(),
            AnyCalculus::Other(calculus) => Self::of(calculus, calculus.parse(text)?),
        })
    }

    /// Relations of another calculus, by number and in rising order.
    #[doc(hidden)]
    pub fn of(calculus: &Calculus, relations: Vec<usize>) -> Self {
        Self(Members::Other(calculus.clone(), relations))
    }

    /// Relations of any calculus, by number and in any order.
    #[doc(hidden)]
    pub fn of_numbers(calculus: &AnyCalculus, numbers: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        Ok(match calculus {
            &AnyCalculus::Opra(m) => {
                let relations = numbers.into_iter().filter_map(|number| BaseRelation::from_index(m, number as u64));
                RelationSet::of(m, relations)?.into()
            }
            AnyCalculus::Other(calculus) => Self::of(calculus, Vec::from_iter(BTreeSet::from_iter(numbers))),
        })
    }

    /// The calculus.
    pub fn calculus(&self) -> AnyCalculus {
        match &self.0 {
            Members::Opra(set) => set.m().into(),
            Members::Other(calculus, _) => calculus.clone().into(),
        }
    }

    /// The same set, if it is one of OPRA.
    pub fn as_opra(&self) -> Option<&RelationSet> {
        match &self.0 {
            Members::Opra(set) => Some(set),
            Members::Other(..) => None,
        }
    }

    /// The number of its relations.
    pub fn len(&self) -> usize {
        match &self.0 {
            Members::Opra(set) => set.len(),
            Members::Other(_, relations) => relations.len(),
        }
    }

    /// Whether it has no relation.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it has every relation.
    pub fn is_universal(&self) -> bool {
        self.len() as u64 == self.calculus().relation_count()
    }

    /// The numbers of its relations, in rising order.
    pub fn numbers(&self) -> Vec<u64> {
        match &self.0 {
            Members::Opra(set) => set.indices().map(|number| number as u64).collect(),
            Members::Other(_, relations) => relations.iter().map(|&number| number as u64).collect(),
        }
    }

    /// The names of its relations, in the same order.
    pub fn names(&self) -> Vec<String> {
        let calculus = self.calculus();
        self.numbers().into_iter().map(|number| calculus.relation_name(number)).collect()
    }

    /// Adds the relations of one name, which may have wildcards. `*` is every relation.
    #[doc(hidden)]
    pub fn insert_named(&mut self, name: &str) -> Result<(), Error> {
        match &mut self.0 {
            Members::Opra(set) => set.insert_named(if name == "*" { "?" } else { name })?,
            Members::Other(calculus, relations) => {
                for relation in calculus.parse(name)? {
                    if let Err(place) = relations.binary_search(&relation) {
                        relations.insert(place, relation);
                    }
                }
            }
        }
        Ok(())
    }

    /// The memory that its relations take.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Members::Opra(set) => size_of_val(set.words()),
            Members::Other(_, relations) => size_of_val(&relations[..]),
        }
    }

    /// The relations that both sets have.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        match (&self.0, &other.0) {
            (Members::Opra(own), Members::Opra(other)) => Ok(own.intersection(other)?.into()),
            (Members::Other(calculus, own), Members::Other(same, other)) if calculus.name() == same.name() => {
                Ok(Self::of(calculus, own.iter().copied().filter(|relation| other.contains(relation)).collect()))
            }
            _ => Err(mixed(&self.calculus(), &other.calculus())),
        }
    }

    /// The relations from B to A, given these from A to B. It fails for a ternary calculus.
    #[doc(hidden)]
    pub fn converse(&self) -> Result<Self, Error> {
        Ok(match &self.0 {
            Members::Opra(set) => opra_core::converse_set(set).into(),
            Members::Other(calculus, relations) => {
                Self::of(calculus, calculus.apply(Operation::Converse, &[relations], &Limits::default())?.relations)
            }
        })
    }
}

pub(super) fn mixed(one: &AnyCalculus, other: &AnyCalculus) -> Error {
    Error::Request(format!("cannot mix {one} and {other}"))
}

impl From<RelationSet> for AnySet {
    fn from(set: RelationSet) -> Self {
        Self(Members::Opra(set))
    }
}

impl fmt::Display for AnySet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.names().join(" "))
    }
}
