//! A drawing in OPRA, exactly and in floats.

use crate::Solution;
use opra_geom::{BigInt, float};

/// O-points that satisfy a network.
#[derive(Clone)]
pub struct Scene {
    /// The exact ones.
    pub solution: Solution,
    /// The same at a handy size, to start other drawings from.
    pub(super) floats: Vec<float::Point>,
}

impl From<Solution> for Scene {
    fn from(solution: Solution) -> Self {
        let scale = BigInt::from(10).pow(solution.decimals);
        let mut floats = Vec::with_capacity(solution.points.len());
        for point in &solution.points {
            let (x, y) = point.position().to_f64_over(&scale);
            floats.push(float::Point::new(x, y, point.heading().direction().unwrap_or(0.0)));
        }
        Self { solution, floats }
    }
}
