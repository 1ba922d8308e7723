//! How much time and memory a piece of reasoning may take.

use crate::Error;
use opra_core::kernel::SetRow;
use opra_relation::{Granularity, Network};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// Assumed where the system does not say how much memory it has.
const ASSUMED_MEMORY: u64 = 16 << 30;

/// Limits on one call, and a way to watch it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// After this long the answer is "unknown". By default there is no limit.
    pub timeout: Option<Duration>,
    /// Networks that need more bytes are refused. By default, the memory that is available.
    pub memory: u64,
    /// Grows with the work done, for a progress display.
    pub progress: Arc<AtomicU64>,
}

impl Default for Limits {
    fn default() -> Self {
        static AVAILABLE: LazyLock<u64> = LazyLock::new(|| available_memory().unwrap_or(ASSUMED_MEMORY));
        Self { timeout: None, memory: *AVAILABLE, progress: Arc::default() }
    }
}

impl Limits {
    /// The default limits, with a timeout.
    pub fn within(timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..Self::default() }
    }

    /// Fails if closing the network would take more than [`memory`](Self::memory).
    pub fn check(&self, network: &Network) -> Result<(), Error> {
        self.check_size(network.m(), network.nodes().len())
    }

    pub(crate) fn check_size(&self, m: Granularity, nodes: usize) -> Result<(), Error> {
        let needed = closure_bytes(m, nodes)?;
        if needed > u128::from(self.memory) {
            Err(Error::TooLarge { nodes, needed, available: self.memory })
        } else {
            Ok(())
        }
    }

    pub(crate) fn start(&self) -> Clock {
        Clock {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            progress: self.progress.clone(),
        }
    }
}

/// About how many bytes closure takes: every label twice, and some bookkeeping for each.
pub fn closure_bytes(m: Granularity, nodes: usize) -> Result<u128, Error> {
    let row = SetRow::bytes(m, nodes as u64).map_err(|_| Error::TooFine(m))?;
    Ok((nodes as u128).saturating_mul(2 * row + 12 * nodes as u128))
}

/// Limits that have started to run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    deadline: Option<Instant>,
    progress: Arc<AtomicU64>,
}

impl Clock {
    pub(crate) fn is_up(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn count(&self, steps: u64) {
        self.progress.fetch_add(steps, Ordering::Relaxed);
    }
}

/// Linux tells, and a container may allow less than the machine has.
fn available_memory() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let free = read("/proc/meminfo")?
        .lines()
        .find_map(|line| line.strip_prefix("MemAvailable:")?.trim_end_matches("kB").trim().parse::<u64>().ok())?;
    let allowed = read("/sys/fs/cgroup/memory.max").and_then(|text| text.trim().parse().ok());
    Some((free * 1024).min(allowed.unwrap_or(u64::MAX)))
}
