//! What a picture of tracks shows. It is gathered in a few passes, and stays small for any log.

use crate::log::Log;
use opra_track::{Error, Label, Pairs, Pattern, Report, Surface, Time, Tracker};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::io;
use std::ops::Range;
use std::sync::atomic::Ordering;

const MOST_STORIES: usize = 10;
/// Nothing finer than this part of a timeline or a map can be seen.
const DETAIL: f64 = 1.0 / 500.0;
/// Later points of the overview are left out.
const MOST_POINTS: usize = 200_000;

/// One pair over one stretch of time.
pub(super) struct Story {
    pub(super) pair: [u32; 2],
    pub(super) times: [Time; 2],
    /// Its labels, each over a part of the stretch from 0 to 1.
    pub(super) bands: Vec<(Range<f64>, Label)>,
    /// Both positions, at each of some times.
    pub(super) ways: Vec<[[f64; 2]; 2]>,
    /// The least distance that was seen, and both positions then.
    pub(super) closest: Option<(f64, [[f64; 2]; 2])>,
    last_way: f64,
}

impl Story {
    fn new(pair: [u32; 2], times: [Time; 2]) -> Self {
        Self { pair, times, bands: Vec::new(), ways: Vec::new(), closest: None, last_way: f64::MIN }
    }

    fn duration(&self) -> f64 {
        self.times[1].since(&self.times[0])
    }

    fn part(&self, time: &Time) -> f64 {
        if time.ticks() == self.times[0].ticks() { 0.0 } else { time.since(&self.times[0]) / self.duration() }
    }

    /// Neighbours meet halfway, unless more than `gap` lies between them.
    fn add_band(&mut self, mut parts: Range<f64>, label: &Label, gap: f64) {
        if parts.end < 0.0 || parts.start > 1.0 {
            return;
        }
        parts = parts.start.max(0.0)..if self.duration() == 0.0 { 1.0 } else { parts.end.min(1.0) };
        let gap = gap / self.duration();
        if let Some((before, _)) = self.bands.last_mut().filter(|(before, _)| parts.start - before.end <= gap) {
            if parts.end - before.start < DETAIL {
                return before.end = parts.end;
            }
            before.end = before.end.midpoint(parts.start);
            parts.start = before.end;
        }
        if self.bands.last().is_none_or(|(before, _)| parts.end - before.start >= DETAIL) {
            self.bands.push((parts, label.clone()));
        }
    }

    fn add_way(&mut self, time: &Time, positions: [[f64; 2]; 2], surface: Surface) {
        let part = self.part(time);
        if (0.0..=1.0).contains(&part) {
            let distance = surface.distance(positions[0], positions[1]);
            self.closest = self.closest.filter(|(least, _)| *least <= distance).or(Some((distance, positions)));
            if part - self.last_way >= 2.0 * DETAIL || part == 1.0 {
                self.ways.push(positions);
                self.last_way = part;
            }
        }
    }
}

/// The stories to tell, and how many there were to choose from.
pub(super) fn stories(log: &Log, tracker: &Tracker, pattern: Option<&Pattern>) -> Result<(Vec<Story>, usize), Error> {
    let (mut stories, count) = match pattern {
        Some(pattern) => first_encounters(log, tracker, pattern)?,
        None => busiest_pairs(log, tracker)?,
    };
    let (mut tracker, objects): (_, Vec<u32>) =
        (tracker.clone(), stories.iter().flat_map(|story| story.pair).collect());
    tracker.pairs = Pairs::default();
    stories.iter().for_each(|story| tracker.pairs.add(story.pair[0], story.pair[1]));
    let reports = || {
        watched(log, &tracker).filter(|report| report.as_ref().map_or(true, |report| objects.contains(&report.object)))
    };

    tracker.episodes(&mut reports(), &mut |episode| {
        for story in stories.iter_mut().filter(|story| story.pair == [episode.from, episode.to]) {
            story.add_band(story.part(&episode.start)..story.part(&episode.end), &episode.label, tracker.max_gap);
        }
        Ok(())
    })?;
    tracker.frames(&mut reports(), &mut |frame| {
        for &(from, to, _) in &frame.labels {
            let (pair, positions) =
                ([from, to].map(|place| frame.objects[place]), [from, to].map(|place| frame.states[place].position()));
            let told = stories.iter_mut().filter(|story| story.pair == pair);
            told.for_each(|story| story.add_way(&frame.time, positions, log.surface()));
        }
        Ok(())
    })?;
    Ok((stories, count))
}

