//! The clause that a conflict is being analysed into.
//!
//! All of its literals are false: each pair has lost the literal's relations. Relations that were
//! lost at the root are left out, as they are lost in every scenario.

use super::bits::Bits;
use super::clauses::Literal;
use super::trail::{ROOT, Time, Trail};
use crate::sort::by_rising_key;

/// The place of a pair that has no literal in the draft.
const ABSENT: u32 = u32::MAX;

pub(super) struct Entry<B> {
    pub(super) literal: Literal<B>,
    /// When the literal became false. That is `ROOT` if all its relations have been removed.
    pub(super) time: Time,
}

pub(super) struct Draft<B> {
    entries: Vec<Entry<B>>,
    /// By pair: the place of its entry.
    places: Vec<u32>,
}

impl<B: Bits> Draft<B> {
    pub(super) fn new(pairs: usize) -> Self {
        Self { entries: Vec::new(), places: vec![ABSENT; pairs] }
    }

    #[inline]
    pub(super) fn entries(&self) -> &[Entry<B>] {
        &self.entries
    }

    #[inline]
    pub(super) fn has_entry(&self, pair: usize) -> bool {
        self.places[pair] != ABSENT
    }

    /// The label that a pair would have if nothing were known but that the clause is false.
    #[inline]
    pub(super) fn label_if_false(&self, trail: &Trail<B>, pair: usize) -> B {
        match self.places[pair] {
            ABSENT => trail.root_label(pair).clone(),
            place => trail.root_label(pair).minus(&self.entries[place as usize].literal.relations),
        }
    }

    /// Adds relations that a pair has lost to its literal.
    pub(super) fn add(&mut self, trail: &Trail<B>, pair: usize, lost: &B) {
        let relations = self.label_if_false(trail, pair).and(lost);
        if relations.is_empty() {
            return;
        }
        let time = trail.time_of_loss(pair, &relations);
        if self.has_entry(pair) {
            let entry = &mut self.entries[self.places[pair] as usize];
            entry.literal.relations = entry.literal.relations.or(&relations);
            entry.time = entry.time.max(time);
        } else {
            self.places[pair] = self.entries.len() as u32;
            self.entries.push(Entry { literal: Literal { pair: pair as u32, relations }, time });
        }
    }

    /// Removes relations from the literal at this place. It keeps its place even if it has none left.
    pub(super) fn remove(&mut self, trail: &Trail<B>, place: usize, relations: &B) {
        let Entry { literal, time } = &mut self.entries[place];
        literal.relations = literal.relations.minus(relations);
        let is_gone = literal.relations.is_empty();
        *time = if is_gone { ROOT } else { trail.time_of_loss(literal.pair as usize, &literal.relations) };
    }

    /// Orders the literals by when they became false, latest first, and drops those without relations.
    pub(super) fn sort(&mut self) {
        let times = self.entries.iter().map(|entry| (u64::from(entry.time), entry.literal.pair as usize));
        for (place, pair) in by_rising_key(times.collect()).rev().enumerate() {
            self.swap(place, self.places[pair] as usize);
        }
        while let Some(gone) = self.entries.pop_if(|entry| entry.time == ROOT) {
            self.places[gone.literal.pair as usize] = ABSENT;
        }
    }

    /// Gives the literals away, which leaves the draft ready for the next conflict.
    pub(super) fn take_literals(&mut self) -> Vec<Literal<B>> {
        let mut literals = Vec::with_capacity(self.entries.len());
        for entry in self.entries.drain(..) {
            self.places[entry.literal.pair as usize] = ABSENT;
            literals.push(entry.literal);
        }
        literals
    }

    fn swap(&mut self, first: usize, second: usize) {
        self.entries.swap(first, second);
        for place in [first, second] {
            self.places[self.entries[place].literal.pair as usize] = place as u32;
        }
    }
}
