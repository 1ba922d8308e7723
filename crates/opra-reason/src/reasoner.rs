//! A network under closure, which can grow and be rolled back.

use crate::limits::Clock;
use crate::queue::{Queue, pair_count, pair_index, pairs, rank};
use crate::{Error, rounds};
use opra_core::kernel::{Kernel, SetRow};
use opra_relation::{Granularity, Network, RelationSet};
use std::sync::atomic::{AtomicU64, Ordering};

/// From this many nodes on, the first closure runs in parallel rounds.
pub(crate) const ROUNDS_FROM: usize = 48;
/// Up to this size a checkpoint copies all labels, which is quicker than recording each change.
const COPY_BYTES: u128 = 32 << 10;
/// Pairs propagated between two looks at the clock, at small m.
const CLOCK_INTERVAL: u64 = 64;

/// Where a network turned out to be inconsistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// One end of the label that became empty.
    pub from: usize,
    /// Its other end.
    pub to: usize,
    /// The third node of the triangle that emptied it, or `None` if constraints on the pair itself did.
    pub via: Option<usize>,
}

impl Conflict {
    /// The conflict in words, given the nodes' names.
    pub fn describe(&self, names: &[String]) -> String {
        let name = |node: usize| names.get(node).map_or(node.to_string(), |name| opra_relation::excerpt(name));
        let (from, to) = (name(self.from), name(self.to));
        match self.via.map(name) {
            Some(via) => format!("the triangle {from}, {via}, {to} leaves no relation from {from} to {to}"),
            None if self.from == self.to => format!("the constraint from {from} to itself does not allow s_0"),
            None => format!("the constraints from {from} to {to} leave no relation"),
        }
    }
}

/// A state of a [`Reasoner`] to return to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    depth: usize,
    id: u64,
}

#[derive(Clone, Debug)]
struct Saved {
    id: u64,
    nodes: usize,
    trail: usize,
    /// The rows and sizes of a small network.
    copy: Option<(Vec<SetRow>, Vec<u32>)>,
    waiting: Vec<(usize, usize)>,
    conflict: Option<Conflict>,
}

/// Why propagation ended early.
pub(crate) enum Stop {
    Conflict(Conflict),
    Timeout,
}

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
    m: Granularity,
    /// `rows[a]` has the labels from a. Each pair is stored in both directions.
    rows: Vec<SetRow>,
    /// By `pair_index`.
    sizes: Vec<u32>,
    kernel: Kernel,
    queue: Queue,
    conflict: Option<Conflict>,
    /// Earlier labels, kept only while the last checkpoint has no copy.
    trail: Vec<(usize, usize, RelationSet)>,
    saved: Vec<Saved>,
    changed: Vec<usize>,
}

impl Reasoner {
    /// A reasoner without nodes.
    pub fn new(m: Granularity) -> Result<Self, Error> {
        let kernel = Kernel::fastest(m).map_err(|_| Error::TooFine(m))?;
        let (rows, sizes, trail, saved, changed) = Default::default();
        Ok(Self { m, rows, sizes, kernel, queue: Queue::new(), conflict: None, trail, saved, changed })
    }

    /// A reasoner with the network's nodes and constraints, not yet propagated.
    pub fn from_network(network: &Network) -> Result<Self, Error> {
        Ok(Self::from_network_by(network, &Clock::default())?.expect("this clock is never up"))
    }

    /// `None` if the clock is up first: filling gigabytes takes seconds.
    pub(crate) fn from_network_by(network: &Network, clock: &Clock) -> Result<Option<Self>, Error> {
        let (mut reasoner, nodes) = (Self::new(network.m())?, network.nodes().len());
        let is_up = |step: usize| step % 64 == 63 && clock.is_up();
        for node in 0..nodes {
            reasoner.push_row(nodes);
            if is_up(node) {
                return Ok(None);
            }
        }
        reasoner.resize(nodes);
        for (place, constraint) in network.constraints().iter().enumerate() {
            reasoner.constrain(constraint.from, constraint.to, &constraint.relations)?;
            if is_up(place) {
                return Ok(None);
            }
        }
        Ok(Some(reasoner))
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.m
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.rows.len()
    }

