//! Finds the pairs with the most different labels. Counting changes would favour those that flicker.
//!
//! A long log has far more pairs than fit in memory. So a pair is *retired* once one of its objects has
//! made its last report: it is then ranked, and forgotten unless it is among the best.

use crate::log::Log;
use opra_track::{Episode, Error, Label, Time, Tracker};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Pairs are retired whenever they have doubled, from this many on.
const FEW_PAIRS: usize = 10_000;
/// Objects that come back keep their pairs alive. Past this many, or twice those of the objects that
/// report at one time, the pairs that were seen longest ago are retired all the same.
const MANY_PAIRS: usize = 200_000;
/// The tracker follows all pairs of no more objects than this.
const LARGEST_CROWD: usize = 3_000;
/// More labels than this do not make a pair busier.
const MOST_LABELS_OF_A_PAIR: usize = 256;

/// `from` and `to`.
type Pair = [u32; 2];

/// What a pair has done, from the first time that it was seen to the last.
pub(super) struct Activity {
    /// The numbers of its labels, each once.
    labels: Vec<u16>,
    pub(super) start: Time,
    pub(super) end: Time,
}

pub(super) struct Ranking {
    /// The busiest first, and among equals by their objects' numbers.
    pub(super) best: Vec<(Pair, Activity)>,
    /// Of all pairs. `None` if some were retired early, and so may have been counted twice.
    pub(super) count: Option<usize>,
}

/// A ranking while the episodes come in.
struct Contest {
    ranking: Ranking,
    places: usize,
    alive: FxHashMap<Pair, Activity>,
    retire_at: usize,
    most_alive: usize,
    /// By object, the ticks of its last report.
    last_reports: Vec<i128>,
    label_numbers: FxHashMap<Label, u16>,
}

impl Ranking {
    pub(super) fn of(log: &Log, tracker: &Tracker, places: usize) -> Result<Self, Error> {
        let mut contest = Contest::new(log, tracker, places)?;
        tracker.episodes(&mut log.reports(), &mut |episode| {
            contest.add(episode);
            Ok(())
        })?;
        contest.retire(|_, _| true);
        Ok(contest.ranking)
    }
}

impl Contest {
    fn new(log: &Log, tracker: &Tracker, places: usize) -> Result<Self, Error> {
        let watch = tracker.watch();
        let mut last_reports = vec![i128::MIN; log.names().len()];
        let mut now = i128::MIN;
        let mut reporting: usize = 0;
        let mut most_reporting = 0;
        for report in log.reports().take_while(|_| !watch.is_stopped()) {
            let report = report?;
            reporting = if report.time.ticks() == now { reporting + 1 } else { 1 };
            most_reporting = most_reporting.max(reporting);
            now = report.time.ticks();
            last_reports[report.object as usize] = now;
        }
        let crowd = most_reporting.min(LARGEST_CROWD);
        Ok(Self {
            ranking: Ranking { best: Vec::new(), count: Some(0) },
            places,
            alive: FxHashMap::default(),
            retire_at: FEW_PAIRS,
            most_alive: MANY_PAIRS.max(crowd * crowd),
            last_reports,
            label_numbers: FxHashMap::default(),
        })
    }

    fn add(&mut self, episode: &Episode) {
        let label = self.number_of(&episode.label);
        let first = || Activity { labels: Vec::new(), start: episode.start.clone(), end: episode.end.clone() };
        let activity = self.alive.entry([episode.from, episode.to]).or_insert_with(first);
        if activity.labels.len() < MOST_LABELS_OF_A_PAIR && !activity.labels.contains(&label) {
            activity.labels.push(label);
        }
        activity.end = episode.end.clone();
        if self.alive.len() >= self.retire_at {
            self.make_room(episode.end.ticks());
        }
    }

    /// Labels past the range of the numbers all count as one.
    fn number_of(&mut self, label: &Label) -> u16 {
        if let Some(&number) = self.label_numbers.get(label) {
            return number;
        }
        let Ok(number) = u16::try_from(self.label_numbers.len()) else { return u16::MAX };
        self.label_numbers.insert(label.clone(), number);
        number
    }

    /// An episode has ended at `now`, so all those of an object that left before it have been given.
    fn make_room(&mut self, now: i128) {
        let last_reports = std::mem::take(&mut self.last_reports);
        self.retire(|pair, _| pair.iter().any(|&object| last_reports[object as usize] < now));
        self.last_reports = last_reports;
        if self.alive.len() > self.most_alive {
            let mut ends: Vec<i128> = self.alive.values().map(|activity| activity.end.ticks()).collect();
            let middle = ends.len() / 2;
            let median = *ends.select_nth_unstable(middle).1;
            self.retire(|_, activity| activity.end.ticks() <= median);
            self.ranking.count = None;
        }
        self.retire_at = FEW_PAIRS.max(2 * self.alive.len());
    }

    fn retire(&mut self, is_over: impl Fn(&Pair, &Activity) -> bool) {
        let Ranking { best, count } = &mut self.ranking;
        let rank = |pair: &Pair, activity: &Activity| (Reverse(activity.labels.len()), *pair);
        for (pair, activity) in self.alive.extract_if(|pair, activity| is_over(pair, activity)) {
            *count = count.map(|count| count + 1);
            let place = best.partition_point(|(other, its)| rank(other, its) <= rank(&pair, &activity));
            // A pair that was retired before keeps the better of its two stretches.
            if place < self.places && best[..place].iter().all(|(other, _)| *other != pair) {
                best.retain(|(other, _)| *other != pair);
                best.insert(place, (pair, activity));
                best.truncate(self.places);
            }
        }
    }
}
