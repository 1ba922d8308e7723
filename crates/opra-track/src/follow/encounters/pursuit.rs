//! One pair's way through a pattern, as a machine with two states.
//!
//! A pair is *underway* until it has surely passed every set. If it is then in the last set, its
//! encounter is *complete*, and lasts until it leaves that set. If it only crossed the last set
//! between two sightings, the encounter is over at once. Either way it is then underway again.

use super::flood::{Flood, Sighting};
use super::pattern::{Pattern, Stage};
use crate::time::Time;
use opra_relation::Granularity;

/// What is known of one pair.
pub(super) struct Pursuit {
    last_seen: Sighting,
    progress: Progress,
}

enum Progress {
    /// With the oldest attempt first, which is the furthest on.
    Underway(Vec<Attempt>),
    Complete {
        start: Time,
    },
}

/// A way through the pattern that began at some time.
struct Attempt {
    start: Time,
    /// For each relation of the pair's label, the sets that it has surely passed if it is in that one.
    stages: Vec<Stage>,
}

/// A pair's move between two sightings with different labels.
struct Step<'a> {
    before: &'a Sighting,
    after: &'a Sighting,
    then: &'a Time,
    now: &'a Time,
}

/// Takes the start and the end of an encounter that is over.
type Over<'a> = &'a mut dyn FnMut(Time, &Time);

impl Pursuit {
    /// The start of the encounter that ends if the pair is seen no more.
    pub(super) fn start_if_complete(self) -> Option<Time> {
        match self.progress {
            Progress::Underway(_) => None,
            Progress::Complete { start } => Some(start),
        }
    }
}

impl Attempt {
    /// The sets that are passed, whichever relation is the true one.
    fn sure_stage(&self) -> Stage {
        self.stages.iter().copied().min().unwrap_or(0)
    }
}

/// Moves pursuits on. One serves all pairs.
pub(super) struct Finder<'a> {
    pattern: &'a Pattern,
    flood: Flood,
}

impl<'a> Finder<'a> {
    pub(super) fn new(pattern: &'a Pattern, m: Granularity) -> Self {
        Self { pattern, flood: Flood::new(m) }
    }

    /// The pursuit of a pair that is seen for the first time.
    pub(super) fn begin(&self, sighting: &Sighting, now: &Time) -> Pursuit {
        let attempt = self.attempt_from(sighting, now);
        let progress = if self.has_passed_all(&attempt) {
            Progress::Complete { start: attempt.start }
        } else {
            Progress::Underway(vec![attempt])
        };
        Pursuit { last_seen: sighting.clone(), progress }
    }

    /// Takes in a sighting of a pair that was last seen `then`.
    pub(super) fn follow(
        &mut self,
        pursuit: &mut Pursuit,
        sighting: Sighting,
        then: &Time,
        now: &Time,
        over: Over<'_>,
    ) {
        let before = std::mem::replace(&mut pursuit.last_seen, sighting);
        if before.label != pursuit.last_seen.label {
            let step = Step { before: &before, after: &pursuit.last_seen, then, now };
            let progress = std::mem::replace(&mut pursuit.progress, Progress::Underway(Vec::new()));
            pursuit.progress = self.transition(progress, &step, over);
        }
    }

    fn transition(&mut self, progress: Progress, step: &Step<'_>, over: Over<'_>) -> Progress {
        let is_in_last_set = self.pattern.is_surely_in_last_set(&step.after.label);
        let mut attempts = match progress {
            Progress::Underway(attempts) => attempts,
            Progress::Complete { .. } if is_in_last_set => return progress,
            Progress::Complete { start } => {
                over(start, step.then);
                // The end of one encounter may begin the next, but is not one by itself.
                if self.pattern.final_stage() > 1 {
                    vec![self.attempt_from(step.before, step.then)]
                } else {
                    Vec::new()
                }
            }
        };
        self.carry_on(&mut attempts, step);

        // Of the attempts that have succeeded, the latest gives the shortest stretch.
        match attempts.iter().rfind(|attempt| self.has_passed_all(attempt)) {
            None => Progress::Underway(attempts),
            Some(attempt) if is_in_last_set => Progress::Complete { start: attempt.start.clone() },
            Some(attempt) => {
                over(attempt.start.clone(), step.now);
                Progress::Underway(vec![self.attempt_from(step.after, step.now)])
            }
        }
    }

    /// Carries the attempts over a step, together with one that may begin during it.
    fn carry_on(&mut self, attempts: &mut Vec<Attempt>, step: &Step<'_>) {
        // A pair that was in the first set already has an attempt from when it entered.
        if attempts.is_empty() || !self.pattern.is_surely_in_first_set(&step.before.label) {
            let nothing_passed = vec![0; step.before.label.count() as usize];
            attempts.push(Attempt { start: step.then.clone(), stages: nothing_passed });
        }
        let is_in_first_set = self.pattern.is_surely_in_first_set(&step.after.label);
        for attempt in attempts.iter_mut() {
            let had_begun = attempt.sure_stage() > 0;
            attempt.stages = self.flood.carry(self.pattern, step.before, &attempt.stages, step.after);
            // A stay in the first set begins with the first sighting in it, and not with the one before.
            if !had_begun && is_in_first_set && attempt.sure_stage() == 1 {
                attempt.start = step.now.clone();
            }
        }
        // Of attempts that are equally far on, only the latest is kept.
        attempts.reverse();
        attempts.dedup_by(|a, b| a.stages == b.stages);
        attempts.reverse();
    }

    /// An attempt that counts the sighting itself as its first step.
    fn attempt_from(&self, sighting: &Sighting, time: &Time) -> Attempt {
        let stages = sighting.label.relations().map(|relation| self.pattern.after(0, relation)).collect();
        Attempt { start: time.clone(), stages }
    }

    fn has_passed_all(&self, attempt: &Attempt) -> bool {
        attempt.sure_stage() == self.pattern.final_stage()
    }
}
