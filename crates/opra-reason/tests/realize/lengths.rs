//! What passes the test on directions and fails on lengths.

use crate::checked;
use crate::common::{m, nodes, parse};
use opra_check::{Claim, Fact, Step};
use opra_reason::{Argument, Limits, Realization, Reasoner, certified};
use opra_relation::{Granularity, Network, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

/// Two bisectors of an equilateral triangle meet in D, and the third is said to miss it.
pub const BISECTORS: &str = "(A 0_4 B) (B 0_4 C) (C 0_4 A) (A 2_0 D) (B 2_8 D) (C 1_15 D)";

/// A relation for one pair after another, from what closure leaves.
pub fn closed_scenario(m: Granularity, count: usize, seed: u64) -> Network {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    'again: loop {
        let mut network = nodes(m, count);
        let mut reasoner = Reasoner::from_network(&network).unwrap();
        for (from, to) in (0..count).flat_map(|from| (from + 1..count).map(move |to| (from, to))) {
            let label = reasoner.label(from, to);
            let chosen = RelationSet::single(label.iter().nth(random.random_range(0..label.len())).unwrap()).unwrap();
            reasoner.constrain(from, to, &chosen).unwrap();
            network.constrain(from, to, chosen).unwrap();
            if reasoner.propagate().is_err() {
                continue 'again;
            }
        }
        return network;
    }
}

fn argument(network: &Network) -> Option<Argument> {
    if let Realization::Inconsistent(refutation) = checked(network) { Some(refutation.argument) } else { None }
}

fn uses(network: &Network, is_kind: fn(&Fact) -> bool) -> bool {
    let (_, certificate) = certified::realize(network, &Limits::default(), 1).unwrap();
    let Claim::Inconsistent { steps, .. } = certificate.claim else { return false };
    steps.iter().any(|step| matches!(step, Step::Sum(facts) if facts.iter().any(|(_, fact)| is_kind(fact))))
}

#[test]
fn bisectors_meet_in_a_point() {
    assert_eq!(argument(&parse(6, BISECTORS)), Some(Argument::Lengths));
    assert!(matches!(checked(&parse(6, &BISECTORS.replace("1_15", "2_16"))), Realization::Realizable(_)));
}

#[test]
fn wide_labels_are_refuted_case_by_case() {
    let network = parse(6, "(A 0_4 B) (B 0_4 C) (C 0_4 A) (A 2_? D) (B 2_? D) (C (1_? 3_? 7_? s_?) D)");
    assert_eq!(argument(&network), Some(Argument::Lengths));
}

#[test]
fn a_figure_that_meets_the_law_only_in_the_limit_is_refuted() {
    let network = parse(6, "(A 23_21 B) (A 13_7 C) (A 20_21 D) (B 21_7 C) (B 7_21 D) (C 5_1 D)");
    assert_eq!(argument(&network), Some(Argument::Lengths));
    assert!(uses(&network, |fact| matches!(fact, Fact::Spread(_))));
}

#[test]
fn a_figure_that_misses_the_law_only_to_second_order_is_refuted() {
    let network = parse(4, "(A 3_2 B) (A 9_1 C) (A 6_12 D) (B 15_1 C) (B 15_15 D) (C 5_9 D)");
    assert_eq!(argument(&network), Some(Argument::Lengths));
}

/// An o-point for each ordered pair of points, facing the second. `side` tells where r lies from
/// the line from p to q: 1 on the left, −1 on the right, and 0 on it.
fn lefts_and_rights(points: usize, side: impl Fn([usize; 3]) -> i64) -> Network {
    let mut network = Network::new(m(1), "lefts and rights");
    let name = |p: usize, q: usize| format!("{p}>{q}");
    for (p, q) in (0..points).flat_map(|p| (0..points).map(move |q| (p, q))).filter(|(p, q)| p != q) {
        network.add(&name(p, q), "0_0", &name(q, p)).unwrap();
        for r in (q + 1..points).filter(|&r| r != p) {
            network.add(&name(p, q), ["s_3", "(s_0 s_2)", "s_1"][(side([p, q, r]) + 1) as usize], &name(p, r)).unwrap();
        }
    }
    network
}

#[test]
fn lefts_and_rights_cannot_deny_pappus() {
    // Two lines of three points, and the three crossings, which lie on a line too.
    let points = [(0, 0), (60, 0), (180, 0), (0, 60), (120, 60), (180, 60), (40, 20), (90, 30), (140, 40)];
    let side = |triple: [usize; 3]| {
        let [p, q, r]: [(i64, i64); 3] = triple.map(|point| points[point]);
        ((q.0 - p.0) * (r.1 - p.1) - (q.1 - p.1) * (r.0 - p.0)).signum()
    };
    let bent = |triple @ [p, q, r]: [usize; 3]| {
        let order = (q as i64 - p as i64) * (r as i64 - p as i64) * (r as i64 - q as i64);
        if triple.iter().all(|&point| point >= 6) { order.signum() } else { side(triple) }
    };
    assert_eq!(side([6, 7, 8]), 0);
    assert_eq!(argument(&lefts_and_rights(9, bent)), Some(Argument::Lengths));
}

#[test]
fn nearly_every_closed_scenario_is_decided() {
    let scenario = |seed: u64| closed_scenario(m([3, 4, 6, 8][seed as usize % 4]), 4 + seed as usize / 4 % 3, seed);
    let verdicts: Vec<Realization> = (0..120).into_par_iter().map(|seed| checked(&scenario(seed))).collect();
    let by_lengths =
        |verdict: &&Realization| matches!(verdict, Realization::Inconsistent(no) if no.argument == Argument::Lengths);
    let is_open = |verdict: &&Realization| matches!(verdict, Realization::Unknown(_) | Realization::Approximate(_));
    assert!(verdicts.iter().filter(by_lengths).count() >= 10);
    assert!(verdicts.iter().filter(is_open).count() <= 1);
}
