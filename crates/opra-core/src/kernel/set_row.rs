//! A row of sets, stored side by side for the kernels.
//!
//! The sets come in *blocks*. A block has a cache line for each matrix row, and a set has the same
//! lane in each of its block's lines. So a kernel reads one matrix row of all the block's sets at
//! once, while reading one set takes a few bits from each line.

use super::bits::{count_bits, negated, pack, unpack};
use super::layout::Layout;
use super::transpose::transpose;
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

/// What becomes of a set when a converse is written over it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Write {
    Replace,
    Intersect,
}

/// Runs the body with the row's layout as a constant at the common granularities, which unrolls
/// its loops and removes its divisions.
macro_rules! with_layout {
    ($row:expr, |$layout:ident| $body:expr) => {
        match $row.m.get() {
            2 => {
                let $layout = const { Layout::of(2) };
                $body
            }
            4 => {
                let $layout = const { Layout::of(4) };
                $body
            }
            _ => {
                let $layout = $row.layout;
                $body
            }
        }
    };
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
        let blocks = len.div_ceil(layout.block_sets() as u64);
        let block_bytes = layout.block_lines() * size_of::<Line>();
        Ok(u128::from(blocks) * block_bytes as u128)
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
    pub fn size(&self, place: usize) -> u32 {
        with_layout!(self, |layout| count_bits(layout, self.words_of(layout, place)))
    }

    /// The set at `place`.
    pub fn get(&self, place: usize) -> RelationSet {
        let mut set = RelationSet::empty(self.m).expect("rows have a lower limit than sets");
        set.edit_words(|words| self.add_to_words(place, words));
        set
    }

    /// Replaces the set at `place`.
    pub fn set(&mut self, place: usize, set: &RelationSet) -> Result<(), Error> {
        self.m.require(set.m())?;
        self.write_words(place, set.words());
        Ok(())
    }

    /// Overwrites `words` with the set at `place`, as [`RelationSet::words`] has it.
    ///
    /// # Panics
    /// If there are fewer words than such a set has.
    pub fn read_words(&self, place: usize, words: &mut [u64]) {
        words.fill(0);
        self.add_to_words(place, words);
    }

    fn add_to_words(&self, place: usize, words: &mut [u64]) {
        with_layout!(self, |layout| pack(layout, self.words_of(layout, place), words));
    }

    /// Replaces the set at `place` with the one that has these [`RelationSet::words`].
    ///
    /// # Panics
    /// If there are fewer words than such a set has.
    pub fn write_words(&mut self, place: usize, words: &[u64]) {
        with_layout!(self, |layout| self.update(layout, place, |line, _| unpack(layout, words, line)));
    }

    /// Replaces the set at `place` with the converse of `other[other_place]`.
    ///
    /// # Panics
    /// If the granularities differ.
    pub fn set_converse(&mut self, place: usize, other: &Self, other_place: usize) {
        self.write_converse(Write::Replace, place, other, other_place);
    }

    /// Intersects the set at `place` with the converse of `other[other_place]`, and returns the
    /// size of the result.
    ///
    /// # Panics
    /// If the granularities differ.
    pub fn meet_converse(&mut self, place: usize, other: &Self, other_place: usize) -> u32 {
        self.write_converse(Write::Intersect, place, other, other_place);
        self.size(place)
    }

    #[cfg_attr(optimized, inline(always))]
    fn write_converse(&mut self, write: Write, place: usize, other: &Self, other_place: usize) {
        assert_eq!(self.m, other.m);
        match self.m.get() {
            2 => self.write_transposed::<8>(const { Layout::of(2) }, write, place, other, other_place),
            4 => self.write_transposed::<16>(const { Layout::of(4) }, write, place, other, other_place),
            _ => self.write_converse_at_any_m(write, place, other, other_place),
        }
    }

    #[inline(never)]
    fn write_converse_at_any_m(&mut self, write: Write, place: usize, other: &Self, other_place: usize) {
        match self.m.get() {
            ..=2 => self.write_transposed::<8>(self.layout, write, place, other, other_place),
            3..=4 => self.write_transposed::<16>(self.layout, write, place, other, other_place),
            5..=8 => self.write_transposed::<32>(self.layout, write, place, other, other_place),
            9..=16 => self.write_transposed::<64>(self.layout, write, place, other, other_place),
            _ => {
                let mut new = crate::converse_set(&other.get(other_place));
                if write == Write::Intersect {
                    new = new.intersection(&self.get(place)).expect("the granularities are equal");
                }
                self.write_words(place, new.words());
            }
        }
    }

    /// The same for rows of one word and at most `SIDE` bits.
    #[cfg_attr(optimized, inline(always))]
    fn write_transposed<const SIDE: usize>(
        &mut self,
        layout: Layout,
        write: Write,
        place: usize,
        other: &Self,
        other_place: usize,
    ) {
        let mut rows = other.words_of(layout, other_place);
        let mut matrix = [0; SIDE];
        for row in &mut matrix[..layout.sectors] {
            *row = rows.next().unwrap_or(0);
        }
        let same = negated(rows.next().unwrap_or(0), layout.bits);
        transpose(&mut matrix);
        self.update(layout, place, |i, old| {
            let new = if i < layout.sectors { matrix[i] } else { same };
            if write == Write::Intersect { new & old } else { new }
        });
    }

    /// Replaces one set's part of each line by `new(line, old)`.
    #[cfg_attr(optimized, inline(always))]
    fn update(&mut self, layout: Layout, place: usize, new: impl Fn(usize, u64) -> u64) {
        let Lane { first_line, word, shift } = self.lane(layout, place);
        for (line, stored) in self.lines[first_line..][..layout.block_lines()].iter_mut().enumerate() {
            let old = stored.0[word] >> shift & layout.lane();
            stored.0[word] ^= (old ^ new(line, old)) << shift;
        }
    }

    /// The words of one set's rows, each moved to the lowest lane.
    #[cfg_attr(optimized, inline(always))]
    fn words_of(&self, layout: Layout, place: usize) -> impl Iterator<Item = u64> + '_ {
        let Lane { first_line, word, shift } = self.lane(layout, place);
        self.lines[first_line..][..layout.block_lines()].iter().map(move |line| line.0[word] >> shift & layout.lane())
    }

    /// Overwrites `words` with those of one set's rows.
    pub(super) fn copy_words(&self, place: usize, words: &mut Vec<u64>) {
        words.clear();
        with_layout!(self, |layout| words.extend(self.words_of(layout, place)));
    }

    #[cfg_attr(optimized, inline(always))]
    fn lane(&self, layout: Layout, place: usize) -> Lane {
        assert!(place < self.len, "the place is past the end of the row");
        let word = place / layout.lanes;
        let lane = place % layout.lanes;
        Lane {
            first_line: word / LINE_WORDS * layout.block_lines(),
            word: word % LINE_WORDS,
            shift: lane as u32 * layout.bits,
        }
    }

    /// Makes the lanes past the end universal again.
    pub(super) fn restore_padding(&mut self) {
        let layout = self.layout;
        let len = self.len;
        // `update` accepts only places before the end.
        self.len = len.next_multiple_of(layout.block_sets());
        for place in len..self.len {
            self.update(layout, place, |_, _| layout.lane());
        }
        self.len = len;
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
        self.m = source.m;
        self.layout = source.layout;
        self.len = source.len;
        self.lines.clone_from(&source.lines);
    }
}
