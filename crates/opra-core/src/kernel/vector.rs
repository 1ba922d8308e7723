//! The few bit operations that the kernels need, and their portable forms.

/// The words of a cache line, the unit of storage.
pub(super) const LINE_WORDS: usize = 8;

/// One cache line of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub(super) struct Line(pub(super) [u64; LINE_WORDS]);

/// Some 64-bit words, all treated alike.
pub(super) trait Words: Copy {
    fn splat(word: u64) -> Self;
    fn or(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Shifts each word up by `bits`, which is below 64.
    fn shift_up(self, bits: u32) -> Self;
    /// Shifts each word down by `bits`, which is below 64.
    fn shift_down(self, bits: u32) -> Self;
    fn is_zero(self) -> bool;
}

/// The first `WIDTH` words of a line, in registers.
pub(super) trait Vector: Words {
    const WIDTH: usize;
    fn load(line: &Line) -> Self;
    fn store(self, line: &mut Line);
}

macro_rules! scalar {
    ($word:ty) => {
        impl Words for $word {
            #[cfg_attr(optimized, inline(always))]
            fn splat(word: u64) -> Self {
                word as $word
            }
            #[cfg_attr(optimized, inline(always))]
            fn or(self, other: Self) -> Self {
                self | other
            }
            #[cfg_attr(optimized, inline(always))]
            fn and(self, other: Self) -> Self {
                self & other
            }
            #[cfg_attr(optimized, inline(always))]
            fn xor(self, other: Self) -> Self {
                self ^ other
            }
            #[cfg_attr(optimized, inline(always))]
            fn shift_up(self, bits: u32) -> Self {
                self.wrapping_shl(bits)
            }
            #[cfg_attr(optimized, inline(always))]
            fn shift_down(self, bits: u32) -> Self {
                self.wrapping_shr(bits)
            }
            #[cfg_attr(optimized, inline(always))]
            fn is_zero(self) -> bool {
                self == 0
            }
        }
    };
}
scalar!(u64);
// For a single lane of at most 16 bits.
scalar!(u16);

/// Evaluates the expression for each index of an array. Closures would do, but they do not
/// inherit their caller's instruction set, and one left out of line ruins a kernel.
macro_rules! each {
    ($start:expr, $index:ident => $value:expr) => {{
        let mut result = $start;
        #[allow(clippy::needless_range_loop)]
        for $index in 0..result.len() {
            result[$index] = $value;
        }
        result
    }};
}
pub(super) use each;

impl<W: Words, const N: usize> Words for [W; N] {
    #[cfg_attr(optimized, inline(always))]
    fn splat(word: u64) -> Self {
        [W::splat(word); N]
    }
    #[cfg_attr(optimized, inline(always))]
    fn or(self, other: Self) -> Self {
        each!(self, i => self[i].or(other[i]))
    }
    #[cfg_attr(optimized, inline(always))]
    fn and(self, other: Self) -> Self {
        each!(self, i => self[i].and(other[i]))
    }
    #[cfg_attr(optimized, inline(always))]
    fn xor(self, other: Self) -> Self {
        each!(self, i => self[i].xor(other[i]))
    }
    #[cfg_attr(optimized, inline(always))]
    fn shift_up(self, bits: u32) -> Self {
        each!(self, i => self[i].shift_up(bits))
    }
    #[cfg_attr(optimized, inline(always))]
    fn shift_down(self, bits: u32) -> Self {
        each!(self, i => self[i].shift_down(bits))
    }
    #[cfg_attr(optimized, inline(always))]
    fn is_zero(self) -> bool {
        let mut any = W::splat(0);
        for part in self {
            any = any.or(part);
        }
        any.is_zero()
    }
}

/// The portable vector, which the compiler maps to whatever the target always has.
pub(super) type Portable = [u64; LINE_WORDS];

impl Vector for Portable {
    const WIDTH: usize = LINE_WORDS;
    #[cfg_attr(optimized, inline(always))]
    fn load(line: &Line) -> Self {
        line.0
    }
    #[cfg_attr(optimized, inline(always))]
    fn store(self, line: &mut Line) {
        line.0 = self;
    }
}

/// Reads the `K` lines of a matrix row.
#[cfg_attr(optimized, inline(always))]
pub(super) fn load<V: Vector, const K: usize>(lines: &[Line; K]) -> [V; K] {
    each!([V::splat(0); K], k => V::load(&lines[k]))
}

/// Writes the `K` lines of a matrix row.
#[cfg_attr(optimized, inline(always))]
pub(super) fn store<V: Vector, const K: usize>(row: [V; K], lines: &mut [Line; K]) {
    for k in 0..K {
        row[k].store(&mut lines[k]);
    }
}
