//! The search for closed scenarios: backtracking, with closure after each decision.
//!
//! It decides the label that is smallest for the number of conflicts that it took part in
//! (dom/wdeg). It neither learns nor restarts, so each scenario is met once.

use super::labels::Labels;
use super::propagate::{Conflict, Propagation, Stop};
use crate::budget::Budget;
use crate::error::Error;
use crate::known::{bits_of, members};

/// What a search found next.
pub enum Found<'a> {
    /// Closed labels of one relation each.
    Scenario(&'a Labels),
    /// There are no more.
    Exhausted,
    /// The work was stopped, or its time ran out.
    Unknown,
}

/// "This label has this relation."
struct Decision {
    place: usize,
    relation: usize,
    /// The length of the trail before it.
    mark: usize,
}

enum State {
    /// The labels are closed, and may need more decisions.
    Closed,
    /// The last decision has failed, or has given its scenario.
    DeadEnd,
    Exhausted,
    Stopped,
}

/// The closed scenarios of a network, one after another.
pub struct Search {
    propagation: Propagation,
    decisions: Vec<Decision>,
    /// For each label, one more than its conflicts.
    weights: Vec<u32>,
    state: State,
    conflict: Option<Conflict>,
    splits: u64,
    budget: Budget,
}

impl Search {
    /// `closure` is how the first propagation ended.
    pub(super) fn after(
        closure: Result<(), Stop>,
        mut propagation: Propagation,
        budget: Budget,
    ) -> Result<Self, Error> {
        let (state, conflict) = match closure {
            Ok(()) => (State::Closed, None),
            Err(Stop::Conflict(conflict)) => (State::Exhausted, Some(conflict)),
            Err(Stop::Error(Error::Stopped)) => (State::Stopped, None),
            Err(Stop::Error(error)) => return Err(error),
        };
        propagation.trail = Some(Vec::new());
        let weights = vec![1; propagation.labels.len()];
        Ok(Self { propagation, decisions: Vec::new(), weights, state, conflict, splits: 0, budget })
    }

    /// The conflict, if closure alone refutes the network.
    pub fn conflict(&self) -> Option<Conflict> {
        self.conflict
    }

    /// The number of decisions so far.
    pub fn splits(&self) -> u64 {
        self.splits
    }

    /// Goes on to the next scenario.
    pub fn next_scenario(&mut self) -> Result<Found<'_>, Error> {
        loop {
            let narrowed = match self.state {
                State::Exhausted => return Ok(Found::Exhausted),
                State::Stopped => return Ok(Found::Unknown),
                State::Closed => {
                    let Some(place) = self.choose() else {
                        self.state = State::DeadEnd;
                        return Ok(Found::Scenario(&self.propagation.labels));
                    };
                    self.decide(place)
                }
                State::DeadEnd => {
                    let Some(decision) = self.decisions.pop() else {
                        self.state = State::Exhausted;
                        continue;
                    };
                    self.refute(decision)
                }
            };
            self.state = match narrowed.and_then(|()| self.propagation.run(&self.budget)) {
                Ok(()) => State::Closed,
                Err(Stop::Conflict(conflict)) => {
                    let weight = &mut self.weights[self.propagation.labels.place(conflict.tuple)];
                    *weight = weight.saturating_add(1);
                    State::DeadEnd
                }
                Err(Stop::Error(Error::Stopped)) => State::Stopped,
                Err(Stop::Error(error)) => return Err(error),
            };
        }
    }

    /// The place of the label to decide next, unless each has one relation.
    fn choose(&self) -> Option<usize> {
        let labels = &self.propagation.labels;
        let mut best = None;
        let mut best_score = f64::INFINITY;
        for place in 0..labels.len() {
            let size = labels.size(place);
            let score = f64::from(size) / f64::from(self.weights[place]);
            if size > 1 && score < best_score && labels.takes_part(labels.tuple(place)) {
                best = Some(place);
                best_score = score;
            }
        }
        best
    }

    fn decide(&mut self, place: usize) -> Result<(), Stop> {
        let labels = &self.propagation.labels;
        let tuple = labels.tuple(place);
        let relation = members(labels.bits(place)).next().expect("a closed label is not empty");
        let mark = self.propagation.trail.as_ref().map_or(0, Vec::len);
        self.decisions.push(Decision { place, relation, mark });
        self.splits += 1;
        self.propagation.constrain(tuple, &[relation])
    }

    /// Takes a decision back, and rules its relation out.
    fn refute(&mut self, Decision { place, relation, mark }: Decision) -> Result<(), Stop> {
        self.propagation.backtrack(mark);
        self.weights[place] = self.weights[place].saturating_add(1);
        let labels = &self.propagation.labels;
        let refuted = bits_of([relation], labels.calculus.relations().len());
        self.propagation.remove(labels.tuple(place), &refuted, None)
    }
}
