//! A row of sets, stored side by side for the kernels.

use super::layout::{Layout, low_bits};
use super::vector::{LINE_WORDS, Line};
use crate::Error;
use opra_relation::{Granularity, RelationSet};

/// A list of relation sets of one granularity, such as one node's constraints to all others.
///
/// Like a slice, it panics on a place past its end.
#[derive(Debug, PartialEq, Eq)]
pub struct SetRow {
    m: Granularity,
    layout: Layout,
    len: usize,
    /// Blocks of 4m + 1 matrix rows. The last row has `s_i` at sector −i.
    /// Lanes past `len` hold the universal set, which composition keeps universal.
    lines: Vec<Line>,
}

/// Where one set lives: in these lines, at this word and shift.
#[derive(Clone, Copy)]
struct Lane {
    first_line: usize,
    word: usize,
    shift: u32,
}

impl SetRow {
    /// A row of `len` universal sets.
    pub fn universal(m: Granularity, len: usize) -> Result<Self, Error> {
        let mut row = Self { m, layout: Layout::checked(m)?, len: 0, lines: Vec::new() };
        row.resize(len);
        Ok(row)
    }

    /// The bytes that a row of `len` sets takes.
    pub fn bytes(m: Granularity, len: u64) -> Result<u128, Error> {
        let layout = Layout::checked(m)?;
        Ok(u128::from(len.div_ceil(layout.block_sets() as u64)) * (layout.block_lines() * size_of::<Line>()) as u128)
    }

    /// The granularity.
    #[inline]
    pub fn m(&self) -> Granularity {
        self.m
    }

    /// The number of sets.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the row has no sets.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Drops sets from the end, or appends universal ones.
    pub fn resize(&mut self, len: usize) {
        let shrinks = len < self.len;
        let lines = len.div_ceil(self.layout.block_sets()) * self.layout.block_lines();
        self.lines.reserve_exact(lines.saturating_sub(self.lines.len()));
        self.lines.resize(lines, Line([self.layout.full(); LINE_WORDS]));
        self.len = len;
        if shrinks {
            self.restore_padding();
        }
    }

    /// The number of relations in the set at `place`.
    #[inline]
    pub fn size(&self, place: usize) -> u32 {
        count_bits(self.layout, self.words_of(place))
    }

    /// The set at `place`.
    #[inline]
    pub fn get(&self, place: usize) -> RelationSet {
        let Layout { sectors, words, bits, .. } = self.layout;
        let mut set = RelationSet::empty(self.m).expect("rows have a lower limit than sets");
        set.edit_words(|out| {
            for (line, word) in self.words_of(place).enumerate().filter(|&(_, word)| word != 0) {
                if words == 1 {
                    let word = if line == sectors { negated(word, bits) } else { word };
                    let (index, shift) = (line * sectors / 64, (line * sectors % 64) as u32);
                    out[index] |= word << shift;
                    if shift + bits > 64 {
                        out[index + 1] |= word >> (64 - shift);
                    }
                } else {
                    for bit in (0..bits as usize).filter(|bit| word >> bit & 1 == 1) {
                        let index = self.relation_index(line, bit);
                        out[index / 64] |= 1 << (index % 64);
                    }
                }
            }
        });
        set
    }

    /// Replaces the set at `place`.
    #[inline]
    pub fn set(&mut self, place: usize, set: &RelationSet) -> Result<(), Error> {
        self.m.require(set.m())?;
        self.write(place, set);
        Ok(())
    }

    /// Intersects the set at `place` with the converse of `other[other_place]`, and returns the
    /// size of the result.
    ///
    /// # Panics
    /// If the granularities differ.
    #[inline]
    pub fn meet_converse(&mut self, place: usize, other: &Self, other_place: usize) -> u32 {
        assert_eq!(self.m, other.m);
        match self.layout.sectors {
            ..=8 => self.meet_transposed::<8>(place, other, other_place),
            9..=16 => self.meet_transposed::<16>(place, other, other_place),
            17..=32 => self.meet_transposed::<32>(place, other, other_place),
            33..=64 => self.meet_transposed::<64>(place, other, other_place),
            _ => {
                let both = self.get(place).intersection(&crate::converse_set(&other.get(other_place)));
                self.write(place, &both.expect("the granularities are equal"));
            }
        }
        self.size(place)
    }

