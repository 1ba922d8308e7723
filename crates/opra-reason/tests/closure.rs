//! Closure and search against naive versions of themselves, and against real scenes.

mod common;

use common::{m, nodes, pairs, parse, planted, random, seeded};
use opra_core::{compose_into, converse_set, opra};
use opra_reason::{Closure, Error, Found, Limits, Reasoner, Search, close, explain, explain_by_search};
use opra_relation::{BaseRelation, Network, RelationSet, Triple, Watch};
use proptest::prelude::*;
use std::sync::atomic::Ordering;
use std::time::Duration;

type Labels = Vec<(usize, usize, RelationSet)>;

fn closed(network: &Network) -> Option<Labels> {
    match close(network, &Limits::default()).unwrap() {
        Closure::Closed(reasoner) => Some(reasoner.labels().collect()),
        _ => None,
    }
}

fn has_no_scenario(network: &Network) -> bool {
    matches!(Search::new(network, &Limits::default()).unwrap().next_scenario(), Ok(Found::Exhausted))
}

fn compose_pair_by_pair(first: &RelationSet, second: &RelationSet) -> RelationSet {
    let mut composed = RelationSet::empty(first.m()).unwrap();
    for ab in first.iter() {
        for bc in second.iter() {
            compose_into(ab, bc, &mut composed).unwrap();
        }
    }
    composed
}

/// Every triangle again and again.
fn naive_closure(network: &Network) -> Option<Labels> {
    let m = network.m();
    let count = network.nodes().len();
    let mut labels = vec![vec![RelationSet::universal(m).unwrap(); count]; count];
    for (node, row) in labels.iter_mut().enumerate() {
        row[node] = RelationSet::single(m.same(0)).unwrap();
    }
    for c in network.constraints() {
        labels[c.from][c.to] = labels[c.from][c.to].intersection(&c.relations).unwrap();
        labels[c.to][c.from] = labels[c.to][c.from].intersection(&converse_set(&c.relations)).unwrap();
    }
    let mut before = Vec::new();
    while labels != before {
        before = labels.clone();
        for a in 0..count {
            for b in 0..count {
                for c in 0..count {
                    let composed = compose_pair_by_pair(&labels[a][b], &labels[b][c]);
                    labels[a][c] = labels[a][c].intersection(&composed).unwrap();
                }
            }
        }
    }
    // One empty label empties them all.
    if labels[0][0].is_empty() {
        return None;
    }
    Some(pairs(count).map(|(a, b)| (a, b, labels[a][b].clone())).collect())
}

/// Each scenario as the relations of its pairs, sorted.
fn scenarios(network: &Network) -> Vec<Vec<BaseRelation>> {
    let mut search = Search::new(network, &Limits::default()).unwrap();
    let mut all = Vec::new();
    while let Found::Scenario(scenario) = search.next_scenario().unwrap() {
        let mut relations = Vec::new();
        for (_, _, label) in scenario.labels() {
            relations.extend(label.iter());
        }
        all.push(relations);
    }
    all.sort();
    all
}

/// Every way to take one relation of each constraint, sorted.
fn all_choices(network: &Network) -> Vec<Vec<BaseRelation>> {
    let mut choices = vec![Vec::new()];
    for constraint in network.constraints() {
        let mut longer = Vec::new();
        for start in &choices {
            for next in constraint.relations.iter() {
                longer.push([&start[..], &[next]].concat());
            }
        }
        choices = longer;
    }
    choices
}

/// Whether the table has each triangle of four nodes, whose pairs come as 01 02 03 12 13 23.
fn four_nodes_are_closed(relations: &[BaseRelation]) -> bool {
    let triangles = [[0, 3, 1], [0, 4, 2], [1, 5, 2], [3, 5, 4]];
    triangles.iter().all(|&[ab, bc, ac]| opra(Triple::new(relations[ab], relations[bc], relations[ac]).unwrap()))
}

/// There is an explanation just if the network is refuted. It is refuted too, and needs all its constraints.
fn assert_explains(network: &Network, core: Option<Vec<usize>>, refutes: fn(&Network) -> bool) {
    assert_eq!(core.is_some(), refutes(network));
    let Some(core) = core else { return };
    assert!(refutes(&network.subset(&core)));
    for left_out in 0..core.len() {
        let mut rest = core.clone();
        rest.remove(left_out);
        assert!(!refutes(&network.subset(&rest)));
    }
}

