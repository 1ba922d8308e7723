//! The conceptual neighbourhood graph.
//!
//! Two base relations are neighbours when one meets the closure of the other, so that a
//! continuous motion passes straight between them. `0_0` and `1_1` are neighbours. `0_1` and `1_2`
//! are not: leaving a ray and reaching one cannot be the same instant.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Error, RelationSet, Sector};

/// Whether a motion passes straight from one relation to the other. No relation neighbours itself.
pub fn are_neighbors(a: BaseRelation, b: BaseRelation) -> Result<bool, Error> {
    a.m().require(b.m())?;
    // An `i_j` has a dozen neighbours at most, an `s_k` a dozen times m.
    let (few, other) = if a.is_same() { (b, a) } else { (a, b) };
    Ok(match (few.parts(), other.parts()) {
        (Same(i), Same(k)) => [-1, 1].iter().any(|step| i.m().sector(i.get() + step) == k),
        _ => neighbors(few).contains(&other),
    })
}

/// The neighbours of a relation, in rising order.
pub fn neighbors(relation: BaseRelation) -> Vec<BaseRelation> {
    let mut found = Vec::new();
    for_each_neighbor(relation, |neighbor| found.push(neighbor));
    found.sort_unstable();
    found.dedup();
    found
}

/// May visit a neighbour twice at m = 1.
fn for_each_neighbor(relation: BaseRelation, visit: impl FnMut(BaseRelation)) {
    match relation.parts() {
        Apart(i, j) => for_each_neighbor_of_apart(i, j, visit),
        Same(k) => for_each_neighbor_of_same(k, visit),
    }
}

fn for_each_neighbor_of_apart(i: Sector, j: Sector, mut visit: impl FnMut(BaseRelation)) {
    let m = i.m();
    for step_i in -1..=1 {
        for step_j in -1..=1 {
            let is_neighbor = match (step_i, step_j) {
                (0, 0) => false,
                (0, _) | (_, 0) => true,
                // Both may change at once only if both leave a ray, or both reach one.
                _ => i.is_ray() == j.is_ray(),
            };
            if is_neighbor {
                visit(m.apart(i.get() + step_i, j.get() + step_j));
            }
        }
    }
    // The positions meet. B's heading is then i − j + 2m from A's, give or take one for each open sector.
    let middle = i.get() - j.get() + 2 * m.get() as i32;
    let slack = i.get() % 2 + j.get() % 2;
    for k in middle - slack..=middle + slack {
        visit(m.same(k));
    }
}

fn for_each_neighbor_of_same(k: Sector, mut visit: impl FnMut(BaseRelation)) {
    let m = k.m();
    let half = 2 * m.get() as i32;
    visit(m.same(k.get() - 1));
    visit(m.same(k.get() + 1));
    // The positions part, in any direction: the reverse of their meeting.
    for i in 0..2 * half {
        for offset in -2..=2_i32 {
            let j = i - k.get() + half + offset;
            let slack = i % 2 + j.rem_euclid(2);
            if offset.abs() <= slack {
                visit(m.apart(i, j));
            }
        }
    }
}

/// The relations at most `steps` edges from a member of the set.
pub fn relax(set: &RelationSet, steps: u32) -> RelationSet {
    let mut reached = set.clone();
    let mut frontier: Vec<BaseRelation> = set.iter().collect();
    for _ in 0..steps {
        frontier = expand(&frontier, &mut reached);
        if frontier.is_empty() {
            break;
        }
    }
    reached
}

/// A shortest chain of neighbours, with both ends.
pub fn shortest_path(from: BaseRelation, to: BaseRelation) -> Result<Vec<BaseRelation>, Error> {
    from.m().require(to.m())?;
    // Ring n has the relations n edges from `to`. The path then goes inwards, a ring a step.
    let mut reached = RelationSet::single(to)?;
    let mut rings = vec![vec![to]];
    while !reached.contains(from) {
        rings.push(expand(&rings[rings.len() - 1], &mut reached));
    }
    let mut path = vec![from];
    for ring in rings.iter().rev().skip(1) {
        let closer = neighbors(path[path.len() - 1]).into_iter().find(|next| ring.binary_search(next).is_ok());
        path.push(closer.expect("each ring touches the one before"));
    }
    Ok(path)
}

/// The number of edges on a shortest path.
pub fn distance(from: BaseRelation, to: BaseRelation) -> Result<usize, Error> {
    Ok(shortest_path(from, to)?.len() - 1)
}

/// Adds the frontier's neighbours to `reached`, and returns the new ones in rising order.
fn expand(frontier: &[BaseRelation], reached: &mut RelationSet) -> Vec<BaseRelation> {
    let mut next = Vec::new();
    for &relation in frontier {
        for_each_neighbor(relation, |neighbor| {
            if !reached.contains(neighbor) && reached.insert(neighbor).is_ok() {
                next.push(neighbor);
            }
        });
    }
    next.sort_unstable();
    next
}
