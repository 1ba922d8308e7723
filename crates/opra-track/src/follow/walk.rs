//! What all results share: stepping through time, listing the pairs of each time, and the watch.

use super::tracker::Tracker;
use crate::error::{Error, check_stop};
use crate::pairs::{Among, Chooser};
use crate::time::{Reports, Rules, SlotPair, Time, Timeline};
use opra_relation::Watch;

/// A gap may exceed the longest by this part of it. So exactly the longest is bridged, however it rounds.
const GAP_SLACK: f64 = 1e-12;

/// One run of a tracker over some reports.
pub(super) struct Walk<'a, 'r> {
    pub(super) timeline: Timeline<'r>,
    pub(super) chooser: Chooser<'a>,
    pub(super) watch: Watch,
    /// The pairs that were last chosen, with their objects settled.
    pub(super) chosen: Vec<SlotPair>,
}

impl<'a, 'r> Walk<'a, 'r> {
    pub(super) fn new(tracker: &'a Tracker, reports: Reports<'r>) -> Result<Self, Error> {
        tracker.check()?;
        let surface = tracker.observer.surface;
        let max_gap = (tracker.max_gap * Time::TICKS as f64 * (1.0 + GAP_SLACK)) as i128;
        let rules = Rules { surface, max_gap, min_speed: tracker.min_speed };
        Ok(Self {
            timeline: Timeline::new(reports, rules, tracker.watch()),
            chooser: Chooser::new(&tracker.pairs, surface, tracker.within),
            watch: tracker.watch(),
            chosen: Vec::new(),
        })
    }

    /// Moves to the next time; `false` at the end.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        check_stop(&self.watch)?;
        if !self.timeline.advance()? {
            return Ok(false);
        }
        self.watch.advance(self.timeline.reporting.len() as u64);
        self.chooser.update(&self.timeline)?;
        Ok(true)
    }

    /// Chooses the pairs of which an object reports now.
    pub(super) fn choose_reporting_pairs(&mut self) -> Result<(), Error> {
        self.chosen.clear();
        for place in 0..self.timeline.reporting.len() {
            self.add_pairs_of(self.timeline.reporting[place], Among::Reporting)?;
        }
        Ok(())
    }

    /// Chooses the pairs of all objects that are present.
    pub(super) fn choose_present_pairs(&mut self) -> Result<(), Error> {
        self.chosen.clear();
        for slot in 0..self.timeline.slots() {
            if self.timeline.is_present(slot) {
                self.add_pairs_of(slot, Among::Present)?;
            }
        }
        Ok(())
    }

    fn add_pairs_of(&mut self, slot: usize, among: Among) -> Result<(), Error> {
        check_stop(&self.watch)?;
        self.chooser.add_pairs_of(slot, among, &mut self.timeline, &mut self.chosen)
    }
}