/// The number of closed scenarios, by trying every relation of the smallest label. It learns nothing.
fn count_plainly(reasoner: &mut Reasoner) -> usize {
    if reasoner.propagate().is_err() {
        return 0;
    }
    let open = reasoner.labels().filter(|(_, _, label)| label.len() > 1).min_by_key(|(_, _, label)| label.len());
    let Some((from, to, label)) = open else { return 1 };
    let before = reasoner.checkpoint();
    let mut count = 0;
    for relation in label.iter() {
        reasoner.constrain(from, to, &RelationSet::single(relation).unwrap()).unwrap();
        count += count_plainly(reasoner);
        reasoner.roll_back(before).unwrap();
    }
    count
}

/// Fixes one pair after another as the first scenario has it, until there are fewer than `most`.
fn with_few_scenarios(mut network: Network, most: usize) -> Network {
    let mut search = Search::new(&network, &Limits::default()).unwrap();
    let Found::Scenario(first) = search.next_scenario().unwrap() else { return network };
    for (from, to, label) in first.labels() {
        let mut search = Search::new(&network, &Limits::default()).unwrap();
        if !(0..most).all(|_| matches!(search.next_scenario(), Ok(Found::Scenario(_)))) {
            break;
        }
        network.constrain(from, to, label).unwrap();
    }
    network
}

#[test]
fn learning_lists_each_scenario_of_a_plain_enumeration_once() {
    for (granularity, count, size) in [(1, 8, 8.0), (2, 9, 17.0), (3, 7, 20.0), (4, 6, 22.0), (5, 5, 20.0)] {
        let mut total = 0;
        for seed in 0..6 {
            let network = with_few_scenarios(random(m(granularity), count, 1.0, size, seed), 1_000);
            let found = scenarios(&network);
            assert!(found.windows(2).all(|pair| pair[0] != pair[1]));
            assert_eq!(found.len(), count_plainly(&mut Reasoner::from_network(&network).unwrap()), "seed {seed}");
            total += found.len();
        }
        assert!(total > 0, "m = {granularity}");
    }
}

#[test]
fn scenarios_found_after_restarts_are_closed_and_meet_the_constraints() {
    let mut most_splits = 0;
    for seed in 0..6 {
        let mut network = random(m(2), 22, 0.38, 12.0, seed);
        let mut search = Search::new(&network, &Limits::default()).unwrap();
        let Found::Scenario(scenario) = search.next_scenario().unwrap() else { continue };
        for (from, to, label) in scenario.labels() {
            assert_eq!(label.len(), 1);
            network.constrain(from, to, label).unwrap();
        }
        assert!(Reasoner::from_network(&network).unwrap().propagate().is_ok());
        most_splits = most_splits.max(search.splits());
    }
    assert!(most_splits > 500, "{most_splits}");
}

#[test]
fn atomic_networks_close_as_by_propagation() {
    // With 50 nodes, m = 1 looks triangles up in a table, and the others ask the predicate.
    let mut inconsistent = 0;
    for seed in 0..40 {
        let granularity = 1 + seed as u32 % 5;
        let count = if seed < 6 { 50 } else { 7 };
        let (mut points, _) = planted(m(granularity), count + 1, 3, 0.0, 0, seed);
        let stranger = points.pop().unwrap();
        let mut network = nodes(m(granularity), count);
        for (from, to) in pairs(count) {
            let is_wrong = seed % 2 == 1 && (from, to) == (2, count - 2);
            let relation =
                opra_geom::classify(network.m(), &points[from], if is_wrong { &stranger } else { &points[to] });
            network.constrain(from, to, RelationSet::single(relation).unwrap()).unwrap();
        }
        let mut reasoner = Reasoner::from_network(&network).unwrap();
        assert_eq!(closed(&network), reasoner.propagate().ok().map(|()| reasoner.labels().collect()));
        if let Closure::Inconsistent(conflict) = close(&network, &Limits::default()).unwrap() {
            let corners = [conflict.from, conflict.via.unwrap(), conflict.to];
            assert!(corners.contains(&2) && corners.contains(&(count - 2)));
            inconsistent += 1;
        }
    }
    assert!(inconsistent >= 10);
}

