//! What is known so far about the entries of an operation.
//!
//! Entries are decided as they are needed, and every clone of a calculus shares the results. A bit
//! is only ever set, so threads need no lock: at worst two of them decide the same entry.

use std::sync::atomic::{AtomicU64, Ordering};

/// The words of a set that has one bit for each of so many relations.
pub(crate) fn words_for(relations: usize) -> usize {
    relations.div_ceil(64)
}

/// The bits of some relations, out of `count`.
pub(crate) fn bits_of(relations: impl IntoIterator<Item = usize>, count: usize) -> Vec<u64> {
    let mut bits = vec![0; words_for(count)];
    for relation in relations {
        bits[relation / 64] |= 1 << (relation % 64);
    }
    bits
}

/// The relations of a set of bits, in rising order.
pub(crate) fn members(bits: &[u64]) -> impl Iterator<Item = usize> + '_ {
    bits.iter().enumerate().flat_map(|(place, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            if rest == 0 {
                return None;
            }
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * place + lowest)
        })
    })
}

/// A set of entries. It has a *row* for each choice of operands, and in that a bit for each result.
#[derive(Debug)]
pub(crate) struct EntrySet {
    words_a_row: usize,
    words: Vec<AtomicU64>,
}

impl EntrySet {
    pub(crate) fn new(rows: usize, relations: usize) -> Self {
        let words_a_row = words_for(relations);
        Self { words_a_row, words: (0..rows * words_a_row).map(|_| AtomicU64::new(0)).collect() }
    }

    fn word(&self, row: usize, result: usize) -> &AtomicU64 {
        &self.words[row * self.words_a_row + result / 64]
    }

    #[inline]
    pub(crate) fn contains(&self, row: usize, result: usize) -> bool {
        self.word(row, result).load(Ordering::Relaxed) >> (result % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn insert(&self, row: usize, result: usize) {
        if !self.contains(row, result) {
            self.word(row, result).fetch_or(1 << (result % 64), Ordering::Relaxed);
        }
    }

    /// Takes a row's results out of `results`, and says whether any are left.
    #[inline]
    pub(crate) fn remove_from(&self, row: usize, results: &mut [u64]) -> bool {
        let mut left = 0;
        for (result, word) in results.iter_mut().zip(&self.words[row * self.words_a_row..]) {
            *result &= !word.load(Ordering::Relaxed);
            left |= *result;
        }
        left != 0
    }
}

/// The entries of one operation that have been looked at.
#[derive(Debug)]
pub(crate) struct Known {
    /// Objects have these.
    pub(crate) witnessed: EntrySet,
    pub(crate) gaps: Gaps,
}

/// What stands for the entries that have no witness.
#[derive(Debug)]
pub(crate) enum Gaps {
    /// They are impossible, once the configurations of their first operand have been enumerated.
    Enumerated(Vec<std::sync::Once>),
    /// Each takes a realization of its own.
    Realized { refuted: EntrySet, undecided: EntrySet },
}
