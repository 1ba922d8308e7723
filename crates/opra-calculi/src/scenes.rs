//! Seeded scenes on small grids, where lines, right angles and shared positions are common.

use crate::object::{Kind, Object, Vector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Widths and heights. The small ones come first, so that witnesses are small.
const GRIDS: [[i32; 2]; 10] = [[2, 2], [3, 3], [7, 1], [5, 2], [4, 4], [7, 3], [6, 6], [12, 4], [12, 12], [60, 60]];
const POINTS: usize = 8;
const DIPOLES: usize = 24;

/// `count` scenes on each grid. O-points are made as dipoles are.
pub(crate) fn scenes(kind: Kind, count: usize, seed: u64) -> impl Iterator<Item = Vec<Object>> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let grids = GRIDS.into_iter().flat_map(move |grid| std::iter::repeat_n(grid, count));
    grids.map(move |grid| scene(kind, grid, &mut random))
}

fn scene(kind: Kind, [width, height]: [i32; 2], random: &mut ChaCha8Rng) -> Vec<Object> {
    let anywhere = |random: &mut ChaCha8Rng| Vector::new(random.random_range(0..width), random.random_range(0..height));
    if kind == Kind::Point {
        return (0..POINTS).map(|_| Object::point(anywhere(random))).collect();
    }
    let mut dipoles: Vec<Object> = Vec::new();
    while dipoles.len() < DIPOLES {
        let mut start = anywhere(random);
        let mut end = anywhere(random);
        // Half of them touch, continue or parallel an earlier one.
        if let Some(other) = dipoles.get(random.random_range(0..2 * dipoles.len() + 1)) {
            match random.random_range(0..4) {
                0 => start = other.position.clone(),
                1 => start = other.end(),
                2 => start = &other.end() + &other.heading,
                _ => end = &start + &other.heading,
            }
        }
        let dipole = if random.random() { Object::dipole(start, &end) } else { Object::dipole(end, &start) };
        if !dipole.heading.is_zero() {
            dipoles.push(dipole);
        }
    }
    dipoles
}

/// Every way to choose `length` of `count` things, in order and with repeats. The last changes fastest.
pub(crate) fn tuples(count: usize, length: usize) -> impl Iterator<Item = [usize; 4]> {
    (0..count.pow(length as u32)).map(move |mut number| {
        let mut tuple = [0; 4];
        for place in (0..length).rev() {
            tuple[place] = number % count;
            number /= count;
        }
        tuple
    })
}
