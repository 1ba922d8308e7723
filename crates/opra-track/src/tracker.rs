//! The settings for following objects, and the walk through time that every result shares.

use crate::choice::Chooser;
use crate::error::check_range;
use crate::timeline::{Rules, Timeline};
use crate::{Error, Observer, Pairs, Reports, Time};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// Follows objects through time.
///
/// A pair is looked at whenever one of its two objects reports. The other is then interpolated, if
/// its reports before and after are at most `max_gap` apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tracker {
    /// How poses are related.
    pub observer: Observer,
    /// The longest time between two reports that is bridged. A longer one breaks the track.
    pub max_gap: f64,
    /// Below this speed a heading is unknown.
    pub min_speed: f64,
    /// The pairs to follow.
    pub pairs: Pairs,
    /// Follow a pair only while it is at most this far apart.
    pub within: Option<f64>,
    /// Set it from another thread to end a run with [`Error::Stopped`].
    pub stop: Arc<AtomicBool>,
    /// Grows by one for each report.
    pub progress: Arc<AtomicU64>,
}

impl Tracker {
    /// A tracker of all pairs.
    pub fn new(observer: Observer, max_gap: f64) -> Self {
        let (pairs, stop, progress) = Default::default();
        Self { observer, max_gap, min_speed: 0.0, pairs, within: None, stop, progress }
    }

    /// Fails if a setting makes no sense.
    pub fn check(&self) -> Result<(), Error> {
        check_range("the longest gap", self.max_gap, f64::INFINITY)?;
        check_range("the least speed", self.min_speed, f64::MAX)?;
        check_range("the distance", self.within.unwrap_or(0.0), f64::MAX)
    }

    #[inline]
    pub(crate) fn check_stop(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}

pub(crate) struct Walk<'a, 'r> {
    tracker: &'a Tracker,
    pub(crate) timeline: Timeline<'r>,
    pub(crate) chooser: Chooser<'a>,
}

impl<'a, 'r> Walk<'a, 'r> {
    pub(crate) fn new(tracker: &'a Tracker, reports: Reports<'r>) -> Result<Self, Error> {
        tracker.check()?;
        // Exactly the longest gap is bridged, however it rounds.
        let max_gap = (tracker.max_gap * Time::TICKS as f64 * (1.0 + 1e-12)) as i128;
        let rules = Rules { surface: tracker.observer.surface, max_gap, min_speed: tracker.min_speed };
        let chooser = Chooser::new(&tracker.pairs, rules.surface, tracker.within);
        Ok(Self { tracker, timeline: Timeline::new(reports, rules), chooser })
    }

    /// Moves to the next time; `false` at the end.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        self.tracker.check_stop()?;
        if !self.timeline.advance(&|| self.tracker.check_stop())? {
            return Ok(false);
        }
        self.tracker.progress.fetch_add(self.timeline.reporting.len() as u64, Ordering::Relaxed);
        self.chooser.update(&self.timeline).map(|()| true)
    }

    /// The chosen pairs of which an object reports now.
    pub(crate) fn reporting_pairs(&mut self, chosen: &mut Vec<[usize; 2]>) -> Result<(), Error> {
        chosen.clear();
        for place in 0..self.timeline.reporting.len() {
            self.tracker.check_stop()?;
            let slot = self.timeline.reporting[place];
            self.chooser.add_pairs_of(slot, &mut self.timeline, |timeline, b| timeline.reports_now(b), chosen)?;
        }
        Ok(())
    }

    /// The chosen pairs of all objects that are present.
    pub(crate) fn present_pairs(&mut self, chosen: &mut Vec<[usize; 2]>) -> Result<(), Error> {
        chosen.clear();
        for slot in self.timeline.present().collect::<Vec<_>>() {
            self.tracker.check_stop()?;
            self.chooser.add_pairs_of(slot, &mut self.timeline, |_, _| true, chosen)?;
        }
        Ok(())
    }
}
