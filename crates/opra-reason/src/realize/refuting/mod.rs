//! Sound arguments that a network has no drawing. Each leaves steps that `opra-check` can verify.
//!
//! Read from the outside in:
//!
//! 1. `prover` runs an argument, and turns one that holds into a few constraints and a certificate.
//! 2. `cases` decides, case by case, which positions coincide. Closure guides it, on the network of `coarse`.
//! 3. `directions` tests one case: it looks for angles of the headings and the `lines`.
//! 4. `lengths` tests one solution of those by the law of sines.
//!
//! The last two keep what they know in `bounds`, and build a `proof` backwards from each contradiction.

mod bounds;
mod cases;
mod coarse;
mod directions;
mod lengths;
mod lines;
mod proof;
mod prover;

pub(super) use cases::{Cases, Explored};
pub(super) use coarse::working_granularity;
pub(super) use directions::Plan;
pub(super) use prover::{Closed, Decision, Disproof, Prover};
