//! Why an operation was refused.

use opra_relation::Granularity;

/// Why an operation was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operands do not fit together.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// The granularity is past the operation's limit.
    #[error("{what} works up to m = {limit}, not m = {m}")]
    TooFine {
        /// The operation.
        what: &'static str,
        /// Its largest m.
        limit: u32,
        /// The m asked for.
        m: Granularity,
    },
}
