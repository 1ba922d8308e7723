//! The relations that each pair of nodes can still have. Only pairs that are spoken of take room.

use super::coarsen::coarsened;
use crate::format::Node;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, Network, RelationSet, excerpt};
use std::collections::HashMap;

const ONE_M: &str = "all labels have one granularity, which is that of a set";

pub(crate) struct Labels<'a> {
    names: &'a [String],
    universal: RelationSet,
    /// The labels that have been narrowed, each from its lower node to its higher.
    narrowed: HashMap<[Node; 2], RelationSet>,
    /// For each change, in order: the pair and its label before.
    trail: Vec<([Node; 2], RelationSet)>,
}

impl<'a> Labels<'a> {
    /// The network's constraints between the named nodes, at the granularity `m`.
    pub(crate) fn given(network: &Network, names: &'a [String], m: Granularity) -> Result<Self, String> {
        // By the network's number for a node: the certificate's.
        let mut numbers = HashMap::new();
        for (name, number) in names.iter().zip(0..) {
            let node = network.find_node(name).ok_or_else(|| format!("the network has no node {}", excerpt(name)))?;
            if numbers.insert(node, number).is_some() {
                return Err(format!("the node {} is listed twice", excerpt(name)));
            }
        }
        let universal = RelationSet::universal(m).map_err(|error| error.to_string())?;
        let mut labels = Self { names, universal, narrowed: HashMap::new(), trail: Vec::new() };
        for constraint in network.constraints() {
            let Some(&from) = numbers.get(&constraint.from) else { continue };
            let Some(&to) = numbers.get(&constraint.to) else { continue };
            labels.narrow([from, to], &coarsened(&constraint.relations, m))?;
            // A constraint is never undone.
            labels.trail.clear();
        }
        Ok(labels)
    }

    pub(crate) fn m(&self) -> Granularity {
        self.universal.m()
    }

    pub(crate) fn get(&self, [from, to]: [Node; 2]) -> Result<RelationSet, String> {
        if from.max(to) as usize >= self.names.len() {
            return Err(format!("there is no node {}", from.max(to)));
        }
        Ok(match self.narrowed.get(&[from.min(to), from.max(to)]) {
            Some(label) if from > to => converse(label),
            Some(label) => label.clone(),
            None if from == to => RelationSet::single(self.m().same(0)).expect(ONE_M),
            None => self.universal.clone(),
        })
    }

    /// Keeps only these relations.
    pub(crate) fn narrow(&mut self, [from, to]: [Node; 2], relations: &RelationSet) -> Result<(), String> {
        let pair = [from.min(to), from.max(to)];
        let before = self.get(pair)?;
        let relations = if from > to { &converse(relations) } else { relations };
        let after = before.intersection(relations).expect(ONE_M);
        if after != before {
            self.narrowed.insert(pair, after);
            self.trail.push((pair, before));
        }
        Ok(())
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
        if self.get(pair)?.iter().any(|relation| relation.is_same()) {
            return Err(format!("the positions {} are not known to be apart", self.name(pair)));
        }
        Ok(())
    }

    /// A pair that [`get`](Self::get) has accepted, for a message.
    pub(crate) fn name(&self, [from, to]: [Node; 2]) -> String {
        format!("{} to {}", excerpt(&self.names[from as usize]), excerpt(&self.names[to as usize]))
    }

    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        for (pair, before) in self.trail.drain(mark..).rev() {
            self.narrowed.insert(pair, before);
        }
    }
}

/// The same configurations, seen from the other o-point.
fn converse(set: &RelationSet) -> RelationSet {
    let m = set.m();
    let turned = set.iter().map(|relation| match relation.parts() {
        Apart(i, j) => m.apart(j.get(), i.get()),
        Same(i) => m.same(-i.get()),
    });
    RelationSet::of(m, turned).expect(ONE_M)
}
