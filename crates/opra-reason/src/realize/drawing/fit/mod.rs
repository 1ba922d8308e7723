//! The numeric search: a descent on the `residuals` of the angles, asking for less and less margin.
//!
//! A descent is local. A large scene goes to `untangle` first, and where a descent is stuck,
//! `relocate` moves a node. A scene without any margin is looked for on the `edges` of its arcs.

mod edges;
mod relocate;
mod residuals;
mod untangle;

use super::angles::{Quality, settled};
use super::plane::normalise;
use crate::limits::Clock;
use crate::realize::numeric::descent::{self, Effort};
use crate::realize::sketch::Sketch;
use edges::Pinned;
use rand_chacha::ChaCha8Rng;
use residuals::Aim;
use std::f64::consts::PI;

/// Margins to aim for in turn, as shares of half a sector. The gap between sites falls with them.
const LEVELS: [f64; 7] = [WIDEST, WIDE, MODERATE, SLIGHT, SLIM, 0.002, 0.0005];
const WIDEST: f64 = 0.6;
const WIDE: f64 = 0.25;
const MODERATE: f64 = 0.08;
const SLIGHT: f64 = 0.025;
const SLIM: f64 = 0.007;
/// At level 1, sites keep this share of the distance that they would have on an even grid.
const SPACING: f64 = 0.8;
/// What is asked of an untangled network, whose lengths may differ by any factor.
const NARROW: Aim = Aim { margin: 1e-4, gap: 1e-6, spread_all: false };

const STEPS_A_LEVEL: usize = 25;
const POLISHING_STEPS: usize = 60;
/// Rays that are pinned press other angles against their edges, so it takes a few rounds.
const MOST_PINNINGS: usize = 6;
const FAINT_SHARE: f64 = 0.01;
/// Nodes moved before a start is given up.
const MOVES: usize = 3;
/// Errors that come only from the margin fall with it. Those that keep this share from one level to
/// the next do not, and the descent is stuck.
const STUCK: f64 = 0.5;
/// A scene that has this share of the margin and the gap aimed for is worth polishing.
const FAIR_SHARE: f64 = 0.1;
/// A fit that follows pins aims for this share of the room that it had without any.
const SHARE_WITH_PINS: f64 = 0.125;
/// A fit's rays hold to this many radians, and to this share of its margin.
const RESIDUAL: f64 = 1e-11;
const RESIDUAL_SHARE: f64 = 1e-6;

/// Floats that satisfy the open constraints, and the rays up to rounding.
#[derive(Clone)]
pub(super) struct Fit {
    pub(super) values: Vec<f64>,
    /// The sketch with the one piece of each link that holds.
    pub(super) settled: Sketch,
    pub(super) quality: Quality,
}

/// Fits a sketch, starting from these values.
pub(super) fn fit(sketch: &Sketch, mut values: Vec<f64>, random: &mut ChaCha8Rng, clock: &Clock) -> Option<Fit> {
    if sketch.is_large()
        && let Some(fit) = by_untangling(sketch, &mut values, clock)
    {
        return Some(fit);
    }
    for moves in 0..=MOVES {
        if clock.is_up() {
            break;
        }
        // Only a fresh start tries for the widest margin.
        let levels = if moves == 0 { &LEVELS[..] } else { &LEVELS[1..] };
        if let Some(fit) = level_by_level(sketch, &mut values, levels, clock) {
            return Some(fit);
        }
        if moves == MOVES {
            return on_edges(sketch.clone(), &mut values, clock);
        }
        relocate::move_a_node(sketch, &mut values, aim_at(sketch, MODERATE), random);
    }
    None
}

/// Fits a sketch whose links hold roughly at these values, all but a few. If it fails, the values are
/// left where it got to.
pub(super) fn nearby(sketch: &Sketch, values: &mut Vec<f64>, clock: &Clock) -> Option<Fit> {
    normalise(&mut values[..sketch.coordinates()]);
    polished(sketch, values, NARROW, clock).or_else(|| untangled(sketch, values, clock))
}

/// Fits a sketch that may hold only on the `edges` of its arcs, from values that come close.
pub(super) fn on_edges(mut sketch: Sketch, values: &mut Vec<f64>, clock: &Clock) -> Option<Fit> {
    let aim = aim_at(&sketch, SLIGHT);
    for _ in 0..MOST_PINNINGS {
        descend(&sketch, values, aim, clock);
        if let Some(fit) = polished(&sketch, values, aim, clock) {
            return Some(fit);
        }
        match edges::pin_pressed(&mut sketch, values, aim) {
            Pinned::Some => continue,
            Pinned::FarOutside => break,
            Pinned::None => {}
        }
        // Where rays press an angle only to second order, it takes a far smaller margin to show.
        descend(&sketch, values, Aim { margin: FAINT_SHARE * aim.margin, ..aim }, clock);
        if edges::pin_pressed(&mut sketch, values, aim) != Pinned::Some {
            break;
        }
    }
    None
}

/// Descends as far as it can, and gives for each node the errors that are left in its links.
/// Links that play no part in a contradiction come to hold, so the strain lies on the nodes at fault.
pub(super) fn strain(sketch: &Sketch, values: &mut Vec<f64>, clock: &Clock) -> Vec<f64> {
    let aim = aim_at(sketch, SLIGHT);
    descend(sketch, values, aim, clock);
    let mut strain = vec![0.0; sketch.nodes()];
    for link in &sketch.links {
        residuals::of_link(sketch, link, values, aim, &mut |error, _| {
            strain[link.from] += error.abs();
            strain[link.to] += error.abs();
        });
    }
    strain
}

