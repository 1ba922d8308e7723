//! Moves one object at a time along a line, to where the conditions that hold weigh most.
//!
//! On a line, a test's value is a polynomial of degree 2 at most. Its roots cut the line into spans, and a
//! sweep over them finds the best. Conditions that stay broken gain weight, until a move mends them.

use super::plane::{Xy, cross, dot, first_of, shifted};
use super::problem::{Problem, anywhere};
use crate::object::Kind;
use opra_reason::Weights;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The share of moves that go to an object of a broken condition. The others keep the rest from jamming.
const FOCUS: f64 = 0.8;
/// The weights are raised once the broken conditions have had this many moves each.
const MOVES_A_RAISE: usize = 2;
const GAIN: f32 = 0.25;
const DECAY: f32 = 0.05;
const LINES_A_MOVE: u64 = 4;
/// The share of lines, after the first, that do not pass through the object's present place.
const JUMPS: f64 = 0.7;
/// How far a line reaches, in a scene whose mean radius is 1.
const REACH: f64 = 2.2;
/// A sweep costs so many times the work of looking at its conditions.
const WORK_A_SWEEP: u64 = 4;

/// An object's two control points.
type Pose = [Xy; 2];

/// The poses `start + t * velocity`, for t within `ends`.
struct Line {
    start: Pose,
    velocity: Pose,
    ends: [f64; 2],
}

pub(super) struct Moves {
    scene: Vec<Xy>,
    /// Zero for all control points but those of the object that is being moved.
    velocities: Vec<Xy>,
    weights: Weights,
    moves_since_raise: usize,
    /// Room for a sweep: where a condition's tests change, and where the weight does.
    roots: Vec<(f64, usize)>,
    changes: Vec<(f64, i64)>,
}

impl Moves {
    pub(super) fn new(problem: &Problem, mut scene: Vec<Xy>) -> Self {
        problem.rescale(&mut scene, 1.0);
        let mut weights = Weights::new(problem.conditions.len());
        for (place, condition) in problem.conditions.iter().enumerate() {
            weights.set(place, condition.holds(&scene));
        }
        let velocities = vec![[0.0; 2]; scene.len()];
        Self { scene, velocities, weights, moves_since_raise: 0, roots: Vec::new(), changes: Vec::new() }
    }

    /// How many conditions are broken.
    pub(super) fn broken(&self) -> usize {
        self.weights.broken().len()
    }

    /// The scene, if it breaks no condition.
    pub(super) fn solution(&self) -> Option<Vec<Xy>> {
        (self.broken() == 0).then(|| self.scene.clone())
    }

    /// Moves one object, and returns the work that it took.
    pub(super) fn step(&mut self, problem: &Problem, random: &mut ChaCha8Rng) -> u64 {
        let Some(broken) = self.weights.a_broken_one(random) else { return 1 };
        let suspects = &problem.conditions[broken].objects;
        let object = if random.random_bool(FOCUS) {
            suspects[random.random_range(0..suspects.len() as u32) as usize]
        } else {
            random.random_range(0..problem.by_object.len() as u32) as usize
        };
        self.move_object(problem, object, random);

        let mut work = 1;
        for &place in &problem.by_object[object] {
            let condition = &problem.conditions[place];
            self.weights.set(place, condition.holds(&self.scene));
            work += LINES_A_MOVE * WORK_A_SWEEP * condition.work();
        }
        self.moves_since_raise += 1;
        if self.moves_since_raise >= MOVES_A_RAISE * self.broken() {
            self.moves_since_raise = 0;
            self.weights.raise(GAIN, DECAY);
            problem.rescale(&mut self.scene, 1.0);
            work += (problem.conditions.len() / 4 + self.scene.len()) as u64;
        }
        work
    }

