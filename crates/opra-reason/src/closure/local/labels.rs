//! A label for each slot, in one block of memory.

use opra_relation::{Granularity, RelationSet};

#[derive(Clone, Debug)]
pub(super) struct Labels {
    universal: RelationSet,
    words: Vec<u64>,
    sizes: Vec<u32>,
}

impl Labels {
    /// `slots` copies of the universal set.
    pub(super) fn new(universal: RelationSet, slots: usize) -> Self {
        Self { words: universal.words().repeat(slots), sizes: vec![universal.len() as u32; slots], universal }
    }

    pub(super) fn m(&self) -> Granularity {
        self.universal.m()
    }

    pub(super) fn universal(&self) -> &RelationSet {
        &self.universal
    }

    /// The number of relations in a label.
    pub(super) fn size(&self, slot: usize) -> u32 {
        self.sizes[slot]
    }

    pub(super) fn is_universal(&self, slot: usize) -> bool {
        u64::from(self.sizes[slot]) == self.m().relation_count()
    }

    /// Overwrites `set` with a label, which allocates nothing.
    pub(super) fn read(&self, slot: usize, set: &mut RelationSet) {
        set.edit_words(|words| words.copy_from_slice(&self.words[slot * words.len()..][..words.len()]));
    }

    pub(super) fn get(&self, slot: usize) -> RelationSet {
        let mut set = self.universal.clone();
        self.read(slot, &mut set);
        set
    }

    pub(super) fn set(&mut self, slot: usize, set: &RelationSet) {
        let words = set.words();
        self.words[slot * words.len()..][..words.len()].copy_from_slice(words);
        self.sizes[slot] = set.len() as u32;
    }
}
