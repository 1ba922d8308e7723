//! The labels of a search, and every change to them since the last that holds without a choice.
//!
//! A pair is known by its `pair_index`, and its label is the one from its lower node to its higher.

use super::bits::Bits;
use crate::Reasoner;
use crate::pairs::{pair_index, pairs};
use opra_core::kernel::Kernel;
use opra_relation::Granularity;

/// A place on the trail, counted from 1. Time 0 is the root: what holds without any choice.
pub(super) type Time = u32;

/// Why a label shrank.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Choice,
    /// The path from this end of the pair, through `via`, to its other end.
    Path {
        from: u32,
        via: u32,
    },
    /// The nogood in this slot.
    Nogood(u32),
}

pub(super) struct Change<B> {
    pub(super) pair: u32,
    /// The number of choices up to here.
    pub(super) level: u32,
    pub(super) cause: Cause,
    pub(super) before: B,
    /// The change before this one of the same pair.
    previous: Time,
}

pub(super) struct Trail<B> {
    pub(super) m: Granularity,
    /// Has the same labels, in rows.
    pub(super) reasoner: Reasoner,
    pub(super) kernel: Kernel,
    ends: Vec<[u32; 2]>,
    labels: Vec<B>,
    roots: Vec<B>,
    last_changes: Vec<Time>,
    changes: Vec<Change<B>>,
    /// The time of each choice.
    choices: Vec<Time>,
}

impl<B: Bits> Trail<B> {
    /// A trail whose pairs have yet to be loaded.
    pub(super) fn new(reasoner: Reasoner, kernel: Kernel) -> Self {
        let ends: Vec<_> = pairs(reasoner.nodes()).map(|(low, high)| [low as u32, high as u32]).collect();
        let (labels, roots) = (Vec::with_capacity(ends.len()), Vec::with_capacity(ends.len()));
        let (m, last_changes) = (reasoner.m(), vec![0; ends.len()]);
        Self { m, reasoner, kernel, ends, labels, roots, last_changes, changes: Vec::new(), choices: Vec::new() }
    }

    /// Loads the pairs of a node with those below it. The nodes must come in order.
    pub(super) fn load(&mut self, high: usize) {
        for low in 0..high {
            let label = self.read(low, high);
            self.roots.push(label.clone());
            self.labels.push(label);
        }
    }

    /// The bytes of the changes, with room for their list to double.
    pub(super) fn bytes(&self) -> usize {
        self.changes.len() * (2 * size_of::<Change<B>>() + B::heap_bytes(self.m))
    }

    #[inline]
    pub(super) fn ends(&self, pair: usize) -> [usize; 2] {
        self.ends[pair].map(|node| node as usize)
    }

    /// The `[from, via, to]` of a [`Cause::Path`].
    #[inline]
    pub(super) fn triangle(&self, pair: usize, from: u32, via: u32) -> [usize; 3] {
        let [low, high] = self.ends[pair];
        [from, via, low ^ high ^ from].map(|node| node as usize)
    }

    #[inline]
    pub(super) fn label(&self, pair: usize) -> &B {
        &self.labels[pair]
    }

    #[inline]
    pub(super) fn root(&self, pair: usize) -> &B {
        &self.roots[pair]
    }

    #[inline]
    pub(super) fn sizes(&self) -> &[u32] {
        self.reasoner.labels.sizes()
    }

    pub(super) fn level(&self) -> u32 {
        self.choices.len() as u32
    }

    pub(super) fn changes(&self) -> &[Change<B>] {
        &self.changes
    }

    #[inline]
    pub(super) fn change(&self, time: Time) -> &Change<B> {
        &self.changes[time as usize - 1]
    }

    /// When the choice of this level, from 1, was made.
    pub(super) fn time_of_choice(&self, level: u32) -> Time {
        self.choices[level as usize - 1]
    }

    /// The label just before that time, and the time at which it became so.
    #[inline]
    pub(super) fn label_before(&self, pair: usize, time: Time) -> (&B, Time) {
        let (mut label, mut since) = (&self.labels[pair], self.last_changes[pair]);
        while since >= time {
            (label, since) = (&self.change(since).before, self.change(since).previous);
        }
        (label, since)
    }

