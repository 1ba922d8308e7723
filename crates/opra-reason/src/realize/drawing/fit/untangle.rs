//! Moves the sites of a large network past each other, until each lies where its arcs want it.
//!
//! An angle's error has a pole where two sites meet, which a descent cannot cross. The errors here
//! are distances: how far a site is from lying about a unit deep in an arc. They have no pole, and
//! for given headings they are convex. The scene grows until a unit is small beside all its parts.

use crate::limits::Clock;
use crate::realize::drawing::angles::{Angles, End, arcs, excess, nearest};
use crate::realize::drawing::plane::{Vector, length};
use crate::realize::numeric::descent::{Effort, descend};
use crate::realize::numeric::vector::rising_order;
use crate::realize::numeric::{Derivative, Visitor};
use crate::realize::sketch::{Arc, Kind, Link, Radians, Sketch};
use std::f64::consts::{FRAC_PI_2, PI};

/// Descents. Between them, the links that still fail weigh twice as much, which leaves a local minimum.
const ROUNDS: usize = 6;
const STEPS_A_ROUND: usize = 60;
/// Stalled steps in a row that end a round.
const STALLS: usize = 4;
/// A link fails with an error of this share of the least depth.
const TOLERATED: f64 = 0.3;
/// An error of one radian between headings at one site counts as this distance.
const LEVER: f64 = 3.0;
/// A side of an arc that is this far from being crossed resists a step with half its weight.
/// Unless steps foresee the sides near them, they have to be short.
const CUSHION: f64 = 0.03;
/// A side that is further away hardly resists, and is left out of the equations.
const FELT_WITHIN: f64 = 20.0 * CUSHION;

/// Headings at one site keep `margin` radians from the ends of their arcs.
pub(super) fn untangle(sketch: &Sketch, values: &mut Vec<f64>, margin: f64, clock: &Clock) {
    let Some(unit) = median_length(sketch, values) else { return };
    for coordinate in &mut values[..sketch.coordinates()] {
        *coordinate /= unit;
    }

    let least_depth = depth(FRAC_PI_2 / f64::from(sketch.m.get()));
    let tolerated = TOLERATED * least_depth.min(LEVER * margin);
    let effort = Effort { steps: STEPS_A_ROUND, stalls: STALLS, enough: tolerated * tolerated };
    let mut weights = vec![1.0; sketch.links.len()];
    for _ in 0..ROUNDS {
        descend(values, effort, clock, &|values, visit| {
            for (link, &weight) in sketch.links.iter().zip(&weights) {
                of_link(sketch, link, values, margin, weight, visit);
            }
        });
        let mut all_hold = true;
        for (link, weight) in sketch.links.iter().zip(&mut weights) {
            let mut fails = false;
            of_link(sketch, link, values, margin, 1.0, &mut |error, _| fails |= error.abs() > tolerated);
            if fails {
                *weight *= 2.0;
                all_hold = false;
            }
        }
        if all_hold || clock.is_up() {
            break;
        }
    }
}

/// Of the links between different positions, if there are any.
fn median_length(sketch: &Sketch, values: &[f64]) -> Option<f64> {
    let mut lengths: Vec<f64> = sketch.links.iter().map(|link| length(sketch.line(link, values))).collect();
    lengths.retain(|&length| length > 0.0);
    let middle = *rising_order(&lengths).get(lengths.len() / 2)?;
    Some(lengths[middle])
}

/// How far from its sides a site should lie in an arc.
fn depth(half_width: f64) -> f64 {
    half_width.min(FRAC_PI_2).sin() / 2.0
}

fn of_link(sketch: &Sketch, link: &Link, values: &[f64], margin: f64, weight: f64, visit: Visitor) {
    let angles = Angles::of(sketch, link, values);
    let Some(piece) = nearest(sketch, link, angles, margin) else { return };
    for (end, arc) in arcs(sketch, piece) {
        let heading = sketch.heading(end.viewer(link));
        if sketch.kind(link.from, link.to) == Kind::Same {
            let error = excess(sketch, angles.at(end), arc, margin);
            let lever = LEVER * weight;
            if error != 0.0 || arc.is_ray() {
                visit(lever * error, &[(sketch.heading(link.to), lever), (heading, -lever)]);
            }
        } else {
            // The far end sees the line from behind.
            let ahead = match end {
                End::From => values[heading],
                End::To => values[heading] + PI,
            };
            let line = sketch.line(link, values);
            let sight = Sight { line, from: sketch.position(link.from), to: sketch.position(link.to), heading, weight };
            sight.of_arc(sketch, arc, ahead, visit);
        }
    }
}

/// A link's line as one of its ends sees it.
struct Sight {
    line: Vector,
    /// The places of the unknowns that move it.
    from: usize,
    to: usize,
    heading: usize,
    weight: f64,
}

/// How far a line goes in a direction that turns with the heading.
struct Reach {
    distance: f64,
    /// Times the weight.
    derivatives: [Derivative; 5],
}

impl Sight {
    /// The line would have the direction `ahead` in sector 0.
    fn of_arc(&self, sketch: &Sketch, arc: Arc, ahead: f64, visit: Visitor) {
        let Radians { middle, half_width } = arc.radians(sketch.m);
        let middle = ahead + middle;
        // At a right angle to each side, pointing into the arc.
        let from_right = middle - (half_width - FRAC_PI_2);
        let from_left = middle + (half_width - FRAC_PI_2);
        if arc.is_ray() {
            let aside = self.reach(from_right);
            visit(self.weight * aside.distance, &aside.derivatives);
            self.at_least(middle, 1.0, visit);
        } else if half_width <= FRAC_PI_2 {
            self.at_least(from_right, depth(half_width), visit);
            self.at_least(from_left, depth(half_width), visit);
            self.at_least(middle, 1.0, visit);
        } else {
            // More than a half turn: being inside one of the sides is enough.
            let is_left_deeper = self.reach(from_left).distance > self.reach(from_right).distance;
            self.at_least(if is_left_deeper { from_left } else { from_right }, depth(half_width), visit);
        }
    }

    /// Asks the line to reach a distance in a direction.
    fn at_least(&self, direction: f64, wanted: f64, visit: Visitor) {
        let Reach { distance, mut derivatives } = self.reach(direction);
        let spare = distance - wanted;
        if spare < 0.0 {
            visit(self.weight * spare, &derivatives);
        } else if spare < FELT_WITHIN {
            for (_, derivative) in &mut derivatives {
                *derivative = *derivative * CUSHION / (CUSHION + spare);
            }
            visit(0.0, &derivatives);
        }
    }

    fn reach(&self, direction: f64) -> Reach {
        let Self { line: [x, y], from, to, heading, weight } = *self;
        let (sin, cos) = direction.sin_cos();
        let by_x = weight * cos;
        let by_y = weight * sin;
        let by_heading = weight * (y * cos - x * sin);
        Reach {
            distance: x * cos + y * sin,
            derivatives: [(to, by_x), (to + 1, by_y), (from, -by_x), (from + 1, -by_y), (heading, by_heading)],
        }
    }
}
