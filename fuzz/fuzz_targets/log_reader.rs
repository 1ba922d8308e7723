//! Whatever reads as a log comes back in order, and can be tracked, searched and drawn.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_formats::log::{Axis, DateOrder, Log, Options, TimeUnit, Watch, read_scenes};
use opra_formats::scene::Unit;
use opra_formats::svg::draw_tracks;
use opra_relation::Granularity;
use opra_track::{Observer, Pairs, Pattern, Tracker};

/// An input asks for an option by a word in it, so that a seed keeps its options as it is mutated.
fn options_in(text: &str) -> Options {
    let has = |word: &str| text.contains(word);
    let mut options = Options::default();
    options.y_down = has("Y!");
    options.ned = has("N!");
    options.mirrored = has("M!");
    options.box_corner = has("B!");
    options.wide = has("W!");
    options.header_rows = has("H!").then_some(3);
    options.unit = has("C!").then_some(Unit::CompassRadians);
    options.up = has("U!").then_some(Axis::Y);
    options.forward = has("F!").then_some(Axis::MinusZ);
    options.zero = has("Z!").then_some(Axis::MinusX);
    options.front = has("nose").then(|| "nose".into());
    options.back = has("tail").then(|| "tail".into());
    options.date_order = has("D!").then_some(DateOrder::DayFirst);
    options.time_unit = has("T!").then_some(if has("ns") { TimeUnit::Nanoseconds } else { TimeUnit::Clock });
    if has("L!") {
        options.columns = ["t", "id", "x", "y"].map(String::from).into();
    }
    options
}

fuzz_target!(|bytes: &[u8]| {
    let (m, choice) = (Granularity::new(2).unwrap(), bytes.len());
    let options = options_in(&String::from_utf8_lossy(bytes));
    opra_fuzz::read(bytes, |input| read_scenes(input.into(), &options, &Watch::default()));
    let Some(log) = opra_fuzz::read(bytes, |input| Log::read([input.into()], &options, &Watch::default())) else {
        return;
    };
    let times: Vec<i128> = log.reports().map(|report| report.unwrap().time.ticks()).collect();
    assert!(times.len() as u64 == log.rows() && times.is_sorted());

    let [degrees, distance] = [[0.0, 0.0], [5.0, 0.0], [0.0, 0.5]][choice % 3];
    let mut tracker = Tracker::new(Observer::new(m, log.surface()).with_errors(degrees, distance).unwrap(), 100.0);
    (tracker.within, tracker.min_speed) = ((choice % 5 == 0).then_some(50.0), (choice % 2) as f64);
    let mut check = |episode: &opra_track::Episode| {
        assert!(episode.from < episode.to && episode.start.ticks() <= episode.end.ticks() && episode.label.count() > 0);
        Ok(())
    };
    tracker.episodes(&mut log.reports(), &mut check).unwrap();
    // The first line is also tried as a choice of pairs, and as a pattern.
    let first_line = String::from_utf8_lossy(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    tracker.pairs = Pairs::parse(&[first_line.to_string()], log.names()).unwrap_or_default();
    let pattern = Pattern::parse(m, &first_line).or_else(|_| Pattern::parse(m, "1_? then 2_? then 3_?")).unwrap();
    let pattern = (choice % 2 == 0).then_some(&pattern);
    assert!(!draw_tracks(&log, &tracker, pattern).unwrap().contains("\"NaN"));
});
