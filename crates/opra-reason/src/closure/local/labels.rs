//! A label for each slot, in one block of memory.

use crate::Error;
use opra_relation::{Granularity, RelationSet};
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) struct SlotLabels {
    universal: RelationSet,
    /// The words of one label after another.
    words: Vec<u64>,
    words_a_label: usize,
    sizes: Vec<u32>,
}

impl SlotLabels {
    pub(super) fn universal(m: Granularity, slots: usize) -> Result<Self, Error> {
        let universal = RelationSet::universal(m)?;
        Ok(Self {
            words: universal.words().repeat(slots),
            words_a_label: universal.words().len(),
            sizes: vec![universal.len() as u32; slots],
            universal,
        })
    }

    pub(super) fn m(&self) -> Granularity {
        self.universal.m()
    }

    /// The number of relations in a label.
    pub(super) fn size(&self, slot: usize) -> u32 {
        self.sizes[slot]
    }

    pub(super) fn is_universal(&self, slot: usize) -> bool {
        u64::from(self.sizes[slot]) == self.m().relation_count()
    }

    /// The [words](RelationSet::words) of a label.
    pub(super) fn words(&self, slot: usize) -> &[u64] {
        &self.words[self.range_of(slot)]
    }

    pub(super) fn get(&self, slot: usize) -> RelationSet {
        let mut set = self.universal.clone();
        set.edit_words(|words| words.copy_from_slice(self.words(slot)));
        set
    }

    pub(super) fn set(&mut self, slot: usize, set: &RelationSet) {
        self.write(slot, set.words(), set.len() as u32);
    }

    pub(super) fn copy(&mut self, slot: usize, source: &Self, source_slot: usize) {
        self.write(slot, source.words(source_slot), source.size(source_slot));
    }

    fn write(&mut self, slot: usize, words: &[u64], size: u32) {
        let range = self.range_of(slot);
        self.words[range].copy_from_slice(words);
        self.sizes[slot] = size;
    }

    fn range_of(&self, slot: usize) -> Range<usize> {
        slot * self.words_a_label..(slot + 1) * self.words_a_label
    }
}
