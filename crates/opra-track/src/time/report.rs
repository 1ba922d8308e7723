//! The input of a tracker: what an object says about itself at one time.

use opra_geom::Pose;
use std::sync::Arc;
use std::{fmt, io};

/// An instant, with the text that it is shown as. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Time(Arc<Instant>);

#[derive(Debug)]
struct Instant {
    ticks: i128,
    text: Box<str>,
}

impl Time {
    /// The ticks in one unit of time.
    pub const TICKS: i128 = 1_000_000_000_000_000_000;
    /// The most ticks either side of zero, so that every difference fits.
    pub const MOST_TICKS: i128 = i128::MAX / 2;

    /// The instant at `ticks`, which is held within [`MOST_TICKS`](Self::MOST_TICKS).
    pub fn new(ticks: i128, text: &str) -> Self {
        Self(Arc::new(Instant { ticks: ticks.clamp(-Self::MOST_TICKS, Self::MOST_TICKS), text: text.into() }))
    }

    /// Its place on the time axis.
    #[inline]
    pub fn ticks(&self) -> i128 {
        self.0.ticks
    }

    /// How it is shown.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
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
    /// The object was lost since its report before, and is not interpolated however short the gap.
    pub after_break: bool,
}

impl Report {
    /// A report with a heading of its own and no speed.
    #[inline]
    pub fn new(object: u32, time: Time, pose: Pose) -> Self {
        Self { object, time, pose, speed: None, faces_motion: false, after_break: false }
    }
}

/// Reports in order of time.
pub type Reports<'a> = &'a mut dyn Iterator<Item = io::Result<Report>>;
