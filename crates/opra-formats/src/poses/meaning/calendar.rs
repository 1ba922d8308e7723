//! Times that are no numbers: ISO 8601, times of day, and other dates that can be read in only one way.
//! The others are rewritten as ISO 8601, which `jiff` reads.

use super::moment::{Kind, Moment, clock_with_colons, date_with_separators, starts_with_hour};
use crate::poses::options::DateOrder;
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use opra_relation::excerpt;

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const YEAR_DIGITS: usize = 4;
/// A year of two digits is one of the hundred from this on, as in POSIX.
const FIRST_SHORT_YEAR: i16 = 1969;
const NANOSECONDS_A_DAY: i128 = 86_400 * 1_000_000_000;

/// Reads the dates of one table.
#[derive(Default)]
pub(super) struct Calendar {
    /// Stated, or learnt from the first date that shows it.
    order: Option<DateOrder>,
    is_order_stated: bool,
}

impl Calendar {
    pub(super) fn new(order: Option<DateOrder>, is_order_stated: bool) -> Self {
        Self { order, is_order_stated }
    }

    pub(super) fn read(&mut self, text: &str) -> Result<Moment, String> {
        if let Some(moment) = iso(text) {
            return Ok(moment);
        }
        let unreadable =
            || format!("`{}` is no time: write a number, or ISO 8601 as in 2024-03-01T14:30:00", excerpt(text));
        if starts_with_hour(text) {
            let moment = on_day("1970-01-01", text).ok_or_else(unreadable)?;
            return Ok(Moment { kind: Kind::TimeOfDay, ..moment });
        }
        let (date, clock) = split_off_clock(text);
        let date = self.date(date.trim_end_matches([',', ' ']))?.ok_or_else(unreadable)?;
        on_day(&date.to_string(), &clock).ok_or_else(unreadable)
    }

    /// `None` if the text is no date, and an error if it may be either of two.
    fn date(&mut self, text: &str) -> Result<Option<Date>, String> {
        if let Some(iso) = date_with_separators(text) {
            return Ok(iso.parse().ok());
        }
        let parts: Vec<&str> = text.split(['/', '.', '-', ',', ' ']).filter(|part| !part.is_empty()).collect();
        let [first, second, third] = parts[..] else { return Ok(None) };
        if first.len() == YEAR_DIGITS {
            return Ok(date_of(first, second, third));
        }
        let two_ways = |advice: &str| format!("the date `{text}` can be read in two ways: {advice}");
        let year = whole_year(third);
        let day_first = date_of(&year, second, first);
        let month_first = date_of(&year, first, second);
        let date = match (day_first, month_first) {
            (None, None) => return Ok(None),
            _ if third.len() != YEAR_DIGITS && !self.is_order_stated => {
                return Err(two_ways("give --day-first or --month-first if the year is last, or write ISO 8601"));
            }
            (Some(day_first), Some(month_first)) => match self.order {
                Some(DateOrder::DayFirst) => day_first,
                Some(DateOrder::MonthFirst) => month_first,
                None if day_first == month_first => day_first,
                None => {
                    return Err(two_ways(&format!(
                        "give --day-first for {day_first} or --month-first for {month_first}"
                    )));
                }
            },
            (Some(date), None) => {
                self.learn(DateOrder::DayFirst, text)?;
                date
            }
            (None, Some(date)) => {
                self.learn(DateOrder::MonthFirst, text)?;
                date
            }
        };
        Ok(Some(date))
    }

    fn learn(&mut self, order: DateOrder, text: &str) -> Result<(), String> {
        if *self.order.get_or_insert(order) == order {
            Ok(())
        } else if self.is_order_stated {
            Err(format!("`{text}` has its day and month in another order than is stated"))
        } else {
            Err(format!("`{text}` has its day and month in another order than the dates before it: write ISO 8601"))
        }
    }
}

/// The date, and the time of day. That starts with the digits before the first colon, or is six digits at the end.
fn split_off_clock(text: &str) -> (&str, String) {
    if let Some((before, _)) = text.split_once(':') {
        let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
        return (date.trim_end_matches(['T', 't', '_', '/', '-', '.']), text[date.len()..].to_owned());
    }
    let compact = text.rsplit_once([' ', 'T', '_', '-']).filter(|(_, clock)| clock.len() >= "hhmmss".len());
    match compact.and_then(|(date, clock)| Some((date, clock_with_colons(clock)?))) {
        Some(split) => split,
        None => (text, "00:00".to_owned()),
    }
}

fn whole_year(text: &str) -> String {
    match text.parse::<i16>() {
        Ok(short @ 0..100) if text.len() == 2 => {
            (FIRST_SHORT_YEAR + (short - FIRST_SHORT_YEAR).rem_euclid(100)).to_string()
        }
        _ => text.to_owned(),
    }
}

/// The month may be a number or an English name.
fn date_of(year: &str, month: &str, day: &str) -> Option<Date> {
    let month = match MONTHS.iter().position(|name| month.to_lowercase().starts_with(name)) {
        Some(place) => place as i8 + 1,
        None => month.parse().ok()?,
    };
    Date::new(year.parse().ok()?, month, day.parse().ok()?).ok()
}

fn iso(text: &str) -> Option<Moment> {
    let with_z = text.strip_suffix(" UTC").map(|local| format!("{local}Z"));
    if let Ok(instant) = with_z.as_deref().unwrap_or(text).parse::<jiff::Timestamp>() {
        return Some(Moment { kind: Kind::Zoned, nanoseconds: instant.as_nanosecond() });
    }
    let local: DateTime = text.parse().ok()?;
    Some(Moment { kind: Kind::Local, nanoseconds: TimeZone::UTC.to_timestamp(local).ok()?.as_nanosecond() })
}

/// 24:00 is the end of the day, which `jiff` does not read.
fn on_day(iso_date: &str, clock: &str) -> Option<Moment> {
    if let Some(rest) = clock.trim().strip_prefix("24:") {
        let time = rest.split(['Z', '+', '-', ' ']).next().unwrap_or(rest);
        let start = on_day(iso_date, &format!("00:{rest}")).filter(|_| time.chars().all(|c| "0:.,".contains(c)))?;
        return Some(Moment { nanoseconds: start.nanoseconds + NANOSECONDS_A_DAY, ..start });
    }
    iso(&format!("{iso_date}T{}", iso_clock(clock)?))
}

/// `2:05 PM` as `14:05`.
fn iso_clock(text: &str) -> Option<String> {
    let (hour, rest) = text.trim().split_once(':')?;
    let mut hour: u8 = hour.parse().ok()?;
    let mut rest = rest.to_uppercase();
    let is_afternoon = rest.ends_with("PM");
    if hour <= 12 && (is_afternoon || rest.ends_with("AM")) {
        hour = hour % 12 + if is_afternoon { 12 } else { 0 };
        rest.truncate(rest.len() - "PM".len());
    }
    Some(format!("{hour:02}:{}", rest.replace("UTC", "Z").replace(' ', "")))
}
