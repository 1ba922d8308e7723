//! The pairs whose labels have shrunk and are still to be propagated, smallest label first.
//!
//! Unlike the queue of full closure, it takes room only for the pairs of the scope, and within a
//! rank the pair that has waited longest goes first.

use super::labels::SlotLabels;
use super::pairs::Pairs;
use std::collections::VecDeque;

/// Labels are ranked by size in this many steps.
const RANKS: usize = 32;
/// The rank of a pair that is not waiting.
const IDLE: u8 = u8::MAX;

pub(super) struct Queue<'a> {
    pairs: &'a Pairs,
    /// By rank. A pair that moves to a lower rank leaves a stale entry behind.
    buckets: [VecDeque<[u32; 2]>; RANKS],
    /// By a pair's slot from its lower node: the rank at which it waits.
    ranks: Vec<u8>,
}

impl<'a> Queue<'a> {
    pub(super) fn new(pairs: &'a Pairs) -> Self {
        Self { pairs, buckets: [const { VecDeque::new() }; RANKS], ranks: vec![IDLE; pairs.slot_count()] }
    }

    pub(super) fn push(&mut self, a: usize, b: usize, labels: &SlotLabels) {
        let low = a.min(b);
        let high = a.max(b);
        let slot = self.pairs.kept_slot(low, high);
        // Nothing follows from a universal label.
        if labels.is_universal(slot) {
            return;
        }
        let rank = (u64::from(labels.size(slot)) * RANKS as u64 / labels.m().relation_count()) as u8;
        if rank < self.ranks[slot] {
            self.ranks[slot] = rank;
            self.buckets[usize::from(rank)].push_back([low as u32, high as u32]);
        }
    }

    pub(super) fn pop(&mut self) -> Option<[usize; 2]> {
        for (rank, bucket) in self.buckets.iter_mut().enumerate() {
            while let Some([low, high]) = bucket.pop_front() {
                let slot = self.pairs.kept_slot(low as usize, high as usize);
                if usize::from(self.ranks[slot]) == rank {
                    self.ranks[slot] = IDLE;
                    return Some([low as usize, high as usize]);
                }
            }
        }
        None
    }
}
