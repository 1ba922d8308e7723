//! What is remembered about each pair, for as long as it is seen without a break.

use crate::choice::check_count;
use crate::timeline::Timeline;
use crate::{Error, Time};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct OpenPairs<T> {
    /// By the slot of `from`, then of `to`: the memory, and the step at which the pair was last seen.
    memories: Vec<FxHashMap<u32, (T, u32)>>,
    /// By the slot of `to`, the slots of its `from`s.
    seen_from: Vec<FxHashSet<u32>>,
    count: usize,
    /// Counts times. It may wrap, as it is only asked whether a pair was seen at the present one.
    step: u32,
}

impl<T> OpenPairs<T> {
    pub(crate) fn new() -> Self {
        Self { memories: Vec::new(), seen_from: Vec::new(), count: 0, step: 0 }
    }

    /// To be called once for each time.
    pub(crate) fn begin(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        self.memories.resize_with(timeline.slots(), Default::default);
        self.seen_from.resize_with(timeline.slots(), Default::default);
        self.step = self.step.wrapping_add(1);
        check_count(self.count, timeline)
    }

    /// The memory of a pair that is seen now.
    #[inline]
    pub(crate) fn see(&mut self, [from, to]: [usize; 2], first: impl FnOnce() -> T) -> &mut T {
        let (memory, step) = self.memories[from].entry(to as u32).or_insert_with(|| {
            self.seen_from[to].insert(from as u32);
            self.count += 1;
            (first(), 0)
        });
        *step = self.step;
        memory
    }

    /// Forgets the pairs that end here, and gives each with the last time at which it was seen:
    /// those that were not seen though they could have been, if `fickle`, and those of ending tracks.
    pub(crate) fn close(
        &mut self,
        timeline: &Timeline<'_>,
        fickle: bool,
        mut closed: impl FnMut([usize; 2], T, &Time),
    ) {
        let mut pairs = Vec::new();
        for &slot in timeline.reporting.iter().filter(|_| fickle) {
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
