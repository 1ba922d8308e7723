//! Checkpoints. One of a small network is a copy; a large network records its changes on a trail.

use super::conflict::Conflict;
use super::labels::Labels;
use crate::Error;
use opra_relation::RelationSet;
use std::sync::atomic::{AtomicU64, Ordering};

/// Up to this size a checkpoint copies all labels, which is quicker than recording each change.
const COPY_BYTES: u128 = 32 << 10;

/// A state of a [`Reasoner`](crate::Reasoner) to return to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    /// How many checkpoints were taken before it, and are still valid.
    depth: usize,
    /// Unique in the process, so that a stale or foreign checkpoint is noticed.
    id: u64,
}

/// What propagation had still to do, or to report, at a checkpoint.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub(super) waiting: Vec<(usize, usize)>,
    pub(super) conflict: Option<Conflict>,
}

/// What is kept for a checkpoint.
#[derive(Clone, Debug)]
struct Saved {
    id: u64,
    nodes: usize,
    trail_length: usize,
    /// All labels, if the network was small.
    copy: Option<Labels>,
    pending: Pending,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Undo {
    /// `(from, to, label)` for each label before it changed. It is kept only while the last checkpoint has no copy.
    trail: Vec<(usize, usize, RelationSet)>,
    saved: Vec<Saved>,
}

impl Undo {
    /// Whether there is no checkpoint.
    pub(super) fn is_idle(&self) -> bool {
        self.saved.is_empty()
    }

    pub(super) fn checkpoint(&mut self, labels: &Labels, pending: Pending) -> Checkpoint {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let copy = (labels.bytes() <= COPY_BYTES).then(|| labels.clone());
        self.saved.push(Saved { id, nodes: labels.nodes(), trail_length: self.trail.len(), copy, pending });
        Checkpoint { depth: self.saved.len() - 1, id }
    }

    /// To be called before the label from `from` to `to` changes.
    #[inline]
    pub(super) fn remember(&mut self, labels: &Labels, from: usize, to: usize) {
        if self.keeps_trail() {
            self.trail.push((from, to, labels.get(from, to)));
        }
    }

    /// Restores the labels, and gives up all later checkpoints.
    pub(super) fn roll_back(&mut self, checkpoint: Checkpoint, labels: &mut Labels) -> Result<&Pending, Error> {
        self.require(checkpoint)?;
        self.saved.truncate(checkpoint.depth + 1);
        let saved = &self.saved[checkpoint.depth];
        if let Some(copy) = &saved.copy {
            labels.clone_from(copy);
            self.trail.clear();
        }
        for (from, to, label) in self.trail.drain(saved.trail_length..).rev() {
            labels.write_one_way(from, to, label.words());
            labels.mirror(from, to);
        }
        labels.resize(saved.nodes);
        Ok(&saved.pending)
    }

    /// Gives up this checkpoint and all later ones.
    pub(super) fn release(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.require(checkpoint)?;
        self.saved.truncate(checkpoint.depth);
        if !self.keeps_trail() {
            self.trail.clear();
        }
        Ok(())
    }

    /// A network only grows from one checkpoint to the next, so those with a copy come first.
    #[inline]
    fn keeps_trail(&self) -> bool {
        self.saved.last().is_some_and(|saved| saved.copy.is_none())
    }

    fn require(&self, checkpoint: Checkpoint) -> Result<(), Error> {
        let is_valid = self.saved.get(checkpoint.depth).is_some_and(|saved| saved.id == checkpoint.id);
        if is_valid { Ok(()) } else { Err(Error::StaleCheckpoint) }
    }
}
