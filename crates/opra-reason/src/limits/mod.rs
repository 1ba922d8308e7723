//! How much time and memory a piece of reasoning may take.

mod memory;

use crate::Error;
use opra_core::kernel::SetRow;
use opra_relation::{Granularity, Network, Watch};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// Assumed where the system does not say how much memory it has.
const ASSUMED_MEMORY: u64 = 16 << 30;
/// At small m, reading the time costs as much as a step.
const STEPS_BETWEEN_LOOKS: u64 = 64;

/// Limits on one call, and a way to watch it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// After this long the answer is "unknown". By default there is no limit.
    pub timeout: Option<Duration>,
    /// Networks that need more bytes are refused, and a search ends with the same error when what
    /// it keeps grows past this. By default, the memory that is available to this process.
    pub memory: u64,
    /// Grows with the work done, for a progress display.
    pub progress: Arc<AtomicU64>,
    /// Set it from any thread, and the work ends within a second, as it does at the timeout.
    /// Clones of these limits share it.
    pub stop: Arc<AtomicBool>,
}

impl Default for Limits {
    fn default() -> Self {
        static AVAILABLE: LazyLock<u64> = LazyLock::new(|| memory::available().unwrap_or(ASSUMED_MEMORY));
        Self { timeout: None, memory: *AVAILABLE, progress: Arc::default(), stop: Arc::default() }
    }
}

impl Limits {
    /// The default limits, with a timeout.
    pub fn within(timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..Self::default() }
    }

    /// The same limits, stopped and followed through this watch.
    pub fn watched_by(self, watch: impl Into<Watch>) -> Self {
        let watch = watch.into();
        Self { stop: watch.stop, progress: watch.progress, ..self }
    }

    /// [`stop`](Self::stop) and [`progress`](Self::progress), as a watch.
    pub fn watch(&self) -> Watch {
        Watch::sharing(&self.stop, &self.progress)
    }

    /// Fails if closing the network would take more than [`memory`](Self::memory).
    pub fn check(&self, network: &Network) -> Result<(), Error> {
        self.check_size(network.m(), network.nodes().len())
    }

    pub(crate) fn check_size(&self, m: Granularity, nodes: usize) -> Result<(), Error> {
        check_memory(nodes, closure_bytes(m, nodes)?, self.memory)
    }

    pub(crate) fn start(&self) -> Clock {
        Clock {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            memory: self.memory,
            progress: self.progress.clone(),
            stop: self.stop.clone(),
            has_stopped: Arc::default(),
        }
    }
}

/// About how many bytes closure takes: every label twice, and some bookkeeping for each.
pub fn closure_bytes(m: Granularity, nodes: usize) -> Result<u128, Error> {
    let row = SetRow::bytes(m, nodes as u64).map_err(|_| Error::TooFine(m))?;
    Ok((nodes as u128).saturating_mul(2 * row + 12 * nodes as u128))
}

/// Limits that have started to run.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    deadline: Option<Instant>,
    memory: u64,
    progress: Arc<AtomicU64>,
    stop: Arc<AtomicBool>,
    /// Work that was cut short must never pass for finished, even if `stop` is lowered again.
    has_stopped: Arc<AtomicBool>,
}

impl Default for Clock {
    fn default() -> Self {
        Limits::default().start()
    }
}

impl Clock {
    /// Whether the work has to end. Once it is true, it stays true.
    pub(crate) fn is_up(&self) -> bool {
        if self.stop.load(Ordering::Relaxed) {
            self.has_stopped.store(true, Ordering::Relaxed);
        }
        self.has_stopped.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn count(&self, steps: u64) {
        self.progress.fetch_add(steps, Ordering::Relaxed);
    }

    /// For loops whose steps each compose a few rows: at small m it looks only now and then.
    #[inline]
    pub(crate) fn is_up_after_step(&self, steps: &mut u64, m: Granularity) -> bool {
        *steps += 1;
        if m.get() <= 4 && *steps < STEPS_BETWEEN_LOOKS {
            return false;
        }
        self.count(std::mem::take(steps));
        self.is_up()
    }

    /// Fails if work on this many nodes has come to need more bytes than it may take.
    pub(crate) fn check_memory(&self, nodes: usize, needed: u128) -> Result<(), Error> {
        check_memory(nodes, needed, self.memory)
    }
}

fn check_memory(nodes: usize, needed: u128, available: u64) -> Result<(), Error> {
    if needed > u128::from(available) { Err(Error::TooLarge { nodes, needed, available }) } else { Ok(()) }
}
