//! Propositions 1 to 3 of the paper.

use super::{Failures, check_witness};
use crate::{Check, Implementation};
use opra_geom::{Angle, Cyclotomic, Error, ExactPoint, Oracle, classify, sector_of};
use opra_relation::{Granularity, Triple};
use rayon::prelude::*;
use std::cmp::Ordering;

pub(super) fn check(oracle: &Oracle, implementation: &impl Implementation) -> Result<Failures, Error> {
    let parts = [
        weak_composition(oracle, implementation)?,
        turn_lemma(oracle.m(), implementation),
        triangle_lemma(oracle, implementation),
    ];
    Ok(parts.into_iter().collect())
}

/// Proposition 1. In `0_0 1_2m (4m−1)_(4m−1)`, B is straight ahead of A and straight behind C.
/// For the witness those rays meet. For another C with the same relation to A, they do not.
fn weak_composition(oracle: &Oracle, implementation: &impl Implementation) -> Result<Failures, Error> {
    let m = oracle.m();
    let triple = Triple::new(m.apart(0, 0), m.apart(1, 2 * m.get() as i32), m.apart(-1, -1))?;
    let mut failures = Failures::default();

    let witness = oracle.witness(triple, None).map(|witness| witness.points());
    let realized =
        witness.is_some_and(|points| check_witness(triple, &points) && has_place_for_b(&points[0], &points[2]));
    if !(realized && implementation.admits(triple)) {
        failures.add(Check::Proposition, Some(triple), || "Proposition 1 needs it realizable and admitted".into());
    }

    let sixths = |count: i64| Angle::new(count, 6 * m.get());
    let a = ExactPoint::new(Cyclotomic::integer(0), sixths(0));
    let c = ExactPoint::new(Cyclotomic::unit(sixths(-2)), sixths(6 * i64::from(m.get()) - 1));
    if classify(m, &a, &c) != triple.ac() || has_place_for_b(&a, &c) {
        failures.add(Check::Proposition, Some(triple), || format!("Proposition 1 needs no B between {a} and {c}"));
    }
    Ok(failures)
}

/// Whether the ray ahead of `a` meets the ray behind `c`, for a `c` that is not on `a`'s line.
fn has_place_for_b(a: &ExactPoint, c: &ExactPoint) -> bool {
    let cross = |from: &Cyclotomic, to: &Cyclotomic| (to * &from.conjugate()).imaginary_sign();
    let (line, behind) = (c.position() - a.position(), -c.heading());
    // Cramer's rule for a + s·ahead = c + t·behind: both s and t have to be positive.
    let determinant = cross(a.heading(), &behind);
    determinant != Ordering::Equal && cross(&line, &behind) == determinant && cross(&line, a.heading()) == determinant
}

/// Proposition 2, both parts: whichever of the three angles is fixed, and wherever in its sector,
/// `turn` holds for exactly those sectors in which the other two can complete it to zero.
fn turn_lemma(m: Granularity, implementation: &impl Implementation) -> Failures {
    // The fixed angle takes every second step, so that the others can fall between.
    let steps = 12 * m.get() as usize;
    let sector =
        |step: usize| sector_of(m, &Cyclotomic::unit(Angle::new(step as i64, steps as u32 / 2))).map_or(0, |s| s.get());
    let sectors: Vec<i32> = (0..steps).map(sector).collect();
    let count = m.sectors() as i32;

    let check_angle = |alpha: usize| {
        let mut completes = vec![false; (count * count) as usize];
        for beta in 0..steps {
            completes[(sectors[beta] * count + sectors[(2 * steps - alpha - beta) % steps]) as usize] = true;
        }
        let (i, mut failures) = (sectors[alpha], Failures::default());
        for (j, k) in (0..count).flat_map(|j| (0..count).map(move |k| (j, k))) {
            let expected = completes[(j * count + k) as usize];
            for arguments in [[i, j, k], [k, i, j], [j, k, i]] {
                if implementation.turn(m, arguments) == Some(!expected) {
                    failures.add(Check::Proposition, None, || {
                        format!("Proposition 2: turn{arguments:?} should be {expected}")
                    });
                }
            }
        }
        failures
    };
    (0..steps / 2).into_par_iter().map(|half| check_angle(2 * half)).collect::<Vec<_>>().into_iter().collect()
}

/// Proposition 3: `triangle` holds for exactly the sectors that some triangle's angles lie in.
fn triangle_lemma(oracle: &Oracle, implementation: &impl Implementation) -> Failures {
    let m = oracle.m();
    let mut real: Vec<[i32; 3]> = oracle.triangles().map(|corners| corners.map(|corner| corner.get())).collect();
    real.sort_unstable();
    real.dedup();
    let count = m.sectors() as i32;

    let check_corner = |i: i32| {
        let mut upcoming = real[real.partition_point(|corners| corners[0] < i)..].iter().peekable();
        let mut failures = Failures::default();
        for corners in (0..count).flat_map(|j| (0..count).map(move |k| [i, j, k])) {
            let expected = upcoming.next_if_eq(&&corners).is_some();
            if implementation.triangle(m, corners) == Some(!expected) {
                failures.add(Check::Proposition, None, || {
                    format!("Proposition 3: triangle{corners:?} should be {expected}")
                });
            }
        }
        failures
    };
    (0..count).into_par_iter().map(check_corner).collect::<Vec<_>>().into_iter().collect()
}
