//! Reads ahead of the present time, to link each report to its object's next one.
//!
//! An object is interpolated towards its next report, so that has to be known in advance. It is
//! looked for only as far as the longest gap, which bounds the memory. Reports are numbered as they are read.

use super::report::{Report, Reports, Time};
use crate::error::{Error, check_stop};
use opra_relation::Watch;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The most reports that may wait. They take about 130 bytes each.
const MOST_WAITING: usize = 4_000_000;

/// A report that has been read, and whose time has not come.
pub(super) struct Waiting {
    pub(super) report: Report,
    /// Its track's slot, once the object's report before it has been taken. `None` if it begins a track.
    pub(super) slot: Option<usize>,
    /// The number of the object's next report, once it is read. `None` if the gap is too long.
    pub(super) next: Option<u64>,
}

pub(super) struct Lookahead<'a> {
    reports: Reports<'a>,
    /// In ticks.
    max_gap: i128,
    watch: Watch,
    waiting: VecDeque<Waiting>,
    /// How many reports have been taken, which is the number of the first that waits.
    taken: u64,
    /// For each object, the number of its last report that was read.
    last_read: FxHashMap<u32, u64>,
    /// Reports left out because their object had another pose for the same time.
    pub(super) conflicts: u64,
    /// Gaps that were too long to bridge.
    pub(super) gaps: u64,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(reports: Reports<'a>, max_gap: i128, watch: Watch) -> Self {
        Self {
            reports,
            max_gap,
            watch,
            waiting: VecDeque::new(),
            taken: 0,
            last_read: FxHashMap::default(),
            conflicts: 0,
            gaps: 0,
        }
    }

    /// The earliest time that has not been taken, with all its reports read. `None` at the end.
    pub(super) fn next_time(&mut self) -> Result<Option<Time>, Error> {
        if self.waiting.is_empty() && !self.read()? {
            return Ok(None);
        }
        let time = self.waiting[0].report.time.clone();
        while !self.has_read_past(time.ticks()) && self.read()? {}
        Ok(Some(time))
    }

    #[inline]
    pub(super) fn has_report_at(&self, ticks: i128) -> bool {
        self.waiting.front().is_some_and(|first| first.report.time.ticks() == ticks)
    }

    /// Reads on until the first report, which is of the time `now`, has its next or can have none.
    #[inline]
    pub(super) fn link_first(&mut self, now: i128) -> Result<(), Error> {
        let horizon = now.saturating_add(self.max_gap);
        while self.waiting[0].next.is_none() && !self.has_read_past(horizon) && self.read()? {}
        Ok(())
    }

    #[inline]
    pub(super) fn take_first(&mut self) -> Option<Waiting> {
        self.taken += 1;
        self.waiting.pop_front()
    }

    /// A report that still waits.
    #[inline]
    pub(super) fn report(&self, number: u64) -> &Report {
        &self.waiting[(number - self.taken) as usize].report
    }

    /// Notes that a waiting report continues the track in this slot.
    #[inline]
    pub(super) fn assign(&mut self, number: u64, slot: usize) {
        self.waiting[(number - self.taken) as usize].slot = Some(slot);
    }

    #[inline]
    fn has_read_past(&self, ticks: i128) -> bool {
        self.waiting.back().is_some_and(|last| last.report.time.ticks() > ticks)
    }

    /// Reads one more report; `false` if there is none.
    #[inline(always)]
    fn read(&mut self) -> Result<bool, Error> {
        let Some(report) = self.reports.next().transpose()? else { return Ok(false) };
        check_stop(&self.watch)?;
        if self.has_read_past(report.time.ticks()) {
            return Err(Error::OutOfOrder(report.time.to_string()));
        }
        if self.waiting.len() >= MOST_WAITING {
            let cause =
                format!("more than {MOST_WAITING} reports lie within the longest gap to bridge: lower --max-gap");
            return Err(Error::PastLimit(cause));
        }
        self.add(report);
        Ok(true)
    }

    /// Links a report to its object's report before, and lets it wait.
    #[inline(always)]
    fn add(&mut self, report: Report) {
        let number = self.taken + self.waiting.len() as u64;
        let last = self.last_read.entry(report.object).or_insert(number);
        if *last < self.taken {
            // The report before was taken without a next one, so this is past its horizon.
            self.gaps += 1;
        } else if let Some(before) = self.waiting.get_mut((*last - self.taken) as usize) {
            let gap = report.time.ticks() - before.report.time.ticks();
            if gap == 0 {
                self.conflicts += u64::from(report.pose != before.report.pose);
                return;
            }
            if gap > self.max_gap {
                self.gaps += 1;
            } else if !report.after_break {
                before.next = Some(number);
            }
        }
        *last = number;
        self.waiting.push_back(Waiting { report, slot: None, next: None });
    }
}
