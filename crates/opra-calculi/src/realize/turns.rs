//! Shares the effort between the translation, which can also refute, and the direct search, which only draws.
//!
//! Before each step on the translation, the search is granted about the work that such a step takes.
//! That is estimated from the translation's size and never timed, so a seed always gives the same answer.

use super::direct::{Drawing, Search};
use super::exact::{Decision, Realization, decide};
use super::translation::Translation;
use crate::budget::Budget;
use crate::error::Error;
use crate::network::Network;
use crate::object::Object;
use opra_reason::{Limits, LocalClosure, Scope, close_locally};

/// The entries of a table have no more objects, and the translation decides such networks alone.
const FEWEST_OBJECTS: usize = 4;
/// Up to this many objects, the translation works alone at first. Its drawings have wider margins.
const FEW_OBJECTS: usize = 8;
const LEAD_WITH_FEW_OBJECTS: u64 = 20_000_000;
/// The translation starts afresh for each of these numbers of rounds, so they are far apart.
const STAGES: [u32; 2] = [4, 8];
/// For a constraint of the translation, the search's work before each of the tests among neighbours.
const FIRST_WORK_A_CONSTRAINT: [u64; 2] = [30, 600];
/// From this many nodes on, the translation is tested among the neighbours' neighbours before it is closed.
const MANY_NODES: usize = 250;
/// The estimates are low, so as not to delay a quick answer. After so many cases they count so many times.
const FEW_CASES: u64 = 4;
const FACTOR_AFTER_FEW_CASES: u64 = 3;
/// The work of closure for a constraint of the translation, and for a pair of its nodes.
const CLOSING_A_CONSTRAINT: u64 = 300;
const CLOSING_A_PAIR: u64 = 20;
/// A first closure that meets no contradiction visits the triples too. That counts for at most this.
const MOST_WORK_FOR_TRIPLES: u64 = 30_000_000;
/// The work of a fit for a constraint of the translation.
const FITTING_A_CONSTRAINT: u64 = 2_000;
/// What the search still gets when the translation has run out of methods, doubled for each round.
const LAST_WORK: u64 = 25_000;

pub(super) struct Turns<'a> {
    state: State<'a>,
    /// The work that the translation still does before the search gets any.
    lead: u64,
    /// How many cases have been begun.
    cases: u64,
}

enum State<'a> {
    Waiting {
        network: &'a Network,
        budget: Budget,
        seed: u64,
    },
    Searching(Box<Search<'a>>),
    Drawn(Drawing),
    /// The search does not apply.
    Out,
}

impl<'a> Turns<'a> {
    pub(super) fn new(network: &'a Network, budget: Budget, seed: u64) -> Self {
        let objects = network.objects().len();
        if objects <= FEWEST_OBJECTS {
            return Self::none();
        }
        let lead = if objects <= FEW_OBJECTS { LEAD_WITH_FEW_OBJECTS } else { 0 };
        Self { state: State::Waiting { network, budget, seed }, lead, cases: 0 }
    }

    /// The translation works alone.
    pub(super) fn none() -> Self {
        Self { state: State::Out, lead: 0, cases: 0 }
    }

    /// Decides a network whose translation is exact. Programs may expect a certificate about the
    /// translation, so a drawing that gives none is kept back until the translation has failed.
    pub(super) fn decide_exact(
        mut self,
        network: &Network,
        translation: Translation,
        limits: &Limits,
        seed: u64,
    ) -> Result<Decision, Error> {
        let budget = Budget::start(limits);
        self.begin(&translation, limits);
        let mut decision = self.decide(network, translation, &budget.rest(), seed)?;
        let has_failed = matches!(decision.realization, Realization::Unknown(_));
        if has_failed && let Some(objects) = self.finish(limits) {
            decision = Decision::of_objects(network, decision.translation, objects);
        }
        let State::Drawn(drawing) = &self.state else { return Ok(decision) };
        if let Some(certificate) = drawing.certificate(network, &decision.translation) {
            return Ok(Decision { certificate, ..decision });
        } else if has_failed {
            return Ok(decision);
        }
        let second = decide(network, decision.translation.clone(), &budget.rest(), seed);
        Ok(second.ok().filter(|second| matches!(second.realization, Realization::Realizable(_))).unwrap_or(decision))
    }

