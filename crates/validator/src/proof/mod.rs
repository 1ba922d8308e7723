//! The proof at one granularity. `docs/proof.md` says why these finite checks are one.

mod failures;
mod laws;
mod neighbors;
mod orbits;
mod propositions;
mod samples;
mod triples;

use crate::{Implementation, Report};
use failures::Failures;
use opra_geom::float::{self, Tolerance};
use opra_geom::{ExactPoint, Oracle, classify_triple};
use opra_relation::{Granularity, Triple};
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
        let pairs = if self.orbits { 32 * u128::from(m.get()) + 20 } else { relations * relations };
        pairs * relations
    }
}

/// Checks an implementation against geometry at one granularity, up to [`Oracle::MAX_M`].
pub fn validate(
    m: Granularity,
    implementation: &impl Implementation,
    options: &Options,
) -> Result<Report, opra_geom::Error> {
    let oracle = Oracle::new(m)?;
    let converses = laws::Converses::read(&oracle)?;
    let table = triples::check(&oracle, &converses, implementation, options)?;
    let (sampled_triples, sample_failures) = samples::check(&oracle, implementation, options)?;
    let (neighbor_edges, neighbor_failures) = neighbors::check(m, implementation, options.orbits);

    let mut failures = table.failures;
    failures.merge(sample_failures);
    failures.merge(laws::check(m, &converses, implementation, options.orbits)?);
    failures.merge(propositions::check(&oracle, implementation)?);
    failures.merge(neighbor_failures);
    let Failures { count: failure_count, examples: mut failures } = failures;
    failures.sort_by_key(|failure| failure.check);
    Ok(Report {
        m: m.get(),
        relations: m.relation_count(),
        triples: table.counts.triples,
        admitted: table.counts.admitted,
        realizable: table.counts.realizable,
        witnessed: table.counts.witnessed,
        table_sha256: table.sha256,
        represented: options.orbits.then_some(table.counts.represented),
        samples: options.samples,
        sampled_triples,
        neighbor_edges,
        failure_count,
        failures,
    })
}

/// Whether three o-points have a triple, by the exact classifier and by the float one.
pub fn check_witness(triple: Triple, points: &[ExactPoint; 3]) -> bool {
    let m = triple.m();
    let [a, b, c] = points.each_ref().map(ExactPoint::to_float);
    let by_floats = [(a, b), (b, c), (a, c)].map(|(from, to)| float::classify(m, &from, &to, Tolerance::ROUNDING));
    classify_triple(m, points) == triple && by_floats == [triple.ab(), triple.bc(), triple.ac()].map(Ok)
}
