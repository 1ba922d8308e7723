//! The rule `revise`: what the relations A–B and B–C leave for A–C.
//!
//! The corners of a triangle add up to half a turn. The rest is adding angles: a heading is free, and
//! sees two lines as far apart as their corner is wide.
//!
//! Throughout, A sees B in the sector i, B sees A in j, B sees C in k, C sees B in l, and A sees C
//! in s. For a shared position, i and k are the turns from one heading to the next.

mod sectors;
mod triangles;

use crate::budget::Budget;
use crate::format::Node;
use crate::known::labels::Labels;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, RelationSet};
pub(crate) use sectors::FINEST_M;
use sectors::{Sectors, place, sum};
use std::collections::HashMap;

/// A composition that takes more work than this is kept, so that repeating a step does not repeat its work.
const WORTH_KEEPING: u64 = 1 << 20;
/// They take 6 MiB at the finest m.
const MOST_KEPT: usize = 256;

/// Costly compositions, by their operands.
pub(crate) type Kept = HashMap<[RelationSet; 2], RelationSet>;

pub(crate) fn revise(
    labels: &mut Labels,
    [a, b, c]: [Node; 3],
    kept: &mut Kept,
    budget: &Budget,
) -> Result<(), String> {
    let ab = labels.get([a, b])?;
    let bc = labels.get([b, c])?;
    labels.get([a, c])?;
    // Where one side of the path is free, the other says nothing about A and C.
    if (ab.is_universal() && !bc.is_empty()) || (bc.is_universal() && !ab.is_empty()) {
        return Ok(());
    }
    let work = work_of_composing(ab);
    let operands = (work > WORTH_KEEPING).then(|| [ab.clone(), bc.clone()]);
    if let Some(allowed) = operands.as_ref().and_then(|operands| kept.get(operands)) {
        return if labels.narrow([a, c], allowed)? { Ok(()) } else { budget.spend(work) };
    }
    let allowed = compose(ab, bc);
    // At a large m one step outweighs many items. So a step that narrows pays for itself, and for one that does not.
    if labels.narrow([a, c], &allowed)? {
        budget.earn(2 * work);
    }
    if let Some(operands) = operands {
        if kept.len() == MOST_KEPT {
            kept.clear();
        }
        kept.insert(operands, allowed);
    }
    budget.spend(work)
}

fn work_of_composing(ab: &RelationSet) -> u64 {
    let sectors = u64::from(ab.m().sectors());
    let relations = ab.len() as u64;
    sectors * (32 * sectors + 2 * relations + 2 * sectors * relations.min(sectors))
}

/// Every relation from A to C of three o-points whose other relations are in these sets.
fn compose(ab: &RelationSet, bc: &RelationSet) -> RelationSet {
    let path = Path::new(ab, bc);
    let mut ac = Matrix::empty(ab.m());
    path.where_a_stands_at_b(&mut ac);
    path.where_only_c_stands_at_b(&mut ac);
    path.where_only_c_stands_at_a(&mut ac);
    path.where_all_stand_apart(&mut ac);
    ac.to_set(ab.m())
}

/// A set of relations, in a form that can be turned a row at a time.
struct Matrix {
    /// `apart[i]` has each j with `i_j` in the set.
    apart: Vec<Sectors>,
    /// Each i with `s_i` in the set.
    same: Sectors,
}

impl Matrix {
    fn empty(m: Granularity) -> Self {
        Self { apart: vec![Sectors::NONE; m.sectors() as usize], same: Sectors::NONE }
    }

    fn of(set: &RelationSet) -> Self {
        let m = set.m();
        let mut matrix = Self::empty(m);
        for relation in set.iter() {
            match relation.parts() {
                Apart(i, j) => matrix.apart[place(m, i.get())].insert(m, j.get()),
                Same(i) => matrix.same.insert(m, i.get()),
            }
        }
        matrix
    }

    fn to_set(&self, m: Granularity) -> RelationSet {
        const FITS: &str = "the granularity is that of a set";
        let mut set = RelationSet::empty(m).expect(FITS);
        for (i, row) in (0..).zip(&self.apart) {
            for j in row.members() {
                set.insert(m.apart(i, j)).expect(FITS);
            }
        }
        for i in self.same.members() {
            set.insert(m.same(i)).expect(FITS);
        }
        set
    }
}

