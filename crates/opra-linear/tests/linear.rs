//! The search is judged by the checker, and the checker by systems that have a solution.

use opra_linear::Comparison::{AtMost, Equal, Less};
use opra_linear::search::{Outcome, Solver, solve};
use opra_linear::{BigInt, Flaw, Rational, Row, check};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn whole(number: i64) -> Rational {
    Rational::from_integer(number.into())
}

fn random_row(random: &mut ChaCha8Rng, unknowns: usize, size: i64) -> Row {
    let number = |random: &mut ChaCha8Rng| {
        Rational::new(random.random_range(-size..=size).into(), random.random_range(1..=3).into())
    };
    let count = random.random_range(1..=3);
    let terms: Vec<_> = (0..count).map(|_| (random.random_range(0..unknowns), number(random))).collect();
    let comparison = [Less, Less, Less, AtMost, AtMost, AtMost, Equal][random.random_range(0..7)];
    Row::new(terms, comparison, number(random) + whole(random.random_range(0..=size / 2)))
}

fn random_system(random: &mut ChaCha8Rng, size: i64) -> Vec<Row> {
    let unknowns = random.random_range(1..=8);
    (0..random.random_range(1..=2 * unknowns + 2)).map(|_| random_row(random, unknowns, size)).collect()
}

fn check_sum(rows: &[Row], multipliers: &[(usize, Rational)]) -> Result<(), Flaw> {
    check(multipliers.iter().map(|(row, multiplier)| (&rows[*row], multiplier)))
}

/// Verifies the outcome, and says whether it is a solution.
fn verify(rows: &[Row], outcome: &Outcome) -> bool {
    match outcome {
        Outcome::Solution(values) => assert!(rows.iter().all(|row| row.holds(values)), "{rows:?}"),
        Outcome::Contradiction(multipliers) => assert_eq!(check_sum(rows, multipliers), Ok(()), "{rows:?}"),
    }
    matches!(outcome, Outcome::Solution(_))
}

#[test]
fn every_outcome_is_verified_with_small_and_huge_numbers() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for size in [1, 3, 1000, i64::MAX] {
        let systems = (0..1000).map(|_| random_system(&mut random, size));
        let solved = systems.filter(|rows| verify(rows, &solve(rows))).count();
        assert!((100..900).contains(&solved), "{solved} solved at size {size}");
    }
}

#[test]
fn rows_come_and_go() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut solver = Solver::new();
    let mut rows = Vec::new();
    for _ in 0..5000 {
        rows.push(random_row(&mut random, 8, 4));
        assert_eq!(solver.push(&rows[rows.len() - 1]), rows.len() - 1);
        if !verify(&rows, &solver.solve()) {
            rows.truncate(random.random_range(0..rows.len()));
            solver.truncate(rows.len());
        }
    }
}

#[test]
fn strictness_decides_at_a_boundary() {
    let system = |comparison| [Row::whole([(0, 1)], comparison, 1), Row::whole([(0, -2)], AtMost, -2)];
    assert_eq!(solve(&system(AtMost)), Outcome::Solution(vec![whole(1)]));
    assert_eq!(solve(&system(Less)), Outcome::Contradiction(vec![(0, whole(2)), (1, whole(1))]));
}

#[test]
fn a_strict_row_fits_the_narrowest_gap() {
    let gap = Rational::new(1.into(), BigInt::from(10).pow(400));
    let rows = [Row::whole([(0, -1)], Less, 0), Row::new([(0, whole(1))], Less, gap)];
    assert!(verify(&rows, &solve(&rows)));
}

#[test]
fn rows_without_unknowns_are_true_or_false() {
    assert_eq!(solve(&[]), Outcome::Solution(vec![]));
    for (comparison, bound, holds) in [(Less, 0, false), (AtMost, 0, true), (Equal, 1, false), (Equal, -1, false)] {
        let rows = [Row::whole([], comparison, bound)];
        assert_eq!(verify(&rows, &solve(&rows)), holds);
    }
}

#[test]
fn a_stopped_search_can_go_on() {
    let mut solver = Solver::new();
    solver.push(&Row::whole([(0, 1)], Equal, 5));
    assert_eq!(solver.solve_until(|| true), None);
    assert_eq!(solver.solve(), Outcome::Solution(vec![whole(5)]));
}

#[test]
fn the_checker_names_each_flaw() {
    let rows = [Row::whole([(7, 1)], AtMost, 0), Row::whole([(7, 1)], AtMost, 1), Row::whole([], Less, 1)];
    assert_eq!(check_sum(&rows, &[(0, whole(1)), (1, whole(-1))]), Err(Flaw::NegativeMultiplier(1)));
    assert_eq!(check_sum(&rows, &[(0, whole(1))]), Err(Flaw::UnknownRemains(7)));
    assert_eq!(check_sum(&rows, &[(2, whole(0))]), Err(Flaw::NoContradiction));
    assert_eq!(check_sum(&rows, &[]), Err(Flaw::NoContradiction));
}

#[test]
fn damaged_contradictions_are_rejected() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut damaged = 0;
    let mut misapplied = 0;
    for _ in 0..3000 {
        let mut rows = random_system(&mut random, 5);
        let Outcome::Contradiction(multipliers) = solve(&rows) else { continue };
        let place = random.random_range(0..multipliers.len());
        if multipliers.len() > 1 {
            for factor in [0, -1, 2] {
                let mut multipliers = multipliers.clone();
                multipliers[place].1 *= whole(factor);
                assert!(check_sum(&rows, &multipliers).is_err(), "{rows:?}");
                damaged += 1;
            }
        }
        rows[multipliers[place].0].bound += whole(random.random_range(-9..=9));
        if verify(&rows, &solve(&rows)) {
            assert!(check_sum(&rows, &multipliers).is_err(), "{rows:?}");
            misapplied += 1;
        }
    }
    assert!(damaged > 1000 && misapplied > 100, "{damaged}, {misapplied}");
}
