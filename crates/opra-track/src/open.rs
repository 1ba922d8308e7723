//! What is remembered about each pair, for as long as it is seen without a break.

use crate::choice::{Chooser, check_count};
use crate::timeline::Timeline;
use crate::{Error, Time};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) enum OpenPairs<T> {
    /// If all pairs are followed: by the higher slot, then the lower.
    All(Vec<Vec<Option<T>>>),
    Chosen(ChosenPairs<T>),
}

pub(crate) struct ChosenPairs<T> {
    /// By the slot of `from`, then of `to`: the memory, and the step at which the pair was last seen.
    memories: Vec<FxHashMap<u32, (T, u32)>>,
    /// By the slot of `to`, the slots of its `from`s.
    seen_from: Vec<FxHashSet<u32>>,
    count: usize,
    /// Counts times. It may wrap, as it is only asked whether a pair was seen at the present one.
    step: u32,
    /// A pair can stop being chosen while both objects stay.
    is_fickle: bool,
}

impl<T> OpenPairs<T> {
    pub(crate) fn new(chooser: &Chooser<'_>) -> Self {
        if chooser.takes_all() {
            return Self::All(Vec::new());
        }
        let is_fickle = chooser.is_fickle();
        Self::Chosen(ChosenPairs { memories: Vec::new(), seen_from: Vec::new(), count: 0, step: 0, is_fickle })
    }

    /// To be called once for each time.
    pub(crate) fn begin(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        match self {
            Self::All(rows) => {
                rows.extend((rows.len()..timeline.slots()).map(|slot| (0..slot).map(|_| None).collect()))
            }
            Self::Chosen(pairs) => {
                pairs.memories.resize_with(timeline.slots(), Default::default);
                pairs.seen_from.resize_with(timeline.slots(), Default::default);
                pairs.step = pairs.step.wrapping_add(1);
                check_count(pairs.count, timeline)?;
            }
        }
        Ok(())
    }

    /// Brings these pairs' memories into the processor's cache. Here it can wait for many at once.
    #[inline]
    pub(crate) fn prefetch(&self, pairs: impl Iterator<Item = [usize; 2]>) {
        if let Self::All(rows) = self {
            std::hint::black_box(pairs.filter(|&[a, b]| rows[a.max(b)][a.min(b)].is_some()).count());
        }
    }

    /// The memory of a pair that is seen now.
    #[inline]
    pub(crate) fn see(&mut self, [from, to]: [usize; 2], first: impl FnOnce() -> T) -> &mut T {
        match self {
            Self::All(rows) => rows[from.max(to)][from.min(to)].get_or_insert_with(first),
            Self::Chosen(pairs) => pairs.see([from, to], first),
        }
    }

    /// Forgets the pairs that end here, and gives each with the last time at which it was seen.
    pub(crate) fn close<'t>(&mut self, timeline: &'t Timeline<'_>, mut closed: impl FnMut([usize; 2], T, &'t Time)) {
        let rows = match self {
            Self::All(rows) => rows,
            Self::Chosen(pairs) => return pairs.close(timeline, closed),
        };
        for &a in &timeline.ending {
            for b in timeline.present().filter(|&b| b != a) {
                let memory = rows[a.max(b)][a.min(b)].take();
                memory.into_iter().for_each(|memory| closed(timeline.ordered(a, b), memory, &timeline.now));
            }
        }
    }
}

impl<T> ChosenPairs<T> {
    fn see(&mut self, [from, to]: [usize; 2], first: impl FnOnce() -> T) -> &mut T {
        let (memory, step) = self.memories[from].entry(to as u32).or_insert_with(|| {
            self.seen_from[to].insert(from as u32);
            self.count += 1;
            (first(), 0)
        });
        *step = self.step;
        memory
    }

    /// Closes the pairs that were not seen though they could have been, and those of ending tracks.
    fn close<'t>(&mut self, timeline: &'t Timeline<'_>, mut closed: impl FnMut([usize; 2], T, &'t Time)) {
        let (mut pairs, is_fickle) = (Vec::new(), self.is_fickle);
        for &slot in timeline.reporting.iter().filter(|_| is_fickle) {
            pairs.extend(self.pairs_of(slot).filter(|&[from, to]| self.memories[from][&(to as u32)].1 != self.step));
            pairs.drain(..).for_each(|pair| closed(pair, self.remove(pair), timeline.seen_before(pair)));
        }
        for &slot in &timeline.ending {
            pairs.extend(self.pairs_of(slot));
            pairs.drain(..).for_each(|pair| closed(pair, self.remove(pair), &timeline.now));
        }
    }

    fn pairs_of(&self, slot: usize) -> impl Iterator<Item = [usize; 2]> + '_ {
        let as_from = self.memories[slot].keys().map(move |&to| [slot, to as usize]);
        as_from.chain(self.seen_from[slot].iter().map(move |&from| [from as usize, slot]))
    }

    fn remove(&mut self, [from, to]: [usize; 2]) -> T {
        self.seen_from[to].remove(&(from as u32));
        self.count -= 1;
        self.memories[from].remove(&(to as u32)).expect("the pair is open").0
    }
}