    /// The search's first turn. Closure among neighbours refutes a network far sooner than the whole of
    /// closure would end, so the search gets more work only as such tests pass.
    fn begin(&mut self, translation: &Translation, limits: &Limits) {
        let budget = Budget::start(limits);
        let network = translation.network();
        let constraints = network.constraints().len() as u64;
        let reaches = if network.nodes().len() < MANY_NODES { 1 } else { 2 };
        for (reach, work) in (1..=reaches).zip(FIRST_WORK_A_CONSTRAINT) {
            self.grant(work * constraints);
            if !matches!(self.state, State::Searching(_)) {
                return;
            }
            if let Ok(LocalClosure::Inconsistent(_)) = close_locally(network, &Scope::within(reach), &budget.rest()) {
                self.state = State::Out;
            }
        }
        let triples = (network.nodes().len() as u64).saturating_pow(3);
        self.grant(closing(translation) + triples.min(MOST_WORK_FOR_TRIPLES));
    }

    /// The search's turn before a case is closed.
    pub(super) fn before_a_case(&mut self, translation: &Translation, limits: &Limits) -> Option<Vec<Object>> {
        self.cases += 1;
        if self.cases == 1 {
            self.begin(translation, limits);
            return self.grant(0);
        }
        let factor = if self.cases > FEW_CASES { FACTOR_AFTER_FEW_CASES } else { 1 };
        self.grant(factor * closing(translation))
    }

    /// As [`decide`], in stages with the search between them. The search's objects satisfy the whole
    /// network, though maybe not this case of it.
    pub(super) fn decide(
        &mut self,
        case: &Network,
        mut translation: Translation,
        limits: &Limits,
        seed: u64,
    ) -> Result<Decision, Error> {
        let budget = Budget::start(limits);
        let fitting = FITTING_A_CONSTRAINT * translation.network().constraints().len() as u64;
        let mut work = 0;
        for rounds in STAGES.into_iter().filter(|&rounds| rounds < limits.rounds) {
            if let Some(objects) = self.grant(work) {
                return Ok(Decision::of_objects(case, translation, objects));
            }
            if matches!(self.state, State::Out) {
                break;
            }
            work = closing(&translation) + (fitting << rounds);
            if work <= self.lead {
                // The search would get nothing after this stage, so the translation need not stop for it.
                continue;
            }
            let mut brief = budget.rest();
            brief.rounds = rounds;
            let decision = decide(case, translation, &brief, seed)?;
            if !matches!(decision.realization, Realization::Unknown(_)) || budget.is_spent() {
                return Ok(decision);
            }
            translation = decision.translation;
        }
        match self.grant(work) {
            Some(objects) => Ok(Decision::of_objects(case, translation, objects)),
            None => decide(case, translation, &budget.rest(), seed),
        }
    }

    /// The search's last turn.
    pub(super) fn finish(&mut self, limits: &Limits) -> Option<Vec<Object>> {
        self.grant(self.lead + (LAST_WORK << limits.rounds.min(u32::BITS)))
    }

    /// Lets the search do so much work. It gives the objects, if it has any by now.
    fn grant(&mut self, work: u64) -> Option<Vec<Object>> {
        let granted = work.saturating_sub(self.lead);
        self.lead = self.lead.saturating_sub(work);
        if granted > 0
            && let State::Waiting { network, budget, seed } = &self.state
        {
            let search = Search::new(network, budget.clone(), *seed);
            self.state = search.map_or(State::Out, |search| State::Searching(Box::new(search)));
        }
        if let State::Searching(search) = &mut self.state
            && let Some(drawing) = search.run(granted)
        {
            self.state = State::Drawn(drawing);
        }
        let State::Drawn(drawing) = &self.state else { return None };
        Some(drawing.objects())
    }
}

fn closing(translation: &Translation) -> u64 {
    let nodes = translation.network().nodes().len() as u64;
    CLOSING_A_CONSTRAINT * translation.network().constraints().len() as u64 + CLOSING_A_PAIR * nodes * nodes
}
