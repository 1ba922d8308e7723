//! The three relations among three o-points.

use crate::{BaseRelation, Error, Granularity};
use std::fmt;

/// Base relations A–B, B–C and A–C, in that order, of one granularity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Triple {
    m: Granularity,
    /// Row and column of each relation. One m for all three lets hot loops keep it in a register.
    relations: [(u32, u32); 3],
}

impl Triple {
    /// Fails if the relations differ in granularity.
    #[inline(always)]
    pub fn new(ab: BaseRelation, bc: BaseRelation, ac: BaseRelation) -> Result<Self, Error> {
        ab.m.require(bc.m)?;
        ab.m.require(ac.m)?;
        Ok(Self { m: ab.m, relations: [(ab.row, ab.column), (bc.row, bc.column), (ac.row, ac.column)] })
    }

    /// The granularity.
    #[inline(always)]
    pub fn m(self) -> Granularity {
        self.m
    }

    /// The relation from A to B.
    #[inline(always)]
    pub fn ab(self) -> BaseRelation {
        self.relation(0)
    }

    /// The relation from B to C.
    #[inline(always)]
    pub fn bc(self) -> BaseRelation {
        self.relation(1)
    }

    /// The relation from A to C.
    #[inline(always)]
    pub fn ac(self) -> BaseRelation {
        self.relation(2)
    }

    #[inline(always)]
    fn relation(self, place: usize) -> BaseRelation {
        let (row, column) = self.relations[place];
        BaseRelation { m: self.m, row, column }
    }
}

impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.ab(), self.bc(), self.ac())
    }
}
