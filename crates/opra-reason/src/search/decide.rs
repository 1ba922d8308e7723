//! Which label to split next, and which of its relations to try.

use super::bits::Bits;
use super::trail::Trail;
use crate::pairs::pair_index;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, Network};

/// Each conflict counts this many times as much as the one before.
const GROWTH: f32 = 1.02;
/// A pair without a constraint of its own weighs this much: it mostly follows from the others.
const UNCONSTRAINED: f32 = 0.001;
/// Blame is scaled down by this before it can overflow.
const MOST_BLAME: f32 = 1e15;

pub(super) struct Chooser<B> {
    /// By pair: how much it has had to do with conflicts, times its weight.
    blame: Vec<f32>,
    weights: Vec<f32>,
    next_blame: f32,
    /// By pair: the last relation that it had alone.
    remembered: Vec<u32>,
    /// The best score and pair in each block of pairs, unless one of them has changed.
    best_in_block: Vec<Option<(f32, u32)>>,
    /// A block has two to this power pairs.
    block_bits: u32,
    /// All relations, by how much room they leave the other labels, most first.
    by_openness: [B; 5],
}

impl<B: Bits> Chooser<B> {
    pub(super) fn new(network: &Network, pairs: usize) -> Self {
        let mut weights = vec![UNCONSTRAINED; pairs];
        for constraint in network.constraints() {
            if constraint.from != constraint.to && !constraint.relations.is_universal() {
                weights[pair_index(constraint.from, constraint.to)] = 1.0;
            }
        }
        let block_bits = (pairs.max(1).ilog2() / 2).max(4);
        Self {
            blame: weights.clone(),
            weights,
            next_blame: 1.0,
            remembered: vec![u32::MAX; pairs],
            best_in_block: vec![None; pairs.div_ceil(1 << block_bits)],
            block_bits,
            by_openness: by_openness(network.m()),
        }
    }

    /// To be called when a pair's label has changed.
    #[inline]
    pub(super) fn touch(&mut self, pair: usize) {
        self.best_in_block[pair >> self.block_bits] = None;
    }

    /// To be called before labels are undone, so that the same relations are tried again.
    #[inline]
    pub(super) fn remember(&mut self, trail: &Trail<B>, pair: usize) {
        if trail.sizes()[pair] == 1 {
            self.remembered[pair] = trail.label(pair).first().unwrap_or(0) as u32;
        }
    }

    /// Counts a conflict against these pairs.
    pub(super) fn blame(&mut self, pairs: impl Iterator<Item = usize>) {
        for pair in pairs {
            self.blame[pair] += self.next_blame * self.weights[pair];
            self.touch(pair);
        }
        self.next_blame *= GROWTH;
        if self.next_blame > MOST_BLAME {
            self.next_blame /= MOST_BLAME;
            for (blame, weight) in self.blame.iter_mut().zip(&self.weights) {
                *blame = blame.max(*weight) / MOST_BLAME;
            }
            self.best_in_block.fill(None);
        }
    }

    /// The pair with the most blame for its size, and one of its relations. `None` in a scenario.
    pub(super) fn choose(&mut self, trail: &Trail<B>) -> Option<(usize, B)> {
        let mut best = (0.0, 0);
        let blocks = trail.sizes().chunks(1 << self.block_bits).zip(self.blame.chunks(1 << self.block_bits));
        for (block, (known, (sizes, blame))) in self.best_in_block.iter_mut().zip(blocks).enumerate() {
            let candidate = *known.get_or_insert_with(|| best_of(sizes, blame, (block << self.block_bits) as u32));
            if candidate.0 > best.0 {
                best = candidate;
            }
        }
        let pair = (best.0 > 0.0).then_some(best.1 as usize)?;
        let (label, remembered) = (trail.label(pair), self.remembered[pair] as usize);
        let most_open = || self.by_openness.iter().find_map(|relations| label.and(relations).first());
        let relation = if label.contains(remembered) { remembered } else { most_open()? };
        Some((pair, B::single(trail.m, relation)))
    }
}

fn best_of(sizes: &[u32], blame: &[f32], first_pair: u32) -> (f32, u32) {
    let mut best = (0.0, 0);
    for ((&size, blame), pair) in sizes.iter().zip(blame).zip(first_pair..) {
        let score = if size > 1 { blame / size as f32 } else { 0.0 };
        if score > best.0 {
            best = (score, pair);
        }
    }
    best
}

/// Distinct positions before shared ones, and open sectors before rays.
fn by_openness<B: Bits>(m: Granularity) -> [B; 5] {
    let mut classes = [(); 5].map(|()| B::empty(m));
    for (number, relation) in m.relations().enumerate() {
        let class = match relation.parts() {
            Apart(i, j) => usize::from(i.is_ray()) + usize::from(j.is_ray()),
            Same(i) => 3 + usize::from(i.is_ray()),
        };
        classes[class].as_mut()[number / 64] |= 1 << (number % 64);
    }
    classes
}
