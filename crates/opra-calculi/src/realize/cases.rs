//! Deciding a network case by case, where a disjunction has no exact translation.
//!
//! Such a disjunction is split in an exact part and the rest, depth first. A case ends when closure
//! refutes its covering translation, or when all of it is exact and OPRA's realization has spoken.
//! Each refutation names the constraints that it uses, so the search backjumps over splits that
//! played no part. The number of cases can grow exponentially with the number of such disjunctions.

use super::disjunction::exact_part;
use super::exact::{Decision, Realization, decide};
use super::translation::Translation;
use super::turns::Turns;
use crate::budget::Budget;
use crate::error::Error;
use crate::network::Network;
use crate::object::Object;
use opra_check::Case;
use opra_reason::{Argument, Closure, Undecided};
use std::collections::BTreeSet;

/// How a case ends, with all the cases within it.
pub(super) enum Ending {
    Drawn(Vec<Object>),
    Refuted(Refutation),
    Undecided(String),
}

pub(super) struct Refutation {
    pub(super) argument: Argument,
    /// The places of the constraints that it uses.
    pub(super) constraints: BTreeSet<usize>,
    pub(super) steps: Vec<Case>,
}

/// A disjunction whose cases are being tried.
struct Split {
    place: usize,
    whole: Vec<usize>,
    part: Vec<usize>,
    /// How the case of `part` ended. The rest is tried then.
    first: Option<Ending>,
}

pub(super) struct Cases<'a> {
    /// The given network, narrowed to the present case.
    network: Network,
    /// The constraints to decide, in rising order. The others are passed over.
    places: &'a [usize],
    splits: Vec<Split>,
    budget: Budget,
    seed: u64,
    turns: Turns<'a>,
}

impl<'a> Cases<'a> {
    pub(super) fn new(network: &Network, places: &'a [usize], budget: Budget, seed: u64) -> Self {
        Self { network: network.clone(), places, splits: Vec::new(), budget, seed, turns: Turns::none() }
    }

    /// Lets the direct search work between the cases.
    pub(super) fn taking(self, turns: Turns<'a>) -> Self {
        Self { turns, ..self }
    }

    pub(super) fn decide(mut self) -> Result<Ending, Error> {
        while !self.budget.is_spent() {
            let case = self.network.with_only(self.places);
            let translation = Translation::covering(&case)?;
            if let Some(objects) = self.turns.before_a_case(&translation, &self.budget.rest()) {
                return Ok(Ending::Drawn(objects));
            }
            if let Some(place) = self.place_to_split(&case, &translation)? {
                self.split(place)?;
            } else {
                let ending = self.end_case(&case, translation)?;
                if let Some(last) = self.backjump(ending) {
                    return Ok(match last {
                        Ending::Undecided(_) => self.turns.finish(&self.budget.rest()).map_or(last, Ending::Drawn),
                        _ => last,
                    });
                }
            }
        }
        Ok(Ending::Undecided(Undecided::Timeout.to_string()))
    }

    /// The smallest disjunction that is not exact, unless there is none or closure refutes the case.
    fn place_to_split(&self, case: &Network, translation: &Translation) -> Result<Option<usize>, Error> {
        let smallest = translation.inexact().iter().min_by_key(|&&place| case.constraints()[place].relations.len());
        let Some(&place) = smallest else { return Ok(None) };
        Ok(match opra_reason::close(translation.network(), &self.budget.rest())? {
            Closure::Inconsistent(_) => None,
            _ => Some(self.places[place]),
        })
    }

    fn split(&mut self, place: usize) -> Result<(), Error> {
        let constraint = &self.network.constraints()[place];
        let part = exact_part(self.network.calculus(), &constraint.relations);
        if part.is_empty() {
            let constraint = self.network.describe(constraint);
            return Err(Error::Definition(format!("the facts of {constraint} do not exclude the other relations")));
        }
        let whole = self.network.replace(place, part.clone());
        self.splits.push(Split { place, whole, part, first: None });
        Ok(())
    }

    fn end_case(&mut self, case: &Network, translation: Translation) -> Result<Ending, Error> {
        let mut limits = self.budget.rest();
        if !self.splits.is_empty() {
            // One hard case must not take the time in which another would be drawn.
            limits.timeout = limits.timeout.map(|rest| rest / 4);
        }
        let decision = self.turns.decide(case, translation, &limits, self.seed)?;
        Ok(match decision.realization {
            Realization::Realizable(objects) => Ending::Drawn(objects),
            Realization::Unknown(reason) => Ending::Undecided(reason),
            Realization::Inconsistent { argument, constraints } => {
                // A proof names the nodes of its own translation, so the few constraints need their own.
                let few: Vec<usize> = constraints.iter().map(|&place| self.places[place]).collect();
                let whole = || refutation(argument, self.places.to_vec(), decision.certificate);
                Ending::Refuted(self.refute_alone(few)?.unwrap_or_else(whole))
            }
        })
    }

    fn refute_alone(&self, places: Vec<usize>) -> Result<Option<Refutation>, Error> {
        let part = self.network.with_only(&places);
        let Decision { realization, certificate, .. } =
            decide(&part, Translation::covering(&part)?, &self.budget.rest(), self.seed)?;
        let Realization::Inconsistent { argument, .. } = realization else { return Ok(None) };
        Ok(Some(refutation(argument, places, certificate)))
    }

    /// Moves on to the next case. If there is none, it gives the ending of them all.
    fn backjump(&mut self, mut ending: Ending) -> Option<Ending> {
        while let Some(split) = self.splits.pop() {
            self.network.replace(split.place, split.whole.clone());
            match &ending {
                Ending::Drawn(_) => break,
                Ending::Refuted(refutation) if !refutation.constraints.contains(&split.place) => continue,
                _ => {}
            }
            let Some(first) = split.first else {
                let rest = split.whole.iter().filter(|relation| !split.part.contains(relation));
                self.network.replace(split.place, rest.copied().collect());
                self.splits.push(Split { first: Some(ending), ..split });
                return None;
            };
            let names = self.network.calculus().relations();
            let relations = split.part.iter().map(|&relation| names[relation].clone()).collect();
            ending = joined(Case::Suppose { constraint: split.place, relations }, first, ending);
        }
        Some(ending)
    }
}

fn refutation(argument: Argument, places: Vec<usize>, certificate: opra_check::Certificate) -> Refutation {
    let constraints = places.iter().copied().collect();
    Refutation { argument, constraints, steps: vec![Case::Refute { constraints: places, certificate }] }
}

/// The ending of a split, from those of its supposition and of the rest.
fn joined(supposition: Case, first: Ending, second: Ending) -> Ending {
    match (first, second) {
        (Ending::Refuted(mut both), Ending::Refuted(second)) => {
            both.steps.insert(0, supposition);
            both.steps.extend(second.steps);
            both.constraints.extend(second.constraints);
            if both.argument == Argument::Closure {
                both.argument = second.argument;
            }
            Ending::Refuted(both)
        }
        (Ending::Refuted(_), open) | (open, _) => open,
    }
}
