//! Limits that have started to run: what every long loop of this crate asks whether to go on.

use super::memory;
use crate::Error;
use opra_relation::{Granularity, Watch};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Up to this m, reading the time costs as much as a step.
const FINEST_WITH_QUICK_STEPS: u32 = 4;
/// So it is read only once in this many.
const STEPS_BETWEEN_LOOKS: u64 = 64;

/// A [`Watch`] with a deadline and a limit on memory.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    watch: Watch,
    deadline: Option<Instant>,
    memory: u64,
    /// Work that was cut short must never pass for finished, even if the watch's flag is lowered again.
    has_stopped: Arc<AtomicBool>,
}

impl Default for Clock {
    /// A clock that is never up.
    fn default() -> Self {
        Self::start(Watch::default(), None, memory::available())
    }
}

impl Clock {
    pub(super) fn start(watch: Watch, timeout: Option<Duration>, memory: u64) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { watch, deadline, memory, has_stopped: Arc::default() }
    }

    /// Whether the work has to end. Once it is true, it stays true.
    pub(crate) fn is_up(&self) -> bool {
        if self.watch.is_stopped() {
            self.has_stopped.store(true, Ordering::Relaxed);
        }
        self.has_stopped.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Reports progress.
    pub(crate) fn count(&self, steps: u64) {
        self.watch.advance(steps);
    }

    /// Counts a step that composes a few rows, and at small m looks at the time only now and then.
    /// `steps` is the caller's count of those that have not been reported.
    #[inline]
    pub(crate) fn is_up_after_step(&self, steps: &mut u64, m: Granularity) -> bool {
        *steps += 1;
        if m.get() <= FINEST_WITH_QUICK_STEPS && *steps < STEPS_BETWEEN_LOOKS {
            return false;
        }
        self.count(std::mem::take(steps));
        self.is_up()
    }

    /// Fails if work on this many nodes has come to need more bytes than it may take.
    pub(crate) fn check_memory(&self, nodes: usize, needed: u128) -> Result<(), Error> {
        memory::check(nodes, needed, self.memory)
    }
}
