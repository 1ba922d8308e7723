//! Sets of relations as bare words, which up to m = 4 live in registers.

use opra_relation::{Granularity, RelationSet};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// What callers may expect of a [`Search`](crate::Search), and so of all that it holds.
pub(super) trait Shareable: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Shareable for T {}

/// The [words](RelationSet::words) of a set, and then perhaps some zeros.
pub(super) trait Bits: Clone + AsRef<[u64]> + AsMut<[u64]> + Shareable {
    fn empty(m: Granularity) -> Self;

    /// The bytes that a set takes outside of `Self`.
    fn heap_bytes(_: Granularity) -> usize {
        0
    }

    fn single(m: Granularity, relation: usize) -> Self {
        let mut set = Self::empty(m);
        set.as_mut()[relation / 64] = 1 << (relation % 64);
        set
    }

    fn to_set(&self, m: Granularity) -> RelationSet {
        let mut set = RelationSet::empty(m).expect("the kernel has accepted the granularity");
        set.edit_words(|words| words.copy_from_slice(&self.as_ref()[..words.len()]));
        set
    }

    #[inline]
    fn combined(&self, other: &Self, bits: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        result.as_mut().iter_mut().zip(other.as_ref()).for_each(|(a, &b)| *a = bits(*a, b));
        result
    }

    #[inline]
    fn and(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & b)
    }

    #[inline]
    fn or(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a | b)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).fold(0, |any, (a, b)| any | a & b) != 0
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).fold(0, |any, (a, b)| any | a & !b) == 0
    }

    #[inline]
    fn len(&self) -> u32 {
        self.as_ref().iter().map(|word| word.count_ones()).sum()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        !self.meets(self)
    }

    #[inline]
    fn contains(&self, relation: usize) -> bool {
        self.as_ref().get(relation / 64).is_some_and(|word| word >> (relation % 64) & 1 == 1)
    }

    /// The number of the first relation.
    #[inline]
    fn first(&self) -> Option<usize> {
        let place = self.as_ref().iter().position(|&word| word != 0)?;
        Some(64 * place + self.as_ref()[place].trailing_zeros() as usize)
    }
}

impl<const WORDS: usize> Bits for [u64; WORDS] {
    #[inline]
    fn empty(_: Granularity) -> Self {
        [0; WORDS]
    }
}

impl Bits for Box<[u64]> {
    fn empty(m: Granularity) -> Self {
        vec![0; m.relation_count().div_ceil(64) as usize].into()
    }

    fn heap_bytes(m: Granularity) -> usize {
        m.relation_count() as usize / 8 + 16
    }
}