fn first_encounters(log: &Log, tracker: &Tracker, pattern: &Pattern) -> Result<(Vec<Story>, usize), Error> {
    let (mut stories, mut count) = (Vec::new(), 0);
    tracker.find(&mut log.reports(), pattern, &mut |met| {
        count += 1;
        stories.extend(
            (count <= MOST_STORIES).then(|| Story::new([met.from, met.to], [met.start.clone(), met.end.clone()])),
        );
        Ok(())
    })?;
    Ok((stories, count))
}

/// The pairs with the most different labels. Counting changes would favour those that flicker.
fn busiest_pairs(log: &Log, tracker: &Tracker) -> Result<(Vec<Story>, usize), Error> {
    // A bit for each label, by its hash, is count enough.
    let mut pairs = FxHashMap::<[u32; 2], (u128, [Time; 2])>::default();
    tracker.episodes(&mut log.reports(), &mut |episode| {
        let first = || (0, [episode.start.clone(), episode.end.clone()]);
        let (labels, [_, end]) = pairs.entry([episode.from, episode.to]).or_insert_with(first);
        *labels |= 1 << (FxBuildHasher.hash_one(&episode.label) % 128);
        *end = episode.end.clone();
        Ok(())
    })?;
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_unstable_by_key(|(pair, (labels, _))| (labels.count_zeros(), *pair));
    let count = pairs.len();
    Ok((pairs.into_iter().take(MOST_STORIES).map(|(pair, (_, times))| Story::new(pair, times)).collect(), count))
}

/// The reports, until the work is stopped.
fn watched<'a>(log: &'a Log, tracker: &'a Tracker) -> impl Iterator<Item = io::Result<Report>> + 'a {
    log.reports().take_while(|_| !tracker.stop.load(Ordering::Relaxed))
}

/// Lays longitude and latitude flat around a place, so that angles there are true.
#[derive(Clone, Copy)]
pub(super) struct Projection(pub(super) Surface, pub(super) [f64; 2]);

impl Projection {
    pub(super) fn flat(self, position: [f64; 2]) -> [f64; 2] {
        // A coordinate may be past the range of floats.
        let [centre, position] = [self.1, position].map(|point| point.map(|value| value.clamp(-1e150, 1e150)));
        let (surface, [x, y]) = (self.0, self.0.step(centre, position));
        [if surface == Surface::Earth { x * centre[1].to_radians().cos() } else { x }, y]
    }
}

/// Every object's path, laid flat.
pub(super) struct Overview {
    pub(super) projection: Projection,
    pub(super) corners: [[f64; 2]; 2],
    pub(super) paths: Vec<Vec<[f64; 2]>>,
}

pub(super) fn overview(log: &Log, tracker: &Tracker) -> Result<Overview, Error> {
    let position = |report: &Report| [report.pose.x.to_f64(), report.pose.y.to_f64()];
    let projection = Projection(log.surface(), log.reports().next().transpose()?.as_ref().map_or([0.0; 2], position));
    let mut corners = [[0.0_f64; 2]; 2];
    for report in watched(log, tracker) {
        let [x, y] = projection.flat(position(&report?));
        corners = [[corners[0][0].min(x), corners[0][1].min(y)], [corners[1][0].max(x), corners[1][1].max(y)]];
    }
    let detail = DETAIL * Surface::Plane.distance(corners[0], corners[1]);

    let (mut paths, mut open, mut points) =
        (Vec::<Vec<[f64; 2]>>::new(), FxHashMap::<u32, (usize, Time)>::default(), 0);
    for report in watched(log, tracker) {
        let report = report?;
        let point = projection.flat(position(&report));
        let goes_on = open.get(&report.object).filter(|(_, last)| report.time.since(last) <= tracker.max_gap);
        let place = goes_on.map_or(paths.len(), |(place, _)| *place);
        paths.resize_with(paths.len().max(place + 1), Vec::new);
        if paths[place].last().is_none_or(|&last| Surface::Plane.distance(last, point) > detail) {
            paths[place].push(point);
            points += 1;
        }
        open.insert(report.object, (place, report.time));
        if points == MOST_POINTS {
            break;
        }
    }
    if tracker.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(Overview { projection, corners, paths }) }
}
