//! Angles as whole numbers, so that adding and comparing them is exact.
//!
//! *Ticks* are like sectors but finer. An even tick is an exact angle, and an odd one is the open
//! range between its two neighbours. Both are counted on the unrolled circle: a turn more is another number.

use opra_relation::Granularity;

/// The ticks to a sector. A tick is π / (2m · 4096).
pub const TICKS: i64 = 4096;

/// The lowest and the highest tick, or sector, that an angle can lie in.
pub(crate) type Range = [i64; 2];

/// Whether a tick, or a sector, is an open range and not an exact angle.
pub(crate) fn is_open(tick: i64) -> bool {
    tick % 2 != 0
}

/// The exact angle at the upper end of a tick.
pub(crate) fn upper_end(tick: i64) -> i64 {
    if is_open(tick) { tick + 1 } else { tick }
}

/// The exact angle at the lower end of a tick.
pub(crate) fn lower_end(tick: i64) -> i64 {
    if is_open(tick) { tick - 1 } else { tick }
}

/// The highest tick that the sum of angles from two ticks can lie in.
pub(crate) fn highest_sum(a: i64, b: i64) -> i64 {
    // Two open ticks can together pass the exact angle a + b.
    if is_open(a) && is_open(b) { a + b + 1 } else { a + b }
}

/// π, in ticks.
pub(crate) fn half_turn(m: Granularity) -> i64 {
    2 * i64::from(m.get()) * TICKS
}

pub(crate) fn first_tick_of(sector: i64) -> i64 {
    if is_open(sector) { (sector - 1) * TICKS + 1 } else { sector * TICKS }
}

pub(crate) fn last_tick_of(sector: i64) -> i64 {
    if is_open(sector) { (sector + 1) * TICKS - 1 } else { sector * TICKS }
}

/// The sector that a tick lies in.
pub(crate) fn sector_of(tick: i64) -> i64 {
    sector_at(tick, 2 * TICKS)
}

/// The sector of an angle, in a unit of which `between_rays` lead from one ray to the next.
pub(super) fn sector_at(angle: i64, between_rays: i64) -> i64 {
    let ray_below = 2 * angle.div_euclid(between_rays);
    if angle.rem_euclid(between_rays) == 0 { ray_below } else { ray_below + 1 }
}
