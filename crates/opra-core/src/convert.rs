//! From one granularity to another.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{Error, Granularity, RelationSet, Sector};
use std::ops::RangeInclusive;

/// The relations at granularity `to` that can hold where a member of the set does.
///
/// If the set's m divides `to`, the result describes exactly the same configurations. If `to`
/// divides it, each member lies in exactly one relation of the result. In every case the result
/// is the smallest set that loses no configuration.
pub fn convert(set: &RelationSet, to: Granularity) -> Result<RelationSet, Error> {
    let mut converted = RelationSet::empty(to)?;
    for relation in set.iter() {
        match relation.parts() {
            Same(i) => {
                for i in overlapping(i, to) {
                    converted.insert(to.same(i))?;
                }
            }
            Apart(i, j) => {
                for i in overlapping(i, to) {
                    for j in overlapping(j, to) {
                        converted.insert(to.apart(i, j))?;
                    }
                }
            }
        }
    }
    Ok(converted)
}

/// The sectors at `to` that share a direction with `sector`. Both granularities are within the
/// limit of sets, so the products fit.
fn overlapping(sector: Sector, to: Granularity) -> RangeInclusive<i32> {
    let from = sector.m().get();
    let to = to.get();
    // The new rays around an old one. Ray r is sector 2r, so their sum is the sector that holds it.
    let ray_below = |ray: u32| (ray * to / from) as i32;
    let ray_above = |ray: u32| (ray * to).div_ceil(from) as i32;
    let ray = sector.get() as u32 / 2;
    if sector.is_ray() {
        let holder = ray_below(ray) + ray_above(ray);
        holder..=holder
    } else {
        2 * ray_below(ray) + 1..=2 * ray_above(ray + 1) - 1
    }
}
