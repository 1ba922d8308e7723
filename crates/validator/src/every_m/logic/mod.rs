//! Statements of linear arithmetic over whole and real numbers, and their proofs. Nothing here
//! knows of OPRA.
//!
//! [`decide`] has the three steps, and the files follow them:
//!
//! 1. A [`Statement`] is made of `term`s and `formula`s, which are `node`s. `substitute` makes instances of
//!    it, and `smt` writes it out for other solvers.
//! 2. `clauses`, with `circuit`, turns its negation into a `problem`.
//! 3. `search` refutes that, and `checker` verifies the refutation. All but `search` and `smt` is trusted.

mod checker;
mod circuit;
mod clauses;
mod formula;
mod linear;
mod literal;
mod node;
mod problem;
mod search;
mod smt;
mod statement;
mod substitute;
mod term;
#[cfg(test)]
pub mod tests;

pub use clauses::Values;
pub use formula::Formula;
pub use node::Sort;
pub use smt::to_smt;
pub use statement::{Implication, Statement};
pub use substitute::Substitution;
pub use term::Term;

use search::Found;
use std::sync::atomic::AtomicBool;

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
