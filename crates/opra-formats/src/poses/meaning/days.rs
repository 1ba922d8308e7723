//! Which day a time without a date is on.
//!
//! Rows in order of time show each midnight as a step back. Rows in any other order show at most one
//! night: the log is then taken to begin after the longest time of day that has no row.

use super::clock::TICKS_A_UNIT;

const MINUTE: i128 = 60 * TICKS_A_UNIT;
const MINUTES_A_DAY: usize = 24 * 60;
const DAY: i128 = MINUTES_A_DAY as i128 * MINUTE;
/// Rows that are written as they arrive may be this much out of order.
const JITTER: i128 = 10 * MINUTE;
/// In minutes. A longer pause around midnight is rather the night between the ends of one day.
const LONGEST_PAUSE: usize = 180;
/// In minutes. Only a pause at least this long is taken for the time outside the log.
const SHORTEST_ABSENCE: usize = 240;
/// In minutes. Times that never step back are one day, unless they come this near from both sides of midnight.
const SHORT_PAUSE: usize = 10;

pub(crate) const PASSES_MIDNIGHT: &str = "the times have no date, and are taken to pass midnight";

pub(crate) struct Days {
    has_minute: [bool; MINUTES_A_DAY],
    /// The time of day of the row before, and its object.
    last: Option<(i128, usize)>,
    /// The midnights passed, as long as the rows are in order.
    day: i128,
    has_counted_days: bool,
    is_in_order: bool,
    has_stepped_back: bool,
    begins_table: bool,
    highest_object: usize,
    /// Some object's rows do not follow each other, so the rows are not sorted by object.
    is_interleaved: bool,
}

/// Where a log of at most one day begins. Any earlier time of day is on the day after.
#[derive(Clone, Copy)]
pub(crate) struct Start(i128);

impl Start {
    /// The ticks that replace those which [`Days::place`] gave.
    pub(crate) fn place(self, ticks: i128) -> i128 {
        self.0 + (ticks - self.0).rem_euclid(DAY)
    }
}

impl Days {
    pub(crate) fn new() -> Self {
        Self {
            has_minute: [false; MINUTES_A_DAY],
            last: None,
            day: 0,
            has_counted_days: false,
            is_in_order: true,
            has_stepped_back: false,
            begins_table: false,
            highest_object: 0,
            is_interleaved: false,
        }
    }

    pub(crate) fn begin_table(&mut self) {
        self.begins_table = true;
    }

    /// The ticks of a time of day if the rows are in order. Objects are numbered as they first appear.
    pub(crate) fn place(&mut self, time: i128, object: usize) -> i128 {
        self.has_minute[(time.rem_euclid(DAY) / MINUTE) as usize] = true;
        let begins_table = std::mem::take(&mut self.begins_table);
        let Some((last, last_object)) = self.last.replace((time, object)) else { return time };
        self.is_interleaved |= object != last_object && object <= self.highest_object;
        self.highest_object = self.highest_object.max(object);

        let step = time - last;
        self.has_stepped_back |= step < 0;
        if step < -DAY / 2 && !begins_table && self.is_in_order {
            self.day += 1;
            self.has_counted_days = true;
        } else if step > DAY - JITTER && self.day > 0 {
            self.day -= 1;
        } else if !(-JITTER..DAY / 2).contains(&step) {
            self.is_in_order = false;
        }
        time + self.day * DAY
    }

    /// After the last row: how to place all times anew, unless [`place`](Self::place) was right.
    pub(crate) fn start(&self) -> Option<Start> {
        let is_by_time = self.is_in_order && (self.is_interleaved || self.highest_object == 0);
        if is_by_time && self.day > 0 {
            return None;
        }
        match self.first_minute() {
            Some(minute) => Some(Start(minute as i128 * MINUTE)),
            None => (self.has_counted_days && !is_by_time).then_some(Start(0)),
        }
    }

    /// Whether some time is on a later day than the first.
    pub(crate) fn passes_midnight(&self) -> bool {
        self.start().map_or(self.day > 0, |start| start.0 > 0)
    }

    /// The minute with which the log begins, if it passes midnight.
    fn first_minute(&self) -> Option<usize> {
        let minutes: Vec<usize> = (0..MINUTES_A_DAY).filter(|&minute| self.has_minute[minute]).collect();
        let around_midnight = minutes.first()? + MINUTES_A_DAY - minutes.last()?;
        let pauses = minutes.iter().zip(&minutes[1..]).map(|(before, &after)| (after - before, after));
        let (longest, first) = pauses.max()?;
        let is_night = if self.has_stepped_back {
            around_midnight <= LONGEST_PAUSE && longest >= SHORTEST_ABSENCE
        } else {
            around_midnight <= SHORT_PAUSE && longest >= MINUTES_A_DAY / 2
        };
        is_night.then_some(first)
    }
}
