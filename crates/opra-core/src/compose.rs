//! Weak composition: the relations A–C that are possible given A–B and B–C.

use crate::kernel::Kernel;
use crate::{Error, corners};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet, Triple};
use std::ops::Range;

/// Past the kernels' reach, sets compose pair by pair. This many pairs times m take seconds.
const MOST_PAIRWISE_WORK: u128 = 1 << 27;

/// The composition of two base relations.
pub fn compose(ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, opra_relation::Error> {
    let mut set = RelationSet::empty(ab.m())?;
    compose_into(ab, bc, &mut set)?;
    Ok(set)
}

/// Adds the composition of two base relations to `set`, in time proportional to its size.
#[inline]
pub fn compose_into(ab: BaseRelation, bc: BaseRelation, set: &mut RelationSet) -> Result<(), opra_relation::Error> {
    ab.m().require(bc.m())?;
    ab.m().require(set.m())?;
    set.edit_words(|words| {
        derivations(ab, bc, |ac, _| words[(ac.index() / 64) as usize] |= 1 << (ac.index() % 64));
    });
    Ok(())
}

/// Visits each member of the composition once, in time proportional to their number.
/// It needs no set, so it works at every m.
pub fn compose_each(
    ab: BaseRelation,
    bc: BaseRelation,
    mut visit: impl FnMut(BaseRelation),
) -> Result<(), opra_relation::Error> {
    let m = ab.m();
    m.require(bc.m())?;
    derivations(ab, bc, |ac, angles| {
        // Several triangles may lead to one member; `corners` picks exactly one of them.
        let chosen = Triple::new(ab, bc, ac).ok().and_then(corners);
        if chosen == angles.map(|angles| angles.map(|angle| m.sector(angle))) {
            visit(ac);
        }
    });
    Ok(())
}

/// The composition of two sets: the union over all pairs of their members.
/// Above [`Kernel::MAX_M`] only small sets are accepted.
pub fn compose_sets(ab: &RelationSet, bc: &RelationSet) -> Result<RelationSet, Error> {
    let m = ab.m();
    m.require(bc.m())?;
    if let Ok(mut kernel) = Kernel::fastest(m) {
        return kernel.compose(ab, bc);
    }
    if ab.len() as u128 * bc.len() as u128 * u128::from(m.get()) > MOST_PAIRWISE_WORK {
        return Err(Error::TooFine { what: "composing sets this large", limit: Kernel::MAX_M, m });
    }
    let mut set = RelationSet::empty(m)?;
    let seconds: Vec<BaseRelation> = bc.iter().collect();
    for first in ab.iter() {
        for &second in &seconds {
            compose_into(first, second, &mut set)?;
        }
    }
    Ok(set)
}

/// The sectors that the sum of angles from sectors `a` and `b` can lie in.
#[inline]
fn sums(a: i32, b: i32) -> Range<i32> {
    // Two open sectors, which are the odd ones, add up to three.
    let slack = a & b & 1;
    a + b - slack..a + b + slack + 1
}

/// Runs the algorithm forwards: visits each A–C with each (u, v, w) that admits it.
#[inline]
fn derivations(ab: BaseRelation, bc: BaseRelation, mut visit: impl FnMut(BaseRelation, Option<[i32; 3]>)) {
    let m = ab.m();
    match (ab.parts(), bc.parts()) {
        (Same(i), Same(k)) => {
            for s in sums(i.get(), k.get()) {
                visit(m.same(s), None);
            }
        }
        (Same(i), Apart(k, l)) => {
            for s in sums(i.get(), k.get()) {
                visit(m.apart(s, l.get()), None);
            }
        }
        (Apart(i, j), Same(k)) => {
            for t in sums(j.get(), -k.get()) {
                visit(m.apart(i.get(), t), None);
            }
        }
        (Apart(i, j), Apart(k, l)) => {
            // C may be back at A's position.
            if j == k {
                for s in sums(i.get(), -l.get()) {
                    visit(m.same(s), None);
                }
            }
            for v in sums(k.get(), -j.get()) {
                triangles_with(m, v, |u, w| {
                    for s in sums(i.get(), -u) {
                        for t in sums(l.get(), w) {
                            visit(m.apart(s, t), Some([u, v, w]));
                        }
                    }
                });
            }
        }
    }
}

/// Visits every (u, w) with `triangle(u, v, w)`.
#[inline]
fn triangles_with(m: Granularity, v: i32, mut visit: impl FnMut(i32, i32)) {
    let half = 2 * m.get() as i32;
    let v = m.sector(v).get();
    // A flat triangle has one half turn and two zero angles.
    if v == 0 {
        visit(0, half);
        visit(half, 0);
    } else if v == half {
        visit(0, 0);
    } else {
        let sign = if v < half { 1 } else { -1 };
        // What v leaves of a half turn, for u and w to share.
        let rest = (half - v).abs();
        for u in 1..rest + 1 {
            for w in sums(rest, -u).filter(|&w| w > 0) {
                visit(sign * u, sign * w);
            }
        }
    }
}
