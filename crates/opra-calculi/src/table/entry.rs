//! Deciding one entry that no scene shows, and learning as much as possible from its refutation.

use super::witnesses;
use crate::calculus::Calculus;
use crate::error::Error;
use crate::network::Network;
use crate::object::Object;
use crate::operation::Operation;
use crate::realize::{Realization, Stated, realize};
use opra_reason::Limits;

pub(super) const SEED: u64 = 1;

pub(super) enum Decided {
    Witnessed(Vec<Object>),
    /// The entries with these keys are impossible, this one among them.
    Refuted(Vec<usize>),
    Undecided,
}

pub(super) fn decide(calculus: &Calculus, operation: Operation, key: usize, limits: &Limits) -> Result<Decided, Error> {
    let entry = witnesses::entry(key, operation, calculus.relations().len());
    let decision = realize(&Network::of_entry(calculus, operation, &entry)?, limits, SEED)?;
    Ok(match decision.realization {
        Realization::Realizable(objects) => Decided::Witnessed(objects),
        Realization::Inconsistent { .. } if decision.translation.inexact().is_empty() => {
            Decided::Refuted(keys_stating(calculus, entry.len(), &decision.used))
        }
        _ => Decided::Undecided,
    })
}

/// A refutation uses a few facts. It holds for every entry whose relations state those too.
fn keys_stating(calculus: &Calculus, length: usize, used: &[Stated]) -> Vec<usize> {
    let count = calculus.relations().len();
    let mut keys = vec![0];
    for place in 0..length {
        let states_all = |&relation: &usize| {
            used.iter().filter(|stated| stated.place == place).all(|Stated { fact, .. }| {
                calculus.facts(relation).like(fact).is_some_and(|own| own.is_subset(&fact.relations))
            })
        };
        let relations: Vec<usize> = (0..count).filter(states_all).collect();
        keys = keys.iter().flat_map(|key| relations.iter().map(move |relation| key * count + relation)).collect();
    }
    keys
}

/// The error for an entry that is refuted although objects have it.
pub(super) fn contradiction(calculus: &Calculus, operation: Operation, key: usize) -> Error {
    let entry = calculus.spell(&witnesses::entry(key, operation, calculus.relations().len()));
    Error::Definition(format!("objects have the entry {entry}, but its translation is refuted"))
}
