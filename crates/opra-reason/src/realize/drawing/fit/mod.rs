//! The numeric search: Levenberg–Marquardt on the angles' errors, asking for less and less margin.

mod untangle;

use super::start;
use crate::limits::Clock;
use crate::realize::drawing::residuals::{self, Aim, Quality};
use crate::realize::numeric::descent::{self, Effort};
use crate::realize::sketch::Sketch;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;
use untangle::untangle;

/// Margins to aim for in turn, as shares of half a sector. The gap between sites falls with them.
const LEVELS: [f64; 7] = [0.6, 0.25, 0.08, 0.025, 0.007, 0.002, 0.0005];
/// What is asked of an untangled network, whose lengths may differ by any factor.
const NARROW: Aim = Aim { margin: 1e-4, gap: 1e-6, spread_all: false };
const STEPS_A_LEVEL: usize = 25;
const POLISHING_STEPS: usize = 60;
/// Nodes moved before a start is given up.
const MOVES: usize = 3;
/// A fit's rays hold to this many radians, and to this share of its margin.
const RESIDUAL: f64 = 1e-11;
const RESIDUAL_SHARE: f64 = 1e-6;

/// Floats that satisfy the open constraints, and the rays up to rounding.
pub(crate) struct Fit {
    pub(crate) values: Vec<f64>,
    /// The sketch with the one piece of each link that holds.
    pub(crate) settled: Sketch,
    pub(crate) quality: Quality,
}

pub(crate) fn fit(sketch: &Sketch, random: &mut ChaCha8Rng, clock: &Clock) -> Option<Fit> {
    if sketch.links.iter().any(|link| link.pieces.is_empty()) {
        return None;
    }
    let aim = |level: f64| Aim {
        margin: level * PI / 2.0 / f64::from(sketch.m.get()),
        gap: level * 0.8 / (sketch.sites as f64).sqrt().max(1.0),
        spread_all: true,
    };
    let mut values = start::start(sketch, random, clock);
    if sketch.is_large() {
        untangle(sketch, &mut values, aim(LEVELS[2]).margin, clock);
        start::normalise(&mut values[..2 * sketch.sites]);
        if let Some(narrow) = polished(sketch, &values, NARROW, clock) {
            descend(sketch, &mut values, aim(LEVELS[1]), STEPS_A_LEVEL, clock);
            return polished(sketch, &values, aim(LEVELS[1]), clock).or(Some(narrow));
        }
    }
    for moves in (0..=MOVES).take_while(|_| !clock.is_up()) {
        let mut before = f64::INFINITY;
        for (depth, level) in LEVELS.into_iter().enumerate().skip(moves.min(1)) {
            let cost = descend(sketch, &mut values, aim(level), STEPS_A_LEVEL, clock);
            if let Some(fit) = polished(sketch, &values, aim(level), clock) {
                return Some(fit);
            }
            // Errors that come only from the margin fall with it. These do not.
            if depth >= 2 && cost > 0.5 * before {
                break;
            }
            before = cost;
        }
        start::move_a_node(sketch, &mut values, aim(LEVELS[2]), random);
    }
    None
}

/// If the open constraints hold with a fair part of the margin aimed for, gives up half of it to
/// make the rays hold.
fn polished(sketch: &Sketch, values: &[f64], aim: Aim, clock: &Clock) -> Option<Fit> {
    let settled = residuals::settled(sketch, values, aim.margin);
    let rough = residuals::quality(&settled, values);
    if !(rough.margin > 0.1 * aim.margin && rough.gap > 0.1 * aim.gap) {
        return None;
    }
    let modest = Aim { margin: rough.margin.min(aim.margin) / 2.0, gap: rough.gap / 2.0, spread_all: false };
    converged(settled, values.to_vec(), modest, &[], clock)
}

/// An unknown that is held at a value.
#[derive(Clone, Copy)]
pub(crate) struct Pin {
    pub(crate) place: usize,
    pub(crate) value: f64,
}

/// The fit after it has followed the pins, if it can while keeping a part of the room in `first`.
pub(crate) fn pinned(fit: &Fit, pins: &[Pin], first: Quality, clock: &Clock) -> Option<Fit> {
    let modest = Aim { margin: first.margin / 8.0, gap: first.gap / 8.0, spread_all: false };
    converged(fit.settled.clone(), fit.values.clone(), modest, pins, clock)
}

/// Descends until the rays and pins hold, with at least half of the room aimed for.
fn converged(settled: Sketch, mut values: Vec<f64>, aim: Aim, pins: &[Pin], clock: &Clock) -> Option<Fit> {
    descent::descend(&mut values, Effort::steps(POLISHING_STEPS), clock, &|values, visit| {
        residuals::all(&settled, values, aim, visit);
        pins.iter().for_each(|pin| visit(values[pin.place] - pin.value, &[(pin.place, 1.0)]));
    });
    let quality = residuals::quality(&settled, &values);
    let holds = quality.margin > aim.margin / 2.0
        && quality.gap > aim.gap / 2.0
        && quality.residual < RESIDUAL.min(RESIDUAL_SHARE * quality.margin)
        && pins.iter().all(|pin| (values[pin.place] - pin.value).abs() < RESIDUAL);
    (holds && values.iter().all(|value| value.is_finite())).then_some(Fit { values, settled, quality })
}

fn descend(sketch: &Sketch, values: &mut Vec<f64>, aim: Aim, steps: usize, clock: &Clock) -> f64 {
    descent::descend(values, Effort::steps(steps), clock, &|values, visit| residuals::all(sketch, values, aim, visit))
}
