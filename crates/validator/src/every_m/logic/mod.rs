//! Statements of linear arithmetic over whole and real numbers, and their proofs. Nothing here
//! knows of OPRA.
//!
//! A [`Statement`] becomes clauses, the search refutes them, and the checker verifies that.

mod checker;
mod circuit;
mod clauses;
mod formula;
mod linear;
mod problem;
mod search;
mod smt;
#[cfg(test)]
pub mod tests;

pub use formula::{Formula, Implication, Sort, Statement, Term};
pub use smt::to_smt;

use search::Found;
use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

/// The whole unknowns of a counterexample, by name.
pub type Values = BTreeMap<String, i64>;

#[derive(Debug)]
pub enum Verdict {
    /// The checker accepted a proof with this many sums of rows in it.
    Proved { contradictions: usize },
    /// The premises hold here, and the claim does not.
    Fails(Values),
    /// Neither was found, for this reason.
    Open(String),
}

pub fn decide(statement: &Statement, stop: &AtomicBool) -> Verdict {
    let clauses = clauses::negation_of(statement);
    match search::refute(&clauses.problem, stop) {
        Ok(Found::Proof(proof)) => match checker::verify(&clauses.problem, &proof) {
            Ok(()) => Verdict::Proved { contradictions: clauses.settled + proof.sums() },
            Err(flaw) => Verdict::Open(format!("the checker rejects the proof: {flaw}")),
        },
        Ok(Found::Model(model)) => Verdict::Fails(clauses.values(&model)),
        Err(reason) => Verdict::Open(reason.to_owned()),
    }
}
