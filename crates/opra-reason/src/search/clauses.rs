//! What the search has learned: sets of losses that no closed scenario suffers all at once.
//!
//! A nogood matters only when all of its pairs but one have lost their relations, so it is looked
//! at only when one of two *watched* pairs has. Nogoods prune, and are never needed for a right
//! answer: one that is forgotten, or that misses its turn, costs only time.

use super::bits::Bits;
use super::trail::{Cause, Trail};

/// When there are this many, the less useful half is forgotten. The bound rises each time.
const FIRST_BOUND: usize = 2_000;
const BOUND_STEP: usize = 100;
/// Nogoods that tie together at most this many levels are the last to be forgotten.
const FEW_LEVELS: u32 = 3;

/// "This pair has none of these relations."
#[derive(Clone)]
pub(super) struct Loss<B> {
    pub(super) pair: u32,
    pub(super) relations: B,
}

pub(super) struct Nogood<B> {
    /// Each of another pair. The first two are watched.
    pub(super) losses: Vec<Loss<B>>,
    /// The number of the conflict that it was learned from.
    pub(super) id: u64,
    /// How many levels its losses had then.
    pub(super) levels: u32,
    /// The number of the last conflict that it had a part in.
    pub(super) last_used: u64,
}

/// Has a copy of the watched relations, so that most visits need not touch the nogood.
struct Watch<B> {
    slot: u32,
    relations: B,
}

pub(super) struct Nogoods<B> {
    /// A free slot has no losses.
    slots: Vec<Nogood<B>>,
    free: Vec<u32>,
    /// By pair.
    watches: Vec<Vec<Watch<B>>>,
    losses: usize,
    bound: usize,
}

impl<B: Bits> Nogoods<B> {
    pub(super) fn new(pairs: usize) -> Self {
        let watches = std::iter::repeat_with(Vec::new).take(pairs).collect();
        Self { slots: Vec::new(), free: Vec::new(), watches, losses: 0, bound: FIRST_BOUND }
    }

    /// How many sets are kept.
    pub(super) fn sets(&self) -> usize {
        self.losses + 2 * self.slots.len()
    }

    #[inline]
    pub(super) fn get(&self, slot: u32) -> &Nogood<B> {
        &self.slots[slot as usize]
    }

    pub(super) fn mark_used(&mut self, slot: u32, conflict: u64) {
        self.slots[slot as usize].last_used = conflict;
    }

    #[inline]
    pub(super) fn is_watched(&self, pair: usize) -> bool {
        !self.watches[pair].is_empty()
    }

    /// Returns the nogood's slot.
    pub(super) fn add(&mut self, nogood: Nogood<B>) -> u32 {
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        for loss in nogood.losses.first_chunk::<2>().into_iter().flatten() {
            self.watches[loss.pair as usize].push(Watch { slot, relations: loss.relations.clone() });
        }
        self.losses += nogood.losses.len();
        match self.slots.get_mut(slot as usize) {
            Some(free) => *free = nogood,
            None => self.slots.push(nogood),
        }
        slot
    }

    /// Goes through the watches of a pair from `place` on, to the next nogood that has only one
    /// loss left to avoid, and which that narrows a label. Returns its slot; the loss is its first.
    #[inline]
    pub(super) fn next_forcing(&mut self, pair: usize, place: &mut usize, trail: &Trail<B>) -> Option<u32> {
        let label = trail.label(pair);
        loop {
            *place += self.watches[pair][*place..].iter().position(|watch| !label.meets(&watch.relations))?;
            let slot = self.watches[pair][*place].slot;
            let losses = &mut self.slots[slot as usize].losses;
            if losses[0].pair as usize == pair {
                losses.swap(0, 1);
            }
            if trail.label(losses[0].pair as usize).is_subset(&losses[0].relations) {
                *place += 1;
                continue;
            }
            let is_open = |loss: &Loss<B>| trail.label(loss.pair as usize).meets(&loss.relations);
            let Some(open) = losses[2..].iter().position(is_open) else {
                *place += 1;
                return Some(slot);
            };
            losses.swap(1, 2 + open);
            self.watches[losses[1].pair as usize].push(Watch { slot, relations: losses[1].relations.clone() });
            self.watches[pair].swap_remove(*place);
        }
    }

    /// If there are too many, forgets those that have been idle longest, but no cause of a change.
    pub(super) fn tidy(&mut self, trail: &Trail<B>) {
        if self.slots.len() - self.free.len() < self.bound {
            return;
        }
        let mut may_go: Vec<bool> = self.slots.iter().map(|nogood| !nogood.losses.is_empty()).collect();
        for change in trail.changes() {
            if let Cause::Nogood(slot) = change.cause {
                may_go[slot as usize] = false;
            }
        }
        let mut going: Vec<u32> = (0..self.slots.len() as u32).filter(|&slot| may_go[slot as usize]).collect();
        going.sort_by_key(|&slot| (self.get(slot).levels <= FEW_LEVELS, self.get(slot).last_used));
        going.truncate(going.len() / 2);
        for &slot in &going {
            self.losses -= std::mem::take(&mut self.slots[slot as usize].losses).len();
        }
        for watches in &mut self.watches {
            watches.retain(|watch| !self.slots[watch.slot as usize].losses.is_empty());
        }
        self.free.extend(going);
        self.bound += BOUND_STEP;
    }
}
