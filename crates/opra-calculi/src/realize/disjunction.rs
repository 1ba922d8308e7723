//! The facts that stand for a set of relations.
//!
//! Constraints between o-points all hold together, so they cannot say "these facts or those". A set
//! is *exact* if what its relations have in common already excludes every other relation, as for
//! `(l r)` in LR. `(b f)` is not: what those two share is also true of `i`.

use crate::calculus::Calculus;
use crate::definition::Fact;
use crate::object::Kind;

/// What is true whichever of these relations holds.
pub(super) fn shared_facts(calculus: &Calculus, relations: &[usize]) -> Vec<Fact> {
    // The empty set empties the facts of any relation.
    let model = relations.first().copied().unwrap_or(0);
    calculus.facts(model).list.iter().filter_map(|fact| united(calculus, relations, fact)).collect()
}

/// What the relations together say about the same nodes as `model`, if each says something.
fn united(calculus: &Calculus, relations: &[usize], model: &Fact) -> Option<Fact> {
    let mut united = model.clone();
    united.relations.clear();
    for &relation in relations {
        united.relations = united.relations.union(calculus.facts(relation).like(model)?).ok()?;
    }
    Some(united)
}

fn exclude_all_others(calculus: &Calculus, relations: &[usize], facts: &[Fact]) -> bool {
    calculus.occurring().enumerate().all(|(number, (_, other))| {
        relations.binary_search(&number).is_ok() || facts.iter().any(|fact| other.exclude(fact))
    })
}

/// The facts that hold exactly if one of these relations does, if the set is exact.
pub(super) fn exact_facts(calculus: &Calculus, relations: &[usize]) -> Option<Vec<Fact>> {
    let mut facts = shared_facts(calculus, relations);
    if !exclude_all_others(calculus, relations, &facts) {
        return None;
    }
    // These facts bring nodes of their own, so they go if the rest is enough.
    for place in (0..facts.len()).rev() {
        if facts[place].is_turn || calculus.objects() == Kind::Point {
            let fact = facts.remove(place);
            if !exclude_all_others(calculus, relations, &facts) {
                facts.insert(place, fact);
            }
        }
    }
    Some(facts)
}

/// An exact part of the set that takes in each relation that it can, in order. It is empty only if
/// the definition is wrong.
pub(super) fn exact_part(calculus: &Calculus, relations: &[usize]) -> Vec<usize> {
    let mut part = Vec::new();
    for &relation in relations {
        part.push(relation);
        if !exclude_all_others(calculus, &part, &shared_facts(calculus, &part)) {
            part.pop();
        }
    }
    part
}
