//! A constraint at another granularity, for refutations whose labels are coarser than the network.

use super::ticks::sector_at;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, RelationSet, Sector};
use std::ops::RangeInclusive;

const FITS: &str = "the labels have this granularity";

/// The relations at `m` that share a configuration with a member of the set.
pub(super) fn coarsened(set: &RelationSet, m: Granularity) -> RelationSet {
    if set.m() == m {
        return set.clone();
    }
    let overlapping = |sector| overlapping(sector, set.m(), m);
    let mut coarse = RelationSet::empty(m).expect(FITS);
    for relation in set.iter() {
        match relation.parts() {
            Same(i) => {
                for i in overlapping(i) {
                    coarse.insert(m.same(i)).expect(FITS);
                }
            }
            Apart(i, j) => {
                for i in overlapping(i) {
                    for j in overlapping(j) {
                        coarse.insert(m.apart(i, j)).expect(FITS);
                    }
                }
            }
        }
    }
    coarse
}

/// The sectors at `coarse` that share a direction with a sector at `fine`.
fn overlapping(sector: Sector, fine: Granularity, coarse: Granularity) -> RangeInclusive<i32> {
    // The unit is π / (4 · fine · coarse). The rays of both granularities are then at multiples
    // of 4, so that a step of one unit from a ray reaches no other.
    let between_fine_rays = 4 * i64::from(coarse.get());
    let between_coarse_rays = 4 * i64::from(fine.get());
    let middle = i64::from(sector.get()) * between_fine_rays / 2;
    let reach = if sector.is_ray() { 0 } else { between_fine_rays / 2 - 1 };
    let first = sector_at(middle - reach, between_coarse_rays);
    let last = sector_at(middle + reach, between_coarse_rays);
    first as i32..=last as i32
}
