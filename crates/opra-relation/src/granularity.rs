//! The parameter m, and what is counted from it. The sectors and relations that it makes are
//! in `sector.rs` and `base.rs`.

use crate::{Error, excerpt};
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
