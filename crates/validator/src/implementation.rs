//! What the validator asks of an implementation, and `opra-core`'s answers.

use opra_core::kernel::{Kernel, SetRow};
use opra_core::{CompositionTable, neighborhood};
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};

/// An implementation under test. Only the predicate is required; each other part is checked if
/// it answers.
pub trait Implementation: Sync {
    /// Whether the triple is an entry of the composition table.
    fn admits(&self, triple: Triple) -> bool;

    /// The sectors (u, v, w) for an admitted triple's witness. Without them the oracle finds its own.
    fn corners(&self, _triple: Triple) -> Option<[Sector; 3]> {
        None
    }

    /// The composition of two base relations.
    fn compose(&self, _ab: BaseRelation, _bc: BaseRelation) -> Option<RelationSet> {
        None
    }

    /// For several ways to compose: calls `check(way, place, set)` with the composition of `ab`
    /// and `bcs[place]` by each of them.
    fn compose_every_way(
        &self,
        ab: BaseRelation,
        bcs: &[BaseRelation],
        check: &mut dyn FnMut(&str, usize, &RelationSet),
    ) {
        for (place, &bc) in bcs.iter().enumerate() {
            self.compose(ab, bc).inspect(|set| check("compose", place, set));
        }
    }

    /// The converse of a base relation.
    fn converse(&self, _relation: BaseRelation) -> Option<BaseRelation> {
        None
    }

    /// The identity relation.
    fn identity(&self, _m: Granularity) -> Option<BaseRelation> {
        None
    }

    /// The paper's `turn`.
    fn turn(&self, _m: Granularity, _sectors: [i32; 3]) -> Option<bool> {
        None
    }

    /// The paper's `triangle`.
    fn triangle(&self, _m: Granularity, _sectors: [i32; 3]) -> Option<bool> {
        None
    }

    /// The conceptual neighbours of a base relation.
    fn neighbors(&self, _relation: BaseRelation) -> Option<Vec<BaseRelation>> {
        None
    }
}

impl<F: Fn(Triple) -> bool + Sync> Implementation for F {
    #[inline]
    fn admits(&self, triple: Triple) -> bool {
        self(triple)
    }
}

/// `opra-core`: its predicate, composition, table, every kernel that this processor runs, and
/// its neighbourhood graph.
#[derive(Debug)]
pub struct Reference {
    table: Option<CompositionTable>,
}

impl Reference {
    /// The implementation at one granularity.
    pub fn new(m: Granularity) -> Self {
        Self { table: CompositionTable::new(m).ok() }
    }
}

impl Implementation for Reference {
    #[inline(always)]
    fn admits(&self, triple: Triple) -> bool {
        opra_core::opra(triple)
    }

    #[inline(always)]
    fn corners(&self, triple: Triple) -> Option<[Sector; 3]> {
        opra_core::corners(triple)
    }

    fn compose(&self, ab: BaseRelation, bc: BaseRelation) -> Option<RelationSet> {
        opra_core::compose(ab, bc).ok()
    }

    fn compose_every_way(
        &self,
        ab: BaseRelation,
        bcs: &[BaseRelation],
        check: &mut dyn FnMut(&str, usize, &RelationSet),
    ) {
        let mut ask = || -> Result<(), opra_core::Error> {
            for (place, &bc) in bcs.iter().enumerate() {
                check("compose", place, &opra_core::compose(ab, bc)?);
                if let Some(table) = &self.table {
                    check("the table", place, &table.get(ab, bc)?);
                }
            }
            let Ok(kernels) = Kernel::available(ab.m()) else { return Ok(()) };
            let mut row = SetRow::universal(ab.m(), bcs.len())?;
            bcs.iter().enumerate().try_for_each(|(place, &bc)| row.set(place, &RelationSet::single(bc)?))?;
            for mut kernel in kernels {
                let composed = kernel.compose_row(&RelationSet::single(ab)?, &row)?;
                let way = format!("the {} kernel", kernel.name());
                (0..bcs.len()).for_each(|place| check(&way, place, &composed.get(place)));
                // Up to m = 4, a kernel has code of its own for revising and for single sets.
                if ab.m().get() <= 4 {
                    let (first, last) = (RelationSet::single(ab)?, bcs.len());
                    let (mut target, mut right) = (SetRow::universal(ab.m(), last + 1)?, row.clone());
                    right.resize(last + 1);
                    target.set(last, &first)?;
                    kernel.revise(&mut target, last, &right, &mut Vec::new());
                    for place in 0..last {
                        check(&way, place, &target.get(place));
                        check(&way, place, &kernel.compose(&first, &row.get(place))?);
                    }
                }
            }
            Ok(())
        };
        ask().expect("the reference is asked at the granularity it was made for");
    }

    fn converse(&self, relation: BaseRelation) -> Option<BaseRelation> {
        Some(opra_core::converse(relation))
    }

    fn identity(&self, m: Granularity) -> Option<BaseRelation> {
        Some(opra_core::identity(m))
    }

    #[inline]
    fn turn(&self, m: Granularity, [i, j, k]: [i32; 3]) -> Option<bool> {
        Some(opra_core::turn(m, i, j, k))
    }

    #[inline]
    fn triangle(&self, m: Granularity, [i, j, k]: [i32; 3]) -> Option<bool> {
        Some(opra_core::triangle(m, i, j, k))
    }

    fn neighbors(&self, relation: BaseRelation) -> Option<Vec<BaseRelation>> {
        Some(neighborhood::neighbors(relation))
    }
}
