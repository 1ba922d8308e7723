//! Bit work on the lines of one set.

use super::layout::{Layout, low_bits};

/// Adds a set's lines to `out`, in the bit order of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn pack(layout: Layout, lines: impl Iterator<Item = u64>, out: &mut [u64]) {
    let Layout { sectors, words, bits, .. } = layout;
    for (line, word) in lines.enumerate() {
        if words == 1 {
            let word = if line == sectors { negated(word, bits) } else { word };
            let (index, shift) = (line * sectors / 64, (line * sectors % 64) as u32);
            out[index] |= word << shift;
            if shift + bits > 64 {
                out[index + 1] |= word >> (64 - shift);
            }
        } else if word != 0 {
            for bit in (0..bits as usize).filter(|bit| word >> bit & 1 == 1) {
                let index = relation_index(layout, line, bit);
                out[index / 64] |= 1 << (index % 64);
            }
        }
    }
}

/// One line of the set that has these bits: the inverse of `pack`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn unpack(layout: Layout, source: &[u64], line: usize) -> u64 {
    let Layout { sectors, words, bits, .. } = layout;
    if words == 1 {
        let (index, shift) = (line * sectors / 64, (line * sectors % 64) as u32);
        let spill = if shift + bits > 64 { source[index + 1] << (64 - shift) } else { 0 };
        let row = (source[index] >> shift | spill) & low_bits(bits);
        if line == sectors { negated(row, bits) } else { row }
    } else {
        let member = |index: usize| source[index / 64] >> (index % 64) & 1;
        (0..bits as usize).fold(0, |row, bit| row | member(relation_index(layout, line, bit)) << bit)
    }
}

/// The relation that a bit of a line stands for.
fn relation_index(Layout { sectors, words, .. }: Layout, line: usize, bit: usize) -> usize {
    let (row, column) = (line / words, bit * words + line % words);
    row * sectors + if row == sectors { (sectors - column) % sectors } else { column }
}

/// Packs narrow rows into full words first: the baseline processor has no bit-count instruction.
#[cfg_attr(optimized, inline(always))]
pub(super) fn count_bits(layout: Layout, rows: impl Iterator<Item = u64>) -> u32 {
    let (mut total, mut packed, mut lanes) = (0, 0_u64, 0);
    for row in rows {
        packed = packed.wrapping_shl(layout.bits) | row;
        lanes += 1;
        if lanes == layout.lanes {
            (total, packed, lanes) = (total + packed.count_ones(), 0, 0);
        }
    }
    total + packed.count_ones()
}

/// Moves every sector t of a row of `bits` bits to −t.
#[cfg_attr(optimized, inline(always))]
pub(super) fn negated(row: u64, bits: u32) -> u64 {
    let reversed = row.reverse_bits() >> (64 - bits);
    (reversed << 1 | reversed >> (bits - 1)) & low_bits(bits)
}

/// Transposes a square bit matrix.
#[cfg_attr(optimized, inline(always))]
pub(super) fn transpose<const SIDE: usize>(matrix: &mut [u64; SIDE]) {
    let per_word = 64 / SIDE;
    let mut packed = [0; SIDE];
    for (row, bits) in matrix.iter().enumerate() {
        packed[row / per_word] |= bits << (row % per_word * SIDE);
    }
    let words = &mut packed[..SIDE / per_word];
    transpose_packed::<SIDE>(words);
    for (row, bits) in matrix.iter_mut().enumerate() {
        *bits = words[row / per_word] >> (row % per_word * SIDE) & low_bits(SIDE as u32);
    }
}

/// The converse of a set with `SIDE` sectors, whose rows fill its words, in the bit order of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn converse_packed<const SIDE: usize>(set: &[u64], converse: &mut [u64]) {
    let same = SIDE * SIDE / 64;
    converse[same] = negated(set[same], SIDE as u32);
    converse[..same].copy_from_slice(&set[..same]);
    transpose_packed::<SIDE>(&mut converse[..same]);
}

/// Adds the converse of a set to `converse`, for rows of one word and at most `SIDE` bits.
#[cfg_attr(optimized, inline(always))]
pub(super) fn converse_by_lines<const SIDE: usize>(layout: Layout, set: &[u64], converse: &mut [u64]) {
    let mut matrix = [0; SIDE];
    for (line, row) in matrix[..layout.sectors].iter_mut().enumerate() {
        *row = unpack(layout, set, line);
    }
    transpose(&mut matrix);
    let same = negated(unpack(layout, set, layout.sectors), layout.bits);
    pack(layout, (0..layout.sectors + 1).map(|line| if line < layout.sectors { matrix[line] } else { same }), converse);
}

/// Swaps ever larger blocks. The rows fill the words, so that one operation swaps in several of them.
#[cfg_attr(optimized, inline(always))]
fn transpose_packed<const SIDE: usize>(words: &mut [u64]) {
    let per_word = 64 / SIDE;
    // Alternating runs of `size` ones and zeros, ones lowest.
    let low_runs = |size: usize| u64::MAX / ((1 << size) + 1);
    for size in (0..SIDE.ilog2()).map(|level| 1 << level) {
        if size < per_word {
            let (upper_right, gap) = (low_runs(size * SIDE) & !low_runs(size), size * (SIDE - 1));
            for word in words.iter_mut() {
                let swapped = (*word >> gap ^ *word) & upper_right;
                *word ^= swapped | swapped << gap;
            }
        } else {
            let apart = size / per_word;
            for upper in (0..words.len()).filter(|word| word & apart == 0) {
                let swapped = (words[upper] >> size ^ words[upper + apart]) & low_runs(size);
                words[upper] ^= swapped << size;
                words[upper + apart] ^= swapped;
            }
        }
    }
}
