//! The literals that are true so far, and the clauses that force more, two watched literals each.

use crate::every_m::logic::literal::{Literal, sort_literals};
use std::cmp::Reverse;

/// How a variable got its value.
#[derive(Clone, Copy, Default)]
struct Origin {
    /// The number of decisions up to it.
    level: usize,
    /// Where it is on the trail.
    place: usize,
    /// The clause that forced the literal; none for a decision.
    reason: Option<usize>,
}

/// A clause that has to be looked at when one of its first two literals becomes false.
#[derive(Clone, Copy)]
struct Watcher {
    clause: usize,
    /// Another of its literals. While that is true, the clause is met and need not be read.
    blocker: Literal,
}

/// What a clause does when a literal that it watches has become false.
enum Visit {
    /// It is met, or has forced its last literal.
    Stays,
    /// It watches another literal now.
    Moves,
    Conflict,
}

#[derive(Default)]
pub struct Trail {
    /// In the order in which they became true.
    pub literals: Vec<Literal>,
    /// The latest value of each variable.
    pub phases: Vec<bool>,
    /// By the index of a literal.
    is_true: Vec<bool>,
    /// By variable.
    origins: Vec<Origin>,
    /// The place of each decision.
    level_starts: Vec<usize>,
    /// How many literals have had their consequences drawn.
    propagated: usize,
    /// Numbered as in the proof. The first two literals are watched.
    clauses: Vec<Vec<Literal>>,
    /// By the index of the watched literal.
    watchers: Vec<Vec<Watcher>>,
    /// A clause that was false at level 0 when it came.
    refuted: Option<usize>,
}

impl Trail {
    pub fn new(variables: usize) -> Self {
        let mut trail = Self::default();
        for _ in 0..variables {
            trail.add_variable();
        }
        trail
    }

    pub fn add_variable(&mut self) -> usize {
        self.phases.push(false);
        self.origins.push(Origin::default());
        self.is_true.extend([false; 2]);
        self.watchers.extend([Vec::new(), Vec::new()]);
        self.phases.len() - 1
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        if self.is_true[literal.index()] {
            Some(true)
        } else if self.is_false(literal) {
            Some(false)
        } else {
            None
        }
    }

    fn is_false(&self, literal: Literal) -> bool {
        self.is_true[(!literal).index()]
    }

    pub fn level_of(&self, literal: Literal) -> usize {
        self.origins[literal.variable()].level
    }

    pub fn place_of(&self, literal: Literal) -> usize {
        self.origins[literal.variable()].place
    }

    pub fn reason_for(&self, literal: Literal) -> Option<usize> {
        self.origins[literal.variable()].reason
    }

    pub fn clause(&self, number: usize) -> &[Literal] {
        &self.clauses[number]
    }

    /// Returns the clause's number. If it forces a literal, that becomes true.
    pub fn add_clause(&mut self, mut clause: Vec<Literal>) -> usize {
        let number = self.clauses.len();
        // The best literals to watch come first: those that are not false, and then the latest.
        let rank = |literal: &Literal| self.is_false(*literal).then(|| Reverse(self.place_of(*literal)));
        sort_literals(&mut clause, &|first, second| rank(first).cmp(&rank(second)));
        let not_false = clause.iter().take_while(|&&literal| !self.is_false(literal)).count();
        if not_false == 0 && self.level_starts.is_empty() && self.refuted.is_none() {
            self.refuted = Some(number);
        }
        if not_false == 1 && self.value(clause[0]).is_none() {
            self.assign(clause[0], Some(number));
        }
        if let [first, second, ..] = clause[..] {
            self.watchers[first.index()].push(Watcher { clause: number, blocker: second });
            self.watchers[second.index()].push(Watcher { clause: number, blocker: first });
        }
        self.clauses.push(clause);
        number
    }

    pub fn decide(&mut self, literal: Literal) {
        self.level_starts.push(self.literals.len());
        self.assign(literal, None);
    }

    fn assign(&mut self, literal: Literal, reason: Option<usize>) {
        self.is_true[literal.index()] = true;
        self.phases[literal.variable()] = literal.is_positive();
        self.origins[literal.variable()] =
            Origin { level: self.level_starts.len(), place: self.literals.len(), reason };
        self.literals.push(literal);
    }

    /// Undoes all decisions but the first `level`, and tells each variable that loses its value.
    pub fn backjump(&mut self, level: usize, mut freed: impl FnMut(usize)) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.literals.drain(start..) {
            self.is_true[literal.index()] = false;
            freed(literal.variable());
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
    }

    /// Makes every forced literal true, or stops at a false clause and returns its number.
    pub fn propagate(&mut self) -> Option<usize> {
        let mut conflict = self.refuted;
        while conflict.is_none() && self.propagated < self.literals.len() {
            let falsified = !self.literals[self.propagated];
            self.propagated += 1;
            conflict = self.visit_watchers_of(falsified);
        }
        conflict
    }

    fn visit_watchers_of(&mut self, falsified: Literal) -> Option<usize> {
        let mut conflict = None;
        let mut watchers = std::mem::take(&mut self.watchers[falsified.index()]);
        watchers.retain_mut(|watcher| {
            // After a conflict the others are kept as they are.
            if conflict.is_some() {
                return true;
            }
            let visit = self.visit(watcher, falsified);
            if matches!(visit, Visit::Conflict) {
                conflict = Some(watcher.clause);
            }
            !matches!(visit, Visit::Moves)
        });
        self.watchers[falsified.index()] = watchers;
        conflict
    }

    fn visit(&mut self, watcher: &mut Watcher, falsified: Literal) -> Visit {
        if self.is_true[watcher.blocker.index()] {
            return Visit::Stays;
        }
        // The false literal goes second, so that the first is the other watched one.
        let clause = &mut self.clauses[watcher.clause];
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        let other = clause[0];
        watcher.blocker = other;
        if self.is_true[other.index()] {
            return Visit::Stays;
        }
        let is_false = |literal: Literal| self.is_true[(!literal).index()];
        if let Some(replacement) = (2..clause.len()).find(|&place| !is_false(clause[place])) {
            clause.swap(1, replacement);
            self.watchers[clause[1].index()].push(*watcher);
            return Visit::Moves;
        }
        if is_false(other) {
            return Visit::Conflict;
        }
        self.assign(other, Some(watcher.clause));
        Visit::Stays
    }
}
