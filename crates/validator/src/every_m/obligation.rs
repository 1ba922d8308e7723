//! One thing to prove, and the result of trying.

use super::code::Code;
use super::counterexample::{Counterexample, Subject, confirm};
use super::logic::{self, Implication, Statement, Verdict};
use crate::digest;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::fmt;
use std::sync::atomic::AtomicBool;

/// One statement about the code, for every m.
pub struct Obligation {
    pub(super) name: String,
    /// The statement in words.
    pub(super) claim: String,
    /// Builds the statement. Terms belong to a thread, so each proof does that anew.
    pub(super) state: Box<dyn Fn(Code) -> Implication + Send + Sync>,
    pub(super) subject: Subject,
    pub(super) code: Code,
}

/// The result for one obligation. Nothing here depends on the machine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// As [`Obligation::name`].
    pub name: String,
    /// The statement, in words.
    pub claim: String,
    /// The hash of [`Obligation::to_smt`], which identifies the statement.
    pub smt_sha256: String,
    /// Whether the checker accepted a proof.
    pub proved: bool,
    /// The linear contradictions in that proof. Reports leave it out, as it changes with the search.
    #[serde(skip)]
    pub contradictions: usize,
    /// Where the code is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
    /// Why there is neither a proof nor a counterexample.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub open: Option<String>,
}

impl Obligation {
    fn statement(&self) -> Statement {
        Statement::build(|| (self.state)(self.code))
    }

    /// A name of its own, fit for a file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The statement in SMT-LIB 2: the premises, with an `Int` named `m`, and last the negated claim.
    pub fn to_smt(&self) -> String {
        self.smt_of(&self.statement())
    }

    fn smt_of(&self, statement: &Statement) -> String {
        format!("; {}: {}.\n{}", self.name, self.claim, logic::to_smt(statement))
    }

    /// Searches for a proof and checks it. Setting `stop` leaves the obligation open.
    pub fn prove(&self, stop: &AtomicBool) -> Outcome {
        let statement = self.statement();
        let mut outcome = Outcome {
            name: self.name.clone(),
            claim: self.claim.clone(),
            smt_sha256: digest::hex(Sha256::new_with_prefix(self.smt_of(&statement))),
            proved: false,
            contradictions: 0,
            counterexample: None,
            open: None,
        };
        match logic::decide(&statement, stop) {
            Verdict::Proved { contradictions } => {
                outcome.proved = true;
                outcome.contradictions = contradictions;
            }
            Verdict::Open(reason) => outcome.open = Some(reason),
            Verdict::Fails(values) => match confirm(self.code, self.subject, &values, stop) {
                Ok(counterexample) => outcome.counterexample = Some(counterexample),
                Err(reason) => outcome.open = Some(reason),
            },
        }
        outcome
    }
}

impl fmt::Debug for Obligation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Obligation").field("name", &self.name).field("claim", &self.claim).finish_non_exhaustive()
    }
}
