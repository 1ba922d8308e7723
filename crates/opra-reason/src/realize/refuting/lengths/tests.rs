//! A drawing is found before these parts run, so whole networks would hardly test them on real figures.

use super::figure::Figure;
use super::{estimate, search, spreads};
use crate::Limits;
use crate::realize::refuting::bounds::{Bounds, Range};
use crate::realize::refuting::lines::Lines;
use opra_linear::Comparison;
use opra_relation::Granularity;
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

/// Sites on a small grid, with the sector of each angle between their lines, and the true unknowns.
fn real_figure(seed: u64) -> (Figure, Vec<f64>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let m = [1, 2, 4, 6, 8][random.random_range(0..5)];
    let count = random.random_range(4..=5);
    let cells = sample(&mut random, 25, count);
    let places: Vec<[f64; 2]> = cells.iter().map(|cell| [(cell / 5) as f64, (cell % 5) as f64]).collect();

    let mut lines = Lines::default();
    let mut directions = Vec::new();
    let mut log_lengths = Vec::new();
    for p in 0..count {
        for q in p + 1..count {
            let x = places[q][0] - places[p][0];
            let y = places[q][1] - places[p][1];
            lines.insert([p as u32, q as u32], lines.len());
            directions.push(y.atan2(x) * 2.0 * f64::from(m) / PI);
            log_lengths.push(x.hypot(y).ln());
        }
    }

    let mut bounds = Bounds::new(lines.len());
    for a in 0..lines.len() {
        for b in 0..a {
            let rays = (directions[a] - directions[b]) / 2.0;
            let sector = ((rays + 1e-9).floor() + (rays - 1e-9).ceil()) as i32;
            bounds.narrow(a, b, Range { low: sector, high: sector }, 0);
        }
    }
    let figure = Figure::new(Granularity::new(m).unwrap(), &lines.sites(), &lines, &bounds).unwrap();
    let log_sines = figure.log_sines(&directions);
    (figure, [directions, log_lengths, log_sines].concat())
}

#[test]
fn every_cut_holds_for_a_real_figure() {
    for (figure, truth) in (0..150).map(real_figure) {
        let tangents = (0..figure.wedges.len()).map(|place| figure.tangent(place, figure.wedges[place].at(&truth)));
        for cut in figure.cuts(&spreads::of(&figure)).into_iter().chain(tangents) {
            let limit = if cut.comparison == Comparison::Less { -1e-9 } else { 1e-9 };
            assert!(cut.excess(&truth) < limit, "{:?}", cut.fact);
        }
    }
}

#[test]
fn no_real_figure_is_refuted_and_the_estimate_finds_nearly_all() {
    let clock = Limits::default().start();
    let mut found = 0;
    for (mut figure, _) in (0..60).map(real_figure) {
        found += u32::from(estimate::directions(&figure, &clock).is_some());
        assert!(search::refute(&mut figure, 10, &clock).is_none());
    }
    assert!(found >= 57, "{found}");
}
