//! Moves the sites of a large network past each other, until each lies where its arcs want it.
//!
//! An angle's error has a pole where two sites meet, which a descent cannot cross. The errors here
//! are distances: how far a site is from lying about a unit deep in an arc. They have no pole, and
//! for given headings they are convex. The scene grows until a unit is small beside all its parts.

use crate::limits::Clock;
use crate::realize::drawing::residuals::{angles, arcs, excess, nearest};
use crate::realize::numeric::Visitor;
use crate::realize::numeric::descent::{Effort, descend};
use crate::realize::sketch::pieces::Arc;
use crate::realize::sketch::{Link, Sketch};
use std::f64::consts::{FRAC_PI_2, PI};

/// Descents. Between them, the links that still fail weigh twice as much, which leaves a local minimum.
const ROUNDS: usize = 6;
const STEPS_A_ROUND: usize = 60;
/// A link fails with an error of this share of the least depth.
const TOLERATED: f64 = 0.3;
/// An error of one radian between headings at one site counts as this distance.
const LEVER: f64 = 3.0;
/// A side of an arc that is this far from being crossed resists a step with half its weight.
/// Unless steps foresee the sides near them, they have to be short.
const CUSHION: f64 = 0.03;

/// Headings at one site keep `margin` radians from the ends of their arcs.
pub(super) fn untangle(sketch: &Sketch, values: &mut Vec<f64>, margin: f64, clock: &Clock) {
    let lines = sketch.links.iter().map(|link| sketch.line(link, values));
    let mut lengths: Vec<f64> = lines.map(|[x, y]| x.hypot(y)).filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let Some(median) = lengths.get(lengths.len() / 2) else { return };
    values[..2 * sketch.sites].iter_mut().for_each(|value| *value /= median);

    let tolerated = TOLERATED * f64::min(depth(FRAC_PI_2 / f64::from(sketch.m.get())), LEVER * margin);
    let effort = Effort { steps: STEPS_A_ROUND, stalls: 4, enough: tolerated * tolerated };
    let mut weights = vec![1.0; sketch.links.len()];
    for _ in 0..ROUNDS {
        descend(values, effort, clock, &|values, visit| {
            for (link, &weight) in sketch.links.iter().zip(&weights) {
                of_link(sketch, link, values, [margin, weight], visit);
            }
        });
        let mut any_fails = false;
        for (link, weight) in sketch.links.iter().zip(&mut weights) {
            let mut fails = false;
            of_link(sketch, link, values, [margin, 1.0], &mut |error, _| fails |= error.abs() > tolerated);
            *weight *= if fails { 2.0 } else { 1.0 };
            any_fails |= fails;
        }
        if !any_fails || clock.is_up() {
            break;
        }
    }
}

/// How far from its sides a site should lie in an arc.
fn depth(half_width: f64) -> f64 {
    half_width.min(FRAC_PI_2).sin() / 2.0
}

fn of_link(sketch: &Sketch, link: &Link, values: &[f64], [margin, weight]: [f64; 2], visit: Visitor) {
    let angles = angles(sketch, link, values);
    let Some(piece) = nearest(sketch, link, angles, margin) else { return };
    let headings = [link.from, link.to].map(|node| sketch.heading(node));
    let positions = [link.from, link.to].map(|node| sketch.position(node));
    for (end, arc) in arcs(sketch, piece) {
        if positions[0] == positions[1] {
            let (error, lever) = (excess(sketch, angles[end], arc, margin), LEVER * weight);
            if error != 0.0 || arc.is_ray() {
                visit(lever * error, &[(headings[1], lever), (headings[0], -lever)]);
            }
        } else {
            let sight = Sight { line: sketch.line(link, values), positions, heading: headings[end], weight };
            sight.of_arc(sketch, arc, values[headings[end]] + PI * end as f64, visit);
        }
    }
}

/// A link's line as one of its ends sees it, and the places of the unknowns that move it.
struct Sight {
    line: [f64; 2],
    positions: [usize; 2],
    heading: usize,
    weight: f64,
}

impl Sight {
    /// The line would have the direction `ahead` in sector 0.
    fn of_arc(&self, sketch: &Sketch, arc: Arc, ahead: f64, visit: Visitor) {
        let (middle, half_width) = arc.radians(sketch.m);
        let middle = ahead + middle;
        let inwards = [-1.0, 1.0].map(|side| middle + side * (half_width - FRAC_PI_2));
        if arc.is_ray() {
            let (error, derivatives) = self.reach(inwards[0], self.weight);
            visit(self.weight * error, &derivatives);
            self.at_least(middle, 1.0, visit);
        } else if half_width <= FRAC_PI_2 {
            inwards.into_iter().for_each(|direction| self.at_least(direction, depth(half_width), visit));
            self.at_least(middle, 1.0, visit);
        } else {
            // More than a half turn: being inside one of the sides is enough.
            let [first, second] = inwards.map(|direction| self.reach(direction, 1.0).0);
            self.at_least(inwards[usize::from(second > first)], depth(half_width), visit);
        }
    }

    fn at_least(&self, direction: f64, wanted: f64, visit: Visitor) {
        let (reach, derivatives) = self.reach(direction, self.weight);
        let spare = reach - wanted;
        if spare < 0.0 {
            visit(self.weight * spare, &derivatives);
        } else if spare < 20.0 * CUSHION {
            visit(0.0, &derivatives.map(|(place, by)| (place, by * CUSHION / (CUSHION + spare))));
        }
    }

    /// How far the line goes in a direction that turns with the heading, and `weight` times the derivatives.
    fn reach(&self, direction: f64, weight: f64) -> (f64, [(usize, f64); 5]) {
        let ([x, y], [a, b], (sin, cos)) = (self.line, self.positions, direction.sin_cos());
        let derivatives = [(b, cos), (b + 1, sin), (a, -cos), (a + 1, -sin), (self.heading, y * cos - x * sin)];
        (x * cos + y * sin, derivatives.map(|(place, by)| (place, weight * by)))
    }
}
