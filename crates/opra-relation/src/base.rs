//! The base relations: exactly one holds between any two o-points.

use crate::{Error, Granularity, Sector};
use std::fmt;

/// A base relation, `i_j` or `s_i`. [`Granularity::apart`] and [`Granularity::same`] make one
/// from numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BaseRelation {
    pub(crate) m: Granularity,
    /// `i` of `i_j`, or 4m for the same position.
    pub(crate) row: u32,
    pub(crate) column: u32,
}

/// The sectors of a base relation from A to B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parts {
    /// `i_j`: B lies in A's sector i, and A in B's sector j.
    Apart(Sector, Sector),
    /// `s_i`: the positions are equal, and B's heading lies in A's sector i.
    Same(Sector),
}

impl BaseRelation {
    /// Joins sectors of one granularity.
    pub fn new(parts: Parts) -> Result<Self, Error> {
        match parts {
            Parts::Apart(i, j) => i.m.require(j.m).map(|()| i.m.apart(i.get(), j.get())),
            Parts::Same(i) => Ok(i.m.same(i.get())),
        }
    }

    /// The relation with this [`index`](Self::index), if there is one.
    #[inline]
    pub fn from_index(m: Granularity, index: u64) -> Option<Self> {
        let sectors = u64::from(m.sectors());
        (index < m.relation_count()).then(|| Self {
            m,
            row: (index / sectors) as u32,
            column: (index % sectors) as u32,
        })
    }

    /// The granularity.
    #[inline]
    pub fn m(self) -> Granularity {
        self.m
    }

    /// The relation's number: 4m·i + j for `i_j`, and 16m² + i for `s_i`.
    #[inline]
    pub fn index(self) -> u64 {
        u64::from(self.row) * u64::from(self.m.sectors()) + u64::from(self.column)
    }

    /// Whether the two o-points share their position.
    #[inline]
    pub fn is_same(self) -> bool {
        self.row == self.m.sectors()
    }

    /// The sectors.
    #[inline]
    pub fn parts(self) -> Parts {
        let sector = |index: u32| Sector { m: self.m, index };
        if self.is_same() {
            Parts::Same(sector(self.column))
        } else {
            Parts::Apart(sector(self.row), sector(self.column))
        }
    }
}

impl Granularity {
    /// The relation `i_j`, both modulo 4m.
    #[inline]
    pub fn apart(self, i: i32, j: i32) -> BaseRelation {
        BaseRelation { m: self, row: self.sector(i).index, column: self.sector(j).index }
    }

    /// The relation `s_i`, modulo 4m.
    #[inline]
    pub fn same(self, i: i32) -> BaseRelation {
        BaseRelation { m: self, row: self.sectors(), column: self.sector(i).index }
    }

    /// Every base relation, in the order of [`BaseRelation::index`].
    #[inline]
    pub fn relations(self) -> impl Iterator<Item = BaseRelation> + Clone {
        let sectors = self.sectors();
        (0..=sectors).flat_map(move |row| (0..sectors).map(move |column| BaseRelation { m: self, row, column }))
    }
}

impl fmt::Display for BaseRelation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts() {
            Parts::Apart(i, j) => write!(f, "{i}_{j}"),
            Parts::Same(i) => write!(f, "s_{i}"),
        }
    }
}

impl fmt::Debug for BaseRelation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} (m = {})", self.m)
    }
}
