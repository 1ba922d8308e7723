//! The relations that each pair of nodes can still have. Only pairs that are spoken of take room.

use crate::format::Node;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, Network, RelationSet, Sector, excerpt};
use std::collections::HashMap;

const ONE_M: &str = "all labels have one granularity, which is that of a set";

pub(crate) struct Labels<'a> {
    names: &'a [String],
    universal: RelationSet,
    /// From the lower node to the higher.
    known: HashMap<[Node; 2], RelationSet>,
    earlier: Vec<([Node; 2], RelationSet)>,
}

impl<'a> Labels<'a> {
    /// The network's constraints between the named nodes, at the granularity `m`.
    pub(crate) fn given(network: &Network, names: &'a [String], m: Granularity) -> Result<Self, String> {
        let mut numbers = HashMap::new();
        for (name, number) in names.iter().zip(0..) {
            let node = network.find_node(name).ok_or_else(|| format!("the network has no node {}", excerpt(name)))?;
            if numbers.insert(node, number).is_some() {
                return Err(format!("the node {} is listed twice", excerpt(name)));
            }
        }
        let universal = RelationSet::universal(m).map_err(|error| error.to_string())?;
        let mut labels = Self { names, universal, known: HashMap::new(), earlier: Vec::new() };
        for constraint in network.constraints() {
            if let (Some(&from), Some(&to)) = (numbers.get(&constraint.from), numbers.get(&constraint.to)) {
                labels.narrow([from, to], &coarsened(&constraint.relations, m))?;
                labels.earlier.clear();
            }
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
        Ok(match self.known.get(&[from.min(to), from.max(to)]) {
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
            self.known.insert(pair, after);
            self.earlier.push((pair, before));
        }
        Ok(())
    }

    /// Fails unless the label has only relations of a shared position, or only others.
    pub(crate) fn require_position(&self, pair: [Node; 2], is_shared: bool) -> Result<(), String> {
        if self.get(pair)?.iter().all(|relation| relation.is_same() == is_shared) {
            return Ok(());
        }
        Err(format!(
            "the positions {} are not known to be {}",
            self.name(pair),
            if is_shared { "equal" } else { "apart" }
        ))
    }

    /// A pair that [`get`](Self::get) has accepted, for a message.
    pub(crate) fn name(&self, pair: [Node; 2]) -> String {
        pair.map(|node| excerpt(&self.names[node as usize])).join(" to ")
    }

    pub(crate) fn mark(&self) -> usize {
        self.earlier.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        self.known.extend(self.earlier.drain(mark..).rev());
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

/// The relations at `m` that share a configuration with a member of the set.
fn coarsened(set: &RelationSet, m: Granularity) -> RelationSet {
    if set.m() == m {
        return set.clone();
    }
    // The sector at m of the direction `quarters` · π / (4 · m · set.m()). Rays are at multiples of 4.
    let from_ray_to_ray = 4 * set.m().get() as i32;
    let locate = |quarters: i32| quarters / from_ray_to_ray + (quarters + from_ray_to_ray - 1) / from_ray_to_ray;
    let overlapping = |sector: Sector| {
        let (middle, open) = (2 * sector.get() * m.get() as i32, sector.get() % 2);
        let reach = open * (2 * m.get() as i32 - 1);
        locate(middle - reach)..=locate(middle + reach)
    };
    let mut coarse = RelationSet::empty(m).expect(ONE_M);
    let mut add = |relation| coarse.insert(relation).expect(ONE_M);
    for relation in set.iter() {
        match relation.parts() {
            Same(i) => overlapping(i).for_each(|i| add(m.same(i))),
            Apart(i, j) => overlapping(i).for_each(|i| overlapping(j).for_each(|j| add(m.apart(i, j)))),
        }
    }
    coarse
}
