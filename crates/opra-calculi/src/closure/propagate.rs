//! Narrowing labels by the operations of the calculus, until nothing changes.

use super::labels::{Labels, different_objects};
use crate::budget::{Budget, check_budget};
use crate::calculus::Calculus;
use crate::error::Error;
use crate::known::bits_of;
use crate::network::{Network, Tuple};
use crate::operation::Operation;
use crate::realize::{Realization, realize};
use crate::table::OnDemand;
use opra_relation::excerpt;
use std::collections::VecDeque;

/// Where a network turned out to be inconsistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The objects whose label became empty.
    pub tuple: Tuple,
    /// The further object of the composition that emptied it, if a composition did.
    pub through: Option<usize>,
}

impl Conflict {
    /// The conflict in words, given the objects' names.
    pub fn describe(&self, names: &[String]) -> String {
        let tuple = self.objects(names);
        match self.through {
            Some(through) => format!("composition through {} leaves no relation for {tuple}", excerpt(&names[through])),
            None => format!("no relation is left for {tuple}"),
        }
    }

    pub(super) fn objects(&self, names: &[String]) -> String {
        let objects: Vec<String> = self.tuple.objects().map(|object| excerpt(&names[object])).collect();
        objects.join(", ")
    }
}

/// A label, as it was at some time.
#[derive(Clone)]
pub(super) struct Label {
    pub(super) tuple: Tuple,
    pub(super) relations: Vec<usize>,
}

/// "These operands have narrowed a label to this."
#[derive(Clone)]
pub(super) struct Revision {
    pub(super) operands: Vec<Label>,
    pub(super) result: Label,
}

/// Why propagation ended before its fixed point.
pub(super) enum Stop {
    Conflict(Conflict),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Labels, with the changes that are still to be passed on.
#[derive(Clone)]
pub(super) struct Propagation {
    pub(super) labels: Labels,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// For a search: each word that has changed since its first decision.
    pub(super) trail: Option<Vec<Change>>,
    /// For an explanation: each revision that narrowed a label.
    pub(super) log: Option<Vec<Revision>>,
}

#[derive(Clone)]
pub(super) struct Change {
    place: usize,
    word: usize,
    earlier: u64,
}

impl Propagation {
    pub(super) fn new(calculus: &Calculus, objects: usize, has_repeats: bool) -> Self {
        let labels = Labels::new(calculus, objects, has_repeats);
        Self { is_queued: vec![false; labels.len()], labels, queue: VecDeque::new(), trail: None, log: None }
    }

    /// Narrows each tuple that names an object twice to the relations that it can have as such.
    pub(super) fn narrow_repeats(&mut self, budget: &Budget) -> Result<(), Stop> {
        let calculus = self.labels.calculus.clone();
        let is_ternary = calculus.arity() == 3;
        let of_one_object = Vec::from_iter(calculus.of_one_object());
        for a in 0..self.labels.objects {
            let tuple = Tuple { from: a, via: is_ternary.then_some(a), to: a };
            // A calculus may have no name for it, and only a constraint can ask for one.
            if !of_one_object.is_empty() {
                self.constrain(tuple, &of_one_object)?;
            }
        }
        if !self.labels.has_repeats {
            return Ok(());
        }
        for pattern in [[0, 0, 1], [0, 1, 0], [1, 0, 0]] {
            let possible = possible_for(&calculus, pattern, budget)?;
            for a in 0..self.labels.objects {
                for b in (0..self.labels.objects).filter(|&b| b != a) {
                    self.constrain(Tuple::of(&pattern).map(|object| [a, b][object]), &possible)?;
                }
            }
        }
        Ok(())
    }

    /// Narrows a label to these relations.
    pub(super) fn constrain(&mut self, tuple: Tuple, relations: &[usize]) -> Result<(), Stop> {
        let allowed = bits_of(relations.iter().copied(), self.labels.calculus.relations().len());
        let others: Vec<u64> = allowed.iter().map(|word| !word).collect();
        self.remove(tuple, &others, None)
    }

    /// Takes relations out of a label. `through` is the further object of a composition that does so.
    pub(super) fn remove(&mut self, tuple: Tuple, relations: &[u64], through: Option<usize>) -> Result<(), Stop> {
        let place = self.labels.place(tuple);
        let mut has_changed = false;
        for (word, (bits, removed)) in self.labels.bits_mut(place).iter_mut().zip(relations).enumerate() {
            if *bits & removed != 0 {
                if let Some(trail) = &mut self.trail {
                    trail.push(Change { place, word, earlier: *bits });
                }
                *bits &= !removed;
                has_changed = true;
            }
        }
        if self.labels.size(place) == 0 {
            return Err(Stop::Conflict(Conflict { tuple, through }));
        }
        if has_changed && !self.is_queued[place] && self.labels.takes_part(tuple) {
            self.is_queued[place] = true;
            self.queue.push_back(place);
        }
        Ok(())
    }

