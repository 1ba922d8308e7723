//! Sets of base relations, one bit each.

use crate::{BaseRelation, Error, Granularity};
use smallvec::SmallVec;
use std::fmt;

/// A set of base relations of one granularity, read as "one of these holds".
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RelationSet {
    m: Granularity,
    /// Five words hold m ≤ 4 without allocating. Bits past the last relation stay zero.
    words: SmallVec<[u64; 5]>,
}

impl RelationSet {
    /// The largest m for a set, which then takes 2 MB.
    pub const MAX_M: u32 = 1024;

    /// The set of no relation.
    #[inline]
    pub fn empty(m: Granularity) -> Result<Self, Error> {
        if m.get() > Self::MAX_M {
            return Err(Error::SetTooLarge(m));
        }
        // Not `smallvec![0; n]`: allocating zeroed memory bypasses the allocator's fast path.
        let count = m.relation_count().div_ceil(64) as usize;
        let mut words = SmallVec::with_capacity(count);
        words.extend(std::iter::repeat_n(0, count));
        Ok(Self { m, words })
    }

    /// The set of every relation, which constrains nothing.
    pub fn universal(m: Granularity) -> Result<Self, Error> {
        Ok(Self::empty(m)?.complement())
    }

    /// The set of these relations.
    pub fn of(m: Granularity, relations: impl IntoIterator<Item = BaseRelation>) -> Result<Self, Error> {
        let mut set = Self::empty(m)?;
        for relation in relations {
            set.insert(relation)?;
        }
        Ok(set)
    }

    /// The set of one relation.
    pub fn single(relation: BaseRelation) -> Result<Self, Error> {
        Self::of(relation.m, [relation])
    }

    /// The granularity.
    #[inline]
    pub fn m(&self) -> Granularity {
        self.m
    }

    /// The bits, lowest first, numbered by [`BaseRelation::index`].
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Rewrites the bits in place. Any that are set past the last relation are dropped.
    #[inline]
    pub fn edit_words(&mut self, edit: impl FnOnce(&mut [u64])) {
        edit(&mut self.words);
        let spare = self.words.len() as u64 * 64 - self.m.relation_count();
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> spare;
        }
    }

    /// The number of relations in the set.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether no relation is left.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Whether every relation is in the set.
    pub fn is_universal(&self) -> bool {
        self.len() as u64 == self.m.relation_count()
    }

    /// Whether `relation` is a member. One of another granularity never is.
    #[inline]
    pub fn contains(&self, relation: BaseRelation) -> bool {
        let index = relation.index();
        relation.m == self.m && self.words[(index / 64) as usize] >> (index % 64) & 1 == 1
    }

    /// Whether every member is in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.m == other.m && self.words.iter().zip(&other.words).all(|(a, b)| a & !b == 0)
    }

    /// Adds a relation.
    #[inline]
    pub fn insert(&mut self, relation: BaseRelation) -> Result<(), Error> {
        self.m.require(relation.m)?;
        let index = relation.index();
        self.words[(index / 64) as usize] |= 1 << (index % 64);
        Ok(())
    }

    /// Removes every relation.
    #[inline]
    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// The members that pass `keep`.
    pub fn filtered(&self, mut keep: impl FnMut(BaseRelation) -> bool) -> Self {
        let mut kept = self.clone();
        for index in self.iter().filter(|&relation| !keep(relation)).map(BaseRelation::index) {
            kept.words[(index / 64) as usize] &= !(1 << (index % 64));
        }
        kept
    }

    /// The relations that are not in the set.
    pub fn complement(&self) -> Self {
        let mut result = self.clone();
        result.edit_words(|words| {
            for word in words {
                *word = !*word;
            }
        });
        result
    }

    /// The relations in either set.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| a | b)
    }

    /// The relations in both sets.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| a & b)
    }

    /// The relations in this set alone.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| a & !b)
    }

    fn combine(&self, other: &Self, bits: impl Fn(u64, u64) -> u64) -> Result<Self, Error> {
        self.m.require(other.m)?;
        let words = self.words.iter().zip(&other.words).map(|(&a, &b)| bits(a, b)).collect();
        Ok(Self { m: self.m, words })
    }

    /// The members' numbers, in rising order.
    #[inline]
    pub fn indices(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        let words = self.words();
        let mut place = 0;
        // The bits of that word which are still to come.
        let mut rest = words[0];
        std::iter::from_fn(move || {
            while rest == 0 {
                place += 1;
                rest = *words.get(place)?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * place + bit)
        })
    }

    /// The members, in the order of [`BaseRelation::index`].
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = BaseRelation> + Clone + '_ {
        let m = self.m;
        let sectors = m.sectors();
        self.indices().map(move |index| BaseRelation { m, row: index as u32 / sectors, column: index as u32 % sectors })
    }
}

impl fmt::Display for RelationSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        for (place, relation) in self.iter().enumerate() {
            write!(f, "{}{relation}", if place == 0 { "" } else { " " })?;
        }
        f.write_str(")")
    }
}

impl fmt::Debug for RelationSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} (m = {})", self.m)
    }
}
