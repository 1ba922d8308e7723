//! Sets of small numbers. A `RelationSet` would do for OPRA's relations, but not for other calculi or for rows.

#[derive(PartialEq)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    /// The empty set, with room for the numbers below `limit`.
    pub(super) fn empty(limit: usize) -> Self {
        Self(vec![0; limit.div_ceil(64)])
    }

    /// The numbers of a set of OPRA's relations.
    pub(super) fn of(set: &opra_relation::RelationSet) -> Self {
        Self(set.words().to_vec())
    }

    pub(super) fn insert(&mut self, number: usize) {
        self.0[number / 64] |= 1 << (number % 64);
    }

    pub(super) fn contains(&self, number: usize) -> bool {
        self.0[number / 64] & (1 << (number % 64)) != 0
    }

    /// Its numbers that `other` lacks, in rising order.
    pub(super) fn without(&self, other: &Self) -> Vec<usize> {
        let mut numbers = Vec::new();
        for (place, (own, others)) in self.0.iter().zip(&other.0).enumerate() {
            let mut rest = own & !others;
            while rest != 0 {
                numbers.push(64 * place + rest.trailing_zeros() as usize);
                // This clears the lowest bit.
                rest &= rest - 1;
            }
        }
        numbers
    }
}
