//! How much time and memory a piece of reasoning may take.

mod clock;
mod memory;

use crate::Error;
pub(crate) use clock::Clock;
use opra_core::kernel::SetRow;
use opra_relation::{Granularity, Network, Watch};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

/// What closure keeps for each direction of a pair besides the label: its size, its rank and its place in a queue.
const BOOKKEEPING_BYTES: u128 = 12;
const ROUNDS: u32 = 12;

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
    /// The most rounds that [`realize`](crate::realize()) takes. Each doubles the effort.
    #[doc(hidden)]
    pub rounds: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            timeout: None,
            memory: memory::available(),
            progress: Arc::default(),
            stop: Arc::default(),
            rounds: ROUNDS,
        }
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
        memory::check(nodes, closure_bytes(m, nodes)?, self.memory)
    }

    pub(crate) fn start(&self) -> Clock {
        Clock::start(self.watch(), self.timeout, self.memory)
    }
}

/// About how many bytes closure takes: every label twice, and some bookkeeping for each.
pub fn closure_bytes(m: Granularity, nodes: usize) -> Result<u128, Error> {
    let row_bytes = SetRow::bytes(m, nodes as u64).map_err(|_| Error::TooFine(m))?;
    let bytes_a_node = 2 * row_bytes + BOOKKEEPING_BYTES * nodes as u128;
    Ok(bytes_a_node.saturating_mul(nodes as u128))
}
