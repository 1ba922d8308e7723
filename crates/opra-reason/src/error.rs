//! Why reasoning could not start. An inconsistent network is an answer, not an error.

/// Why reasoning could not start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The network would not fit in memory.
    #[error("{nodes} nodes need about {:.1} GB of memory, and {:.1} GB are available", *needed as f64 / 1e9, *available as f64 / 1e9)]
    TooLarge {
        /// The network's size.
        nodes: usize,
        /// The estimate, in bytes.
        needed: u128,
        /// The limit, in bytes.
        available: u64,
    },
    /// The granularity is past the limit of closure.
    #[error("closure works up to m = {max}, not m = {0}", max = opra_core::kernel::Kernel::MAX_M)]
    TooFine(opra_relation::Granularity),
    /// The checkpoint was taken after one that has been rolled back to, or from another reasoner.
    #[error("the checkpoint is no longer valid")]
    StaleCheckpoint,
    /// A node or a set does not belong to the network.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// A crossing is not at a finite position, or a street has no length.
    #[error(transparent)]
    Geometry(#[from] opra_geom::Error),
    /// An operation on sets was refused.
    #[error(transparent)]
    Core(#[from] opra_core::Error),
}
