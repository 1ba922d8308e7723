//! Leaves a local minimum: takes a node that has errors, and puts it where its own links suit it best.

use super::residuals::{self, Aim};
use crate::realize::drawing::plane::unit;
use crate::realize::sketch::{Link, Sketch};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::{PI, TAU};

/// Poses tried for the node.
const TRIALS: usize = 200;
/// A trial lies the square of a number in this range from a neighbour. So all scales are tried.
const ROOT_OF_REACH: std::ops::Range<f64> = 0.05..1.0;
/// A link's cost counts times this power of a random share, so that the worst link is not always chosen.
const POWER_OF_CHANCE: i32 = 4;

#[derive(Clone, Copy, Default)]
struct Pose {
    x: f64,
    y: f64,
    heading: f64,
}

impl Pose {
    fn of(sketch: &Sketch, values: &[f64], node: usize) -> Self {
        let position = sketch.position(node);
        Self { x: values[position], y: values[position + 1], heading: values[sketch.heading(node)] }
    }

    /// The other nodes at its site move along, and keep their headings.
    fn give_to(self, sketch: &Sketch, values: &mut [f64], node: usize) {
        let position = sketch.position(node);
        values[position] = self.x;
        values[position + 1] = self.y;
        values[sketch.heading(node)] = self.heading;
    }
}

pub(super) fn move_a_node(sketch: &Sketch, values: &mut [f64], aim: Aim, random: &mut ChaCha8Rng) {
    let Some(link) = a_costly_link(sketch, values, aim, random) else { return };
    let node = if random.random() { link.from } else { link.to };
    let is_here = |other: usize| sketch.site_of[other] == sketch.site_of[node];
    let own_links: Vec<&Link> = sketch.links.iter().filter(|link| is_here(link.from) || is_here(link.to)).collect();

    let old = Pose::of(sketch, values, node);
    let mut best = Pose::default();
    let mut least_cost = f64::INFINITY;
    for _ in 0..TRIALS {
        // The right place is often just on the other side of a neighbour.
        let link = own_links[random.random_range(0..own_links.len() as u32) as usize];
        let neighbour = if is_here(link.from) { link.to } else { link.from };
        let near = if is_here(neighbour) { old } else { Pose::of(sketch, values, neighbour) };
        let [x, y] = unit(random.random_range(0.0..TAU));
        let reach = random.random_range(ROOT_OF_REACH).powi(2);
        // The cube makes small turns the likeliest.
        let turn = random.random_range(-1.0_f64..1.0).powi(3) * PI;

        let trial = Pose { x: near.x + reach * x, y: near.y + reach * y, heading: old.heading + turn };
        trial.give_to(sketch, values, node);
        let trial_cost: f64 = own_links.iter().map(|link| cost(sketch, link, values, aim)).sum();
        if trial_cost < least_cost {
            best = trial;
            least_cost = trial_cost;
        }
    }
    best.give_to(sketch, values, node);
}

fn a_costly_link<'a>(sketch: &'a Sketch, values: &[f64], aim: Aim, random: &mut ChaCha8Rng) -> Option<&'a Link> {
    let mut chosen = None;
    let mut highest = 0.0;
    for link in &sketch.links {
        let score = cost(sketch, link, values, aim) * random.random::<f64>().powi(POWER_OF_CHANCE);
        if chosen.is_none() || score.total_cmp(&highest).is_ge() {
            chosen = Some(link);
            highest = score;
        }
    }
    chosen
}

fn cost(sketch: &Sketch, link: &Link, values: &[f64], aim: Aim) -> f64 {
    let mut cost = 0.0;
    residuals::of_link(sketch, link, values, aim, &mut |error, _| cost += error * error);
    cost
}
