//! Every configuration of up to three o-points, as far as sectors can tell.
//!
//! Three headings and three lines are six directions. The sectors between them depend only on
//! each one's whole number of steps of π/m, and on the order of the remainders. Six remainders have
//! at most six values, so a grid of six steps a sector meets every order. Any directions of the lines
//! that make a triangle's angles add up belong to a triangle.

use crate::object::{Object, Vector};
use crate::operation::Operation;
use opra_geom::{Angle, Cyclotomic};
use opra_relation::{BaseRelation, Granularity, Sector};

/// Three headings and three lines.
const DIRECTIONS_OF_THREE: i32 = 6;
/// The x of A, B and C in each way to lie on a line, up to mirroring. B is never left of A.
const FLAT_SHAPES: [[i32; 3]; 7] = [[0, 0, 0], [0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 1, 2], [0, 2, 1], [1, 2, 0]];

/// All that sectors say about two o-points: their OPRA relation, and the second's heading for the first.
pub(crate) type Sectors = (BaseRelation, Sector);

/// Directions, as whole steps of a turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    m: Granularity,
    steps_a_sector: i32,
}

impl Grid {
    /// Fine enough for so many directions.
    pub(crate) fn new(m: Granularity, directions: i32) -> Self {
        Self { m, steps_a_sector: directions }
    }

    fn half_turn(self) -> i32 {
        self.m.get() as i32 * self.steps_a_sector
    }

    pub(crate) fn turn(self) -> i32 {
        2 * self.half_turn()
    }

    fn unit(self, direction: i32) -> Cyclotomic {
        Cyclotomic::unit(Angle::new(direction.into(), self.half_turn() as u32))
    }

    pub(crate) fn object(self, position: &Vector, heading: i32) -> Object {
        Object { position: position.clone(), heading: self.unit(heading).into() }
    }

    fn sector(self, angle: i32) -> i32 {
        let is_between_rays = angle % self.steps_a_sector != 0;
        2 * angle.div_euclid(self.steps_a_sector) + i32::from(is_between_rays)
    }

    /// For o-points with the headings `a` and `b`. The second is due east of the first, or at its position.
    pub(crate) fn sectors(self, are_apart: bool, [a, b]: [i32; 2]) -> Sectors {
        let turn = self.sector(b - a);
        let relation = if are_apart {
            self.m.apart(self.sector(-a), self.sector(self.half_turn() - b))
        } else {
            self.m.same(turn)
        };
        (relation, self.m.sector(turn))
    }

    /// The shapes with shared positions, the flat ones, and the triangles, up to turning.
    fn shapes(self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for xs in FLAT_SHAPES {
            let line = |from: usize, to: usize| match xs[to] - xs[from] {
                0 => None,
                1.. => Some(0),
                _ => Some(self.half_turn()),
            };
            shapes.push(Shape {
                ab: line(0, 1),
                bc: line(1, 2),
                ac: line(0, 2),
                positions: xs.map(|x| Vector::new(x, 0)),
            });
        }
        for bc in 1..self.half_turn() {
            for ac in 1..bc {
                for side in [1, -1] {
                    // By the law of sines.
                    let b = self.twice_sine(bc - ac);
                    let c = &self.twice_sine(bc) * &self.unit(side * ac);
                    let positions = [Vector::ZERO, b.into(), c.into()];
                    shapes.push(Shape { ab: Some(0), bc: Some(side * bc), ac: Some(side * ac), positions });
                }
            }
        }
        shapes
    }

    fn twice_sine(self, angle: i32) -> Cyclotomic {
        &(&self.unit(angle) - &self.unit(-angle)) * &Cyclotomic::gaussian(0, -1)
    }
}

/// Three positions, and the directions of the lines between those that differ.
#[derive(Debug)]
struct Shape {
    ab: Option<i32>,
    bc: Option<i32>,
    ac: Option<i32>,
    positions: [Vector; 3],
}

