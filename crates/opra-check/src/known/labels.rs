//! The relations that each pair of nodes can still have. Only pairs that are spoken of take room.

use super::coarsen::coarsened;
use super::given::{Given, converse};
use crate::budget::{Budget, work_of_a_pass};
use crate::format::Node;
use opra_relation::{Granularity, RelationSet, excerpt};
use std::collections::HashMap;

const ONE_M: &str = "all labels have one granularity, which is that of a set";
/// What a label takes in a list or a map that has room to grow, besides its words.
const BYTES_A_LABEL: usize = 160;

pub(crate) struct Labels<'a> {
    names: &'a [String],
    universal: RelationSet,
    /// The label from a node to itself.
    identity: RelationSet,
    /// The labels that have been narrowed, each in both directions.
    narrowed: HashMap<[Node; 2], RelationSet>,
    /// For each change since the first mark, in order: the pair and its label before, if it had one.
    trail: Option<Vec<([Node; 2], Option<RelationSet>)>>,
    budget: Budget,
}

impl<'a> Labels<'a> {
    /// What the constraints between the named nodes allow, at the granularity `m`.
    pub(crate) fn new(given: &Given, names: &'a [String], m: Granularity, budget: &Budget) -> Result<Self, String> {
        let mut labels = Self {
            names,
            universal: RelationSet::universal(m).map_err(|error| error.to_string())?,
            identity: RelationSet::single(m.same(0)).expect(ONE_M),
            narrowed: HashMap::new(),
            trail: None,
            budget: budget.clone(),
        };
        for (pair, relations) in given.constraints() {
            let refining = if m.get() > relations.m().get() { 8 * m.relation_count() } else { 0 };
            budget.spend(2 * work_of_a_pass(relations) + refining)?;
            labels.narrow(pair, &coarsened(relations, m))?;
        }
        Ok(labels)
    }

    pub(crate) fn m(&self) -> Granularity {
        self.universal.m()
    }

    pub(crate) fn get(&self, [from, to]: [Node; 2]) -> Result<&RelationSet, String> {
        if from.max(to) as usize >= self.names.len() {
            return Err(format!("there is no node {}", from.max(to)));
        }
        self.budget.spend(32 + 2 * self.universal.words().len() as u64)?;
        let at_first = if from == to { &self.identity } else { &self.universal };
        Ok(self.narrowed.get(&[from, to]).unwrap_or(at_first))
    }

    /// Keeps only these relations, and says whether the label had others.
    pub(crate) fn narrow(&mut self, [from, to]: [Node; 2], relations: &RelationSet) -> Result<bool, String> {
        let before = self.get([from, to])?;
        if before.is_subset(relations) {
            return Ok(false);
        }
        let after = before.intersection(relations).expect(ONE_M);
        self.set([to, from], RelationSet::of(self.m(), after.iter().map(converse)).expect(ONE_M));
        self.set([from, to], after);
        let count = self.narrowed.len() + self.trail.as_ref().map_or(0, Vec::len);
        self.budget.hold((count * (BYTES_A_LABEL + size_of_val(self.universal.words()))) as u64)?;
        Ok(true)
    }

    fn set(&mut self, pair: [Node; 2], label: RelationSet) {
        let before = self.narrowed.insert(pair, label);
        if let Some(trail) = &mut self.trail {
            trail.push((pair, before));
        }
    }

    /// Fails if the label has any relation.
    pub(crate) fn require_empty(&self, pair: [Node; 2]) -> Result<(), String> {
        if let Some(relation) = self.get(pair)?.iter().next() {
            return Err(format!("the label from {} still has {relation}", self.name(pair)));
        }
        Ok(())
    }

    /// Fails if the label has a relation of two different positions.
    pub(crate) fn require_same_position(&self, pair: [Node; 2]) -> Result<(), String> {
        if self.get(pair)?.iter().any(|relation| !relation.is_same()) {
            return Err(format!("the positions {} are not known to be equal", self.name(pair)));
        }
        Ok(())
    }

    /// Fails if the label has a relation of a shared position.
    pub(crate) fn require_apart(&self, pair: [Node; 2]) -> Result<(), String> {
        let label = self.get(pair)?;
        if (0..self.m().sectors() as i32).any(|turn| label.contains(self.m().same(turn))) {
            return Err(format!("the positions {} are not known to be apart", self.name(pair)));
        }
        Ok(())
    }

    /// A pair that [`get`](Self::get) has accepted, for a message.
    pub(crate) fn name(&self, [from, to]: [Node; 2]) -> String {
        format!("{} to {}", excerpt(&self.names[from as usize]), excerpt(&self.names[to as usize]))
    }

    pub(crate) fn mark(&mut self) -> usize {
        self.trail.get_or_insert_default().len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        for (pair, before) in self.trail.get_or_insert_default().drain(mark..).rev() {
            match before {
                Some(label) => self.narrowed.insert(pair, label),
                None => self.narrowed.remove(&pair),
            };
        }
    }
}
