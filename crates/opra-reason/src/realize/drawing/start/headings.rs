//! Headings that agree with how far the two ends of each link are said to differ.
//!
//! This is angular synchronisation. A heading is handled as a vector, so that a mean makes sense.

use crate::limits::Clock;
use crate::realize::drawing::plane::{Vector, direction, length, offset, rotated, unit};
use crate::realize::numeric::descent::{Effort, descend};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

/// Steps of the power iteration, beyond one for each node.
const SWEEPS: usize = 30;
/// Each ring of a growing network is adjusted with this many before it, this many times.
const RINGS: usize = 6;
const SMOOTHING_STEPS: usize = 8;

/// The heading of `to` is about that of `from` plus `angle`.
pub(super) struct Turn {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) angle: f64,
    pub(super) weight: f64,
}

/// A weighted mean of vectors, as it is summed.
struct Mean {
    sum: Vector,
    weight: f64,
}

impl Mean {
    fn add(&mut self, [x, y]: Vector, weight: f64) {
        self.sum[0] += weight * x;
        self.sum[1] += weight * y;
        self.weight += weight;
    }
}

/// The leading eigenvector honours the turns best. Power iteration finds it: each vector becomes the
/// mean of itself and of what its neighbours say.
pub(super) fn by_eigenvector(nodes: usize, turns: &[Turn], random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut vectors: Vec<Vector> = (0..nodes).map(|_| unit(random.random_range(0.0..TAU))).collect();
    let rotations: Vec<Vector> = turns.iter().map(|turn| unit(turn.angle)).collect();
    for _ in 0..SWEEPS + nodes {
        let mut means: Vec<Mean> = vectors.iter().map(|&sum| Mean { sum, weight: 1.0 }).collect();
        for (turn, &[cos, sin]) in turns.iter().zip(&rotations) {
            means[turn.to].add(rotated(vectors[turn.from], [cos, sin]), turn.weight);
            means[turn.from].add(rotated(vectors[turn.to], [cos, -sin]), turn.weight);
        }
        let longest = means.iter().map(|mean| length(mean.sum) / mean.weight).fold(f64::MIN_POSITIVE, f64::max);
        for (vector, mean) in vectors.iter_mut().zip(&means) {
            *vector = mean.sum.map(|part| part / mean.weight / longest);
        }
    }
    directions(&vectors)
}

/// For a large network, where the eigenvector is slow to find and fades away from its peak.
///
/// It spreads from one node of each connected part, and then smooths by least squares. Headings that
/// started in several places would meet with a whole turn between them, which no descent undoes.
pub(super) fn by_growth(nodes: usize, turns: &[Turn], random: &mut ChaCha8Rng, clock: &Clock) -> Vec<f64> {
    let mut growth = Growth::new(nodes, turns);
    let first = random.random_range(0..nodes as u64) as usize;
    for seed in (first..nodes).chain(0..first) {
        if !growth.is_reached[seed] {
            growth.spread_from(seed, random.random_range(0.0..TAU), clock);
        }
    }

    let mut headings = directions(&growth.vectors);
    descend(&mut headings, Effort::steps(SMOOTHING_STEPS), clock, &|headings, visit| {
        for &Turn { from, to, angle, weight } in turns {
            let root = weight.sqrt();
            visit(root * offset(headings[to] - headings[from] - angle), &[(to, root), (from, -root)]);
        }
    });
    headings
}

fn directions(vectors: &[Vector]) -> Vec<f64> {
    vectors.iter().map(|&vector| direction(vector)).collect()
}

struct Growth {
    neighbours: Vec<Vec<Neighbour>>,
    /// Zero for a node that has not been reached, which so has no say.
    vectors: Vec<Vector>,
    is_reached: Vec<bool>,
}

#[derive(Clone)]
struct Neighbour {
    node: usize,
    /// From its heading to ours. The length is the weight.
    rotation: Vector,
}

impl Growth {
    fn new(nodes: usize, turns: &[Turn]) -> Self {
        let mut neighbours = vec![Vec::new(); nodes];
        for turn in turns {
            if turn.weight > 0.0 {
                let [cos, sin] = unit(turn.angle).map(|part| turn.weight * part);
                neighbours[turn.to].push(Neighbour { node: turn.from, rotation: [cos, sin] });
                neighbours[turn.from].push(Neighbour { node: turn.to, rotation: [cos, -sin] });
            }
        }
        Self { neighbours, vectors: vec![[0.0; 2]; nodes], is_reached: vec![false; nodes] }
    }

    /// Gives a node a heading, and goes outwards from it, a ring at a time.
    fn spread_from(&mut self, seed: usize, heading: f64, clock: &Clock) {
        self.is_reached[seed] = true;
        self.vectors[seed] = unit(heading);
        let mut rings = vec![vec![seed]];
        while let Some(outermost) = rings.last()
            && !outermost.is_empty()
            && !clock.is_up()
        {
            let next = self.ring_around(outermost);
            rings.push(next);
            for _ in 0..RINGS {
                for ring in rings.iter().rev().take(RINGS) {
                    for &node in ring {
                        self.align(node);
                    }
                }
            }
        }
    }

    /// Reaches the neighbours that are new.
    fn ring_around(&mut self, ring: &[usize]) -> Vec<usize> {
        let mut next = Vec::new();
        for &node in ring {
            for neighbour in &self.neighbours[node] {
                if !self.is_reached[neighbour.node] {
                    self.is_reached[neighbour.node] = true;
                    next.push(neighbour.node);
                }
            }
        }
        next
    }

    /// Turns a node to the mean of what its neighbours say.
    fn align(&mut self, node: usize) {
        let mut sum = [0.0; 2];
        for &Neighbour { node: other, rotation: [cos, sin] } in &self.neighbours[node] {
            let [x, y] = self.vectors[other];
            sum = [sum[0] + x * cos - y * sin, sum[1] + x * sin + y * cos];
        }
        let size = length(sum);
        if size > 0.0 {
            self.vectors[node] = sum.map(|part| part / size);
        }
    }
}
