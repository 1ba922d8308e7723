//! The prover against brute force, and the checker against damaged proofs.

use super::literal::Literal;
use super::node::Node;
use super::problem::{Problem, Proof, Step};
use super::search::{Found, refute};
use super::{Formula, Implication, Sort, Statement, Substitution, Term, Verdict, checker, clauses, decide};
use opra_linear::Rational;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::AtomicBool;

static NEVER: AtomicBool = AtomicBool::new(false);
const NAMES: [&str; 3] = ["x", "y", "z"];

/// Whether the statement is true at these values. The numbers of the tests are exact as floats.
pub fn holds_at(statement: &Statement, unknown: impl Fn(&str) -> i64) -> bool {
    let mut values: Vec<f64> = Vec::new();
    for node in &statement.nodes {
        values.push(match *node {
            Node::Unknown(ref name, _) => unknown(name) as f64,
            Node::Opaque { operation, .. } => unknown(operation) as f64,
            Node::Sum(ref sum) => {
                let terms = sum.terms.iter().map(|&(term, factor)| factor as f64 * values[term]);
                terms.fold(sum.constant as f64, |total, term| total + term)
            }
            Node::Choice { condition, first, second } => values[if values[condition] == 1.0 { first } else { second }],
            Node::Remainder { term, divisor } => values[term].rem_euclid(divisor as f64),
            Node::Half(term) => values[term] / 2.0,
            Node::True => 1.0,
            Node::AtMostZero(term) => f64::from(values[term] <= 0.0),
            Node::Not(inner) => 1.0 - values[inner],
            Node::And(first, second) => values[first] * values[second],
        });
    }
    statement.premises.iter().any(|&premise| values[premise] == 0.0) || values[statement.claim] == 1.0
}

/// A term, with what it should be at each point of the cube −3..=3, worked out in plain integers.
type Known<T, Value> = (T, Vec<Value>);

fn cube() -> impl Iterator<Item = [i64; 3]> {
    (0..343).map(|number| [1, 7, 49].map(|digit| number / digit % 7 - 3))
}

fn pairwise<A: Copy, B>(first: &[A], second: &[A], combine: impl Fn(A, A) -> B) -> Vec<B> {
    first.iter().zip(second).map(|(&a, &b)| combine(a, b)).collect()
}

fn unknowns() -> [Term; 3] {
    [0, 1, 2].map(|place| Term::unknown(NAMES[place], if place == 0 { Sort::Whole } else { Sort::EvenOrOdd }))
}

fn random_term(random: &mut ChaCha8Rng, depth: u32) -> Known<Term, i64> {
    let small = random.random_range(-3..=3);
    if depth == 0 {
        let place = random.random_range(0..3);
        return (unknowns()[place] + small, cube().map(|point| point[place] + small).collect());
    }
    let (a, at_a) = random_term(random, depth - 1);
    let (b, at_b) = random_term(random, depth - 1);
    match random.random_range(0..5) {
        0 => (a + b * small, pairwise(&at_a, &at_b, |a, b| a + b * small)),
        1 => (a % (small.abs() + 1) - b, pairwise(&at_a, &at_b, |a, b| a.rem_euclid(small.abs() + 1) - b)),
        2 => ((a % 2) * b, pairwise(&at_a, &at_b, |a, b| a.rem_euclid(2) * b)),
        3 => (a.below(b).choose(a, b), pairwise(&at_a, &at_b, i64::min)),
        _ => {
            let divisors: Vec<i64> = cube().map(|[x, ..]| x + 11).collect();
            (a % (unknowns()[0] + 11), pairwise(&at_a, &divisors, i64::rem_euclid))
        }
    }
}

fn random_formula(random: &mut ChaCha8Rng, depth: u32) -> Known<Formula, bool> {
    if depth == 0 {
        let (a, at_a) = random_term(random, 2);
        let (b, at_b) = random_term(random, 1);
        return match random.random_range(0..3) {
            0 => (a.at_most(b), pairwise(&at_a, &at_b, |a, b| a <= b)),
            1 => (a.half().above(b), pairwise(&at_a, &at_b, |a, b| a > 2 * b)),
            _ => (a.equals(b), pairwise(&at_a, &at_b, |a, b| a == b)),
        };
    }
    let (a, at_a) = random_formula(random, depth - 1);
    let (b, at_b) = random_formula(random, depth - 1);
    match random.random_range(0..4) {
        0 => (a.branch(b, !b), pairwise(&at_a, &at_b, |a, b| a == b)),
        _ => (a & b, pairwise(&at_a, &at_b, |a, b| a && b)),
    }
}

/// That a random formula is false all over the cube, and where it is in fact true.
fn random_statement(random: &mut ChaCha8Rng) -> (Statement, Vec<[i64; 3]>) {
    let mut exceptions = Vec::new();
    let statement = Statement::build(|| {
        let (formula, truth) = random_formula(random, 2);
        exceptions = cube().zip(truth).filter_map(|(point, is_true)| is_true.then_some(point)).collect();
        Implication { premises: unknowns().map(|x| x.at_least(-3) & x.at_most(3)).into(), claim: !formula }
    });
    (statement, exceptions)
}

