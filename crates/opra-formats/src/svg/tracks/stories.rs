//! Chooses the few pairs that a picture tells of, and gathers what is drawn of each.
//! A story keeps no more than can be seen, however long it lasts.

use super::overview::DETAIL;
use crate::log::Log;
use opra_track::{Episode, Error, Label, Pairs, Pattern, Report, Surface, Time, Tracker};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::io;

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
    /// Some of the positions that were seen, in order of time.
    pub(super) samples: Vec<Positions>,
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
        Self { pair, start, end, bands: Vec::new(), samples: Vec::new(), part_of_last_sample: f64::MIN, closest: None }
    }

    fn duration(&self) -> f64 {
        self.end.since(&self.start)
    }

    /// The start is at 0 even in a story that is one instant.
    fn part(&self, time: &Time) -> f64 {
        if time.ticks() == self.start.ticks() { 0.0 } else { time.since(&self.start) / self.duration() }
    }

    /// Neighbouring bands meet halfway, unless more than `max_gap` lies between them.
    fn add_episode(&mut self, episode: &Episode, max_gap: f64) {
        let start = self.part(&episode.start);
        let end = self.part(&episode.end);
        if end < 0.0 || start > 1.0 {
            return;
        }
        let mut start = start.max(0.0);
        let end = if self.duration() == 0.0 { 1.0 } else { end.min(1.0) };
        let longest_gap = max_gap / self.duration();
        if let Some(before) = self.bands.last_mut() {
            let is_visible = end - before.start >= DETAIL;
            if start - before.end <= longest_gap {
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
        if part - self.part_of_last_sample >= 2.0 * DETAIL || part == 1.0 {
            self.samples.push(positions);
            self.part_of_last_sample = part;
        }
    }
}

/// The stories to tell.
pub(super) struct Selection {
    pub(super) stories: Vec<Story>,
    /// The number of encounters or pairs that there were.
    pub(super) chosen_from: usize,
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
    Ok(Selection { stories, chosen_from: count })
}

/// What a pair has done, from the first time that it was seen to the last.
struct Activity {
    /// A bit for each label, by its hash. Counting the bits is near enough to counting the labels.
    labels: u128,
    start: Time,
    end: Time,
}

/// The pairs with the most different labels. Counting changes would favour those that flicker.
fn busiest_pairs(log: &Log, tracker: &Tracker) -> Result<Selection, Error> {
    let mut by_pair: FxHashMap<[u32; 2], Activity> = FxHashMap::default();
    tracker.episodes(&mut log.reports(), &mut |episode| {
        let first = || Activity { labels: 0, start: episode.start.clone(), end: episode.end.clone() };
        let activity = by_pair.entry([episode.from, episode.to]).or_insert_with(first);
        activity.labels |= 1 << (FxBuildHasher.hash_one(&episode.label) % u64::from(u128::BITS));
        activity.end = episode.end.clone();
        Ok(())
    })?;
    let chosen_from = by_pair.len();
    let mut ranked: Vec<([u32; 2], Activity)> = by_pair.into_iter().collect();
    ranked.sort_unstable_by_key(|(pair, activity)| (activity.labels.count_zeros(), *pair));
    ranked.truncate(MOST_STORIES);
    let stories = ranked.into_iter().map(|(pair, activity)| Story::new(pair, activity.start, activity.end)).collect();
    Ok(Selection { stories, chosen_from })
}

/// Follows just the stories' pairs: once for their labels, and once for their positions.
fn fill_in(stories: &mut [Story], log: &Log, tracker: &Tracker) -> Result<(), Error> {
    let mut tracker = tracker.clone();
    tracker.pairs = Pairs::default();
    let mut objects = Vec::new();
    for story in stories.iter() {
        tracker.pairs.add(story.pair[0], story.pair[1]);
        objects.extend(story.pair);
    }

    tracker.episodes(&mut reports_of(&objects, log, &tracker), &mut |episode| {
        for story in stories.iter_mut().filter(|story| story.pair == [episode.from, episode.to]) {
            story.add_episode(episode, tracker.max_gap);
        }
        Ok(())
    })?;
    tracker.frames(&mut reports_of(&objects, log, &tracker), &mut |frame| {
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

/// The reports of some objects. The tracker cannot stop while others are skipped, so this heeds its watch too.
fn reports_of<'a>(
    objects: &'a [u32],
    log: &'a Log,
    tracker: &Tracker,
) -> impl Iterator<Item = io::Result<Report>> + use<'a> {
    let watch = tracker.watch();
    log.reports().take_while(move |_| !watch.is_stopped()).filter(|report| match report {
        Ok(report) => objects.contains(&report.object),
        Err(_) => true,
    })
}