    /// When the label lost the last of these relations. It has none of them, and its root has some.
    #[inline]
    pub(super) fn time_of_loss(&self, pair: usize, relations: &B) -> Time {
        let mut time = self.last_changes[pair];
        while !self.change(time).before.meets(relations) {
            time = self.change(time).previous;
        }
        time
    }

    /// Gives a pair a smaller label, and returns its size. A choice starts a level.
    pub(super) fn narrow(&mut self, pair: usize, label: B, cause: Cause) -> u32 {
        if let Cause::Choice = cause {
            self.choices.push(self.changes.len() as Time + 1);
        }
        let size = self.write(pair, &label);
        self.record(pair, label, cause);
        size
    }

    /// Takes over a label that the kernel has narrowed in the row of `from`, and returns its size.
    #[inline]
    pub(super) fn take_revised(&mut self, from: usize, via: usize, to: usize) -> u32 {
        let forth = self.read(from, to);
        let (back, size) = (self.converse(&forth), forth.len());
        self.reasoner.labels.write_back(from, to, back.as_ref(), size);
        let label = if from < to { forth } else { back };
        self.record(pair_index(from, to), label, Cause::Path { from: from as u32, via: via as u32 });
        size
    }

    /// Undoes every level above this one.
    pub(super) fn go_back(&mut self, level: u32) {
        let Some(&start) = self.choices.get(level as usize) else { return };
        self.choices.truncate(level as usize);
        while self.changes.len() >= start as usize {
            let Some(Change { pair, before, previous, .. }) = self.changes.pop() else { break };
            // Only a pair's earliest change has the label to return to.
            if previous < start {
                let pair = pair as usize;
                self.write(pair, &before);
                (self.labels[pair], self.last_changes[pair]) = (before, previous);
            }
        }
    }

    /// With no choice made, the changes hold for good: they become part of the root.
    pub(super) fn settle(&mut self) {
        debug_assert!(self.choices.is_empty());
        for pair in self.changes.drain(..).map(|change| change.pair as usize) {
            self.roots[pair].clone_from(&self.labels[pair]);
            self.last_changes[pair] = 0;
        }
    }

    /// What the path from `a` through `b` to `c` allows, given these labels of its two pairs.
    #[inline]
    pub(super) fn along(&mut self, [a, b, c]: [usize; 3], ab: &B, bc: &B) -> B {
        let ([a, c], [ab, bc]) = if a < c { ([a, c], [ab, bc]) } else { ([c, a], [bc, ab]) };
        let (ab, bc) = (self.directed(ab, a, b), self.directed(bc, b, c));
        let mut ac = B::empty(self.m);
        self.kernel.compose_words(ab.as_ref(), bc.as_ref(), ac.as_mut());
        ac
    }

    #[inline]
    fn directed(&self, label: &B, from: usize, to: usize) -> B {
        if from < to { label.clone() } else { self.converse(label) }
    }

    #[inline]
    fn converse(&self, label: &B) -> B {
        let mut converse = B::empty(self.m);
        self.kernel.converse_words(label.as_ref(), converse.as_mut());
        converse
    }

    #[inline]
    fn record(&mut self, pair: usize, label: B, cause: Cause) {
        let before = std::mem::replace(&mut self.labels[pair], label);
        let previous = std::mem::replace(&mut self.last_changes[pair], self.changes.len() as Time + 1);
        self.changes.push(Change { pair: pair as u32, level: self.level(), cause, before, previous });
    }

    #[inline]
    fn read(&self, from: usize, to: usize) -> B {
        let mut label = B::empty(self.m);
        self.reasoner.labels.read(from, to, label.as_mut());
        label
    }

    #[inline]
    fn write(&mut self, pair: usize, label: &B) -> u32 {
        let [low, high] = self.ends(pair);
        self.reasoner.labels.write_one_way(low, high, label.as_ref());
        let (back, size) = (self.converse(label), label.len());
        self.reasoner.labels.write_back(low, high, back.as_ref(), size);
        size
    }
}
