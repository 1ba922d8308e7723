//! Networks of real scenes.

use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_relation::{Granularity, Network, RelationSet};
use proptest::{prelude::ProptestConfig, test_runner::RngSeed};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn parse(granularity: u32, constraints: &str) -> Network {
    let input = opra_formats::Input::from_bytes("test", format!("({constraints})")).unwrap();
    opra_formats::network::read(input, m(granularity)).unwrap().1.remove(0)
}

pub fn nodes(m: Granularity, count: usize) -> Network {
    let mut network = Network::new(m, "test");
    (0..count).for_each(|node| _ = network.node(&node.to_string()));
    network
}

/// O-points on a small grid, so with many rays, collinear and shared positions, and a network
/// that a `share` of their pairs satisfy, each relaxed by up to `blur` steps.
pub fn planted(
    m: Granularity,
    count: usize,
    grid: i32,
    share: f64,
    blur: u32,
    seed: u64,
) -> (Vec<ExactPoint>, Network) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut point = || {
        let position = Cyclotomic::gaussian(random.random_range(0..grid), random.random_range(0..grid));
        ExactPoint::new(position, Angle::new(random.random_range(0..24), 12))
    };
    let points: Vec<ExactPoint> = (0..count).map(|_| point()).collect();
    let mut network = nodes(m, count);
    for (from, to) in (0..count).flat_map(|from| (from..count).map(move |to| (from, to))) {
        if random.random_bool(share) {
            let (from, to) = if random.random() { (from, to) } else { (to, from) };
            let truth = RelationSet::single(classify(m, &points[from], &points[to])).unwrap();
            network.constrain(from, to, opra_core::neighborhood::relax(&truth, random.random_range(0..=blur))).unwrap();
        }
    }
    (points, network)
}

/// Constraints that chance has chosen, with about `size` relations each.
pub fn random(m: Granularity, count: usize, share: f64, size: f64, seed: u64) -> Network {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut network = nodes(m, count);
    for (from, to) in (0..count).flat_map(|from| (from + 1..count).map(move |to| (from, to))) {
        if random.random_bool(share) {
            let label = RelationSet::universal(m)
                .unwrap()
                .filtered(|_| random.random::<f64>() < size / m.relation_count() as f64);
            network.constrain(from, to, label).unwrap();
        }
    }
    network
}
