//! What a network needs so that GQR and SparQ give it the meaning that it has here.

use super::aliases::unused;
use opra_relation::{Granularity, Network, RelationSet};
use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// The letter case of same-position relations, which GQR minds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// `s_0`.
    Lower,
    /// `S_0`.
    Upper,
    /// `s_0 S_0`, of which any calculus knows one.
    Both,
}

impl Case {
    pub(super) fn usual(m: Granularity) -> Self {
        if m.get() == 4 { Self::Both } else { Self::Lower }
    }

    /// The case of a file that had the case `before` up to this set.
    pub(super) fn seen_in(set: &str, before: Option<Self>) -> Option<Self> {
        let lower = set.contains('s') || matches!(before, Some(Self::Lower | Self::Both));
        let upper = set.contains('S') || matches!(before, Some(Self::Upper | Self::Both));
        match (lower, upper) {
            (true, true) => Some(Self::Both),
            (true, false) => Some(Self::Lower),
            (false, true) => Some(Self::Upper),
            (false, false) => None,
        }
    }

    /// `names` are in lower case, and separated by spaces.
    pub(super) fn respell(self, names: String) -> String {
        match self {
            Self::Upper => names.to_ascii_uppercase(),
            Self::Both if names.contains('s') => {
                let same: Vec<&str> = names.split(' ').filter(|name| name.starts_with('s')).collect();
                format!("{names} {}", same.join(" ").to_ascii_uppercase())
            }
            _ => names,
        }
    }
}

/// GQR passes over a constraint from a node to itself, and SparQ refuses it. One that holds is
/// dropped, and one that cannot becomes an empty label with another node.
pub(super) fn without_loops(network: &Network) -> Cow<'_, Network> {
    if network.constraints().iter().all(|constraint| constraint.from != constraint.to) {
        return Cow::Borrowed(network);
    }
    let mut result = network.with_only(&[]);
    for constraint in network.constraints() {
        let (from, mut to, mut relations) = (constraint.from, constraint.to, constraint.relations.clone());
        if from == to {
            if relations.contains(network.m().same(0)) {
                continue;
            }
            if result.nodes().len() == 1 {
                result.node(&unused("other", |name| network.find_node(name).is_some()));
            }
            to = usize::from(from == 0);
            relations.clear();
        }
        result.constrain(from, to, relations).expect("the nodes and m are the network's own");
    }
    Cow::Owned(result)
}

/// SparQ refuses a pair that is given twice, so its constraints are intersected.
pub(super) fn each_pair_once(network: Cow<'_, Network>) -> Cow<'_, Network> {
    let mut places: HashMap<(usize, usize), usize> = HashMap::new();
    let mut merged: Vec<(usize, usize, RelationSet)> = Vec::new();
    for constraint in network.constraints() {
        let (from, to, relations) = (constraint.from, constraint.to, &constraint.relations);
        match places.entry((from.min(to), from.max(to))) {
            Entry::Vacant(place) => {
                place.insert(merged.len());
                merged.push((from, to, relations.clone()));
            }
            Entry::Occupied(place) => {
                let (first, _, kept) = &mut merged[*place.get()];
                let forward = if *first == from { relations.clone() } else { opra_core::converse_set(relations) };
                *kept = kept.filtered(|relation| forward.contains(relation));
            }
        }
    }
    if merged.len() == network.constraints().len() {
        return network;
    }
    let mut result = network.with_only(&[]);
    for (from, to, relations) in merged {
        result.constrain(from, to, relations).expect("the nodes and m are the network's own");
    }
    Cow::Owned(result)
}
