//! From poses over time to episodes, encounters and networks.
//!
//! This joins a log, which `opra-formats` reads, to a tracker of `opra-track`, and chooses the settings that are left open.

use crate::poses::Row;
use crate::{Error, Snapshot};
use opra_formats::log::{self, Log, Remarks, Source, Watch};
use opra_formats::svg;
use opra_relation::Granularity;
use opra_track::{Encounter, Episode, Frame, Observer, Pairs, Pattern, Summary, Surface, Tracker, usual_interval};
use std::io;

/// The default longest gap, in usual intervals: a few lost reports are bridged, and an absence is not.
const USUAL_INTERVALS: f64 = 5.0;

/// How to [`track()`] objects. Times are in seconds if they are dates or have a unit, and else in the file's unit.
/// Distances are in metres on the Earth, and else in the file's unit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TrackOptions {
    /// The columns and their units, where the names do not say enough.
    pub reading: log::Options,
    /// Degrees. Each pair gets every relation that it can have if its headings are off by this much.
    pub heading_error: f64,
    /// The same for positions.
    pub position_error: f64,
    /// Below this speed a heading is unknown.
    pub min_speed: f64,
    /// The longest time between two reports of an object over which it is interpolated.
    /// By default, five times the usual one.
    pub max_gap: Option<f64>,
    /// The pairs to follow, by default all: `A:B` is one, `A` or `A:*` all with A, and `A,B,C` all among these.
    pub pairs: Vec<String>,
    /// Follow a pair only while it is at most this far apart.
    pub within: Option<f64>,
    /// For another thread to watch and stop the work.
    pub watch: Watch,
}

/// A log, read and checked. Each method goes through it once more, and gives its results as they
/// come. It returns what the user should be told about that run.
pub struct Tracks {
    log: Log,
    tracker: Tracker,
    is_gap_given: bool,
}

/// Reads poses over time from files or columns, whose rows may be in any order.
pub fn track<S: Into<Source>>(
    sources: impl IntoIterator<Item = S>,
    m: Granularity,
    options: &TrackOptions,
) -> Result<Tracks, Error> {
    options.check(m)?;
    let log = Log::read(sources.into_iter().map(Into::into), &options.reading, &options.watch)
        .map_err(|error| Error::of_reading(error, &options.watch))?;
    let mut tracker = options.tracker(m, log.surface())?;
    if options.max_gap.is_none() {
        tracker.max_gap = default_gap(&log, &options.watch)?;
    }
    tracker.pairs = Pairs::parse(&options.pairs, log.names())?;
    Ok(Tracks { log, tracker, is_gap_given: options.max_gap.is_some() })
}

fn default_gap(log: &Log, watch: &Watch) -> io::Result<f64> {
    let mut reports = log.reports().take_while(|_| !watch.is_stopped());
    let interval = usual_interval(&mut reports)?.unwrap_or(0.0);
    Ok(rounded_up(USUAL_INTERVALS * interval))
}

/// To three digits, so that what the user is told is what is used.
fn rounded_up(gap: f64) -> f64 {
    /// A gap that is only this part above a round number is that number, with an error of rounding.
    const SLACK: f64 = 1e-13;
    /// Formatting rounds to the nearest, so the gap grows in small steps until the nearest is above it.
    const NUDGE: f64 = 1.003;
    let nearest: f64 = format!("{gap:.2e}").parse().unwrap_or(gap);
    if nearest < gap * (1.0 - SLACK) { rounded_up(gap * NUDGE) } else { nearest }
}

impl TrackOptions {
    /// Fails if the numbers make no sense, as [`track()`] would.
    pub fn check(&self, m: Granularity) -> Result<(), Error> {
        self.tracker(m, Surface::Plane).map(drop)
    }

    /// A tracker with the settings that do not depend on the log's content.
    fn tracker(&self, m: Granularity, surface: Surface) -> Result<Tracker, Error> {
        let observer = Observer::new(m, surface).with_errors(self.heading_error, self.position_error)?;
        let mut tracker = Tracker::new(observer, self.max_gap.unwrap_or(0.0)).watched_by(&self.watch);
        tracker.min_speed = self.min_speed;
        tracker.within = self.within;
        tracker.check()?;
        Ok(tracker)
    }
}

impl Tracks {
    /// The objects' names, by the numbers that episodes and encounters give.
    pub fn names(&self) -> &[String] {
        self.log.names()
    }

    /// The number of poses.
    pub fn rows(&self) -> u64 {
        self.log.rows()
    }

    /// The longest gap that is bridged.
    pub fn max_gap(&self) -> f64 {
        self.tracker.max_gap
    }

    /// What the user should be told about the reading.
    pub fn remarks(&self) -> &Remarks {
        self.log.remarks()
    }

