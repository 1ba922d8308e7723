//! Conflict analysis: resolves a false clause with the reasons for its literals, up to the first
//! unique implication point. The reasons that it uses are the proof of the clause that it learns.

use super::order::Order;
use super::trail::Trail;
use crate::every_m::logic::literal::{Literal, sort_literals};
use std::collections::BinaryHeap;

pub struct Learned {
    /// Its literals are all false, the latest first. Only that one is of the conflict's level.
    pub clause: Vec<Literal>,
    /// The clauses from which it follows, in the order in which they force their literals.
    pub reasons: Vec<usize>,
}

/// Every variable that takes part becomes more active.
pub fn analyze(trail: &Trail, order: &mut Order, conflict: usize) -> Learned {
    let mut analysis = Analysis {
        trail,
        order,
        level: trail.clause(conflict).iter().map(|&literal| trail.level_of(literal)).max().unwrap_or(0),
        is_seen: vec![false; trail.phases.len()],
        waiting: BinaryHeap::new(),
        kept: Vec::new(),
        resolved: Vec::new(),
    };
    analysis.resolve(conflict);
    analysis.minimize();

    let Analysis { kept, mut resolved, .. } = analysis;
    sort_literals(&mut resolved, &|first, second| trail.place_of(*first).cmp(&trail.place_of(*second)));
    let mut reasons: Vec<usize> = resolved.iter().filter_map(|&literal| trail.reason_for(literal)).collect();
    reasons.push(conflict);
    Learned { clause: kept, reasons }
}

struct Analysis<'a> {
    trail: &'a Trail,
    order: &'a mut Order,
    /// The latest level in the conflict.
    level: usize,
    is_seen: Vec<bool>,
    /// The literals of that level, and of level 0, that are still to be resolved, by their places on the trail.
    waiting: BinaryHeap<(usize, Literal)>,
    /// The literals of the new clause.
    kept: Vec<Literal>,
    /// The literals that were replaced by their reasons.
    resolved: Vec<Literal>,
}

impl Analysis<'_> {
    /// Works backwards along the trail. Literals of level 0 are resolved too, as the checker knows no levels.
    fn resolve(&mut self, conflict: usize) {
        self.visit(conflict);
        while let Some((_, literal)) = self.waiting.pop() {
            if self.is_implication_point(literal) {
                self.kept.push(literal);
            } else {
                self.resolved.push(literal);
                self.visit(self.trail.reason_for(literal).expect("only the first literal of a level is a decision"));
            }
        }
    }

    /// Takes in the literals of a clause that are new.
    fn visit(&mut self, clause: usize) {
        for &literal in self.trail.clause(clause) {
            if self.is_seen[literal.variable()] {
                continue;
            }
            self.is_seen[literal.variable()] = true;
            self.order.bump(literal.variable());
            let level = self.trail.level_of(literal);
            if level == 0 || level == self.level {
                self.waiting.push((self.trail.place_of(literal), literal));
            } else {
                self.kept.push(literal);
            }
        }
    }

    /// Whether this literal, just taken from those waiting, was the last of the conflict's level.
    fn is_implication_point(&self, literal: Literal) -> bool {
        let only_level_0_waits = self.waiting.peek().is_none_or(|&(_, next)| self.trail.level_of(next) == 0);
        self.trail.level_of(literal) > 0 && only_level_0_waits
    }

    /// Orders the new clause, and resolves away each literal that the others force.
    fn minimize(&mut self) {
        let trail = self.trail;
        let mut literals = std::mem::take(&mut self.kept);
        sort_literals(&mut literals, &|first, second| trail.place_of(*second).cmp(&trail.place_of(*first)));
        for literal in literals {
            if trail.level_of(literal) < self.level && self.is_forced_by_seen(literal) {
                self.resolved.push(literal);
            } else {
                self.kept.push(literal);
            }
        }
    }

    fn is_forced_by_seen(&self, literal: Literal) -> bool {
        let Some(reason) = self.trail.reason_for(literal) else { return false };
        self.trail.clause(reason).iter().all(|other| self.is_seen[other.variable()])
    }
}
