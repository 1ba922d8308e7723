//! What is sought: sets of relations that a pair passes through, one after another.

use crate::error::Error;
use crate::labels::Label;
use opra_relation::{BaseRelation, Granularity, RelationSet, excerpt};

/// A flood may visit every relation, so its time grows with the square of m.
const FINEST_M: u32 = 64;
/// So few that a [`Stage`] holds them, with its largest value to spare.
const MOST_SETS: usize = 100;

/// How many sets of a pattern have been passed.
pub(super) type Stage = u8;

/// Sets of relations to pass through, in order. Other relations may come between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// There is at least one.
    sets: Vec<RelationSet>,
}

impl Pattern {
    /// Reads `SET then SET ...`, as in `(0_0 1_1) then 4_? then 7_7`.
    pub fn parse(m: Granularity, text: &str) -> Result<Self, Error> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let parts: Vec<&[&str]> = words.split(|word| word.eq_ignore_ascii_case("then")).collect();
        if m.get() > FINEST_M || parts.len() > MOST_SETS {
            return Err(Error::PastLimit(format!("a pattern works up to m = {FINEST_M}, with up to {MOST_SETS} sets")));
        }
        if parts.iter().any(|part| part.is_empty()) {
            return Err(Error::BadSetting(format!("the pattern `{}` lacks a set: write SET then SET", excerpt(text))));
        }
        let mut sets = Vec::new();
        for part in parts {
            sets.push(RelationSet::parse(m, &part.join(" "))?);
        }
        Ok(Self { sets })
    }

    pub(super) fn check_granularity(&self, m: Granularity) -> Result<(), Error> {
        for set in &self.sets {
            m.require(set.m())?;
        }
        Ok(())
    }

    /// The stage at which all sets are passed.
    pub(super) fn final_stage(&self) -> Stage {
        self.sets.len() as Stage
    }

    /// The stage after entering a relation. Each set needs a change of relation of its own.
    pub(super) fn after(&self, stage: Stage, relation: BaseRelation) -> Stage {
        let is_in_next_set = self.sets.get(usize::from(stage)).is_some_and(|set| set.contains(relation));
        stage + Stage::from(is_in_next_set)
    }

    pub(super) fn is_surely_in_first_set(&self, label: &Label) -> bool {
        is_surely_in(&self.sets[0], label)
    }

    pub(super) fn is_surely_in_last_set(&self, label: &Label) -> bool {
        is_surely_in(&self.sets[self.sets.len() - 1], label)
    }
}

fn is_surely_in(set: &RelationSet, label: &Label) -> bool {
    label.relations().all(|relation| set.contains(relation))
}