    /// The relations still possible from one node to another.
    ///
    /// # Panics
    /// If either is not a node.
    pub fn label(&self, from: usize, to: usize) -> RelationSet {
        self.rows[from].get(to)
    }

    /// Each pair of different nodes, the lower first, with its label.
    pub fn labels(&self) -> impl Iterator<Item = (usize, usize, RelationSet)> + '_ {
        let nodes = self.nodes();
        (0..nodes).flat_map(move |from| (from + 1..nodes).map(move |to| (from, to, self.label(from, to))))
    }

    /// A copy of the present state, without the checkpoints and what they have recorded.
    pub fn snapshot(&self) -> Self {
        let (rows, sizes, kernel, queue) =
            (self.rows.clone(), self.sizes.clone(), self.kernel.clone(), self.queue.clone());
        Self { rows, sizes, kernel, queue, trail: Vec::new(), saved: Vec::new(), changed: Vec::new(), ..*self }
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
        if from != to {
            self.rows[from].set(to, &after)?;
            self.mirror(from, to);
        }
        self.conflict = after.is_empty().then_some(Conflict { from, to, via: None });
        Ok(())
    }

    /// Computes the algebraic closure. After a conflict the labels mean nothing, and it is
    /// reported again until a [`roll_back`](Self::roll_back).
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        self.propagate_until(None).or_else(|stop| match stop {
            Stop::Conflict(conflict) => Err(conflict),
            Stop::Timeout => Ok(()),
        })
    }

    /// Marks the present state. From now on, changes are recorded so that they can be undone.
    pub fn checkpoint(&mut self) -> Checkpoint {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let is_small =
            SetRow::bytes(self.m, self.nodes() as u64).is_ok_and(|row| row * self.nodes() as u128 <= COPY_BYTES);
        let copy = is_small.then(|| (self.rows.clone(), self.sizes.clone()));
        self.saved.push(Saved {
            id,
            copy,
            nodes: self.nodes(),
            trail: self.trail.len(),
            waiting: self.queue.waiting(),
            conflict: self.conflict,
        });
        Checkpoint { depth: self.saved.len() - 1, id }
    }

    /// Undoes every node, constraint and consequence since the checkpoint. It stays valid;
    /// later ones do not.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.saved_at(checkpoint)?;
        self.saved.truncate(checkpoint.depth + 1);
        self.queue.clear();
        let saved = &self.saved[checkpoint.depth];
        if let Some((rows, sizes)) = &saved.copy {
            self.rows.clone_from(rows);
            self.sizes.clone_from(sizes);
            self.trail.clear();
        }
        for (a, b, label) in self.trail.drain(saved.trail..).rev() {
            let Ok([row, mirror]) = self.rows.get_disjoint_mut([a, b]) else {
                unreachable!("the trail has pairs of different nodes")
            };
            row.set(b, &label)?;
            mirror.set_converse(a, row, b);
            self.sizes[pair_index(a, b)] = label.len() as u32;
        }
        for &(a, b) in &saved.waiting {
            self.queue.push(a, b, rank(self.sizes[pair_index(a, b)], self.m.relation_count() as u32));
        }
        self.conflict = saved.conflict;
        self.resize(saved.nodes);
        Ok(())
    }

    /// Keeps the present state, and gives up this checkpoint and all later ones.
    pub fn release(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.saved_at(checkpoint)?;
        self.saved.truncate(checkpoint.depth);
        if !self.keeps_trail() {
            self.trail.clear();
        }
        Ok(())
    }

    /// A network only grows from one checkpoint to the next, so those with a copy come first.
    fn keeps_trail(&self) -> bool {
        self.saved.last().is_some_and(|saved| saved.copy.is_none())
    }

    fn saved_at(&self, checkpoint: Checkpoint) -> Result<&Saved, Error> {
        self.saved.get(checkpoint.depth).filter(|saved| saved.id == checkpoint.id).ok_or(Error::StaleCheckpoint)
    }

    /// About how many bytes are kept for rolling back, with room for the trail to double.
    pub(crate) fn undo_bytes(&self) -> u128 {
        let entry = size_of::<(usize, usize, RelationSet)>();
        let spilled = if self.m.get() > 4 { self.m.relation_count() as usize / 8 } else { 0 };
        let copies = self.saved.partition_point(|saved| saved.copy.is_some());
        (self.trail.len() * (2 * entry + spilled)) as u128 + copies as u128 * COPY_BYTES
    }

    /// The number of relations in each label, by `pair_index`.
    pub(crate) fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The first closure of a network, which has no checkpoint to record changes for.
    pub(crate) fn close(&mut self, clock: &Clock) -> Result<(), Stop> {
        if self.nodes() >= ROUNDS_FROM && self.conflict.is_none() && self.saved.is_empty() {
            self.queue = Queue::new();
            self.queue.resize(self.nodes());
            // Inside the pool, the threads need not be woken for each round.
            rayon::scope(|_| rounds::close(&mut self.rows, &self.kernel, clock))?;
            pairs(self.rows.len())
                .zip(&mut self.sizes)
                .for_each(|((low, high), size)| *size = self.rows[high].size(low));
        }
        self.propagate_until(Some(clock))
    }

    pub(crate) fn propagate_until(&mut self, clock: Option<&Clock>) -> Result<(), Stop> {
        let interval = if self.m.get() <= 4 { CLOCK_INTERVAL } else { 1 };
        let mut steps = 0_u64;
        while self.conflict.is_none() {
            steps += 1;
            if let Some(clock) = clock.filter(|_| steps.is_multiple_of(interval)) {
                clock.count(interval);
                if clock.is_up() {
                    return Err(Stop::Timeout);
                }
            }
            let Some((a, b)) = self.queue.pop() else { return Ok(()) };
            self.conflict = self.revise(a, b).or_else(|| self.revise(b, a));
        }
        self.conflict.map_or(Ok(()), |conflict| Err(Stop::Conflict(conflict)))
    }

    /// Narrows every label from `from` by the path through `via`.
    fn revise(&mut self, from: usize, via: usize) -> Option<Conflict> {
        let Ok([target, right]) = self.rows.get_disjoint_mut([from, via]) else {
            unreachable!("the queue has pairs of different nodes")
        };
        let mut changed = std::mem::take(&mut self.changed);
        self.kernel.revise(target, via, right, &mut changed);
        // Even after a conflict every change is mirrored, because that also puts it on the trail.
        let emptied =
            changed.iter().fold(None, |first, &to| if self.mirror(from, to) == 0 { first.or(Some(to)) } else { first });
        self.changed = changed;
        emptied.map(|to| Conflict { from, to, via: Some(via) })
    }

    /// Follows up a change of the label from `from` to `to`, and returns its size.
    /// The other direction still has the old label, which goes on the trail.
    fn mirror(&mut self, from: usize, to: usize) -> u32 {
        let keeps_trail = self.keeps_trail();
        let Ok([row, mirror]) = self.rows.get_disjoint_mut([from, to]) else {
            unreachable!("a label and its converse always allow s_0")
        };
        if keeps_trail {
            self.trail.push((to, from, mirror.get(from)));
        }
        let size = mirror.meet_converse(from, row, to);
        self.sizes[pair_index(from, to)] = size;
        self.queue.push(from, to, rank(size, self.m.relation_count() as u32));
        size
    }

    fn push_row(&mut self, nodes: usize) {
        const LIMITS: &str = "the kernel has accepted the granularity";
        let identity = RelationSet::single(opra_core::identity(self.m)).expect(LIMITS);
        let mut row = SetRow::universal(self.m, nodes).expect(LIMITS);
        row.set(self.rows.len(), &identity).expect(LIMITS);
        self.rows.push(row);
    }

    fn resize(&mut self, nodes: usize) {
        self.rows.truncate(nodes);
        self.rows.iter_mut().filter(|row| row.len() != nodes).for_each(|row| row.resize(nodes));
        (self.rows.len()..nodes).for_each(|_| self.push_row(nodes));
        self.sizes.resize(pair_count(nodes), self.m.relation_count() as u32);
        self.queue.resize(nodes);
    }
}
