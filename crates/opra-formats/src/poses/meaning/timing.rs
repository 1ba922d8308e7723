//! Where a table's times come from, and in what form. A name seldom tells 120000 o'clock from 120000
//! seconds, or the day from the month, so the first rows have a say.

use super::clock::Clock;
use super::moment::{Digits, TimeFormat, clock_with_colons, date_with_separators, order_shown, starts_with_hour};
use super::names::{Name, Rank, Role};
use super::roles::Roles;
use super::units::{Measure, Quantity, SECOND};
use crate::poses::file::table::{Cells, HeldRow, Table, filled, float, is_blank};
use crate::poses::options::{DateOrder, Options, TimeUnit};
use opra_relation::excerpt;
use std::borrow::Cow;

const SECONDS_A_DAY: f64 = 86_400.0;
/// Seconds since 1970 stay below this for three thousand years.
const MOST_SECONDS: f64 = 1e11;

pub(crate) enum TimeColumn {
    Absent,
    At(Timing),
    /// It cannot be read, which is an error, with this cause, only where a time is needed.
    InDoubt(String),
}

/// The numbers in it are columns.
pub(crate) struct Timing {
    pub(crate) column: usize,
    /// The day, if the time's column holds only the clock.
    pub(super) date: Option<usize>,
    /// The parts of a second, if the time's column holds only whole ones.
    pub(super) fraction: Option<Fraction>,
    pub(crate) format: TimeFormat,
}

#[derive(Clone, Copy)]
pub(super) struct Fraction {
    pub(super) column: usize,
    decimals: usize,
}

impl TimeColumn {
    /// `own_unit` is the one that the user gave for this very file.
    pub(super) fn new(
        table: &Table,
        rows: &[HeldRow],
        roles: &Roles,
        options: &Options,
        own_unit: Option<TimeUnit>,
        is_one_of_several_files: bool,
    ) -> Self {
        let found = Timing::find(roles, rows).and_then(|timing| {
            let Some(mut timing) = timing else { return Ok(None) };
            timing.format.is_utc = table.is_utc;
            timing.choose_order(roles, rows, options);
            // With several files, a unit for all is meant for those whose format leaves it open.
            let keeps_seconds = table.counts_seconds && is_one_of_several_files && timing.may_be_seconds(rows);
            let for_all = options.time_unit.map(|unit| if keeps_seconds { TimeUnit::Seconds } else { unit });
            timing.choose_unit(roles, rows, own_unit, for_all)?;
            timing.choose_digits(roles, rows)?;
            Ok(Some(timing))
        });
        match found {
            Ok(timing) => timing.map_or(Self::Absent, Self::At),
            Err(cause) => Self::InDoubt(cause),
        }
    }
}

impl Timing {
    fn find(roles: &Roles, rows: &[HeldRow]) -> Result<Option<Self>, String> {
        let format = TimeFormat::default();
        // A date is never needed, so one that is in doubt is left out.
        let date = roles.column(Role::Date).unwrap_or(None);
        if let Some((column, fraction)) = seconds_and_fraction(roles, rows) {
            let format = TimeFormat { unit: Some(SECOND), ..format };
            return Ok(Some(Self { column, date: None, fraction: Some(fraction), format }));
        }
        Ok(match (roles.column(Role::Time)?, date) {
            (Some(column), date) => Some(Self { column, date, fraction: None, format }),
            (None, date) => date.map(|column| Self { column, date: None, fraction: None, format }),
        })
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        self.date.into_iter().chain([self.column]).chain(self.fraction.map(|fraction| fraction.column)).collect()
    }

