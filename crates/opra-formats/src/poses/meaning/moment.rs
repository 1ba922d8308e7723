//! The kinds of time that a table can have, and the forms in which it can write them.

use super::units::{Measure, SECOND};
use crate::poses::options::DateOrder;

/// Times of two kinds cannot be compared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

impl Kind {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Number => "given as a number",
            Self::TimeOfDay => "without a date",
            Self::Local => "dated without a time zone",
            Self::Zoned => "dated with a time zone",
        }
    }
}

pub(super) struct Moment {
    pub(super) kind: Kind,
    /// Since 1970, or for a time of day since midnight.
    pub(super) nanoseconds: i128,
}

/// How a table writes its times.
#[derive(Clone, Copy, Default)]
pub(crate) struct TimeFormat {
    pub(crate) digits: Digits,
    /// What a plain number counts, if that is known.
    pub(crate) unit: Option<Measure>,
    pub(super) order: Option<DateOrder>,
    /// The user or the column's name gave the order, so that a year of two digits is in no doubt either.
    pub(super) is_order_stated: bool,
    /// A date without a zone is in UTC.
    pub(super) is_utc: bool,
}

impl TimeFormat {
    pub(crate) fn may_count_seconds(self) -> bool {
        self.digits == Digits::Number && self.unit.is_none_or(|unit| unit == SECOND)
    }
}

/// What a time that is all digits stands for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Digits {
    #[default]
    Number,
    /// As in 20240501095959.
    Date,
    /// As in 095959.
    Clock,
    /// A number that starts anew on each day. It comes after its date and a blank.
    SinceMidnight { shows_date: bool },
}

/// Whether the text starts as `9:` or `14:` does.
pub(super) fn starts_with_hour(text: &str) -> bool {
    text.find(':').is_some_and(|colon| colon <= 2)
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `95959.5` as `09:59:59.5`, if it can be a time of day.
pub(super) fn clock_with_colons(text: &str) -> Option<String> {
    let (whole, fraction) = text.split_at(text.find(['.', ',']).unwrap_or(text.len()));
    if whole.len() > 6 || !are_digits(whole) || !are_digits(fraction.get(1..).unwrap_or("")) {
        return None;
    }
    let number: u32 = whole.parse().ok()?;
    let [hour, minute, second] = [number / 10_000, number / 100 % 100, number % 100];
    let is_clock = (hour < 24 && minute < 60 && second < 60) || number == 240_000;
    is_clock.then(|| format!("{hour:02}:{minute:02}:{second:02}{fraction}"))
}

/// A date without separators as ISO 8601, if it can be one of these decades. The date may be followed by
/// hours and minutes, by seconds, and by a fraction with or without a point.
pub(super) fn date_with_separators(text: &str) -> Option<String> {
    const YEARS: std::ops::RangeInclusive<u32> = 1970..=2099;
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if !are_digits(whole) || !are_digits(fraction) || !matches!(whole.len(), 8 | 12 | 14 | 17 | 20) {
        return None;
    }
    let padded = format!("{whole:0<14}");
    let [year, month, day] = [0..4, 4..6, 6..8].map(|part| padded[part].parse::<u32>().unwrap_or(0));
    let clock = clock_with_colons(&padded[8..14])?;
    let is_date = YEARS.contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    is_date.then(|| format!("{year}-{month:02}-{day:02}T{clock}.{}{fraction}0", &padded[14..]))
}

/// The order that a date shows by a number past 12.
pub(super) fn order_shown(text: &str) -> Option<DateOrder> {
    let mut parts = text.split(['/', '.', '-']);
    let first: u8 = parts.next()?.parse().ok()?;
    let second: u8 = parts.next()?.parse().ok()?;
    parts.next()?;
    match (first, second) {
        (13.., ..=12) => Some(DateOrder::DayFirst),
        (..=12, 13..) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}
