//! Encounters: the stretches in which a pair passes through the sets of a pattern.

use crate::open::OpenPairs;
use crate::passage::{Flood, Sighting, Stage};
use crate::timeline::Timeline;
use crate::tracker::Walk;
use crate::{Error, Pattern, Reports, Summary, Time, Tracker};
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

/// A way through the pattern that began at some time.
struct Attempt {
    start: Time,
    /// For each relation of the pair's label, the sets that it has surely passed if it is in that one.
    stages: Vec<Stage>,
}

impl Attempt {
    fn sure_stage(&self) -> usize {
        self.stages.iter().copied().min().map_or(0, usize::from)
    }
}

/// What is known of one pair.
struct Pursuit {
    last: Sighting,
    /// The oldest first, which is the furthest on.
    attempts: Vec<Attempt>,
    /// The start of an encounter that is complete, while the pair stays in the last set.
    complete: Option<Time>,
}

struct Finder<'a> {
    pattern: &'a Pattern,
    flood: Flood,
}

impl Tracker {
    /// Gives each encounter as soon as it is over.
    pub fn find(
        &self,
        reports: Reports<'_>,
        pattern: &Pattern,
        receive: &mut dyn FnMut(&Encounter) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        pattern.sets.iter().try_for_each(|set| self.observer.m.require(set.m()))?;
        let mut finder = Finder { pattern, flood: Flood::new(self.observer.m) };
        let mut walk = Walk::new(self, reports)?;
        let mut open = OpenPairs::new(&walk.chooser);
        let (mut chosen, mut found) = (Vec::new(), Vec::new());
        while walk.advance()? {
            open.begin(&walk.timeline)?;
            walk.reporting_pairs(&mut chosen)?;
            let timeline = &walk.timeline;
            let mut note = |pair: [usize; 2], start: Time, end: &Time| {
                let [from, to] = pair.map(|slot| timeline.track(slot).object);
                found.push(Encounter { from, to, start, end: end.clone() });
            };
            for &pair in &chosen {
                self.check_stop()?;
                let sighting = self.sighting(timeline, pair);
                let pursuit = open.see(pair, || finder.begin(&sighting, &timeline.now));
                let times = [timeline.seen_before(pair), &timeline.now];
                finder.follow(pursuit, sighting, times, &mut |start, end| note(pair, start, end));
            }
            open.close(timeline, |pair, pursuit, end| {
                pursuit.complete.into_iter().for_each(|start| note(pair, start, end));
            });
            found.sort_by_key(|encounter| (encounter.to, encounter.from));
            found.drain(..).try_for_each(|encounter| receive(&encounter))?;
        }
        Ok(walk.timeline.summary)
    }

    fn sighting(&self, timeline: &Timeline<'_>, pair: [usize; 2]) -> Sighting {
        let [a, b] = pair.map(|slot| &timeline.track(slot).state);
        let mut view = self.observer.view(a, b);
        self.observer.settle_turn(&mut view, a, b);
        Sighting::new(self.observer.label_of(&view), &view)
    }
}

impl Finder<'_> {
    fn begin(&self, sighting: &Sighting, now: &Time) -> Pursuit {
        let attempt = self.attempt(sighting, now);
        let is_complete = attempt.sure_stage() == self.pattern.sets.len();
        let complete = is_complete.then(|| now.clone());
        Pursuit { last: sighting.clone(), attempts: if is_complete { Vec::new() } else { vec![attempt] }, complete }
    }

    fn attempt(&self, sighting: &Sighting, start: &Time) -> Attempt {
        let stages = sighting.label.relations().map(|relation| self.pattern.after(0, relation)).collect();
        Attempt { start: start.clone(), stages }
    }

    /// Takes in a sighting, and gives the start and end of the encounters that are over.
    fn follow(
        &mut self,
        pursuit: &mut Pursuit,
        sighting: Sighting,
        times: [&Time; 2],
        over: &mut dyn FnMut(Time, &Time),
    ) {
        let before = std::mem::replace(&mut pursuit.last, sighting);
        let (sighting, [then, now], sets) = (&pursuit.last, times, self.pattern.sets.len());
        if before.label == sighting.label {
            return;
        }
        let stays = self.pattern.holds(sets - 1, &sighting.label);
        match pursuit.complete.take() {
            Some(start) if stays => return pursuit.complete = Some(start),
            Some(start) => {
                over(start, then);
                // The end of one encounter may begin the next, but is not one by itself.
                pursuit.attempts.extend((sets > 1).then(|| self.attempt(&before, then)));
            }
            None => {}
        }
        let was_at_start = self.pattern.holds(0, &before.label);
        if !was_at_start || pursuit.attempts.is_empty() {
            let stages = vec![0; before.label.count() as usize];
            pursuit.attempts.push(Attempt { start: then.clone(), stages });
        }
        let is_at_start = self.pattern.holds(0, &sighting.label);
        for attempt in &mut pursuit.attempts {
            let had_begun = attempt.sure_stage() > 0;
            attempt.stages = self.flood.carry(self.pattern, &before, &attempt.stages, sighting);
            if !had_begun && is_at_start && attempt.sure_stage() == 1 {
                attempt.start = now.clone();
            }
        }
        // Of attempts that are equally far on, the latest gives the shortest stretch.
        pursuit.attempts.dedup_by(|later, earlier| {
            later.stages == earlier.stages && {
                std::mem::swap(later, earlier);
                true
            }
        });

        if let Some(place) = pursuit.attempts.iter().rposition(|attempt| attempt.sure_stage() == sets) {
            let start = pursuit.attempts.swap_remove(place).start;
            pursuit.attempts.clear();
            if stays {
                pursuit.complete = Some(start);
            } else {
                over(start, now);
                pursuit.attempts.push(self.attempt(sighting, now));
            }
        }
    }
}
