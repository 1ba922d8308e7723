//! Steps through the times of a log, and knows where each object that is present stands at each.
//!
//! A *track* is a run of one object's reports with no gap too long to bridge. While it lasts it has
//! a *slot*, which a later track reuses, so memory follows the objects present and not the log.

use crate::state::Leg;
use crate::surface::position;
use crate::{Error, Report, Reports, State, Surface, Time};
use opra_geom::{Facing, Pose};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::Arc;

/// The most reports that are read ahead to find each object's next one. They take about 130 bytes each.
const MOST_AHEAD: usize = 4_000_000;

/// What a run met in its reports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The reports taken in so far.
    pub reports: u64,
    /// Those whose heading is unknown.
    pub unknown_headings: u64,
    /// Those left out because the object had reported another pose for the same time.
    pub conflicts: u64,
    /// The gaps that were too long to bridge.
    pub gaps: u64,
    /// The gaps within which an object was interpolated.
    pub interpolations: u64,
}

/// How tracks are made from reports.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) surface: Surface,
    pub(crate) max_gap: i128,
    pub(crate) min_speed: f64,
}

struct Waiting {
    report: Report,
    /// Its track's slot, once the report before it is taken in.
    slot: Option<usize>,
    /// The number of the object's next report, once it is read.
    next: Option<u64>,
}

pub(crate) struct Track {
    pub(crate) object: u32,
    /// As of the last [`Timeline::settle`], or of the report if that is now.
    pub(crate) state: State,
    settled_at: i128,
    /// The time of the latest report.
    reported: Time,
    /// The time of the one before, if the track had one.
    reported_before: Option<Time>,
    next: Option<u64>,
    /// The way to the next report. It is made when first needed, which in a log of frames is never.
    leg: Option<Arc<Leg>>,
    /// The heading that the motion gives on reaching the next report.
    arrival: Facing,
    /// The speed of that motion, if it matters.
    pace: Option<f64>,
}

pub(crate) struct Timeline<'a> {
    reports: Reports<'a>,
    rules: Rules,
    ahead: VecDeque<Waiting>,
    /// The number of the report at the front of `ahead`.
    passed: u64,
    /// Each object's last report read, and its slot while it has one.
    objects: FxHashMap<u32, (u64, Option<usize>)>,
    tracks: Vec<Option<Track>>,
    free: Vec<usize>,
    pub(crate) now: Time,
    /// The slots whose objects report now, and of those the ones whose tracks begin and end with it.
    pub(crate) reporting: Vec<usize>,
    pub(crate) beginning: Vec<usize>,
    pub(crate) ending: Vec<usize>,
    pub(crate) summary: Summary,
}

impl<'a> Timeline<'a> {
    pub(crate) fn new(reports: Reports<'a>, rules: Rules) -> Self {
        Self {
            reports,
            rules,
            ahead: VecDeque::new(),
            passed: 0,
            objects: FxHashMap::default(),
            tracks: Vec::new(),
            free: Vec::new(),
            now: Time::new(i128::MIN, ""),
            reporting: Vec::new(),
            beginning: Vec::new(),
            ending: Vec::new(),
            summary: Summary::default(),
        }
    }

    /// Moves to the next time at which an object reports; `false` at the end.
    pub(crate) fn advance(&mut self, check: &impl Fn() -> Result<(), Error>) -> Result<bool, Error> {
        for slot in self.ending.drain(..) {
            let object = self.tracks[slot].take().expect("an ending track is present").object;
            self.objects.entry(object).and_modify(|(_, slot)| *slot = None);
            self.free.push(slot);
        }
        self.reporting.clear();
        self.beginning.clear();
        if self.ahead.is_empty() && !self.read(check)? {
            return Ok(false);
        }
        self.now = self.ahead[0].report.time.clone();
        let now = self.now.ticks();
        while self.has_read_only_to(now) && self.read(check)? {}
        while self.ahead.front().is_some_and(|front| front.report.time.ticks() == now) {
            let horizon = now.saturating_add(self.rules.max_gap);
            while self.ahead[0].next.is_none() && self.has_read_only_to(horizon) && self.read(check)? {}
            self.take_front();
        }
        Ok(true)
    }

