//! What passes between a caller and the reading of a log, besides the poses.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// What a user should be told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// How the input was read, where that was inferred.
    pub notes: Vec<String>,
    /// What may be wrong with it.
    pub warnings: Vec<String>,
}

/// Lets another thread watch and stop the work.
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

    /// Counts the row with this number.
    #[inline]
    pub(super) fn count(&self, row: u64) -> Result<(), String> {
        const BATCH: u64 = 256;
        if row % BATCH == BATCH - 1 {
            self.progress.fetch_add(BATCH, Ordering::Relaxed);
        }
        if self.is_stopped() { Err("stopped".into()) } else { Ok(()) }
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

/// Rows of one kind, counted so that one warning can stand for all.
#[derive(Default)]
pub(super) struct Count {
    pub(super) rows: u64,
    /// The file and line of the first.
    pub(super) first: String,
}

impl Count {
    pub(super) fn add(&mut self, file: &str, line: u64) {
        if self.rows == 0 {
            self.first = format!("{file}:{line}");
        }
        self.rows += 1;
    }

    pub(super) fn warning(&self, what: &str) -> Option<String> {
        (self.rows > 0).then(|| format!("{what}: {}, the first at {}", self.rows, self.first))
    }
}

pub(super) const NO_POSITION: &str = "rows left out because they have no position";
pub(super) const NO_HEADING: &str = "unknown headings, whose side of a relation is ?";
pub(super) const CONFLICTS: &str = "rows left out because their object has another pose at the same time";
