//! Conflict analysis: from an empty label to a learned clause.
//!
//! The clause starts as "the emptied pair has some relation", which is false. The literal that
//! became false last is *resolved* with its reason: replaced by the literals whose falsity caused
//! that. This goes on until that literal is alone on its level, at the *first unique implication
//! point*. Then the clause is minimised.
//!
//! What a triangle contributes is worked out only here, and only for the relations in question, so
//! that propagation records no more than its three nodes.

use super::bits::Bits;
use super::clauses::{Clause, Clauses};
use super::draft::{Draft, Entry};
use super::trail::{Implication, Level, ROOT, Reason, Time, Trail};
use crate::limits::Clock;
use crate::pairs::pair_index;

pub(super) struct Learned<B> {
    /// Its literals are in the order in which they became false, latest first. It has none if the
    /// root is at fault.
    pub(super) clause: Clause<B>,
    /// The lowest level on which all its literals but the first are false.
    pub(super) backjump_level: Level,
}

pub(super) struct Analysis<B> {
    draft: Draft<B>,
    resolved: Vec<Implication>,
    /// How many of them came before minimising.
    involved_count: usize,
    /// For the clock.
    steps: u64,
}

impl<B: Bits> Analysis<B> {
    pub(super) fn new(pairs: usize) -> Self {
        Self { draft: Draft::new(pairs), resolved: Vec::new(), involved_count: 0, steps: 0 }
    }

    /// All that the last clause was resolved with, in order. Replayed from the last to the first,
    /// they lead from the clause's negation to the empty label.
    pub(super) fn resolved(&self) -> &[Implication] {
        &self.resolved
    }

    /// Those of them that led to the conflict. The others only made the clause shorter.
    pub(super) fn involved(&self) -> &[Implication] {
        &self.resolved[..self.involved_count]
    }

    /// Analyses the conflict with this number. `None` if the clock is up, which ends the search.
    pub(super) fn analyze(
        &mut self,
        trail: &mut Trail<B>,
        clauses: &mut Clauses<B>,
        emptied: usize,
        conflict: u64,
        clock: &Clock,
    ) -> Option<Learned<B>> {
        self.resolved.clear();
        self.draft.add(trail, emptied, trail.root_label(emptied));
        while let Some(place) = self.next_to_resolve(trail) {
            if clock.is_up_after_step(&mut self.steps, trail.m()) {
                return None;
            }
            self.resolve(trail, clauses, place, conflict);
        }
        self.involved_count = self.resolved.len();

        self.draft.sort();
        for place in 1..self.draft.entries().len() {
            if clock.is_up_after_step(&mut self.steps, trail.m()) {
                return None;
            }
            self.minimize(trail, clauses, place);
        }
        self.draft.sort();
        Some(self.take_clause(trail, conflict))
    }

    /// The place of the literal that became false last, unless it is alone on its level.
    fn next_to_resolve(&self, trail: &Trail<B>) -> Option<usize> {
        let mut place_of_latest = 0;
        let mut latest = ROOT;
        let mut second_latest = ROOT;
        for (place, entry) in self.draft.entries().iter().enumerate() {
            second_latest = second_latest.max(latest.min(entry.time));
            if entry.time > latest {
                latest = entry.time;
                place_of_latest = place;
            }
        }
        if latest == ROOT {
            return None;
        }
        // "The emptied pair has some relation" is alone from the start, but teaches nothing.
        if self.resolved.is_empty() {
            return Some(place_of_latest);
        }
        let is_alone = second_latest < trail.time_of_decision(trail.change(latest).level);
        if is_alone { None } else { Some(place_of_latest) }
    }

