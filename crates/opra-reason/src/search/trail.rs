//! The labels of a search, and every change to them since the *root*: what holds without a decision.
//!
//! A pair is known by its `pair_index`, and its label is the one from its lower node to its higher.
//! A label can shrink many times, so each change links to the one before it of the same pair.

use super::bits::Bits;
use crate::limits::Clock;
use crate::pairs::{pair_count, pair_index};
use crate::{Error, Reasoner};
use opra_core::kernel::Kernel;
use opra_relation::Granularity;

/// A place on the trail, counted from 1.
pub(super) type Time = u32;
/// The time of all that holds at the root.
pub(super) const ROOT: Time = 0;

/// A number of decisions. Each change belongs to the level of the last decision up to it.
pub(super) type Level = u32;

/// Why a label shrank.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Decision,
    /// The path from this end of the pair, through `via`, to its other end.
    Triangle {
        from: u32,
        via: u32,
    },
    /// The learned clause in this slot.
    Clause(u32),
}

/// A change to a pair's label, by its reason alone.
#[derive(Clone, Copy)]
pub(super) struct Implication {
    pub(super) pair: u32,
    pub(super) reason: Reason,
}

pub(super) struct Change<B> {
    pub(super) pair: u32,
    pub(super) level: Level,
    pub(super) reason: Reason,
    pub(super) before: B,
    /// The change before this one of the same pair.
    previous: Time,
}

pub(super) struct Trail<B> {
    m: Granularity,
    /// Has the same labels, in the rows that the kernel revises.
    reasoner: Reasoner,
    kernel: Kernel,
    /// By pair, as are the next three: its lower and its higher node.
    ends: Vec<[u32; 2]>,
    labels: Vec<B>,
    root_labels: Vec<B>,
    last_changes: Vec<Time>,
    changes: Vec<Change<B>>,
    /// The time of each decision.
    decisions: Vec<Time>,
}

impl<B: Bits> Trail<B> {
    /// A trail whose root has the reasoner's labels. `None` if the clock is up first.
    pub(super) fn new(reasoner: Reasoner, clock: &Clock) -> Result<Option<Self>, Error> {
        let nodes = reasoner.nodes();
        let pairs = pair_count(nodes);
        let mut trail = Self {
            m: reasoner.m(),
            kernel: Kernel::fastest(reasoner.m())?,
            reasoner,
            ends: Vec::with_capacity(pairs),
            labels: Vec::with_capacity(pairs),
            root_labels: Vec::with_capacity(pairs),
            last_changes: vec![ROOT; pairs],
            changes: Vec::new(),
            decisions: Vec::new(),
        };
        for high in 0..nodes {
            if clock.is_up() {
                return Ok(None);
            }
            for low in 0..high {
                let label = trail.read_row(low, high);
                trail.ends.push([low as u32, high as u32]);
                trail.root_labels.push(label.clone());
                trail.labels.push(label);
            }
        }
        Ok(Some(trail))
    }

    #[inline]
    pub(super) fn m(&self) -> Granularity {
        self.m
    }

    pub(super) fn reasoner(&self) -> &Reasoner {
        &self.reasoner
    }

    /// The bytes of the changes, with room for their list to double.
    pub(super) fn bytes(&self) -> usize {
        self.changes.len() * (2 * size_of::<Change<B>>() + B::heap_bytes(self.m))
    }

    #[inline]
    pub(super) fn ends(&self, pair: usize) -> [usize; 2] {
        self.ends[pair].map(|node| node as usize)
    }

    /// The `[from, via, to]` of a [`Reason::Triangle`].
    #[inline]
    pub(super) fn triangle(&self, pair: usize, from: u32, via: u32) -> [usize; 3] {
        let [low, high] = self.ends[pair];
        let to = if from == low { high } else { low };
        [from as usize, via as usize, to as usize]
    }

    #[inline]
    pub(super) fn label(&self, pair: usize) -> &B {
        &self.labels[pair]
    }

    #[inline]
    pub(super) fn root_label(&self, pair: usize) -> &B {
        &self.root_labels[pair]
    }

    /// By pair: the number of relations in its label.
    #[inline]
    pub(super) fn sizes(&self) -> &[u32] {
        self.reasoner.labels.sizes()
    }

    pub(super) fn level(&self) -> Level {
        self.decisions.len() as Level
    }

    pub(super) fn changes(&self) -> &[Change<B>] {
        &self.changes
    }

    #[inline]
    pub(super) fn change(&self, time: Time) -> &Change<B> {
        &self.changes[time as usize - 1]
    }

    /// When the decision of this level, from 1, was made.
    pub(super) fn time_of_decision(&self, level: Level) -> Time {
        self.decisions[level as usize - 1]
    }

    /// How many changes the levels up to this one have. It has to be below the present level.
    pub(super) fn changes_up_to(&self, level: Level) -> usize {
        self.time_of_decision(level + 1) as usize - 1
    }