    /// The cells of the time's column that start as a time does, which a unit in a row of units does not.
    fn cells<'a>(&self, rows: &'a [HeldRow]) -> impl Iterator<Item = &'a str> + use<'a> {
        filled(rows, self.column).filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
    }

    fn may_be_seconds(&self, rows: &[HeldRow]) -> bool {
        self.cells(rows).filter_map(float).all(|time| time.abs() < MOST_SECONDS)
            && self.cells(rows).any(|cell| cell.contains('.'))
    }

    fn choose_order(&mut self, roles: &Roles, rows: &[HeldRow], options: &Options) {
        let column = self.date.unwrap_or(self.column);
        let pattern = roles.written[column].to_lowercase().replace(['.', '-'], "/");
        let named = [("dd/mm/yy", DateOrder::DayFirst), ("mm/dd/yy", DateOrder::MonthFirst)]
            .into_iter()
            .find_map(|(form, order)| pattern.contains(form).then_some(order));
        let stated = named.or(options.date_order);
        self.format.is_order_stated = stated.is_some();
        self.format.order = stated.or_else(|| filled(rows, column).find_map(order_shown));
    }

    fn choose_unit(
        &mut self,
        roles: &Roles,
        rows: &[HeldRow],
        own: Option<TimeUnit>,
        for_all: Option<TimeUnit>,
    ) -> Result<(), String> {
        if self.cells(rows).next().is_some_and(|cell| cell.contains([':', '/'])) {
            return Ok(());
        }
        let measure = |unit: Option<TimeUnit>| Measure::called(unit?.name());
        let named = match roles.unit(self.column, Role::Time) {
            // What stands in brackets after the name of a date is its pattern.
            Err(cause) if own.is_none() && self.cells(rows).all(|cell| float(cell).is_some()) => return Err(cause),
            named => named.unwrap_or(None).or(self.format.unit),
        };
        if let (Some(named), Some(asked)) = (named, measure(own))
            && named != asked
        {
            let written = excerpt(&roles.written[self.column]);
            return Err(format!("`{written}` is in {}, but {} was asked for", named.name(), asked.name()));
        }
        match named.or(measure(own)).or(measure(for_all)) {
            Some(unit) if unit.quantity == Quantity::Clock => self.format.digits = Digits::Clock,
            unit => self.format.unit = unit,
        }
        Ok(())
    }

    fn choose_digits(&mut self, roles: &Roles, rows: &[HeldRow]) -> Result<(), String> {
        let Some(first) = self.cells(rows).next() else { return Ok(()) };
        if self.format.digits == Digits::Clock || starts_with_hour(first) {
            return Ok(());
        }
        let is_open = self.format.unit.is_none();
        let name = &roles.names[self.column];
        let counts_frames = name.guess.is_some_and(|guess| guess.rank == Rank::Fallback);
        let whole_digits = |cell: &str| cell.find(['.', ',']).unwrap_or(cell.len());
        // Eight digits are as often microseconds since a start.
        let is_long = whole_digits(first) > "yyyymmdd".len() || name.core.contains("date");
        let date = self.date.take().filter(|_| !counts_frames && float(first).is_some());
        if is_open && is_long && !counts_frames && self.cells(rows).all(|cell| date_with_separators(cell).is_some()) {
            self.format.digits = Digits::Date;
        } else if let Some(date) = date {
            let may_be_clock = self.cells(rows).all(|cell| clock_with_colons(cell).is_some())
                && self.cells(rows).any(|cell| whole_digits(cell) >= "hmmss".len());
            if is_open && may_be_clock {
                self.format.digits = Digits::Clock;
                self.date = Some(date);
            } else {
                self.join_number_to(date, roles, rows)?;
            }
        }
        Ok(())
    }

    /// A number beside a date counts from midnight, unless it runs on from one date to the next.
    fn join_number_to(&mut self, date: usize, roles: &Roles, rows: &[HeldRow]) -> Result<(), String> {
        let mut clock = Clock::default();
        clock.begin(TimeFormat { digits: Digits::Date, ..self.format });
        let mut times: Vec<(i128, f64)> = Vec::new();
        for row in rows {
            let Some(number) = row.get(self.column).and_then(float) else { continue };
            let Some(day) = row.get(date).filter(|day| !is_blank(day)) else { continue };
            let Ok(day) = clock.read(day, row.line()) else { return Ok(()) };
            times.push((day.ticks, number));
        }
        times.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let has_several_days = times.first().map(|first| first.0) != times.last().map(|last| last.0);
        let starts_anew = times.iter().zip(times.iter().skip(1)).any(|(a, b)| a.0 != b.0 && b.1 <= a.1);
        let seconds = self.format.unit.map_or(1.0, Measure::size);
        let is_within_day = times.iter().all(|(_, number)| (0.0..=SECONDS_A_DAY).contains(&(number * seconds)));
        if starts_anew && !is_within_day {
            let [time, date] = [self.column, date].map(|column| excerpt(&roles.written[column]));
            return Err(format!("`{time}` starts anew with each `{date}`, but is no time of day: give --time-unit"));
        }
        if !times.is_empty() && is_within_day && (starts_anew || !has_several_days) {
            self.format.digits = Digits::SinceMidnight { shows_date: has_several_days };
            self.date = Some(date);
        }
        Ok(())
    }

    /// A row's time as one text, which is empty if a part of it is blank.
    #[inline(always)]
    pub(super) fn text<'a>(&self, cells: &'a (impl Cells + ?Sized)) -> Result<Cow<'a, str>, String> {
        let time = cells.get(self.column).unwrap_or("");
        let is_plain = self.date.is_none() && self.fraction.is_none() && self.format.digits != Digits::Clock;
        if is_plain && time.as_bytes().first().is_some_and(u8::is_ascii_digit) {
            return Ok(time.into());
        }
        let [date, fraction] = [self.date, self.fraction.map(|fraction| fraction.column)]
            .map(|column| column.map(|column| cells.get(column).unwrap_or("")));
        self.joined(date, time, fraction).map(Cow::Owned)
    }

    fn joined(&self, date: Option<&str>, time: &str, fraction: Option<&str>) -> Result<String, String> {
        if is_blank(time) || date.is_some_and(is_blank) || fraction.is_some_and(is_blank) {
            return Ok(String::new());
        }
        let mut text = time.to_owned();
        if let (Some(Fraction { decimals, .. }), Some(fraction)) = (self.fraction, fraction) {
            let (Some(seconds), Some(parts)) = (whole_number(time), fraction_of_second(fraction, decimals)) else {
                return Err(format!(
                    "`{}` and `{}` are no whole seconds and a part of one",
                    excerpt(time),
                    excerpt(fraction)
                ));
            };
            text = format!("{seconds}.{parts:0decimals$}");
        } else if self.format.digits == Digits::Clock && !starts_with_hour(time) {
            text = clock_with_colons(time).ok_or_else(|| {
                format!("`{}` is no time of day as hhmmss: if the column counts, give --time-unit s", excerpt(time))
            })?;
        }
        let needs_date = starts_with_hour(&text) || matches!(self.format.digits, Digits::SinceMidnight { .. });
        Ok(match date {
            Some(date) if needs_date => format!("{} {text}", without_midnight(date)),
            _ => text,
        })
    }
}

