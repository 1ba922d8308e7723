//! One member of each class under turning the three headings by multiples of π/m.

use opra_relation::BaseRelation;
use opra_relation::Parts::{Apart, Same};

/// Whether turning A and B by multiples of π/m cannot lower the relation's sectors.
pub(super) fn is_least_of_its_class(relation: BaseRelation) -> bool {
    match relation.parts() {
        Apart(i, j) => i.get() < 2 && j.get() < 2,
        Same(i) => i.get() < 2,
    }
}

/// The B–C to check with `ab`. C's heading is always free to turn; B's is too if it can turn
/// together with A's.
pub(super) fn second_relations(ab: BaseRelation) -> Vec<BaseRelation> {
    let is_least = |bc: &BaseRelation| match bc.parts() {
        Apart(_, l) if !ab.is_same() => l.get() < 2,
        _ => is_least_of_its_class(*bc),
    };
    ab.m().relations().filter(is_least).collect()
}

/// The rows in the class of this one. Each heading has 2m turns, but where all three o-points share
/// a position, turning them together changes nothing.
pub(super) fn class_size(ab: BaseRelation, bc: BaseRelation) -> u64 {
    let turns = 2 * u64::from(ab.m().get());
    let free_headings = if ab.is_same() && bc.is_same() { 2 } else { 3 };
    turns.pow(free_headings)
}
