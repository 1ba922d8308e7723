//! The formula of the code, against the code as it runs.

use crate::every_m::case::Case;
use crate::every_m::code::SHIPPED;
use crate::every_m::counterexample::triple;
use crate::every_m::given::{Given, whole};
use crate::every_m::logic::tests::holds_at;
use crate::every_m::logic::{Formula, Statement, Substitution, Term, Verdict, decide};
use crate::every_m::symbol::Symbol;
use crate::every_m::tracer::{Role, Visit};
use opra_core::generic::Integer;
use opra_core::generic::Relation::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::atomic::AtomicBool;

/// Sectors near those where anything changes, with a last one that nearly closes the triangle.
fn telling_sectors(random: &mut ChaCha8Rng, m: Granularity) -> HashMap<&'static str, i32> {
    let quarter = m.get() as i32;
    let [i, j, k, l, s] = [(); 5].map(|()| quarter * random.random_range(0..4) + random.random_range(-1..=1));
    let closing = 2 * quarter - (i - s) - (k - j) + l + random.random_range(-3..=3);
    let t = *[closing, closing, l, j - k].choose(random).unwrap();
    ["i", "j", "k", "l", "s", "t"].into_iter().zip([i, j, k, l, s, t].map(|sector| m.sector(sector).get())).collect()
}

#[test]
fn the_formulas_answer_as_the_machine_does_up_to_the_largest_m() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut admitted = 0;
    for case in Case::all() {
        let [literal, constant] = [SHIPPED.literal, SHIPPED.constant].map(|form| {
            Statement::build(|| {
                let mut given = Given::any_granularity();
                let candidates = ["u", "v", "w"].map(whole).into();
                let admits = given.run_predicate(Role::Claim { candidates }, form, case.triple(whole)).returns_true;
                given.claim(admits).implication
            })
        });
        for _ in 0..2000 {
            let m = Granularity::new(*[1, 2, 3, 7, 1000, Granularity::MAX].choose(&mut random).unwrap()).unwrap();
            let mut values = telling_sectors(&mut random, m);
            let triple = triple(m, case.triple(|name| values[name]));
            let corners = opra_core::corners(triple).map_or([1; 3], |corners| corners.map(|corner| corner.get()));
            values.extend(["u", "v", "w"].into_iter().zip(corners).chain([("m", m.get() as i32)]));
            let value = |name: &str| values.get(name).copied().unwrap_or(i32::MAX).into();
            assert_eq!(
                [&literal, &constant].map(|form| holds_at(form, value)),
                [opra_core::opra(triple); 2],
                "{triple}"
            );
            admitted += usize::from(opra_core::opra(triple));
        }
    }
    assert!(admitted > 1000, "{admitted}");
}

type Call = (BaseRelation, Option<[i32; 3]>);

fn value(term: Term) -> i32 {
    term.as_constant().expect("every unknown has its number") as i32
}

/// Makes a traced visit in every round of its loops, given numbers for the unknowns outside them.
fn replay(m: Granularity, visit: &Visit, depth: usize, values: Vec<(String, Term)>, calls: &mut Vec<Call>) {
    let mut numbers = Substitution::new(values.clone());
    if let Some(next) = visit.loops.get(depth) {
        // A round too many at each end, which `when` has to rule out.
        for round in value(numbers.term(next.range.start)) - 1..=value(numbers.term(next.range.end)) {
            let values = [&values[..], &[(next.name.clone(), i64::from(round).into())]].concat();
            replay(m, visit, depth + 1, values, calls);
        }
    } else if numbers.formula(visit.when) == Formula::from(true) {
        let mut number = |term| value(numbers.term(term));
        let ac = match visit.ac {
            Apart(s, t) => m.apart(number(s), number(t)),
            Same(s) => m.same(number(s)),
        };
        calls.push((ac, visit.corners.map(|corners| corners.map(number))));
    }
}

#[test]
fn the_traced_visits_are_those_that_the_machine_makes() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut count = 0;
    for case in Case::all() {
        let given = Given::any_granularity();
        let visits = given.run_composition(SHIPPED.composition, case.triple(whole)).visits;
        for m in [1, 1, 1, 2] {
            let m = Granularity::new(m).unwrap();
            let mut sectors = telling_sectors(&mut random, m);
            let triple = triple(m, case.triple(|name| sectors[name]));
            let made = RefCell::new(Vec::new());
            opra_core::compose_forwards(triple.ab(), triple.bc(), |ac, corners| made.borrow_mut().push((ac, corners)));
            let mut made = made.take();

            sectors.insert("m", m.get() as i32);
            let values = Vec::from_iter(sectors.iter().map(|(&name, &number)| (name.into(), i64::from(number).into())));
            let mut traced = Vec::new();
            for visit in &visits {
                replay(m, visit, 0, values.clone(), &mut traced);
            }
            made.sort();
            traced.sort();
            assert_eq!(traced, made, "{triple}");
            count += made.len();
        }
    }
    assert!(count > 60, "{count}");
}

#[test]
fn a_search_for_a_sector_is_never_taken_to_have_failed() {
    // Some sector is 3, so this is false. The candidate 0 must not make it look true.
    let none_is_three = |m: Symbol| !Symbol::any_sector(m, |u| u == 3);
    let statement = Statement::build(|| {
        let mut given = Given::any_granularity();
        let claim = given.run(Role::Claim { candidates: vec![0.into()] }, &none_is_three).returns_true;
        given.claim(claim).implication
    });
    assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
}

#[test]
fn two_searches_may_find_different_sectors() {
    let statement = Statement::build(|| {
        let mut given = Given::any_granularity();
        let both = |m| Symbol::any_sector(m, |u| u == 1) && Symbol::any_sector(m, |v| v == 2);
        let claim = !given.run(Role::Premise, &both).returns_true;
        given.claim(claim).implication
    });
    assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
}

#[test]
fn a_candidate_has_to_be_a_sector() {
    let is_no_sector = |u: Symbol| u < 0 || (u > 0 && u < 1);
    let candidates: [fn() -> Term; 2] = [|| (-1).into(), || Term::from(1).half()];
    for candidate in candidates {
        let statement = Statement::build(|| {
            let mut given = Given::any_granularity();
            let role = Role::Claim { candidates: vec![candidate()] };
            let claim = given.run(role, &|m| Symbol::any_sector(m, is_no_sector)).returns_true;
            given.claim(claim).implication
        });
        assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
    }
}
