//! Where the bits of a matrix row live, and how a row turns.
//!
//! Up to m = 16 a row of 4m bits is one lane of a word, and a word has as many lanes as fit.
//! Above that it is spread over four words: sector t is bit t / 4 of word t mod 4, so that
//! turning still moves no bit from one word into another.

use super::vector::{LINE_WORDS, Words, each};
use crate::Error;
use opra_relation::Granularity;

/// The largest m of the kernels: a matrix row is then four full words.
pub(super) const LARGEST_M: u32 = 64;

/// Up to this m a matrix row fits one word.
pub(super) const ONE_WORD_M: u32 = 16;

/// Up to this m a matrix row fits a `u16`, and the layout is a constant in the code.
pub(super) const NARROW_M: u32 = 4;
pub(super) const NARROW_SECTORS: usize = 4 * NARROW_M as usize;

/// The even sectors of a row of one word.
pub(super) const EVEN: u64 = 0x5555_5555_5555_5555;

/// The words of a matrix row that does not fit in one.
pub(super) const SPREAD: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    /// 4m. A set has one row more than this.
    pub(super) sectors: usize,
    /// Words a row: 1 or `SPREAD`.
    pub(super) words: usize,
    /// Bits a lane.
    pub(super) bits: u32,
    /// Lanes a word.
    pub(super) lanes: usize,
    /// The lowest bit of every lane.
    ones: u64,
}

impl Layout {
    pub(super) fn checked(m: Granularity) -> Result<Self, Error> {
        if m.get() > LARGEST_M {
            return Err(Error::TooFine { what: "composing rows of sets", limit: LARGEST_M, m });
        }
        Ok(Self::of(m.get()))
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) const fn of(m: u32) -> Self {
        let words = if m <= ONE_WORD_M { 1 } else { SPREAD as u32 };
        let bits = 4 * m / words;
        let lanes = 64 / bits;
        let ones = low_bits(lanes * bits) / low_bits(bits);
        Self { sectors: 4 * m as usize, words: words as usize, bits, lanes: lanes as usize, ones }
    }

    /// The layout of one set alone, in the lowest lane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn one_lane(self) -> Self {
        Self { lanes: 1, ones: 1, ..self }
    }

    /// The sets stored side by side in a block: those whose rows share a line.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn block_sets(self) -> usize {
        LINE_WORDS * self.lanes
    }

    /// The lines of a block: one for each word of each row.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn block_lines(self) -> usize {
        (self.sectors + 1) * self.words
    }

    /// The lowest lane, full.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn lane(self) -> u64 {
        low_bits(self.bits)
    }

    /// Every lane, full.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn full(self) -> u64 {
        self.in_every_lane(self.lane())
    }

    #[cfg_attr(optimized, inline(always))]
    fn in_every_lane(self, pattern: u64) -> u64 {
        self.ones.wrapping_mul(pattern)
    }

    /// Rotates every lane up by `by`, which is at most its width. For rows of one word, that is
    /// [`rotate`](Self::rotate).
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn rotate_lanes<W: Words>(self, word: W, by: usize) -> W {
        let by = by as u32;
        if by == 0 || by == self.bits {
            return word;
        }
        if self.bits == 16
            && let Some(rotated) = word.rotate_quarters(by)
        {
            return rotated;
        }
        let wrapped = self.in_every_lane(low_bits(by));
        let up = word.shift_up(by).and(W::splat(self.full() ^ wrapped));
        up.or(word.shift_down(self.bits - by).and(W::splat(wrapped)))
    }

    /// Moves every sector t to t + `by`, for `by` in `0..4m`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn rotate<W: Words, const K: usize>(self, row: [W; K], by: usize) -> [W; K] {
        let mut rotated = row;
        for (word, &bits) in row.iter().enumerate() {
            rotated[(word + by) % K] = self.rotate_lanes(bits, (word + by) / K);
        }
        rotated
    }

    /// Adds an angle from sector `by` to every sector of the row. Two open sectors add up to
    /// three, which is the slack of the paper's `turn`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn turn<W: Words, const K: usize>(self, row: [W; K], by: usize) -> [W; K] {
        if by.is_multiple_of(2) {
            return self.rotate(row, by);
        }
        // A row that is spread has its odd sectors in its odd words.
        let odd_sectors = |word: usize| if K == 1 { !EVEN } else { u64::MAX * (word as u64 % 2) };
        let open = each!(row, word => row[word].and(W::splat(odd_sectors(word))));
        let after = if by + 1 == self.sectors { 0 } else { by + 1 };
        self.rotate(row, by).or(self.rotate(open, by - 1)).or(self.rotate(open, after))
    }

    /// [`turn`](Self::turn) by sector 1, for rows of one word.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn turn_by_one<W: Words>(self, row: W) -> W {
        self.turn([row], 1)[0]
    }
}

/// The lowest `count` bits, for `count` in `1..=64`.
#[cfg_attr(optimized, inline(always))]
pub(super) const fn low_bits(count: u32) -> u64 {
    u64::MAX >> (64 - count)
}
