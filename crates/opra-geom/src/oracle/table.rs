//! Every configuration of three o-points at one m, up to qualitative equivalence.

use super::configuration::Configuration;
use super::corners::Corners;
use super::grid::{self, Grid};
use super::headings::for_each_configuration;
use super::plan::{Flat, Plan};
use super::shape::Shape;
use super::witness;
use crate::Error;
use opra_relation::Parts::Apart;
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};
use rayon::prelude::*;

/// The composition table as plane geometry has it.
#[derive(Debug)]
pub struct Oracle {
    grid: Grid,
    /// By [`Plan::place`].
    shapes: Vec<Shape>,
    corners: Corners,
}

impl Oracle {
    /// The largest m, 256: there are 9m² shapes, which then take about 400 MB.
    pub const MAX_M: u32 = grid::LARGEST_M;

    /// Builds every shape, and reads its lines from its coordinates.
    pub fn new(m: Granularity) -> Result<Self, Error> {
        if m.get() > Self::MAX_M {
            return Err(Error::TooFine(m));
        }
        let grid = Grid { m };
        let shapes: Vec<Shape> = Plan::all(grid).into_par_iter().map(|plan| Shape::new(grid, plan)).collect();
        let corners = Corners::of(grid, &shapes);
        Ok(Self { grid, shapes, corners })
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.grid.m
    }

    /// Every A–C that some configuration has together with `ab` and `bc`.
    pub fn compose(&self, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
        self.m().require(ab.m())?;
        self.m().require(bc.m())?;
        let mut set = RelationSet::empty(self.m())?;
        let sectors = self.m().sectors() as usize;
        set.edit_words(|words| {
            let mut add = |index: usize| words[index / 64] |= 1 << (index % 64);
            if let (Apart(i, j), Apart(k, l)) = (ab.parts(), bc.parts()) {
                let given = [i, j, k, l].map(|sector| sector.get() as usize);
                self.corners.compose(given, |s, t| add(s * sectors + t));
            }
            let flat_shapes = &self.shapes[..Flat::ALL.len()];
            for shape in flat_shapes.iter().filter(|shape| shape.has_shared_position()) {
                for_each_configuration(shape, ab, bc, |found| add(found.classify().ac().index() as usize));
            }
        });
        Ok(set)
    }

    /// The relation from B to A, read from a configuration with this relation from A to B.
    pub fn converse(&self, ab: BaseRelation) -> Result<BaseRelation, Error> {
        let m = self.m();
        // With the first o-point doubled, the relation is one side of a triple.
        let found = self.witness(Triple::new(m.same(0), ab, ab)?, None).expect("every relation has a configuration");
        let [_, from, to] = found.points();
        Ok(crate::classify(m, &to, &from))
    }

    /// The sectors of the angles at A, B and C, for each shape of three distinct positions.
    pub fn triangles(&self) -> impl Iterator<Item = [Sector; 3]> + '_ {
        let grid = self.grid;
        self.shapes.iter().filter_map(move |shape| {
            let [Some(ab), Some(bc), Some(ac)] = shape.lines else { return None };
            let u = grid.sector(ab, ac);
            let v = grid.sector(bc, grid.back(ab));
            let w = grid.sector(ac, bc);
            Some([u, v, w].map(|sector| grid.m.sector(sector)))
        })
    }

    /// A configuration with this triple, by searching the whole grid. Slow, and independent of
    /// the witness construction.
    pub fn search(&self, triple: Triple) -> Option<Configuration<'_>> {
        self.m().require(triple.m()).ok()?;
        self.shapes.iter().find_map(|shape| {
            let mut first = None;
            for_each_configuration(shape, triple.ab(), triple.bc(), |found| {
                if first.is_none() && found.classify() == triple {
                    first = Some(found);
                }
            });
            first
        })
    }

    /// Runs the witness construction. With `corners` it builds just that triangle, and the caller
    /// classifies the result. Without, it returns the first candidate that has the triple.
    #[inline(always)]
    pub fn witness(&self, triple: Triple, corners: Option<[Sector; 3]>) -> Option<Configuration<'_>> {
        if triple.m() != self.m() {
            None
        } else if corners.is_some() {
            self.build(triple, corners)
        } else {
            self.first_candidate(triple)
        }
    }

    #[inline(always)]
    fn build(&self, triple: Triple, corners: Option<[Sector; 3]>) -> Option<Configuration<'_>> {
        let plan = witness::plan(triple, corners)?;
        witness::with_headings(&self.shapes[plan.place()], triple)
    }

    fn first_candidate(&self, triple: Triple) -> Option<Configuration<'_>> {
        let mut candidates = witness::candidate_corners(triple).filter_map(|corners| self.build(triple, corners));
        candidates.find(|found| found.classify() == triple)
    }
}
