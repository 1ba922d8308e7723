//! Revises the triangles among the kept pairs until no label changes.
//!
//! When the label from A to B shrinks, the labels from A and from B to their common partners are
//! copied into two short rows. Two calls of the kernel then revise all those triangles at once.

use super::labels::Labels;
use super::pairs::Pairs;
use crate::limits::Clock;
use crate::{Conflict, Error};
use opra_core::kernel::{Kernel, SetRow};
use opra_core::{converse_set, identity};
use opra_relation::{Network, RelationSet};
use std::collections::VecDeque;

/// Labels wait in this many queues by size. Small ones remove the most, and go first.
const RANKS: usize = 32;
const IDLE: u8 = u8::MAX;
/// Each row starts with its labels to A and to B.
const ENDS: usize = 2;
const SHORTEST_ROW: usize = 8;

/// The label from the first node to the third lost what the path through the second does not allow.
pub(super) type Revision = [u32; 3];

pub(super) enum Outcome {
    Closed,
    Conflict(Conflict),
    Timeout,
}

pub(super) struct Propagation<'a> {
    pairs: &'a Pairs,
    labels: &'a mut Labels,
    /// Every revision, if they are asked for.
    log: Option<&'a mut Vec<Revision>>,
    /// A pair that moves to a lower rank leaves a stale entry behind.
    queues: [VecDeque<[u32; 2]>; RANKS],
    /// The rank at which a pair waits, at its slot from the lower node.
    ranks: Vec<u8>,
    kernel: Kernel,
    /// Rows for A and B, by the logarithm of their length. What earlier calls left in the places
    /// past the last triangle is revised too, and ignored.
    rows: Vec<Option<[SetRow; 2]>>,
    triangles: Vec<[usize; 2]>,
    changed: Vec<usize>,
    set: RelationSet,
    converse: SetRow,
}

impl<'a> Propagation<'a> {
    pub(super) fn new(
        pairs: &'a Pairs,
        labels: &'a mut Labels,
        log: Option<&'a mut Vec<Revision>>,
    ) -> Result<Self, Error> {
        Ok(Self {
            queues: Default::default(),
            ranks: vec![IDLE; pairs.slots()],
            kernel: Kernel::fastest(labels.m())?,
            rows: vec![None; usize::BITS as usize],
            triangles: Vec::new(),
            changed: Vec::new(),
            set: labels.universal().clone(),
            converse: SetRow::universal(labels.m(), 1)?,
            pairs,
            labels,
            log,
        })
    }

    fn slot(&self, from: usize, to: usize) -> usize {
        self.pairs.slot(from, to).expect("the pair is kept")
    }

    /// Takes in the constraints, and closes.
    pub(super) fn close(&mut self, network: &Network, clock: &Clock) -> Result<Outcome, Error> {
        for constraint in network.constraints() {
            let (from, to) = (constraint.from, constraint.to);
            if clock.is_up() {
                return Ok(Outcome::Timeout);
            }
            let holds = if from == to {
                constraint.relations.contains(identity(network.m()))
            } else {
                let label = self.labels.get(self.slot(from, to)).intersection(&constraint.relations)?;
                self.narrow([from, to], &label, &converse_set(&label));
                !label.is_empty()
            };
            if !holds {
                return Ok(Outcome::Conflict(Conflict { from, to, via: None }));
            }
        }
        self.run(clock)
    }

    /// Closes labels that were closed before `centre` got its new pairs.
    pub(super) fn close_around(&mut self, centre: usize, clock: &Clock) -> Result<Outcome, Error> {
        self.pairs.slots_of(centre).for_each(|slot| self.enqueue(centre, self.pairs.partner(slot)));
        self.run(clock)
    }

    fn narrow(&mut self, [from, to]: [usize; 2], label: &RelationSet, converse: &RelationSet) {
        self.labels.set(self.slot(from, to), label);
        self.labels.set(self.slot(to, from), converse);
        self.enqueue(from, to);
    }

