//! The loop of the search: propagate, and then learn from a conflict or make a choice.
//!
//! To list each scenario once, the last choice that led to one is *reversed*: replaced by the rest
//! of its label. No jump or restart goes below a reversed choice; only when nothing is left above
//! it is the choice before it reversed in turn. Nogoods hold in every scenario, so they hide none.

use super::analyze::Analysis;
use super::bits::{Bits, Shareable};
use super::choose::Chooser;
use super::log::Log;
use super::nogoods::{Loss, Nogoods};
use super::propagate::{Agenda, Halt};
use super::restarts::Restarts;
use super::trail::{Cause, Trail};
use crate::limits::Clock;
use crate::{Error, Reasoner, closure_bytes};
use opra_check::Step;
use opra_core::kernel::Kernel;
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
    /// made this many choices in all.
    fn advance(&mut self, most_choices: u64, clock: &Clock) -> Result<Stage, Error>;
    fn reasoner(&self) -> &Reasoner;
    fn choices(&self) -> u64;
    fn take_steps(&mut self) -> Vec<Step>;
}

/// A solver for a network that `closed` has closed, or `None` if the clock is up first.
/// It logs if it is given the steps of that closure.
pub(super) fn start(
    network: &Network,
    closed: Reasoner,
    steps: Option<Vec<Step>>,
    clock: &Clock,
) -> Result<Option<Box<dyn Solve>>, Error> {
    match network.m().get() {
        ..=2 => Solver::<[u64; 2]>::start(network, closed, steps, clock),
        3..=4 => Solver::<[u64; 5]>::start(network, closed, steps, clock),
        _ => Solver::<Box<[u64]>>::start(network, closed, steps, clock),
    }
}

struct Solver<B> {
    trail: Trail<B>,
    nogoods: Nogoods<B>,
    agenda: Agenda,
    analysis: Analysis<B>,
    chooser: Chooser<B>,
    restarts: Restarts,
    log: Option<Log>,
    stage: Stage,
    /// The levels whose choices are reversed ones, rising.
    reversed: Vec<u32>,
    /// How many changes of the trail the chooser has heard of.
    heard: usize,
    choices: u64,
    conflicts: u64,
    /// The memory that does not grow.
    fixed_bytes: u128,
}

impl<B: Bits> Solver<B> {
    fn start(
        network: &Network,
        closed: Reasoner,
        steps: Option<Vec<Step>>,
        clock: &Clock,
    ) -> Result<Option<Box<dyn Solve>>, Error> {
        let (m, nodes, pairs) = (closed.m(), closed.nodes(), closed.labels.sizes().len());
        let bytes_a_pair = BYTES_A_PAIR + 2 * (size_of::<B>() + B::heap_bytes(m));
        let fixed_bytes = closure_bytes(m, nodes)? + pairs as u128 * bytes_a_pair as u128;
        clock.check_memory(nodes, fixed_bytes)?;
        let mut trail = Trail::new(closed, Kernel::fastest(m)?);
        for node in 0..nodes {
            if clock.is_up() {
                return Ok(None);
            }
            trail.load(node);
        }
        Ok(Some(Box::new(Self {
            nogoods: Nogoods::new(pairs),
            agenda: Agenda::new(&trail),
            analysis: Analysis::new(pairs),
            chooser: Chooser::new(network, pairs),
            restarts: Restarts::new(pairs),
            trail,
            log: steps.map(Log::new),
            stage: Stage::Searching,
            reversed: Vec::new(),
            heard: 0,
            choices: 0,
            conflicts: 0,
            fixed_bytes,
        })))
    }

    fn bytes(&self) -> u128 {
        let learned = self.nogoods.sets() * (8 + size_of::<B>() + B::heap_bytes(self.trail.m));
        self.fixed_bytes + (self.trail.bytes() + learned + self.log.as_ref().map_or(0, Log::bytes)) as u128
    }

    /// The level that no jump or restart goes below.
    fn floor(&self) -> u32 {
        self.reversed.last().copied().unwrap_or(0)
    }

