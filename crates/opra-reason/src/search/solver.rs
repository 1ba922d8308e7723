//! The loop of the search: propagate, and then learn from a conflict or make a decision.
//!
//! To list each scenario once, the last decision that led to one is *flipped*: replaced by the rest
//! of its label. No backjump or restart goes below a flipped decision; only when nothing is left above
//! it is the decision before it flipped in turn. Clauses hold in every scenario, so they hide none.

use super::analyze::{Analysis, Learned};
use super::bits::{Bits, Shareable};
use super::clauses::{Clauses, Literal};
use super::decide::Decider;
use super::proof::Proof;
use super::propagate::{Halt, Propagator};
use super::restarts::Restarts;
use super::trail::{Level, Reason, Trail};
use crate::limits::Clock;
use crate::pairs::pair_count;
use crate::{Error, Reasoner, closure_bytes};
use opra_check::Step;
use opra_relation::Network;

/// What all parts together keep for each pair, besides two sets.
const BYTES_A_PAIR: usize = 56;

/// Where a search stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Searching,
    AtScenario,
    Exhausted,
}

/// A solver, whatever holds its sets.
pub(super) trait Solve: Shareable {
    /// Goes on to the next scenario. It is still `Searching` if the clock is up, or once it has
    /// made this many decisions in all.
    fn advance(&mut self, most_decisions: u64, clock: &Clock) -> Result<Stage, Error>;
    fn reasoner(&self) -> &Reasoner;
    fn decisions(&self) -> u64;
    fn take_steps(&mut self) -> Vec<Step>;
}

/// A solver for a network that `closed` has closed, or `None` if the clock is up first.
/// It continues the proof, if it is given one.
pub(super) fn start(
    network: &Network,
    closed: Reasoner,
    proof: Option<Proof>,
    clock: &Clock,
) -> Result<Option<Box<dyn Solve>>, Error> {
    // There are 72 relations at m = 2, and 272 at m = 4.
    match network.m().get() {
        ..=2 => Solver::<[u64; 2]>::start(network, closed, proof, clock),
        3..=4 => Solver::<[u64; 5]>::start(network, closed, proof, clock),
        _ => Solver::<Box<[u64]>>::start(network, closed, proof, clock),
    }
}

struct Solver<B> {
    trail: Trail<B>,
    clauses: Clauses<B>,
    propagator: Propagator,
    analysis: Analysis<B>,
    decider: Decider,
    restarts: Restarts,
    proof: Option<Proof>,
    stage: Stage,
    /// The levels whose decisions are flipped ones, rising.
    flipped: Vec<Level>,
    /// How many changes of the trail the decider has been told of.
    changes_told: usize,
    decisions: u64,
    conflicts: u64,
    /// The memory that does not grow.
    fixed_bytes: u128,
}

impl<B: Bits> Solve for Solver<B> {
    fn advance(&mut self, most_decisions: u64, clock: &Clock) -> Result<Stage, Error> {
        if self.stage == Stage::AtScenario {
            self.flip_last_decision();
        }
        // The clock stays up, so work that it has cut short is never taken up again.
        while self.stage == Stage::Searching && self.decisions < most_decisions && !clock.is_up() {
            clock.check_memory(self.trail.reasoner().nodes(), self.bytes())?;
            match self.propagator.propagate(&mut self.trail, &mut self.clauses, clock) {
                Ok(()) => {
                    self.restart_if_due();
                    self.tell_decider();
                    self.decide();
                }
                Err(Halt::Conflict { emptied }) => self.resolve_conflict(emptied, clock),
                Err(Halt::Timeout) => {}
            }
        }
        Ok(self.stage)
    }

    fn reasoner(&self) -> &Reasoner {
        self.trail.reasoner()
    }

    fn decisions(&self) -> u64 {
        self.decisions
    }

    fn take_steps(&mut self) -> Vec<Step> {
        self.proof.take().map_or(Vec::new(), Proof::into_steps)
    }
}

impl<B: Bits> Solver<B> {
    fn start(
        network: &Network,
        closed: Reasoner,
        proof: Option<Proof>,
        clock: &Clock,
    ) -> Result<Option<Box<dyn Solve>>, Error> {
        let m = closed.m();
        let nodes = closed.nodes();
        let pairs = pair_count(nodes);
        let bytes_a_pair = BYTES_A_PAIR + 2 * (size_of::<B>() + B::heap_bytes(m));
        let fixed_bytes = closure_bytes(m, nodes)? + pairs as u128 * bytes_a_pair as u128;
        clock.check_memory(nodes, fixed_bytes)?;
        let Some(trail) = Trail::new(closed, clock)? else { return Ok(None) };
        Ok(Some(Box::new(Self {
            trail,
            clauses: Clauses::new(pairs),
            propagator: Propagator::new(m, nodes),
            analysis: Analysis::new(pairs),
            decider: Decider::new(network),
            restarts: Restarts::new(pairs),
            proof,
            stage: Stage::Searching,
            flipped: Vec::new(),
            changes_told: 0,
            decisions: 0,
            conflicts: 0,
            fixed_bytes,
        })))
    }

