//! Looks for a refutation or a model, by clause learning over a simplex. It is not trusted: a
//! refutation goes to the checker, and a model is tried on the real code.

mod arithmetic;
mod order;
mod trail;

use super::linear::Linear;
use super::problem::{Literal, Model, Problem, Proof, Step};
use arithmetic::Arithmetic;
use opra_linear::Rational;
use order::Order;
use std::cmp::Reverse;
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
            if search.learn_from(conflict).is_empty() {
                return Ok(Found::Proof(search.proof));
            }
            conflicts += 1;
            if conflicts % CONFLICTS_TO_A_RESTART == 0 {
                search.return_to(0);
            }
        } else if !search.decide() && !search.split_on_fraction() {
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
            clause.iter().for_each(|literal| is_used[literal.variable()] = true);
            search.trail.add_clause(clause.clone());
        }
        let used = (0..variables).filter(|&variable| is_used[variable]);
        used.clone().for_each(|variable| search.order.offer(variable));

        // Of two bounds on one sum, the tighter implies the looser.
        let mut bounds: Vec<_> = used.filter_map(|used| Some((problem.conditions[used].as_ref()?, used))).collect();
        bounds.sort();
        for pair in bounds.windows(2).filter(|pair| pair[0].0.terms == pair[1].0.terms) {
            let literals = [Literal::new(pair[0].1, false), Literal::new(pair[1].1, true)];
            search.add_sum(literals.map(|literal| (literal, Rational::from_integer(1.into()))).into());
        }
        search
    }

    fn add_sum(&mut self, sum: Vec<(Literal, Rational)>) -> usize {
        let clause = sum.iter().map(|term| !term.0).collect();
        self.proof.steps.push(Step::Sum(sum));
        self.trail.add_clause(clause)
    }

    /// The number of a clause that the present choices make false, if there is one.
    fn find_conflict(&mut self) -> Result<Option<usize>, &'static str> {
        if let Some(conflict) = self.trail.propagate() {
            return Ok(Some(conflict));
        }
        Ok(self.arithmetic.contradiction(&self.trail)?.map(|sum| self.add_sum(sum)))
    }

    /// Adds the clause at the first unique implication point, and goes back to where it forces a literal.
    fn learn_from(&mut self, conflict: usize) -> Vec<Literal> {
        let trail = &self.trail;
        let level = trail.clause(conflict).iter().map(|&literal| trail.level_of(literal)).max().unwrap_or(0);
        let (mut clause, mut explained) = (Vec::new(), Vec::new());
        let mut is_seen = vec![false; trail.phases.len()];
        // The literals of the last level, and of level 0, that are still to be explained.
        let mut waiting = std::collections::BinaryHeap::new();
        let mut reason = conflict;
        loop {
            for &literal in trail.clause(reason) {
                if !std::mem::replace(&mut is_seen[literal.variable()], true) {
                    self.order.bump(literal.variable());
                    match trail.level_of(literal) {
                        earlier if 0 < earlier && earlier < level => clause.push(literal),
                        _ => waiting.push((trail.place_of(literal), literal)),
                    }
                }
            }
            let mut next = waiting.pop();
            let is_on_last_level = |entry: &(usize, Literal)| trail.level_of(entry.1) > 0;
            if next.as_ref().is_some_and(is_on_last_level) && !waiting.peek().is_some_and(is_on_last_level) {
                clause.extend(next.map(|entry| entry.1));
                next = waiting.pop();
            }
            let Some((_, literal)) = next else { break };
            reason = trail.reason_for(literal).expect("only the first literal of a level is a decision");
            explained.push(literal);
        }
        // A literal is not needed if the others force it.
        clause.sort_by_key(|&literal| Reverse(trail.place_of(literal)));
        let is_implied = |literal: Literal| {
            let is_covered = |reason| trail.clause(reason).iter().all(|other| is_seen[other.variable()]);
            trail.level_of(literal) < level && trail.reason_for(literal).is_some_and(is_covered)
        };
        explained.extend(clause.extract_if(.., |literal| is_implied(*literal)));
        explained.sort_by_key(|&literal| trail.place_of(literal));
        let reasons = explained.iter().filter_map(|&literal| trail.reason_for(literal)).chain([conflict]).collect();

        self.proof.steps.push(Step::Chain { clause: clause.clone(), reasons });
        self.return_to(clause.get(1).map_or(0, |&second| self.trail.level_of(second)));
        self.trail.add_clause(clause.clone());
        self.order.decay();
        clause
    }

    fn return_to(&mut self, level: usize) {
        self.trail.return_to(level, |variable| self.order.offer(variable));
        self.arithmetic.forget_past(self.trail.literals.len());
    }

    /// Gives a variable a value, unless all have one. A condition gets the one that it has now.
    fn decide(&mut self) -> bool {
        while let Some(variable) = self.order.take() {
            let phase = self.arithmetic.holds(variable).unwrap_or(self.trail.phases[variable]);
            let literal = Literal::new(variable, phase);
            if self.trail.value(literal).is_none() {
                self.trail.decide(literal);
                return true;
            }
        }
        false
    }

    /// Branches on a whole unknown whose value is a fraction, if there is one. The lower side is first.
    fn split_on_fraction(&mut self) -> bool {
        let Some((unknown, floor)) = self.arithmetic.fraction() else { return false };
        let condition = Linear::item(unknown).plus(-1, &Linear::constant(floor));
        self.arithmetic.add_condition(condition.clone());
        self.proof.conditions.push(condition);
        self.order.add_variable();
        let variable = self.trail.add_variable();
        self.trail.decide(Literal::new(variable, true));
        true
    }
}
