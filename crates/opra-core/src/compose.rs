//! Weak composition: the relations A–C that are possible given A–B and B–C.
//!
//! `forward.rs` finds them, and this file gathers them in sets and lists. The proof for every m does not
//! read it, so `validator --m all` runs it, up to the largest m.

use crate::Error;
use crate::kernel::Kernel;
use crate::machine::{compose_forwards, corners};
use opra_relation::{BaseRelation, Granularity, RelationSet, Triple};
use std::cell::{Cell, RefCell};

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
        let words = Cell::from_mut(words).as_slice_of_cells();
        compose_forwards(ab, bc, move |ac, _| {
            let word = &words[(ac.index() / 64) as usize];
            word.set(word.get() | 1 << (ac.index() % 64));
        });
    });
    Ok(())
}

/// Visits each member of the composition once, in time proportional to their number.
/// It needs no set, so it works at every m.
pub fn compose_each(
    ab: BaseRelation,
    bc: BaseRelation,
    visit: impl FnMut(BaseRelation),
) -> Result<(), opra_relation::Error> {
    let m = ab.m();
    m.require(bc.m())?;
    let visit = RefCell::new(visit);
    compose_forwards(ab, bc, |ac, angles| {
        // Several triangles may lead to one member; `corners` picks exactly one of them.
        let chosen = Triple::new(ab, bc, ac).ok().and_then(corners);
        if chosen == angles.map(|angles| angles.map(|angle| m.sector(angle))) {
            visit.borrow_mut()(ac);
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

/// The composition of two sets that are given by name, in rising order: the answer of `opra compose`.
/// It is here, below the validator, so that the validator can run it.
#[doc(hidden)]
pub fn compose_named(m: Granularity, ab: &str, bc: &str) -> Result<Vec<BaseRelation>, Error> {
    // Base relations need no set, so they work at every m.
    if let (Ok(ab), Ok(bc)) = (BaseRelation::parse(m, ab), BaseRelation::parse(m, bc)) {
        let mut members = Vec::new();
        compose_each(ab, bc, |ac| members.push(ac))?;
        members.sort_unstable();
        return Ok(members);
    }
    Ok(compose_sets(&RelationSet::parse(m, ab)?, &RelationSet::parse(m, bc)?)?.iter().collect())
}
