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
        Same(k) => for_each_neighbor_of_same(k, k.m().sectors() as i32, visit),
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

/// Of the neighbours `i_j`, it visits those with i below `rows`.
fn for_each_neighbor_of_same(k: Sector, rows: i32, mut visit: impl FnMut(BaseRelation)) {
    let m = k.m();
    let half = 2 * m.get() as i32;
    visit(m.same(k.get() - 1));
    visit(m.same(k.get() + 1));
    // The positions part, in any direction: the reverse of their meeting.
    for i in 0..rows {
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
    let distances = Distances::new(from, to);
    let mut path = vec![from];
    for left in (0..distances.of(from)).rev() {
        let mut closer: Option<BaseRelation> = None;
        for_each_neighbor(path[path.len() - 1], |next| {
            if closer.is_none_or(|lowest| next < lowest) && distances.of(next) == left {
                closer = Some(next);
            }
        });
        path.push(closer.expect("some neighbour is a step closer"));
    }
    Ok(path)
}

/// The number of edges on a shortest path.
pub fn distance(from: BaseRelation, to: BaseRelation) -> Result<usize, Error> {
    from.m().require(to.m())?;
    Ok(Distances::new(from, to).of(from) as usize)
}

/// The distances to a goal, in time and memory that grow with m and not with its square.
///
/// A path that keeps the positions apart has a formula. One that lets them meet may part them again in
/// any direction, so its length stays the same if both sectors of `i_j` turn by two. Relations that differ
/// by such turns form a *class*, and there are only 12m classes to search.
struct Distances {
    goal: BaseRelation,
    /// By class: one more than the length of a shortest path through a shared position, or 0 if none was found.
    by_meeting: Vec<u32>,
}

impl Distances {
    /// They are right for `start`, and for all that is nearer to the goal.
    fn new(start: BaseRelation, goal: BaseRelation) -> Self {
        let classes = 3 * goal.m().sectors() as usize;
        // Before and after a shared position.
        let mut reached = [vec![0; classes], vec![0; classes]];
        reached[usize::from(goal.is_same())][class(goal)] = 1;
        let mut ring = vec![(goal, goal.is_same())];
        let mut radius = 0;
        while reached[1][class(start)] == 0 && radius < distance_apart(start, goal) {
            radius += 1;
            for (relation, has_met) in std::mem::take(&mut ring) {
                let visit = |next: BaseRelation| {
                    let has_met = has_met || next.is_same();
                    let known = &mut reached[usize::from(has_met)][class(next)];
                    if *known == 0 {
                        *known = radius + 1;
                        ring.push((next, has_met));
                    }
                };
                match relation.parts() {
                    Apart(i, j) => for_each_neighbor_of_apart(i, j, visit),
                    Same(k) => for_each_neighbor_of_same(k, 2, visit),
                }
            }
        }
        let [_, by_meeting] = reached;
        Self { goal, by_meeting }
    }

    fn of(&self, relation: BaseRelation) -> u32 {
        let by_meeting = self.by_meeting[class(relation)].checked_sub(1).unwrap_or(u32::MAX);
        by_meeting.min(distance_apart(relation, self.goal))
    }
}

/// Each class has one member `0_j`, `1_j` or `s_k`, and they are numbered in that order.
fn class(relation: BaseRelation) -> usize {
    let m = relation.m();
    let (row, column) = match relation.parts() {
        Apart(i, j) => (i.get() % 2, m.sector(j.get() - i.get() + i.get() % 2)),
        Same(k) => (2, k),
    };
    row as usize * m.sectors() as usize + column.get() as usize
}

/// The length of a shortest path on which the positions stay apart, or `u32::MAX` if there is none.
fn distance_apart(from: BaseRelation, to: BaseRelation) -> u32 {
    let (Apart(i, j), Apart(k, l)) = (from.parts(), to.parts()) else { return u32::MAX };
    let turn = from.m().sectors() as i32;
    let around = |a: Sector, b: Sector| (a.get() - b.get()).abs().min(turn - (a.get() - b.get()).abs());
    let longer = around(i, k).max(around(j, l));
    // Between two rays or two open sectors, both change at each step. Where there is one of each, only one can:
    // that costs a step more if both have equally far to go.
    let is_held_up = around(i, k) == around(j, l) && longer > 0 && i.is_ray() != j.is_ray();
    (longer + i32::from(is_held_up)) as u32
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
