//! Between the two orders of a set's bits.
//!
//! A `RelationSet` has one bit a relation, without gaps. The kernels have a set as *rows*: 4m for
//! the relations `i_j`, and a last one with `s_i` at sector −i. A row is one word, or past m = 16
//! four, as the [`Layout`] says.

use super::layout::{Layout, SPREAD, low_bits};

/// Adds a set, given by the words of its rows, to the words of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn pack(layout: Layout, rows: impl Iterator<Item = u64>, set: &mut [u64]) {
    for (place, word) in rows.enumerate() {
        if layout.words == 1 {
            pack_row(layout, place, word, set);
        } else if word != 0 {
            pack_spread(layout, place, word, set);
        }
    }
}

/// The word at one `place` among the rows of a `RelationSet`: the inverse of [`pack`].
#[cfg_attr(optimized, inline(always))]
pub(super) fn unpack(layout: Layout, set: &[u64], place: usize) -> u64 {
    if layout.words == 1 { unpack_row(layout, set, place) } else { unpack_spread(layout, set, place) }
}

/// Adds row `i` to the set, if a row is one word.
#[cfg_attr(optimized, inline(always))]
pub(super) fn pack_row(layout: Layout, i: usize, row: u64, set: &mut [u64]) {
    let row = if i == layout.sectors { negated(row, layout.bits) } else { row };
    let index = i * layout.sectors / 64;
    let shift = (i * layout.sectors % 64) as u32;
    set[index] |= row << shift;
    if shift + layout.bits > 64 {
        set[index + 1] |= row >> (64 - shift);
    }
}

/// Row `i` of the set, if a row is one word.
#[cfg_attr(optimized, inline(always))]
pub(super) fn unpack_row(layout: Layout, set: &[u64], i: usize) -> u64 {
    let index = i * layout.sectors / 64;
    let shift = (i * layout.sectors % 64) as u32;
    let from_next_word = if shift + layout.bits > 64 { set[index + 1] << (64 - shift) } else { 0 };
    let row = (set[index] >> shift | from_next_word) & layout.lane();
    if i == layout.sectors { negated(row, layout.bits) } else { row }
}

fn pack_spread(layout: Layout, place: usize, word: u64, set: &mut [u64]) {
    for bit in ones::<64>(word) {
        let index = relation_index(layout, place, bit);
        set[index / 64] |= 1 << (index % 64);
    }
}

fn unpack_spread(layout: Layout, set: &[u64], place: usize) -> u64 {
    let mut word = 0;
    for bit in 0..layout.bits as usize {
        let index = relation_index(layout, place, bit);
        word |= (set[index / 64] >> (index % 64) & 1) << bit;
    }
    word
}

/// The relation that a bit stands for, in the word at `place` among rows that are spread.
#[inline]
fn relation_index(layout: Layout, place: usize, bit: usize) -> usize {
    let sectors = layout.sectors;
    let row = place / SPREAD;
    let sector = bit * SPREAD + place % SPREAD;
    let column = if row == sectors { (sectors - sector) % sectors } else { sector };
    row * sectors + column
}

/// The size of a set, from the words of its rows. Narrow rows are gathered into full words first,
/// because the baseline processor has no instruction that counts bits.
#[cfg_attr(optimized, inline(always))]
pub(super) fn count_bits(layout: Layout, rows: impl Iterator<Item = u64>) -> u32 {
    let mut total = 0;
    let mut gathered = 0_u64;
    let mut lanes_used = 0;
    for row in rows {
        gathered = gathered.wrapping_shl(layout.bits) | row;
        lanes_used += 1;
        if lanes_used == layout.lanes {
            total += gathered.count_ones();
            gathered = 0;
            lanes_used = 0;
        }
    }
    total + gathered.count_ones()
}

/// Moves every sector t of a row of `bits` bits to −t.
#[cfg_attr(optimized, inline(always))]
pub(super) fn negated(row: u64, bits: u32) -> u64 {
    // Reversing moves t to −1 − t, and a rotation by one does the rest.
    let reversed = row.reverse_bits() >> (64 - bits);
    (reversed << 1 | reversed >> (bits - 1)) & low_bits(bits)
}

/// The places of the bits that are set, all of which are below `END`.
/// Knowing that bound saves the caller's loop its range checks.
#[cfg_attr(optimized, inline(always))]
pub(super) fn ones<const END: usize>(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = word.trailing_zeros() as usize;
        word &= word.wrapping_sub(1);
        (lowest < END).then_some(lowest)
    })
}
