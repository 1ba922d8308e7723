//! Starting points for a fit: headings that agree with the links, then positions along the lines
//! that those headings imply.

mod headings;

use crate::limits::Clock;
use crate::realize::drawing::residuals::{self, Aim};
use crate::realize::sketch::Sketch;
use crate::realize::sketch::pieces::{Arc, Piece};
use headings::{Turn, by_eigenvector, by_growth, unit};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::{PI, TAU};

const SWEEPS: usize = 30;
/// Places tried for a node that is moved.
const TRIALS: usize = 200;

/// A link's angles at its two ends, drawn from one of its pieces, and how sure each is.
struct Drawn {
    from: usize,
    to: usize,
    angles: [f64; 2],
    sureness: [f64; 2],
}

pub(crate) fn start(sketch: &Sketch, random: &mut ChaCha8Rng, clock: &Clock) -> Vec<f64> {
    // In a long chain, angles drawn far from their middles add up to too much.
    let boldness = random.random::<f64>() * if sketch.is_large() { 0.2 } else { 1.0 };
    let drawn: Vec<Drawn> = sketch
        .links
        .iter()
        .filter(|link| !link.pieces.is_empty())
        .map(|link| {
            let piece = link.pieces[random.random_range(0..link.pieces.len() as u32) as usize];
            let mut draw = |arc: Arc| {
                let (middle, half_width) = arc.radians(sketch.m);
                (
                    middle + boldness * half_width * random.random_range(-1.0..1.0),
                    ((PI - half_width) / PI).powi(2) / (link.pieces.len() as f64).powi(2),
                )
            };
            // The same position is like a line that the second o-point looks along.
            let (first, second) = match piece {
                Piece::Apart(is, js) => (draw(is), draw(js)),
                Piece::Same(arc) => (draw(arc), (PI, 1.0)),
            };
            Drawn { from: link.from, to: link.to, angles: [first.0, second.0], sureness: [first.1, second.1] }
        })
        .collect();

    let turn = |link: &Drawn| Turn {
        from: link.from,
        to: link.to,
        angle: link.angles[0] + PI - link.angles[1],
        weight: link.sureness[0] * link.sureness[1],
    };
    let turns: Vec<Turn> = drawn.iter().map(turn).collect();
    let headings = match &sketch.headings {
        Some(headings) => headings.clone(),
        None if sketch.is_large() => by_growth(sketch.site_of.len(), &turns, random, clock),
        None => by_eigenvector(sketch.site_of.len(), &turns, random),
    };
    let mut values = positions(sketch, &drawn, &headings, random);
    values.extend(headings);
    values
}

/// Springs along each line's direction, which may stretch but not shrink.
fn positions(sketch: &Sketch, drawn: &[Drawn], headings: &[f64], random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut values: Vec<f64> = (0..2 * sketch.sites).map(|_| random.random_range(-1.0..1.0)).collect();
    let mut springs = Vec::new();
    for link in drawn.iter().filter(|link| sketch.site_of[link.from] != sketch.site_of[link.to]) {
        let (forth, back) = (unit(headings[link.from] + link.angles[0]), unit(headings[link.to] + link.angles[1]));
        let mean = [0, 1].map(|axis| link.sureness[0] * forth[axis] - link.sureness[1] * back[axis]);
        let direction = unit(mean[1].atan2(mean[0]));
        springs.push((
            sketch.position(link.from),
            sketch.position(link.to),
            direction,
            mean[0].hypot(mean[1]),
            random.random_range(0.3..1.0),
        ));
    }
    for _ in 0..SWEEPS {
        for &(from, to, direction, stiffness, least) in &springs {
            let line = [values[to] - values[from], values[to + 1] - values[from + 1]];
            let length = f64::max(line[0] * direction[0] + line[1] * direction[1], least);
            for axis in 0..2 {
                let pull = 0.15 * stiffness * (length * direction[axis] - line[axis]);
                values[to + axis] += pull;
                values[from + axis] -= pull;
            }
        }
    }
    normalise(&mut values);
    values
}

/// Scales positions into a square of side 1 around the origin.
pub(crate) fn normalise(positions: &mut [f64]) {
    let size = 2.0 * positions.iter().fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    positions.iter_mut().for_each(|value| *value /= size);
}

/// Leaves a local minimum: takes a node that has errors, and puts it where its own links suit it best.
pub(crate) fn move_a_node(sketch: &Sketch, values: &mut [f64], aim: Aim, random: &mut ChaCha8Rng) {
    let cost = |link, values: &[f64]| {
        let mut cost = 0.0;
        residuals::of_link(sketch, link, values, aim, &mut |error, _| cost += error * error);
        cost
    };
    let by_chance = sketch.links.iter().map(|link| (cost(link, values) * random.random::<f64>().powi(4), link));
    let Some((_, worst)) = by_chance.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
    let node = if random.random() { worst.from } else { worst.to };
    let site = sketch.site_of[node];
    let own: Vec<_> = sketch
        .links
        .iter()
        .filter(|link| sketch.site_of[link.from] == site || sketch.site_of[link.to] == site)
        .collect();
    let places = [sketch.position(node), sketch.position(node) + 1, sketch.heading(node)];

    let (old, mut best) = (places.map(|place| values[place]), (f64::INFINITY, [0.0; 3]));
    for _ in 0..TRIALS {
        // Near a neighbour, at any scale: the right place is often just on its other side.
        let link = own[random.random_range(0..own.len() as u32) as usize];
        let near = sketch.position(if sketch.site_of[link.from] == site { link.to } else { link.from });
        let ([x, y], reach) = (unit(random.random_range(0.0..TAU)), random.random_range(0.05_f64..1.0).powi(2));
        let origin = if near == places[0] { [old[0], old[1]] } else { [values[near], values[near + 1]] };
        let turn = random.random_range(-1.0_f64..1.0).powi(3) * PI;
        let trial = [origin[0] + reach * x, origin[1] + reach * y, old[2] + turn];
        places.iter().zip(trial).for_each(|(&place, value)| values[place] = value);
        let total: f64 = own.iter().map(|link| cost(link, values)).sum();
        if total < best.0 {
            best = (total, trial);
        }
    }
    places.iter().zip(best.1).for_each(|(&place, value)| values[place] = value);
}
