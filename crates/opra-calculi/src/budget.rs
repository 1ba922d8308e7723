//! One timeout for many calls to the reasoner.

use crate::error::Error;
use opra_reason::Limits;
use opra_relation::Watch;
use std::time::Instant;

/// Limits that have started to run.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limits: Limits,
    pub(crate) watch: Watch,
    deadline: Option<Instant>,
}

impl Budget {
    pub(crate) fn start(limits: &Limits) -> Self {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { limits: limits.clone(), watch: limits.watch(), deadline }
    }

    /// Fails with [`Error::Stopped`] if the work was stopped, or its time is up.
    pub(crate) fn go_on(&self) -> Result<(), Error> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late || self.watch.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// The limits for one call, with the time that is left.
    pub(crate) fn rest(&self) -> Limits {
        let mut limits = self.limits.clone();
        limits.timeout = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        limits
    }
}

/// The bytes that this process could still take when it first asked.
pub fn available_memory() -> u64 {
    Limits::default().memory
}