#[test]
fn pairs_intersect_and_self_loops_need_the_identity() {
    assert_eq!(
        closed(&parse(2, "(A (1_2 1_3 s_1) B) (B (2_1 s_7 s_1) A) (A (s_0 0_0) A)")).unwrap()[0].2.to_string(),
        "(1_2 s_1)"
    );
    let conflict = |text| {
        let network = parse(2, text);
        let Closure::Inconsistent(conflict) = close(&network, &Limits::default()).unwrap() else { panic!("{text}") };
        conflict.describe(network.nodes())
    };
    assert_eq!(conflict("(A s_1 A)"), "the constraint from A to itself does not allow s_0");
    assert_eq!(conflict("(A 1_2 B) (B 1_2 A)"), "the constraints from B to A leave no relation");
    assert!(conflict("(A 0_4 B) (B 0_4 C) (C 0_4 A)").starts_with("the triangle"));
}

#[test]
fn rounds_agree_with_the_queue_on_any_number_of_threads() {
    let mut inconsistent = 0;
    for seed in 0..12 {
        let (_, mut network) = planted(m(1 + seed as u32 % 5), 50, 30, 0.15, 1, seed);
        if seed % 2 == 1 {
            network.add("3", "0_?", "17").unwrap();
        }
        let mut reasoner = Reasoner::from_network(&network).unwrap();
        let by_queue = reasoner.propagate().ok().map(|()| reasoner.labels().collect::<Labels>());
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            match pool.install(|| close(&network, &Limits::default())).unwrap() {
                Closure::Closed(reasoner) => Ok(reasoner.labels().collect::<Labels>()),
                other => Err(format!("{other:?}")),
            }
        });
        assert!(one == three && one.ok() == by_queue, "seed {seed}");
        inconsistent += u32::from(by_queue.is_none());
    }
    assert!(inconsistent > 0);
}

#[test]
fn three_free_nodes_have_as_many_scenarios_as_the_table_has_entries() {
    assert_eq!([1, 2].map(|granularity| scenarios(&nodes(m(granularity), 3)).len()), [1_440, 36_256]);
}

#[test]
fn limits_end_in_unknown_or_a_refusal() {
    let (_, network) = planted(m(4), 60, 50, 0.2, 1, 1);
    let none = Limits::within(Duration::ZERO);
    assert!(matches!(close(&network, &none), Ok(Closure::Unknown)));
    assert!(matches!(Search::new(&nodes(m(2), 5), &none).unwrap().next_scenario(), Ok(Found::Unknown)));
    let mut small = Limits::default();
    small.memory = 100_000;
    assert!(matches!(close(&network, &small), Err(Error::TooLarge { nodes: 60, .. })));
    assert!(matches!(close(&nodes(m(65), 2), &small), Err(Error::TooFine(_))));
}

#[test]
fn search_counts_what_it_keeps_for_undoing() {
    let network = nodes(m(2), 40);
    let mut limits = Limits::default();
    limits.memory = opra_reason::closure_bytes(m(2), 40).unwrap() as u64 + 100_000;
    assert!(matches!(close(&network, &limits), Ok(Closure::Closed(_))));
    let mut search = Search::new(&network, &limits).unwrap();
    assert!(matches!(search.next_scenario(), Err(Error::TooLarge { nodes: 40, .. })));
}

#[test]
fn another_thread_stops_a_search_for_good() {
    let limits = Limits::default();
    let mut search = Search::new(&nodes(m(2), 9), &limits).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| limits.stop.store(true, Ordering::Relaxed));
        // There are far too many scenarios for this to end by itself.
        while let Found::Scenario(_) = search.next_scenario().unwrap() {}
    });
    assert!(matches!(close(&planted(m(4), 60, 50, 0.2, 1, 1).1, &limits), Ok(Closure::Unknown)));
    limits.stop.store(false, Ordering::Relaxed);
    assert!(matches!(search.next_scenario(), Ok(Found::Unknown)));
}

#[test]
fn a_shared_watch_follows_closure_and_stops_it() {
    let (_, network) = planted(m(2), 60, 50, 0.2, 1, 1);
    let watch = Watch::default();
    let limits = Limits::default().watched_by(watch.clone());
    assert!(matches!(close(&network, &limits), Ok(Closure::Closed(_))));
    assert!(watch.steps() > 0);
    watch.request_stop();
    assert!(matches!(close(&network, &limits), Ok(Closure::Unknown)));
}

