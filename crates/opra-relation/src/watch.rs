//! The one way to stop long work and to follow its progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// A flag that stops a piece of work, and a counter of the steps that it has done.
/// Clones share both, so one thread can work while another watches.
///
/// ```
/// let watch = opra_relation::Watch::default();
/// let worker = watch.clone();
/// worker.advance(3);
/// watch.request_stop();
/// assert_eq!((watch.steps(), worker.is_stopped()), (3, true));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Watch {
    /// Set it from any thread to end the work.
    pub stop: Arc<AtomicBool>,
    /// Grows with the work done. Each function says what its steps are.
    pub progress: Arc<AtomicU64>,
}

impl Watch {
    /// A watch on a flag and a counter that exist already.
    pub fn sharing(stop: &Arc<AtomicBool>, progress: &Arc<AtomicU64>) -> Self {
        Self { stop: stop.clone(), progress: progress.clone() }
    }

    /// Asks the work to end.
    pub fn request_stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Whether the work is to end.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Counts steps that have been done.
    #[inline]
    pub fn advance(&self, steps: u64) {
        self.progress.fetch_add(steps, Ordering::Relaxed);
    }

    /// The steps done so far.
    pub fn steps(&self) -> u64 {
        self.progress.load(Ordering::Relaxed)
    }
}
