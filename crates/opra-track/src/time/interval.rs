//! How often the objects of a log report, which tells a lost report from an absence.

use super::report::{Report, Reports, Time};
use rustc_hash::FxHashMap;
use std::io;

/// The sample ends once it has this many intervals, and `SAMPLED_OF_EACH` for each object on average.
const SAMPLED: usize = 2_000;
const SAMPLED_OF_EACH: usize = 3;

struct Object {
    last_report: Time,
    intervals: Vec<f64>,
}

/// How often objects report: the median of each one's intervals at the start of the log, and then
/// the median of those. `None` if no object reports twice.
pub fn usual_interval(reports: Reports<'_>) -> io::Result<Option<f64>> {
    let mut objects: FxHashMap<u32, Object> = FxHashMap::default();
    let mut sampled = 0;
    for report in reports {
        let Report { object, time, .. } = report?;
        let own = objects.entry(object).or_insert_with(|| Object { last_report: time.clone(), intervals: Vec::new() });
        if time.ticks() > own.last_report.ticks() {
            own.intervals.push(time.since(&own.last_report));
            own.last_report = time;
            sampled += 1;
        }
        if sampled >= SAMPLED.max(SAMPLED_OF_EACH * objects.len()) {
            break;
        }
    }
    // An object with two intervals may have been absent in one, so the shorter is its usual one.
    // Of two objects, the slower has to be interpolated too, so its interval is taken.
    let of_each = objects.into_values().filter_map(|object| lower_median(object.intervals)).collect();
    Ok(upper_median(of_each))
}

fn lower_median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

fn upper_median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
