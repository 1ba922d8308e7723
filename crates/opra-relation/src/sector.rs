//! One of the 4m ranges of direction around an o-point.

use crate::{Error, Granularity};
use std::fmt;

/// A sector, counted counter-clockwise from the heading. Even sectors are rays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sector {
    pub(crate) m: Granularity,
    pub(crate) index: u32,
}

impl Sector {
    /// Checks that `index` is below 4m. [`Granularity::sector`] wraps instead.
    pub fn new(m: Granularity, index: u32) -> Result<Self, Error> {
        if index < m.sectors() {
            Ok(Self { m, index })
        } else {
            Err(Error::SectorOutOfRange { sector: index.to_string(), m })
        }
    }

    /// The granularity.
    #[inline]
    pub fn m(self) -> Granularity {
        self.m
    }

    /// The number in `0..4m`. It is signed because the calculus subtracts sectors.
    #[inline]
    pub fn get(self) -> i32 {
        self.index as i32
    }

    /// Whether this is a single direction rather than an open range.
    #[inline]
    pub fn is_ray(self) -> bool {
        self.index.is_multiple_of(2)
    }
}

impl Granularity {
    /// The sector `index` modulo 4m.
    #[inline]
    pub fn sector(self, index: i32) -> Sector {
        let sectors = self.sectors() as i32;
        // Hot loops are at most one turn off, and a division would dominate them.
        // So first add a turn to a negative index, by a mask, and then try taking one away.
        let raised = index.wrapping_add(sectors & (index >> 31));
        let lowered = raised.wrapping_sub(sectors);
        let is_sector = |index: i32| index.cast_unsigned() < sectors.cast_unsigned();
        let wrapped = if is_sector(raised) {
            raised
        } else if is_sector(lowered) {
            lowered
        } else {
            raised.rem_euclid(sectors)
        };
        Sector { m: self, index: wrapped as u32 }
    }
}

impl fmt::Display for Sector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index.fmt(f)
    }
}
