//! Coordinates for a network of a calculus, or a refutation, by way of its translation to OPRA.
//!
//! `translation.rs` makes the OPRA network, and `exact.rs` decides it. Where `disjunction.rs` finds
//! that a set has no exact translation, `cases.rs` splits it. `check.rs` checks the certificates.
//! `direct/` searches on the objects themselves, and `turns.rs` shares the effort between the two ways.

mod cases;
mod check;
mod check_inference;
mod direct;
mod disjunction;
mod exact;
mod translation;
mod turns;
mod words;

use crate::budget::Budget;
use crate::error::Error;
use crate::network::Network;
use cases::{Cases, Ending};
pub(crate) use check_inference::check;
pub(crate) use exact::decide;
pub use exact::{Decision, Realization};
use opra_check::{Certificate, Claim};
use opra_reason::Limits;
pub(crate) use translation::Stated;
pub use translation::Translation;
use turns::Turns;
pub use words::in_words;

/// Looks for objects that satisfy every constraint. The same `seed` gives the same answer, unless
/// the timeout cuts a run short.
pub fn realize(network: &Network, limits: &Limits, seed: u64) -> Result<Decision, Error> {
    let budget = Budget::start(limits);
    let translation = Translation::covering(network)?;
    let turns = Turns::new(network, budget.clone(), seed);
    if translation.inexact().is_empty() {
        return turns.decide_exact(network, translation, &budget.rest(), seed);
    }
    let places: Vec<usize> = (0..network.constraints().len()).collect();
    let (realization, claim) = match Cases::new(network, &places, budget, seed).taking(turns).decide()? {
        Ending::Drawn(objects) => return Ok(Decision::of_objects(network, translation, objects)),
        Ending::Refuted(refutation) => {
            let constraints = refutation.constraints.into_iter().collect();
            (Realization::Inconsistent { argument: refutation.argument, constraints }, Claim::Cases(refutation.steps))
        }
        Ending::Undecided(reason) => (Realization::Unknown(reason), Claim::Nothing),
    };
    let certificate = Certificate::new(network.name(), Vec::new(), claim);
    Ok(Decision { realization, translation, certificate, used: Vec::new() })
}

/// A certificate for a network whose constraints at these rising places are inconsistent, if one is found.
pub fn refute(network: &Network, places: &[usize], limits: &Limits, seed: u64) -> Result<Option<Certificate>, Error> {
    Ok(match Cases::new(network, places, Budget::start(limits), seed).decide()? {
        Ending::Refuted(refutation) => {
            Some(Certificate::new(network.name(), Vec::new(), Claim::Cases(refutation.steps)))
        }
        _ => None,
    })
}
