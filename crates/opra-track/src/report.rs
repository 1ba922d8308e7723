//! What an object says about itself at one time.

use opra_geom::Pose;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use std::{fmt, io};

/// How many intervals [`usual_interval`] looks at.
const SAMPLED_INTERVALS: usize = 2_000;

/// An instant, with the text that it is shown as. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Time(Arc<(i128, Box<str>)>);

impl Time {
    /// The ticks in one unit of time.
    pub const TICKS: i128 = 1_000_000_000_000_000_000;
    /// The most ticks either side of zero, so that every difference fits.
    pub const MOST_TICKS: i128 = i128::MAX / 2;

    /// The instant at `ticks`, which is held within [`MOST_TICKS`](Self::MOST_TICKS).
    pub fn new(ticks: i128, text: &str) -> Self {
        Self(Arc::new((ticks.clamp(-Self::MOST_TICKS, Self::MOST_TICKS), text.into())))
    }

    /// Its place on the time axis.
    #[inline]
    pub fn ticks(&self) -> i128 {
        self.0.0
    }

    /// How it is shown.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.1
    }

    /// The units of time that have passed since `earlier`.
    pub fn since(&self, earlier: &Self) -> f64 {
        (self.ticks() - earlier.ticks()) as f64 / Self::TICKS as f64
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

/// An object's pose at one time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The object's number. In a pair, the lower number is `from`.
    pub object: u32,
    /// When.
    pub time: Time,
    /// Where, and facing which way.
    pub pose: Pose,
    /// The speed, if it was measured. Otherwise it comes from the motion.
    pub speed: Option<f64>,
    /// The object faces its next position, whatever the pose says.
    pub faces_motion: bool,
}

impl Report {
    /// A report with a heading of its own and no speed.
    #[inline]
    pub fn new(object: u32, time: Time, pose: Pose) -> Self {
        Self { object, time, pose, speed: None, faces_motion: false }
    }
}

/// Reports in order of time.
pub type Reports<'a> = &'a mut dyn Iterator<Item = io::Result<Report>>;

/// How often objects report: the median of each one's intervals at the start of the log, and then
/// the median of those. `None` if no object reports twice.
pub fn usual_interval(reports: Reports<'_>) -> io::Result<Option<f64>> {
    let (mut objects, mut count) = (FxHashMap::<u32, (Time, Vec<f64>)>::default(), 0);
    for report in reports {
        let Report { object, time, .. } = report?;
        let (last, intervals) = objects.entry(object).or_insert_with(|| (time.clone(), Vec::new()));
        if time.ticks() > last.ticks() {
            intervals.push(time.since(last));
            (*last, count) = (time, count + 1);
        }
        if count >= SAMPLED_INTERVALS.max(3 * objects.len()) {
            break;
        }
    }
    let each: Vec<f64> = objects.into_values().filter_map(|(_, intervals)| median(intervals, false)).collect();
    Ok(median(each, true))
}

/// Of two middle values, an object's own gap is the odd one out, and the slower object must not be.
fn median(mut values: Vec<f64>, upper: bool) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().checked_sub(usize::from(!upper))? / 2).copied()
}