#[test]
fn propagation_resumes_after_a_timeout() {
    let (_, network) = planted(m(2), 30, 50, 0.3, 1, 1);
    let mut reasoner = Reasoner::from_network(&network).unwrap();
    let mut pauses = 0;
    while reasoner.propagate_within(&Limits::within(Duration::ZERO)).is_none() {
        pauses += 1;
    }
    assert!(pauses > 0 && Some(reasoner.labels().collect()) == closed(&network));
}

#[test]
fn later_checkpoints_go_stale() {
    let mut reasoner = Reasoner::new(m(1)).unwrap();
    let [first, second] = [(); 2].map(|()| reasoner.checkpoint());
    reasoner.roll_back(first).unwrap();
    reasoner.checkpoint();
    assert_eq!(reasoner.roll_back(second), Err(Error::StaleCheckpoint));
    reasoner.release(first).unwrap();
    assert_eq!(reasoner.roll_back(first), Err(Error::StaleCheckpoint));
    assert!(reasoner.constrain(0, 0, &RelationSet::universal(m(1)).unwrap()).is_err());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn closure_equals_a_naive_fixed_point(granularity in 1..=3u32, count in 2..6usize, size in 3.0..12.0, seed: u64) {
        let network = random(m(granularity), count, 0.8, size, seed);
        prop_assert_eq!(closed(&network), naive_closure(&network));
    }

    #[test]
    fn closure_keeps_every_true_relation(
        granularity in prop_oneof![9 => 1..=18u32, 1 => Just(64)],
        grid in 2..9,
        seed: u64,
    ) {
        let (points, network) = planted(m(granularity), if granularity > 18 { 4 } else { 9 }, grid, 0.5, 1, seed);
        for (from, to, label) in closed(&network).unwrap() {
            prop_assert!(label.contains(opra_geom::classify(network.m(), &points[from], &points[to])));
        }
    }

    #[test]
    fn search_lists_what_brute_force_does(size in 3.0..7.0, seed: u64) {
        let network = random(m(1), 4, 1.0, size, seed);
        let mut expected = all_choices(&network);
        expected.retain(|relations| four_nodes_are_closed(relations));
        prop_assert_eq!(scenarios(&network), expected);
    }

    #[test]
    fn explanations_are_inconsistent_and_minimal(size in 3.0..8.0, seed: u64) {
        let network = random(m(1), 7, 0.8, size, seed);
        let limits = Limits::default();
        assert_explains(&network, explain(&network, &limits).unwrap(), |part| closed(part).is_none());
        assert_explains(&network, explain_by_search(&network, &limits).unwrap(), has_no_scenario);
    }

    /// Growing to 45 nodes passes from checkpoints that copy to checkpoints that keep a trail.
    #[test]
    fn rolling_back_restores_every_state(granularity in 2..=4u32, seed: u64) {
        let (_, network) = planted(m(granularity), 45, 9, 0.1, 1, seed);
        let mut reasoner = Reasoner::new(network.m()).unwrap();
        let mut states = Vec::new();
        let mut known = nodes(network.m(), 0);
        for count in [5, 12, 30, 40, 45] {
            states.push((reasoner.checkpoint(), known.clone()));
            reasoner.propagate().unwrap();
            while reasoner.nodes() < count {
                let node = reasoner.add_node();
                known.node(&node.to_string());
                for c in network.constraints().iter().filter(|c| c.from.max(c.to) == node) {
                    reasoner.constrain(c.from, c.to, &c.relations).unwrap();
                    known.constrain(c.from, c.to, c.relations.clone()).unwrap();
                }
            }
        }
        let ahead = RelationSet::single(network.m().apart(0, 2 * granularity as i32)).unwrap();
        for (from, to) in [(0, 1), (1, 44), (44, 0)] {
            reasoner.constrain(from, to, &ahead).unwrap();
        }
        prop_assert!(reasoner.propagate().is_err());
        for (checkpoint, known) in states.into_iter().rev() {
            reasoner.roll_back(checkpoint).unwrap();
            reasoner.propagate().unwrap();
            prop_assert!(Some(reasoner.labels().collect::<Labels>()) == closed(&known));
        }
    }
}
