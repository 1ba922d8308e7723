//! Headings that agree with how far the two ends of each link are said to differ.

use crate::limits::Clock;
use crate::realize::drawing::residuals::offset;
use crate::realize::numeric::descent::{Effort, descend};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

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

/// For a large network, where the eigenvector is slow to find and fades away from its peak.
pub(super) fn by_growth(nodes: usize, turns: &[Turn], random: &mut ChaCha8Rng, clock: &Clock) -> Vec<f64> {
    let mut headings = grown(nodes, turns, random, clock);
    descend(&mut headings, Effort::steps(SMOOTHING_STEPS), clock, &|headings, visit| {
        for &Turn { from, to, angle, weight } in turns {
            let root = weight.sqrt();
            visit(root * offset(headings[to] - headings[from] - angle), &[(to, root), (from, -root)]);
        }
    });
    headings
}

/// The leading eigenvector honours the turns best.
pub(super) fn by_eigenvector(nodes: usize, turns: &[Turn], random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut vectors: Vec<[f64; 2]> = (0..nodes).map(|_| unit(random.random_range(0.0..TAU))).collect();
    let rotations: Vec<[f64; 2]> = turns.iter().map(|turn| unit(turn.angle)).collect();
    for _ in 0..SWEEPS + nodes {
        let mut sums: Vec<[f64; 3]> = vectors.iter().map(|&[x, y]| [x, y, 1.0]).collect();
        for (&Turn { from, to, weight, .. }, &[cos, sin]) in turns.iter().zip(&rotations) {
            for (source, target, sin) in [(from, to, sin), (to, from, -sin)] {
                let ([x, y], sum) = (vectors[source], sums[target]);
                sums[target] =
                    [sum[0] + weight * (x * cos - y * sin), sum[1] + weight * (x * sin + y * cos), sum[2] + weight];
            }
        }
        let largest = sums.iter().map(|[x, y, weight]| x.hypot(*y) / weight).fold(f64::MIN_POSITIVE, f64::max);
        vectors = sums.iter().map(|[x, y, weight]| [x / weight / largest, y / weight / largest]).collect();
    }
    vectors.iter().map(|[x, y]| y.atan2(*x)).collect()
}

/// Spreads from one node of each connected part, a ring at a time. Headings that started in
/// several places would meet with a whole turn between them, which no descent undoes.
fn grown(nodes: usize, turns: &[Turn], random: &mut ChaCha8Rng, clock: &Clock) -> Vec<f64> {
    // For each node: its neighbours, and the weighted rotation from their headings to its own.
    let mut sources: Vec<Vec<(usize, [f64; 2])>> = vec![Vec::new(); nodes];
    for turn in turns.iter().filter(|turn| turn.weight > 0.0) {
        let [cos, sin] = unit(turn.angle).map(|part| turn.weight * part);
        sources[turn.to].push((turn.from, [cos, sin]));
        sources[turn.from].push((turn.to, [cos, -sin]));
    }
    let (mut vectors, mut reached) = (vec![[0.0; 2]; nodes], vec![false; nodes]);
    let first = random.random_range(0..nodes as u64) as usize;
    for seed in (first..nodes).chain(0..first) {
        if std::mem::replace(&mut reached[seed], true) {
            continue;
        }
        vectors[seed] = unit(random.random_range(0.0..TAU));
        let mut rings = vec![vec![seed]];
        while let Some(last) = rings.last().filter(|ring| !ring.is_empty() && !clock.is_up()) {
            let neighbours = last.iter().flat_map(|&node| &sources[node]).map(|&(neighbour, _)| neighbour);
            let next = neighbours.filter(|&node| !std::mem::replace(&mut reached[node], true)).collect();
            rings.push(next);
            for _ in 0..RINGS {
                rings.iter().rev().take(RINGS).flatten().for_each(|&node| align(node, &sources[node], &mut vectors));
            }
        }
    }
    vectors.iter().map(|[x, y]| y.atan2(*x)).collect()
}

/// Turns a node to the mean of what its neighbours say. Those not yet reached say nothing.
fn align(node: usize, sources: &[(usize, [f64; 2])], vectors: &mut [[f64; 2]]) {
    let mut sum = [0.0; 2];
    for &(source, [cos, sin]) in sources {
        let [x, y] = vectors[source];
        sum = [sum[0] + x * cos - y * sin, sum[1] + x * sin + y * cos];
    }
    let length = sum[0].hypot(sum[1]);
    if length > 0.0 {
        vectors[node] = sum.map(|part| part / length);
    }
}

pub(super) fn unit(angle: f64) -> [f64; 2] {
    [angle.cos(), angle.sin()]
}