    fn has_read_only_to(&self, ticks: i128) -> bool {
        self.ahead.back().is_none_or(|last| last.report.time.ticks() <= ticks)
    }

    /// Reads one more report; `false` if there is none.
    #[inline(always)]
    fn read(&mut self, check: &impl Fn() -> Result<(), Error>) -> Result<bool, Error> {
        let Some(report) = self.reports.next().transpose()? else { return Ok(false) };
        check()?;
        if !self.has_read_only_to(report.time.ticks()) {
            return Err(Error::OutOfOrder(report.time.to_string()));
        } else if self.ahead.len() >= MOST_AHEAD {
            let cause = format!("more than {MOST_AHEAD} reports lie within the longest gap to bridge: lower --max-gap");
            return Err(Error::PastLimit(cause));
        }
        let number = self.passed + self.ahead.len() as u64;
        let (last, _) = self.objects.entry(report.object).or_insert((number, None));
        let mut is_bridged = *last == number;
        if let Some(before) = last.checked_sub(self.passed).and_then(|place| self.ahead.get_mut(place as usize)) {
            let gap = report.time.ticks() - before.report.time.ticks();
            if gap == 0 {
                self.summary.conflicts += u64::from(report.pose != before.report.pose);
                return Ok(true);
            }
            is_bridged = gap <= self.rules.max_gap;
            before.next = is_bridged.then_some(number);
        }
        self.summary.gaps += u64::from(!is_bridged);
        *last = number;
        self.ahead.push_back(Waiting { report, slot: None, next: None });
        Ok(true)
    }

    fn take_front(&mut self) {
        let Some(Waiting { report, slot, next }) = self.ahead.pop_front() else { return };
        let Report { object, time, mut pose, speed, faces_motion } = report;
        self.passed += 1;
        let is_first = slot.is_none();
        let slot = slot.unwrap_or_else(|| self.begin_track(object, &time));
        self.reporting.push(slot);
        match next {
            Some(next) => self.ahead[(next - self.passed) as usize].slot = Some(slot),
            None => self.ending.push(slot),
        }
        if faces_motion || self.rules.min_speed > 0.0 {
            self.heed_motion(slot, next, (&time, &mut pose), speed, faces_motion);
        }
        let track = self.tracks[slot].as_mut().expect("the slot is in use");
        (track.settled_at, track.next, track.leg) = (time.ticks(), next, None);
        track.reported_before = Some(std::mem::replace(&mut track.reported, time)).filter(|_| !is_first);
        track.state = State::new(pose);
        self.summary.reports += 1;
        self.summary.unknown_headings += u64::from(track.state.heading.is_none());
    }

