//! The times of a log as ticks, which can be compared exactly. A time is a number, or else a date.

#[cfg(feature = "tracks")]
use super::calendar::Calendar;
use super::moment::{Kind, Moment};
use crate::error::Fault;
use crate::text::commas::Commas;
use crate::text::decimal::without_exponent;
use opra_geom::Number;
use opra_relation::excerpt;

/// The most characters in a time.
const LONGEST: usize = 100;
/// A second, or the unit of a time that is a plain number, has ten to this power of ticks.
const TICK_DIGITS: i16 = 18;
const TICKS_A_UNIT: i128 = 10_i128.pow(TICK_DIGITS as u32);
const TICKS_A_NANOSECOND: i128 = TICKS_A_UNIT / 1_000_000_000;
/// The difference of two such times still fits an `i128`.
const MOST_TICKS: i128 = i128::MAX / 2;
/// The largest power of ten in an `i128`.
const LARGEST_POWER: i16 = i128::MAX.ilog10() as i16;

// Scenes are split by time without `opra-track` too, so its scale is repeated here.
#[cfg(feature = "tracks")]
const _: () = assert!(TICKS_A_UNIT == opra_track::Time::TICKS && MOST_TICKS == opra_track::Time::MOST_TICKS);

/// A time that has been read.
#[derive(Default)]
pub(crate) struct Reading {
    written: String,
    pub(crate) ticks: i128,
    /// As it is written, but without a needless exponent.
    pub(crate) shown: String,
}

/// Reads the times of a log, which have to be of one kind.
#[derive(Default)]
pub(crate) struct Clock {
    kind: Option<Kind>,
    /// The power of ten that turns a number into seconds, if the column's name gives a unit.
    power: Option<i16>,
    #[cfg(feature = "tracks")]
    calendar: Calendar,
    commas: Commas,
    /// The rows of a frame all have the same time, which is read only once.
    last: Reading,
}

impl Clock {
    /// Starts a table. Only the kind of time carries over from those before.
    pub(crate) fn begin(&mut self, power: Option<i16>) {
        *self = Self { kind: self.kind, power, ..Self::default() };
    }

    /// Ends a table, and fails if its commas are in doubt.
    pub(crate) fn end(&self) -> Result<(), Fault> {
        self.commas.check()
    }

    pub(crate) fn counts_seconds(&self) -> bool {
        self.power.is_some() || self.kind.is_some_and(|kind| kind != Kind::Number)
    }

    #[inline]
    pub(crate) fn read(&mut self, text: &str, line: u64) -> Result<&Reading, String> {
        if text.is_empty() {
            return Err("the time is missing".into());
        }
        if text != self.last.written {
            self.last.ticks = self.ticks(text, line)?;
            text.clone_into(&mut self.last.written);
            without_exponent(text).as_deref().unwrap_or(text).clone_into(&mut self.last.shown);
        }
        Ok(&self.last)
    }

    fn ticks(&mut self, text: &str, line: u64) -> Result<i128, String> {
        if text.len() > LONGEST {
            return Err(format!("the time `{}` is longer than the limit of {LONGEST} characters", excerpt(text)));
        }
        // `1/3` would be a fraction, but is rather a part of a date.
        if !text.contains([':', '/'])
            && let Ok(number) = self.commas.parse(text, line)
        {
            let ticks =
                self.ticks_of_number(&number).ok_or_else(|| format!("the time `{text}` is past the limit of ±8e19"))?;
            self.check_kind(Kind::Number, text)?;
            return Ok(ticks);
        }
        let moment = self.moment(text)?;
        self.check_kind(moment.kind, text)?;
        Ok(moment.nanoseconds * TICKS_A_NANOSECOND)
    }

    #[cfg(feature = "tracks")]
    fn moment(&mut self, text: &str) -> Result<Moment, String> {
        self.calendar.read(text)
    }

    /// The library for dates is slow to build, and the validator has no use for it.
    #[cfg(not(feature = "tracks"))]
    fn moment(&mut self, text: &str) -> Result<Moment, String> {
        Err(format!("the time `{}` is no number, and dates need the feature `tracks`", excerpt(text)))
    }

    fn check_kind(&mut self, kind: Kind, text: &str) -> Result<(), String> {
        match self.kind.replace(kind) {
            Some(before) if before != kind => {
                Err(format!("the time `{text}` is {}, but those before it are {}", kind.words(), before.words()))
            }
            _ => Ok(()),
        }
    }

    /// `None` if it is too large.
    fn ticks_of_number(&self, number: &Number) -> Option<i128> {
        let scale = Number::Decimal { digits: 1, power: TICK_DIGITS + self.power.unwrap_or(0) };
        let ticks = match number * &scale {
            Number::Decimal { digits, power: power @ 0..=LARGEST_POWER } => {
                i128::from(digits).checked_mul(10_i128.pow(power as u32))?
            }
            other => i128::try_from(other.to_ratio().round().to_integer()).ok()?,
        };
        (-MOST_TICKS..=MOST_TICKS).contains(&ticks).then_some(ticks)
    }
}
