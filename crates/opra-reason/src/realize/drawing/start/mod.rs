//! Starting points for a fit: `headings` that agree with the links, then positions along the lines
//! that those headings imply.

mod headings;

use super::plane::{Vector, direction, length, normalise, unit};
use crate::limits::Clock;
use crate::realize::sketch::{Arc, Kind, Link, Piece, Radians, Sketch};
use headings::Turn;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

/// In a long chain, angles drawn far from their middles add up to too much. So a large sketch uses
/// at most this share of each arc.
const BOLDEST_IF_LARGE: f64 = 0.2;
/// Passes over the springs, and the share of its error by which the stiffest moves each end in one.
const SWEEPS: usize = 30;
const PULL: f64 = 0.15;
/// The least length of a spring is drawn from this range.
const SPRING_LENGTHS: std::ops::Range<f64> = 0.3..1.0;

/// An angle drawn from an arc.
struct DrawnAngle {
    radians: f64,
    /// 1 for a ray that is the only choice, and less for a wider arc or more pieces.
    sureness: f64,
}

/// A link with an angle at each end, drawn from one of its pieces.
struct DrawnLink {
    from: usize,
    to: usize,
    forth: DrawnAngle,
    back: DrawnAngle,
}

/// Random values for a sketch, each of whose links has a piece.
pub(super) fn guess(sketch: &Sketch, random: &mut ChaCha8Rng, clock: &Clock) -> Vec<f64> {
    let boldness = random.random::<f64>() * if sketch.is_large() { BOLDEST_IF_LARGE } else { 1.0 };
    let links: Vec<DrawnLink> =
        sketch.links.iter().map(|link| DrawnLink::new(sketch, link, boldness, random)).collect();
    let turns: Vec<Turn> = links.iter().map(DrawnLink::turn).collect();
    let headings = match &sketch.headings {
        Some(headings) => headings.clone(),
        None if sketch.is_large() => headings::by_growth(sketch.nodes(), &turns, random, clock),
        None => headings::by_eigenvector(sketch.nodes(), &turns, random),
    };
    let mut values = coordinates(sketch, &links, &headings, random);
    values.extend_from_slice(&headings);
    values
}

impl DrawnLink {
    /// Each angle lies within the share `boldness` of its arc, around the middle.
    fn new(sketch: &Sketch, link: &Link, boldness: f64, random: &mut ChaCha8Rng) -> Self {
        let piece = link.pieces[random.random_range(0..link.pieces.len() as u32) as usize];
        let mut draw = |arc: Arc| {
            let Radians { middle, half_width } = arc.radians(sketch.m);
            DrawnAngle {
                radians: middle + boldness * half_width * random.random_range(-1.0..1.0),
                sureness: ((PI - half_width) / PI).powi(2) / (link.pieces.len() as f64).powi(2),
            }
        };
        let Link { from, to, .. } = *link;
        match piece {
            Piece::Apart(is, js) => Self { from, to, forth: draw(is), back: draw(js) },
            // The same position is like a line that the second o-point looks along.
            Piece::Same(arc) => Self { from, to, forth: draw(arc), back: DrawnAngle { radians: PI, sureness: 1.0 } },
        }
    }

    fn turn(&self) -> Turn {
        let Self { from, to, forth, back } = self;
        Turn { from: *from, to: *to, angle: forth.radians + PI - back.radians, weight: forth.sureness * back.sureness }
    }

    /// The mean of what the two ends say about the line's direction. It is long if they are sure, and agree.
    fn line(&self, headings: &[f64]) -> Vector {
        let forth = unit(headings[self.from] + self.forth.radians);
        let back = unit(headings[self.to] + self.back.radians);
        [0, 1].map(|axis| self.forth.sureness * forth[axis] - self.back.sureness * back[axis])
    }
}

/// Holds a line to a direction. It may stretch, but not shrink.
struct Spring {
    /// The place of each end's x.
    from: usize,
    to: usize,
    along: Vector,
    stiffness: f64,
    least_length: f64,
}

impl Spring {
    fn pull(&self, coordinates: &mut [f64]) {
        let line = [0, 1].map(|axis| coordinates[self.to + axis] - coordinates[self.from + axis]);
        let length = f64::max(line[0] * self.along[0] + line[1] * self.along[1], self.least_length);
        for axis in 0..2 {
            let pull = PULL * self.stiffness * (length * self.along[axis] - line[axis]);
            coordinates[self.to + axis] += pull;
            coordinates[self.from + axis] -= pull;
        }
    }
}

/// Scatters the sites, and lets a spring for each line pull them into place.
fn coordinates(sketch: &Sketch, links: &[DrawnLink], headings: &[f64], random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut coordinates: Vec<f64> = (0..sketch.coordinates()).map(|_| random.random_range(-1.0..1.0)).collect();
    let mut springs = Vec::new();
    for link in links {
        if sketch.kind(link.from, link.to) == Kind::Apart {
            let line = link.line(headings);
            springs.push(Spring {
                from: sketch.position(link.from),
                to: sketch.position(link.to),
                along: unit(direction(line)),
                stiffness: length(line),
                least_length: random.random_range(SPRING_LENGTHS),
            });
        }
    }
    for _ in 0..SWEEPS {
        for spring in &springs {
            spring.pull(&mut coordinates);
        }
    }
    normalise(&mut coordinates);
    coordinates
}
