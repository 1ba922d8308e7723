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
mod witnesses;

pub use counterexample::Counterexample;
pub use obligation::{Obligation, Outcome};

/// Everything that has to be proved, lemmas first. They can be proved in any order, or in parallel.
pub fn obligations() -> Vec<Obligation> {
    list::all(code::SHIPPED)
}