/// The same scene with as much margin as a few descents give it.
pub(super) fn widened(mut fit: Fit, clock: &Clock) -> Fit {
    for level in [SLIM, SLIGHT, MODERATE, WIDE, WIDEST] {
        let aim = aim_at(&fit.settled, level);
        if fit.quality.margin > aim.margin / 2.0 && fit.quality.gap > aim.gap / 2.0 {
            continue;
        }
        let mut values = fit.values.clone();
        descend(&fit.settled, &mut values, aim, clock);
        match polished(&fit.settled, &values, aim, clock) {
            Some(wider) => fit = wider,
            None => break,
        }
    }
    fit
}

fn untangled(sketch: &Sketch, values: &mut Vec<f64>, clock: &Clock) -> Option<Fit> {
    untangle::untangle(sketch, values, aim_at(sketch, MODERATE).margin, clock);
    normalise(&mut values[..sketch.coordinates()]);
    polished(sketch, values, NARROW, clock)
}

fn aim_at(sketch: &Sketch, level: f64) -> Aim {
    Aim {
        margin: level * PI / 2.0 / f64::from(sketch.m.get()),
        gap: level * SPACING / (sketch.sites as f64).sqrt().max(1.0),
        spread_all: true,
    }
}

/// If untangling gives any margin, tries once for a wide one.
fn by_untangling(sketch: &Sketch, values: &mut Vec<f64>, clock: &Clock) -> Option<Fit> {
    let narrow = untangled(sketch, values, clock)?;
    let wide = aim_at(sketch, WIDE);
    descend(sketch, values, wide, clock);
    Some(polished(sketch, values, wide, clock).unwrap_or(narrow))
}

/// Descends at one level after another, until a scene can be polished or the descent is stuck.
fn level_by_level(sketch: &Sketch, values: &mut Vec<f64>, levels: &[f64], clock: &Clock) -> Option<Fit> {
    let mut cost_before = f64::INFINITY;
    for &level in levels {
        let aim = aim_at(sketch, level);
        let cost = descend(sketch, values, aim, clock);
        if let Some(fit) = polished(sketch, values, aim, clock) {
            return Some(fit);
        }
        if level <= MODERATE && cost > STUCK * cost_before {
            break;
        }
        cost_before = cost;
    }
    None
}

fn descend(sketch: &Sketch, values: &mut Vec<f64>, aim: Aim, clock: &Clock) -> f64 {
    let effort = Effort::steps(STEPS_A_LEVEL);
    descent::descend(values, effort, clock, &|values, visit| residuals::all(sketch, values, aim, visit))
}

/// If the open constraints hold with a fair part of the margin aimed for, gives up half of it to
/// make the rays hold.
fn polished(sketch: &Sketch, values: &[f64], aim: Aim, clock: &Clock) -> Option<Fit> {
    let settled = settled(sketch, values, aim.margin);
    let rough = Quality::of(&settled, values);
    let is_fair = rough.margin > FAIR_SHARE * aim.margin && rough.gap > FAIR_SHARE * aim.gap;
    if !is_fair {
        return None;
    }
    let modest = Aim { margin: rough.margin.min(aim.margin) / 2.0, gap: rough.gap / 2.0, spread_all: false };
    converged(settled, values.to_vec(), modest, &[], clock)
}

/// An unknown that is held at a value.
#[derive(Clone, Copy)]
pub(super) struct Pin {
    pub(super) place: usize,
    pub(super) value: f64,
}

impl Pin {
    fn error(self, values: &[f64]) -> f64 {
        values[self.place] - self.value
    }
}

/// The fit after it has followed the pins, if it can while keeping a part of the room that it had `unpinned`.
pub(super) fn pinned(fit: &Fit, pins: &[Pin], unpinned: Quality, clock: &Clock) -> Option<Fit> {
    let margin = SHARE_WITH_PINS * unpinned.margin;
    let gap = SHARE_WITH_PINS * unpinned.gap;
    converged(fit.settled.clone(), fit.values.clone(), Aim { margin, gap, spread_all: false }, pins, clock)
}

/// Descends until the rays and pins hold, with at least half of the room aimed for.
fn converged(settled: Sketch, mut values: Vec<f64>, aim: Aim, pins: &[Pin], clock: &Clock) -> Option<Fit> {
    descent::descend(&mut values, Effort::steps(POLISHING_STEPS), clock, &|values, visit| {
        residuals::all(&settled, values, aim, visit);
        for pin in pins {
            visit(pin.error(values), &[(pin.place, 1.0)]);
        }
    });
    let quality = Quality::of(&settled, &values);
    let has_room = quality.margin > aim.margin / 2.0 && quality.gap > aim.gap / 2.0;
    let rays_hold = quality.residual < RESIDUAL.min(RESIDUAL_SHARE * quality.margin);
    let pins_hold = pins.iter().all(|pin| pin.error(&values).abs() < RESIDUAL);
    let is_finite = values.iter().all(|value| value.is_finite());
    (has_room && rays_hold && pins_hold && is_finite).then_some(Fit { values, settled, quality })
}
