//! The times of a log as ticks, which can be compared exactly. A time is a number, or else a date.

#[cfg(feature = "tracks")]
use super::calendar::Calendar;
use super::moment::{Digits, Kind, Moment, TimeFormat, date_with_separators};
use super::units::{Measure, Quantity, SECOND, split_off_unit};
use crate::error::Fault;
use crate::text::commas::Commas;
use crate::text::decimal::without_exponent;
use opra_geom::Number;
use opra_relation::excerpt;

/// The most characters in a time.
const LONGEST: usize = 100;
/// A second, or the unit of a time that is a plain number, has ten to this power of ticks.
const TICK_DIGITS: i16 = 18;
pub(crate) const TICKS_A_UNIT: i128 = 10_i128.pow(TICK_DIGITS as u32);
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
    format: TimeFormat,
    /// The ticks in one of what a number counts.
    ticks_a_number: Option<Number>,
    #[cfg(feature = "tracks")]
    calendar: Calendar,
    commas: Commas,
    /// The rows of a frame all have the same time, which is read only once.
    last: Reading,
}

impl Clock {
    /// Starts a table. Only the kind of time carries over from those before.
    pub(crate) fn begin(&mut self, format: TimeFormat) {
        *self = Self {
            kind: self.kind,
            format,
            ticks_a_number: format.unit.map(ticks_in),
            #[cfg(feature = "tracks")]
            calendar: Calendar::new(format.order, format.is_order_stated),
            ..Self::default()
        };
    }

    /// Ends a table, and fails if its commas are in doubt.
    pub(crate) fn end(&self) -> Result<(), Fault> {
        self.commas.check()
    }

    pub(crate) fn counts_seconds(&self) -> bool {
        self.format.unit.is_some() || self.kind.is_some_and(|kind| kind != Kind::Number)
    }

    /// Whether the times have no date, so that only their order shows where a day ends.
    #[inline]
    pub(crate) fn has_times_of_day(&self) -> bool {
        self.kind == Some(Kind::TimeOfDay)
    }

    #[inline]
    pub(crate) fn read(&mut self, text: &str, line: u64) -> Result<&Reading, String> {
        if text != self.last.written || text.is_empty() {
            self.last.ticks = self.ticks(text, line)?;
            text.clone_into(&mut self.last.written);
            let shown = match self.format.digits {
                Digits::SinceMidnight { shows_date: false } => text.rsplit(' ').next().unwrap_or(text),
                _ => text,
            };
            without_exponent(shown).as_deref().unwrap_or(shown).clone_into(&mut self.last.shown);
        }
        Ok(&self.last)
    }

    /// What [`read`](Self::read) gave last.
    #[inline]
    pub(crate) fn last(&self) -> &Reading {
        &self.last
    }

    fn ticks(&mut self, text: &str, line: u64) -> Result<i128, String> {
        if text.len() > LONGEST {
            return Err(format!("the time `{}` is longer than the limit of {LONGEST} characters", excerpt(text)));
        }
        match self.format.digits {
            Digits::SinceMidnight { .. } => {
                let (date, number) = text.rsplit_once(' ').unwrap_or((text, ""));
                let no_number = || format!("`{}` is no time since midnight", excerpt(number));
                let since_midnight = self.ticks_of_number(number, line)?.ok_or_else(no_number)?;
                Ok((self.ticks_of_date(date)? + since_midnight).clamp(-MOST_TICKS, MOST_TICKS))
            }
            Digits::Date | Digits::Clock => self.ticks_of_date(text),
            Digits::Number => match self.ticks_of_number(text, line)? {
                Some(ticks) => self.check_kind(Kind::Number, text).map(|()| ticks),
                None => self.ticks_of_date(text),
            },
        }
    }

    fn ticks_of_date(&mut self, text: &str) -> Result<i128, String> {
        let separated = date_with_separators(text);
        if separated.is_none() && self.format.digits == Digits::Date && text.parse::<f64>().is_ok() {
            return Err(format!("`{text}` is no date, as those before it are: if the column counts, give --time-unit"));
        }
        let moment = self.moment(separated.as_deref().unwrap_or(text))?;
        // UTC without its mark can be compared with dates of either kind.
        let is_either = self.format.is_utc && moment.kind == Kind::Local && self.kind != Some(Kind::Local);
        self.check_kind(if is_either { Kind::Zoned } else { moment.kind }, text)?;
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

    /// `None` if the text is no number.
    fn ticks_of_number(&mut self, text: &str, line: u64) -> Result<Option<i128>, String> {
        const PLAIN: Number = Number::Decimal { digits: 1, power: TICK_DIGITS };
        // `1/3` would be a fraction, but is rather a part of a date.
        if text.contains([':', '/']) {
            return Ok(None);
        }
        let ticks = if let Ok(number) = self.commas.parse(text, line) {
            &number * self.ticks_a_number.as_ref().unwrap_or(&PLAIN)
        } else if let Some((digits, unit)) = split_off_unit(text).filter(|(_, unit)| unit.quantity == Quantity::Time)
            && self.format.unit.is_some()
        {
            &self.commas.parse(digits, line)? * &ticks_in(unit)
        } else {
            return Ok(None);
        };
        rounded(ticks).map(Some).ok_or_else(|| format!("the time `{text}` is past the limit of ±8e19"))
    }
}

fn ticks_in(unit: Measure) -> Number {
    &unit.in_terms_of(SECOND) * &Number::Decimal { digits: 1, power: TICK_DIGITS }
}

/// `None` if they are too many.
fn rounded(ticks: Number) -> Option<i128> {
    let ticks = match ticks {
        Number::Decimal { digits, power: power @ 0..=LARGEST_POWER } => {
            i128::from(digits).checked_mul(10_i128.pow(power as u32))?
        }
        other => i128::try_from(other.to_ratio().round().to_integer()).ok()?,
    };
    (-MOST_TICKS..=MOST_TICKS).contains(&ticks).then_some(ticks)
}