    fn bytes(&self) -> u128 {
        let proof_bytes = self.proof.as_ref().map_or(0, Proof::bytes);
        self.fixed_bytes + (self.trail.bytes() + self.clauses.bytes(self.trail.m()) + proof_bytes) as u128
    }

    /// The level that no backjump or restart goes below.
    fn floor(&self) -> Level {
        self.flipped.last().copied().unwrap_or(0)
    }

    fn restart_if_due(&mut self) {
        if self.restarts.is_due(self.conflicts) {
            self.backjump(self.floor());
        }
    }

    /// Tells the decider which labels have changed. Changes that need no decision then leave the trail.
    fn tell_decider(&mut self) {
        for change in &self.trail.changes()[self.changes_told..] {
            self.decider.label_changed(change.pair as usize);
        }
        if self.trail.level() == 0 {
            if let Some(proof) = &mut self.proof {
                proof.add_root_changes(&self.trail, &self.clauses);
            }
            self.trail.move_changes_to_root();
        }
        self.changes_told = self.trail.changes().len();
    }

    fn decide(&mut self) {
        let Some(pair) = self.decider.next_pair(self.trail.sizes()) else {
            self.stage = Stage::AtScenario;
            // Nothing is left to refute.
            self.proof = None;
            return;
        };
        let relation = self.decider.relation_for(pair, self.trail.label(pair).as_ref());
        self.decisions += 1;
        self.assign(&Literal { pair: pair as u32, relations: B::single(self.trail.m(), relation) }, Reason::Decision);
    }

    fn resolve_conflict(&mut self, emptied: usize, clock: &Clock) {
        self.conflicts += 1;
        if self.trail.level() == self.floor() {
            // A proof ends at the first scenario, so while there is one the floor is the root.
            if let Some(proof) = &mut self.proof {
                proof.add_root_changes(&self.trail, &self.clauses);
                proof.add_conflict(self.trail.ends(emptied));
            }
            self.flip_last_decision();
            return;
        }
        let learned = self.analysis.analyze(&mut self.trail, &mut self.clauses, emptied, self.conflicts, clock);
        let Some(Learned { clause, backjump_level }) = learned else { return };
        if let Some(proof) = &mut self.proof {
            proof.add_clause(&self.trail, &self.clauses, &clause, self.analysis.resolved(), emptied);
        }
        self.decider.note_conflict(self.analysis.involved());
        self.backjump(backjump_level.max(self.floor()));

        // Large labels are not propagated, so a conflict can show late: its clause may be false even here.
        match clause.literals.first() {
            Some(asserted) if !asserted.is_false(&self.trail) => {
                let asserted = asserted.clone();
                self.clauses.reduce_if_due(&self.trail);
                let slot = self.clauses.add(clause);
                self.assign(&asserted, Reason::Clause(slot));
            }
            _ => self.flip_last_decision(),
        }
    }

    /// To be called when no scenario is left under the present decisions.
    fn flip_last_decision(&mut self) {
        let mut level = self.trail.level();
        // Both sides of a flipped decision are now done.
        while self.flipped.last() == Some(&level) {
            self.flipped.pop();
            level -= 1;
        }
        if level == 0 {
            self.stage = Stage::Exhausted;
            return;
        }
        let time = self.trail.time_of_decision(level);
        let decision = self.trail.change(time);
        let decided = self.trail.label_before(decision.pair as usize, time + 1);
        let rest = Literal { pair: decision.pair, relations: decision.before.minus(decided) };
        self.backjump(level - 1);
        self.assign(&rest, Reason::Decision);
        self.flipped.push(level);
        self.stage = Stage::Searching;
    }

    /// Makes a literal true that is not false.
    fn assign(&mut self, literal: &Literal<B>, reason: Reason) {
        let outcome = self.propagator.assign(&mut self.trail, &self.clauses, literal, reason);
        debug_assert!(outcome.is_ok(), "the label has some of the literal's relations");
    }

    /// Undoes every level above this one.
    fn backjump(&mut self, level: Level) {
        if level == self.trail.level() {
            return;
        }
        let kept = self.trail.changes_up_to(level);
        for change in &self.trail.changes()[kept..] {
            let pair = change.pair as usize;
            if self.trail.sizes()[pair] == 1 {
                self.decider.save_phase(pair, self.trail.label(pair).as_ref());
            }
            self.decider.label_changed(pair);
        }
        self.changes_told = self.changes_told.min(kept);
        self.trail.backtrack(level);
        self.propagator.clear();
    }
}
