//! Episodes: the unbroken runs of one label for a pair.
//!
//! Few pairs change their label from one time to the next. Where all pairs on the plane are
//! followed, the `screen` finds those few, and the others are not looked at.

mod kernel;
mod screen;

use super::tracker::Tracker;
use super::walk::Walk;
use crate::error::{Error, check_stop};
use crate::labels::{Label, Observer};
use crate::pairs::OpenPairs;
use crate::time::{Reports, SlotPair, Summary, Time, Timeline};
use opra_relation::Watch;
use screen::Screen;
use std::io;

/// A pair had one label from `start` to `end`, the first and last time at which it was seen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Episode {
    /// The object with the lower number.
    pub from: u32,
    /// The other.
    pub to: u32,
    /// The first time.
    pub start: Time,
    /// The last time.
    pub end: Time,
    /// The relations from `from` to `to`.
    pub label: Label,
}

/// An episode that is still going on.
struct Run {
    label: Label,
    start: Time,
}

/// An episode that is over. Its end is only borrowed, as counting references is slow at this rate.
struct Ended<'t> {
    from: u32,
    to: u32,
    run: Run,
    end: &'t Time,
}

impl<'t> Ended<'t> {
    #[inline]
    fn new(timeline: &Timeline<'_>, [from, to]: SlotPair, run: Run, end: &'t Time) -> Self {
        Self { from: timeline.object(from), to: timeline.object(to), run, end }
    }

    /// By `to`, then by `from`, in one comparison.
    #[inline]
    fn order(&self) -> u64 {
        u64::from(self.to) << 32 | u64::from(self.from)
    }
}

impl Tracker {
    /// Gives each episode as soon as it is over, so a pair's episodes come in order of time.
    pub fn episodes(
        &self,
        reports: Reports<'_>,
        receive: &mut dyn FnMut(&Episode) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut walk = Walk::new(self, reports)?;
        let mut screen = if walk.chooser.takes_all() { Screen::new(&self.observer) } else { None };
        let mut runs = OpenPairs::new(&walk.chooser);
        while walk.advance()? {
            runs.begin(&walk.timeline)?;
            let is_screened = screen.as_mut().is_some_and(|screen| screen.load(&mut walk.timeline));
            if !is_screened {
                walk.choose_reporting_pairs()?;
            }

            let mut moment = Moment::new(&walk, &self.observer, &mut runs);
            if is_screened && let Some(screen) = &mut screen {
                moment.runs.prefetch(screen.changed());
                screen.each_change(&walk.timeline, |pair, label| moment.see(pair, label))?;
            } else {
                for &pair in &walk.chosen {
                    moment.see(pair, None)?;
                }
            }
            moment.hand_over(receive)?;

            // A pair that closes may have begun its last run only now, so that one comes second.
            moment.close_pairs();
            moment.hand_over(receive)?;
        }
        Ok(walk.timeline.summary())
    }
}

/// The work at one time.
struct Moment<'t, 'r> {
    timeline: &'t Timeline<'r>,
    observer: &'t Observer,
    watch: &'t Watch,
    runs: &'t mut OpenPairs<Run>,
    ended: Vec<Ended<'t>>,
}

impl<'t, 'r> Moment<'t, 'r> {
    fn new(walk: &'t Walk<'_, 'r>, observer: &'t Observer, runs: &'t mut OpenPairs<Run>) -> Self {
        let ended = Vec::with_capacity(2 * walk.timeline.reporting.len());
        Self { timeline: &walk.timeline, observer, watch: &walk.watch, runs, ended }
    }

    /// Ends a pair's run if its label is new. The observer finds the label, unless it is known.
    #[inline(always)]
    fn see(&mut self, pair: SlotPair, known: Option<Label>) -> Result<(), Error> {
        let timeline = self.timeline;
        let label = known.unwrap_or_else(|| self.observer.label(timeline.state(pair[0]), timeline.state(pair[1])));
        let run = self.runs.see(pair, || Run { label: label.clone(), start: timeline.now.clone() });
        if run.label != label {
            let over = std::mem::replace(run, Run { label, start: timeline.now.clone() });
            self.ended.push(Ended::new(timeline, pair, over, timeline.seen_before(pair)));
        }
        check_stop(self.watch)
    }

    /// Ends the runs of the pairs that are seen no more.
    fn close_pairs(&mut self) {
        let timeline = self.timeline;
        self.runs.close(timeline, |pair, run, end| self.ended.push(Ended::new(timeline, pair, run, end)));
    }

    /// The order is by pair, so that it depends neither on slots nor on how the pairs were found.
    fn hand_over(&mut self, receive: &mut dyn FnMut(&Episode) -> io::Result<()>) -> Result<(), Error> {
        self.ended.sort_unstable_by_key(Ended::order);
        // Most episodes end at the same time, so each passes its reference to that time on to the next.
        let mut last_end: Option<Time> = None;
        for Ended { from, to, run, end } in self.ended.drain(..) {
            let end = match last_end {
                Some(last) if last.ticks() == end.ticks() => last,
                _ => end.clone(),
            };
            let episode = Episode { from, to, start: run.start, end, label: run.label };
            check_stop(self.watch)?;
            receive(&episode)?;
            last_end = Some(episode.end);
        }
        Ok(())
    }
}
