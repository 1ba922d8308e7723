//! How to reason about a network.

use opra_reason::Limits;

/// What [`close`](crate::close), [`solve`](crate::solve) and [`realize`](crate::realize()) may take, and should give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time and memory for one network.
    pub limits: Limits,
    /// For an inconsistent network, find a few of its constraints that already are.
    pub explain: bool,
    /// The seed of the numeric search for coordinates.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { limits: Limits::default(), explain: false, seed: 1 }
    }
}
