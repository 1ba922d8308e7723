//! A network under closure, which can grow and be rolled back.

use super::conflict::{Conflict, Stop};
use super::labels::Labels;
use super::queue::Queue;
use super::revision::{Revision, revision};
use super::undo::{Checkpoint, Pending, Undo};
use super::{atomic, rounds};
use crate::Error;
use crate::limits::{Clock, Limits};
use opra_check::Step;
use opra_core::kernel::Kernel;
use opra_relation::{Granularity, Network, RelationSet};

/// From this many nodes on, the first closure runs in parallel rounds.
pub(super) const ROUNDS_FROM: usize = 48;
/// While a network is loaded, the clock is read once for this many rows or constraints.
const LOADS_BETWEEN_LOOKS: usize = 64;

/// Labels for every pair of nodes, with incremental closure.
///
/// ```
/// use opra_reason::Reasoner;
/// use opra_relation::{Granularity, RelationSet};
///
/// let m = Granularity::new(2)?;
/// let ahead = RelationSet::parse(m, "0_4")?;
/// let mut reasoner = Reasoner::new(m)?;
/// let [a, b, c] = [(); 3].map(|()| reasoner.add_node());
/// reasoner.constrain(a, b, &ahead)?;
/// reasoner.constrain(b, c, &ahead)?;
///
/// let before = reasoner.checkpoint();
/// reasoner.constrain(c, a, &ahead)?;
/// assert!(reasoner.propagate().is_err());
///
/// reasoner.roll_back(before)?;
/// assert!(reasoner.propagate().is_ok());
/// assert_eq!(reasoner.label(a, c), ahead);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reasoner {
    /// A search narrows these directly, and undoes that by a trail of its own.
    pub(crate) labels: Labels,
    kernel: Kernel,
    queue: Queue,
    conflict: Option<Conflict>,
    undo: Undo,
    /// While recording, each revision that narrowed a label.
    revisions: Option<Vec<Revision>>,
    /// Working memory of `revise`.
    changed: Vec<usize>,
}

impl Reasoner {
    /// A reasoner without nodes.
    pub fn new(m: Granularity) -> Result<Self, Error> {
        let kernel = Kernel::fastest(m).map_err(|_| Error::TooFine(m))?;
        Ok(Self {
            labels: Labels::new(m),
            kernel,
            queue: Queue::new(0),
            conflict: None,
            undo: Undo::default(),
            revisions: None,
            changed: Vec::new(),
        })
    }

    /// A reasoner with the network's nodes and constraints, not yet propagated.
    pub fn from_network(network: &Network) -> Result<Self, Error> {
        Ok(Self::from_network_by(network, &Clock::default())?.expect("this clock is never up"))
    }

    /// `None` if the clock is up first: filling gigabytes takes seconds.
    pub(crate) fn from_network_by(network: &Network, clock: &Clock) -> Result<Option<Self>, Error> {
        let mut reasoner = Self::new(network.m())?;
        let nodes = network.nodes().len();
        let is_up_after = |place: usize| (place + 1).is_multiple_of(LOADS_BETWEEN_LOOKS) && clock.is_up();
        for node in 0..nodes {
            reasoner.labels.push_row(nodes);
            if is_up_after(node) {
                return Ok(None);
            }
        }
        reasoner.resize(nodes);
        for (place, constraint) in network.constraints().iter().enumerate() {
            reasoner.constrain(constraint.from, constraint.to, &constraint.relations)?;
            if is_up_after(place) {
                return Ok(None);
            }
        }
        Ok(Some(reasoner))
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.labels.m()
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.labels.nodes()
    }

    /// The relations still possible from one node to another.
    ///
    /// # Panics
    /// If either is not a node.
    pub fn label(&self, from: usize, to: usize) -> RelationSet {
        self.labels.get(from, to)
    }

