//! Simple exact directions for bundles that cannot just be rounded.
//!
//! Where bundles share sites, the direction of one may follow from the others by a polynomial
//! equation, or exist in rational numbers only for special values of them. A scene from a grid or a
//! plan has such values, and they are small fractions. So each bundle in turn is pinned to a small
//! fraction, and the fit follows. A direction that is then forced is recognised from its digits.
//! All this is guessing; only the exact check afterwards counts.

use super::bundles::Bundle;
use crate::limits::Clock;
use crate::realize::drawing::fit::{Fit, Pin, pinned};
use crate::realize::drawing::residuals::offset;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

/// A direction is recognised if a vector of at most this size is within this many radians.
const LARGEST_RECOGNISED: f64 = 30_000.0;
const RECOGNISED_WITHIN: f64 = 1e-11;
/// A free direction is moved by up to this many radians, times a random power of a half.
const FURTHEST_MOVE: f64 = 0.2;
const MOVES: usize = 3;

/// A vector of whole numbers for each bundle of `order`, and a fit that has these directions.
pub(super) fn directions(
    fit: &Fit,
    bundles: &[Bundle],
    order: &[usize],
    random: &mut ChaCha8Rng,
    clock: &Clock,
) -> Option<(Vec<[i64; 2]>, Fit)> {
    let mut present = turned(fit, -bundles[*order.first()?].direction(&fit.settled, &fit.values));
    let (mut vectors, mut pins) = (Vec::new(), Vec::new());
    for bundle in order.iter().map(|&bundle| &bundles[bundle]) {
        let direction = bundle.direction(&present.settled, &present.values);
        let place = present.settled.heading(bundle.headings[0].0);
        let pin_to = |vector: [i64; 2]| Pin { place, value: present.values[place] + offset(angle(vector) - direction) };
        if let Some(vector) = simplest(direction, RECOGNISED_WITHIN) {
            pins.push(pin_to(vector));
            vectors.push(vector);
            continue;
        }
        let mut reach = FURTHEST_MOVE * 2.0;
        let (vector, pin, moved) = (0..MOVES).find_map(|_| {
            reach /= f64::from(1 << random.random_range(1..=3));
            let vector = simplest(direction + random.random_range(-reach..reach), reach)?;
            let moved = pinned(&present, &[&pins[..], &[pin_to(vector)]].concat(), fit.quality, clock)?;
            Some((vector, pin_to(vector), moved))
        })?;
        pins.push(pin);
        vectors.push(vector);
        present = moved;
    }
    Some((vectors, present))
}

/// The same scene, turned about the origin.
fn turned(fit: &Fit, radians: f64) -> Fit {
    let (mut values, (sin, cos)) = (fit.values.clone(), radians.sin_cos());
    let (positions, headings) = values.split_at_mut(2 * fit.settled.sites);
    for position in positions.as_chunks_mut().0 {
        let [x, y] = *position;
        *position = [x * cos - y * sin, x * sin + y * cos];
    }
    headings.iter_mut().for_each(|heading| *heading += radians);
    Fit { values, settled: fit.settled.clone(), quality: fit.quality }
}

fn angle([x, y]: [i64; 2]) -> f64 {
    (y as f64).atan2(x as f64)
}

/// The shortest vector of whole numbers within `reach` of a direction, by halving the gap between
/// two neighbouring fractions as Stern and Brocot did.
fn simplest(direction: f64, reach: f64) -> Option<[i64; 2]> {
    const AXES: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
    let quadrant = (2.0 * direction / PI).floor().rem_euclid(4.0) as usize;
    let (mut before, mut after) = (AXES[quadrant % 4], AXES[(quadrant + 1) % 4]);
    let (sin, cos) = direction.sin_cos();
    let length = |[x, y]: [i64; 2]| (x as f64).hypot(y as f64);
    let miss = |[x, y]: [i64; 2]| (y as f64 * cos - x as f64 * sin) / length([x, y]);
    loop {
        if let Some(&vector) = [before, after].iter().find(|&&vector| miss(vector).abs() <= reach) {
            return Some(vector);
        }
        let between = [before[0] + after[0], before[1] + after[1]];
        if length(between) > LARGEST_RECOGNISED {
            return None;
        }
        *(if miss(between) < 0.0 { &mut before } else { &mut after }) = between;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vector_is_recognised_from_its_direction_in_every_quadrant() {
        for vector in [[1, 0], [0, -1], [3, 4], [-1_234, 567], [-7, -2], [1, -9_000]] {
            assert_eq!(simplest(angle(vector) + 4.0 * PI, RECOGNISED_WITHIN), Some(vector));
        }
    }

    #[test]
    fn an_irrational_slope_is_only_approached() {
        assert_eq!(simplest(PI / 6.0, RECOGNISED_WITHIN), None);
        assert_eq!(simplest(PI / 6.0, 0.02), Some([5, 3]));
    }
}
