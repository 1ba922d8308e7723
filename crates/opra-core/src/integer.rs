//! All that the algorithm may do with a number.

use std::ops::{Add, Mul, Neg, Range, Rem, Sub};

/// A whole number: a machine word where the algorithm runs, and a formula where it is proved.
///
/// `%` is the paper's `mod`, the remainder that is never negative. A number cannot be turned into
/// a machine integer, so code that is generic over this trait learns about it only by comparing.
pub trait Integer:
    Copy
    + From<i32>
    + PartialOrd
    + PartialOrd<i32>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Add<i32, Output = Self>
    + Sub<Output = Self>
    + Sub<i32, Output = Self>
    + Mul<Output = Self>
    + Mul<i32, Output = Self>
    + Rem<Output = Self>
    + Rem<i32, Output = Self>
{
    /// The smaller of the two.
    fn min(self, other: Self) -> Self;

    /// The larger of the two.
    fn max(self, other: Self) -> Self;

    /// The number plus `turn` if it is negative, and otherwise itself.
    fn raised(self, turn: Self) -> Self;

    /// Whether some u with 0 ≤ u < 4m passes the test.
    fn any_sector(m: Self, test: impl Fn(Self) -> bool) -> bool;

    /// The absolute value.
    #[inline(always)]
    fn abs(self) -> Self {
        self.max(-self)
    }
}

/// An [`Integer`] that loops can count with.
#[doc(hidden)]
pub trait Counter: Integer {
    /// Runs `body` for each number of the range. The proof reads the body once, for an unknown number.
    /// That is why it is `Fn`: no round can leave the loop, or leave anything behind for the next.
    fn for_each(range: Range<Self>, body: impl Fn(Self));
}

/// A base relation, by the numbers of its sectors. They lie in `0..4m`.
#[derive(Clone, Copy, Debug)]
pub enum Relation<N> {
    /// `i_j`
    Apart(N, N),
    /// `s_i`
    Same(N),
}
