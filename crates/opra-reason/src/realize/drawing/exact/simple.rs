//! Simple exact directions for bundles that cannot just be rounded.
//!
//! Where bundles share sites, the direction of one may follow from the others by a polynomial
//! equation, or exist in rational numbers only for special values of them. A scene from a grid or a
//! plan has such values, and they are small fractions. So each bundle in turn is pinned to a small
//! fraction, and the fit follows. A direction that is then forced is recognised from its digits.
//! All this is guessing; only the exact check afterwards counts.

use super::bundles::Bundle;
use crate::limits::Clock;
use crate::realize::drawing::angles::Quality;
use crate::realize::drawing::fit::{Fit, Pin, pinned};
use crate::realize::drawing::plane::{offset, rotated, unit};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

/// A direction is recognised if a vector of at most this size is within this many radians.
const LARGEST_RECOGNISED: f64 = 30_000.0;
const RECOGNISED_WITHIN: f64 = 1e-11;
/// A free direction is moved by up to this many radians, times a random power of a half.
const FURTHEST_MOVE: f64 = 0.2;
const MOVES: usize = 3;

/// A vector of whole numbers for each bundle so far, and a fit that has these directions.
pub(super) struct Guess {
    pub(super) directions: Vec<[i64; 2]>,
    pub(super) fit: Fit,
    pins: Vec<Pin>,
}

/// Guesses a direction for each bundle, in their order. The first one lies along the x axis.
pub(super) fn guess(fit: &Fit, order: &[&Bundle], random: &mut ChaCha8Rng, clock: &Clock) -> Option<Guess> {
    let first_direction = order.first()?.direction(&fit.settled, &fit.values);
    let mut guess = Guess { directions: Vec::new(), fit: turned(fit, -first_direction), pins: Vec::new() };
    for bundle in order {
        let vector = match simplest(guess.direction(bundle), RECOGNISED_WITHIN) {
            Some(vector) => {
                guess.pin(bundle, vector);
                vector
            }
            None => guess.move_to_a_fraction(bundle, fit.quality, random, clock)?,
        };
        guess.directions.push(vector);
    }
    Some(guess)
}

impl Guess {
    fn direction(&self, bundle: &Bundle) -> f64 {
        bundle.direction(&self.fit.settled, &self.fit.values)
    }

    /// Holds a bundle to a vector, by one of its headings.
    fn pin(&mut self, bundle: &Bundle, vector: [i64; 2]) {
        let place = self.fit.settled.heading(bundle.headings[0].node);
        let turn = offset(angle(vector) - self.direction(bundle));
        self.pins.push(Pin { place, value: self.fit.values[place] + turn });
    }

    /// Pins a bundle to a simple vector nearby. Where the fit cannot follow, it tries a nearer one.
    fn move_to_a_fraction(
        &mut self,
        bundle: &Bundle,
        unpinned: Quality,
        random: &mut ChaCha8Rng,
        clock: &Clock,
    ) -> Option<[i64; 2]> {
        let mut reach = 2.0 * FURTHEST_MOVE;
        for _ in 0..MOVES {
            let halvings = random.random_range(1..=3);
            reach /= f64::from(1 << halvings);
            let target = self.direction(bundle) + random.random_range(-reach..reach);
            let Some(vector) = simplest(target, reach) else { continue };
            self.pin(bundle, vector);
            if let Some(moved) = pinned(&self.fit, &self.pins, unpinned, clock) {
                self.fit = moved;
                return Some(vector);
            }
            self.pins.pop();
        }
        None
    }
}

/// The same scene, turned about the origin.
fn turned(fit: &Fit, radians: f64) -> Fit {
    let mut turned = fit.clone();
    let rotation = unit(radians);
    let (coordinates, headings) = turned.values.split_at_mut(fit.settled.coordinates());
    let (positions, _) = coordinates.as_chunks_mut();
    for position in positions {
        *position = rotated(*position, rotation);
    }
    for heading in headings {
        *heading += radians;
    }
    turned
}

fn angle([x, y]: [i64; 2]) -> f64 {
    (y as f64).atan2(x as f64)
}

fn length([x, y]: [i64; 2]) -> f64 {
    (x as f64).hypot(y as f64)
}

/// The shortest vector of whole numbers within `reach` of a direction, by halving the gap between
/// two neighbouring fractions as Stern and Brocot did.
fn simplest(direction: f64, reach: f64) -> Option<[i64; 2]> {
    const AXES: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
    let quadrant = (2.0 * direction / PI).floor().rem_euclid(4.0) as usize;
    let mut before = AXES[quadrant % 4];
    let mut after = AXES[(quadrant + 1) % 4];
    let (sin, cos) = direction.sin_cos();
    // The sine of the angle from the direction to a vector.
    let miss = |[x, y]: [i64; 2]| (y as f64 * cos - x as f64 * sin) / length([x, y]);
    loop {
        for vector in [before, after] {
            if miss(vector).abs() <= reach {
                return Some(vector);
            }
        }
        let between = [before[0] + after[0], before[1] + after[1]];
        if length(between) > LARGEST_RECOGNISED {
            return None;
        }
        if miss(between) < 0.0 {
            before = between;
        } else {
            after = between;
        }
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
