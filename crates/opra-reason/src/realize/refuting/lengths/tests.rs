//! A drawing is found before these parts run, so whole networks would hardly test them on real figures.

use super::figure::Figure;
use super::{estimate, search, spreads};
use crate::Limits;
use crate::realize::refuting::bounds::Bounds;
use crate::realize::refuting::directions::clauses::Lines;
use opra_linear::Comparison;
use opra_relation::Granularity;
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

/// Sites on a small grid, with the sector of each angle between their lines, and the true unknowns.
fn real_figure(seed: u64) -> (Figure, Vec<f64>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (m, count) = ([1, 2, 4, 6, 8][random.random_range(0..5)], random.random_range(4..=5));
    let places: Vec<[f64; 2]> =
        sample(&mut random, 25, count).iter().map(|cell| [cell / 5, cell % 5].map(|x| x as f64)).collect();
    let sites = Vec::from_iter(0..count as u32);
    let lines: Lines = sites.iter().flat_map(|&p| (p + 1..count as u32).map(move |q| [p, q])).zip(0..).collect();
    let vectors = lines.keys().map(|&[p, q]| [0, 1].map(|axis| places[q as usize][axis] - places[p as usize][axis]));
    let (directions, log_lengths): (Vec<f64>, Vec<f64>) =
        vectors.map(|[x, y]| (y.atan2(x) * 2.0 * f64::from(m) / PI, x.hypot(y).ln())).unzip();

    let mut bounds = Bounds::new(lines.len());
    for (a, b) in (0..lines.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let rays = (directions[a] - directions[b]) / 2.0;
        let sector = ((rays + 1e-9).floor() + (rays - 1e-9).ceil()) as i32;
        bounds.narrow(a, b, [sector; 2], 0);
    }
    let figure = Figure::new(Granularity::new(m).unwrap(), &sites, &lines, &bounds).unwrap();
    let log_sines: Vec<f64> = figure.wedges.iter().map(|wedge| figure.log_sin(wedge.at(&directions))).collect();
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
    let (clock, mut found) = (Limits::default().start(), 0);
    for (mut figure, _) in (0..60).map(real_figure) {
        found += u32::from(estimate::directions(&figure, &clock).is_some());
        assert!(search::refute(&mut figure, 10, &clock).is_none());
    }
    assert!(found >= 57, "{found}");
}
