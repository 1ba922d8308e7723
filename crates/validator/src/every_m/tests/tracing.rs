//! The formula of the code, against the code as it runs.

use crate::every_m::case::Case;
use crate::every_m::code::SHIPPED;
use crate::every_m::counterexample::triple;
use crate::every_m::given::{Given, whole};
use crate::every_m::logic::tests::holds_at;
use crate::every_m::logic::{Statement, Verdict, decide};
use crate::every_m::symbol::Symbol;
use crate::every_m::tracer::Role;
use opra_core::generic::Integer;
use opra_relation::Granularity;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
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
                given.claim(admits)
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

#[test]
fn a_search_for_a_sector_is_never_taken_to_have_failed() {
    // Some sector is 3, so this is false. The candidate 0 must not make it look true.
    let none_is_three = |m: Symbol| !Symbol::any_sector(m, |u| u == 3);
    let statement = Statement::build(|| {
        let mut given = Given::any_granularity();
        let claim = given.run(Role::Claim { candidates: vec![0.into()] }, &none_is_three).returns_true;
        given.claim(claim)
    });
    assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
}

#[test]
fn two_searches_may_find_different_sectors() {
    let statement = Statement::build(|| {
        let mut given = Given::any_granularity();
        let both = |m| Symbol::any_sector(m, |u| u == 1) && Symbol::any_sector(m, |v| v == 2);
        let claim = !given.run(Role::Premise, &both).returns_true;
        given.claim(claim)
    });
    assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
}

#[test]
fn a_candidate_has_to_be_a_sector() {
    let statement = Statement::build(|| {
        let mut given = Given::any_granularity();
        let role = Role::Claim { candidates: vec![(-1).into()] };
        let claim = given.run(role, &|m| Symbol::any_sector(m, |u| u < 0)).returns_true;
        given.claim(claim)
    });
    assert!(matches!(decide(&statement, &AtomicBool::new(false)), Verdict::Fails(_)));
}
