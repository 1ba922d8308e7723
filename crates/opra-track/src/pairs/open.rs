//! What is remembered about each pair, for as long as it is *open*: seen without a break.
//!
//! At each time, a result calls `begin`, then `see` for the pairs that it looks at, and then `close`.

use super::chooser::{Chooser, check_count};
use crate::error::Error;
use crate::time::{SlotPair, Time, Timeline};
use rustc_hash::{FxHashMap, FxHashSet};

/// A memory of type `T` for each open pair.
pub(crate) enum OpenPairs<T> {
    /// If all pairs are followed, a triangular table: by the higher slot, then the lower.
    All(Vec<Vec<Option<T>>>),
    /// Otherwise there may be too many objects for a table.
    Chosen(ChosenPairs<T>),
}

pub(crate) struct ChosenPairs<T> {
    /// By the slot of `from`, then of `to`.
    entries: Vec<FxHashMap<u32, Entry<T>>>,
    /// By the slot of `to`, the slots of its `from`s.
    seen_from: Vec<FxHashSet<u32>>,
    count: usize,
    /// Counts times. It may wrap, as it is only asked whether a pair was seen at the present one.
    step: u32,
    /// Whether a pair also closes when its objects move too far apart.
    limits_distance: bool,
}

struct Entry<T> {
    memory: T,
    /// The step at which the pair was last seen.
    seen_at: u32,
}

impl<T> OpenPairs<T> {
    pub(crate) fn new(chooser: &Chooser<'_>) -> Self {
        if chooser.takes_all() {
            return Self::All(Vec::new());
        }
        Self::Chosen(ChosenPairs {
            entries: Vec::new(),
            seen_from: Vec::new(),
            count: 0,
            step: 0,
            limits_distance: chooser.limits_distance(),
        })
    }

    /// Makes room for the slots of the present time.
    pub(crate) fn begin(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        match self {
            Self::All(rows) => {
                for slot in rows.len()..timeline.slots() {
                    rows.push((0..slot).map(|_| None).collect());
                }
                Ok(())
            }
            Self::Chosen(pairs) => pairs.begin(timeline),
        }
    }

    /// Brings these pairs' memories into the processor's cache. Here it can wait for many at once.
    #[inline]
    pub(crate) fn prefetch(&self, pairs: impl Iterator<Item = [usize; 2]>) {
        if let Self::All(rows) = self {
            std::hint::black_box(pairs.filter(|&[a, b]| rows[a.max(b)][a.min(b)].is_some()).count());
        }
    }

    /// The memory of a pair that is seen now. If it was not open, `first` makes one.
    #[inline]
    pub(crate) fn see(&mut self, [from, to]: SlotPair, first: impl FnOnce() -> T) -> &mut T {
        match self {
            Self::All(rows) => rows[from.max(to)][from.min(to)].get_or_insert_with(first),
            Self::Chosen(pairs) => pairs.see([from, to], first),
        }
    }

    /// Forgets the pairs that end here, and gives each with its memory and the last time at which it was seen.
    pub(crate) fn close<'t>(&mut self, timeline: &'t Timeline<'_>, mut closed: impl FnMut(SlotPair, T, &'t Time)) {
        match self {
            Self::All(rows) => {
                for &a in &timeline.ending {
                    for b in timeline.present().filter(|&b| b != a) {
                        if let Some(memory) = rows[a.max(b)][a.min(b)].take() {
                            closed(timeline.pair(a, b), memory, &timeline.now);
                        }
                    }
                }
            }
            Self::Chosen(pairs) => pairs.close(timeline, closed),
        }
    }
}

impl<T> ChosenPairs<T> {
    fn begin(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        self.entries.resize_with(timeline.slots(), FxHashMap::default);
        self.seen_from.resize_with(timeline.slots(), FxHashSet::default);
        self.step = self.step.wrapping_add(1);
        check_count(self.count, timeline)
    }

    fn see(&mut self, [from, to]: SlotPair, first: impl FnOnce() -> T) -> &mut T {
        let entry = self.entries[from].entry(to as u32).or_insert_with(|| {
            self.seen_from[to].insert(from as u32);
            self.count += 1;
            Entry { memory: first(), seen_at: self.step }
        });
        entry.seen_at = self.step;
        &mut entry.memory
    }

    fn close<'t>(&mut self, timeline: &'t Timeline<'_>, mut closed: impl FnMut(SlotPair, T, &'t Time)) {
        let mut closing = Vec::new();
        if self.limits_distance {
            // A pair that was not seen though one of its objects reports has moved too far apart.
            for &slot in &timeline.reporting {
                closing.extend(self.pairs_of(slot).filter(|&pair| !self.was_seen_now(pair)));
                for pair in closing.drain(..) {
                    closed(pair, self.remove(pair), timeline.seen_before(pair));
                }
            }
        }
        for &slot in &timeline.ending {
            closing.extend(self.pairs_of(slot));
            for pair in closing.drain(..) {
                closed(pair, self.remove(pair), &timeline.now);
            }
        }
    }

    fn pairs_of(&self, slot: usize) -> impl Iterator<Item = SlotPair> + '_ {
        let as_from = self.entries[slot].keys().map(move |&to| [slot, to as usize]);
        let as_to = self.seen_from[slot].iter().map(move |&from| [from as usize, slot]);
        as_from.chain(as_to)
    }

    fn was_seen_now(&self, [from, to]: SlotPair) -> bool {
        self.entries[from][&(to as u32)].seen_at == self.step
    }

    fn remove(&mut self, [from, to]: SlotPair) -> T {
        self.seen_from[to].remove(&(from as u32));
        self.count -= 1;
        self.entries[from].remove(&(to as u32)).expect("the pair is open").memory
    }
}
