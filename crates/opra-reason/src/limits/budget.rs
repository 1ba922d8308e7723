//! One timeout for many calls.

use super::Limits;
use opra_relation::Watch;
use std::time::Instant;

/// Limits that have started to run.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    /// That of the limits.
    pub watch: Watch,
    deadline: Option<Instant>,
}

impl Budget {
    /// The timeout runs from here.
    pub fn start(limits: &Limits) -> Self {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { limits: limits.clone(), watch: limits.watch(), deadline }
    }

    /// Whether the work was stopped, or its time is up.
    pub fn is_spent(&self) -> bool {
        self.watch.is_stopped() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The bytes that the work may take.
    pub fn memory(&self) -> u64 {
        self.limits.memory
    }

    /// The limits for one call, with the time that is left.
    pub fn rest(&self) -> Limits {
        let mut limits = self.limits.clone();
        limits.timeout = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        limits
    }
}
