//! The converse of every base relation, read from geometry once, as the checks look up millions.

use crate::parallel;
use opra_geom::{Error, Oracle};
use opra_relation::BaseRelation;

pub(super) struct Converses(Vec<BaseRelation>);

impl Converses {
    pub(super) fn read(oracle: &Oracle) -> Result<Self, Error> {
        let relations: Vec<BaseRelation> = oracle.m().relations().collect();
        let mut converses = Vec::with_capacity(relations.len());
        for converse in parallel::map(relations.len(), &|place| oracle.converse(relations[place])) {
            converses.push(converse?);
        }
        Ok(Self(converses))
    }

    #[inline]
    pub(super) fn of(&self, relation: BaseRelation) -> BaseRelation {
        self.0[relation.index() as usize]
    }
}
