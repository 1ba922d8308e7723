//! What a search has derived, as the steps of a certificate.
//!
//! A certificate has a clause as a *nogood*: it supposes the negation of each literal, and replays
//! the reasons that the clause was resolved with, up to the empty label.

use super::bits::{self, ALLOCATION_BYTES, Bits};
use super::clauses::{Clause, Clauses};
use super::trail::{Implication, Reason, Trail};
use crate::sort::by_rising_key;
use opra_check::{Node, Step};
use opra_relation::RelationSet;

pub(super) struct Proof {
    steps: Vec<Step>,
    literal_bytes: usize,
}

impl Proof {
    /// Starts with the steps that led to the root.
    pub(super) fn new(steps: Vec<Step>) -> Self {
        Self { steps, literal_bytes: 0 }
    }

    pub(super) fn into_steps(self) -> Vec<Step> {
        self.steps
    }

    /// With room for the list to double.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.steps[..]) + self.literal_bytes
    }

    /// Adds the changes on a trail that has no decision.
    pub(super) fn add_root_changes<B: Bits>(&mut self, trail: &Trail<B>, clauses: &Clauses<B>) {
        for change in trail.changes() {
            self.steps.push(step(trail, clauses, Implication { pair: change.pair, reason: change.reason }));
        }
    }

    /// Adds that the label between two nodes is empty.
    pub(super) fn add_conflict(&mut self, [a, b]: [usize; 2]) {
        self.steps.push(Step::Empty([a as Node, b as Node]));
    }

    /// Adds a learned clause with its derivation. One without literals ends the refutation.
    pub(super) fn add_clause<B: Bits>(
        &mut self,
        trail: &Trail<B>,
        clauses: &Clauses<B>,
        clause: &Clause<B>,
        resolved: &[Implication],
        emptied: usize,
    ) {
        // Watching reorders a clause's literals, so the proof has them in the order of their pairs.
        let pairs = clause.literals.iter().enumerate().map(|(place, literal)| (u64::from(literal.pair), place));
        let mut negations = Vec::with_capacity(clause.literals.len());
        for place in by_rising_key(pairs.collect()) {
            let literal = &clause.literals[place];
            let relations = bits::to_set(trail.m(), literal.relations.as_ref());
            negations.push(self.negation(trail.ends(literal.pair as usize), &relations));
        }
        if !negations.is_empty() {
            self.steps.push(Step::Assume { id: clause.id, literals: negations });
        }
        for &implication in resolved.iter().rev() {
            self.steps.push(step(trail, clauses, implication));
        }
        self.add_conflict(trail.ends(emptied));
    }

    /// "The pair has none of these relations", with its memory counted.
    fn negation(&mut self, [from, to]: [usize; 2], relations: &RelationSet) -> opra_check::Literal {
        self.literal_bytes += size_of::<opra_check::Literal>() + size_of_val(relations.words()) + ALLOCATION_BYTES;
        opra_check::Literal::new(from, to, &relations.complement())
    }
}

fn step<B: Bits>(trail: &Trail<B>, clauses: &Clauses<B>, Implication { pair, reason }: Implication) -> Step {
    match reason {
        Reason::Triangle { from, via } => {
            Step::Revise(trail.triangle(pair as usize, from, via).map(|node| node as Node))
        }
        Reason::Clause(slot) => {
            let clause = clauses.get(slot);
            let place_in_proof = clause.literals.iter().filter(|literal| literal.pair < pair).count();
            Step::Apply { id: clause.id, literal: place_in_proof as u32 }
        }
        Reason::Decision => unreachable!("a decision is never derived"),
    }
}
