//! The proof for every m: both forms of the predicate admit a triple exactly if three o-points
//! have it. `docs/proof.md` says how it works, and what it trusts.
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
// 3. `lemmas`, `spans` and `theorem` state the obligations, with `given`, `case` and `witnesses`.
// 4. `symbol` and `tracer` turn the code into formulas, and `logic` decides them.
// 5. `counterexample` turns a failure into a triple.
mod case;
mod code;
mod counterexample;
mod geometry;
mod given;
mod lemmas;
mod list;
mod logic;
mod obligation;
mod spans;
mod symbol;
#[cfg(test)]
mod tests;
mod theorem;
mod tracer;
mod witnesses;

pub use counterexample::Counterexample;
pub use obligation::{Obligation, Outcome};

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
