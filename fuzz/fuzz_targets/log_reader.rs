//! Whatever reads as a log comes back in order, and can be tracked, searched and drawn.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_formats::log::{Log, Options, Watch, read_scenes};
use opra_formats::svg::draw_tracks;
use opra_relation::Granularity;
use opra_track::{Observer, Pairs, Pattern, Tracker};

fuzz_target!(|bytes: &[u8]| {
    let (m, mut options, choice) = (Granularity::new(2).unwrap(), Options::default(), bytes.len());
    options.y_down = choice % 7 == 0;
    if choice % 11 == 0 {
        options.columns = ["t", "id", "x", "y"].map(String::from).into();
    }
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
    assert!(!draw_tracks(&log, &tracker, Some(&pattern)).unwrap().contains("\"NaN"));
});