    fn choose(&mut self) {
        if self.restarts.is_due(self.conflicts) {
            self.go_back(self.floor());
        }
        self.trail.changes()[self.heard..].iter().for_each(|change| self.chooser.touch(change.pair as usize));
        if self.trail.level() == 0 {
            self.log.iter_mut().for_each(|log| log.root_changes(&self.trail, &self.nogoods));
            self.trail.settle();
        }
        self.heard = self.trail.changes().len();
        if let Some((pair, relations)) = self.chooser.choose(&self.trail) {
            self.choices += 1;
            self.narrow(pair, &relations, Cause::Choice);
        } else {
            self.stage = Stage::AtScenario;
            // Nothing is left to refute.
            self.log = None;
        }
    }

    fn resolve_conflict(&mut self, emptied: usize, clock: &Clock) {
        self.conflicts += 1;
        if self.trail.level() == self.floor() {
            if let Some(log) = &mut self.log {
                log.root_changes(&self.trail, &self.nogoods);
                log.empty(&self.trail, emptied);
            }
            return self.reverse_last_choice();
        }
        let learned = self.analysis.learn(&mut self.trail, &mut self.nogoods, emptied, self.conflicts, clock);
        let Some((nogood, forcing_level)) = learned else { return };
        let traced = &self.analysis.traced;
        self.log.iter_mut().for_each(|log| log.nogood(&self.trail, &self.nogoods, &nogood, traced, emptied));
        self.chooser.blame(traced[..self.analysis.traced_at_fault].iter().map(|&(pair, _)| pair as usize));

        self.go_back(forcing_level.max(self.floor()));
        // Large labels are not propagated, so the fault can be older than the last choice.
        let is_avoidable = |loss: &&Loss<B>| self.trail.label(loss.pair as usize).meets(&loss.relations);
        let Some(latest) = nogood.losses.first().filter(is_avoidable).cloned() else {
            return self.reverse_last_choice();
        };
        self.nogoods.tidy(&self.trail);
        let slot = self.nogoods.add(nogood);
        self.narrow(latest.pair as usize, &latest.relations, Cause::Nogood(slot));
    }

    /// To be called when no scenario is left under the present choices.
    fn reverse_last_choice(&mut self) {
        let mut level = self.trail.level();
        while self.reversed.pop_if(|last| *last == level).is_some() {
            level -= 1;
        }
        if level == 0 {
            self.stage = Stage::Exhausted;
            return;
        }
        let time = self.trail.time_of_choice(level);
        let pair = self.trail.change(time).pair as usize;
        let rest = self.trail.change(time).before.minus(self.trail.label_before(pair, time + 1).0);
        self.go_back(level - 1);
        self.narrow(pair, &rest, Cause::Choice);
        self.reversed.push(level);
        self.stage = Stage::Searching;
    }

    fn narrow(&mut self, pair: usize, relations: &B, cause: Cause) {
        let outcome = self.agenda.narrow(&mut self.trail, &self.nogoods, pair, relations, cause);
        debug_assert!(outcome.is_ok(), "the label has some of these relations");
    }

    fn go_back(&mut self, level: u32) {
        if level == self.trail.level() {
            return;
        }
        let kept = self.trail.time_of_choice(level + 1) as usize - 1;
        for change in &self.trail.changes()[kept..] {
            self.chooser.remember(&self.trail, change.pair as usize);
            self.chooser.touch(change.pair as usize);
        }
        self.heard = self.heard.min(kept);
        self.trail.go_back(level);
        self.agenda.clear();
    }
}

impl<B: Bits> Solve for Solver<B> {
    fn advance(&mut self, most_choices: u64, clock: &Clock) -> Result<Stage, Error> {
        if self.stage == Stage::AtScenario {
            self.reverse_last_choice();
        }
        // The clock stays up, so work that it has cut short is never taken up again.
        while self.stage == Stage::Searching && self.choices < most_choices && !clock.is_up() {
            clock.check_memory(self.trail.reasoner.nodes(), self.bytes())?;
            match self.agenda.propagate(&mut self.trail, &mut self.nogoods, clock) {
                Ok(()) => self.choose(),
                Err(Halt::Emptied(pair)) => self.resolve_conflict(pair, clock),
                Err(Halt::Timeout) => {}
            }
        }
        Ok(self.stage)
    }

    fn reasoner(&self) -> &Reasoner {
        &self.trail.reasoner
    }

    fn choices(&self) -> u64 {
        self.choices
    }

    fn take_steps(&mut self) -> Vec<Step> {
        self.log.take().map_or(Vec::new(), |log| log.steps)
    }
}