    /// The label just before that time.
    #[inline]
    pub(super) fn label_before(&self, pair: usize, time: Time) -> &B {
        let mut label = &self.labels[pair];
        let mut since = self.last_changes[pair];
        while since >= time {
            label = &self.change(since).before;
            since = self.change(since).previous;
        }
        label
    }

    /// When the label last changed before that time.
    #[inline]
    pub(super) fn last_change_before(&self, pair: usize, time: Time) -> Time {
        let mut last = self.last_changes[pair];
        while last >= time {
            last = self.change(last).previous;
        }
        last
    }

    /// When the label lost the last of these relations. It has none of them, and had some at the root.
    #[inline]
    pub(super) fn time_of_loss(&self, pair: usize, relations: &B) -> Time {
        let mut time = self.last_changes[pair];
        while !self.change(time).before.meets(relations) {
            time = self.change(time).previous;
        }
        time
    }

    /// Gives a pair a smaller label, and returns its size. A decision starts a level.
    pub(super) fn narrow(&mut self, pair: usize, label: B, reason: Reason) -> u32 {
        if let Reason::Decision = reason {
            self.decisions.push(self.next_time());
        }
        let size = self.write_rows(pair, &label);
        self.record(pair, label, reason);
        size
    }

    /// Narrows the row of `from` by the paths through `via`, and lists the other ends of the labels
    /// that shrank. [`take_revised`](Self::take_revised) has to follow for each.
    #[inline]
    pub(super) fn revise_row(&mut self, from: usize, via: usize, changed: &mut Vec<usize>) {
        self.reasoner.labels.revise_one_way(&mut self.kernel, from, via, changed);
    }

    /// Takes over a label that has shrunk in the row of `from`, and returns its size.
    #[inline]
    pub(super) fn take_revised(&mut self, from: usize, via: usize, to: usize) -> u32 {
        let forth = self.read_row(from, to);
        let back = self.converse(&forth);
        let size = forth.len();
        self.reasoner.labels.write_back(from, to, back.as_ref(), size);
        let label = if from < to { forth } else { back };
        self.record(pair_index(from, to), label, Reason::Triangle { from: from as u32, via: via as u32 });
        size
    }

    /// Undoes every level above this one, which has to be below the present level.
    pub(super) fn backtrack(&mut self, level: Level) {
        let kept = self.changes_up_to(level);
        self.decisions.truncate(level as usize);
        while self.changes.len() > kept {
            let Some(change) = self.changes.pop() else { break };
            // Of a pair's changes that are undone, only the earliest has the label to return to.
            if change.previous as usize <= kept {
                let pair = change.pair as usize;
                self.write_rows(pair, &change.before);
                self.labels[pair] = change.before;
                self.last_changes[pair] = change.previous;
            }
        }
    }

    /// With no decision made, the changes hold for good.
    pub(super) fn move_changes_to_root(&mut self) {
        debug_assert!(self.decisions.is_empty());
        for change in self.changes.drain(..) {
            let pair = change.pair as usize;
            self.root_labels[pair].clone_from(&self.labels[pair]);
            self.last_changes[pair] = ROOT;
        }
    }

    /// What the path from `a` through `b` to `c` allows. All three sets are from a lower node to a higher.
    pub(super) fn along(&mut self, [a, b, c]: [usize; 3], ab: &B, bc: &B) -> B {
        // Starting at the lower end, the result needs no turning.
        if a > c {
            return self.along([c, b, a], bc, ab);
        }
        let ab = self.turned(ab, a, b);
        let bc = self.turned(bc, b, c);
        let mut ac = B::empty(self.m);
        self.kernel.compose_words(ab.as_ref(), bc.as_ref(), ac.as_mut());
        ac
    }

    /// A pair's set, as seen from its end `from`.
    #[inline]
    fn turned(&self, set: &B, from: usize, to: usize) -> B {
        if from < to { set.clone() } else { self.converse(set) }
    }

    #[inline]
    fn converse(&self, set: &B) -> B {
        let mut converse = B::empty(self.m);
        self.kernel.converse_words(set.as_ref(), converse.as_mut());
        converse
    }

    #[inline]
    fn next_time(&self) -> Time {
        self.changes.len() as Time + 1
    }

    #[inline]
    fn record(&mut self, pair: usize, label: B, reason: Reason) {
        let now = self.next_time();
        let before = std::mem::replace(&mut self.labels[pair], label);
        let previous = std::mem::replace(&mut self.last_changes[pair], now);
        self.changes.push(Change { pair: pair as u32, level: self.level(), reason, before, previous });
    }

    #[inline]
    fn read_row(&self, from: usize, to: usize) -> B {
        let mut label = B::empty(self.m);
        self.reasoner.labels.read(from, to, label.as_mut());
        label
    }

    /// Writes a label to the rows of both its nodes, and returns its size.
    #[inline]
    fn write_rows(&mut self, pair: usize, label: &B) -> u32 {
        let [low, high] = self.ends(pair);
        let back = self.converse(label);
        let size = label.len();
        self.reasoner.labels.write_one_way(low, high, label.as_ref());
        self.reasoner.labels.write_back(low, high, back.as_ref(), size);
        size
    }
}
