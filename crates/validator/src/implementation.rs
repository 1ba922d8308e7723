//! What the validator asks of an implementation.

use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};

/// An implementation under test. Only the predicate is required; each other part is checked if
/// it answers.
pub trait Implementation: Sync {
    /// Whether the triple is an entry of the composition table.
    fn admits(&self, triple: Triple) -> bool;

    /// The sectors (u, v, w) for an admitted triple's witness. Without them the oracle finds its own.
    fn corners(&self, _triple: Triple) -> Option<[Sector; 3]> {
        None
    }

    /// The composition of two base relations.
    fn compose(&self, _ab: BaseRelation, _bc: BaseRelation) -> Option<RelationSet> {
        None
    }

    /// For several ways to compose: calls `check(way, place, set)` with the composition of `ab`
    /// and `bcs[place]` by each of them.
    fn compose_every_way(
        &self,
        ab: BaseRelation,
        bcs: &[BaseRelation],
        check: &mut dyn FnMut(&str, usize, &RelationSet),
    ) {
        for (place, &bc) in bcs.iter().enumerate() {
            if let Some(set) = self.compose(ab, bc) {
                check("compose", place, &set);
            }
        }
    }

    /// The converse of a base relation.
    fn converse(&self, _relation: BaseRelation) -> Option<BaseRelation> {
        None
    }

    /// The identity relation.
    fn identity(&self, _m: Granularity) -> Option<BaseRelation> {
        None
    }

    /// The paper's `turn`.
    fn turn(&self, _m: Granularity, _sectors: [i32; 3]) -> Option<bool> {
        None
    }

    /// The paper's `triangle`.
    fn triangle(&self, _m: Granularity, _sectors: [i32; 3]) -> Option<bool> {
        None
    }

    /// The conceptual neighbours of a base relation.
    fn neighbors(&self, _relation: BaseRelation) -> Option<Vec<BaseRelation>> {
        None
    }
}

impl<F: Fn(Triple) -> bool + Sync> Implementation for F {
    #[inline]
    fn admits(&self, triple: Triple) -> bool {
        self(triple)
    }
}
