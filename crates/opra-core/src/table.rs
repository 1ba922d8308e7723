//! The whole composition table, in memory.

use crate::{Error, compose_into};
use opra_relation::{BaseRelation, Granularity, RelationSet};
use std::sync::OnceLock;

/// The composition of every pair of base relations. The entries for one A–B are computed when
/// first asked for, so threads can share a table and fill it together.
#[derive(Debug)]
pub struct CompositionTable {
    empty: RelationSet,
    /// By A–B: the words of its entries, one after the other.
    rows: Vec<OnceLock<Vec<u64>>>,
}

impl CompositionTable {
    /// The largest m, at which the full table takes 152 MB. It grows with m⁶;
    /// [`compose`](crate::compose) gives any entry at finer granularities.
    pub const MAX_M: u32 = 8;

    /// The table for `m`.
    pub fn new(m: Granularity) -> Result<Self, Error> {
        if m.get() > Self::MAX_M {
            return Err(Error::TooFine { what: "a table in memory", limit: Self::MAX_M, m });
        }
        Ok(Self { empty: RelationSet::empty(m)?, rows: m.relations().map(|_| OnceLock::new()).collect() })
    }

    /// The entry for A–B and B–C.
    pub fn get(&self, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
        self.empty.m().require(ab.m())?;
        self.empty.m().require(bc.m())?;
        Ok(self.entry(ab, bc))
    }

    /// Every entry as (A–B, B–C, composition), with A–B outermost.
    pub fn entries(&self) -> impl Iterator<Item = (BaseRelation, BaseRelation, RelationSet)> + '_ {
        let m = self.empty.m();
        m.relations().flat_map(move |ab| m.relations().map(move |bc| (ab, bc, self.entry(ab, bc))))
    }

    fn entry(&self, ab: BaseRelation, bc: BaseRelation) -> RelationSet {
        let row = self.rows[ab.index() as usize].get_or_init(|| self.compute_row(ab));
        let mut entry = self.empty.clone();
        entry.edit_words(|words| {
            let start = bc.index() as usize * words.len();
            words.copy_from_slice(&row[start..][..words.len()]);
        });
        entry
    }

    fn compute_row(&self, ab: BaseRelation) -> Vec<u64> {
        let mut entry = self.empty.clone();
        let mut row = Vec::with_capacity(self.rows.len() * entry.words().len());
        for bc in ab.m().relations() {
            entry.clear();
            compose_into(ab, bc, &mut entry).expect("a table has one granularity");
            row.extend_from_slice(entry.words());
        }
        row
    }
}
