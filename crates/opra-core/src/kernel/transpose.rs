//! The converse of a set, up to m = 16: its matrix transposed, and its same-position row negated.
//!
//! `SIDE` is 8, 16, 32 or 64 throughout. A smaller matrix is padded with zeros.

use super::bits::{negated, pack_row, unpack_row};
use super::layout::{Layout, low_bits};

/// Writes the converse of a set with exactly `SIDE` sectors, so that its rows fill its words.
/// Both are the words of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn converse_packed<const SIDE: usize>(set: &[u64], converse: &mut [u64]) {
    let matrix_words = SIDE * SIDE / 64;
    converse[matrix_words] = negated(set[matrix_words], SIDE as u32);
    converse[..matrix_words].copy_from_slice(&set[..matrix_words]);
    transpose_packed::<SIDE>(&mut converse[..matrix_words]);
}

/// Adds the converse of a set with at most `SIDE` sectors. Both are the words of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn converse_padded<const SIDE: usize>(layout: Layout, set: &[u64], converse: &mut [u64]) {
    let mut matrix = [0; SIDE];
    for (i, row) in matrix[..layout.sectors].iter_mut().enumerate() {
        *row = unpack_row(layout, set, i);
    }
    transpose(&mut matrix);
    for (i, &row) in matrix[..layout.sectors].iter().enumerate() {
        pack_row(layout, i, row, converse);
    }
    let same = unpack_row(layout, set, layout.sectors);
    pack_row(layout, layout.sectors, negated(same, layout.bits), converse);
}

/// Transposes a square bit matrix that has a word for each row.
#[cfg_attr(optimized, inline(always))]
pub(super) fn transpose<const SIDE: usize>(matrix: &mut [u64; SIDE]) {
    let rows_a_word = 64 / SIDE;
    let mut packed = [0; SIDE];
    let words = &mut packed[..SIDE / rows_a_word];
    for (i, row) in matrix.iter().enumerate() {
        words[i / rows_a_word] |= row << (i % rows_a_word * SIDE);
    }
    transpose_packed::<SIDE>(words);
    for (i, row) in matrix.iter_mut().enumerate() {
        *row = words[i / rows_a_word] >> (i % rows_a_word * SIDE) & low_bits(SIDE as u32);
    }
}

/// Transposes a matrix whose rows fill the words. For each size 1, 2, 4, …, it cuts the matrix into
/// squares of twice that size, and in each swaps the upper right quarter with the lower left.
#[cfg_attr(optimized, inline(always))]
fn transpose_packed<const SIDE: usize>(words: &mut [u64]) {
    let rows_a_word = 64 / SIDE;
    for level in 0..SIDE.ilog2() {
        let size = 1 << level;
        let left_columns = alternating_runs(size);
        if size < rows_a_word {
            // Both quarters are in one word, `gap` bits apart.
            let upper_rows = alternating_runs(size * SIDE);
            let gap = size * (SIDE - 1);
            for word in words.iter_mut() {
                let differing = (*word >> gap ^ *word) & upper_rows & !left_columns;
                *word ^= differing | differing << gap;
            }
        } else {
            let words_apart = size / rows_a_word;
            for upper in (0..words.len()).filter(|word| word & words_apart == 0) {
                let lower = upper + words_apart;
                let differing = (words[upper] >> size ^ words[lower]) & left_columns;
                words[upper] ^= differing << size;
                words[lower] ^= differing;
            }
        }
    }
}

/// Runs of `length` ones and `length` zeros in turn, ones lowest.
#[cfg_attr(optimized, inline(always))]
fn alternating_runs(length: usize) -> u64 {
    u64::MAX / ((1 << length) + 1)
}
