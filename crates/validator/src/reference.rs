//! `opra-core` as an implementation under test. The main job validates this one.

use crate::implementation::Implementation;
use opra_core::kernel::{Kernel, SetRow};
use opra_core::{CompositionTable, Error, neighborhood};
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};

/// Up to this m, a kernel has code of its own for revising and for single sets.
const SMALL_M: u32 = 4;

/// Takes the name of a way to compose, the place of a B–C, and the composition by that way.
type CheckComposed<'a> = dyn FnMut(&str, usize, &RelationSet) + 'a;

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

    fn compose_pairs(&self, ab: BaseRelation, bcs: &[BaseRelation], check: &mut CheckComposed) -> Result<(), Error> {
        for (place, &bc) in bcs.iter().enumerate() {
            check("compose", place, &opra_core::compose(ab, bc)?);
            if let Some(table) = &self.table {
                check("the table", place, &table.get(ab, bc)?);
            }
        }
        Ok(())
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

    fn compose_every_way(&self, ab: BaseRelation, bcs: &[BaseRelation], check: &mut CheckComposed) {
        let composed = self.compose_pairs(ab, bcs, check).and_then(|()| compose_by_kernels(ab, bcs, check));
        composed.expect("the reference is asked at the granularity it was made for");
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

fn compose_by_kernels(ab: BaseRelation, bcs: &[BaseRelation], check: &mut CheckComposed) -> Result<(), Error> {
    let m = ab.m();
    // There are none for a large m.
    let Ok(kernels) = Kernel::available(m) else { return Ok(()) };
    let left = RelationSet::single(ab)?;
    let mut right = SetRow::universal(m, bcs.len())?;
    for (place, &bc) in bcs.iter().enumerate() {
        right.set(place, &RelationSet::single(bc)?)?;
    }
    for mut kernel in kernels {
        let way = format!("the {} kernel", kernel.name());
        let composed = kernel.compose_row(&left, &right)?;
        for place in 0..bcs.len() {
            check(&way, place, &composed.get(place));
        }
        if m.get() <= SMALL_M {
            let revised = compose_by_revising(&mut kernel, &left, &right, bcs.len())?;
            for place in 0..bcs.len() {
                check(&way, place, &revised.get(place));
                check(&way, place, &kernel.compose(&left, &right.get(place))?);
            }
        }
    }
    Ok(())
}

/// Revising universal labels leaves the compositions. The left operand is a label of the revised row
/// itself, so both rows get one more place, after the `count` that `right` has.
fn compose_by_revising(kernel: &mut Kernel, left: &RelationSet, right: &SetRow, count: usize) -> Result<SetRow, Error> {
    let mut target = SetRow::universal(left.m(), count + 1)?;
    target.set(count, left)?;
    let mut right = right.clone();
    right.resize(count + 1);
    kernel.revise(&mut target, count, &right, &mut Vec::new());
    Ok(target)
}
