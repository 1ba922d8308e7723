//! The loops that ask an implementation thousands of millions of questions.
//!
//! These alone are compiled for each implementation, with its functions inlined. They only collect
//! answers. What the answers mean is decided elsewhere, in code that is compiled once.

use super::converses::Converses;
use crate::implementation::Implementation;
use opra_geom::Oracle;
use opra_relation::{BaseRelation, Error, Granularity, RelationSet, Triple};
use std::hint::black_box;

/// The relations A–B and B–C, with the A–C that the predicate admits for them.
pub(super) struct Row {
    pub(super) ab: BaseRelation,
    pub(super) bc: BaseRelation,
    pub(super) admitted: RelationSet,
}

pub(super) trait InnerLoops: Implementation {
    /// Asks the predicate about every A–C.
    fn row(&self, ab: BaseRelation, bc: BaseRelation) -> Result<Row, Error>;

    /// Builds the witness of each admitted triple, and classifies it again both exactly and by floats.
    /// Returns the A–C for which that fails.
    fn unwitnessed(&self, row: &Row, oracle: &Oracle) -> Result<Vec<BaseRelation>, Error>;

    /// The admitted A–C whose triple is rejected once A and B, or B and C, are swapped.
    /// These two swaps generate all six orders.
    fn unpermuted(&self, row: &Row, converses: &Converses) -> Result<Vec<BaseRelation>, Error>;

    /// The calls of `turn` that answer wrongly, each with the right answer. For every j and k, `turn` of
    /// i, j and k in each rotation should be `expected[4m·j + k]`.
    fn wrong_turns(&self, m: Granularity, i: i32, expected: &[bool]) -> Vec<([i32; 3], bool)>;

    /// The same for `triangle` of i, j and k, in that order only.
    fn wrong_triangles(&self, m: Granularity, i: i32, expected: &[bool]) -> Vec<([i32; 3], bool)>;
}

impl<I: Implementation> InnerLoops for I {
    fn row(&self, ab: BaseRelation, bc: BaseRelation) -> Result<Row, Error> {
        // The common case gets a copy of the loops in which the compiler knows that no position is
        // shared. `black_box` keeps it from merging the two copies again.
        let admitted = match (ab.is_same(), bc.is_same()) {
            (false, false) => ask_each(self, ab, bc)?,
            _ => ask_each(self, black_box(ab), black_box(bc))?,
        };
        Ok(Row { ab, bc, admitted })
    }

    fn unwitnessed(&self, row: &Row, oracle: &Oracle) -> Result<Vec<BaseRelation>, Error> {
        let mut unwitnessed = Vec::new();
        for ac in row.admitted.iter() {
            let triple = Triple::new(row.ab, row.bc, ac)?;
            let holds = match oracle.witness(triple, self.corners(triple)) {
                Some(built) => built.classify() == triple && built.classify_float() == triple,
                None => false,
            };
            if !holds {
                unwitnessed.push(ac);
            }
        }
        Ok(unwitnessed)
    }

    fn unpermuted(&self, row: &Row, converses: &Converses) -> Result<Vec<BaseRelation>, Error> {
        let Row { ab, bc, .. } = *row;
        let ba = converses.of(ab);
        let cb = converses.of(bc);
        let mut unpermuted = Vec::new();
        for ac in row.admitted.iter() {
            if !(self.admits(Triple::new(ba, ac, bc)?) && self.admits(Triple::new(ac, cb, ab)?)) {
                unpermuted.push(ac);
            }
        }
        Ok(unpermuted)
    }

    fn wrong_turns(&self, m: Granularity, i: i32, expected: &[bool]) -> Vec<([i32; 3], bool)> {
        let mut wrong = Vec::new();
        for (j, expected) in (0..).zip(expected.chunks(m.sectors() as usize)) {
            for (k, &expected) in (0..).zip(expected) {
                for arguments in [[i, j, k], [k, i, j], [j, k, i]] {
                    if self.turn(m, arguments) == Some(!expected) {
                        wrong.push((arguments, expected));
                    }
                }
            }
        }
        wrong
    }

    fn wrong_triangles(&self, m: Granularity, i: i32, expected: &[bool]) -> Vec<([i32; 3], bool)> {
        let mut wrong = Vec::new();
        for (j, expected) in (0..).zip(expected.chunks(m.sectors() as usize)) {
            for (k, &expected) in (0..).zip(expected) {
                if self.triangle(m, [i, j, k]) == Some(!expected) {
                    wrong.push(([i, j, k], expected));
                }
            }
        }
        wrong
    }
}

/// Plain loops, so that what depends only on A–B, B–C and s moves out of the innermost one.
#[inline(always)]
fn ask_each(implementation: &impl Implementation, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
    let m = ab.m();
    m.require(bc.m())?;
    let mut admitted = RelationSet::empty(m)?;
    let sectors = m.sectors() as i32;
    for s in 0..sectors {
        for t in 0..sectors {
            let ac = m.apart(s, t);
            if implementation.admits(Triple::new(ab, bc, ac)?) {
                admitted.insert(ac)?;
            }
        }
    }
    for s in 0..sectors {
        let ac = m.same(s);
        if implementation.admits(Triple::new(ab, bc, ac)?) {
            admitted.insert(ac)?;
        }
    }
    Ok(admitted)
}
