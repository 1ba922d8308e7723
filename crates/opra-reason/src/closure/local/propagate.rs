//! Revises the triangles among the kept pairs until no label changes.
//!
//! When the label from A to B shrinks, the labels from A and from B to their common partners are
//! copied into two short rows. Two calls of the kernel then revise all those triangles at once.

use super::labels::SlotLabels;
use super::pairs::{Pairs, Triangle};
use super::queue::Queue;
use crate::Error;
use crate::closure::conflict::Conflict;
use crate::closure::revision::{Revision, revision};
use crate::limits::Clock;
use opra_core::kernel::{Kernel, SetRow};
use opra_core::{converse_set, identity};
use opra_relation::{Constraint, Granularity, Network, RelationSet};

/// The places in a short row: the label to A, that to B, and then one for each triangle.
const TO_A: usize = 0;
const TO_B: usize = 1;
const FIRST_TRIANGLE: usize = 2;
/// The lengths of the rows are powers of two from this on, so that a few serve for all pairs.
const SHORTEST_ROW: usize = 8;

pub(super) enum Outcome {
    Closed,
    Conflict(Conflict),
    Timeout,
}

/// What earlier pairs left in the places past the last triangle is revised too, and ignored.
#[derive(Clone)]
struct ShortRows {
    from_a: SetRow,
    from_b: SetRow,
}

impl ShortRows {
    fn new(m: Granularity, length: usize) -> Result<Self, Error> {
        let to_itself = RelationSet::single(identity(m))?;
        let mut rows = Self { from_a: SetRow::universal(m, length)?, from_b: SetRow::universal(m, length)? };
        rows.from_a.set(TO_A, &to_itself)?;
        rows.from_b.set(TO_B, &to_itself)?;
        Ok(rows)
    }
}

pub(super) struct Propagation<'a> {
    pairs: &'a Pairs,
    labels: &'a mut SlotLabels,
    /// Every revision that narrowed a label, if they are asked for.
    revisions: Option<&'a mut Vec<Revision>>,
    queue: Queue<'a>,
    kernel: Kernel,
    /// Rows to use again, by the logarithm of their length.
    spare_rows: Vec<Option<ShortRows>>,
    /// The triangles that are being revised.
    triangles: Vec<Triangle>,
    /// The places that the kernel last narrowed.
    changed: Vec<usize>,
    /// A row of one set, in which converses are taken.
    converse: SetRow,
}

impl<'a> Propagation<'a> {
    pub(super) fn new(
        pairs: &'a Pairs,
        labels: &'a mut SlotLabels,
        revisions: Option<&'a mut Vec<Revision>>,
    ) -> Result<Self, Error> {
        let m = labels.m();
        Ok(Self {
            pairs,
            labels,
            revisions,
            queue: Queue::new(pairs),
            kernel: Kernel::fastest(m)?,
            spare_rows: vec![None; usize::BITS as usize],
            triangles: Vec::new(),
            changed: Vec::new(),
            converse: SetRow::universal(m, 1)?,
        })
    }

    /// Takes in the constraints, and closes.
    pub(super) fn close(&mut self, network: &Network, clock: &Clock) -> Result<Outcome, Error> {
        for constraint in network.constraints() {
            if clock.is_up() {
                return Ok(Outcome::Timeout);
            }
            if let Some(conflict) = self.constrain(constraint)? {
                return Ok(Outcome::Conflict(conflict));
            }
        }
        self.run(clock)
    }

    /// Closes labels that were closed before `centre` got its new pairs.
    pub(super) fn close_around(&mut self, centre: usize, clock: &Clock) -> Result<Outcome, Error> {
        for slot in self.pairs.slots_of(centre) {
            self.queue.push(centre, self.pairs.partner(slot), self.labels);
        }
        self.run(clock)
    }

