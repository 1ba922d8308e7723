//! Which pair to decide next: the one with the most *activity* for the size of its label.
//!
//! As in VSIDS, each conflict *bumps* the activity of the pairs that it involves, by an amount that
//! grows. Sizes change at every step, which would keep a heap busy. So the pairs are in blocks, and
//! a block's best is looked for again only after one of its pairs has changed.

use crate::pairs::{pair_count, pair_index};
use opra_relation::Network;

/// Each conflict counts this many times as much as the one before.
const BUMP_GROWTH: f32 = 1.02;
/// When the bump has grown past this, it and all activities are divided by it, before they overflow.
const LARGEST_BUMP: f32 = 1e15;
/// A pair without a constraint of its own weighs this much: it mostly follows from the others.
const UNCONSTRAINED_WEIGHT: f32 = 0.001;
/// A block has about the square root of all pairs, but at least two to this power.
const LEAST_BLOCK_BITS: u32 = 4;

#[derive(Clone, Copy)]
struct Candidate {
    score: f32,
    pair: u32,
}

/// Any pair that has more than one relation beats this.
const NO_CANDIDATE: Candidate = Candidate { score: 0.0, pair: 0 };

pub(super) struct Activities {
    /// By pair. Each starts as the pair's weight.
    activities: Vec<f32>,
    /// By pair: the factor of its bumps.
    weights: Vec<f32>,
    bump: f32,
    /// By block: its best, unless one of its pairs has changed since.
    best_in_block: Vec<Option<Candidate>>,
    /// A block has two to this power pairs.
    block_bits: u32,
}

impl Activities {
    pub(super) fn new(network: &Network) -> Self {
        let pairs = pair_count(network.nodes().len());
        let mut weights = vec![UNCONSTRAINED_WEIGHT; pairs];
        for constraint in network.constraints() {
            if constraint.from != constraint.to && !constraint.relations.is_universal() {
                weights[pair_index(constraint.from, constraint.to)] = 1.0;
            }
        }
        let block_bits = (pairs.max(1).ilog2() / 2).max(LEAST_BLOCK_BITS);
        let blocks = pairs.div_ceil(1 << block_bits);
        Self { activities: weights.clone(), weights, bump: 1.0, best_in_block: vec![None; blocks], block_bits }
    }

    /// To be called when a pair's size has changed.
    #[inline]
    pub(super) fn invalidate(&mut self, pair: usize) {
        self.best_in_block[pair >> self.block_bits] = None;
    }

    #[inline]
    pub(super) fn bump(&mut self, pair: usize) {
        self.activities[pair] += self.bump * self.weights[pair];
        self.invalidate(pair);
    }

    /// Makes all bumps so far count less than those to come.
    pub(super) fn decay(&mut self) {
        self.bump *= BUMP_GROWTH;
        if self.bump > LARGEST_BUMP {
            self.bump /= LARGEST_BUMP;
            for (activity, &weight) in self.activities.iter_mut().zip(&self.weights) {
                // An activity must never round to 0, or its pair would never be decided.
                *activity = activity.max(weight) / LARGEST_BUMP;
            }
            self.best_in_block.fill(None);
        }
    }

    /// The first pair with the highest score, given the size of each label. `None` if every size is 1.
    pub(super) fn best_pair(&mut self, sizes: &[u32]) -> Option<usize> {
        let block_length = 1 << self.block_bits;
        let mut best = NO_CANDIDATE;
        for (block, known) in self.best_in_block.iter_mut().enumerate() {
            let candidate = *known.get_or_insert_with(|| {
                let first = block * block_length;
                let end = sizes.len().min(first + block_length);
                best_of(first as u32, &sizes[first..end], &self.activities[first..end])
            });
            if candidate.score > best.score {
                best = candidate;
            }
        }
        (best.score > NO_CANDIDATE.score).then_some(best.pair as usize)
    }
}

/// The best of the pairs from `first_pair` on, which have these sizes and activities.
fn best_of(first_pair: u32, sizes: &[u32], activities: &[f32]) -> Candidate {
    let mut best = NO_CANDIDATE;
    for ((&size, activity), pair) in sizes.iter().zip(activities).zip(first_pair..) {
        let score = if size > 1 { activity / size as f32 } else { NO_CANDIDATE.score };
        if score > best.score {
            best = Candidate { score, pair };
        }
    }
    best
}