#[test]
fn an_instance_at_a_point_is_the_formula_at_the_values_of_its_terms() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20 {
        let mut truth = Vec::new();
        let statement = Statement::build(|| {
            let [x, y, z] = unknowns();
            let formula;
            (formula, truth) = random_formula(&mut random, 1);
            // Each term has another of the unknowns, so replacing them one by one would be wrong.
            let values = NAMES.map(str::to_owned).into_iter().zip([y, -z, x]).collect();
            Implication { premises: Vec::new(), claim: Substitution::new(values).formula(formula) }
        });
        for ([x, y, z], is_true) in cube().zip(truth) {
            let point = |name: &str| NAMES.iter().position(|&known| known == name).map_or(0, |place| [z, x, -y][place]);
            assert_eq!(holds_at(&statement, point), is_true);
        }
    }
}

#[test]
fn verdicts_are_those_of_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut proved = 0;
    for _ in 0..300 {
        let (statement, exceptions) = random_statement(&mut random);
        match decide(&statement, &NEVER) {
            Verdict::Proved { .. } => assert_eq!(exceptions, [[0; 3]; 0]),
            Verdict::Fails(values) => assert!(exceptions.contains(&NAMES.map(|name| values[name])), "{values:?}"),
            Verdict::Open(reason) => panic!("{reason}"),
        }
        proved += usize::from(exceptions.is_empty());
    }
    assert!((50..250).contains(&proved), "{proved}");
}

#[test]
fn a_strict_gap_holds_a_real_number_and_no_whole_one() {
    let verdict = |sort| {
        let statement = Statement::build(|| {
            let x = Term::unknown("x", sort);
            Implication { premises: vec![x.above(0)], claim: x.at_least(1) }
        });
        decide(&statement, &NEVER)
    };
    assert!(matches!(verdict(Sort::Whole), Verdict::Proved { .. }));
    assert!(matches!(verdict(Sort::Real), Verdict::Fails(_)));
}

#[test]
fn what_is_not_linear_is_not_guessed() {
    let results: [fn(Term, Term) -> Term; 2] = [|x, y| x * y, |x, y| x % y];
    for result in results {
        let statement = Statement::build(|| {
            let [x, y, _] = unknowns();
            Implication {
                premises: vec![x.equals(100), y.equals(7)],
                claim: !result(x, y).equals(result(100.into(), 7.into())),
            }
        });
        assert!(matches!(decide(&statement, &NEVER), Verdict::Fails(_)));
    }
}

fn proofs(random: &mut ChaCha8Rng) -> Vec<(Problem, Proof)> {
    let mut proofs = Vec::new();
    while proofs.len() < 40 {
        let problem = clauses::negation_of(&random_statement(random).0).problem;
        if let Ok(Found::Proof(proof)) = refute(&problem, &NEVER)
            && proof.steps.iter().filter(|step| matches!(step, Step::Chain { .. })).count() > 2
        {
            assert_eq!(checker::verify(&problem, &proof), Ok(()));
            proofs.push((problem, proof));
        }
    }
    proofs
}

fn damage(step: &mut Step, random: &mut ChaCha8Rng) {
    match step {
        Step::Sum(sum) => {
            let place = random.random_range(0..sum.len());
            match random.random_range(0..5) {
                0 => sum[place].multiplier *= Rational::from_integer(2.into()),
                1 => {
                    for multiple in sum {
                        multiple.multiplier = -&multiple.multiplier;
                    }
                }
                2 => sum[place].literal = !sum[place].literal,
                3 => sum[place].literal = Literal::new(*[0, 1 << 20].choose(random).unwrap(), true),
                _ => drop(sum.remove(place)),
            }
        }
        Step::Chain { clause, reasons } => {
            let place = random.random_range(0..reasons.len());
            match random.random_range(0..3) {
                0 if !clause.is_empty() => drop(clause.remove(random.random_range(0..clause.len()))),
                1 => reasons[place] = usize::MAX,
                _ => drop(reasons.remove(place)),
            }
        }
    }
}

#[test]
fn a_damaged_step_is_rejected() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for (problem, proof) in proofs(&mut random) {
        for _ in 0..50 {
            let mut damaged = proof.clone();
            let number = random.random_range(0..proof.steps.len());
            damage(&mut damaged.steps[number], &mut random);
            let flaw = checker::verify(&problem, &damaged).expect_err("the damage is noticed");
            assert!(flaw.starts_with(&format!("step {number}:")), "{flaw}");
        }
    }
}

#[test]
fn an_unfinished_or_circular_proof_is_rejected() {
    for (problem, mut proof) in proofs(&mut ChaCha8Rng::seed_from_u64(3)) {
        proof.steps.pop();
        assert!(checker::verify(&problem, &proof).is_err());
        let itself = problem.clauses.len() + proof.steps.len();
        proof.steps.push(Step::Chain { clause: Vec::new(), reasons: vec![itself] });
        assert!(checker::verify(&problem, &proof).is_err());
    }
}

#[test]
fn no_proof_is_accepted_for_a_problem_with_a_solution() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let mut solvable = 0;
    for (problem, proof) in proofs(&mut random) {
        for _ in 0..20 {
            let mut changed = problem.clone();
            match random.random_range(0..3) {
                0 => changed.is_whole.fill(false),
                1 => {
                    for condition in changed.conditions.iter_mut().flatten() {
                        condition.constant += random.random_range(-1..=1);
                    }
                }
                _ => changed.clauses[random.random_range(0..problem.clauses.len())] = problem.clauses[0].clone(),
            }
            if let Ok(Found::Model(_)) = refute(&changed, &NEVER) {
                assert!(checker::verify(&changed, &proof).is_err());
                solvable += 1;
            }
        }
    }
    assert!(solvable > 100, "{solvable}");
}
