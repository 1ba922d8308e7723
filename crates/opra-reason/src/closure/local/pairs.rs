//! The pairs of nodes that keep a label.

use super::scope::Scope;
use crate::limits::Clock;
use opra_relation::Network;
use std::ops::Range;

/// Each node's partners, in rising order, one node after another. A place in that list is a *slot*,
/// so a pair has two, one for each direction.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    /// By node: its first slot. One more entry ends the last node's.
    starts: Vec<usize>,
    partners: Vec<u32>,
}

/// Why the pairs were not listed.
pub(super) enum Unlisted {
    /// There are about this many slots, which is more than allowed.
    TooMany {
        slots: u128,
    },
    Timeout,
}

/// A triangle on a pair A–B, by the slots to its third node.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub(super) from_a: usize,
    pub(super) from_b: usize,
}

impl Pairs {
    pub(super) fn of_scope(
        network: &Network,
        scope: &Scope,
        most_slots: usize,
        clock: &Clock,
    ) -> Result<Self, Unlisted> {
        let near = Self::constrained(network).within(scope.steps, most_slots, clock)?;
        near.around(&scope.centres, most_slots, clock)
    }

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

    /// The pairs that have a constraint.
    fn constrained(network: &Network) -> Self {
        let mut rows = vec![Vec::new(); network.nodes().len()];
        for constraint in network.constraints() {
            if constraint.from != constraint.to {
                rows[constraint.from].push(constraint.to as u32);
                rows[constraint.to].push(constraint.from as u32);
            }
        }
        let mut pairs = Self::new();
        for row in &mut rows {
            pairs.push(row);
        }
        pairs
    }

    /// The pairs that a chain of at most `steps` of these joins.
    fn within(&self, steps: usize, most_slots: usize, clock: &Clock) -> Result<Self, Unlisted> {
        let nodes = self.nodes();
        let mut pairs = Self::new();
        let mut reached = Vec::new();
        let mut last_reached_from = vec![usize::MAX; nodes];
        for node in 0..nodes {
            if clock.is_up() {
                return Err(Unlisted::Timeout);
            }
            self.reach(node, steps, &mut reached, &mut last_reached_from);
            pairs.push(&mut reached);
            if pairs.slot_count() > most_slots {
                // The other nodes are taken to have as many partners as those so far.
                let slots = pairs.slot_count() as u128 * nodes as u128 / pairs.nodes() as u128;
                return Err(Unlisted::TooMany { slots });
            }
        }
        Ok(pairs)
    }

    /// Fills `reached` with the other nodes within `steps` of `start`, breadth first. As a node's
    /// mark in `last_reached_from` is the start, the marks need no clearing for the next one.
    fn reach(&self, start: usize, steps: usize, reached: &mut Vec<u32>, last_reached_from: &mut [usize]) {
        reached.push(start as u32);
        last_reached_from[start] = start;
        let mut ring_start = 0;
        for _ in 0..steps {
            let ring = ring_start..reached.len();
            if ring.is_empty() {
                break;
            }
            ring_start = ring.end;
            for place in ring {
                for &next in self.partners(reached[place] as usize) {
                    if last_reached_from[next as usize] != start {
                        last_reached_from[next as usize] = start;
                        reached.push(next);
                    }
                }
            }
        }
        // The start is not its own partner.
        reached.swap_remove(0);
    }

    /// These pairs, and every pair with one of `centres`.
    pub(super) fn around(&self, centres: &[usize], most_slots: usize, clock: &Clock) -> Result<Self, Unlisted> {
        let nodes = self.nodes();
        let mut is_centre = vec![false; nodes];
        for &centre in centres {
            is_centre[centre] = true;
        }
        let mut pairs = Self::new();
        let mut row = Vec::new();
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
            if pairs.slot_count() > most_slots {
                let slots = self.slot_count() as u128 + 2 * centres.len() as u128 * nodes as u128;
                return Err(Unlisted::TooMany { slots });
            }
        }
        Ok(pairs)
    }

    pub(super) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn slot_count(&self) -> usize {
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
        let place = self.partners(from).binary_search(&(to as u32)).ok()?;
        Some(self.starts[from] + place)
    }

    /// The slot of two nodes that are known to be partners.
    pub(super) fn kept_slot(&self, from: usize, to: usize) -> usize {
        self.slot(from, to).expect("the pair is kept")
    }

    /// `(from, to, slot)` for every slot.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, usize, usize)> + '_ {
        (0..self.nodes()).flat_map(move |from| self.slots_of(from).map(move |slot| (from, self.partner(slot), slot)))
    }

    /// A triangle for each node that is a partner of both `a` and `b`, in rising order.
    pub(super) fn triangles(&self, a: usize, b: usize) -> impl Iterator<Item = Triangle> + '_ {
        // This goes through the shorter row, since a centre's has every node.
        let b_has_fewer = self.slots_of(b).len() < self.slots_of(a).len();
        self.slots_of(if b_has_fewer { b } else { a }).filter_map(move |slot| {
            let third = self.partner(slot);
            Some(if b_has_fewer {
                Triangle { from_a: self.slot(a, third)?, from_b: slot }
            } else {
                Triangle { from_a: slot, from_b: self.slot(b, third)? }
            })
        })
    }
}
