//! A row of sets, stored side by side for the kernels.

use super::bits::{count_bits, negated, pack, transpose, unpack};
use super::layout::Layout;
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
    pub fn size(&self, place: usize) -> u32 {
        with_layout!(self, |layout| count_bits(layout, self.words_of(layout, place)))
    }

    /// The set at `place`.
    pub fn get(&self, place: usize) -> RelationSet {
        let mut set = RelationSet::empty(self.m).expect("rows have a lower limit than sets");
        set.edit_words(|out| with_layout!(self, |layout| pack(layout, self.words_of(layout, place), out)));
        set
    }

    /// Replaces the set at `place`.
    pub fn set(&mut self, place: usize, set: &RelationSet) -> Result<(), Error> {
        self.m.require(set.m())?;
        self.write(place, set);
        Ok(())
    }

    /// Overwrites `words` with the set at `place`, as [`RelationSet::words`] has it.
    ///
    /// # Panics
    /// If there are fewer words than such a set has.
    pub fn read_words(&self, place: usize, words: &mut [u64]) {
        words.fill(0);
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
        self.take_converse::<false>(place, other, other_place);
    }

    /// Intersects the set at `place` with the converse of `other[other_place]`, and returns the
    /// size of the result.
    ///
    /// # Panics
    /// If the granularities differ.
    pub fn meet_converse(&mut self, place: usize, other: &Self, other_place: usize) -> u32 {
        self.take_converse::<true>(place, other, other_place);
        self.size(place)
    }

    #[cfg_attr(optimized, inline(always))]
    fn take_converse<const MEET: bool>(&mut self, place: usize, other: &Self, other_place: usize) {
        assert_eq!(self.m, other.m);
        with_layout!(self, |layout| match layout.sectors {
            ..=8 => self.take_transposed::<MEET, 8>(layout, place, other, other_place),
            9..=16 => self.take_transposed::<MEET, 16>(layout, place, other, other_place),
            17..=32 => self.take_transposed::<MEET, 32>(layout, place, other, other_place),
            33..=64 => self.take_transposed::<MEET, 64>(layout, place, other, other_place),
            _ => {
                let converse = crate::converse_set(&other.get(other_place));
                let new = if MEET { converse.intersection(&self.get(place)) } else { Ok(converse) };
                self.write(place, &new.expect("the granularities are equal"));
            }
        })
    }

    /// For rows of one word and at most `SIDE` bits.
    #[cfg_attr(optimized, inline(always))]
    fn take_transposed<const MEET: bool, const SIDE: usize>(
        &mut self,
        layout: Layout,
        place: usize,
        other: &Self,
        other_place: usize,
    ) {
        let mut words = other.words_of(layout, other_place);
        let mut matrix = [0; SIDE];
        for row in &mut matrix[..layout.sectors] {
            *row = words.next().unwrap_or(0);
        }
        let same = negated(words.next().unwrap_or(0), layout.bits);
        transpose(&mut matrix);
        self.update(layout, place, |line, old| {
            let new = if line < layout.sectors { matrix[line] } else { same };
            if MEET { new & old } else { new }
        });
    }

    fn write(&mut self, place: usize, set: &RelationSet) {
        with_layout!(self, |layout| self.update(layout, place, |line, _| unpack(layout, set.words(), line)));
    }

    /// Replaces each line of one set by `new(line, old)`.
    #[cfg_attr(optimized, inline(always))]
    fn update(&mut self, layout: Layout, place: usize, new: impl Fn(usize, u64) -> u64) {
        let Lane { first_line, word, shift } = self.lane(layout, place);
        for (line, stored) in self.lines[first_line..][..layout.block_lines()].iter_mut().enumerate() {
            let old = stored.0[word] >> shift & layout.lane();
            stored.0[word] ^= (old ^ new(line, old)) << shift;
        }
    }

    /// The lines of one set, each moved to the lowest lane.
    #[cfg_attr(optimized, inline(always))]
    fn words_of(&self, layout: Layout, place: usize) -> impl Iterator<Item = u64> + '_ {
        let Lane { first_line, word, shift } = self.lane(layout, place);
        self.lines[first_line..][..layout.block_lines()].iter().map(move |line| line.0[word] >> shift & layout.lane())
    }

    /// Overwrites `words` with the lines of one set.
    pub(super) fn copy_words(&self, place: usize, words: &mut Vec<u64>) {
        words.clear();
        with_layout!(self, |layout| words.extend(self.words_of(layout, place)));
    }

    #[cfg_attr(optimized, inline(always))]
    fn lane(&self, layout: Layout, place: usize) -> Lane {
        assert!(place < self.len, "the place is past the end of the row");
        let (word, lane) = (place / layout.lanes, place % layout.lanes);
        Lane {
            first_line: word / LINE_WORDS * layout.block_lines(),
            word: word % LINE_WORDS,
            shift: lane as u32 * layout.bits,
        }
    }

    pub(super) fn restore_padding(&mut self) {
        let (layout, len) = (self.layout, self.len);
        self.len = len.next_multiple_of(layout.block_sets());
        (len..self.len).for_each(|place| self.update(layout, place, |_, _| layout.lane()));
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
        (self.m, self.layout, self.len) = (source.m, source.layout, source.len);
        self.lines.clone_from(&source.lines);
    }
}
