//! The errors that a fit lowers: of each angle against its nearest piece, and of distances.

use crate::pairs::pairs;
use crate::realize::drawing::angles::{Angles, arcs, excess, nearest};
use crate::realize::numeric::Visitor;
use crate::realize::sketch::{Link, Sketch};

/// What a fit aims for, beyond bare satisfaction.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// Radians to keep from the ends of each arc.
    pub(super) margin: f64,
    /// The least distance between two sites. The largest is 1.
    pub(super) gap: f64,
    /// Whether sites without a constraint between them are kept apart too, and all within 1.
    pub(super) spread_all: bool,
}

/// Visits every residual that is not zero.
pub(super) fn all(sketch: &Sketch, values: &[f64], aim: Aim, visit: Visitor) {
    for link in &sketch.links {
        of_link(sketch, link, values, aim, visit);
    }
    if spreads_all(sketch, aim) {
        for (a, b) in pairs(sketch.sites) {
            of_distance(2 * a, 2 * b, values, aim, visit);
        }
    }
}

/// Visits the residuals of one link that are not zero, and those of its rays.
pub(super) fn of_link(sketch: &Sketch, link: &Link, values: &[f64], aim: Aim, visit: Visitor) {
    let angles = Angles::of(sketch, link, values);
    let Some(piece) = nearest(sketch, link, angles, aim.margin) else { return };
    let from = sketch.position(link.from);
    let to = sketch.position(link.to);
    for (end, arc) in arcs(sketch, piece) {
        let error = excess(sketch, angles.at(end), arc, aim.margin);
        if error == 0.0 && !arc.is_ray() {
            continue;
        }
        let heading = sketch.heading(end.viewer(link));
        if from == to {
            visit(error, &[(sketch.heading(link.to), 1.0), (heading, -1.0)]);
        } else {
            // The derivatives of the line's direction.
            let [x, y] = sketch.line(link, values);
            let by_x = -y / (x * x + y * y);
            let by_y = x / (x * x + y * y);
            visit(error, &[(to, by_x), (to + 1, by_y), (from, -by_x), (from + 1, -by_y), (heading, -1.0)]);
        }
    }
    if from != to && !spreads_all(sketch, aim) {
        of_distance(from, to, values, aim, visit);
    }
}

/// In a large network there are too many pairs, and they would make its equations dense.
fn spreads_all(sketch: &Sketch, aim: Aim) -> bool {
    aim.spread_all && !sketch.is_large()
}

/// Angles do not see scale, so without this a fit would shrink its hard parts to a dot.
/// The error is the logarithm of the factor by which the distance is off, weighed by the margin.
fn of_distance(from: usize, to: usize, values: &[f64], aim: Aim, visit: Visitor) {
    let x = values[to] - values[from];
    let y = values[to + 1] - values[from + 1];
    let square = x * x + y * y;
    let largest = if aim.spread_all { 1.0 } else { f64::INFINITY };
    let allowed = square.clamp(aim.gap * aim.gap, largest);
    if allowed != square {
        let error = aim.margin * (square / allowed).ln() / 2.0;
        let by_x = aim.margin * x / square;
        let by_y = aim.margin * y / square;
        visit(error, &[(to, by_x), (to + 1, by_y), (from, -by_x), (from + 1, -by_y)]);
    }
}
