//! The next decision: which label to split, and which of its relations to try.
//!
//! A pair's *phase* is the relation that it last had alone. Trying that again lets a backjump or a
//! restart keep the part of a scenario that had nothing to do with the conflict.

use super::activity::Activities;
use super::bits;
use super::trail::Implication;
use crate::pairs::pair_count;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, Network};

/// The phase of a pair that has never had one relation alone. No label contains it.
const NO_PHASE: u32 = u32::MAX;
/// Distinct positions with no, one or two rays, and then a shared position with no ray or one.
const TIGHTNESSES: usize = 5;

pub(super) struct Decider {
    activities: Activities,
    /// By pair: the number of a relation.
    phases: Vec<u32>,
    /// The words of the set of all relations of each tightness.
    by_tightness: [Vec<u64>; TIGHTNESSES],
}

impl Decider {
    pub(super) fn new(network: &Network) -> Self {
        Self {
            activities: Activities::new(network),
            phases: vec![NO_PHASE; pair_count(network.nodes().len())],
            by_tightness: by_tightness(network.m()),
        }
    }

    #[inline]
    pub(super) fn label_changed(&mut self, pair: usize) {
        self.activities.invalidate(pair);
    }

    /// To be called before a label of one relation is undone.
    #[inline]
    pub(super) fn save_phase(&mut self, pair: usize, label: &[u64]) {
        if let Some(only) = bits::first(label.iter().copied()) {
            self.phases[pair] = only as u32;
        }
    }

    /// Turns the search towards the pairs that a conflict involved.
    pub(super) fn note_conflict(&mut self, involved: &[Implication]) {
        for implication in involved {
            self.activities.bump(implication.pair as usize);
        }
        self.activities.decay();
    }

    /// The pair to decide, given the size of each label. `None` in a scenario.
    pub(super) fn next_pair(&mut self, sizes: &[u32]) -> Option<usize> {
        self.activities.best_pair(sizes)
    }

    /// The pair's phase if its label still has that, and otherwise the first of the least tight relations.
    pub(super) fn relation_for(&self, pair: usize, label: &[u64]) -> usize {
        let phase = self.phases[pair] as usize;
        if bits::contains(label, phase) {
            return phase;
        }
        let first_in = |class: &Vec<u64>| bits::first(label.iter().zip(class).map(|(label, class)| label & class));
        self.by_tightness.iter().find_map(first_in).expect("a label that is split has relations")
    }
}

/// The less tight a relation is, the more room it leaves the other labels.
fn tightness(relation: BaseRelation) -> usize {
    const SHARED_POSITION: usize = 3;
    match relation.parts() {
        Apart(i, j) => usize::from(i.is_ray()) + usize::from(j.is_ray()),
        Same(i) => SHARED_POSITION + usize::from(i.is_ray()),
    }
}

fn by_tightness(m: Granularity) -> [Vec<u64>; TIGHTNESSES] {
    let words = m.relation_count().div_ceil(64) as usize;
    let mut classes = std::array::from_fn(|_| vec![0; words]);
    for (number, relation) in m.relations().enumerate() {
        bits::insert(&mut classes[tightness(relation)], number);
    }
    classes
}