    /// Each pair of different nodes, the lower first, with its label.
    pub fn labels(&self) -> impl Iterator<Item = (usize, usize, RelationSet)> + '_ {
        let nodes = self.nodes();
        (0..nodes).flat_map(move |from| (from + 1..nodes).map(move |to| (from, to, self.label(from, to))))
    }

    /// A copy of the present state, without the checkpoints and what they have recorded.
    pub fn snapshot(&self) -> Self {
        Self {
            labels: self.labels.clone(),
            kernel: self.kernel.clone(),
            queue: self.queue.clone(),
            conflict: self.conflict,
            undo: Undo::default(),
            revisions: None,
            changed: Vec::new(),
        }
    }

    /// Adds a node about which nothing is known, and returns its number.
    pub fn add_node(&mut self) -> usize {
        self.resize(self.nodes() + 1);
        self.nodes() - 1
    }

    /// Requires that one of `relations` holds. Its consequences, a conflict included, show at the
    /// next [`propagate`](Self::propagate).
    pub fn constrain(&mut self, from: usize, to: usize, relations: &RelationSet) -> Result<(), Error> {
        if from.max(to) >= self.nodes() {
            return Err(opra_relation::Error::UnknownNode(from.max(to)).into());
        }
        let before = self.label(from, to);
        let after = before.intersection(relations)?;
        if after == before || self.conflict.is_some() {
            return Ok(());
        }
        // A node's label to itself has one relation, so it can only become empty, and is not stored then.
        if from != to {
            self.labels.write_one_way(from, to, after.words());
            self.follow_up(from, to);
        }
        if after.is_empty() {
            self.conflict = Some(Conflict { from, to, via: None });
        }
        Ok(())
    }

    /// Computes the algebraic closure. After a conflict the labels mean nothing, and it is
    /// reported again until a [`roll_back`](Self::roll_back).
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        match self.propagate_until(None) {
            Err(Stop::Conflict(conflict)) => Err(conflict),
            // Without a clock there is no timeout.
            Ok(()) | Err(Stop::Timeout) => Ok(()),
        }
    }

    /// As [`propagate`](Self::propagate), but `None` if the timeout or a request to stop comes
    /// first. The labels are then sound but not closed, and the next call goes on from there.
    pub fn propagate_within(&mut self, limits: &Limits) -> Option<Result<(), Conflict>> {
        match self.propagate_until(Some(&limits.start())) {
            Ok(()) => Some(Ok(())),
            Err(Stop::Conflict(conflict)) => Some(Err(conflict)),
            Err(Stop::Timeout) => None,
        }
    }

    /// Marks the present state. From now on, changes are recorded so that they can be undone.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.undo.checkpoint(&self.labels, Pending { waiting: self.queue.waiting(), conflict: self.conflict })
    }

    /// Undoes every node, constraint and consequence since the checkpoint. It stays valid;
    /// later ones do not.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        let pending = self.undo.roll_back(checkpoint, &mut self.labels)?;
        self.queue.clear();
        self.queue.resize(self.labels.nodes());
        for &(a, b) in &pending.waiting {
            self.queue.push(a, b, self.labels.rank(a, b));
        }
        self.conflict = pending.conflict;
        Ok(())
    }

    /// Keeps the present state, and gives up this checkpoint and all later ones.
    pub fn release(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.undo.release(checkpoint)
    }

    /// From now on, keeps each revision that narrows a label. Rolling back drops none of them.
    pub(crate) fn record_revisions(&mut self) {
        self.revisions.get_or_insert_default();
    }

    /// The revisions since the last call, in an order in which they can be replayed.
    pub(super) fn take_recorded(&mut self) -> Vec<Revision> {
        self.revisions.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The same, as the steps of a certificate.
    pub(crate) fn take_revisions(&mut self) -> Vec<Step> {
        self.take_recorded().into_iter().map(Step::Revise).collect()
    }

    /// The first closure of a network, in the quickest way that suits it.
    pub(crate) fn close(&mut self, clock: &Clock) -> Result<(), Stop> {
        let is_atomic = atomic::applies_to(&self.labels);
        let is_large = self.nodes() >= ROUNDS_FROM;
        // Only the queue remembers a conflict, and records changes for a checkpoint.
        let needs_queue = self.conflict.is_some() || !self.undo.is_idle();
        if needs_queue || !(is_atomic || is_large) {
            return self.propagate_until(Some(clock));
        }
        let revisions = self.revisions.as_mut();
        if is_atomic {
            atomic::check(&self.labels, is_large, revisions, clock)?;
        } else {
            self.labels.edit_rows(|rows| rounds::close(rows, &self.kernel, revisions, clock))?;
        }
        // What the constraints have put in the queue is done.
        self.queue = Queue::new(self.nodes());
        Ok(())
    }

    /// Works off the queue.
    pub(crate) fn propagate_until(&mut self, clock: Option<&Clock>) -> Result<(), Stop> {
        let mut steps = 0;
        loop {
            if let Some(conflict) = self.conflict {
                return Err(Stop::Conflict(conflict));
            }
            if clock.is_some_and(|clock| clock.is_up_after_step(&mut steps, self.m())) {
                return Err(Stop::Timeout);
            }
            let Some((a, b)) = self.queue.pop() else { return Ok(()) };
            self.conflict = self.revise(a, b).or_else(|| self.revise(b, a));
        }
    }

    /// Narrows every label from `from` by the path through `via`.
    fn revise(&mut self, from: usize, via: usize) -> Option<Conflict> {
        let mut changed = std::mem::take(&mut self.changed);
        self.labels.revise_one_way(&mut self.kernel, from, via, &mut changed);
        if let Some(revisions) = &mut self.revisions {
            revisions.extend(changed.iter().map(|&to| revision(from, via, to)));
        }
        // Even after a conflict every change is followed up, because that also puts it on the trail.
        let mut conflict = None;
        for &to in &changed {
            let size = self.follow_up(from, to);
            if size == 0 && conflict.is_none() {
                conflict = Some(Conflict { from, to, via: Some(via) });
            }
        }
        self.changed = changed;
        conflict
    }

    /// After the label from `from` to `to` has shrunk: remembers, mirrors and queues it, and returns its size.
    fn follow_up(&mut self, from: usize, to: usize) -> u32 {
        // The other direction still has the old label.
        self.undo.remember(&self.labels, to, from);
        let size = self.labels.mirror(from, to);
        self.queue.push(from, to, self.labels.rank(from, to));
        size
    }

    fn resize(&mut self, nodes: usize) {
        self.labels.resize(nodes);
        self.queue.resize(nodes);
    }
}
