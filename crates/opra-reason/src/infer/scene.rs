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

impl Scene {
    /// Floats in which these nodes stand as in `part`, which has just them. The others are moved, turned
    /// and scaled together, to suit those as well as they can.
    pub(super) fn around(&self, nodes: &[usize], part: &Self) -> Vec<float::Point> {
        let own = Vec::from_iter(nodes.iter().map(|&node| self.floats[node]));
        let [own_centre, new_centre] = [&own, &part.floats].map(|points| centre(points));
        // By least squares, as complex numbers: the product with this factor turns and scales.
        let mut factor = [0.0; 2];
        let mut spread = f64::MIN_POSITIVE;
        for (before, after) in own.iter().zip(&part.floats) {
            let [x, y] = from(own_centre, before);
            let [new_x, new_y] = from(new_centre, after);
            factor = [factor[0] + x * new_x + y * new_y, factor[1] + x * new_y - y * new_x];
            spread += x * x + y * y;
        }
        let [cos, sin] = factor.map(|part| part / spread);

        let mut floats = Vec::with_capacity(self.floats.len());
        for point in &self.floats {
            let [x, y] = from(own_centre, point);
            let heading = point.heading + sin.atan2(cos);
            floats.push(float::Point::new(
                new_centre[0] + x * cos - y * sin,
                new_centre[1] + x * sin + y * cos,
                heading,
            ));
        }
        for (&node, &point) in nodes.iter().zip(&part.floats) {
            floats[node] = point;
        }
        floats
    }
}

fn centre(points: &[float::Point]) -> [f64; 2] {
    [0, 1].map(|axis| points.iter().map(|point| point.position[axis]).sum::<f64>() / points.len() as f64)
}

fn from(centre: [f64; 2], point: &float::Point) -> [f64; 2] {
    [0, 1].map(|axis| point.position[axis] - centre[axis])
}
