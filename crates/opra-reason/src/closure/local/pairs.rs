//! The pairs of nodes that keep a label.

use crate::limits::Clock;
use opra_relation::Network;
use std::ops::Range;

/// Each node's partners, in rising order, one node after another. A pair so has two *slots*, one
/// for each direction.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    starts: Vec<usize>,
    partners: Vec<u32>,
}

/// Why the pairs were not listed.
pub(super) enum Unlisted {
    /// There are about this many slots, which is more than allowed.
    TooMany(u128),
    Timeout,
}

impl Pairs {
    fn new() -> Self {
        Self { starts: vec![0], partners: Vec::new() }
    }

    /// Appends the next node's partners, and leaves `row` empty.
    fn push(&mut self, row: &mut Vec<u32>) {
        row.sort_unstable();
        row.dedup();
        self.partners.append(row);
        self.starts.push(self.partners.len());
    }

    fn constrained(network: &Network) -> Self {
        let mut rows = vec![Vec::new(); network.nodes().len()];
        for constraint in network.constraints().iter().filter(|constraint| constraint.from != constraint.to) {
            rows[constraint.from].push(constraint.to as u32);
            rows[constraint.to].push(constraint.from as u32);
        }
        let mut pairs = Self::new();
        rows.iter_mut().for_each(|row| pairs.push(row));
        pairs
    }

    /// The pairs that a chain of at most `steps` constraints joins.
    pub(super) fn within(network: &Network, steps: usize, most_slots: usize, clock: &Clock) -> Result<Self, Unlisted> {
        let constrained = Self::constrained(network);
        let nodes = constrained.nodes();
        let (mut pairs, mut reached_from, mut reached) = (Self::new(), vec![usize::MAX; nodes], Vec::new());
        for node in 0..nodes {
            if clock.is_up() {
                return Err(Unlisted::Timeout);
            }
            reached_from[node] = node;
            reached.push(node as u32);
            let (mut ring, mut steps_left) = (0..1, steps);
            while steps_left > 0 && !ring.is_empty() {
                for place in ring.clone() {
                    for &next in constrained.partners(reached[place] as usize) {
                        if std::mem::replace(&mut reached_from[next as usize], node) != node {
                            reached.push(next);
                        }
                    }
                }
                (ring, steps_left) = (ring.end..reached.len(), steps_left - 1);
            }
            reached.swap_remove(0);
            pairs.push(&mut reached);
            if pairs.slots() > most_slots {
                return Err(Unlisted::TooMany(pairs.slots() as u128 * nodes as u128 / (node as u128 + 1)));
            }
        }
        Ok(pairs)
    }

    /// These pairs, and every pair with one of `centres`.
    pub(super) fn around(&self, centres: &[usize], most_slots: usize, clock: &Clock) -> Result<Self, Unlisted> {
        let nodes = self.nodes();
        let mut is_centre = vec![false; nodes];
        centres.iter().for_each(|&centre| is_centre[centre] = true);
        let (mut pairs, mut row) = (Self::new(), Vec::new());
        for (node, is_centre) in is_centre.into_iter().enumerate() {
            if clock.is_up() {
                return Err(Unlisted::Timeout);
            }
            if is_centre {
                row.extend(0..nodes as u32);
            } else {
                row.extend(self.partners(node));
                row.extend(centres.iter().map(|&centre| centre as u32));
            }
            row.retain(|&other| other as usize != node);
            pairs.push(&mut row);
            if pairs.slots() > most_slots {
                return Err(Unlisted::TooMany(self.slots() as u128 + 2 * centres.len() as u128 * nodes as u128));
            }
        }
        Ok(pairs)
    }

    pub(super) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn slots(&self) -> usize {
        self.partners.len()
    }

    pub(super) fn slots_of(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    fn partners(&self, node: usize) -> &[u32] {
        &self.partners[self.slots_of(node)]
    }

    /// The node that a slot leads to.
    pub(super) fn partner(&self, slot: usize) -> usize {
        self.partners[slot] as usize
    }

    pub(super) fn slot(&self, from: usize, to: usize) -> Option<usize> {
        self.partners(from).binary_search(&(to as u32)).ok().map(|place| self.starts[from] + place)
    }

    /// Every slot with its two nodes.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, usize, usize)> + '_ {
        (0..self.nodes()).flat_map(move |from| self.slots_of(from).map(move |slot| (from, self.partner(slot), slot)))
    }

    /// Visits the slots from `a` and from `b` to each node that is a partner of both.
    /// It takes time in proportion to the shorter row, since a centre's row has every node.
    pub(super) fn for_each_triangle(&self, a: usize, b: usize, mut visit: impl FnMut([usize; 2])) {
        let swapped = self.slots_of(a).len() > self.slots_of(b).len();
        let (few, many) = if swapped { (b, a) } else { (a, b) };
        for slot in self.slots_of(few) {
            if let Some(other) = self.slot(many, self.partner(slot)) {
                visit(if swapped { [other, slot] } else { [slot, other] });
            }
        }
    }
}
