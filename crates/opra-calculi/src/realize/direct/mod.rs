//! A search on the objects themselves, for any calculus. It can draw a network, but never refute one.
//!
//! It knows only the *open* relations, which survive a small move of any object. `cells` turns their
//! facts into tests on which side of a line something lies, and a `problem` is a network in those terms.
//! Two methods share the work. A `descent` moves all objects at once, which suits many tight constraints.
//! `moves` takes one object at a time, and can jump between the relations of a disjunction.
//!
//! All this is in floats. Only `drawing` has to be right: it rounds, and asks the calculus's own classifier.

mod cells;
mod descent;
mod drawing;
mod moves;
mod plane;
mod problem;

use crate::budget::Budget;
use crate::network::Network;
use descent::Descent;
pub(super) use drawing::Drawing;
use moves::Moves;
use plane::Xy;
use problem::Problem;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The share of the work that goes to the descent where each constraint has one cell. With more it gets less.
const SHARE_OF_DESCENT: f64 = 0.8;

pub(super) struct Search<'a> {
    network: &'a Network,
    problem: Problem,
    descent: Descent,
    moves: Moves,
    /// The work granted, and that done by each method. A unit is about one test in a descent.
    granted: u64,
    descended: u64,
    moved: u64,
    random: ChaCha8Rng,
    budget: Budget,
}

impl<'a> Search<'a> {
    /// `None` if some constraint has no open relation.
    pub(super) fn new(network: &'a Network, budget: Budget, seed: u64) -> Option<Self> {
        let problem = Problem::new(network)?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let descent = Descent::new(&problem, problem.scattered(&mut random));
        let moves = Moves::new(&problem, problem.scattered(&mut random));
        Some(Self { network, problem, descent, moves, granted: 0, descended: 0, moved: 0, random, budget })
    }

    /// Goes on for so much more work.
    pub(super) fn run(&mut self, work: u64) -> Option<Drawing> {
        self.granted = self.granted.saturating_add(work);
        let share = SHARE_OF_DESCENT / self.problem.cells_a_condition().powi(2);
        while self.descended + self.moved < self.granted && !self.budget.is_spent() {
            let is_descents_turn = self.descended as f64 <= share * (self.descended + self.moved) as f64;
            let found = if is_descents_turn { self.descend() } else { self.move_objects() };
            let Some(scene) = found else { continue };
            if let Some(drawing) = Drawing::of(self.network, &self.problem, scene, &self.budget) {
                return Some(drawing);
            }
            // The scene is too fine to round, or the definition's facts say less than its classifier.
            self.moved += self.problem.work() * drawing::WORK_IN_PASSES;
            self.moves = Moves::new(&self.problem, self.problem.scattered(&mut self.random));
        }
        None
    }

    /// One step. A descent that has ended starts anew, and hands its scene to the moves if theirs is worse.
    fn descend(&mut self) -> Option<Vec<Xy>> {
        self.descended += self.descent.step(&self.problem);
        if !self.descent.has_ended() {
            return None;
        }
        let fresh = Descent::new(&self.problem, self.problem.scattered(&mut self.random));
        let scene = std::mem::replace(&mut self.descent, fresh).into_scene();
        let moves = Moves::new(&self.problem, scene);
        if moves.broken() < self.moves.broken() {
            self.moves = moves;
        }
        self.moves.solution()
    }

    fn move_objects(&mut self) -> Option<Vec<Xy>> {
        self.moved += self.moves.step(&self.problem, &mut self.random);
        self.moves.solution()
    }
}
