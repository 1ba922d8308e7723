//! The settings for following objects through time.

use crate::error::{Error, check_range};
use crate::labels::Observer;
use crate::pairs::Pairs;
use opra_relation::Watch;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// Follows objects through time.
///
/// A pair is looked at whenever one of its two objects reports. The other is then interpolated, if
/// its reports before and after are at most `max_gap` apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tracker {
    /// How poses are related.
    pub observer: Observer,
    /// The longest time between two reports that is bridged. A longer one breaks the track.
    pub max_gap: f64,
    /// Below this speed a heading is unknown.
    pub min_speed: f64,
    /// The pairs to follow.
    pub pairs: Pairs,
    /// Follow a pair only while it is at most this far apart.
    pub within: Option<f64>,
    /// Set it from another thread to end a run with [`Error::Stopped`].
    pub stop: Arc<AtomicBool>,
    /// Grows by one for each report.
    pub progress: Arc<AtomicU64>,
}

impl Tracker {
    /// A tracker of all pairs.
    pub fn new(observer: Observer, max_gap: f64) -> Self {
        Self {
            observer,
            max_gap,
            min_speed: 0.0,
            pairs: Pairs::default(),
            within: None,
            stop: Arc::default(),
            progress: Arc::default(),
        }
    }

    /// The same tracker, stopped and followed through this watch. Its steps are reports.
    pub fn watched_by(self, watch: impl Into<Watch>) -> Self {
        let watch = watch.into();
        Self { stop: watch.stop, progress: watch.progress, ..self }
    }

    /// [`stop`](Self::stop) and [`progress`](Self::progress), as a watch.
    pub fn watch(&self) -> Watch {
        Watch::sharing(&self.stop, &self.progress)
    }

    /// Fails if a setting makes no sense.
    pub fn check(&self) -> Result<(), Error> {
        check_range("the longest gap", self.max_gap, f64::INFINITY)?;
        check_range("the least speed", self.min_speed, f64::MAX)?;
        check_range("the distance", self.within.unwrap_or(0.0), f64::MAX)
    }
}