    /// `meet_converse` for rows of one word and at most `SIDE` bits.
    #[inline]
    fn meet_transposed<const SIDE: usize>(&mut self, place: usize, other: &Self, other_place: usize) {
        let layout = self.layout;
        let mut words = other.words_of(other_place);
        let mut matrix = [0; SIDE];
        matrix[..layout.sectors].iter_mut().zip(&mut words).for_each(|(row, word)| *row = word);
        transpose(&mut matrix);
        let same = words.map(|word| negated(word, layout.bits));
        let Lane { first_line, word, shift } = self.lane(place);
        for (line, row) in self.lines[first_line..].iter_mut().zip(matrix[..layout.sectors].iter().copied().chain(same))
        {
            line.0[word] &= !((layout.lane() & !row) << shift);
        }
    }

    #[inline]
    pub(super) fn write(&mut self, place: usize, set: &RelationSet) {
        let Layout { sectors, words, bits, .. } = self.layout;
        let (source, lane) = (set.words(), self.lane(place));
        for line in 0..self.layout.block_lines() {
            let row = if words == 1 {
                let (index, shift) = (line * sectors / 64, (line * sectors % 64) as u32);
                let spill = if shift + bits > 64 { source[index + 1] << (64 - shift) } else { 0 };
                let row = (source[index] >> shift | spill) & low_bits(bits);
                if line == sectors { negated(row, bits) } else { row }
            } else {
                let member = |index: usize| source[index / 64] >> (index % 64) & 1;
                (0..bits as usize).fold(0, |row, bit| row | member(self.relation_index(line, bit)) << bit)
            };
            let stored = &mut self.lines[lane.first_line + line].0[lane.word];
            *stored = *stored & !(low_bits(bits) << lane.shift) | row << lane.shift;
        }
    }

    /// The relation that a bit of a block's line stands for.
    fn relation_index(&self, line: usize, bit: usize) -> usize {
        let Layout { sectors, words, .. } = self.layout;
        let (row, column) = (line / words, bit * words + line % words);
        row * sectors + if row == sectors { (sectors - column) % sectors } else { column }
    }

    #[inline]
    fn lane(&self, place: usize) -> Lane {
        assert!(place < self.len, "place {place} is past the end of a row of {} sets", self.len);
        self.lane_or_padding(place)
    }

    #[inline]
    fn lane_or_padding(&self, place: usize) -> Lane {
        let (word, lane) = (place / self.layout.lanes, place % self.layout.lanes);
        Lane {
            first_line: word / LINE_WORDS * self.layout.block_lines(),
            word: word % LINE_WORDS,
            shift: lane as u32 * self.layout.bits,
        }
    }

    /// The lines of one set, each moved to the lowest lane.
    #[inline]
    pub(super) fn words_of(&self, place: usize) -> impl Iterator<Item = u64> + '_ {
        let (Lane { first_line, word, shift }, mask) = (self.lane(place), self.layout.lane());
        self.lines[first_line..][..self.layout.block_lines()].iter().map(move |line| line.0[word] >> shift & mask)
    }

    pub(super) fn restore_padding(&mut self) {
        for place in self.len..self.len.next_multiple_of(self.layout.block_sets()) {
            let Lane { first_line, word, shift } = self.lane_or_padding(place);
            self.lines[first_line..].iter_mut().for_each(|line| line.0[word] |= self.layout.lane() << shift);
        }
    }

    #[inline]
    pub(super) fn lines(&self) -> &[Line] {
        &self.lines
    }

    #[inline]
    pub(super) fn lines_mut(&mut self) -> &mut [Line] {
        &mut self.lines
    }
}

impl Clone for SetRow {
    fn clone(&self) -> Self {
        Self { lines: self.lines.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        (self.m, self.layout, self.len) = (source.m, source.layout, source.len);
        self.lines.clone_from(&source.lines);
    }
}

/// Packs narrow rows into full words first: the baseline processor has no bit-count instruction.
#[inline]
fn count_bits(layout: Layout, rows: impl Iterator<Item = u64>) -> u32 {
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
#[inline]
fn negated(row: u64, bits: u32) -> u64 {
    let reversed = row.reverse_bits() >> (64 - bits);
    (reversed << 1 | reversed >> (bits - 1)) & low_bits(bits)
}

/// Transposes a square bit matrix by swapping ever smaller blocks.
#[inline]
fn transpose<const SIDE: usize>(matrix: &mut [u64; SIDE]) {
    for level in 0..SIDE.ilog2() {
        let size = 1 << level;
        let low_blocks = u64::MAX / ((1 << size) + 1);
        for pair in matrix.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let swapped = (*upper >> size ^ *lower) & low_blocks;
                *upper ^= swapped << size;
                *lower ^= swapped;
            }
        }
    }
}
