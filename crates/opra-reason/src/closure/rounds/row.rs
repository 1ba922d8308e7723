//! What one row does in a round. It writes only to itself and to its copy, so rows need no locks.

use crate::closure::conflict::Conflict;
use crate::closure::queue::{IDLE, RANKS, rank};
use crate::closure::revision::{Revision, revision};
use crate::limits::Clock;
use crate::sort::by_rising_key;
use opra_core::kernel::{Kernel, SetRow};

/// A thread's working memory, on cache lines that no other thread writes.
#[repr(align(128))]
pub(super) struct Worker {
    kernel: Kernel,
    changed: Vec<usize>,
    /// By node: through which other the present row's label to it last shrank, if it has.
    last_via: Vec<Option<u32>>,
}

impl Worker {
    pub(super) fn new(kernel: &Kernel, nodes: usize) -> Self {
        Self { kernel: kernel.clone(), changed: Vec::new(), last_via: vec![None; nodes] }
    }
}

/// A label of the copy that shrank: its other end, and the node through which it last did.
#[derive(Clone, Copy)]
struct Change {
    to: u32,
    via: u32,
}

/// What the row of one node has still to do, and what it has done in the present round.
pub(super) struct Agenda {
    node: usize,
    /// By the other end of a label: the rank at which it waits, or `IDLE`.
    ranks: Vec<u8>,
    waiting_by_rank: [u32; RANKS],
    changes: Vec<Change>,
    /// While recording, each revision that narrowed a label.
    revisions: Option<Vec<Revision>>,
    /// Of the labels that this row narrowed and that are now empty, the one to the lowest node.
    emptied: Option<Change>,
}

impl Agenda {
    pub(super) fn new(node: usize, is_recording: bool) -> Self {
        Self {
            node,
            ranks: Vec::new(),
            waiting_by_rank: [0; RANKS],
            changes: Vec::new(),
            revisions: is_recording.then(Vec::new),
            emptied: None,
        }
    }

    pub(super) fn node(&self) -> usize {
        self.node
    }

    pub(super) fn waiting_by_rank(&self) -> &[u32; RANKS] {
        &self.waiting_by_rank
    }

    /// The other ends of the labels that shrank in the copy.
    pub(super) fn narrowed(&self) -> impl Iterator<Item = usize> {
        self.changes.iter().map(|change| change.to as usize)
    }

    pub(super) fn move_revisions_to(&mut self, all: &mut Vec<Revision>) {
        if let Some(own) = &mut self.revisions {
            all.append(own);
        }
    }

    pub(super) fn conflict(&self) -> Option<Conflict> {
        self.emptied.map(|Change { to, via }| Conflict { from: self.node, to: to as usize, via: Some(via as usize) })
    }

    /// Before the first round: every label of the row waits, unless it is universal.
    pub(super) fn fill(&mut self, row: &SetRow) {
        let relations = row.m().relation_count() as u32;
        self.ranks = vec![IDLE; row.len()];
        for to in 0..row.len() {
            let size = row.size(to);
            if to != self.node && size < relations {
                self.set_rank(to, rank(size, relations));
            }
        }
    }

    /// Copies the row, and revises the copy by its labels that wait at up to `highest_rank`, smallest first.
    pub(super) fn revise(
        &mut self,
        copy: &mut SetRow,
        rows: &[SetRow],
        highest_rank: u8,
        worker: &mut Worker,
        clock: &Clock,
    ) {
        if self.waiting_by_rank[..=usize::from(highest_rank)].iter().all(|&count| count == 0) {
            return;
        }
        let mut due = Vec::new();
        for (via, &rank) in self.ranks.iter().enumerate() {
            if rank <= highest_rank {
                due.push((u64::from(rank), via));
            }
        }
        clock.count(due.len() as u64);

        copy.clone_from(&rows[self.node]);
        for via in by_rising_key(due) {
            if clock.is_up() {
                break;
            }
            self.set_rank(via, IDLE);
            // An empty label would empty the whole row, and hide the triangle at fault.
            let has_shrunk = worker.last_via[via].is_some();
            if has_shrunk && copy.size(via) == 0 {
                break;
            }
            worker.kernel.revise(copy, via, &rows[via], &mut worker.changed);
            self.note_changes(via, worker);
        }
        // This also leaves the worker clean for its next row.
        for change in &mut self.changes {
            change.via = worker.last_via[change.to as usize].take().unwrap_or(change.via);
        }
    }

    fn note_changes(&mut self, via: usize, worker: &mut Worker) {
        if let Some(revisions) = &mut self.revisions {
            revisions.extend(worker.changed.iter().map(|&to| revision(self.node, via, to)));
        }
        for &to in &worker.changed {
            if worker.last_via[to].is_none() {
                self.changes.push(Change { to: to as u32, via: via as u32 });
            }
            worker.last_via[to] = Some(via as u32);
        }
    }

    /// Takes in the row's own copy, and the converses from the copies of the nodes in `narrowed_by`.
    /// Every label that shrank then waits.
    pub(super) fn merge(&mut self, row: &mut SetRow, copies: &[SetRow], narrowed_by: &[u32]) {
        let relations = row.m().relation_count() as u32;
        if !self.changes.is_empty() {
            row.clone_from(&copies[self.node]);
        }
        for &other in narrowed_by {
            let other = other as usize;
            let size = row.meet_converse(other, &copies[other], self.node);
            self.set_rank(other, rank(size, relations));
        }
        for change in std::mem::take(&mut self.changes) {
            let size = row.size(change.to as usize);
            self.set_rank(change.to as usize, rank(size, relations));
            if size == 0 && self.emptied.is_none_or(|lowest| change.to < lowest.to) {
                self.emptied = Some(change);
            }
        }
    }

    fn set_rank(&mut self, to: usize, rank: u8) {
        let before = std::mem::replace(&mut self.ranks[to], rank);
        if before != IDLE {
            self.waiting_by_rank[usize::from(before)] -= 1;
        }
        if rank != IDLE {
            self.waiting_by_rank[usize::from(rank)] += 1;
        }
    }
}