    fn constrain(&mut self, constraint: &Constraint) -> Result<Option<Conflict>, Error> {
        let Constraint { from, to, ref relations, .. } = *constraint;
        let can_hold = if from == to {
            relations.contains(identity(self.labels.m()))
        } else {
            let label = self.labels.get(self.pairs.kept_slot(from, to)).intersection(relations)?;
            self.narrow(from, to, &label, &converse_set(&label));
            !label.is_empty()
        };
        Ok(if can_hold { None } else { Some(Conflict { from, to, via: None }) })
    }

    fn narrow(&mut self, from: usize, to: usize, label: &RelationSet, converse: &RelationSet) {
        self.labels.set(self.pairs.kept_slot(from, to), label);
        self.labels.set(self.pairs.kept_slot(to, from), converse);
        self.queue.push(from, to, self.labels);
    }

    fn run(&mut self, clock: &Clock) -> Result<Outcome, Error> {
        while let Some([a, b]) = self.queue.pop() {
            if clock.is_up() {
                return Ok(Outcome::Timeout);
            }
            clock.count(1);
            if let Some(conflict) = self.revise(a, b)? {
                return Ok(Outcome::Conflict(conflict));
            }
        }
        Ok(Outcome::Closed)
    }

    /// Revises the other two sides of every triangle on this pair.
    fn revise(&mut self, a: usize, b: usize) -> Result<Option<Conflict>, Error> {
        self.triangles.clear();
        for triangle in self.pairs.triangles(a, b) {
            // Of two universal sides, neither can narrow the other.
            if !(self.labels.is_universal(triangle.from_a) && self.labels.is_universal(triangle.from_b)) {
                self.triangles.push(triangle);
            }
        }
        if self.triangles.is_empty() {
            return Ok(None);
        }
        let length = (FIRST_TRIANGLE + self.triangles.len()).next_power_of_two().max(SHORTEST_ROW);
        let log_length = length.ilog2() as usize;
        let mut rows = match self.spare_rows[log_length].take() {
            Some(rows) => rows,
            None => ShortRows::new(self.labels.m(), length)?,
        };
        self.load(a, b, &mut rows);

        self.kernel.revise(&mut rows.from_a, TO_B, &rows.from_b, &mut self.changed);
        let mut conflict = self.store(a, b, &rows.from_a);
        if conflict.is_none() {
            self.kernel.revise(&mut rows.from_b, TO_A, &rows.from_a, &mut self.changed);
            conflict = self.store(b, a, &rows.from_b);
        }
        self.spare_rows[log_length] = Some(rows);
        Ok(conflict)
    }

    fn load(&self, a: usize, b: usize, rows: &mut ShortRows) {
        rows.from_a.write_words(TO_B, self.labels.words(self.pairs.kept_slot(a, b)));
        rows.from_b.write_words(TO_A, self.labels.words(self.pairs.kept_slot(b, a)));
        for (place, triangle) in (FIRST_TRIANGLE..).zip(&self.triangles) {
            rows.from_a.write_words(place, self.labels.words(triangle.from_a));
            rows.from_b.write_words(place, self.labels.words(triangle.from_b));
        }
    }

    /// Keeps the labels that shrank in the row of `from`, up to the first that is empty.
    fn store(&mut self, from: usize, via: usize, row: &SetRow) -> Option<Conflict> {
        for index in 0..self.changed.len() {
            let place = self.changed[index];
            let Some(to) = self.third_node_at(place) else { continue };
            if let Some(revisions) = &mut self.revisions {
                revisions.push(revision(from, via, to));
            }
            let label = row.get(place);
            if label.is_empty() {
                return Some(Conflict { from, to, via: Some(via) });
            }
            self.converse.set_converse(0, row, place);
            self.narrow(from, to, &label, &self.converse.get(0));
        }
        None
    }

    /// The third node of the triangle at this place of the short rows, if there is one.
    fn third_node_at(&self, place: usize) -> Option<usize> {
        let triangle = self.triangles.get(place.checked_sub(FIRST_TRIANGLE)?)?;
        Some(self.pairs.partner(triangle.from_a))
    }
}
