//! The built-in town: a planned grid in the west, crooked lanes in the east, and some streets missing.

use opra::reason::{Error, RouteGraph};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const BLOCK: f64 = 100.0;

/// A town of `side` × `side` crossings.
pub fn town(side: usize) -> Result<RouteGraph, Error> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut crossings, mut streets) = (Vec::new(), Vec::new());
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        let crookedness = if column < side * 2 / 5 { 0 } else { 28 };
        crossings.push(
            [column, row].map(|step| BLOCK * step as f64 + f64::from(random.random_range(-crookedness..=crookedness))),
        );

        // Every crossing keeps a street to the west or to the south, so the town is connected.
        let here = row * side + column;
        let mut neighbours: Vec<usize> =
            [(column > 0).then(|| here - 1), (row > 0).then(|| here - side)].into_iter().flatten().collect();
        if neighbours.len() == 2 && random.random_ratio(1, 4) {
            neighbours.remove(usize::from(random.random::<bool>()));
        }
        streets.extend(neighbours.into_iter().map(|neighbour| (neighbour, here)));
    }
    RouteGraph::new(&crossings, &streets)
}
