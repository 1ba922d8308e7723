//! The positions that a move tries: where its neighbours would like the node, and near where it is.

use super::sights::Tie;
use super::turn::{self, Scale, Turn};
use crate::realize::drawing::plane::Vector;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

pub(super) const TRIALS: usize = 64;
/// So many lines of sight are drawn. Up to so many trials lie where two cross, and so many more on one.
const LINES: usize = 16;
const AT_CROSSINGS: usize = 20;
const ON_LINES: usize = 12;
/// The other trials lie around the node, at all scales between these.
const SHORTEST_STEP: f64 = 0.001;
const LONGEST_STEP: f64 = 0.15;

/// Fills the list with [`TRIALS`] positions, all within the unit circle.
pub(super) fn choose(trials: &mut Vec<Vector>, here: Vector, ties: &[Tie], scale: Scale, random: &mut ChaCha8Rng) {
    let lines: [LineOfSight; LINES] = std::array::from_fn(|_| LineOfSight::of_one(ties, scale, random));
    trials.clear();
    for (place, line) in lines.iter().enumerate() {
        let crossings = lines[..place].iter().filter_map(|&other| line.crossing(other));
        trials.extend(crossings.filter(is_inside).take(AT_CROSSINGS - trials.len()));
    }
    let on_lines = lines[..ON_LINES].iter().map(|line| line.at(f64::from(random.random::<f32>()).powi(2)));
    trials.extend(on_lines.filter(is_inside));
    while trials.len() < TRIALS {
        let [size, x, y, _] = random.random::<u32>().to_le_bytes().map(|byte| (f64::from(byte) - 127.5) / 128.0);
        let reach = SHORTEST_STEP + LONGEST_STEP * size * size;
        let near = [here[0] + reach * x, here[1] + reach * y];
        trials.push(if is_inside(&near) { near } else { [x / 2.0, y / 2.0] });
    }
}

fn is_inside([x, y]: &Vector) -> bool {
    x * x + y * y < 1.0
}

/// A half-line from a neighbour, on which its link lets it see the node.
#[derive(Clone, Copy)]
struct LineOfSight {
    start: Vector,
    along: Vector,
}

impl LineOfSight {
    /// At random, of one of the ties.
    fn of_one(ties: &[Tie], scale: Scale, random: &mut ChaCha8Rng) -> Self {
        let tie = &ties[random.random_range(0..ties.len() as u32) as usize];
        let arcs = &tie.sight.seen_in;
        let angle = match arcs.get(random.random_range(0..arcs.len().max(1) as u32) as usize) {
            Some(arc) if arc.is_ray() => scale.ray(arc.first),
            Some(&arc) => scale.span(arc).at(random.random::<f32>().into()),
            None => Turn::default(),
        };
        let (sin, cos) = (turn::radians(tie.other.heading + angle) as f32).sin_cos();
        Self { start: tie.other.position, along: [cos.into(), sin.into()] }
    }

    fn at(self, distance: f64) -> Vector {
        [self.start[0] + distance * self.along[0], self.start[1] + distance * self.along[1]]
    }

    fn crossing(self, other: Self) -> Option<Vector> {
        let cross = |a: Vector, b: Vector| a[0] * b[1] - a[1] * b[0];
        let between = [other.start[0] - self.start[0], other.start[1] - self.start[1]];
        let inverse = 1.0 / cross(self.along, other.along);
        let own_distance = cross(between, other.along) * inverse;
        let others_distance = cross(between, self.along) * inverse;
        (own_distance > 0.0 && others_distance > 0.0).then(|| self.at(own_distance))
    }
}
