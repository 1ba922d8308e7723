//! Steps through the times of a log, and knows where each object that is present stands at each.
//!
//! While a track lasts it has a *slot*, a small number that a later track reuses. Whatever is kept
//! about objects or pairs is kept by slot, so memory follows the objects present and not the log.

use super::lookahead::{Lookahead, Waiting};
use super::report::{Reports, Time};
use super::track::{Rules, Track};
use crate::error::Error;
use crate::poses::{State, position};
use opra_relation::Watch;
use rustc_hash::FxHashMap;

const IN_USE: &str = "the slot is in use";

/// The slots of a pair. That of its `from`, the object with the lower number, comes first.
pub(crate) type SlotPair = [usize; 2];

/// What a run met in its reports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The reports taken in so far.
    pub reports: u64,
    /// Those whose heading is unknown.
    pub unknown_headings: u64,
    /// Those left out because the object had reported another pose for the same time.
    pub conflicts: u64,
    /// The gaps that were too long to bridge.
    pub gaps: u64,
    /// The gaps within which an object was interpolated.
    pub interpolations: u64,
}

pub(crate) struct Timeline<'a> {
    lookahead: Lookahead<'a>,
    rules: Rules,
    /// By slot.
    tracks: Vec<Option<Track>>,
    free_slots: Vec<usize>,
    /// For each object that is present.
    slot_by_object: FxHashMap<u32, usize>,
    /// Without what the lookahead counts.
    summary: Summary,
    pub(crate) now: Time,
    /// The slots whose objects report now.
    pub(crate) reporting: Vec<usize>,
    /// Of those, the ones whose tracks begin with this report.
    pub(crate) beginning: Vec<usize>,
    /// And the ones whose tracks end with it. They are present until the next time.
    pub(crate) ending: Vec<usize>,
}

/// Moving through time.
impl<'a> Timeline<'a> {
    pub(crate) fn new(reports: Reports<'a>, rules: Rules, watch: Watch) -> Self {
        Self {
            lookahead: Lookahead::new(reports, rules.max_gap, watch),
            rules,
            tracks: Vec::new(),
            free_slots: Vec::new(),
            slot_by_object: FxHashMap::default(),
            summary: Summary::default(),
            now: Time::new(i128::MIN, ""),
            reporting: Vec::new(),
            beginning: Vec::new(),
            ending: Vec::new(),
        }
    }

    /// Moves to the next time at which an object reports; `false` at the end.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        self.end_tracks();
        self.reporting.clear();
        self.beginning.clear();
        let Some(time) = self.lookahead.next_time()? else { return Ok(false) };
        let now = time.ticks();
        self.now = time;
        while self.lookahead.has_report_at(now) {
            self.lookahead.link_first(now)?;
            self.take_report();
        }
        Ok(true)
    }

    pub(crate) fn summary(&self) -> Summary {
        Summary { conflicts: self.lookahead.conflicts, gaps: self.lookahead.gaps, ..self.summary }
    }

    /// Hands the first report that waits to its track.
    fn take_report(&mut self) {
        let Some(Waiting { mut report, slot, next }) = self.lookahead.take_first() else { return };
        let slot = slot.unwrap_or_else(|| self.begin_track(report.object, &report.time));
        self.reporting.push(slot);
        match next {
            Some(next) => self.lookahead.assign(next, slot),
            None => self.ending.push(slot),
        }
        let track = self.tracks[slot].as_mut().expect(IN_USE);
        if report.faces_motion || self.rules.min_speed > 0.0 {
            track.heed_motion(&mut report, next.map(|next| self.lookahead.report(next)), &self.rules);
        }
        track.take(report, next);
        self.summary.reports += 1;
        self.summary.unknown_headings += u64::from(track.state.heading.is_none());
    }

    /// Gives the new track's slot.
    fn begin_track(&mut self, object: u32, time: &Time) -> usize {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.tracks.push(None);
            self.tracks.len() - 1
        });
        self.tracks[slot] = Some(Track::new(object, time));
        self.slot_by_object.insert(object, slot);
        self.beginning.push(slot);
        slot
    }

    fn end_tracks(&mut self) {
        for slot in self.ending.drain(..) {
            let track = self.tracks[slot].take().expect(IN_USE);
            self.slot_by_object.remove(&track.object);
            self.free_slots.push(slot);
        }
    }

    /// Brings an object's state to the present time. Only those that are looked at pay for it.
    #[inline]
    pub(crate) fn settle(&mut self, slot: usize) {
        if self.track(slot).settled_at != self.now.ticks() {
            self.interpolate(slot);
        }
    }

    fn interpolate(&mut self, slot: usize) {
        let track = self.tracks[slot].as_mut().expect(IN_USE);
        let leg = track.leg.take().unwrap_or_else(|| {
            self.summary.interpolations += 1;
            let next = track.next.expect("a track that outlasts its report has a next one");
            track.leg_to(self.lookahead.report(next), &self.rules)
        });
        track.settled_at = self.now.ticks();
        track.state = leg.state(track.settled_at - track.reported.ticks());
        track.leg = Some(leg);
    }
}

/// What holds at the present time.
impl Timeline<'_> {
    #[inline]
    fn track(&self, slot: usize) -> &Track {
        self.tracks[slot].as_ref().expect(IN_USE)
    }

    #[inline]
    pub(crate) fn object(&self, slot: usize) -> u32 {
        self.track(slot).object
    }

    /// As of the last [`settle`](Self::settle), or of the report if that is now.
    #[inline]
    pub(crate) fn state(&self, slot: usize) -> &State {
        &self.track(slot).state
    }

    /// Where an object that reports now is, and where it will report next.
    pub(crate) fn way(&self, slot: usize) -> [[f64; 2]; 2] {
        let track = self.track(slot);
        let here = track.state.position;
        [here, track.next.map_or(here, |next| position(&self.lookahead.report(next).pose))]
    }

    pub(crate) fn slot_of(&self, object: u32) -> Option<usize> {
        self.slot_by_object.get(&object).copied()
    }

    /// The number of slots, free or in use.
    pub(crate) fn slots(&self) -> usize {
        self.tracks.len()
    }

    #[inline]
    pub(crate) fn is_present(&self, slot: usize) -> bool {
        self.tracks[slot].is_some()
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.tracks.len()).filter(|&slot| self.is_present(slot))
    }

    pub(crate) fn present_count(&self) -> usize {
        self.tracks.len() - self.free_slots.len()
    }

    #[inline]
    pub(crate) fn reports_now(&self, slot: usize) -> bool {
        self.track(slot).reported.ticks() == self.now.ticks()
    }

    /// A pair is seen whenever both are present and one reports.
    pub(crate) fn is_seen(&self, a: usize, b: usize) -> bool {
        self.is_present(a) && self.is_present(b) && (self.reports_now(a) || self.reports_now(b))
    }

    #[inline]
    pub(crate) fn pair(&self, a: usize, b: usize) -> SlotPair {
        if self.object(a) < self.object(b) { [a, b] } else { [b, a] }
    }

    /// The last time before now at which one of a pair reported, or now if one has only just begun.
    #[inline]
    pub(crate) fn seen_before(&self, [from, to]: SlotPair) -> &Time {
        let of_from = self.reported_before_now(from);
        let of_to = self.reported_before_now(to);
        if of_from.ticks() > of_to.ticks() { of_from } else { of_to }
    }

    #[inline]
    fn reported_before_now(&self, slot: usize) -> &Time {
        let track = self.track(slot);
        if self.reports_now(slot) { track.reported_before.as_ref().unwrap_or(&self.now) } else { &track.reported }
    }
}
