//! What the search has learned: clauses, of which every closed scenario satisfies at least one literal.
//!
//! A clause propagates only when all of its literals but one are false, so it is looked at only when
//! one of its two *watched* literals has become so. Clauses prune, and are never needed for a right
//! answer: one that is deleted, or that misses its turn, costs only time.

use super::bits::Bits;
use super::trail::{Reason, Trail};
use crate::sort::by_rising_key;
use opra_relation::Granularity;

/// When there are this many clauses, the less useful half is deleted.
const FIRST_BOUND: usize = 2_000;
/// The bound then rises by this.
const BOUND_STEP: usize = 100;
/// Clauses with at most this glue are the last to be deleted.
const LOW_GLUE: u32 = 3;

/// "This pair has one of these relations."
#[derive(Clone)]
pub(super) struct Literal<B> {
    pub(super) pair: u32,
    pub(super) relations: B,
}

impl<B: Bits> Literal<B> {
    #[inline]
    pub(super) fn is_true(&self, trail: &Trail<B>) -> bool {
        trail.label(self.pair as usize).is_subset(&self.relations)
    }

    #[inline]
    pub(super) fn is_false(&self, trail: &Trail<B>) -> bool {
        !trail.label(self.pair as usize).meets(&self.relations)
    }
}

pub(super) struct Clause<B> {
    /// Each on another pair. The first two are watched.
    pub(super) literals: Vec<Literal<B>>,
    /// The number of the conflict that it was learned from.
    pub(super) id: u64,
    /// On how many different levels its literals had then become false.
    pub(super) glue: u32,
    /// The number of the last conflict that it had a part in.
    pub(super) last_used: u64,
}

impl<B> Clause<B> {
    fn is_deleted(&self) -> bool {
        self.literals.is_empty()
    }

    /// Its key in the order of deletion: clauses of low glue come last, and otherwise the idlest first.
    fn usefulness(&self) -> u64 {
        const AFTER_ANY_CONFLICT: u64 = 1 << 63;
        if self.glue <= LOW_GLUE { AFTER_ANY_CONFLICT + self.last_used } else { self.last_used }
    }
}

/// Has a copy of the watched literal's relations, so that most visits need not touch the clause.
struct Watcher<B> {
    slot: u32,
    relations: B,
}

pub(super) struct Clauses<B> {
    slots: Vec<Clause<B>>,
    /// The slots of deleted clauses.
    free: Vec<u32>,
    /// By the pair of the watched literal.
    watchers: Vec<Vec<Watcher<B>>>,
    literal_count: usize,
    bound: usize,
}

impl<B: Bits> Clauses<B> {
    pub(super) fn new(pairs: usize) -> Self {
        let watchers = std::iter::repeat_with(Vec::new).take(pairs).collect();
        Self { slots: Vec::new(), free: Vec::new(), watchers, literal_count: 0, bound: FIRST_BOUND }
    }

    /// The bytes of the literals and the watchers, which are of one size.
    pub(super) fn bytes(&self, m: Granularity) -> usize {
        (self.literal_count + 2 * self.slots.len()) * (size_of::<Literal<B>>() + B::heap_bytes(m))
    }

    #[inline]
    pub(super) fn get(&self, slot: u32) -> &Clause<B> {
        &self.slots[slot as usize]
    }

    pub(super) fn mark_used(&mut self, slot: u32, conflict: u64) {
        self.slots[slot as usize].last_used = conflict;
    }

    #[inline]
    pub(super) fn is_watched(&self, pair: usize) -> bool {
        !self.watchers[pair].is_empty()
    }

    /// Returns the clause's slot.
    pub(super) fn add(&mut self, clause: Clause<B>) -> u32 {
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        // A clause of one literal is kept only as the reason for that literal.
        if clause.literals.len() >= 2 {
            for literal in &clause.literals[..2] {
                self.watchers[literal.pair as usize].push(Watcher { slot, relations: literal.relations.clone() });
            }
        }
        self.literal_count += clause.literals.len();
        match self.slots.get_mut(slot as usize) {
            Some(deleted) => *deleted = clause,
            None => self.slots.push(clause),
        }
        slot
    }

    /// Goes through the watchers of a pair from `place` on, to the next *unit* clause: its first
    /// literal is not true, and all others are false. Returns its slot, with `place` just after it.
    #[inline]
    pub(super) fn next_unit(&mut self, pair: usize, place: &mut usize, trail: &Trail<B>) -> Option<u32> {
        let label = trail.label(pair);
        loop {
            // On to the next watched literal that is false.
            *place += self.watchers[pair][*place..].iter().position(|watcher| !label.meets(&watcher.relations))?;
            let slot = self.watchers[pair][*place].slot;
            let literals = &mut self.slots[slot as usize].literals;
            // Of the two watched literals, the false one goes second.
            if literals[0].pair as usize == pair {
                literals.swap(0, 1);
            }
            if literals[0].is_true(trail) {
                *place += 1;
                continue;
            }
            let Some(open) = literals[2..].iter().position(|literal| !literal.is_false(trail)) else {
                *place += 1;
                return Some(slot);
            };
            // That literal is watched instead.
            literals.swap(1, 2 + open);
            self.watchers[literals[1].pair as usize].push(Watcher { slot, relations: literals[1].relations.clone() });
            self.watchers[pair].swap_remove(*place);
        }
    }

    /// If there are too many clauses, deletes the less useful half of those that are no reason on the trail.
    pub(super) fn reduce_if_due(&mut self, trail: &Trail<B>) {
        if self.slots.len() - self.free.len() < self.bound {
            return;
        }
        let mut is_reason = vec![false; self.slots.len()];
        for change in trail.changes() {
            if let Reason::Clause(slot) = change.reason {
                is_reason[slot as usize] = true;
            }
        }
        let mut candidates = Vec::new();
        for (slot, clause) in self.slots.iter().enumerate() {
            if !clause.is_deleted() && !is_reason[slot] {
                candidates.push((clause.usefulness(), slot));
            }
        }
        let half = candidates.len() / 2;
        for slot in by_rising_key(candidates).take(half) {
            self.literal_count -= self.slots[slot].literals.len();
            self.slots[slot].literals = Vec::new();
            self.free.push(slot as u32);
        }
        for watchers in &mut self.watchers {
            watchers.retain(|watcher| !self.slots[watcher.slot as usize].is_deleted());
        }
        self.bound += BOUND_STEP;
    }
}
