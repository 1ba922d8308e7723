//! Three positions on the grid of directions, with their lines read from the coordinates.
//!
//! The grid has 12m steps of π/(6m). `docs/proof.md` shows that it meets every case.

use crate::float::{self, Tolerance};
use crate::{Angle, Cyclotomic, ExactPoint, sector_of};
use nalgebra::Point2;
use opra_relation::{BaseRelation, Granularity, Triple};
use std::f64::consts::PI;

/// Grid steps from one ray to the next.
pub(crate) const RAY_STEPS: i32 = 6;
/// The corners that the relations A–B, B–C and A–C join.
pub(crate) const PAIRS: [(usize, usize); 3] = [(0, 1), (1, 2), (0, 2)];

/// The directions that are multiples of π/(6m).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid(pub(crate) Granularity);

impl Grid {
    #[inline(always)]
    pub(crate) fn half_turn(self) -> i32 {
        RAY_STEPS * self.0.get() as i32
    }

    /// Brings a direction that is at most one turn off into `0..12m`.
    #[inline(always)]
    pub(crate) fn wrap(self, steps: i32) -> i32 {
        let turn = 2 * self.half_turn();
        // Masks, because a branch here would be a coin toss.
        let raised = steps.wrapping_add(turn & steps >> 31).wrapping_sub(turn);
        raised.wrapping_add(turn & raised >> 31)
    }

    /// The same line, seen from its other end.
    #[inline(always)]
    pub(crate) fn back(self, line: i32) -> i32 {
        self.wrap(line + self.half_turn())
    }

    /// The sector in which `heading` sees `direction`.
    #[inline(always)]
    pub(crate) fn sector(self, direction: i32, heading: i32) -> i32 {
        let steps = self.wrap(direction - heading) as u32;
        (steps / RAY_STEPS as u32 + steps.div_ceil(RAY_STEPS as u32)) as i32
    }

    pub(crate) fn angle(self, steps: i32) -> Angle {
        Angle::new(steps.into(), self.half_turn() as u32)
    }

    /// The direction of a vector, exactly, or `None` for zero.
    fn read(self, vector: &Cyclotomic) -> Option<i32> {
        // A float only proposes the step. Turned back by it, the vector must lie exactly on the x axis.
        let steps = (vector.direction()? * f64::from(self.half_turn()) / PI).round() as i32;
        let turned_back = vector * &Cyclotomic::unit(self.angle(-steps));
        assert_eq!(sector_of(self.0, &turned_back), Some(self.0.sector(0)), "a shape's lines lie on the grid");
        Some(self.wrap(steps))
    }
}

/// Which shape to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plan {
    /// A proper triangle with these angles at A and B: even numbers of steps, of one sign.
    Triangle(i32, i32),
    /// Positions on the x axis, by their place in `ON_A_LINE`.
    OnALine(usize),
}

/// A, B or C in the middle; then A = B, B = C, A = C; then all equal.
pub(crate) const ON_A_LINE: [[i32; 3]; 7] =
    [[0, 1, -1], [-1, 0, 1], [-1, 1, 0], [0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 0, 0]];

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) grid: Grid,
    positions: [Cyclotomic; 3],
    /// The direction of each of `PAIRS`, or `None` where the positions are equal.
    pub(crate) lines: [Option<i32>; 3],
    /// The same from float coordinates, in radians.
    bearings: [Option<f64>; 3],
}

impl Shape {
    pub(crate) fn new(grid: Grid, plan: Plan) -> Self {
        let positions = match plan {
            // An inscribed angle is half the arc that it faces.
            Plan::Triangle(at_a, at_b) => [0, 2 * (at_a + at_b), 2 * at_b].map(|arc| Cyclotomic::unit(grid.angle(arc))),
            Plan::OnALine(place) => ON_A_LINE[place].map(Cyclotomic::integer),
        };
        let floats = positions.each_ref().map(Cyclotomic::to_f64).map(|(x, y)| Point2::new(x, y));
        Self {
            grid,
            lines: PAIRS.map(|(from, to)| grid.read(&(&positions[to] - &positions[from]))),
            bearings: PAIRS.map(|(from, to)| float::bearing(&floats[from], &floats[to], Tolerance::ROUNDING)),
            positions,
        }
    }

    /// The relation of `PAIRS[pair]` under two headings.
    #[inline(always)]
    pub(crate) fn relation(&self, pair: usize, from: i32, to: i32) -> BaseRelation {
        let grid = self.grid;
        match self.lines[pair] {
            Some(line) => grid.0.apart(grid.sector(line, from), grid.sector(line + grid.half_turn(), to)),
            None => grid.0.same(grid.sector(to, from)),
        }
    }
}

/// Three o-points on the oracle's grid. The lines between them were read from their exact
/// coordinates once, so classifying is cheap.
#[derive(Clone, Copy, Debug)]
pub struct Configuration<'a> {
    pub(crate) shape: &'a Shape,
    pub(crate) headings: [i32; 3],
}

impl Configuration<'_> {
    /// The relations A–B, B–C and A–C, exactly.
    #[inline(always)]
    pub fn classify(&self) -> Triple {
        let (shape, [a, b, c]) = (self.shape, self.headings);
        Triple::new(shape.relation(0, a, b), shape.relation(1, b, c), shape.relation(2, a, c)).expect("one granularity")
    }

    /// The same by the [`float`] classifier, with [`Tolerance::ROUNDING`].
    #[inline(always)]
    pub fn classify_float(&self) -> Triple {
        let Shape { grid, bearings, .. } = self.shape;
        let step = PI / f64::from(grid.half_turn());
        let [a, b, c] = self.headings;
        let [a, b, c] = [f64::from(a) * step, f64::from(b) * step, f64::from(c) * step];
        let ab = float::relation(grid.0, bearings[0], a, b, Tolerance::ROUNDING);
        let bc = float::relation(grid.0, bearings[1], b, c, Tolerance::ROUNDING);
        let ac = float::relation(grid.0, bearings[2], a, c, Tolerance::ROUNDING);
        Triple::new(ab, bc, ac).expect("one granularity")
    }

    /// A, B and C.
    pub fn points(&self) -> [ExactPoint; 3] {
        [0, 1, 2].map(|corner| {
            ExactPoint::new(self.shape.positions[corner].clone(), self.shape.grid.angle(self.headings[corner]))
        })
    }
}
