//! Chooses the few pairs that a picture tells of, and gathers what is drawn of each.
//! A story keeps no more than can be seen, however long it lasts.

use super::overview::{DETAIL, chosen_reports};
use super::ranking::Ranking;
use crate::log::Log;
use opra_track::{Episode, Error, Label, Pairs, Pattern, Surface, Time, Tracker};

const MOST_STORIES: usize = 10;

/// Where `from` and `to` are at one time.
pub(super) type Positions = [[f64; 2]; 2];

/// One pair over one stretch of time. A *part* is a time within it, from 0 at its start to 1 at its end.
pub(super) struct Story {
    /// `from` and `to`.
    pub(super) pair: [u32; 2],
    pub(super) start: Time,
    pub(super) end: Time,
    /// In order of time.
    pub(super) bands: Vec<Band>,
    /// Some of the positions that were seen, in order of time, and in a stretch from each break to the next.
    pub(super) samples: Vec<Vec<Positions>>,
    /// The parts at which an object came back after it was lost. Nothing is drawn across them.
    breaks: Vec<f64>,
    part_of_last_sample: f64,
    pub(super) closest: Option<Approach>,
}

/// A label, from one part of the story to another.
pub(super) struct Band {
    pub(super) start: f64,
    pub(super) end: f64,
    pub(super) label: Label,
}

/// The least distance that was seen.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub(super) distance: f64,
    pub(super) positions: Positions,
}

impl Story {
    fn new(pair: [u32; 2], start: Time, end: Time) -> Self {
        Self {
            pair,
            start,
            end,
            bands: Vec::new(),
            samples: Vec::new(),
            breaks: Vec::new(),
            part_of_last_sample: f64::MIN,
            closest: None,
        }
    }

    fn duration(&self) -> f64 {
        self.end.since(&self.start)
    }

    /// The start is at 0 even in a story that is one instant.
    fn part(&self, time: &Time) -> f64 {
        if time.ticks() == self.start.ticks() { 0.0 } else { time.since(&self.start) / self.duration() }
    }

    fn add_break(&mut self, time: &Time) {
        let part = self.part(time);
        if (0.0..=1.0).contains(&part) && self.breaks.last().is_none_or(|last| part - last >= DETAIL) {
            self.breaks.push(part);
        }
    }

    fn has_break(&self, after: f64, until: f64) -> bool {
        self.breaks.get(self.breaks.partition_point(|&part| part <= after)).is_some_and(|&part| part <= until)
    }

    /// Neighbouring bands meet halfway, unless a break or more than `max_gap` lies between them.
    fn add_episode(&mut self, episode: &Episode, max_gap: f64) {
        let start = self.part(&episode.start);
        let end = self.part(&episode.end);
        if end < 0.0 || start > 1.0 {
            return;
        }
        let mut start = start.max(0.0);
        let end = if self.duration() == 0.0 { 1.0 } else { end.min(1.0) };
        let longest_gap = max_gap / self.duration();
        let is_broken = self.bands.last().is_some_and(|before| self.has_break(before.end, start));
        if let Some(before) = self.bands.last_mut() {
            let is_visible = end - before.start >= DETAIL;
            if start - before.end <= longest_gap && !is_broken {
                before.end = if is_visible { before.end.midpoint(start) } else { end };
                start = before.end;
            }
            if !is_visible {
                return;
            }
        }
        self.bands.push(Band { start, end, label: episode.label.clone() });
    }

    fn add_positions(&mut self, time: &Time, positions: Positions, surface: Surface) {
        let part = self.part(time);
        if !(0.0..=1.0).contains(&part) {
            return;
        }
        let distance = surface.distance(positions[0], positions[1]);
        let was_as_close = self.closest.is_some_and(|closest| closest.distance <= distance);
        if !was_as_close {
            self.closest = Some(Approach { distance, positions });
        }
        let is_broken = self.has_break(self.part_of_last_sample, part);
        match self.samples.last_mut().filter(|_| !is_broken) {
            None => self.samples.push(vec![positions]),
            Some(stretch) if part - self.part_of_last_sample >= 2.0 * DETAIL || part == 1.0 => stretch.push(positions),
            Some(_) => return,
        }
        self.part_of_last_sample = part;
    }
}

/// The stories to tell.
pub(super) struct Selection {
    pub(super) stories: Vec<Story>,
    /// The number of encounters or pairs that there were, unless they were too many to count.
    pub(super) chosen_from: Option<usize>,
}

impl Selection {
    pub(super) fn gather(log: &Log, tracker: &Tracker, pattern: Option<&Pattern>) -> Result<Self, Error> {
        let mut selection = match pattern {
            Some(pattern) => first_encounters(log, tracker, pattern)?,
            None => busiest_pairs(log, tracker)?,
        };
        fill_in(&mut selection.stories, log, tracker)?;
        Ok(selection)
    }
}

fn first_encounters(log: &Log, tracker: &Tracker, pattern: &Pattern) -> Result<Selection, Error> {
    let mut stories = Vec::new();
    let mut count = 0;
    tracker.find(&mut log.reports(), pattern, &mut |encounter| {
        count += 1;
        if stories.len() < MOST_STORIES {
            stories.push(Story::new([encounter.from, encounter.to], encounter.start.clone(), encounter.end.clone()));
        }
        Ok(())
    })?;
    Ok(Selection { stories, chosen_from: Some(count) })
}

fn busiest_pairs(log: &Log, tracker: &Tracker) -> Result<Selection, Error> {
    let Ranking { best, count } = Ranking::of(log, tracker, MOST_STORIES)?;
    let stories = best.into_iter().map(|(pair, activity)| Story::new(pair, activity.start, activity.end)).collect();
    Ok(Selection { stories, chosen_from: count })
}

/// Follows just the stories' pairs: for their breaks, for their labels, and for their positions.
fn fill_in(stories: &mut [Story], log: &Log, tracker: &Tracker) -> Result<(), Error> {
    if stories.is_empty() {
        return Ok(());
    }
    let mut tracker = tracker.clone();
    tracker.pairs = Pairs::default();
    for story in stories.iter() {
        tracker.pairs.add(story.pair[0], story.pair[1]);
    }

    for report in chosen_reports(log, &tracker) {
        let report = report?;
        for story in stories.iter_mut().filter(|story| report.after_break && story.pair.contains(&report.object)) {
            story.add_break(&report.time);
        }
    }
    tracker.episodes(&mut chosen_reports(log, &tracker), &mut |episode| {
        for story in stories.iter_mut().filter(|story| story.pair == [episode.from, episode.to]) {
            story.add_episode(episode, tracker.max_gap);
        }
        Ok(())
    })?;
    tracker.frames(&mut chosen_reports(log, &tracker), &mut |frame| {
        for &(from, to, _) in &frame.labels {
            let pair = [frame.objects[from], frame.objects[to]];
            let positions = [frame.states[from].position(), frame.states[to].position()];
            for story in stories.iter_mut().filter(|story| story.pair == pair) {
                story.add_positions(&frame.time, positions, log.surface());
            }
        }
        Ok(())
    })?;
    Ok(())
}
