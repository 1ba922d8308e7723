//! Completeness once more, on configurations that do not come from the grid.

use super::{Failures, Options};
use crate::{Check, Implementation};
use opra_geom::{Error, Oracle, Sampler, classify_triple};
use opra_relation::Triple;
use rayon::prelude::*;
use std::collections::HashSet;

/// Samples a stream. It is fixed, so that the thread count does not change what is drawn.
const STREAM: u64 = 500;
/// Streams whose triples are held at once, before repeats are dropped.
const BATCH: usize = 1024;

/// Returns the number of distinct triples reached.
pub(super) fn check(
    oracle: &Oracle,
    implementation: &impl Implementation,
    options: &Options,
) -> Result<(u64, Failures), Error> {
    let (mut reached, mut failures) = (HashSet::new(), Failures::default());
    let streams = options.samples.div_ceil(STREAM);
    for first in (0..streams).step_by(BATCH) {
        let batch = (first..streams.min(first + BATCH as u64)).into_par_iter();
        let drawn: Vec<_> =
            batch.map(|stream| draw(oracle, implementation, options, stream)).collect::<Result<_, _>>()?;
        for (triples, found) in drawn {
            reached.extend(triples);
            failures.merge(found);
        }
    }
    Ok((reached.len() as u64, failures))
}

/// Returns each triple's number among all N³.
fn draw(
    oracle: &Oracle,
    implementation: &impl Implementation,
    options: &Options,
    stream: u64,
) -> Result<(Vec<u64>, Failures), Error> {
    let m = oracle.m();
    let number = |triple: Triple| {
        (triple.ab().index() * m.relation_count() + triple.bc().index()) * m.relation_count() + triple.ac().index()
    };
    let mut sampler = Sampler::new(m, options.seed, stream as u32);
    let (mut triples, mut failures) = (Vec::new(), Failures::default());
    for _ in 0..STREAM.min(options.samples - stream * STREAM) {
        let points = sampler.sample();
        let triple = classify_triple(m, &points);
        if !implementation.admits(triple) {
            let detail = "a sample has it, but the predicate rejects it";
            failures.add_with_points(Check::Completeness, Some(triple), || (detail.into(), points.to_vec()));
        }
        if !oracle.compose(triple.ab(), triple.bc())?.contains(triple.ac()) {
            let detail = "a sample has it, but the enumerator missed it";
            failures.add_with_points(Check::Oracle, Some(triple), || (detail.into(), points.to_vec()));
        }
        triples.push(number(triple));
    }
    Ok((triples, failures))
}
