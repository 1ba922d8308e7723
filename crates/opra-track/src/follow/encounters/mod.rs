//! Encounters: the stretches in which a pair passes through the sets of a `pattern`.
//!
//! Each open pair has a `pursuit`, which knows how far through the pattern it has got. What it
//! must have passed between two sightings is found by a `flood`.

mod flood;
mod pattern;
mod pursuit;

pub use pattern::Pattern;

use super::tracker::Tracker;
use super::walk::Walk;
use crate::error::{Error, check_stop};
use crate::pairs::OpenPairs;
use crate::time::{Reports, SlotPair, Summary, Time, Timeline};
use flood::Sighting;
use pursuit::{Finder, Pursuit};
use std::io;

/// A pair passed through a pattern's sets, without a break in which it was not seen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encounter {
    /// The object with the lower number.
    pub from: u32,
    /// The other.
    pub to: u32,
    /// When its last stay in the first set began, or the sighting before it crossed that set.
    pub start: Time,
    /// When its stay in the last set ended, or the sighting after it crossed that set.
    pub end: Time,
}

impl Encounter {
    fn new(timeline: &Timeline<'_>, [from, to]: SlotPair, start: Time, end: &Time) -> Self {
        Self { from: timeline.object(from), to: timeline.object(to), start, end: end.clone() }
    }
}

impl Tracker {
    /// Gives each encounter as soon as it is over.
    pub fn find(
        &self,
        reports: Reports<'_>,
        pattern: &Pattern,
        receive: &mut dyn FnMut(&Encounter) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        pattern.check_granularity(self.observer.m)?;
        let mut finder = Finder::new(pattern, self.observer.m);
        let mut walk = Walk::new(self, reports)?;
        let mut pursuits: OpenPairs<Pursuit> = OpenPairs::new(&walk.chooser);
        let mut found = Vec::new();
        while walk.advance()? {
            pursuits.begin(&walk.timeline)?;
            walk.choose_reporting_pairs()?;
            let timeline = &walk.timeline;
            for &pair in &walk.chosen {
                check_stop(&walk.watch)?;
                let sighting = Sighting::new(&self.observer, timeline.state(pair[0]), timeline.state(pair[1]));
                let pursuit = pursuits.see(pair, || finder.begin(&sighting, &timeline.now));
                let mut over = |start: Time, end: &Time| found.push(Encounter::new(timeline, pair, start, end));
                finder.follow(pursuit, sighting, timeline.seen_before(pair), &timeline.now, &mut over);
            }
            pursuits.close(timeline, |pair, pursuit, end| {
                if let Some(start) = pursuit.start_if_complete() {
                    found.push(Encounter::new(timeline, pair, start, end));
                }
            });
            // The sort is stable, so a pair's encounters stay in order of time.
            found.sort_by_key(|encounter| (encounter.to, encounter.from));
            for encounter in found.drain(..) {
                receive(&encounter)?;
            }
        }
        Ok(walk.timeline.summary())
    }
}