/// A data frame writes a date with the time 00:00.
fn without_midnight(date: &str) -> &str {
    date.split_once("T00:00").or(date.split_once(" 00:00")).map_or(date, |(day, _)| day)
}

/// A column of whole numbers may be saved as floats, with `.0` or an exponent.
fn whole_number(text: &str) -> Option<u64> {
    /// Floats below this hold every whole number.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let as_float = || float(text).filter(|value| value.fract() == 0.0 && (0.0..EXACT).contains(value));
    text.parse().ok().or_else(|| as_float().map(|value| value as u64))
}

fn fraction_of_second(text: &str, decimals: usize) -> Option<u64> {
    whole_number(text).filter(|&parts| parts < 10_u64.pow(decimals as u32))
}

/// A column of whole seconds and one of their parts, as in `stamp.sec` and `stamp.nanosec`.
fn seconds_and_fraction(roles: &Roles, rows: &[HeldRow]) -> Option<(usize, Fraction)> {
    let bare_unit = |name: &Name| if let [word] = &name.stem[..] { Measure::called(word) } else { None };
    let best_rank = roles.rank(&[Role::Time]);
    let mut of_seconds: Vec<usize> = roles.claimants(Role::Time).collect();
    of_seconds
        .retain(|&column| roles.is_given(Role::Time) || roles.names[column].guess.map(|guess| guess.rank) == best_rank);
    of_seconds.retain(|&column| roles.names[column].unit.known().is_none_or(|unit| unit == SECOND));
    if best_rank.is_none_or(|rank| rank >= Rank::Fallback) {
        of_seconds =
            (0..roles.names.len()).filter(|&column| roles.names[column].core == "sec").chain(of_seconds).collect();
    }

    let numbers = |column: usize| filled(rows, column).filter(|cell| !cell.starts_with(char::is_alphabetic));
    let &seconds = of_seconds.first()?;
    let counts_frames = roles.names[seconds].guess.is_some_and(|guess| guess.rank == Rank::Fallback);
    if counts_frames || !numbers(seconds).all(|cell| whole_number(cell).is_some()) {
        return None;
    }
    for (column, name) in roles.names.iter().enumerate() {
        // A plain `ms` or `ns` may be anything, unless it stands beside a plain `sec`.
        let is_telling = name.core.len() > "ms".len() || bare_unit(&roles.names[seconds]).is_some();
        let of_same_stem = name.unit.known().filter(|_| name.stem == roles.names[seconds].stem);
        if let Some(decimals) =
            of_same_stem.or(bare_unit(name).filter(|_| is_telling)).and_then(Measure::decimals_of_second)
            && numbers(column).all(|cell| fraction_of_second(cell, decimals).is_some())
        {
            return Some((seconds, Fraction { column, decimals }));
        }
    }
    None
}
