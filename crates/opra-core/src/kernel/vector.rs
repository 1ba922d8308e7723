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
    /// Rotates each 16 bits up by `bits`, in `1..16`, if that is quicker than shifts and masks.
    #[cfg_attr(optimized, inline(always))]
    fn rotate_quarters(self, _bits: u32) -> Option<Self> {
        None
    }
}

/// `WIDTH` words of a line, in registers. The line's parts of that width are numbered from 0.
pub(super) trait Vector: Words {
    const WIDTH: usize;
    fn load(line: &Line, part: usize) -> Self;
    fn store(self, line: &mut Line, part: usize);
    /// Runs one copy of a kernel as a function of its own, which may use this vector's instructions.
    /// `work` must be inlined by force to have them too. Many small functions compile much faster
    /// than one that holds every copy.
    fn outlined(work: impl FnOnce());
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
    fn rotate_quarters(mut self, bits: u32) -> Option<Self> {
        for part in &mut self {
            *part = part.rotate_quarters(bits)?;
        }
        Some(self)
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

impl<const WIDTH: usize> Vector for [u64; WIDTH] {
    const WIDTH: usize = WIDTH;
    #[cfg_attr(optimized, inline(always))]
    fn load(line: &Line, part: usize) -> Self {
        line.0.as_chunks().0[part]
    }
    #[cfg_attr(optimized, inline(always))]
    fn store(self, line: &mut Line, part: usize) {
        line.0.as_chunks_mut().0[part] = self;
    }
    #[inline(never)]
    fn outlined(work: impl FnOnce()) {
        work();
    }
}

/// Reads the `K` lines of a matrix row.
#[cfg_attr(optimized, inline(always))]
pub(super) fn load<V: Vector, const K: usize>(lines: &[Line; K]) -> [V; K] {
    each!([V::splat(0); K], k => V::load(&lines[k], 0))
}

/// Writes the `K` lines of a matrix row.
#[cfg_attr(optimized, inline(always))]
pub(super) fn store<V: Vector, const K: usize>(row: [V; K], lines: &mut [Line; K]) {
    for k in 0..K {
        row[k].store(&mut lines[k], 0);
    }
}
