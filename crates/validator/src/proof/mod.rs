//! The proof at one granularity. `docs/proof.md` says why these finite checks are one.
//!
//! [`run_checks`] lists the checks, and each has a file. The main one is `triples`, which shares
//! the table out, with `piece`, which checks each share.

mod converses;
mod error;
mod failures;
mod inner_loops;
mod laws;
mod neighbors;
mod options;
mod orbits;
mod piece;
mod propositions;
mod samples;
mod triples;
mod witness;

pub use error::Error;
pub use options::Options;
pub use witness::check_witness;

use crate::implementation::Implementation;
use crate::report::Report;
use converses::Converses;
use inner_loops::InnerLoops;
use opra_geom::Oracle;
use opra_relation::{Granularity, Watch};
use std::sync::Arc;

/// Checks an implementation against geometry at one granularity, up to [`Oracle::MAX_M`].
pub fn validate(
    m: Granularity,
    implementation: &impl Implementation,
    options: &Options,
) -> Result<Report, opra_geom::Error> {
    let watch = Watch::sharing(&Arc::default(), &options.progress);
    run_checks(m, implementation, options, &watch).map_err(|error| match error {
        Error::Geometry(error) => error,
        Error::Stopped => unreachable!("nobody else has this watch's flag"),
    })
}

/// As [`validate`], but it can be stopped. The [triples](Options::triples) that have been asked about are
/// counted as the watch's steps, and not in the options.
pub fn validate_watched(
    m: Granularity,
    implementation: &impl Implementation,
    options: &Options,
    watch: &Watch,
) -> Result<Report, Error> {
    run_checks(m, implementation, options, watch)
}

fn run_checks(m: Granularity, subject: &dyn InnerLoops, options: &Options, watch: &Watch) -> Result<Report, Error> {
    let oracle = Oracle::new(m)?;
    let converses = Converses::read(&oracle)?;

    let table = triples::check(&oracle, &converses, subject, options.orbits, watch)?;
    let mut failures = table.failures;
    let sampled_triples = samples::check(&oracle, subject, options, watch, &mut failures)?;
    laws::check(m, &converses, subject, options.orbits, watch, &mut failures)?;
    propositions::check(&oracle, subject, watch, &mut failures)?;
    let neighbor_edges = neighbors::check(m, subject, options.orbits, &mut failures);

    Ok(Report {
        m: m.get(),
        relations: m.relation_count(),
        triples: table.counts.triples,
        admitted: table.counts.admitted,
        realizable: table.counts.realizable,
        witnessed: table.counts.witnessed,
        table_sha256: table.sha256,
        represented: options.orbits.then_some(table.counts.represented()),
        samples: options.samples,
        sampled_triples,
        neighbor_edges,
        failure_count: failures.count(),
        failures: failures.into_examples(),
    })
}
