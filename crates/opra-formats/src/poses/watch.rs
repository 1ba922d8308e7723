//! Stopping the reading of a log, and following its progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// Rows are counted in batches, as an atomic addition for each would slow the reading.
const ROWS_A_BATCH: u64 = 256;

/// Lets another thread watch and stop the work. It converts to and from [`opra_relation::Watch`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Watch {
    /// Set it to end the work with an error.
    pub stop: Arc<AtomicBool>,
    /// Grows by one for each row that is read, and again each time that it is used.
    pub progress: Arc<AtomicU64>,
}

impl Watch {
    /// Whether the work is to end.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

impl From<&Watch> for opra_relation::Watch {
    fn from(watch: &Watch) -> Self {
        Self::sharing(&watch.stop, &watch.progress)
    }
}

impl From<opra_relation::Watch> for Watch {
    fn from(watch: opra_relation::Watch) -> Self {
        Self { stop: watch.stop, progress: watch.progress }
    }
}

/// Counts the row with this number, and fails if the work is to end.
#[inline]
pub(crate) fn count_row(watch: &opra_relation::Watch, row: u64) -> Result<(), String> {
    if row % ROWS_A_BATCH == ROWS_A_BATCH - 1 {
        watch.advance(ROWS_A_BATCH);
    }
    if watch.is_stopped() { Err("stopped".into()) } else { Ok(()) }
}
