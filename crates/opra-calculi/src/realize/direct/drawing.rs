//! From a scene in floats to exact objects with few digits, which the calculus's own classifier has checked.

use super::descent::Descent;
use super::plane::{FIXED, Xy};
use super::problem::Problem;
use crate::budget::Budget;
use crate::definition::Node;
use crate::network::Network;
use crate::object::{Kind, Object, Vector};
use crate::realize::translation::Translation;
use opra_check::{Certificate, Claim, Point};
use rustc_hash::FxHashSet;

/// A scene is spread at each of these radii in turn, until it still holds afterwards. A test wants the
/// same margin at each, so the smallest spreads most.
const RADII: [f64; 3] = [4.0, 16.0, 64.0];
const STEPS_TO_SPREAD: u64 = 40;
/// Coordinates have at most so many digits, and then fit an `i32` with their differences.
const MOST_DIGITS: i32 = 9;
/// About what making a drawing costs, in looks at each condition.
pub(super) const WORK_IN_PASSES: u64 = 500;

type Whole = [i32; 2];

/// Objects that satisfy a network.
pub(in crate::realize) struct Drawing {
    /// Each object's position and heading.
    poses: Vec<[Whole; 2]>,
}

impl Drawing {
    pub(super) fn of(network: &Network, problem: &Problem, scene: Vec<Xy>, budget: &Budget) -> Option<Self> {
        let mut scene = spread(problem, scene, budget);
        problem.rescale(&mut scene, 1.0);
        let largest = scene.as_flattened().iter().fold(0.0, |most, coordinate| coordinate.abs().max(most));
        for digits in 1..=MOST_DIGITS {
            let scale = (10_f64.powi(digits) - 1.0) / largest;
            let mut rounded = scene.clone();
            for coordinate in rounded[FIXED.len()..].as_flattened_mut() {
                *coordinate = (*coordinate * scale).round();
            }
            if problem.holds(&rounded) {
                let drawing = Self::of_rounded(problem.kind, &rounded);
                if drawing.is_legible(problem.kind) && network.broken_by(&drawing.objects()).is_none() {
                    return Some(drawing);
                }
            }
        }
        None
    }

    fn of_rounded(kind: Kind, scene: &[Xy]) -> Self {
        let mut poses = Vec::new();
        for points in scene[FIXED.len()..].chunks(2) {
            let [position, second] = [points[0], points[1]].map(|point| point.map(|coordinate| coordinate as i32));
            let heading = match kind {
                Kind::Point => [0, 0],
                Kind::Dipole => between(position, second),
                Kind::Oriented => second,
            };
            poses.push([position, heading]);
        }
        Self { poses }
    }

    /// Whether rounding has left each object its own position, and its heading.
    fn is_legible(&self, kind: Kind) -> bool {
        let positions: FxHashSet<Whole> = self.poses.iter().map(|&[position, _]| position).collect();
        let has_headings = self.poses.iter().all(|&[_, heading]| heading != [0, 0]);
        positions.len() == self.poses.len() && (has_headings || kind == Kind::Point)
    }

    pub(in crate::realize) fn objects(&self) -> Vec<Object> {
        let object =
            |&[position, heading]: &[Whole; 2]| Object { position: vector(position), heading: vector(heading) };
        self.poses.iter().map(object).collect()
    }

    /// The o-points of an exact translation, if the checker accepts them. It does not where a sliding copy
    /// has to stop on a slanting line, which is rarely at whole coordinates.
    pub(in crate::realize) fn certificate(&self, network: &Network, translation: &Translation) -> Option<Certificate> {
        const EAST: Whole = [1, 0];
        let names = translation.network().nodes();
        let mut poses = vec![[[0, 0], EAST]; names.len()];
        for (&node, &number) in translation.nodes() {
            let (Node::At(object) | Node::End(object) | Node::Facing(object, _) | Node::East(object)) = node;
            let [[x, y], heading] = self.poses[object];
            let [position, heading] = match node {
                Node::At(_) => [[x, y], heading],
                Node::End(_) => [[x + heading[0], y + heading[1]], between(heading, [0, 0])],
                Node::Facing(_, target) => [[x, y], between([x, y], self.poses[target][0])],
                Node::East(_) => [[x, y], EAST],
            };
            poses[number][0] = position;
            // A point has no heading, and may share its o-point with a node that has one.
            if heading != [0, 0] {
                poses[number][1] = heading;
            }
        }
        for &[copy, node, viewer] in translation.copies() {
            // A copy of the x axis stops due north or south of its viewer.
            poses[copy] = [[poses[viewer][0][0], poses[node][0][1]], poses[node][1]];
        }
        let point =
            |&[position, heading]: &[Whole; 2]| Point::of_vectors(&vector(position).exact(), &vector(heading).exact());
        let points = poses.iter().map(point).collect::<Option<_>>()?;
        let certificate = Certificate::new(network.name(), names.to_vec(), Claim::Realizable(points));
        opra_check::check(translation.network(), &certificate).is_ok().then_some(certificate)
    }
}

fn between(from: Whole, to: Whole) -> Whole {
    [to[0] - from[0], to[1] - from[1]]
}

fn vector([x, y]: Whole) -> Vector {
    Vector::new(x, y)
}

/// Widens the narrowest margins of a scene that holds.
fn spread(problem: &Problem, scene: Vec<Xy>, budget: &Budget) -> Vec<Xy> {
    for radius in RADII {
        let mut start = scene.clone();
        problem.rescale(&mut start, radius);
        let mut descent = Descent::new(problem, start);
        for _ in 0..STEPS_TO_SPREAD {
            if descent.has_ended() || budget.is_spent() {
                break;
            }
            descent.step(problem);
        }
        let wider = descent.into_scene();
        if problem.holds(&wider) {
            return wider;
        }
    }
    scene
}
