//! The literals that are true so far, and the clauses that force more, two watched literals each.

use crate::every_m::logic::problem::Literal;
use std::cmp::Reverse;

#[derive(Clone, Copy, Default)]
struct Origin {
    level: usize,
    place: usize,
    /// The clause that forced the literal; none for a decision.
    reason: Option<usize>,
}

#[derive(Default)]
pub struct Trail {
    /// In the order in which they became true.
    pub literals: Vec<Literal>,
    /// The latest value of each variable.
    pub phases: Vec<bool>,
    is_true: Vec<bool>,
    origins: Vec<Origin>,
    level_starts: Vec<usize>,
    propagated: usize,
    /// Numbered as in the proof. The first two literals are watched.
    clauses: Vec<Vec<Literal>>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(usize, Literal)>>,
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
        self.watches.extend([Vec::new(), Vec::new()]);
        self.phases.len() - 1
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        let is_true = self.is_true[literal.index()];
        (is_true || self.is_true[(!literal).index()]).then_some(is_true)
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
        let is_false = |literal: &Literal| self.value(*literal) == Some(false);
        clause.sort_by_key(|literal| is_false(literal).then(|| Reverse(self.place_of(*literal))));
        if clause.first().is_none_or(is_false) {
            self.refuted = self.refuted.or(self.level_starts.is_empty().then_some(number));
        } else if clause.get(1).is_none_or(is_false) && self.value(clause[0]).is_none() {
            self.assign(clause[0], Some(number));
        }
        if let [first, second, ..] = clause[..] {
            self.watches[first.index()].push((number, second));
            self.watches[second.index()].push((number, first));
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

    pub fn return_to(&mut self, level: usize, mut freed: impl FnMut(usize)) {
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
            let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
            watches.retain_mut(|(number, other)| {
                if conflict.is_some() || self.is_true[other.index()] {
                    return true;
                }
                let clause = &mut self.clauses[*number];
                if clause[0] == falsified {
                    clause.swap(0, 1);
                }
                *other = clause[0];
                if self.is_true[other.index()] {
                    return true;
                }
                if let Some(open) = (2..clause.len()).find(|&place| !self.is_true[(!clause[place]).index()]) {
                    clause.swap(1, open);
                    self.watches[clause[1].index()].push((*number, *other));
                    return false;
                }
                match self.value(*other) {
                    None => self.assign(*other, Some(*number)),
                    Some(_) => conflict = Some(*number),
                }
                true
            });
            self.watches[falsified.index()] = watches;
        }
        conflict
    }
}
