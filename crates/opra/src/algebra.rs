//! The answers of `compose`, `converse`, `neighbors` and `convert`, from names.

use crate::error::Error;
use opra_calculi::{AnyCalculus, Operation};
use opra_core::neighborhood::{neighbors, relax, shortest_path};
use opra_formats::SCHEMA;
use opra_reason::Limits;
use opra_relation::{BaseRelation, Granularity, RelationSet};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::json;
use std::fmt;

/// The result of an operation on sets that are given by name, such as `(1_4 2_?)`. A base relation
/// needs no [`RelationSet`], so it works at any m.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relations {
    /// The granularity.
    pub m: Granularity,
    /// The relations, in rising order.
    pub members: Vec<BaseRelation>,
    /// A caveat, for people.
    pub note: Option<String>,
}

impl Relations {
    fn of(m: Granularity, members: impl IntoIterator<Item = BaseRelation>) -> Self {
        Self { m, members: members.into_iter().collect(), note: None }
    }

    /// The relations A–C that are possible, given A–B and B–C.
    pub fn compose(m: Granularity, ab: &str, bc: &str) -> Result<Self, Error> {
        match opra_core::compose_named(m, ab, bc) {
            Ok(members) => Ok(Self::of(m, members)),
            Err(opra_core::Error::Relation(wrong_name)) => Err(wrong_name.into()),
            Err(refusal) => Err(refusal.into()),
        }
    }

    /// The relations from B to A, given those from A to B.
    pub fn converse(m: Granularity, set: &str) -> Result<Self, Error> {
        Ok(match BaseRelation::parse(m, set) {
            Ok(relation) => Self::of(m, [opra_core::converse(relation)]),
            Err(_) => Self::of(m, opra_core::converse_set(&RelationSet::parse(m, set)?).iter()),
        })
    }

    /// The relations outside a set that a motion reaches straight from it. With `steps`, the set
    /// itself and all that lies within so many steps.
    pub fn neighbors(m: Granularity, set: &str, steps: Option<u32>) -> Result<Self, Error> {
        if let (Ok(relation), None) = (BaseRelation::parse(m, set), steps) {
            return Ok(Self::of(m, neighbors(relation)));
        }
        let set = RelationSet::parse(m, set)?;
        Ok(match steps {
            Some(steps) => Self::of(m, relax(&set, steps).iter()),
            None => Self::of(m, relax(&set, 1).difference(&set)?.iter()),
        })
    }

    /// The smallest set at the granularity `to` that covers this one. The note says if it admits more.
    pub fn convert(m: Granularity, to: Granularity, set: &str) -> Result<Self, Error> {
        let set = RelationSet::parse(m, set)?;
        let converted = opra_core::convert(&set, to)?;
        let note = (opra_core::convert(&converted, m)? != set)
            .then(|| format!("m = {to} cannot say exactly this; the result is the smallest set that covers it"));
        Ok(Self { note, ..Self::of(to, converted.iter()) })
    }
}

/// The result of an operation in any calculus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnyRelations {
    /// The calculus.
    pub calculus: AnyCalculus,
    /// The relations' names, in the calculus's order.
    pub names: Vec<String>,
    /// A caveat, for people.
    pub note: Option<String>,
}

impl From<Relations> for AnyRelations {
    fn from(relations: Relations) -> Self {
        Self { calculus: relations.m.into(), names: names(&relations.members), note: relations.note }
    }
}

/// The relations A–C that are possible, given A–B and B–C. In a ternary calculus, those of (A, B, D),
/// given (A, B, C) and (B, C, D).
pub fn compose(calculus: &AnyCalculus, first: &str, second: &str) -> Result<AnyRelations, Error> {
    apply(calculus, Operation::Composition, &[first, second], &Limits::default())
}

/// The relations with the first two objects swapped: the converse, or in a ternary calculus the inverse.
pub fn converse(calculus: &AnyCalculus, set: &str) -> Result<AnyRelations, Error> {
    apply(calculus, Operation::unary(calculus.arity())[0], &[set], &Limits::default())
}

/// Any operation of the calculus, on sets that are given by name.
pub fn apply(
    calculus: &AnyCalculus,
    operation: Operation,
    sets: &[&str],
    limits: &Limits,
) -> Result<AnyRelations, Error> {
    let other = match (calculus, operation, sets) {
        (AnyCalculus::Other(other), ..) => other,
        (&AnyCalculus::Opra(m), Operation::Composition, [ab, bc]) => return Ok(Relations::compose(m, ab, bc)?.into()),
        (&AnyCalculus::Opra(m), Operation::Converse, [set]) => return Ok(Relations::converse(m, set)?.into()),
        _ => return Err(Error::Request("OPRA has composition of two sets, and the converse of one".into())),
    };
    let sets: Vec<Vec<usize>> = sets.iter().map(|set| other.parse(set)).collect::<Result<_, _>>()?;
    let results = other.apply(operation, &Vec::from_iter(sets.iter().map(Vec::as_slice)), limits)?;
    let note = (!results.undecided.is_empty())
        .then(|| format!("these have neither a witness nor a refutation: {}", other.spell(&results.undecided)));
    let names = results.relations.iter().map(|&relation| other.relations()[relation].clone()).collect();
    Ok(AnyRelations { calculus: calculus.clone(), names, note })
}

/// A shortest chain of neighbours.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chain {
    /// The granularity.
    pub m: Granularity,
    /// The relations, both ends included.
    pub path: Vec<BaseRelation>,
}

impl Chain {
    /// The chain between two base relations, by name.
    pub fn between(m: Granularity, from: &str, to: &str) -> Result<Self, Error> {
        Ok(Self { m, path: shortest_path(one_relation(m, from)?, one_relation(m, to)?)? })
    }
}

/// A base relation, or a set of one. It needs no [`RelationSet`], so it works at any m.
fn one_relation(m: Granularity, text: &str) -> Result<BaseRelation, Error> {
    let bare = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let refusal = match BaseRelation::parse(m, bare.trim()) {
        Ok(relation) => return Ok(relation),
        Err(refusal) => refusal,
    };
    let set = RelationSet::parse(m, text).map_err(|_| refusal)?;
    let only = set.iter().next().filter(|_| set.len() == 1);
    only.ok_or_else(|| Error::Request("a path starts at one relation, and ends at one".into()))
}

fn names(relations: &[BaseRelation]) -> Vec<String> {
    relations.iter().map(BaseRelation::to_string).collect()
}

impl fmt::Display for Relations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        AnyRelations::from(self.clone()).fmt(f)
    }
}

impl fmt::Display for AnyRelations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.names.join(" "))
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&names(&self.path).join(" -> "))
    }
}

impl Serialize for Relations {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AnyRelations::from(self.clone()).serialize(serializer)
    }
}

impl Serialize for AnyRelations {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("schema", &SCHEMA)?;
        match &self.calculus {
            AnyCalculus::Opra(m) => map.serialize_entry("m", &m.get())?,
            AnyCalculus::Other(calculus) => map.serialize_entry("calculus", calculus.name())?,
        }
        map.serialize_entry("relations", &self.names)?;
        map.end()
    }
}

impl Serialize for Chain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let distance = self.path.len().saturating_sub(1);
        json!({"schema": SCHEMA, "m": self.m.get(), "path": names(&self.path), "distance": distance})
            .serialize(serializer)
    }
}
