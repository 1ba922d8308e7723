//! Local closure: sound, weaker than full closure, and within its limits.

#[allow(dead_code, reason = "each test binary uses a part")]
mod common;

use common::{m, nodes, pairs, parse, planted, random, seeded};
use opra_core::{compose_sets, converse_set};
use opra_geom::classify;
use opra_reason::{
    Closure, Error, Limits, LocalClosure, LocalLabels, Scope, certify_locally, close, close_locally, explain_locally,
};
use opra_relation::{Network, RelationSet};
use proptest::prelude::*;
use std::collections::BTreeMap;
use std::time::Duration;

type Labels = BTreeMap<(usize, usize), RelationSet>;

fn labels(closure: LocalClosure) -> Option<Labels> {
    match closure {
        LocalClosure::Closed(closed) => Some(closed.labels().map(|(from, to, label)| ((from, to), label)).collect()),
        LocalClosure::Inconsistent(_) => None,
        other => panic!("{other:?}"),
    }
}

fn locally(network: &Network, scope: &Scope) -> LocalClosure {
    close_locally(network, scope, &Limits::default()).unwrap()
}

fn closed(network: &Network, scope: &Scope) -> LocalLabels {
    let LocalClosure::Closed(closed) = locally(network, scope) else { panic!("not closed") };
    *closed
}

fn is_refuted(network: &Network) -> bool {
    matches!(close(network, &Limits::default()).unwrap(), Closure::Inconsistent(_))
}

/// A network of a real scene for even seeds, and a random one for odd seeds.
fn mixed(granularity: u32, count: usize, seed: u64) -> Network {
    if seed.is_multiple_of(2) {
        planted(m(granularity), count, 5, 0.25, 1, seed).1
    } else {
        random(m(granularity), count, 0.35, 4.0, seed)
    }
}

/// For each two nodes, the fewest constraints of a chain between them, by Floyd and Warshall.
fn distances(network: &Network) -> Vec<Vec<usize>> {
    const UNCONNECTED: usize = usize::MAX / 2;
    let count = network.nodes().len();
    let mut distances = vec![vec![UNCONNECTED; count]; count];
    for c in network.constraints() {
        distances[c.from][c.to] = 1;
        distances[c.to][c.from] = 1;
    }
    for via in 0..count {
        for (a, b) in pairs(count) {
            distances[a][b] = distances[a][b].min(distances[a][via] + distances[via][b]);
            distances[b][a] = distances[a][b];
        }
    }
    distances
}

/// Narrows a label in both directions.
fn narrow(labels: &mut Labels, a: usize, b: usize, allowed: &RelationSet) {
    let label = labels[&(a, b)].intersection(allowed).unwrap();
    labels.insert((b, a), converse_set(&label));
    labels.insert((a, b), label);
}

/// Local closure as it is defined, with no queue.
fn by_definition(network: &Network, steps: usize, centre: Option<usize>) -> Option<Labels> {
    let count = network.nodes().len();
    let distances = distances(network);
    let is_kept = |a: usize, b: usize| distances[a][b] <= steps || centre == Some(a) || centre == Some(b);
    let kept: Vec<(usize, usize)> = pairs(count).filter(|&(a, b)| is_kept(a, b)).collect();

    let universal = RelationSet::universal(network.m()).unwrap();
    let mut labels = Labels::new();
    for &(a, b) in &kept {
        labels.insert((a, b), universal.clone());
        labels.insert((b, a), universal.clone());
    }
    for c in network.constraints().iter().filter(|c| c.from != c.to) {
        narrow(&mut labels, c.from, c.to, &c.relations);
    }
    let mut before = Labels::new();
    while before != labels {
        before = labels.clone();
        for &(a, b) in &kept {
            for via in 0..count {
                let Some(first) = labels.get(&(a, via)) else { continue };
                let Some(second) = labels.get(&(via, b)) else { continue };
                let path = compose_sets(first, second).unwrap();
                narrow(&mut labels, a, b, &path);
            }
        }
    }
    labels.retain(|(a, b), _| a < b);
    if labels.values().any(RelationSet::is_empty) { None } else { Some(labels) }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn local_closure_contains_full_closure(granularity in 1..=5_u32, steps in 1..=3_usize, seed: u64) {
        let network = mixed(granularity, 14, seed);
        let local = labels(locally(&network, &Scope::within(steps).around(3)));
        if let Closure::Closed(full) = close(&network, &Limits::default()).unwrap() {
            for ((from, to), label) in local.expect("full closure refutes all that local closure does") {
                prop_assert!(full.label(from, to).is_subset(&label));
            }
        }
    }

    #[test]
    fn local_closure_meets_its_definition(granularity in 1..=3_u32, steps in 1..=3_usize, around: bool, seed: u64) {
        let network = mixed(granularity, 9, seed);
        let scope = if around { Scope::within(steps).around(4) } else { Scope::within(steps) };
        prop_assert_eq!(labels(locally(&network, &scope)), by_definition(&network, steps, around.then_some(4)));
    }

    #[test]
    fn with_every_pair_kept_it_is_full_closure(granularity in 1..=5_u32, seed: u64) {
        let network = mixed(granularity, 12, seed);
        let full = match close(&network, &Limits::default()).unwrap() {
            Closure::Closed(full) => Some(full.labels().map(|(from, to, label)| ((from, to), label)).collect()),
            _ => None,
        };
        prop_assert_eq!(labels(locally(&network, &(0..12).fold(Scope::within(1), Scope::around))), full);
    }

    #[test]
    fn a_centre_added_later_gives_the_same_labels(granularity in 1..=4_u32, centre in 0..14_usize, seed: u64) {
        let network = mixed(granularity, 14, seed);
        if let LocalClosure::Closed(closed) = locally(&network, &Scope::within(1)) {
            let later = closed.around(centre, &Limits::default()).unwrap();
            prop_assert_eq!(labels(later), labels(locally(&network, &Scope::within(1).around(centre))));
        }
    }

    #[test]
    fn a_local_refutation_has_a_certificate_that_checks(granularity in 1..=4_u32, seed: u64) {
        let network = random(m(granularity), 12, 0.4, 3.0, seed);
        let scope = Scope::within(2).around(1);
        let (closure, certificate) = certify_locally(&network, &scope, &Limits::default()).unwrap();
        prop_assert_eq!(certificate.is_some(), labels(closure).is_none());
        if let Some(certificate) = certificate {
            prop_assert!(opra_check::check(&network, &certificate).is_ok());
        }
    }

    #[test]
    fn an_explanation_is_refuted_and_needs_all_its_constraints(seed: u64) {
        let network = random(m(2), 12, 0.4, 3.0, seed);
        let scope = Scope::within(2);
        let explanation = explain_locally(&network, &scope, &Limits::default()).unwrap();
        prop_assert_eq!(explanation.is_some(), labels(locally(&network, &scope)).is_none());
        if let Some(places) = explanation {
            prop_assert!(is_refuted(&network.subset(&places)));
            for left_out in 0..places.len() {
                let mut rest = places.clone();
                rest.remove(left_out);
                prop_assert!(!is_refuted(&network.subset(&rest)));
            }
        }
    }
}

