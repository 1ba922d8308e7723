//! A shape with a heading at each corner: what the oracle shows as evidence for a triple.

use super::shape::{Pair, Shape};
use crate::ExactPoint;
use crate::float::{self, Tolerance};
use opra_relation::Triple;
use std::f64::consts::PI;

/// Three o-points on the oracle's grid. The lines between them were read from their exact
/// coordinates once, so classifying is cheap.
#[derive(Clone, Copy, Debug)]
pub struct Configuration<'a> {
    pub(super) shape: &'a Shape,
    /// Of A, B and C, in steps.
    pub(super) headings: [i32; 3],
}

impl Configuration<'_> {
    /// The relations A–B, B–C and A–C, exactly.
    #[inline(always)]
    pub fn classify(&self) -> Triple {
        let [a, b, c] = self.headings;
        let ab = self.shape.relation(Pair::AB, a, b);
        let bc = self.shape.relation(Pair::BC, b, c);
        let ac = self.shape.relation(Pair::AC, a, c);
        Triple::new(ab, bc, ac).expect("one granularity")
    }

    /// The same by the [`float`] classifier, with [`Tolerance::ROUNDING`].
    #[inline(always)]
    pub fn classify_float(&self) -> Triple {
        let Shape { grid, bearings, .. } = self.shape;
        let step = PI / f64::from(grid.half_turn());
        let a = f64::from(self.headings[0]) * step;
        let b = f64::from(self.headings[1]) * step;
        let c = f64::from(self.headings[2]) * step;
        let ab = float::relation(grid.m, bearings[Pair::AB as usize], a, b, Tolerance::ROUNDING);
        let bc = float::relation(grid.m, bearings[Pair::BC as usize], b, c, Tolerance::ROUNDING);
        let ac = float::relation(grid.m, bearings[Pair::AC as usize], a, c, Tolerance::ROUNDING);
        Triple::new(ab, bc, ac).expect("one granularity")
    }

    /// A, B and C.
    pub fn points(&self) -> [ExactPoint; 3] {
        let Shape { grid, positions, .. } = self.shape;
        [0, 1, 2].map(|corner| ExactPoint::new(positions[corner].clone(), grid.angle(self.headings[corner])))
    }
}
