//! The user's constraints, gathered by pair.

use super::pieces::{Piece, pieces};
use crate::Error;
use opra_core::converse_set;
use opra_relation::{Network, RelationSet};
use std::collections::BTreeMap;

/// All of the user's constraints on one pair.
pub(crate) struct Given {
    pub(crate) label: RelationSet,
    pub(crate) apart: Vec<Piece>,
    pub(crate) same: Vec<Piece>,
}

/// By pair, the lower node first. A node's constraints on itself are left out, as are universal ones.
pub(crate) fn given(network: &Network) -> Result<BTreeMap<(usize, usize), Given>, Error> {
    let mut labels: BTreeMap<(usize, usize), RelationSet> = BTreeMap::new();
    for constraint in network.constraints() {
        let (from, to) = (constraint.from, constraint.to);
        let label = if from <= to { constraint.relations.clone() } else { converse_set(&constraint.relations) };
        let pair = (from.min(to), from.max(to));
        labels.insert(pair, labels.get(&pair).map_or(Ok(label.clone()), |earlier| earlier.intersection(&label))?);
    }
    // Widest first, because the searches try them in order.
    let split = |label: &RelationSet, same: bool| {
        let mut pieces = pieces(label, same);
        pieces.sort_by_key(|piece| piece.rays());
        pieces
    };
    let informative = labels.into_iter().filter(|((from, to), label)| from != to && !label.is_universal());
    Ok(informative
        .map(|(pair, label)| (pair, Given { apart: split(&label, false), same: split(&label, true), label }))
        .collect())
}
