//! The built-in town: a planned grid in the west, crooked lanes in the east, and some streets missing.

use opra::reason::{Error, RouteGraph};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The distance between two crossings of the grid.
const BLOCK: f64 = 100.0;
/// How far a crossing in the east may be off the grid, along each axis.
const CROOKEDNESS: i32 = 28;

/// A town of `side` × `side` crossings.
pub fn town(side: usize) -> Result<RouteGraph, Error> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let planned_columns = side * 2 / 5;
    let mut crossings = Vec::new();
    let mut streets = Vec::new();
    for row in 0..side {
        for column in 0..side {
            let here = crossings.len();
            let off_grid = if column < planned_columns { 0 } else { CROOKEDNESS };
            let x = BLOCK * column as f64 + f64::from(random.random_range(-off_grid..=off_grid));
            let y = BLOCK * row as f64 + f64::from(random.random_range(-off_grid..=off_grid));
            crossings.push([x, y]);

            let mut new_streets = Vec::new();
            if column > 0 {
                new_streets.push((here - 1, here));
            }
            if row > 0 {
                new_streets.push((here - side, here));
            }
            // Every crossing keeps a street to the west or to the south, so the town is connected.
            if new_streets.len() == 2 && random.random_ratio(1, 4) {
                new_streets.remove(usize::from(random.random::<bool>()));
            }
            streets.extend(new_streets);
        }
    }
    RouteGraph::new(&crossings, &streets)
}
