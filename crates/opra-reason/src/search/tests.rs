//! The logs of closure and search, before the checker.

use super::{Found, Search};
use crate::certificate::refutation;
use crate::limits::Clock;
use crate::{Closure, Limits, Reasoner, close};
use opra_check::{Claim, Step, check};
use opra_relation::{Granularity, Network, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A `share` of the pairs have a `fill` of all relations, and at least one.
fn random(m: u32, nodes: usize, share: f64, fill: f64, seed: u64) -> Network {
    let m = Granularity::new(m).unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut network = Network::new(m, "test");
    for node in 0..nodes {
        network.node(&node.to_string());
    }
    for (from, to) in crate::pairs::pairs(nodes) {
        if random.random_bool(share) {
            let mut label = RelationSet::universal(m).unwrap().filtered(|_| random.random_bool(fill));
            label.insert(m.apart(random.random_range(0..999), random.random_range(0..999))).unwrap();
            network.constrain(to, from, label).unwrap();
        }
    }
    network
}

/// The log if the network is refuted. The checker has accepted it, whole and trimmed.
fn checked_log(network: &Network) -> Option<Vec<Step>> {
    let mut plain = Search::by(network, Clock::default()).unwrap();
    let mut logged = Search::logged(network, Clock::default()).unwrap();
    let is_refuted = matches!(plain.next_scenario(), Ok(Found::Exhausted));
    assert_eq!(is_refuted, matches!(logged.next_scenario(), Ok(Found::Exhausted)));
    assert_eq!(plain.splits(), logged.splits());
    if !is_refuted {
        return None;
    }
    let steps = logged.take_steps();
    let claim = Claim::Inconsistent { closure_m: network.m().get(), steps: steps.clone() };
    check(network, &opra_check::Certificate::new("whole", network.nodes().to_vec(), claim)).unwrap();
    check(network, &refutation(network, steps.clone())).unwrap();
    Some(steps)
}

#[test]
fn the_checker_accepts_learned_nogoods() {
    for (m, nodes, fill) in [(2, 10, 0.155), (3, 8, 0.08), (4, 8, 0.05), (5, 7, 0.025)] {
        let logs = (0..12).filter_map(|seed| checked_log(&random(m, nodes, 0.9, fill, seed)));
        let nogoods = logs.flatten().filter(|step| matches!(step, Step::Assume { .. })).count();
        assert!(nogoods >= 10, "m = {m}: {nogoods} nogoods");
    }
}

#[test]
fn the_checker_accepts_every_form_of_closure() {
    let by_queue = (12, 0.5, 0.02);
    let in_rounds = (50, 0.2, 0.04);
    let atomic = (50, 1.0, 0.0);
    for (nodes, share, fill) in [by_queue, in_rounds, atomic] {
        for seed in 0..4 {
            let steps = checked_log(&random(2, nodes, share, fill, seed)).unwrap();
            assert!(matches!(steps[..], [Step::Revise(_), .., Step::Empty(_)]));
        }
    }
}

#[test]
fn a_refutation_by_closure_keeps_few_of_its_revisions() {
    let mut made = 0;
    let mut kept = 0;
    for seed in 0..20 {
        let mut network = random(2, 30, 0.25, 0.1, seed);
        let Ok(Closure::Closed(closed)) = close(&network, &Limits::default()) else { continue };
        // This shows only once closure has nearly run its course.
        network.constrain(3, 17, closed.label(3, 17).complement()).unwrap();
        let mut reasoner = Reasoner::from_network(&network).unwrap();
        reasoner.record_revisions();
        let conflict = reasoner.propagate().unwrap_err();
        let mut all = reasoner.take_revisions();
        all.push(Step::Empty(conflict.ends()));
        let Claim::Inconsistent { steps: by_pairs, .. } = refutation(&network, all).claim else { panic!() };
        made += by_pairs.len();
        kept += checked_log(&network).unwrap().len();
    }
    assert!(kept > 0 && 2 * kept < made, "{kept} of {made}");
}