    fn move_object(&mut self, problem: &Problem, object: usize, random: &mut ChaCha8Rng) {
        let own = first_of(object)..first_of(object + 1);
        let mut best = (i64::MIN, [self.scene[own.start], self.scene[own.start + 1]]);
        for number in 0..LINES_A_MOVE {
            let mut start = best.1;
            if number > 0 && random.random_bool(JUMPS) {
                start = [anywhere(random), anywhere(random)];
            }
            let line = Line::through(start, problem.kind, random);
            self.scene[own.clone()].copy_from_slice(&line.start);
            self.velocities[own.clone()].copy_from_slice(&line.velocity);
            let (weight, t) = self.sweep(problem, object, line.ends, random);
            if weight >= best.0 {
                best = (weight, [0, 1].map(|point| shifted(line.start[point], t, line.velocity[point])));
            }
        }
        self.scene[own.clone()].copy_from_slice(&best.1);
        self.velocities[own].fill([0.0; 2]);
    }

    /// The most weight that holds anywhere between the ends, and a place where it does.
    fn sweep(&mut self, problem: &Problem, object: usize, ends: [f64; 2], random: &mut ChaCha8Rng) -> (i64, f64) {
        let mut weight = self.find_changes(problem, object, ends);
        self.changes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.changes.push((ends[1], 0));

        let (mut most, mut chosen, mut tied_length) = (i64::MIN, ends, 0.0);
        let mut from = ends[0];
        for &(to, change) in &self.changes {
            if weight >= most && to > from {
                // Of equal spans, a longer one is the more likely to be taken.
                tied_length = to - from + if weight == most { tied_length } else { 0.0 };
                if weight > most || random.random::<f64>() * tied_length < to - from {
                    (most, chosen) = (weight, [from, to]);
                }
            }
            from = to;
            weight += change;
        }
        (most, chosen[0] + random.random_range(0.1..0.9) * (chosen[1] - chosen[0]))
    }

    /// Lists where the object's conditions begin and cease to hold. It returns the weight at the first end.
    fn find_changes(&mut self, problem: &Problem, object: usize, [first, last]: [f64; 2]) -> i64 {
        self.changes.clear();
        let mut at_first = 0;
        for &place in &problem.by_object[object] {
            let condition = &problem.conditions[place];
            let mut left = 0;
            self.roots.clear();
            for (bit, test) in condition.tests.iter().enumerate() {
                let [line, target] = test.vectors(&self.scene);
                let [line_speed, target_speed] = test.vectors(&self.velocities);
                let a = cross(line_speed, target_speed);
                let b = cross(line, target_speed) + cross(line_speed, target);
                let c = cross(line, target);
                left |= u64::from((a * first + b) * first + c > 0.0) << bit;
                for root in roots(a, b, c) {
                    if first < root && root < last {
                        self.roots.push((root, bit));
                    }
                }
            }
            self.roots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

            let weight = i64::from(self.weights.of(place));
            let mut holds = condition.allows(left);
            at_first += i64::from(holds) * weight;
            for &(root, bit) in &self.roots {
                left ^= 1 << bit;
                if condition.allows(left) != holds {
                    holds = !holds;
                    self.changes.push((root, if holds { weight } else { -weight }));
                }
            }
        }
        at_first
    }
}

/// Where `a t² + b t + c` changes its sign. A root that is missing is not finite.
fn roots(a: f64, b: f64, c: f64) -> [f64; 2] {
    if a == 0.0 {
        return [-c / b, f64::NAN];
    }
    // This form loses no digits where `a` is small.
    let half = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    [half / a, c / half]
}

impl Line {
    /// A random line on which one control point of an object moves, or a dipole as a whole.
    fn through(start: Pose, kind: Kind, random: &mut ChaCha8Rng) -> Self {
        const STILL: Xy = [0.0; 2];
        let towards = anywhere(random);
        let way = shifted(STILL, 1.0 / dot(towards, towards).sqrt().max(f64::MIN_POSITIVE), towards);
        let (velocity, mover) = match (kind, random.random_range(0..3_u32)) {
            (Kind::Oriented, 0) => {
                let [x, y] = start[1];
                return Self { start, velocity: [STILL, [-y, x]], ends: [-REACH, REACH] };
            }
            (Kind::Dipole, 0) => ([STILL, way], start[1]),
            (Kind::Dipole, 1) => ([way, way], start[0]),
            _ => ([way, STILL], start[0]),
        };
        // The middle is nearest to the centre, so that objects do not drift away.
        let middle = -dot(mover, way);
        let reach = REACH.max(1.1 * middle.abs());
        Self { start, velocity, ends: [middle - reach, middle + reach] }
    }
}
