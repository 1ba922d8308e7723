//! The pairs whose labels have shrunk and are still to be propagated, smallest label first.
//!
//! Small labels remove the most. Taking them first lets most large ones settle before their turn.

use crate::pairs::{pair_count, pair_index};

/// Labels are ranked by size in this many steps.
pub(crate) const RANKS: usize = 64;
/// The rank of a pair that is not waiting.
pub(crate) const IDLE: u8 = u8::MAX;

/// The rank of a label with `size` of the `relations` base relations.
#[inline]
pub(crate) fn rank(size: u32, relations: u32) -> u8 {
    (size * RANKS as u32 / (relations + 1)) as u8
}

#[derive(Clone, Debug)]
pub(crate) struct Queue {
    /// By rank. A pair that moves to a lower rank leaves a stale entry behind.
    buckets: Vec<Vec<(u32, u32)>>,
    /// One bit for each bucket that has entries.
    filled: u64,
    /// By `pair_index`: the rank at which the pair waits, which tells its entry from the stale ones.
    ranks: Vec<u8>,
}

impl Queue {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { buckets: vec![Vec::new(); RANKS], filled: 0, ranks: vec![IDLE; pair_count(nodes)] }
    }

    /// No waiting pair may be dropped by this.
    pub(crate) fn resize(&mut self, nodes: usize) {
        self.ranks.resize(pair_count(nodes), IDLE);
    }

    /// Does nothing if the pair waits at this rank already, or at a lower one.
    #[inline]
    pub(crate) fn push(&mut self, a: usize, b: usize, rank: u8) {
        let waiting = &mut self.ranks[pair_index(a, b)];
        if rank < *waiting {
            *waiting = rank;
            self.buckets[usize::from(rank)].push((a as u32, b as u32));
            self.filled |= 1 << rank;
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(usize, usize)> {
        while self.filled != 0 {
            let rank = self.filled.trailing_zeros() as u8;
            let Some((a, b)) = self.buckets[usize::from(rank)].pop() else {
                self.filled &= !(1 << rank);
                continue;
            };
            let waiting = &mut self.ranks[pair_index(a as usize, b as usize)];
            if *waiting == rank {
                *waiting = IDLE;
                return Some((a as usize, b as usize));
            }
        }
        None
    }

    pub(crate) fn clear(&mut self) {
        while self.pop().is_some() {}
    }

    /// The waiting pairs, some of them more than once.
    pub(crate) fn waiting(&self) -> Vec<(usize, usize)> {
        let mut waiting = Vec::new();
        // The usual case at a checkpoint, which is then cheap.
        if self.filled == 0 {
            return waiting;
        }
        for &(a, b) in self.buckets.iter().flatten() {
            if self.ranks[pair_index(a as usize, b as usize)] != IDLE {
                waiting.push((a as usize, b as usize));
            }
        }
        waiting
    }
}
