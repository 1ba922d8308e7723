//! The consequences of a change: by learned clauses first, which is cheap, and then by triangles.

use super::bits::Bits;
use super::clauses::{Clauses, Literal};
use super::trail::{Reason, Trail};
use crate::closure::queue::{Queue, rank};
use crate::limits::Clock;
use crate::pairs::{pair_count, pair_index};
use opra_relation::Granularity;

/// A label with more than one in this many of all relations removes too little to be worth
/// composing. Every label gets its turn once it is down to one relation, so scenarios are closed.
const WORTHWHILE_SHARE: u32 = 8;

/// Why propagation ended early.
pub(super) enum Halt {
    /// The label of this pair is empty.
    Conflict {
        emptied: usize,
    },
    Timeout,
}

/// The pairs whose changes are still to be propagated.
pub(super) struct Propagator {
    for_triangles: Queue,
    for_clauses: Vec<u32>,
    /// By pair: whether it is in `for_clauses`.
    waits_for_clauses: Vec<bool>,
    largest_worthwhile: u32,
    /// Working memory of `propagate_triangles`.
    changed: Vec<usize>,
    /// For the clock.
    steps: u64,
}

impl Propagator {
    pub(super) fn new(m: Granularity, nodes: usize) -> Self {
        Self {
            for_triangles: Queue::new(nodes),
            for_clauses: Vec::new(),
            waits_for_clauses: vec![false; pair_count(nodes)],
            largest_worthwhile: m.relation_count() as u32 / WORTHWHILE_SHARE,
            changed: Vec::new(),
            steps: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.for_triangles.clear();
        for pair in self.for_clauses.drain(..) {
            self.waits_for_clauses[pair as usize] = false;
        }
    }

    /// Narrows a label to a literal that is not yet true.
    pub(super) fn assign<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        clauses: &Clauses<B>,
        literal: &Literal<B>,
        reason: Reason,
    ) -> Result<(), Halt> {
        let pair = literal.pair as usize;
        let label = trail.label(pair).and(&literal.relations);
        let size = trail.narrow(pair, label, reason);
        self.enqueue(clauses, trail.ends(pair), size)
    }

    /// Goes on until nothing waits, or up to the first conflict.
    pub(super) fn propagate<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        clauses: &mut Clauses<B>,
        clock: &Clock,
    ) -> Result<(), Halt> {
        loop {
            while let Some(pair) = self.for_clauses.pop() {
                self.waits_for_clauses[pair as usize] = false;
                self.propagate_clauses(trail, clauses, pair as usize)?;
            }
            let Some((a, b)) = self.for_triangles.pop() else { return Ok(()) };
            if clock.is_up_after_step(&mut self.steps, trail.m()) {
                return Err(Halt::Timeout);
            }
            self.propagate_triangles(trail, clauses, a, b)?;
            self.propagate_triangles(trail, clauses, b, a)?;
        }
    }

    /// Assigns the one literal that is left of each clause that this pair's label has made a unit.
    fn propagate_clauses<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        clauses: &mut Clauses<B>,
        pair: usize,
    ) -> Result<(), Halt> {
        let mut place = 0;
        while let Some(slot) = clauses.next_unit(pair, &mut place, trail) {
            self.assign(trail, clauses, &clauses.get(slot).literals[0], Reason::Clause(slot))?;
        }
        Ok(())
    }

    /// Narrows every label from `from` by the path through `via`.
    fn propagate_triangles<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        clauses: &Clauses<B>,
        from: usize,
        via: usize,
    ) -> Result<(), Halt> {
        trail.revise_row(from, via, &mut self.changed);
        // Even after a conflict every change goes on the trail, to be undone. The first conflict counts.
        let mut outcome = Ok(());
        for place in 0..self.changed.len() {
            let to = self.changed[place];
            let size = trail.take_revised(from, via, to);
            outcome = outcome.and(self.enqueue(clauses, [from, to], size));
        }
        outcome
    }

    /// To be called when a label has shrunk to this size. It is a conflict if that is 0.
    #[inline]
    fn enqueue<B: Bits>(&mut self, clauses: &Clauses<B>, [a, b]: [usize; 2], size: u32) -> Result<(), Halt> {
        let pair = pair_index(a, b);
        if size <= self.largest_worthwhile {
            self.for_triangles.push(a, b, rank(size, self.largest_worthwhile));
        }
        if clauses.is_watched(pair) && !self.waits_for_clauses[pair] {
            self.waits_for_clauses[pair] = true;
            self.for_clauses.push(pair as u32);
        }
        if size == 0 { Err(Halt::Conflict { emptied: pair }) } else { Ok(()) }
    }
}