    fn enqueue(&mut self, a: usize, b: usize) {
        let (low, high) = (a.min(b), a.max(b));
        let slot = self.slot(low, high);
        let rank = u64::from(self.labels.size(slot)) * RANKS as u64 / self.labels.m().relation_count();
        // Nothing follows from a universal label, which alone has the rank `RANKS`.
        if rank < RANKS as u64 && (rank as u8) < self.ranks[slot] {
            self.ranks[slot] = rank as u8;
            self.queues[rank as usize].push_back([low as u32, high as u32]);
        }
    }

    fn dequeue(&mut self) -> Option<[usize; 2]> {
        for rank in 0..RANKS {
            while let Some(pair) = self.queues[rank].pop_front() {
                let [low, high] = pair.map(|node| node as usize);
                let slot = self.slot(low, high);
                if usize::from(self.ranks[slot]) == rank {
                    self.ranks[slot] = IDLE;
                    return Some([low, high]);
                }
            }
        }
        None
    }

    fn run(&mut self, clock: &Clock) -> Result<Outcome, Error> {
        while let Some(pair) = self.dequeue() {
            if clock.is_up() {
                return Ok(Outcome::Timeout);
            }
            clock.count(1);
            if let Some(conflict) = self.revise(pair)? {
                return Ok(Outcome::Conflict(conflict));
            }
        }
        Ok(Outcome::Closed)
    }

    /// Revises the other two sides of every triangle on this pair.
    fn revise(&mut self, [a, b]: [usize; 2]) -> Result<Option<Conflict>, Error> {
        self.triangles.clear();
        self.pairs.for_each_triangle(a, b, |slots| {
            if !slots.iter().all(|&slot| self.labels.is_universal(slot)) {
                self.triangles.push(slots);
            }
        });
        if self.triangles.is_empty() {
            return Ok(None);
        }
        let length = (ENDS + self.triangles.len()).next_power_of_two().max(SHORTEST_ROW);
        let class = length.ilog2() as usize;
        let mut rows = self.rows[class].take().map_or_else(|| self.new_rows(length), Ok)?;
        self.load([a, b], &mut rows)?;

        let [from_a, from_b] = &mut rows;
        self.kernel.revise(from_a, 1, from_b, &mut self.changed);
        let mut conflict = self.store(a, b, from_a);
        if conflict.is_none() {
            self.kernel.revise(from_b, 0, from_a, &mut self.changed);
            conflict = self.store(b, a, from_b);
        }
        self.rows[class] = Some(rows);
        Ok(conflict)
    }

    fn new_rows(&self, length: usize) -> Result<[SetRow; 2], Error> {
        let m = self.labels.m();
        let mut rows = [SetRow::universal(m, length)?, SetRow::universal(m, length)?];
        for (end, row) in rows.iter_mut().enumerate() {
            row.set(end, &RelationSet::single(identity(m))?)?;
        }
        Ok(rows)
    }

    fn load(&mut self, ends: [usize; 2], rows: &mut [SetRow; 2]) -> Result<(), Error> {
        for (end, row) in rows.iter_mut().enumerate() {
            self.labels.read(self.slot(ends[end], ends[1 - end]), &mut self.set);
            row.set(1 - end, &self.set)?;
            for (place, slots) in self.triangles.iter().enumerate() {
                self.labels.read(slots[end], &mut self.set);
                row.set(ENDS + place, &self.set)?;
            }
        }
        Ok(())
    }

    /// Keeps the labels that shrank in the row of `from`.
    fn store(&mut self, from: usize, via: usize, row: &SetRow) -> Option<Conflict> {
        for index in 0..self.changed.len() {
            let place = self.changed[index];
            let Some(slots) = place.checked_sub(ENDS).and_then(|place| self.triangles.get(place)) else { continue };
            let to = self.pairs.partner(slots[0]);
            if let Some(log) = &mut self.log {
                log.push([from, via, to].map(|node| node as u32));
            }
            let label = row.get(place);
            if label.is_empty() {
                return Some(Conflict { from, to, via: Some(via) });
            }
            self.converse.set_converse(0, row, place);
            self.narrow([from, to], &label, &self.converse.get(0));
        }
        None
    }
}