/// Three o-points of an [`Enumeration`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Configuration {
    shape: u32,
    headings: [u16; 3],
}

/// The configurations of three o-points, with their relations in one calculus.
#[derive(Debug)]
pub(crate) struct Enumeration {
    grid: Grid,
    shapes: Vec<Shape>,
    /// The relation for two headings. Each runs over two turns, so that turning them needs no remainder.
    apart: Vec<Option<u16>>,
    together: Vec<Option<u16>>,
}

/// The relations of two o-points whose line is given, by their headings.
struct Pair<'a> {
    relations: &'a [Option<u16>],
    row_length: usize,
}

impl Pair<'_> {
    #[inline]
    fn relation(&self, first: u16, second: u16) -> Option<usize> {
        self.relations[usize::from(first) * self.row_length + usize::from(second)].map(usize::from)
    }
}

impl Enumeration {
    /// `number` gives the relation that goes with some sectors, unless the calculus leaves it out.
    pub(crate) fn new(m: Granularity, number: &dyn Fn(Sectors) -> Option<usize>) -> Self {
        let grid = Grid::new(m, DIRECTIONS_OF_THREE);
        let relations = |are_apart: bool| {
            let mut relations = Vec::new();
            for a in 0..2 * grid.turn() {
                for b in 0..2 * grid.turn() {
                    relations.push(number(grid.sectors(are_apart, [a, b])).map(|relation| relation as u16));
                }
            }
            relations
        };
        Self { grid, shapes: grid.shapes(), apart: relations(true), together: relations(false) }
    }

    fn pair(&self, line: Option<i32>) -> Pair<'_> {
        let row_length = 2 * self.grid.turn() as usize;
        let Some(line) = line else { return Pair { relations: &self.together, row_length } };
        // Turning the line to the east turns both headings with it.
        let turned = (-line).rem_euclid(self.grid.turn()) as usize;
        Pair { relations: &self.apart[turned * row_length + turned..], row_length }
    }

    /// The headings with which A and B are in this relation.
    fn headings_with(&self, relation: usize, line: Option<i32>) -> Vec<[u16; 2]> {
        let pair = self.pair(line);
        let mut headings = Vec::new();
        for a in 0..self.grid.turn() as u16 {
            for b in 0..self.grid.turn() as u16 {
                if pair.relation(a, b) == Some(relation) {
                    headings.push([a, b]);
                }
            }
        }
        headings
    }

    /// Visits each entry of composition or of the converse that starts with `first`, most of them many times.
    pub(crate) fn each_entry(
        &self,
        operation: Operation,
        first: usize,
        mut visit: impl FnMut(&[usize], Configuration),
    ) {
        let together = self.headings_with(first, None);
        let apart = self.headings_with(first, Some(0));
        for (place, shape) in self.shapes.iter().enumerate() {
            let ba = self.pair(shape.ab.map(|line| line + self.grid.half_turn()));
            let bc = self.pair(shape.bc);
            let ac = self.pair(shape.ac);
            for &[a, b] in if shape.ab.is_some() { &apart } else { &together } {
                let configuration = |c: u16| Configuration { shape: place as u32, headings: [a, b, c] };
                if operation == Operation::Composition {
                    for c in 0..self.grid.turn() as u16 {
                        if let (Some(second), Some(result)) = (bc.relation(b, c), ac.relation(a, c)) {
                            visit(&[first, second, result], configuration(c));
                        }
                    }
                } else if let Some(converse) = ba.relation(b, a) {
                    visit(&[first, converse], configuration(0));
                }
            }
        }
    }

    /// A, B and C, with exact coordinates.
    pub(crate) fn objects(&self, configuration: Configuration) -> Vec<Object> {
        let positions = &self.shapes[configuration.shape as usize].positions;
        let corners = positions.iter().zip(configuration.headings);
        corners.map(|(position, heading)| self.grid.object(position, heading.into())).collect()
    }
}
