//! Propositions 1 to 3 of the paper: that composition is only weak, and what `turn` and `triangle` mean.

use super::error::{Error, unless_stopped};
use super::failures::Failures;
use super::inner_loops::InnerLoops;
use super::witness::check_witness;
use crate::implementation::Implementation;
use crate::parallel;
use crate::report::Check;
use opra_geom::{Angle, Cyclotomic, ExactPoint, Oracle, classify, sector_of};
use opra_relation::{Granularity, Triple, Watch};
use std::cmp::Ordering;

pub(super) fn check(
    oracle: &Oracle,
    subject: &dyn InnerLoops,
    watch: &Watch,
    failures: &mut Failures,
) -> Result<(), Error> {
    check_weak_composition(oracle, subject, failures)?;
    let mut parts = check_turn(oracle.m(), subject, watch);
    parts.append(&mut check_triangle(oracle, subject, watch));
    for part in parts {
        failures.merge(part?);
    }
    Ok(())
}

/// Proposition 1. In `0_0 1_2m (4m−1)_(4m−1)`, B is straight ahead of A and straight behind C.
/// For the witness those rays meet. For another C with the same relation to A, they do not.
fn check_weak_composition(
    oracle: &Oracle,
    implementation: &dyn Implementation,
    failures: &mut Failures,
) -> Result<(), Error> {
    let m = oracle.m();
    let triple = Triple::new(m.apart(0, 0), m.apart(1, 2 * m.get() as i32), m.apart(-1, -1))?;

    let witness = oracle.witness(triple, None).map(|witness| witness.points());
    let is_realized =
        witness.is_some_and(|points| check_witness(triple, &points) && has_place_for_b(&points[0], &points[2]));
    if !(is_realized && implementation.admits(triple)) {
        failures.add(Check::Proposition, Some(triple), &|| "Proposition 1 needs it realizable and admitted".into());
    }

    let steps = |count: i64| Angle::new(count, 6 * m.get());
    let a = ExactPoint::new(Cyclotomic::integer(0), steps(0));
    let c = ExactPoint::new(Cyclotomic::unit(steps(-2)), steps(6 * i64::from(m.get()) - 1));
    if classify(m, &a, &c) != triple.ac() || has_place_for_b(&a, &c) {
        failures.add(Check::Proposition, Some(triple), &|| format!("Proposition 1 needs no B between {a} and {c}"));
    }
    Ok(())
}

/// Whether the ray ahead of `a` meets the ray behind `c`, for a `c` that is not on `a`'s line.
fn has_place_for_b(a: &ExactPoint, c: &ExactPoint) -> bool {
    let cross = |from: &Cyclotomic, to: &Cyclotomic| (to * &from.conjugate()).imaginary_sign();
    let line = c.position() - a.position();
    let behind = -c.heading();
    // Cramer's rule for a + s·ahead = c + t·behind: both s and t have to be positive.
    let determinant = cross(a.heading(), &behind);
    determinant != Ordering::Equal && cross(&line, &behind) == determinant && cross(&line, a.heading()) == determinant
}

/// Proposition 2, both parts: whichever of the three angles is fixed, and wherever in its sector,
/// `turn` holds for exactly those sectors in which the other two can complete it to zero.
fn check_turn(m: Granularity, subject: &dyn InnerLoops, watch: &Watch) -> Vec<Result<Failures, Error>> {
    // Angles are in steps of π/(6m).
    let full_turn = 12 * m.get() as usize;
    let mut sector_at = Vec::new();
    for step in 0..full_turn {
        let direction = Cyclotomic::unit(Angle::new(step as i64, 6 * m.get()));
        sector_at.push(sector_of(m, &direction).map_or(0, |sector| sector.get() as usize));
    }
    let sectors = m.sectors() as usize;

    // The fixed angle takes every second step, so that the others can fall between.
    parallel::map(full_turn / 2, &|place| {
        unless_stopped(watch)?;
        let alpha = 2 * place;
        let mut completes = vec![false; sectors * sectors];
        for beta in 0..full_turn {
            let gamma = (2 * full_turn - alpha - beta) % full_turn;
            completes[sector_at[beta] * sectors + sector_at[gamma]] = true;
        }
        Ok(wrong_calls("Proposition 2: turn", subject.wrong_turns(m, sector_at[alpha] as i32, &completes)))
    })
}

/// Proposition 3: `triangle` holds for exactly the sectors that some triangle's angles lie in.
fn check_triangle(oracle: &Oracle, subject: &dyn InnerLoops, watch: &Watch) -> Vec<Result<Failures, Error>> {
    let m = oracle.m();
    let sectors = m.sectors() as usize;
    // For each sector i of the first angle, the numbers 4m·j + k of the other two.
    let mut other_angles = vec![Vec::new(); sectors];
    for angles in oracle.triangles() {
        let [i, j, k] = angles.map(|angle| angle.get() as usize);
        other_angles[i].push(j * sectors + k);
    }

    parallel::map(sectors, &|i| {
        unless_stopped(watch)?;
        let mut exists = vec![false; sectors * sectors];
        for &pair in &other_angles[i] {
            exists[pair] = true;
        }
        Ok(wrong_calls("Proposition 3: triangle", subject.wrong_triangles(m, i as i32, &exists)))
    })
}

fn wrong_calls(function: &str, calls: Vec<([i32; 3], bool)>) -> Failures {
    let mut failures = Failures::default();
    for (arguments, expected) in calls {
        failures.add(Check::Proposition, None, &|| format!("{function}{arguments:?} should be {expected}"));
    }
    failures
}
