//! Completeness once more, on configurations that do not come from the grid.

use super::error::{Error, unless_stopped};
use super::failures::Failures;
use super::options::Options;
use crate::implementation::Implementation;
use crate::parallel;
use crate::report::Check;
use opra_geom::{Oracle, Sampler, classify_triple};
use opra_relation::{Triple, Watch};
use std::collections::HashSet;

/// The samples of one random stream. It is fixed, so that the thread count does not change what is drawn.
const STREAM: u64 = 500;
/// Streams whose triples are held at once, before repeats are dropped.
const BATCH: u64 = 1024;

/// The result for one stream.
#[derive(Default)]
struct Drawn {
    /// Each sample's triple, by its number among all N³.
    triples: Vec<u64>,
    failures: Failures,
}

/// Returns the number of distinct triples reached.
pub(super) fn check(
    oracle: &Oracle,
    implementation: &dyn Implementation,
    options: &Options,
    watch: &Watch,
    failures: &mut Failures,
) -> Result<u64, Error> {
    let mut reached = HashSet::new();
    let streams = options.samples.div_ceil(STREAM);
    for first in (0..streams).step_by(BATCH as usize) {
        let count = BATCH.min(streams - first) as usize;
        for drawn in parallel::map(count, &|place| draw(oracle, implementation, options, watch, first + place as u64)) {
            let drawn = drawn?;
            reached.extend(drawn.triples);
            failures.merge(drawn.failures);
        }
    }
    Ok(reached.len() as u64)
}

fn draw(
    oracle: &Oracle,
    implementation: &dyn Implementation,
    options: &Options,
    watch: &Watch,
    stream: u64,
) -> Result<Drawn, Error> {
    let m = oracle.m();
    let mut sampler = Sampler::new(m, options.seed, stream as u32);
    let mut drawn = Drawn::default();
    for _ in 0..STREAM.min(options.samples - stream * STREAM) {
        unless_stopped(watch)?;
        let points = sampler.sample();
        let triple = classify_triple(m, &points);
        let mut fail = |check: Check, fault: &str| {
            let detail = || format!("a sample has it, but {fault}");
            drawn.failures.add_with_points(check, triple, &detail, &|| Some(points.clone()));
        };
        if !implementation.admits(triple) {
            fail(Check::Completeness, "the predicate rejects it");
        }
        if !oracle.compose(triple.ab(), triple.bc())?.contains(triple.ac()) {
            fail(Check::Oracle, "the enumerator missed it");
        }
        drawn.triples.push(number_of(triple));
    }
    Ok(drawn)
}

fn number_of(triple: Triple) -> u64 {
    let relations = triple.m().relation_count();
    (triple.ab().index() * relations + triple.bc().index()) * relations + triple.ac().index()
}