    /// Gives each unbroken run of one label for a pair, once it is over.
    pub fn episodes(&self, mut receive: impl FnMut(&Episode) -> io::Result<()>) -> Result<Remarks, Error> {
        let mut has_pair = false;
        let summary = self.tracker.episodes(&mut self.log.reports(), &mut |episode| {
            has_pair = true;
            receive(episode)
        })?;
        self.remarks_on(&summary, has_pair)
    }

    /// Gives each stretch in which a pair passes through the pattern's sets.
    pub fn find(
        &self,
        pattern: &Pattern,
        mut receive: impl FnMut(&Encounter) -> io::Result<()>,
    ) -> Result<Remarks, Error> {
        let mut has_encounter = false;
        let summary = self.tracker.find(&mut self.log.reports(), pattern, &mut |encounter| {
            has_encounter = true;
            receive(encounter)
        })?;
        let mut remarks = self.remarks_on(&summary, has_encounter || self.sees_a_pair(&self.tracker)?)?;
        if !has_encounter {
            remarks.notes.push("no pair passes through these sets".into());
        }
        Ok(remarks)
    }

    /// Gives the network of each time.
    pub fn frames(&self, mut receive: impl FnMut(Snapshot) -> io::Result<()>) -> Result<Remarks, Error> {
        let mut has_pair = false;
        let summary = self.tracker.frames(&mut self.log.reports(), &mut |frame| {
            has_pair |= !frame.labels.is_empty();
            receive(self.snapshot(frame)?)
        })?;
        self.remarks_on(&summary, has_pair)
    }

    /// The paths beside a timeline of relations: of the first encounters that fit a pattern, or
    /// else of the pairs that go through the most labels.
    pub fn to_svg(&self, pattern: Option<&Pattern>) -> Result<String, Error> {
        Ok(svg::draw_tracks(&self.log, &self.tracker, pattern)?)
    }

    fn snapshot(&self, frame: Frame) -> io::Result<Snapshot> {
        let m = self.tracker.observer.m();
        let mut rows = vec![Row::default(); frame.objects.len()];
        for (from, to, label) in frame.labels {
            rows[from].push(m, to, label).map_err(io::Error::other)?;
        }
        Ok(Snapshot {
            name: frame.time.to_string(),
            ids: frame.objects.iter().map(|&object| self.names()[object as usize].clone()).collect(),
            warnings: Vec::new(),
            m,
            surface: self.log.surface(),
            states: frame.states,
            rows,
            snapped: 0,
        })
    }

    fn remarks_on(&self, summary: &Summary, has_pair: bool) -> Result<Remarks, Error> {
        let mut remarks = Remarks::default();
        remarks.warnings = self.log.warnings_of(summary);
        if !has_pair {
            remarks.warnings.extend(self.why_no_pair()?);
        }
        if !self.is_gap_given && summary.gaps + summary.interpolations > 0 {
            let gap = self.max_gap();
            let unit = if self.log.counts_seconds() { " s" } else { "" };
            remarks.notes.push(format!(
                "objects are interpolated over gaps of up to {gap}{unit}, five times the usual interval (--max-gap); longer gaps: {}",
                summary.gaps
            ));
        }
        Ok(remarks)
    }

    /// Finds the cause by trying again without each setting. `None` if the reading has told it already.
    fn why_no_pair(&self) -> Result<Option<String>, Error> {
        if self.names().len() == 1 {
            return Ok(Some("there is only one object, and so no pair: `qualify` relates its poses".into()));
        }
        if !self.log.has_contemporaries() {
            return Ok(None);
        }
        let mut tracker = self.tracker.clone();
        if let Some(within) = tracker.within.take()
            && self.sees_a_pair(&tracker)?
        {
            let unit = if self.log.surface() == Surface::Earth { " m" } else { " in the file's unit" };
            return Ok(Some(format!("there is no pair: none comes within {within}{unit} (--within)")));
        }
        tracker.pairs = Pairs::default();
        Ok(Some(if self.sees_a_pair(&tracker)? {
            "there is no pair: the objects of --pairs never share a time".into()
        } else {
            let gap = self.max_gap();
            format!(
                "there is no pair: no two objects share a time, unless gaps of more than {gap} are bridged (--max-gap)"
            )
        }))
    }

    fn sees_a_pair(&self, tracker: &Tracker) -> Result<bool, Error> {
        let mut has_pair = false;
        let run = tracker.episodes(&mut self.log.reports(), &mut |_| {
            has_pair = true;
            // One is enough.
            Err(io::ErrorKind::Interrupted.into())
        });
        match run {
            Err(opra_track::Error::PastLimit(_)) => Ok(true),
            Err(error) if !has_pair => Err(error.into()),
            _ => Ok(has_pair),
        }
    }
}
