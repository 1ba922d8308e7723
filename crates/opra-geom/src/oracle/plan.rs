//! The ways to place A, B and C, up to similarity, and a number for each.

use super::grid::Grid;
use crate::Cyclotomic;

/// Which shape to build.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    /// Positions on the x axis.
    Flat(Flat),
    /// A proper triangle with these angles: even numbers of steps, of one sign.
    Triangle { at_a: i32, at_b: i32 },
}

/// How three positions can lie on one line.
#[derive(Clone, Copy)]
pub(super) enum Flat {
    AInTheMiddle,
    BInTheMiddle,
    CInTheMiddle,
    SameAB,
    SameBC,
    SameAC,
    AllSame,
}

impl Flat {
    /// In the order of their declaration.
    pub(super) const ALL: [Self; 7] = [
        Self::AInTheMiddle,
        Self::BInTheMiddle,
        Self::CInTheMiddle,
        Self::SameAB,
        Self::SameBC,
        Self::SameAC,
        Self::AllSame,
    ];

    fn x_coordinates(self) -> [i32; 3] {
        match self {
            Self::AInTheMiddle => [0, 1, -1],
            Self::BInTheMiddle => [-1, 0, 1],
            Self::CInTheMiddle => [-1, 1, 0],
            Self::SameAB => [0, 0, 1],
            Self::SameBC => [0, 1, 1],
            Self::SameAC => [0, 1, 0],
            Self::AllSame => [0, 0, 0],
        }
    }
}

impl Plan {
    /// The flat plans, and then the triangles in both orientations, with angles in multiples of π/(3m).
    pub(super) fn all(grid: Grid) -> Vec<Self> {
        let mut plans = Flat::ALL.map(Self::Flat).to_vec();
        for sum in (4..grid.half_turn()).step_by(2) {
            for at_a in (2..sum).step_by(2) {
                let at_b = sum - at_a;
                plans.push(Self::Triangle { at_a, at_b });
                plans.push(Self::Triangle { at_a: -at_a, at_b: -at_b });
            }
        }
        plans
    }

    /// Its place in [`all`](Self::all).
    #[inline]
    pub(super) fn place(self) -> usize {
        match self {
            Self::Flat(flat) => flat as usize,
            Self::Triangle { at_a, at_b } => {
                // In units of two steps, each sum s has s − 1 triangles of either orientation.
                let a = at_a.unsigned_abs() as usize / 2;
                let sum = (at_a + at_b).unsigned_abs() as usize / 2;
                let with_smaller_sum = (sum - 1) * (sum - 2);
                let with_smaller_a = 2 * (a - 1);
                Flat::ALL.len() + with_smaller_sum + with_smaller_a + usize::from(at_a < 0)
            }
        }
    }

    /// A, B and C.
    pub(super) fn positions(self, grid: Grid) -> [Cyclotomic; 3] {
        match self {
            Self::Flat(flat) => flat.x_coordinates().map(Cyclotomic::integer),
            Self::Triangle { at_a, at_b } => {
                // On the unit circle, where an inscribed angle is half the arc that it faces.
                let arcs = [0, 2 * (at_a + at_b), 2 * at_b];
                arcs.map(|arc| Cyclotomic::unit(grid.angle(arc)))
            }
        }
    }
}
