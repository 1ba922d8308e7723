//! What a validation can be asked to do.

use opra_relation::Granularity;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// How to validate. Work runs on the current rayon pool.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The sampler's seed.
    pub seed: u64,
    /// Configurations to sample.
    pub samples: u64,
    /// Checks one triple of each class under turning the three headings by π/m.
    /// This assumes that the predicate has that symmetry.
    pub orbits: bool,
    /// Counts the triples asked so far, for a progress display.
    pub progress: Arc<AtomicU64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 1, samples: 20_000, orbits: false, progress: Arc::default() }
    }
}

impl Options {
    /// The number of triples that a validation at `m` asks about.
    pub fn triples(&self, m: Granularity) -> u128 {
        let relations = u128::from(m.relation_count());
        // With orbits, each of the four A–B `i_j` has 8m + 2 B–C, and each of the two `s_i` has 6.
        let pairs = if self.orbits { 32 * u128::from(m.get()) + 20 } else { relations * relations };
        pairs * relations
    }
}
