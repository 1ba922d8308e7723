//! Exact relations at the speed of floats: a rough direction settles almost every pair, a precise
//! one most of the rest, and only what lies on or next to a ray is left to big numbers.

use crate::float::Tolerance;
use crate::{Error, RationalPoint, qualify};
use opra_relation::{BaseRelation, Granularity};
use std::f64::consts::FRAC_1_PI;
use std::ops::Range;

/// What [`rough_direction`] can be off by, in half turns.
pub const ROUGH_ERROR: f32 = 5e-6;
/// The values of |x| + |y| for which [`rough_direction`] neither overflows nor loses digits.
pub const ROUGH_LENGTHS: Range<f32> = 1e-30..1e30;
/// What `atan2` and a few more operations can be off by, in half turns, and by each radian of a heading.
const PRECISE_ERROR: f64 = 1e-14;
/// Adding this rounds a small float to a whole number, which the low bits then hold.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The direction of (x, y) in half turns, from −1 to 1. It has no branch, so loops over it vectorise.
#[inline(always)]
pub fn rough_direction(x: f32, y: f32) -> f32 {
    // Abramowitz and Stegun, 4.4.47, over π.
    const C: [f32; 5] = [0.318_267_23, -0.105_137_594, 0.057_340_66, -0.027_098_676, 0.006_632_018];
    let wide = x.abs();
    let high = y.abs();
    // Not `min` and `max`, whose care for NaN costs more instructions.
    let z = (if wide < high { wide } else { high }) / (if wide > high { wide } else { high });
    let square = z * z;
    let octant = z * (C[0] + square * (C[1] + square * (C[2] + square * (C[3] + square * C[4]))));
    // Undo the mirrorings that led into the first octant: in the diagonal, the y axis and the x axis.
    let quadrant = 0.25 - (0.25 - octant).copysign(wide - high);
    (0.5 - (0.5 - quadrant).copysign(x)).copysign(y)
}

/// The relation between two poses `[x, y, heading in radians]`, exact for the floats given.
///
/// ```
/// let m = opra_relation::Granularity::new(2)?;
/// assert_eq!(opra_geom::relate(m, [0.0, 0.0, 0.0], [1.0, 0.0, 3.0])?, m.apart(0, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn relate(m: Granularity, a: [f64; 3], b: [f64; 3]) -> Result<BaseRelation, Error> {
    let dx = (b[0] - a[0]) as f32;
    let dy = (b[1] - a[1]) as f32;
    match sure_relation(m, rough_direction(dx, dy).into(), ROUGH_ERROR.into(), [a[2], b[2]]) {
        Some(relation) if ROUGH_LENGTHS.contains(&(dx.abs() + dy.abs())) => Ok(relation),
        _ => relate_carefully(m, a, b),
    }
}

#[cold]
fn relate_carefully(m: Granularity, a: [f64; 3], b: [f64; 3]) -> Result<BaseRelation, Error> {
    let dx = b[0] - a[0];
    let dy = b[1] - a[1];
    match sure_relation(m, dy.atan2(dx) * FRAC_1_PI, PRECISE_ERROR, [a[2], b[2]]) {
        Some(relation) if (dx.abs() + dy.abs()).is_normal() => Ok(relation),
        _ => {
            let [a, b] = [a, b].map(|[x, y, heading]| RationalPoint::from_f64(x, y, heading));
            Ok(qualify(m, &a?, &b?, Tolerance::NONE).relation)
        }
    }
}

/// The relation, if `error` leaves no doubt. The line's direction and `error` are in half turns.
#[inline(always)]
fn sure_relation(m: Granularity, line: f64, error: f64, headings: [f64; 2]) -> Option<BaseRelation> {
    let (i, i_is_sure) = open_sector(m, line, error, headings[0]);
    let (j, j_is_sure) = open_sector(m, line + 1.0, error, headings[1]);
    (i_is_sure & j_is_sure).then(|| m.apart(i, j))
}

/// The open sector in which `heading` seems to see `direction`, and whether that is sure.
/// Both are always computed, so that the caller needs just one branch.
#[inline(always)]
fn open_sector(m: Granularity, direction: f64, error: f64, heading: f64) -> (i32, bool) {
    let rays_a_half_turn = f64::from(m.get());
    let turns = (direction - heading * FRAC_1_PI) * 0.5;
    let whole_turns = turns + ROUNDER - ROUNDER;
    // On this scale the middles of the open sectors are the whole numbers, and the rays lie halfway.
    let place = (turns - whole_turns) * 2.0 * rays_a_half_turn - 0.5;
    let rounded = place + ROUNDER;
    let sector = (rounded.to_bits() as i32).wrapping_mul(2) | 1;
    let from_middle = (place - (rounded - ROUNDER)).abs();
    let doubt = (error + heading.abs() * PRECISE_ERROR) * rays_a_half_turn;
    (sector, from_middle < 0.5 - doubt)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use std::f64::consts::PI;

    #[test]
    fn the_rough_direction_keeps_its_bound() {
        for step in 0..300_000 {
            let (length, angle) = ([2e-30, 1.0, 5e29][step % 3], step as f64 / 150_000.0 - 1.0);
            let (y, x) = (angle * PI).sin_cos();
            let error = f64::from(rough_direction((x * length) as f32, (y * length) as f32)) - angle;
            assert!(error.abs() < 0.85 * f64::from(ROUGH_ERROR), "{angle}: {error}");
        }
    }

    #[test]
    fn relate_is_exact_at_every_distance_from_a_ray() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for case in 0..4000 {
            let m = Granularity::new([1, 3, 4, 1000, 1_000_000][case % 5]).unwrap();
            let scale = [1.0, 1.0, 1e-40, 1e-320, 1e35, 4e307][case % 6];
            let [ax, ay, bx, by] = [(); 4].map(|()| f64::from(random.random_range(-3..=3)) * scale);
            let mut heading = || {
                let ray = f64::from(random.random_range(-9..9)) * PI / f64::from(m.get());
                let miss = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-18..20) / 2 * 2);
                (by - ay).atan2(bx - ax) + ray + miss
            };
            let (a, b) = ([ax, ay, heading()], [bx, by, heading()]);
            let [p, q] = [a, b].map(|[x, y, heading]| RationalPoint::from_f64(x, y, heading).unwrap());
            assert_eq!(relate(m, a, b), Ok(qualify(m, &p, &q, Tolerance::NONE).relation), "{a:?} {b:?}");
        }
    }

    #[test]
    fn relate_refuses_what_is_not_finite() {
        for (place, bad) in (0..3).flat_map(|place| [(place, f64::NAN), (place, f64::INFINITY)]) {
            let mut pose = [1.0, 2.0, 3.0];
            pose[place] = bad;
            assert_eq!(relate(Granularity::new(2).unwrap(), pose, [0.0, 0.0, 0.1]), Err(Error::NotFinite));
        }
    }
}
