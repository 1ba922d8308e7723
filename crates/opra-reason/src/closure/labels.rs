//! Where the labels of a network are kept: in rows for the kernels, each pair in both directions.

use super::queue::rank;
use crate::pairs::{pair_count, pair_index, pairs};
use opra_core::kernel::{Kernel, SetRow};
use opra_relation::{Granularity, RelationSet};

const ACCEPTED: &str = "the kernel has accepted the granularity";

/// A method that ends in `one_way` leaves the other direction behind, until it is mirrored.
#[derive(Debug)]
pub(crate) struct Labels {
    m: Granularity,
    /// `rows[a]` has the labels from a.
    rows: Vec<SetRow>,
    /// The number of relations in each label, by `pair_index`.
    sizes: Vec<u32>,
}

impl Labels {
    /// The granularity must be one that the kernels accept.
    pub(crate) fn new(m: Granularity) -> Self {
        Self { m, rows: Vec::new(), sizes: Vec::new() }
    }

    pub(crate) fn m(&self) -> Granularity {
        self.m
    }

    pub(crate) fn nodes(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn bytes(&self) -> u128 {
        let nodes = self.nodes() as u64;
        SetRow::bytes(self.m, nodes).unwrap_or(0) * u128::from(nodes)
    }

    /// By `pair_index`.
    pub(crate) fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The label's place in the order of propagation.
    #[inline]
    pub(crate) fn rank(&self, a: usize, b: usize) -> u8 {
        rank(self.sizes[pair_index(a, b)], self.m.relation_count() as u32)
    }

    pub(crate) fn get(&self, from: usize, to: usize) -> RelationSet {
        self.rows[from].get(to)
    }

    #[inline]
    pub(crate) fn read(&self, from: usize, to: usize, words: &mut [u64]) {
        self.rows[from].read_words(to, words);
    }

    #[inline]
    pub(crate) fn write_one_way(&mut self, from: usize, to: usize, words: &[u64]) {
        self.rows[from].write_words(to, words);
    }

    /// Narrows every label from `from` by the path through `via`, and lists the ends of those that shrank.
    #[inline]
    pub(crate) fn revise_one_way(&mut self, kernel: &mut Kernel, from: usize, via: usize, changed: &mut Vec<usize>) {
        let [target, right] = self.two_rows(from, via);
        kernel.revise(target, via, right, changed);
    }

    /// Copies the label from `from` to `to` to the other direction, and returns its size.
    #[inline]
    pub(crate) fn mirror(&mut self, from: usize, to: usize) -> u32 {
        let [row, mirror] = self.two_rows(from, to);
        mirror.set_converse(from, row, to);
        let size = row.size(to);
        self.sizes[pair_index(from, to)] = size;
        size
    }

    /// As `mirror`, for a caller that has the converse and the size at hand.
    #[inline]
    pub(crate) fn write_back(&mut self, from: usize, to: usize, converse: &[u64], size: u32) {
        self.rows[to].write_words(from, converse);
        self.sizes[pair_index(from, to)] = size;
    }

    /// Lends out the rows to work that keeps both directions in step itself.
    pub(crate) fn edit_rows<E>(&mut self, edit: impl FnOnce(&mut [SetRow]) -> Result<(), E>) -> Result<(), E> {
        edit(&mut self.rows)?;
        for (size, (low, high)) in self.sizes.iter_mut().zip(pairs(self.rows.len())) {
            *size = self.rows[high].size(low);
        }
        Ok(())
    }

    /// Drops nodes from the end, or adds some about which nothing is known.
    pub(crate) fn resize(&mut self, nodes: usize) {
        self.rows.truncate(nodes);
        for row in &mut self.rows {
            if row.len() != nodes {
                row.resize(nodes);
            }
        }
        while self.rows.len() < nodes {
            self.push_row(nodes);
        }
        self.sizes.resize(pair_count(nodes), self.m.relation_count() as u32);
    }

    /// Adds the row of one node, for a caller that looks at the clock in between. `resize(nodes)` has to follow.
    pub(crate) fn push_row(&mut self, nodes: usize) {
        let identity = RelationSet::single(opra_core::identity(self.m)).expect(ACCEPTED);
        let mut row = SetRow::universal(self.m, nodes).expect(ACCEPTED);
        row.write_words(self.rows.len(), identity.words());
        self.rows.push(row);
    }

    #[inline]
    fn two_rows(&mut self, a: usize, b: usize) -> [&mut SetRow; 2] {
        self.rows.get_disjoint_mut([a, b]).expect("only labels between different nodes change")
    }
}

/// Not derived, so that `clone_from` reuses the memory: rolling back a small network is one such copy.
impl Clone for Labels {
    fn clone(&self) -> Self {
        Self { m: self.m, rows: self.rows.clone(), sizes: self.sizes.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.m = source.m;
        self.rows.clone_from(&source.rows);
        self.sizes.clone_from(&source.sizes);
    }
}
