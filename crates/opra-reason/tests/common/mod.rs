//! Networks for the tests: written out, of real scenes, and random.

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

/// Reads constraints such as `(A 0_4 B) (B (1_1 2_?) C)`. The real readers lie on a higher floor.
pub fn parse(granularity: u32, constraints: &str) -> Network {
    let mut network = Network::new(m(granularity), "test");
    let inner = constraints.strip_prefix('(').unwrap().strip_suffix(')').unwrap();
    for constraint in inner.split(") (") {
        let (from, rest) = constraint.split_once(' ').unwrap();
        let (relations, to) = rest.rsplit_once(' ').unwrap();
        network.add(from, relations, to).unwrap();
    }
    network
}

/// A network without constraints.
pub fn nodes(m: Granularity, count: usize) -> Network {
    let mut network = Network::new(m, "test");
    for node in 0..count {
        network.node(&node.to_string());
    }
    network
}

/// Each pair of different nodes, the lower first, in rising order.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |from| (from + 1..count).map(move |to| (from, to)))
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
    for low in 0..count {
        for high in low..count {
            if !random.random_bool(share) {
                continue;
            }
            let [from, to] = if random.random() { [low, high] } else { [high, low] };
            let truth = RelationSet::single(classify(m, &points[from], &points[to])).unwrap();
            let relaxed = opra_core::neighborhood::relax(&truth, random.random_range(0..=blur));
            network.constrain(from, to, relaxed).unwrap();
        }
    }
    (points, network)
}

/// Constraints that chance has chosen, with about `size` relations each.
pub fn random(m: Granularity, count: usize, share: f64, size: f64, seed: u64) -> Network {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut network = nodes(m, count);
    let fill = size / m.relation_count() as f64;
    for (from, to) in pairs(count) {
        if random.random_bool(share) {
            let label = RelationSet::universal(m).unwrap().filtered(|_| random.random::<f64>() < fill);
            network.constrain(from, to, label).unwrap();
        }
    }
    network
}
