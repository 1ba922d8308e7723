//! Looks for a refutation or a model, by clause learning over a simplex. It is not trusted: a
//! refutation goes to the checker, and a model is tried on the real code.
//!
//! `trail` assigns literals and propagates, `arithmetic` finds conflicts among their linear conditions,
//! `analysis` learns a clause from a conflict, and `order` picks the next decision.

mod analysis;
mod arithmetic;
mod order;
mod trail;

use super::linear::Linear;
use super::literal::{Literal, sort_literals};
use super::problem::{Model, Multiple, Problem, Proof, Step};
use analysis::{Learned, analyze};
use arithmetic::Arithmetic;
use opra_linear::Rational;
use order::Order;
use std::sync::atomic::{AtomicBool, Ordering};
use trail::Trail;

/// The limits are counts and not times, so that every machine gives the same answer.
const MOST_CONFLICTS: usize = 100_000;
const MOST_SPLITS: usize = 2000;
const CONFLICTS_TO_A_RESTART: usize = 100;

pub enum Found {
    Proof(Proof),
    Model(Model),
}

/// Fails with the reason for giving up.
pub fn refute(problem: &Problem, stop: &AtomicBool) -> Result<Found, &'static str> {
    let mut search = Search::new(problem);
    let mut conflicts = 0;
    while conflicts < MOST_CONFLICTS && search.proof.conditions.len() < MOST_SPLITS {
        if stop.load(Ordering::Relaxed) {
            return Err("the search was stopped");
        }
        if let Some(conflict) = search.find_conflict()? {
            let learned = search.learn_from(conflict);
            if learned.is_empty() {
                return Ok(Found::Proof(search.proof));
            }
            conflicts += 1;
            if conflicts % CONFLICTS_TO_A_RESTART == 0 {
                search.backjump(0);
            }
        } else if let Some(literal) = search.next_decision().or_else(|| search.split_on_fraction()) {
            search.trail.decide(literal);
        } else {
            return Ok(Found::Model(Model { variables: search.trail.phases, unknowns: search.arithmetic.floors() }));
        }
    }
    Err("the search reached its limit")
}

struct Search {
    trail: Trail,
    order: Order,
    arithmetic: Arithmetic,
    proof: Proof,
}

impl Search {
    fn new(problem: &Problem) -> Self {
        let variables = problem.conditions.len();
        let mut search = Self {
            trail: Trail::new(variables),
            order: Order::new(variables),
            arithmetic: Arithmetic::new(problem),
            proof: Proof::default(),
        };
        let mut is_used = vec![false; variables];
        for clause in &problem.clauses {
            for literal in clause {
                is_used[literal.variable()] = true;
            }
            search.trail.add_clause(clause.clone());
        }
        let mut bounds = Vec::new();
        for variable in (0..variables).filter(|&variable| is_used[variable]) {
            search.order.offer(variable);
            if problem.conditions[variable].is_some() {
                bounds.push(Literal::new(variable, true));
            }
        }
        search.chain_bounds(problem, bounds);
        search
    }

    /// Of two bounds on one sum, the tighter implies the looser. Saying so in clauses spares the simplex.
    fn chain_bounds(&mut self, problem: &Problem, mut bounds: Vec<Literal>) {
        let condition = |bound: &Literal| problem.conditions[bound.variable()].as_ref();
        let terms = |bound: &Literal| condition(bound).map(|condition| &condition.terms);
        // This brings the bounds on one sum together, the loosest first.
        sort_literals(&mut bounds, &|first, second| condition(first).cmp(&condition(second)));
        let once = |literal| Multiple { literal, multiplier: Rational::from_integer(1.into()) };
        for pair in bounds.windows(2) {
            if let [looser, tighter] = *pair
                && terms(&looser) == terms(&tighter)
            {
                self.add_sum(vec![once(!looser), once(tighter)]);
            }
        }
    }

    /// Adds the clause that one of the sum's literals is false, and returns its number.
    fn add_sum(&mut self, sum: Vec<Multiple>) -> usize {
        let clause = sum.iter().map(|multiple| !multiple.literal).collect();
        self.proof.steps.push(Step::Sum(sum));
        self.trail.add_clause(clause)
    }

    /// The number of a clause that the present choices make false, if there is one.
    fn find_conflict(&mut self) -> Result<Option<usize>, &'static str> {
        if let Some(conflict) = self.trail.propagate() {
            return Ok(Some(conflict));
        }
        let sum = self.arithmetic.contradiction(&self.trail)?;
        Ok(sum.map(|sum| self.add_sum(sum)))
    }

    /// Adds the clause that a conflict teaches, and jumps back to the level at which it forces a literal.
    fn learn_from(&mut self, conflict: usize) -> Vec<Literal> {
        let Learned { clause, reasons } = analyze(&self.trail, &mut self.order, conflict);
        self.proof.steps.push(Step::Chain { clause: clause.clone(), reasons });
        let level = clause.get(1).map_or(0, |&second_latest| self.trail.level_of(second_latest));
        self.backjump(level);
        self.trail.add_clause(clause.clone());
        self.order.decay();
        clause
    }

    fn backjump(&mut self, level: usize) {
        self.trail.backjump(level, |variable| self.order.offer(variable));
        self.arithmetic.forget_past(self.trail.literals.len());
    }

    /// A literal of the most active variable that has no value. A condition gets the value that it has at
    /// the present point, and any other variable the one that it had last.
    fn next_decision(&mut self) -> Option<Literal> {
        while let Some(variable) = self.order.take() {
            let phase = self.arithmetic.holds(variable).unwrap_or(self.trail.phases[variable]);
            let literal = Literal::new(variable, phase);
            if self.trail.value(literal).is_none() {
                return Some(literal);
            }
        }
        None
    }

    /// Branch and bound: if a whole unknown is a fraction, a new condition that it is at most its floor.
    fn split_on_fraction(&mut self) -> Option<Literal> {
        let (unknown, floor) = self.arithmetic.fraction()?;
        let condition = Linear::item(unknown).minus(&Linear::constant(floor));
        self.arithmetic.add_condition(condition.clone());
        self.proof.conditions.push(condition);
        self.order.add_variable();
        Some(Literal::new(self.trail.add_variable(), true))
    }
}
