//! Every configuration of up to three o-points, as far as sectors can tell.
//!
//! Three headings and three lines are six directions. The sectors between them depend only on
//! each one's whole number of steps of π/m, and on the order of the remainders. Six remainders have
//! at most six values, so a grid of six steps a sector meets every order. Any directions of the lines
//! that make a triangle's angles add up belong to a triangle.

use crate::{Object, Vector};
use opra_geom::{Angle, Cyclotomic};
use opra_relation::{BaseRelation, Granularity, Sector};

/// Directions, as whole steps of a turn.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    m: Granularity,
    steps_a_sector: i32,
}

/// Three positions.
pub(crate) struct Shape {
    /// The directions A–B, B–C and A–C, between positions that differ.
    lines: [Option<i32>; 3],
    pub(crate) positions: [Vector; 3],
}

impl Shape {
    /// The direction from one corner to another, given the steps of a half turn.
    pub(crate) fn line(&self, from: usize, to: usize, half: i32) -> Option<i32> {
        let line = match (from.min(to), from.max(to)) {
            (0, 1) => self.lines[0],
            (1, 2) => self.lines[1],
            (0, 2) => self.lines[2],
            _ => None,
        };
        line.map(|line| if from < to { line } else { line + half })
    }
}

impl Grid {
    /// Fine enough for so many directions.
    pub(crate) fn new(m: Granularity, directions: i32) -> Self {
        Self { m, steps_a_sector: directions }
    }

    /// The steps of a half turn.
    pub(crate) fn half(self) -> i32 {
        self.m.get() as i32 * self.steps_a_sector
    }

    fn unit(self, direction: i32) -> Cyclotomic {
        Cyclotomic::unit(Angle::new(direction.into(), self.half() as u32))
    }

    pub(crate) fn object(self, position: &Vector, heading: i32) -> Object {
        Object { position: position.clone(), heading: self.unit(heading).into() }
    }

    /// All that sectors say about two o-points: their OPRA relation, and the second's heading for the first.
    pub(crate) fn sectors(self, line: Option<i32>, [a, b]: [i32; 2]) -> (BaseRelation, Sector) {
        let sector =
            |angle: i32| 2 * angle.div_euclid(self.steps_a_sector) + i32::from(angle % self.steps_a_sector != 0);
        let apart = |line: i32| self.m.apart(sector(line - a), sector(line + self.half() - b));
        (line.map_or(self.m.same(sector(b - a)), apart), self.m.sector(sector(b - a)))
    }

    /// The shapes with shared positions, the flat ones, and the triangles, up to turning.
    pub(crate) fn shapes(self) -> Vec<Shape> {
        let half = self.half();
        let flat = [[0, 0, 0], [0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 1, 2], [0, 2, 1], [1, 2, 0]].map(|xs: [i32; 3]| {
            let line = |from: usize, to: usize| (xs[from] != xs[to]).then(|| half * i32::from(xs[to] < xs[from]));
            Shape { lines: [line(0, 1), line(1, 2), line(0, 2)], positions: xs.map(|x| Vector::new(x, 0)) }
        });
        let twice_sine = |angle: i32| &(&self.unit(angle) - &self.unit(-angle)) * &Cyclotomic::gaussian(0, -1);
        let mut shapes = Vec::from(flat);
        for (ac, bc) in (1..half).flat_map(|bc| (1..bc).map(move |ac| (ac, bc))) {
            for side in [1, -1] {
                // By the law of sines.
                let (b, c) = (twice_sine(bc - ac), &twice_sine(bc) * &self.unit(side * ac));
                let lines = [Some(0), Some(side * bc), Some(side * ac)];
                shapes.push(Shape { lines, positions: [Vector::ZERO, b.into(), c.into()] });
            }
        }
        shapes
    }
}
