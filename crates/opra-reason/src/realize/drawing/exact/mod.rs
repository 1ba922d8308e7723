//! Turns a numeric fit into exact coordinates, and checks them with the exact classifier.
//!
//! Rounding is enough for open constraints, but would miss every ray. Rays tie headings and lines
//! into `bundles` that can only turn as one. Once a bundle has a direction, its lines are linear
//! `equations` in the positions. `repair` gives the bundles their directions in some order, and solves.
//! Where that fails in every order, `simple` directions are guessed for all bundles.

mod bundles;
mod equations;
mod repair;
mod simple;

use super::fit::Fit;
use crate::limits::Clock;
use crate::realize::numeric::vector::rising_order;
use crate::realize::verdict::Solution;
use bundles::{Bundle, bundles};
use opra_relation::Network;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use repair::Repair;

/// Orders of the bundles to try.
const ORDERS: usize = 6;
/// Guesses at simple directions, where no order works.
const GUESSES: usize = 12;
/// The equations are dense, in this many coordinates at most.
const MOST_TIED: usize = 1_000;

/// Exact o-points near the fit that satisfy the network, if some are found.
pub(super) fn solution(network: &Network, fit: &Fit, random: &mut ChaCha8Rng, clock: &Clock) -> Option<Solution> {
    let bundles = bundles(&fit.settled);
    let mut order = tying_bundles(&bundles);
    let tied = tied_coordinates(&order, fit.settled.coordinates());
    if tied.len() > MOST_TIED {
        return None;
    }
    let repair = Repair { network, fit, bundles: &bundles, tied: &tied, guessed: &[], clock };
    if order.len() <= 1 {
        return repair.with_fewest_digits(&order);
    }

    for _ in 0..ORDERS {
        if let Some(solution) = repair.with_fewest_digits(&order) {
            return Some(solution);
        }
        order.shuffle(random);
    }
    for _ in 0..GUESSES {
        order.shuffle(random);
        let Some(guess) = simple::guess(fit, &order, random, clock) else { continue };
        let repair = Repair { fit: &guess.fit, guessed: &guess.directions, ..repair };
        if let Some(solution) = repair.with_fewest_digits(&order) {
            return Some(solution);
        }
    }
    None
}

/// The bundles that need equations, those with the most lines first. One with a single line needs
/// none: its headings follow the positions.
fn tying_bundles(bundles: &[Bundle]) -> Vec<&Bundle> {
    let keys: Vec<f64> = bundles.iter().map(|bundle| -(bundle.lines.len() as f64)).collect();
    rising_order(&keys).iter().map(|&place| &bundles[place]).filter(|bundle| bundle.lines.len() > 1).collect()
}

/// The places of the coordinates at the ends of these bundles' lines, in rising order.
fn tied_coordinates(bundles: &[&Bundle], coordinates: usize) -> Vec<usize> {
    let mut is_tied = vec![false; coordinates];
    for bundle in bundles {
        for line in &bundle.lines {
            for place in [line.from, line.from + 1, line.to, line.to + 1] {
                is_tied[place] = true;
            }
        }
    }
    (0..coordinates).filter(|&place| is_tied[place]).collect()
}
