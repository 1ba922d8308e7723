//! The parameter m, and everything that is counted or listed from it.

use crate::{BaseRelation, Error, Sector, excerpt};
use std::{fmt, str::FromStr};

/// The granularity m: an o-point sees 2m rays, π/m apart, and the 2m open sectors between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Granularity(u32);

impl Granularity {
    /// The largest m. Sums of a few sectors then fit an `i32`, and relation numbers a `u64`.
    pub const MAX: u32 = 1_000_000;

    /// Checks that `m` lies in `1..=MAX`.
    pub fn new(m: u32) -> Result<Self, Error> {
        if (1..=Self::MAX).contains(&m) { Ok(Self(m)) } else { Err(Error::BadGranularity(m.to_string())) }
    }

    /// The number m.
    #[inline]
    pub fn get(self) -> u32 {
        self.0
    }

    /// The number of sectors, 4m.
    #[inline]
    pub fn sectors(self) -> u32 {
        self.0 << 2
    }

    /// The number of base relations, 16m² + 4m.
    #[inline]
    pub fn relation_count(self) -> u64 {
        let sectors = u64::from(self.sectors());
        sectors * (sectors + 1)
    }

    /// Fails unless `other` is the same granularity.
    #[inline]
    pub fn require(self, other: Self) -> Result<(), Error> {
        if self == other { Ok(()) } else { Err(Error::MixedGranularity(self, other)) }
    }

    /// The sector `index` modulo 4m.
    #[inline]
    pub fn sector(self, index: i32) -> Sector {
        let sectors = self.sectors() as i32;
        // Hot loops are at most one turn off, and a division would dominate them.
        let near = index.wrapping_add(sectors & index >> 31);
        let wrapped = if (near as u32) < sectors as u32 {
            near
        } else if near.wrapping_sub(sectors).cast_unsigned() < sectors as u32 {
            near.wrapping_sub(sectors)
        } else {
            near.rem_euclid(sectors)
        };
        Sector { m: self, index: wrapped as u32 }
    }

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

impl fmt::Display for Granularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Granularity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.trim().parse().map_err(|_| Error::BadGranularity(excerpt(text))).and_then(Self::new)
    }
}