    /// Replaces the relations that a literal lost last by what caused their loss.
    fn resolve(&mut self, trail: &mut Trail<B>, clauses: &mut Clauses<B>, place: usize, conflict: u64) {
        let Entry { ref literal, time } = self.draft.entries()[place];
        let pair = literal.pair;
        let reason = trail.change(time).reason;
        let lost = literal.relations.and(&trail.change(time).before);
        self.draft.remove(trail, place, &lost);
        self.resolved.push(Implication { pair, reason });
        match reason {
            Reason::Triangle { from, via } => {
                let triangle = trail.triangle(pair as usize, from, via);
                self.explain_triangle(trail, triangle, &lost, time);
            }
            Reason::Clause(slot) => {
                clauses.mark_used(slot, conflict);
                for other in &clauses.get(slot).literals {
                    if other.pair != pair {
                        self.draft.add(trail, other.pair as usize, &other.relations);
                    }
                }
            }
            Reason::Decision => unreachable!("a decision is the first change of its level, and empties no label"),
        }
    }

    /// Adds why a triangle took these relations from its side a–c at that time.
    ///
    /// Each way to them had lost its a–b or its b–c. The side that changed later is asked only for
    /// the ways that the other still had, and the other for all that remain.
    fn explain_triangle(&mut self, trail: &mut Trail<B>, [from, b, to]: [usize; 3], lost: &B, time: Time) {
        let last_change = |end| trail.last_change_before(pair_index(end, b), time);
        let [a, c] = if last_change(from) >= last_change(to) { [from, to] } else { [to, from] };
        let ab = pair_index(a, b);
        let bc = pair_index(b, c);

        let bc_then = trail.label_before(bc, time).clone();
        let lost_by_ab = trail.along([a, c, b], lost, &bc_then);
        self.draft.add(trail, ab, &lost_by_ab);

        let rest_of_ab = self.draft.label_if_false(trail, ab);
        let lost_by_bc = trail.along([b, a, c], &rest_of_ab, lost);
        self.draft.add(trail, bc, &lost_by_bc);
    }

    /// Removes from a literal the relations whose loss follows anyway once the other literals are
    /// false. It goes back through the pair's changes for as long as it can remove the whole of each.
    fn minimize(&mut self, trail: &mut Trail<B>, clauses: &Clauses<B>, place: usize) {
        loop {
            let Entry { ref literal, time } = self.draft.entries()[place];
            if time == ROOT {
                return;
            }
            let implication = Implication { pair: literal.pair, reason: trail.change(time).reason };
            let Some(allowed) = self.allowed_if_false(trail, clauses, implication) else { return };
            let redundant = literal.relations.minus(&allowed);
            if redundant.is_empty() {
                return;
            }
            self.draft.remove(trail, place, &redundant);
            self.resolved.push(implication);
            if self.draft.entries()[place].time == time {
                return;
            }
        }
    }

    /// What a reason would leave its pair if nothing were known but that the clause is false.
    /// `None` if it would not apply then.
    fn allowed_if_false(&self, trail: &mut Trail<B>, clauses: &Clauses<B>, implication: Implication) -> Option<B> {
        let Implication { pair, reason } = implication;
        match reason {
            Reason::Decision => None,
            Reason::Triangle { from, via } => {
                let [a, b, c] = trail.triangle(pair as usize, from, via);
                let ab = pair_index(a, b);
                let bc = pair_index(b, c);
                // With both sides as at the root, there is little to gain.
                if !self.draft.has_entry(ab) && !self.draft.has_entry(bc) {
                    return None;
                }
                let ab_label = self.draft.label_if_false(trail, ab);
                let bc_label = self.draft.label_if_false(trail, bc);
                Some(trail.along([a, b, c], &ab_label, &bc_label))
            }
            Reason::Clause(slot) => {
                let mut own = None;
                for literal in &clauses.get(slot).literals {
                    if literal.pair == pair {
                        own = Some(&literal.relations);
                    } else if self.draft.label_if_false(trail, literal.pair as usize).meets(&literal.relations) {
                        return None;
                    }
                }
                own.cloned()
            }
        }
    }

    fn take_clause(&mut self, trail: &Trail<B>, conflict: u64) -> Learned<B> {
        let level_of = |entry: &Entry<B>| trail.change(entry.time).level;
        let entries = self.draft.entries();
        let glue = entries.chunk_by(|a, b| level_of(a) == level_of(b)).count() as u32;
        let backjump_level = entries.get(1).map_or(0, level_of);
        let clause = Clause { literals: self.draft.take_literals(), id: conflict, glue, last_used: conflict };
        Learned { clause, backjump_level }
    }
}
