//! The conceptual neighbourhood graph.
//!
//! Two base relations are neighbours when one meets the closure of the other, so that a
//! continuous motion passes straight between them. `0_0` and `1_1` are neighbours. `0_1` and `1_2`
//! are not: leaving a ray and reaching one cannot be the same instant.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Error, RelationSet};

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
fn for_each_neighbor(relation: BaseRelation, mut visit: impl FnMut(BaseRelation)) {
    let m = relation.m();
    let half = 2 * m.get() as i32;
    match relation.parts() {
        Apart(i, j) => {
            for (di, dj) in (-1..=1).flat_map(|di| (-1..=1).map(move |dj| (di, dj))) {
                // Both may change at once only if both leave a ray, or both reach one.
                if (di == 0) != (dj == 0) || (di != 0 && i.is_ray() == j.is_ray()) {
                    visit(m.apart(i.get() + di, j.get() + dj));
                }
            }
            let reach = i.get() % 2 + j.get() % 2;
            (-reach..=reach).for_each(|off| visit(m.same(i.get() - j.get() + half + off)));
        }
        Same(k) => {
            [-1, 1].into_iter().for_each(|step| visit(m.same(k.get() + step)));
            for (i, off) in (0..2 * half).flat_map(|i| (-2..=2).map(move |off| (i, off))) {
                let j = i + half + off - k.get();
                if off.abs() <= i % 2 + (j & 1) {
                    visit(m.apart(i, j));
                }
            }
        }
    }
}

/// The relations at most `steps` edges from a member of the set.
pub fn relax(set: &RelationSet, steps: u32) -> RelationSet {
    let (mut reached, mut frontier) = (set.clone(), set.iter().collect::<Vec<_>>());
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
    let (mut reached, mut rings) = (RelationSet::single(to)?, vec![vec![to]]);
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
