//! Sets of relations as bare words, which up to m = 4 live in registers.
//!
//! The solver is generic over them. What does not need that takes `&[u64]`, and is compiled only once.

use opra_relation::{Granularity, RelationSet};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// About what the allocator adds to a block.
pub(super) const ALLOCATION_BYTES: usize = 16;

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
        insert(set.as_mut(), relation);
        set
    }

    #[inline]
    fn combined(&self, other: &Self, bits: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for (word, &other_word) in result.as_mut().iter_mut().zip(other.as_ref()) {
            *word = bits(*word, other_word);
        }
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

    /// Whether the two share a relation. For a few words, folding all is quicker than stopping early.
    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).fold(0, |any, (a, b)| any | (a & b)) != 0
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).fold(0, |any, (a, b)| any | (a & !b)) == 0
    }

    #[inline]
    fn len(&self) -> u32 {
        self.as_ref().iter().map(|word| word.count_ones()).sum()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        !self.meets(self)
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
        m.relation_count() as usize / 8 + ALLOCATION_BYTES
    }
}

#[inline]
pub(super) fn insert(set: &mut [u64], relation: usize) {
    set[relation / 64] |= 1 << (relation % 64);
}

/// False for any number past the end of the set.
#[inline]
pub(super) fn contains(set: &[u64], relation: usize) -> bool {
    set.get(relation / 64).is_some_and(|word| (word >> (relation % 64)) & 1 == 1)
}

/// The number of the first relation in a set with these words.
#[inline]
pub(super) fn first(words: impl IntoIterator<Item = u64>) -> Option<usize> {
    let (place, word) = words.into_iter().enumerate().find(|&(_, word)| word != 0)?;
    Some(64 * place + word.trailing_zeros() as usize)
}

pub(super) fn to_set(m: Granularity, set: &[u64]) -> RelationSet {
    let mut result = RelationSet::empty(m).expect("the kernel has accepted the granularity");
    result.edit_words(|words| words.copy_from_slice(&set[..words.len()]));
    result
}
