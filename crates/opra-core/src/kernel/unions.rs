//! The union of any chosen rows of a matrix, in a few look-ups.
//!
//! A composition asks for 16m² such unions of one right operand, so a table soon pays for itself.
//! [`Nibbles`] serves up to m = 4, and [`Runs`] above that.

use super::layout::{Layout, NARROW_SECTORS};
use super::stencil;
use super::vector::{Line, Vector, Words, load, store};

/// A table over the 4m rows of a matrix, kept in lines that the caller owns.
pub(super) trait Unions {
    /// Builds the stencil, whose entries choose the rows.
    fn build_stencil<const K: usize>(layout: Layout, left: &[[u64; K]], stencil: &mut [[u64; K]]);
    /// The table's size in rows.
    fn rows(layout: Layout) -> usize;
    /// Where the caller puts row `k` before calling `complete`.
    fn place<const K: usize>(layout: Layout, k: usize) -> usize;
    /// Works out the rest of the table from the single rows.
    fn complete<V: Vector, const K: usize>(layout: Layout, table: &mut [[Line; K]]);
    /// The union of the rows whose sectors are in `chosen`.
    fn of<V: Vector, const K: usize>(layout: Layout, table: &[[Line; K]], chosen: [u64; K]) -> [V; K];
}

/// All 16 unions of every four rows: m look-ups and no branch. Best for small m.
///
/// The table has a group for each nibble of a choice, and the nibble's value is the place in it.
pub(super) struct Nibbles;

/// The entries of a group.
const GROUP: usize = 16;

impl Unions for Nibbles {
    #[cfg_attr(optimized, inline(always))]
    fn build_stencil<const K: usize>(layout: Layout, left: &[[u64; K]], stencil: &mut [[u64; K]]) {
        let mut rows = [0; NARROW_SECTORS + 1];
        let mut entries = [0; NARROW_SECTORS * NARROW_SECTORS];
        for (narrow, wide) in rows.iter_mut().zip(left) {
            *narrow = wide[0] as u16;
        }
        stencil::build_narrow(layout.sectors as u32 / 4, &rows, &mut entries);
        for (wide, &narrow) in stencil.iter_mut().zip(&entries) {
            wide[0] = narrow.into();
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn rows(layout: Layout) -> usize {
        GROUP * (layout.sectors / 4)
    }

    #[cfg_attr(optimized, inline(always))]
    fn place<const K: usize>(_: Layout, k: usize) -> usize {
        GROUP * (k / 4) + (1 << (k % 4))
    }

    #[cfg_attr(optimized, inline(always))]
    fn complete<V: Vector, const K: usize>(_: Layout, table: &mut [[Line; K]]) {
        for group in table.as_chunks_mut::<GROUP>().0 {
            let none = <[V; K]>::splat(0);
            let [a, b, c, d]: [[V; K]; 4] = [load(&group[1]), load(&group[2]), load(&group[4]), load(&group[8])];
            let low = [none, a, b, a.or(b)];
            let high = [none, c, d, c.or(d)];
            for (nibble, entry) in group.iter_mut().enumerate() {
                store(low[nibble % 4].or(high[nibble / 4]), entry);
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn of<V: Vector, const K: usize>(_: Layout, table: &[[Line; K]], chosen: [u64; K]) -> [V; K] {
        let mut union = <[V; K]>::splat(0);
        let mut rest = chosen[0];
        for group in table.as_chunks::<GROUP>().0 {
            union = union.or(load(&group[rest as usize % GROUP]));
            rest >>= 4;
        }
        union
    }
}

/// The unions of 1, 2, 4, … neighbouring rows: two look-ups for each run of chosen rows.
/// At large m, sets are mostly a few long runs.
///
/// Level n of the table has 4m entries, each the union of the 2ⁿ rows from its own on. Rows are
/// in the order of the bits of a choice, word by word, so that a run of bits is a run of rows.
pub(super) struct Runs;

impl Unions for Runs {
    #[cfg_attr(optimized, inline(always))]
    fn build_stencil<const K: usize>(layout: Layout, left: &[[u64; K]], stencil: &mut [[u64; K]]) {
        // Up to m = 16 the caller's vectors save a tenth of a revision, which is worth a copy for each.
        if K == 1 { stencil::build(layout, left, stencil) } else { stencil::build_wide(layout, left, stencil) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn rows(layout: Layout) -> usize {
        let levels = layout.bits.ilog2() as usize + 1;
        levels * layout.sectors
    }

    #[cfg_attr(optimized, inline(always))]
    fn place<const K: usize>(layout: Layout, k: usize) -> usize {
        k % K * layout.bits as usize + k / K
    }

    #[cfg_attr(optimized, inline(always))]
    fn complete<V: Vector, const K: usize>(layout: Layout, table: &mut [[Line; K]]) {
        for level in 0..layout.bits.ilog2() as usize {
            let start = level * layout.sectors;
            let length = 1 << level;
            for first in start..start + layout.sectors - length {
                let union: [V; K] = load(&table[first]).or(load(&table[first + length]));
                store(union, &mut table[first + layout.sectors]);
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn of<V: Vector, const K: usize>(layout: Layout, table: &[[Line; K]], chosen: [u64; K]) -> [V; K] {
        let mut union = <[V; K]>::splat(0);
        for (word, mut rest) in chosen.into_iter().enumerate() {
            while rest != 0 {
                let first = rest.trailing_zeros() as usize;
                // The carry clears the lowest run, and sets the bit after it.
                let past_run = rest.wrapping_add(1 << first);
                let length = past_run.trailing_zeros() as usize - first;
                // Two entries cover the run: one from its start, and one up to its end.
                let level = length.ilog2() as usize;
                let start = level * layout.sectors + word * layout.bits as usize + first;
                union = union.or(load(&table[start])).or(load(&table[start + length - (1 << level)]));
                rest &= past_run;
            }
        }
        union
    }
}
