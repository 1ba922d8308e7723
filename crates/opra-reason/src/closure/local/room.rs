//! How many labels fit in memory, so that too large a scope is refused before any label is made.

use crate::Error;
use opra_core::kernel::Kernel;
use opra_relation::Granularity;

/// What a slot takes beside its label: its partner, size and rank, and its share of the queues.
const BOOKKEEPING_BYTES: u64 = 32;

pub(super) struct Room {
    nodes: usize,
    bytes_a_slot: u64,
    available: u64,
}

impl Room {
    pub(super) fn new(m: Granularity, nodes: usize, available: u64) -> Result<Self, Error> {
        if m.get() > Kernel::MAX_M {
            return Err(Error::TooFine(m));
        }
        let label_bytes = 8 * m.relation_count().div_ceil(64);
        Ok(Self { nodes, bytes_a_slot: label_bytes + BOOKKEEPING_BYTES, available })
    }

    /// How many slots fit.
    pub(super) fn slots(&self) -> usize {
        usize::try_from(self.available / self.bytes_a_slot).unwrap_or(usize::MAX)
    }

    /// The error for a scope that has this many slots.
    pub(super) fn refusal(&self, slots: u128) -> Error {
        Error::TooLarge { nodes: self.nodes, needed: slots * u128::from(self.bytes_a_slot), available: self.available }
    }
}
