//! Realization: every yes has coordinates, and no real scene gets a no.

mod certificates;
#[path = "../common/mod.rs"]
mod common;
mod drawing;
mod lengths;

use common::{m, nodes, parse, planted, random, seeded};
use opra_check::{Claim, check};
use opra_geom::classify;
use opra_geom::float::{self, Tolerance};
use opra_reason::{Argument, Closure, Limits, Realization, Undecided, certified, close, realize};
use opra_relation::{Network, RelationSet, Triple};
use proptest::prelude::*;
use rayon::prelude::*;
use std::time::Duration;

/// The verdict, after checking its certificate, and a solution by the exact and the float classifier too.
fn checked(network: &Network) -> Realization {
    let (verdict, certificate) = certified::realize(network, &Limits::default(), 1).unwrap();
    match &verdict {
        Realization::Realizable(_) => assert_eq!(check(network, &certificate), Ok(())),
        Realization::Inconsistent(refutation) => {
            assert_eq!(check(network, &certificate), Ok(()), "{network:?}");
            assert!(!refutation.constraints.is_empty());
        }
        _ => assert_eq!(certificate.claim, Claim::Nothing),
    }
    if let Realization::Realizable(solution) = &verdict {
        for c in network.constraints() {
            let from = &solution.points[c.from];
            let to = &solution.points[c.to];
            assert!(c.relations.contains(classify(network.m(), from, to)));
            assert!(c.relations.contains(
                float::classify(network.m(), &from.to_float(), &to.to_float(), Tolerance::ROUNDING).unwrap()
            ));
        }
    }
    verdict
}

fn is_realizable(network: &Network) -> bool {
    matches!(checked(network), Realization::Realizable(_))
}

#[test]
fn on_three_points_the_verdict_is_the_predicate() {
    for m in [m(1), m(2)] {
        m.relations().collect::<Vec<_>>().into_par_iter().for_each(|ab| {
            for (bc, ac) in m.relations().flat_map(|bc| m.relations().map(move |ac| (bc, ac))) {
                let mut network = nodes(m, 3);
                for (from, to, relation) in [(0, 1, ab), (1, 2, bc), (0, 2, ac)] {
                    network.constrain(from, to, RelationSet::single(relation).unwrap()).unwrap();
                }
                let triple = Triple::new(ab, bc, ac).unwrap();
                match checked(&network) {
                    Realization::Realizable(_) => assert!(opra_core::opra(triple), "{triple}"),
                    Realization::Inconsistent(_) => assert!(!opra_core::opra(triple), "{triple}"),
                    other => panic!("{triple}: {other:?}"),
                }
            }
        });
    }
}

#[test]
fn a_closed_scenario_that_cannot_be_drawn_is_refuted() {
    let network = parse(1, "(A s_3 B) (A 3_2 C) (A 3_0 D) (B 1_2 C) (B 3_0 D) (C 1_1 D)");
    assert!(matches!(close(&network, &Limits::default()), Ok(Closure::Closed(_))));
    let Realization::Inconsistent(refutation) = checked(&network) else { panic!() };
    assert_eq!(refutation.argument, Argument::Directions);
    assert!(matches!(checked(&network.subset(&refutation.constraints)), Realization::Inconsistent(_)));
    assert!(is_realizable(&network.subset(&refutation.constraints[1..])));
}

#[test]
fn irrational_scenes_are_exact() {
    assert!(is_realizable(&parse(3, "(A 0_2 B) (B 0_2 C) (C 0_2 A)")));
    assert!(is_realizable(&parse(5, "(A 0_6 B) (B 0_6 C) (C 0_6 D) (D 0_6 E) (E 0_6 A) (A 2_4 C) (B 2_4 D)")));
    assert!(is_realizable(&parse(360, "(A 0_1 B) (B 100_3 C) (A 1401_? C)")));
}

#[test]
fn forced_coincidences_and_rays_are_found() {
    // C and D both lie where two rays cross.
    assert!(is_realizable(&parse(2, "(A 1_7 B) (A 0_? C) (A 0_? D) (B 0_? C) (B 0_? D)")));
    // Three angles of at least 60° leave only the equilateral triangle.
    assert!(is_realizable(&parse(3, "(A (0_2 0_3) B) (B (0_2 0_3) C) (C (0_2 0_3) A)")));
}

#[test]
fn trivial_networks_are_realizable() {
    assert!(
        [nodes(m(2), 0), nodes(m(2), 1), nodes(m(2), 7), parse(2, "(A (s_0 s_1) A) (A s_? B)")]
            .iter()
            .all(is_realizable)
    );
}

#[test]
fn a_search_that_is_cut_short_is_never_a_refutation() {
    let (_, large) = planted(m(4), 30, 100, 0.3, 1, 1);
    assert!(matches!(
        realize(&large, &Limits::within(Duration::ZERO), 1),
        Ok(Realization::Unknown(Undecided::Timeout))
    ));
}

#[test]
fn rays_in_too_large_a_field_are_approximate() {
    let Realization::Approximate(fit) = checked(&parse(61, "(A 0_? B) (A 2_? C)")) else { panic!() };
    assert!(fit.residual < 1e-10 && fit.margin > 0.0);
}

#[test]
fn the_seed_decides_the_solution() {
    let (_, network) = planted(m(2), 8, 100, 0.5, 1, 3);
    let solve = |seed| format!("{:?}", realize(&network, &Limits::default(), seed).unwrap());
    assert_eq!(solve(1), solve(1));
    assert_ne!(solve(1), solve(2));
}

#[test]
fn the_networks_of_real_scenes_are_nearly_all_realized_and_never_refuted() {
    let verdicts = (0..400).into_par_iter().map(|seed| {
        let granularity = [1, 2, 3, 4, 6, 8, 12, 24][seed as usize % 8];
        let share = [1.0, 0.6, 0.3][seed as usize % 3];
        let (_, network) =
            planted(m(granularity), 3 + seed as usize % 5, 2 + seed as i32 % 7, share, seed as u32 / 200, seed);
        let verdict = checked(&network);
        assert!(!matches!(verdict, Realization::Inconsistent(_)), "seed {seed}");
        u32::from(matches!(verdict, Realization::Realizable(_)))
    });
    let realized: u32 = verdicts.sum();
    assert!(realized >= 390, "{realized}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_real_scene_is_never_inconsistent(granularity in 1..=5u32, count in 2..8usize, grid in 2..5, share in 0.3..=1.0, blur in 0..2u32, seed: u64) {
        let (_, network) = planted(m(granularity), count, grid, share, blur, seed);
        prop_assert!(!matches!(checked(&network), Realization::Inconsistent(_)));
    }

    #[test]
    fn refuted_constraints_stay_refuted_on_their_own(size in 3.0..8.0, seed: u64) {
        let network = random(m(1), 5, 0.9, size, seed);
        if let Realization::Inconsistent(refutation) = checked(&network) {
            prop_assert!(matches!(checked(&network.subset(&refutation.constraints)), Realization::Inconsistent(_)));
        }
    }
}