    /// Passes every change on.
    pub(super) fn run(&mut self, budget: &Budget) -> Result<(), Stop> {
        let calculus = self.labels.calculus.clone();
        // Its entries take a moment to find, and it needs one object more than a relation has.
        let composes = self.labels.objects > calculus.arity() || self.labels.has_repeats;
        let composition = if composes { Some(OnDemand::new(&calculus, Operation::Composition, budget)?) } else { None };
        let mut permutations = Vec::new();
        for &operation in Operation::unary(calculus.arity()) {
            permutations.push(OnDemand::new(&calculus, operation, budget)?);
        }
        let mut impossible = Vec::new();
        while let Some(place) = self.queue.pop_front() {
            self.is_queued[place] = false;
            check_budget(budget)?;
            budget.watch.advance(1);
            let changed: Vec<usize> = self.labels.tuple(place).objects().collect();
            for permutation in &permutations {
                self.revise(permutation, &changed, &mut impossible)?;
            }
            if let Some(composition) = &composition {
                self.compose(composition, &changed, &mut impossible)?;
            }
        }
        Ok(())
    }

    /// A changed label is the first operand with one more object behind it, and the second with one before it.
    fn compose(
        &mut self,
        composition: &OnDemand<'_>,
        changed: &[usize],
        impossible: &mut Vec<u64>,
    ) -> Result<(), Stop> {
        let mut as_first = [changed, &[0]].concat();
        let mut as_second = [&[0], changed].concat();
        for other in 0..self.labels.objects {
            if self.labels.has_repeats || !changed.contains(&other) {
                as_first[changed.len()] = other;
                as_second[0] = other;
                self.revise(composition, &as_first, impossible)?;
                self.revise(composition, &as_second, impossible)?;
            }
        }
        Ok(())
    }

    /// Narrows the label of an operation's result for these objects. `impossible` is room to work in.
    fn revise(&mut self, entries: &OnDemand<'_>, objects: &[usize], impossible: &mut Vec<u64>) -> Result<(), Stop> {
        let is_composition = entries.operation == Operation::Composition;
        let arity = objects.len() - usize::from(is_composition);
        let tuples = entries.operation.tuples(arity);
        let tuple = |number: usize| Tuple::of(tuples[number]).map(|object| objects[object]);
        let label = |number: usize| self.labels.bits(self.labels.place(tuple(number)));
        let result = tuples.len() - 1;

        impossible.clear();
        impossible.extend_from_slice(label(result));
        let operands = [label(0), label(1)];
        if !entries.keep_impossible(&operands[..result], impossible)? {
            return Ok(());
        }
        // The object that both operands have and the result lacks is the last of the first operand.
        let through = is_composition.then(|| objects[arity - 1]);
        let removal = self.remove(tuple(result), impossible, through);
        if let Some(log) = &mut self.log {
            let label = |number: usize| Label { tuple: tuple(number), relations: self.labels.label(tuple(number)) };
            log.push(Revision { operands: (0..result).map(label).collect(), result: label(result) });
        }
        removal
    }

    /// Takes back the changes since the trail had this length, and drops those not yet passed on.
    pub(super) fn backtrack(&mut self, mark: usize) {
        for place in self.queue.drain(..) {
            self.is_queued[place] = false;
        }
        if let Some(trail) = &mut self.trail {
            for Change { place, word, earlier } in trail.drain(mark..).rev() {
                self.labels.bits_mut(place)[word] = earlier;
            }
        }
    }
}

/// Whether a network constrains a tuple such as (A, A, B).
pub(super) fn has_repeats(network: &Network) -> bool {
    let is_repeat = |objects: &[usize]| objects.len() == 3 && different_objects(Tuple::of(objects)) == 2;
    network.constraints().iter().any(|constraint| is_repeat(&constraint.objects))
}

/// The relations that nothing rules out for two objects in this pattern.
fn possible_for(calculus: &Calculus, pattern: [usize; 3], budget: &Budget) -> Result<Vec<usize>, Error> {
    let mut possible = Vec::new();
    for relation in 0..calculus.relations().len() {
        let mut network = Network::new(calculus, "a repeated object");
        let objects = pattern.map(|object| network.object(["A", "B"][object]));
        network.constrain(&objects, &[relation])?;
        if !matches!(realize(&network, &budget.rest(), 1)?.realization, Realization::Inconsistent { .. }) {
            possible.push(relation);
        }
    }
    check_budget(budget)?;
    Ok(possible)
}
