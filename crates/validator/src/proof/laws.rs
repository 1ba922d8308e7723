//! The laws of identity and converse.

use super::Failures;
use super::orbits::is_least_of_its_class;
use crate::{Check, Implementation};
use opra_geom::{Error, Oracle};
use opra_relation::{BaseRelation, Granularity, Triple};
use rayon::prelude::*;

/// The converse of every base relation, read from geometry.
pub(super) struct Converses(Vec<BaseRelation>);

impl Converses {
    pub(super) fn read(oracle: &Oracle) -> Result<Self, Error> {
        let all: Vec<BaseRelation> = oracle.m().relations().collect();
        all.into_par_iter().map(|relation| oracle.converse(relation)).collect::<Result<_, _>>().map(Self)
    }

    #[inline]
    pub(super) fn of(&self, relation: BaseRelation) -> BaseRelation {
        self.0[relation.index() as usize]
    }
}

pub(super) fn check(
    m: Granularity,
    converses: &Converses,
    implementation: &impl Implementation,
    orbits: bool,
) -> Result<Failures, Error> {
    let mut failures = Failures::default();
    let identity = implementation.identity(m).unwrap_or(m.same(0));
    for relation in m.relations() {
        let converse = converses.of(relation);
        if let Some(claimed) = implementation.converse(relation).filter(|&claimed| claimed != converse) {
            failures.add(Check::Law, None, || format!("the converse of {relation} is {converse}, not {claimed}"));
        }
        if orbits && !is_least_of_its_class(relation) {
            continue;
        }
        for other in m.relations() {
            let laws = [
                (Triple::new(identity, relation, other)?, other == relation, "the identity is neutral on the left"),
                (Triple::new(relation, identity, other)?, other == relation, "the identity is neutral on the right"),
                (
                    Triple::new(relation, other, identity)?,
                    other == converse,
                    "only the converse leads back to the identity",
                ),
            ];
            for (triple, expected, law) in laws {
                if implementation.admits(triple) != expected {
                    failures.add(Check::Law, Some(triple), || format!("it breaks the law that {law}"));
                }
            }
        }
    }
    Ok(failures)
}
