//! Episodes: the unbroken runs of one label for a pair.

use crate::open::OpenPairs;
use crate::screen::Screen;
use crate::timeline::Timeline;
use crate::tracker::Walk;
use crate::{Error, Label, Reports, Summary, Time, Tracker};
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

/// The episodes under way, and those that the present time has ended.
struct Runs {
    open: OpenPairs<(Label, Time)>,
    ended: Vec<Episode>,
}

impl Tracker {
    /// Gives each episode as soon as it is over, so a pair's episodes come in order of time.
    pub fn episodes(
        &self,
        reports: Reports<'_>,
        receive: &mut dyn FnMut(&Episode) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut walk = Walk::new(self, reports)?;
        let mut screen = Screen::new(&self.observer).filter(|_| walk.chooser.takes_all());
        let (mut runs, mut chosen) = (Runs { open: OpenPairs::new(), ended: Vec::new() }, Vec::new());
        while walk.advance()? {
            runs.open.begin(&walk.timeline)?;
            let is_screened = screen.as_mut().is_some_and(|screen| screen.load(&mut walk.timeline));
            if !is_screened {
                walk.reporting_pairs(&mut chosen)?;
            }
            let timeline = &walk.timeline;
            let mut see = |pair: [usize; 2], label: Option<Label>| {
                let exact = || self.observer.label(&timeline.track(pair[0]).state, &timeline.track(pair[1]).state);
                runs.see(timeline, pair, label.unwrap_or_else(exact));
                self.check_stop()
            };
            match screen.as_mut().filter(|_| is_screened) {
                Some(screen) => timeline.present().try_for_each(|slot| screen.each_change(slot, timeline, &mut see))?,
                None => chosen.iter().try_for_each(|&pair| see(pair, None))?,
            }
            runs.hand_over(self, receive)?;
            runs.open.close(timeline, walk.chooser.is_fickle(), |pair, run, end| {
                runs.ended.push(episode(timeline, pair, run, end));
            });
            runs.hand_over(self, receive)?;
        }
        Ok(walk.timeline.summary)
    }
}

impl Runs {
    #[inline]
    fn see(&mut self, timeline: &Timeline<'_>, pair: [usize; 2], label: Label) {
        let run = self.open.see(pair, || (label.clone(), timeline.now.clone()));
        if run.0 != label {
            let over = std::mem::replace(run, (label, timeline.now.clone()));
            self.ended.push(episode(timeline, pair, over, timeline.seen_before(pair)));
        }
    }

    /// The order is by pair, so that it depends neither on slots nor on how the pairs were found.
    fn hand_over(
        &mut self,
        tracker: &Tracker,
        receive: &mut dyn FnMut(&Episode) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.ended.sort_unstable_by_key(|episode| u64::from(episode.to) << 32 | u64::from(episode.from));
        for episode in &self.ended {
            tracker.check_stop()?;
            receive(episode)?;
        }
        self.ended.clear();
        Ok(())
    }
}

fn episode(timeline: &Timeline<'_>, pair: [usize; 2], (label, start): (Label, Time), end: &Time) -> Episode {
    let [from, to] = pair.map(|slot| timeline.track(slot).object);
    Episode { from, to, start, end: end.clone(), label }
}
