//! Three positions, with the lines between them read from their exact coordinates. That reading
//! is slow, and is done once for all the headings that the positions can have.

use super::grid::Grid;
use super::plan::Plan;
use crate::Cyclotomic;
use crate::float::{self, Tolerance};
use nalgebra::Point2;
use opra_relation::BaseRelation;

/// Two of the three o-points, in the order of a triple.
#[derive(Clone, Copy)]
pub(super) enum Pair {
    AB,
    BC,
    AC,
}

impl Pair {
    const ALL: [Self; 3] = [Self::AB, Self::BC, Self::AC];

    /// The places of its o-points among A, B and C.
    fn ends(self) -> (usize, usize) {
        match self {
            Self::AB => (0, 1),
            Self::BC => (1, 2),
            Self::AC => (0, 2),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub(super) grid: Grid,
    /// A, B and C.
    pub(super) positions: [Cyclotomic; 3],
    /// The direction of each [`Pair`] in steps, or `None` where its positions are equal.
    pub(super) lines: [Option<i32>; 3],
    /// The same from float coordinates, in radians.
    pub(super) bearings: [Option<f64>; 3],
}

impl Shape {
    pub(super) fn new(grid: Grid, plan: Plan) -> Self {
        let positions = plan.positions(grid);
        let floats = positions.each_ref().map(Cyclotomic::to_f64).map(|(x, y)| Point2::new(x, y));
        let ends = Pair::ALL.map(Pair::ends);
        let lines = ends.map(|(from, to)| grid.direction_of(&(&positions[to] - &positions[from])));
        let bearings = ends.map(|(from, to)| float::bearing(&floats[from], &floats[to], Tolerance::ROUNDING));
        Self { grid, positions, lines, bearings }
    }

    #[inline(always)]
    pub(super) fn line(&self, pair: Pair) -> Option<i32> {
        self.lines[pair as usize]
    }

    pub(super) fn has_shared_position(&self) -> bool {
        self.lines.contains(&None)
    }

    /// The relation of a pair whose o-points have these headings.
    #[inline(always)]
    pub(super) fn relation(&self, pair: Pair, first: i32, second: i32) -> BaseRelation {
        let grid = self.grid;
        match self.line(pair) {
            Some(line) => grid.m.apart(grid.sector(line, first), grid.sector(line + grid.half_turn(), second)),
            None => grid.m.same(grid.sector(second, first)),
        }
    }
}
