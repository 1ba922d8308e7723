//! The user's constraints, gathered by pair. A network may have several on one pair, in either direction.

use super::pieces::{Kind, Piece, pieces};
use crate::Error;
use opra_core::converse_set;
use opra_relation::{Network, RelationSet};
use std::collections::BTreeMap;

/// All of the user's constraints on one pair. `from` is the lower node.
pub(crate) struct Given {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: RelationSet,
    apart: Vec<Piece>,
    same: Vec<Piece>,
}

impl Given {
    /// In the order of the pairs. A node's constraints on itself are left out, as are universal ones.
    pub(crate) fn all_of(network: &Network) -> Result<Vec<Self>, Error> {
        let mut places: BTreeMap<(usize, usize), usize> = BTreeMap::new();
        let mut labels: Vec<RelationSet> = Vec::new();
        for constraint in network.constraints() {
            let (pair, label) = if constraint.from <= constraint.to {
                ((constraint.from, constraint.to), constraint.relations.clone())
            } else {
                ((constraint.to, constraint.from), converse_set(&constraint.relations))
            };
            if let Some(&place) = places.get(&pair) {
                labels[place] = labels[place].intersection(&label)?;
            } else {
                places.insert(pair, labels.len());
                labels.push(label);
            }
        }

        let mut all = Vec::with_capacity(labels.len());
        for (&(from, to), &place) in &places {
            let label = &labels[place];
            if from != to && !label.is_universal() {
                let apart = widest_first(label, Kind::Apart);
                let same = widest_first(label, Kind::Same);
                all.push(Self { from, to, label: label.clone(), apart, same });
            }
        }
        Ok(all)
    }

    /// The constraints on a pair, among those that [`Self::all_of`] gave.
    pub(crate) fn find(all: &[Self], pair: (usize, usize)) -> Option<&Self> {
        let place = all.binary_search_by_key(&pair, |given| (given.from, given.to)).ok()?;
        Some(&all[place])
    }

    pub(crate) fn pieces(&self, kind: Kind) -> &[Piece] {
        match kind {
            Kind::Apart => &self.apart,
            Kind::Same => &self.same,
        }
    }
}

/// Pieces with fewer rays come first, because the searches try them in order.
fn widest_first(label: &RelationSet, kind: Kind) -> Vec<Piece> {
    let pieces = pieces(label, kind);
    let mut ordered = Vec::with_capacity(pieces.len());
    for rays in 0..=2 {
        ordered.extend(pieces.iter().filter(|piece| piece.rays() == rays));
    }
    ordered
}
