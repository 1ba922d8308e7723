//! One thing to prove, and the result of trying.

use super::code::Code;
use super::counterexample::{Counterexample, Subject, confirm};
use super::given::{Argument, Instance};
use super::logic::{self, Formula, Implication, Statement, Substitution, Verdict};
use crate::digest;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Builds a statement. Terms belong to a thread, so each proof does that anew.
pub(super) type State = Arc<dyn Fn(Code) -> Argument + Send + Sync>;

/// One statement about the code, for every m.
pub struct Obligation {
    pub(super) name: String,
    /// The statement in words.
    pub(super) claim: String,
    pub(super) state: State,
    /// The names and statements of the obligations before it. Only they can be lemmas, so none rests on itself.
    pub(super) earlier: Vec<(String, State)>,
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
    /// The earlier obligations of which instances are among its premises.
    pub lemmas: Vec<String>,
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

/// What has come of the lemmas that a statement asks for.
#[derive(Default)]
struct Lemmas {
    used: Vec<String>,
    /// One that is no earlier obligation.
    unlisted: Option<&'static str>,
}

impl Obligation {
    /// The statement, with an instance of each lemma that it asks for among the premises.
    fn statement(&self) -> (Statement, Lemmas) {
        let mut lemmas = Lemmas::default();
        let statement = Statement::build(|| {
            let Argument { mut implication, lemmas: instances } = (self.state)(self.code);
            for Instance { lemma, values } in instances {
                let Some((_, state)) = self.earlier.iter().find(|(name, _)| name == lemma) else {
                    lemmas.unlisted = Some(lemma);
                    continue;
                };
                let Implication { premises, claim } = state(self.code).implication;
                let instance = Substitution::new(values).formula(Formula::all(premises).implies(claim));
                if !implication.premises.contains(&instance) {
                    implication.premises.push(instance);
                }
                if !lemmas.used.iter().any(|used| used == lemma) {
                    lemmas.used.push(lemma.to_owned());
                }
            }
            implication
        });
        (statement, lemmas)
    }

    /// A name of its own, fit for a file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The statement in SMT-LIB 2: the premises, with an `Int` named `m`, and last the negated claim.
    pub fn to_smt(&self) -> String {
        let (statement, _) = self.statement();
        self.smt_of(&statement)
    }

    fn smt_of(&self, statement: &Statement) -> String {
        format!("; {}: {}.\n{}", self.name, self.claim, logic::to_smt(statement))
    }

    /// Searches for a proof and checks it. Setting `stop` leaves the obligation open.
    pub fn prove(&self, stop: &AtomicBool) -> Outcome {
        let (statement, lemmas) = self.statement();
        let mut outcome = Outcome {
            name: self.name.clone(),
            claim: self.claim.clone(),
            smt_sha256: digest::hex(Sha256::new_with_prefix(self.smt_of(&statement))),
            lemmas: lemmas.used,
            proved: false,
            contradictions: 0,
            counterexample: None,
            open: None,
        };
        if let Some(lemma) = lemmas.unlisted {
            outcome.open = Some(format!("it uses the lemma {lemma}, which is no earlier obligation"));
            return outcome;
        }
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
