//! Converse and identity.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet};

/// The relation of an o-point to itself, `s_0`.
pub fn identity(m: Granularity) -> BaseRelation {
    m.same(0)
}

/// The relation from B to A, given that from A to B.
#[inline]
pub fn converse(relation: BaseRelation) -> BaseRelation {
    match relation.parts() {
        Apart(i, j) => relation.m().apart(j.get(), i.get()),
        Same(i) => relation.m().same(-i.get()),
    }
}

/// The converse of every member.
pub fn converse_set(set: &RelationSet) -> RelationSet {
    RelationSet::of(set.m(), set.iter().map(converse)).expect("a converse keeps its granularity")
}