/// The relations from A to B and from B to C.
struct Path {
    m: Granularity,
    /// The places of i and j, for each `i_j` from A to B.
    ab_apart: Vec<(usize, usize)>,
    /// Each i with `s_i` from A to B.
    ab_same: Sectors,
    bc: Matrix,
}

impl Path {
    fn new(ab: &RelationSet, bc: &RelationSet) -> Self {
        let m = ab.m();
        let mut path = Self { m, ab_apart: Vec::new(), ab_same: Sectors::NONE, bc: Matrix::of(bc) };
        for relation in ab.iter() {
            match relation.parts() {
                Apart(i, j) => path.ab_apart.push((place(m, i.get()), place(m, j.get()))),
                Same(i) => path.ab_same.insert(m, i.get()),
            }
        }
        path
    }

    /// A sees everything i further to the left than B does, C's heading included.
    fn where_a_stands_at_b(&self, ac: &mut Matrix) {
        let m = self.m;
        for i in self.ab_same.members() {
            ac.same |= self.bc.same.plus(m, i);
            for (k, &ls) in (0..).zip(&self.bc.apart) {
                for s in sum(i, k) {
                    ac.apart[place(m, s)] |= ls;
                }
            }
        }
    }

    /// A sees C where it sees B, and C sees A at j − k.
    fn where_only_c_stands_at_b(&self, ac: &mut Matrix) {
        let minus_ks = self.bc.same.negated(self.m);
        for &(i, j) in &self.ab_apart {
            ac.apart[i] |= minus_ks.plus(self.m, j as i32);
        }
    }

    /// B sees both on one line, so its corner is 0. Their headings differ by i − l.
    fn where_only_c_stands_at_a(&self, ac: &mut Matrix) {
        for (i, ls) in self.sights_of_b(0) {
            ac.same |= ls.negated(self.m).plus(self.m, i);
        }
    }

    /// A sees C at i minus the corner at A, and C sees A at l plus the corner at C.
    fn where_all_stand_apart(&self, ac: &mut Matrix) {
        let m = self.m;
        let sectors = m.sectors() as usize;
        // Adding to a set is the costly part, so all that get the same corner at C are gathered first.
        // This has a row for each such corner, and in it the l that go with each s.
        let mut gathered = vec![Sectors::NONE; sectors * sectors];
        for at_b in 0..sectors as i32 {
            let sights: Vec<(i32, Sectors)> = self.sights_of_b(at_b).collect();
            if sights.is_empty() {
                continue;
            }
            for shape in triangles::with_corner_at_b(m, at_b) {
                let row = &mut gathered[place(m, shape.at_c) * sectors..][..sectors];
                for &(i, ls) in &sights {
                    for s in sum(i, -shape.at_a) {
                        row[place(m, s)] |= ls;
                    }
                }
            }
        }
        for (at_c, row) in (0..).zip(gathered.chunks(sectors)) {
            for (s, ls) in row.iter().enumerate() {
                if !ls.is_empty() {
                    ac.apart[s] |= ls.plus(m, at_c);
                }
            }
        }
    }

    /// Given the corner at B: each sector i in which A can see B, with the sectors l in which C then can.
    fn sights_of_b(&self, at_b: i32) -> impl Iterator<Item = (i32, Sectors)> {
        let sectors = self.m.sectors() as usize;
        // If B sees A in j, it sees C in j plus the corner.
        let mut ls_by_j = vec![Sectors::NONE; sectors];
        for (j, ls) in (0..).zip(&mut ls_by_j) {
            for k in sum(j, at_b) {
                *ls |= self.bc.apart[place(self.m, k)];
            }
        }
        let mut ls_by_i = vec![Sectors::NONE; sectors];
        for &(i, j) in &self.ab_apart {
            ls_by_i[i] |= ls_by_j[j];
        }
        (0..).zip(ls_by_i).filter(|(_, ls)| !ls.is_empty())
    }
}
