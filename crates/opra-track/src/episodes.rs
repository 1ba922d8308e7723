//! Episodes: the unbroken runs of one label for a pair.

use crate::open::OpenPairs;
use crate::screen::Screen;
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

/// An episode that is over. Its end is only borrowed, as counting references is slow at this rate.
struct Ended<'a> {
    pair: [u32; 2],
    run: Run,
    end: &'a Time,
}

/// A label, and since when.
type Run = (Label, Time);

impl Tracker {
    /// Gives each episode as soon as it is over, so a pair's episodes come in order of time.
    pub fn episodes(
        &self,
        reports: Reports<'_>,
        receive: &mut dyn FnMut(&Episode) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut walk = Walk::new(self, reports)?;
        let mut screen = Screen::new(&self.observer).filter(|_| walk.chooser.takes_all());
        let (mut open, mut chosen) = (OpenPairs::<Run>::new(&walk.chooser), Vec::new());
        while walk.advance()? {
            open.begin(&walk.timeline)?;
            let is_screened = screen.as_mut().is_some_and(|screen| screen.load(&mut walk.timeline));
            match &screen {
                Some(screen) if is_screened => open.prefetch(screen.changed()),
                _ => walk.reporting_pairs(&mut chosen)?,
            }
            let timeline = &walk.timeline;
            let mut ended = Vec::with_capacity(2 * timeline.reporting.len());
            let objects = |pair: [usize; 2]| [timeline.track(pair[0]).object, timeline.track(pair[1]).object];
            let mut see = |pair: [usize; 2], label: Option<Label>| {
                let exact = || self.observer.label(&timeline.track(pair[0]).state, &timeline.track(pair[1]).state);
                let label = label.unwrap_or_else(exact);
                let run = open.see(pair, || (label.clone(), timeline.now.clone()));
                if run.0 != label {
                    let run = std::mem::replace(run, (label, timeline.now.clone()));
                    ended.push(Ended { pair: objects(pair), run, end: timeline.seen_before(pair) });
                }
                self.check_stop()
            };
            match screen.as_mut().filter(|_| is_screened) {
                Some(screen) => screen.each_change(timeline, see)?,
                None => chosen.iter().try_for_each(|&pair| see(pair, None))?,
            }
            self.hand_over(&mut ended, receive)?;
            open.close(timeline, |pair, run, end| ended.push(Ended { pair: objects(pair), run, end }));
            self.hand_over(&mut ended, receive)?;
        }
        Ok(walk.timeline.summary)
    }

    /// The order is by pair, so that it depends neither on slots nor on how the pairs were found.
    fn hand_over(
        &self,
        ended: &mut Vec<Ended<'_>>,
        receive: &mut dyn FnMut(&Episode) -> io::Result<()>,
    ) -> Result<(), Error> {
        ended.sort_unstable_by_key(|Ended { pair: [from, to], .. }| u64::from(*to) << 32 | u64::from(*from));
        let mut last_end: Option<Time> = None;
        for Ended { pair: [from, to], run: (label, start), end } in ended.drain(..) {
            let end = last_end.filter(|last| last.ticks() == end.ticks()).unwrap_or_else(|| end.clone());
            let episode = Episode { from, to, start, end, label };
            self.check_stop()?;
            receive(&episode)?;
            last_end = Some(episode.end);
        }
        Ok(())
    }
}
