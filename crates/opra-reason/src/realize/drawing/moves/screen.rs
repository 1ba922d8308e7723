//! A quick estimate of the best heading's weight at many positions, so that only a few need a sweep.
//!
//! The circle is cut into bins. Each list of spans is stored once as the bins that it touches, and a
//! position adds those up, turned by its directions. These loops have no branches, and vectorise.

use super::turn::{Span, Turn};
use rustc_hash::FxHashMap;
use std::num::Wrapping;

const BINS: usize = u64::BITS as usize;
const BIN_BITS: u32 = u32::BITS - BINS.ilog2();

/// The number of a list of spans on the screen.
pub(super) type Pattern = u32;

/// A weight for each bin of headings.
pub(super) struct Tally([i16; BINS]);

#[derive(Default)]
pub(super) struct Screen {
    /// For each pattern, all bits set in the bins that it touches. It goes twice around the circle, so
    /// that a slice of it is a turned copy.
    patterns: Vec<[i16; 2 * BINS]>,
    numbers: FxHashMap<u64, Pattern>,
}

impl Screen {
    pub(super) fn pattern(&mut self, spans: &[Span]) -> Pattern {
        let bins = spans.iter().fold(0, |bins, &span| bins | bins_of(span));
        *self.numbers.entry(bins).or_insert_with(|| {
            self.patterns.push(std::array::from_fn(|bin| -i16::from(bins >> (bin % BINS) & 1 == 1)));
            self.patterns.len() as Pattern - 1
        })
    }

    /// Adds a weight to the headings from which `direction` lies within a pattern.
    #[inline(always)]
    pub(super) fn favour(&self, tally: &mut Tally, pattern: Pattern, direction: Turn, weight: i16) {
        let turned = &self.patterns[pattern as usize][(direction.0 >> BIN_BITS) as usize..][..BINS];
        for (sum, mask) in tally.0.iter_mut().zip(turned) {
            *sum = sum.wrapping_add(mask & weight);
        }
    }
}

impl Tally {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([0; BINS])
    }

    #[inline(always)]
    pub(super) fn best(&self) -> i16 {
        self.0.iter().fold(0, |best, &sum| best.max(sum))
    }
}

fn bins_of(span: Span) -> u64 {
    let first = span.start.0 >> BIN_BITS;
    let last = (span.start + Wrapping(span.width)).0 >> BIN_BITS;
    if span.width >> BIN_BITS >= BINS as u32 - 1 {
        return u64::MAX;
    }
    let further = last.wrapping_sub(first) % BINS as u32;
    (u64::MAX >> (BINS as u32 - 1 - further)).rotate_left(first)
}
