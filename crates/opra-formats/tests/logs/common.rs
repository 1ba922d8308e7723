use opra_formats::log::{DateOrder, Log, Options, Watch};
use opra_formats::scene::Unit;
use opra_formats::{Error, Input};
use opra_relation::Granularity;
use opra_track::{Observer, Report, Tracker};

/// Options as the command's flags would give them. A flag's value follows a colon.
pub fn options(flags: &str) -> Options {
    let mut options = Options::default();
    for flag in flags.split_whitespace() {
        match flag.split_once(':').unwrap_or((flag, "")) {
            ("radians", _) => options.unit = Some(Unit::Radians),
            ("degrees", _) => options.unit = Some(Unit::Degrees),
            ("compass", _) => options.unit = Some(Unit::Compass),
            ("compass-radians", _) => options.unit = Some(Unit::CompassRadians),
            ("y-down", _) => options.y_down = true,
            ("ned", _) => options.ned = true,
            ("mirrored", _) => options.mirrored = true,
            ("box", _) => options.box_corner = true,
            ("wide", _) => options.wide = true,
            ("day-first", _) => options.date_order = Some(DateOrder::DayFirst),
            ("month-first", _) => options.date_order = Some(DateOrder::MonthFirst),
            ("up", axis) => options.up = Some(axis.parse().unwrap()),
            ("forward", axis) => options.forward = Some(axis.parse().unwrap()),
            ("zero", axis) => options.zero = Some(axis.parse().unwrap()),
            ("front", point) => options.front = Some(point.into()),
            ("back", point) => options.back = Some(point.into()),
            ("header-rows", count) => options.header_rows = Some(count.parse().unwrap()),
            ("time-unit", unit) => match unit.split_once('=') {
                Some((file, unit)) => options.time_units.push((file.into(), unit.parse().unwrap())),
                None => options.time_unit = Some(unit.parse().unwrap()),
            },
            _ => match flag.split_once('=') {
                Some((role, name)) => options.roles.push((role.into(), name.into())),
                None => options.columns = flag.split(',').map(String::from).collect(),
            },
        }
    }
    options
}

/// The files are called `file1`, `file2` and so on.
pub fn read_log(files: &[impl AsRef<[u8]>], flags: &str) -> Result<Log, Error> {
    let mut sources = Vec::new();
    for (number, bytes) in (1..).zip(files) {
        sources.push(Input::from_bytes(&format!("file{number}"), bytes.as_ref())?.into());
    }
    Log::read(sources, &options(flags), &Watch::default())
}

#[track_caller]
pub fn log_of(text: &str, flags: &str) -> Log {
    read_log(&[text], flags).unwrap_or_else(|error| panic!("{error}\n{text:.400}"))
}

#[track_caller]
pub fn cause_of(text: impl AsRef<[u8]>, flags: &str) -> String {
    read_log(&[text], flags).err().expect("it is refused").cause
}

pub fn reports(log: &Log) -> Vec<Report> {
    log.reports().map(Result::unwrap).collect()
}

/// The labels of all episodes at m = 4. Every gap is bridged.
pub fn labels(log: &Log) -> Vec<String> {
    let tracker = Tracker::new(Observer::new(Granularity::new(4).unwrap(), log.surface()), 1e15);
    let mut labels = Vec::new();
    let mut keep = |episode: &opra_track::Episode| {
        labels.push(episode.label.to_string());
        Ok(())
    };
    tracker.episodes(&mut log.reports(), &mut keep).unwrap();
    labels
}

#[track_caller]
pub fn assert_warns(log: &Log, words: &str) {
    let warnings = &log.remarks().warnings;
    assert!(matches!(&warnings[..], [only] if only.contains(words)), "{words} is not the one warning: {warnings:?}");
}

#[track_caller]
pub fn assert_silent(log: &Log) {
    assert_eq!(log.remarks().warnings, [""; 0]);
}

#[track_caller]
pub fn assert_fails<T: std::fmt::Debug>(result: Result<T, Error>, line: u64, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.line == Some(line) && error.cause.contains(cause), "{error}");
}
