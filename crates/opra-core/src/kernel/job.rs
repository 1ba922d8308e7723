//! One call of a kernel: what it is given, and how it reports.

use super::SetRow;
use super::layout::Layout;
#[cfg(target_arch = "x86_64")]
use super::layout::NARROW_M;
use super::vector::{Line, Vector, Words, each};
#[cfg(target_arch = "x86_64")]
use opra_relation::Granularity;

/// Memory that is reused from call to call.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The rows of the left operand R.
    pub(super) left: Vec<u64>,
    pub(super) stencil: Vec<u64>,
    /// What has been worked out about the right operands at hand.
    pub(super) tables: Vec<Line>,
    /// The members of R, when it is small.
    pub(super) members: Vec<u8>,
}

impl Clone for Scratch {
    /// Nothing in it outlasts a call.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Scratch {
    /// Makes `row[place]` the left operand.
    #[inline]
    pub(super) fn take_left(&mut self, row: &SetRow, place: usize) {
        row.copy_words(place, &mut self.left);
    }

    #[inline]
    pub(super) fn reserve_tables(&mut self, lines: usize) {
        if self.tables.len() < lines {
            self.tables.resize(lines, Line::default());
        }
    }

    #[inline]
    pub(super) fn left_is_empty(&self) -> bool {
        self.left.iter().all(|&word| word == 0)
    }
}

/// How the left operand is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Member by member if it is small, and otherwise as a stencil.
    Quickest,
    /// As a stencil, even where that is slower.
    Stencil,
}

/// Asks for `target[k] ∩= R ∘ right[k]` for every k, with R in the `scratch`.
pub(super) struct Job<'a> {
    /// How many lanes of the rows are in use.
    pub(super) sets: usize,
    pub(super) method: Method,
    pub(super) target: &'a mut [Line],
    pub(super) right: &'a [Line],
    pub(super) scratch: &'a mut Scratch,
    /// Gets the k whose sets shrank.
    pub(super) changed: &'a mut Vec<usize>,
}

impl Job<'_> {
    /// Whether one `V` covers every set in use, so that a wider vector would be wasted.
    #[cfg(target_arch = "x86_64")]
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn fits<V: Vector>(&self, m: Granularity) -> bool {
        m.get() <= NARROW_M && self.sets <= V::WIDTH * (64 / m.sectors() as usize)
    }
}

/// Whether every set in one `part` of a block is universal. Nothing follows from those.
#[cfg_attr(optimized, inline(always))]
pub(super) fn all_universal<V: Vector, const K: usize>(layout: Layout, block: &[[Line; K]], part: usize) -> bool {
    let full = <[V; K]>::splat(layout.full());
    let mut common = full;
    for row in block {
        common = common.and(each!(full, k => V::load(&row[k], part)));
    }
    common.xor(full).is_zero()
}

/// Appends the numbers of the lanes that have a bit set. The first lane is `numbers.start`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn list_lanes<V: Vector, const K: usize>(
    layout: Layout,
    bits: [V; K],
    numbers: std::ops::Range<usize>,
    list: &mut Vec<usize>,
) {
    let mut any = bits[0];
    for word in bits {
        any = any.or(word);
    }
    let mut line = Line::default();
    any.store(&mut line, 0);
    for (word, mut rest) in line.0.into_iter().take(V::WIDTH).enumerate() {
        while rest != 0 {
            let lane = rest.trailing_zeros() / layout.bits;
            rest &= !(layout.lane() << (lane * layout.bits));
            let number = numbers.start + word * layout.lanes + lane as usize;
            if number < numbers.end {
                list.push(number);
            }
        }
    }
}
