//! Times: numbers, ISO 8601, and other dates that can be read in only one way.

use crate::text::decimal::{Commas, without_exponent};
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use opra_geom::{BigInt, Number};
use opra_relation::excerpt;
use opra_track::Time;

const LONGEST: usize = 100;
const TICKS_A_NANOSECOND: i128 = Time::TICKS / 1_000_000_000;
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Times of two kinds cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

/// Reads the times of a log, which have to be of one kind.
#[derive(Default)]
pub(super) struct Clock {
    kind: Option<Kind>,
    /// The power of ten that turns a number into seconds, if the column's name gives a unit.
    power: Option<i16>,
    /// Learnt from the first date that shows it.
    day_is_first: Option<bool>,
    commas: Commas,
    /// The last text, its ticks, and how it is shown. A frame's rows all have the same.
    last: (String, i128, String),
}

impl Clock {
    /// To be called for each table.
    pub(super) fn begin(&mut self, power: Option<i16>) {
        *self = Self { kind: self.kind, power, ..Self::default() };
    }

    /// Gives the line and the cause if the table's commas are in doubt.
    pub(super) fn end(&self) -> Result<(), (u64, String)> {
        self.commas.check()
    }

    pub(super) fn counts_seconds(&self) -> bool {
        self.power.is_some() || self.kind.is_some_and(|kind| kind != Kind::Number)
    }

    /// The ticks, and the text to show.
    #[inline]
    pub(super) fn read(&mut self, text: &str, line: u64) -> Result<(i128, &str), String> {
        if text.is_empty() {
            return Err("the time is missing".into());
        } else if text != self.last.0 {
            self.last.1 = self.ticks(text, line)?;
            text.clone_into(&mut self.last.0);
            without_exponent(text).as_deref().unwrap_or(text).clone_into(&mut self.last.2);
        }
        Ok((self.last.1, &self.last.2))
    }

    fn ticks(&mut self, text: &str, line: u64) -> Result<i128, String> {
        if text.len() > LONGEST {
            return Err(format!("the time `{}` is longer than the limit of {LONGEST} characters", excerpt(text)));
        }
        let number = if text.contains([':', '/']) { None } else { self.commas.parse(text, line).ok() };
        let (kind, ticks) = match number {
            Some(number) => (
                Kind::Number,
                self.ticks_of_number(&number).ok_or_else(|| format!("the time `{text}` is past the limit of ±8e19"))?,
            ),
            None => self.calendar(text).map(|(kind, nanoseconds)| (kind, nanoseconds * TICKS_A_NANOSECOND))?,
        };
        match self.kind.replace(kind) {
            Some(before) if before != kind => {
                Err(format!("the time `{text}` is {}, but those before it are {}", kind.words(), before.words()))
            }
            _ => Ok(ticks),
        }
    }

    fn ticks_of_number(&self, number: &Number) -> Option<i128> {
        let ticks = match number * &(Number::Decimal { digits: 1, power: 18 + self.power.unwrap_or(0) }) {
            Number::Decimal { digits, power: power @ 0..=38 } => {
                i128::from(digits).checked_mul(10_i128.pow(power as u32))
            }
            other => BigInt::try_into(other.to_ratio().round().to_integer()).ok(),
        };
        ticks.filter(|ticks| ticks.unsigned_abs() <= Time::MOST_TICKS as u128)
    }

    /// The kind, and the nanoseconds since 1970 or since midnight.
    fn calendar(&mut self, text: &str) -> Result<(Kind, i128), String> {
        if let Some(found) = iso(text) {
            return Ok(found);
        }
        let unreadable =
            || format!("`{}` is no time: write a number, or ISO 8601 as in 2024-03-01T14:30:00", excerpt(text));
        if text.find(':').is_some_and(|colon| colon <= 2) {
            let (_, nanoseconds) =
                iso(&format!("1970-01-01T{}", padded_clock(text).ok_or_else(unreadable)?)).ok_or_else(unreadable)?;
            return Ok((Kind::TimeOfDay, nanoseconds));
        }
        let before_clock = text.split_once(':').and_then(|(before, _)| before.rfind(' '));
        let (date, clock) = before_clock.map_or((text, "00:00"), |blank| text.split_at(blank));
        let date = self.date(date.trim_end_matches([',', ' '])).ok_or_else(unreadable)??;
        iso(&format!("{date}T{}", padded_clock(clock).ok_or_else(unreadable)?)).ok_or_else(unreadable)
    }

    /// `None` if it is no date, and an error if it is two.
    fn date(&mut self, text: &str) -> Option<Result<Date, String>> {
        let parts: Vec<&str> = text.split(['/', '.', '-', ',', ' ']).filter(|part| !part.is_empty()).collect();
        let [first, second, third] = parts[..] else { return None };
        let month = |part: &str| {
            let by_name = MONTHS.iter().position(|name| part.to_lowercase().starts_with(name));
            by_name.map(|place| place as i8 + 1).or(part.parse().ok())
        };
        let date = |year: &str, month_part: &str, day: &str| {
            Date::new(year.parse().ok()?, month(month_part)?, day.parse().ok()?).ok()
        };
        if first.len() == 4 {
            return date(first, second, third).map(Ok);
        }
        let two_ways = |advice: &str| Some(Err(format!("the date `{text}` can be read in two ways: {advice}")));
        match (date(third, second, first), date(third, first, second)) {
            (None, None) => None,
            _ if third.len() != 4 => two_ways("write ISO 8601 with the whole year, as in 2024-03-01"),
            (Some(day_first), Some(month_first)) => match self.day_is_first {
                None if day_first != month_first => {
                    two_ways(&format!("write {day_first} or {month_first}, by ISO 8601"))
                }
                Some(false) => Some(Ok(month_first)),
                _ => Some(Ok(day_first)),
            },
            (day_first, month_first)
                if *self.day_is_first.get_or_insert(day_first.is_some()) == day_first.is_some() =>
            {
                day_first.or(month_first).map(Ok)
            }
            _ => Some(Err(format!(
                "`{text}` has its day and month in another order than the dates before it: write ISO 8601"
            ))),
        }
    }
}

fn iso(text: &str) -> Option<(Kind, i128)> {
    let zoned = text.strip_suffix(" UTC").map(|local| format!("{local}Z"));
    if let Ok(instant) = zoned.as_deref().unwrap_or(text).parse::<jiff::Timestamp>() {
        return Some((Kind::Zoned, instant.as_nanosecond()));
    }
    Some((Kind::Local, TimeZone::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok()?.as_nanosecond()))
}

/// `2:05 PM` as `14:05`.
fn padded_clock(text: &str) -> Option<String> {
    let (hour, rest) = text.trim().split_once(':')?;
    let (hour, rest) = (hour.parse::<u8>().ok()?, rest.to_uppercase());
    let (hour, rest) = match (rest.strip_suffix("AM"), rest.strip_suffix("PM")) {
        (Some(rest), _) if hour <= 12 => (hour % 12, rest),
        (_, Some(rest)) if hour <= 12 => (hour % 12 + 12, rest),
        _ => (hour, &rest[..]),
    };
    Some(format!("{hour:02}:{}", rest.replace("UTC", "Z").replace(' ', "")))
}

impl Kind {
    fn words(self) -> &'static str {
        match self {
            Self::Number => "given as a number",
            Self::TimeOfDay => "without a date",
            Self::Local => "dated without a time zone",
            Self::Zoned => "dated with a time zone",
        }
    }
}
