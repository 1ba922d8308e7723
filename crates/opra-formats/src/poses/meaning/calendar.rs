//! Times that are no numbers: ISO 8601, times of day, and other dates that can be read in only one way.
//! The others are rewritten as ISO 8601, which `jiff` reads.

use super::moment::{Kind, Moment, starts_with_hour};
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use opra_relation::excerpt;

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const YEAR_DIGITS: usize = 4;

/// The order of a date that ends with its year.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    DayFirst,
    MonthFirst,
}

/// Reads the dates of one table.
#[derive(Default)]
pub(super) struct Calendar {
    /// Learnt from the first date that shows it.
    order: Option<Order>,
}

impl Calendar {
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
        on_day(&date.to_string(), clock).ok_or_else(unreadable)
    }

    /// `None` if the text is no date, and an error if it may be either of two.
    fn date(&mut self, text: &str) -> Result<Option<Date>, String> {
        let parts: Vec<&str> = text.split(['/', '.', '-', ',', ' ']).filter(|part| !part.is_empty()).collect();
        let [first, second, third] = parts[..] else { return Ok(None) };
        if first.len() == YEAR_DIGITS {
            return Ok(date_of(first, second, third));
        }
        let two_ways = |advice: &str| format!("the date `{text}` can be read in two ways: {advice}");
        let day_first = date_of(third, second, first);
        let month_first = date_of(third, first, second);
        let date = match (day_first, month_first) {
            (None, None) => return Ok(None),
            _ if third.len() != YEAR_DIGITS => {
                return Err(two_ways("write ISO 8601 with the whole year, as in 2024-03-01"));
            }
            (Some(day_first), Some(month_first)) => match self.order {
                Some(Order::DayFirst) => day_first,
                Some(Order::MonthFirst) => month_first,
                None if day_first == month_first => day_first,
                None => return Err(two_ways(&format!("write {day_first} or {month_first}, by ISO 8601"))),
            },
            (Some(date), None) => {
                self.learn(Order::DayFirst, text)?;
                date
            }
            (None, Some(date)) => {
                self.learn(Order::MonthFirst, text)?;
                date
            }
        };
        Ok(Some(date))
    }

    fn learn(&mut self, order: Order, text: &str) -> Result<(), String> {
        if *self.order.get_or_insert(order) == order {
            Ok(())
        } else {
            Err(format!("`{text}` has its day and month in another order than the dates before it: write ISO 8601"))
        }
    }
}

/// The date, and the time of day, which starts at the last blank before the first colon.
fn split_off_clock(text: &str) -> (&str, &str) {
    match text.split_once(':').and_then(|(before, _)| before.rfind(' ')) {
        Some(blank) => text.split_at(blank),
        None => (text, "00:00"),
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

fn on_day(iso_date: &str, clock: &str) -> Option<Moment> {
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
