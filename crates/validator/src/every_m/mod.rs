//! The proof for every m: both forms of the predicate admit a triple exactly if three o-points
//! have it, and composition visits exactly those. `docs/proof.md` says how it works, and what it trusts.
//!
//! ```
//! use std::sync::atomic::AtomicBool;
//!
//! let obligations = validator::every_m::obligations();
//! let outcome = obligations[0].prove(&AtomicBool::new(false));
//! assert!(outcome.proved, "{} fails: {:?}", outcome.name, outcome.counterexample);
//! ```

// The order of reading:
//
// 1. `list` names every obligation, and `obligation` proves one.
// 2. `geometry` says what the relations mean, and `code` names the functions that the proof is about.
// 3. `theorem` and `composition` state what is proved, with `given` and `case`. `lemmas`, `spans`,
//    `instances` and `witnesses` are the steps on the way, and are not trusted.
// 4. `symbol` and `tracer` turn the code into formulas, and `logic` decides them.
// 5. `counterexample` turns a failure into a triple.
// 6. `spot_checks` runs the lines that the proof cannot read. It and `counterexample` compare by `listing`.
mod case;
mod code;
mod composition;
mod counterexample;
mod geometry;
mod given;
mod instances;
mod lemmas;
mod list;
mod listing;
mod logic;
mod obligation;
mod spans;
mod spot_checks;
mod symbol;
#[cfg(test)]
mod tests;
mod theorem;
mod tracer;
mod witnesses;

pub use counterexample::Counterexample;
pub use obligation::{Obligation, Outcome};
pub use spot_checks::SpotCheck;

use opra_relation::Watch;

/// Everything that has to be proved, lemmas first. They can be proved in any order, or in parallel.
pub fn obligations() -> Vec<Obligation> {
    list::all(code::SHIPPED)
}

/// Proves obligations side by side on the current rayon pool, and gives their outcomes in order.
/// Each is a step of the watch. A stop leaves open those that are not done.
pub fn prove_all(obligations: &[Obligation], watch: &Watch) -> Vec<Outcome> {
    crate::parallel::map(obligations.len(), &|place| {
        let outcome = obligations[place].prove(&watch.stop);
        watch.advance(1);
        outcome
    })
}

/// Runs what `opra compose` runs against the predicate, at a spread of m up to the largest. This checks the
/// lines around the proved code. Each m is a step of the watch, and after a stop none passes.
pub fn spot_check_all(watch: &Watch) -> Vec<SpotCheck> {
    // The largest take longest, so they go first.
    let mut granularities = spot_checks::granularities();
    granularities.reverse();
    let mut checks = crate::parallel::map(granularities.len(), &|place| {
        let check = spot_checks::run(code::SHIPPED, granularities[place], &watch.stop);
        watch.advance(1);
        check
    });
    checks.reverse();
    checks
}