/// Each o-point looks at the back of the next, and the last at the first.
fn ring(count: usize) -> Network {
    let mut network = nodes(m(2), count);
    let ahead = RelationSet::parse(m(2), "0_4").unwrap();
    for node in 0..count {
        network.constrain(node, (node + 1) % count, ahead.clone()).unwrap();
    }
    network
}

#[test]
fn no_true_relation_is_lost_at_any_width_of_row() {
    for granularity in [1, 4, 7, 17] {
        let (points, network) = planted(m(granularity), 40, 6, 0.06, 1, 7);
        for (from, to, label) in closed(&network, &Scope::within(2).around(0).around(39)).labels() {
            assert!(label.contains(classify(m(granularity), &points[from], &points[to])));
        }
    }
}

#[test]
fn a_long_contradiction_needs_a_centre() {
    let network = ring(1000);
    assert_eq!(closed(&network, &Scope::within(3)).pair_count(), 3000);
    let explanation = explain_locally(&network, &Scope::within(1).around(0), &Limits::default()).unwrap();
    assert_eq!(explanation, Some((0..1000).collect()));
    let (_, certificate) = certify_locally(&network, &Scope::within(1).around(0), &Limits::default()).unwrap();
    opra_check::check(&network, &certificate.unwrap()).unwrap();
}

#[test]
fn constraints_that_clash_on_one_pair_are_a_conflict() {
    for (constraints, places) in [("(C 1_1 A) (A 1_3 B) (B 1_3 A)", vec![1, 2]), ("(A 1_1 B) (A s_1 A)", vec![1])] {
        let network = parse(2, constraints);
        assert!(matches!(locally(&network, &Scope::within(1)), LocalClosure::Inconsistent(at) if at.via.is_none()));
        assert_eq!(explain_locally(&network, &Scope::within(1), &Limits::default()).unwrap(), Some(places));
    }
}

#[test]
fn pairs_outside_the_scope_have_no_label() {
    let closed = closed(&ring(20), &Scope::within(2));
    assert_eq!(closed.label(2, 0).unwrap().to_string(), "(4_0)");
    for (from, to) in [(0, 3), (0, 0), (0, 20), (usize::MAX, 1)] {
        assert_eq!(closed.label(from, to), None);
    }
}

#[test]
fn a_scope_past_the_memory_is_refused() {
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    assert!(close_locally(&ring(2000), &Scope::within(2), &limits).is_ok());
    for scope in [Scope::within(usize::MAX), (0..100).fold(Scope::within(1), Scope::around)] {
        let refusal = close_locally(&ring(2000), &scope, &limits);
        assert!(matches!(refusal, Err(Error::TooLarge { needed, .. }) if needed > 1 << 23));
    }
}

#[test]
fn an_unknown_centre_or_too_fine_a_granularity_is_an_error() {
    assert!(close_locally(&ring(5), &Scope::within(1).around(5), &Limits::default()).is_err());
    assert_eq!(
        close_locally(&nodes(m(65), 2), &Scope::within(1), &Limits::default()).err(),
        Some(Error::TooFine(m(65)))
    );
}

#[test]
fn a_timeout_gives_unknown() {
    let closure = close_locally(&ring(100), &Scope::within(2), &Limits::within(Duration::ZERO));
    assert!(matches!(closure, Ok(LocalClosure::Unknown)));
}