    /// A slot with a track that has yet to take in its first report.
    fn begin_track(&mut self, object: u32, time: &Time) -> usize {
        let slot = self.free.pop().unwrap_or(self.tracks.len());
        let state = State::new(Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown });
        let (settled_at, reported_before, next, leg, pace) = Default::default();
        let (reported, arrival) = (time.clone(), Facing::Unknown);
        self.tracks.resize_with(self.tracks.len().max(slot + 1), || None);
        self.tracks[slot] =
            Some(Track { object, state, settled_at, reported, reported_before, next, leg, arrival, pace });
        self.objects.entry(object).and_modify(|(_, own)| *own = Some(slot));
        self.beginning.push(slot);
        slot
    }

    /// Turns a reported pose along its motion if it faces that, and takes its heading away if it is too slow.
    fn heed_motion(
        &mut self,
        slot: usize,
        next: Option<u64>,
        (time, pose): (&Time, &mut Pose),
        speed: Option<f64>,
        faces_motion: bool,
    ) {
        let Rules { surface, min_speed, .. } = self.rules;
        let next = next.map(|next| &self.ahead[(next - self.passed) as usize].report);
        let track = self.tracks[slot].as_mut().expect("the slot is in use");
        if let Some(next) = next.filter(|_| min_speed > 0.0) {
            track.pace = Some(surface.distance(position(pose), position(&next.pose)) / next.time.since(time));
        }
        match next {
            Some(next) if faces_motion => [pose.facing, track.arrival] = surface.courses(pose, &next.pose),
            None if faces_motion => pose.facing = track.arrival.clone(),
            _ => {}
        }
        let speed = speed.or(track.pace);
        if self.is_too_slow(speed) {
            pose.facing = Facing::Unknown;
        }
    }

    /// Exactly the least speed is enough, however it rounds.
    fn is_too_slow(&self, speed: Option<f64>) -> bool {
        speed.is_some_and(|speed| speed < self.rules.min_speed * (1.0 - 1e-9))
    }

    fn waiting(&self, number: u64) -> &Report {
        &self.ahead[(number - self.passed) as usize].report
    }

    /// Brings a track's state to the present time.
    #[inline]
    pub(crate) fn settle(&mut self, slot: usize) {
        if self.track(slot).settled_at != self.now.ticks() {
            self.interpolate(slot);
        }
    }

    fn interpolate(&mut self, slot: usize) {
        let new_leg = self.track(slot).leg.is_none().then(|| self.leg(self.track(slot)));
        let track = self.tracks[slot].as_mut().expect("the slot is in use");
        self.summary.interpolations += u64::from(new_leg.is_some());
        track.leg = new_leg.or(track.leg.take());
        track.settled_at = self.now.ticks();
        if let Some(leg) = &track.leg {
            track.state = leg.state(track.settled_at - track.reported.ticks());
        }
    }

    fn leg(&self, track: &Track) -> Arc<Leg> {
        let next = self.waiting(track.next.expect("a track that outlasts its report has a next one"));
        let facing = match next.faces_motion {
            _ if self.is_too_slow(next.speed) => Facing::Unknown,
            true => track.arrival.clone(),
            false => next.pose.facing.clone(),
        };
        let ends = [track.state.pose(), Pose { facing, ..next.pose.clone() }];
        Leg::new(self.rules.surface, ends, next.time.ticks() - track.reported.ticks())
    }

    /// Where an object that reports now is, and where it will report next.
    pub(crate) fn way(&self, slot: usize) -> [[f64; 2]; 2] {
        let track = self.track(slot);
        [track.state.position, track.next.map_or(track.state.position, |next| position(&self.waiting(next).pose))]
    }

    #[inline]
    pub(crate) fn track(&self, slot: usize) -> &Track {
        self.tracks[slot].as_ref().expect("the slot is in use")
    }

    #[inline]
    pub(crate) fn is_present(&self, slot: usize) -> bool {
        self.tracks[slot].is_some()
    }

    #[inline]
    pub(crate) fn reports_now(&self, slot: usize) -> bool {
        self.track(slot).reported.ticks() == self.now.ticks()
    }

    /// Whether a pair is seen now.
    pub(crate) fn is_seen(&self, a: usize, b: usize) -> bool {
        self.is_present(a) && self.is_present(b) && (self.reports_now(a) || self.reports_now(b))
    }

    pub(crate) fn slot_of(&self, object: u32) -> Option<usize> {
        self.objects.get(&object)?.1
    }

    pub(crate) fn slots(&self) -> usize {
        self.tracks.len()
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.tracks.len()).filter(|&slot| self.is_present(slot))
    }

    pub(crate) fn present_count(&self) -> usize {
        self.tracks.len() - self.free.len()
    }

    /// The pair with its `from` first.
    #[inline]
    pub(crate) fn ordered(&self, a: usize, b: usize) -> [usize; 2] {
        if self.track(a).object < self.track(b).object { [a, b] } else { [b, a] }
    }

    /// The last time before now at which one of a pair reported.
    #[inline]
    pub(crate) fn seen_before(&self, pair: [usize; 2]) -> &Time {
        let before = |slot: usize| {
            let track = self.track(slot);
            if self.reports_now(slot) { track.reported_before.as_ref().unwrap_or(&self.now) } else { &track.reported }
        };
        let (a, b) = (before(pair[0]), before(pair[1]));
        if a.ticks() > b.ticks() { a } else { b }
    }
}
