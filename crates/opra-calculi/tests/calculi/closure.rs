//! Operations on demand, closure and search, against the whole table and against real scenes.

use crate::common::{atomic_cases, named, network, random_network, relation, scene, tuples};
use opra_calculi::closure::{self, Closure, Found, Labels};
use opra_calculi::{Calculus, Network, Operation, Table, Tuple};
use opra_reason::Limits;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeSet, HashMap};
use std::time::Duration;

fn close(network: &Network) -> Option<Box<Labels>> {
    match closure::close(network, &Limits::default()).unwrap() {
        Closure::Closed(labels) => Some(labels),
        Closure::Inconsistent(_) => None,
        Closure::Unknown => panic!("there is no timeout"),
    }
}

fn label(labels: &Labels, objects: &[usize]) -> Vec<usize> {
    let via = (objects.len() == 3).then(|| objects[1]);
    labels.label(Tuple { from: objects[0], via, to: objects[objects.len() - 1] })
}

fn count(network: &Network) -> usize {
    let mut search = closure::search(network, &Limits::default()).unwrap();
    std::iter::from_fn(|| matches!(search.next_scenario().unwrap(), Found::Scenario(_)).then_some(())).count()
}

#[test]
fn entries_on_demand_are_those_of_the_whole_table() {
    for name in ["lr", "double-cross", "cardinal", "opra-star-1"] {
        let table = Table::derive(&named(name), &Limits::default()).unwrap();
        let fresh = named(name);
        let relations = fresh.relations().len();
        for entries in table.operations() {
            let seconds = if entries.operation() == Operation::Composition { relations } else { 1 };
            for (first, second) in (0..relations).flat_map(|first| (0..seconds).map(move |second| (first, second))) {
                let operands = &[first, second][..if seconds == 1 { 1 } else { 2 }];
                let sets: Vec<&[usize]> = operands.chunks(1).collect();
                let results = fresh.apply(entries.operation(), &sets, &Limits::default()).unwrap();
                assert_eq!((results.relations, results.undecided), (entries.results(operands), vec![]), "{name}");
            }
        }
    }
}

/// Closure as it is defined: every operation on every choice of objects, until nothing changes.
fn close_plainly(network: &Network, table: &Table) -> Option<HashMap<Vec<usize>, BTreeSet<usize>>> {
    let (calculus, count) = (network.calculus(), network.objects().len());
    let universal = BTreeSet::from_iter(0..calculus.relations().len());
    let mut labels: HashMap<_, _> =
        tuples(count, calculus.arity()).into_iter().map(|tuple| (tuple, universal.clone())).collect();
    for constraint in network.constraints() {
        labels.get_mut(&constraint.objects).unwrap().retain(|relation| constraint.relations.contains(relation));
    }
    loop {
        let before = labels.clone();
        for entries in table.operations() {
            for objects in tuples(count, entries.operation().objects(calculus.arity()).len()) {
                let of = |tuple: &&[usize]| Vec::from_iter(tuple.iter().map(|&object| objects[object]));
                let mut operands: Vec<_> = entries.operation().tuples(calculus.arity()).iter().map(of).collect();
                let result = operands.pop().unwrap();
                let mut rows = vec![Vec::new()];
                for operand in &operands {
                    let longer =
                        |row: &Vec<usize>| Vec::from_iter(labels[operand].iter().map(|&r| [&row[..], &[r]].concat()));
                    rows = rows.iter().flat_map(longer).collect();
                }
                let allowed: BTreeSet<usize> = rows.iter().flat_map(|row| entries.results(row)).collect();
                labels.get_mut(&result).unwrap().retain(|relation| allowed.contains(relation));
            }
        }
        if labels == before {
            return labels.values().all(|label| !label.is_empty()).then_some(labels);
        }
    }
}

#[test]
fn closure_equals_its_definition_and_its_constraints_close_to_it_again() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (name, relations) in [("lr", 5), ("single-cross", 9), ("double-cross", 14), ("cardinal", 4), ("opra-star-1", 6)]
    {
        let calculus = named(name);
        let table = Table::derive(&calculus, &Limits::default()).unwrap();
        let mut verdicts = BTreeSet::new();
        for round in 0..16 {
            let given = random_network(&calculus, 5, 1 + relations * round / 8, None, &mut random);
            let (found, expected) = (close(&given), close_plainly(&given, &table));
            assert_eq!(found.is_some(), expected.is_some(), "{given:?}");
            verdicts.insert(found.is_some());
            let (Some(found), Some(expected)) = (found, expected) else { continue };
            let mut printed = given.with_only(&[]);
            for (tuple, relations) in found.constraints() {
                printed.constrain(&Vec::from_iter(tuple.objects()), &relations).unwrap();
            }
            let again = close(&printed).unwrap();
            for (tuple, relations) in expected {
                assert_eq!(label(&found, &tuple), Vec::from_iter(relations), "{given:?}");
                assert_eq!(label(&again, &tuple), label(&found, &tuple), "{given:?}");
            }
        }
        assert_eq!(verdicts.len(), 2, "{name} needs both verdicts");
    }
}

#[test]
fn a_real_scene_keeps_its_relations_and_has_a_scenario() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for calculus in Calculus::all(2).unwrap() {
        let objects = scene(&calculus, 4, &mut random);
        let given = random_network(&calculus, 4, 1, Some(&objects), &mut random);
        let labels = close(&given).unwrap();
        for tuple in tuples(4, calculus.arity()) {
            assert!(label(&labels, &tuple).contains(&relation(&calculus, &objects, &tuple).unwrap()), "{given:?}");
        }
        assert!(count(&given) > 0, "{given:?}");
    }
}

#[test]
fn the_search_counts_each_closed_case_once() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for name in ["lr", "cardinal"] {
        let calculus = named(name);
        for _ in 0..10 {
            let objects = scene(&calculus, 4, &mut random);
            let given = random_network(&calculus, 4, 2, Some(&objects), &mut random);
            assert_eq!(count(&given), atomic_cases(&given).iter().filter_map(close).count(), "{given:?}");
        }
    }
    // Three points have each entry of the table.
    assert_eq!(count(&network("cardinal", &["A B: ?", "B C: ?"])), 169);
    assert_eq!(
        count(&network("lr", &["A B C: ?", "A B D: l", "A B C: l"])),
        count(&network("lr", &["A B C: l", "A B D: l"]))
    );
}

#[test]
fn an_object_that_is_named_twice_has_its_meaning() {
    assert!(close(&network("lr", &["A A B: dou", "A B C: l", "C C C: tri"])).is_some());
    assert!(close(&network("lr", &["A A B: tri", "A B C: l"])).is_none());
    assert!(close(&network("lr", &["A A B: l"])).is_none() && close(&network("lr", &["A A A: dou"])).is_none());
    assert!(
        close(&network("cardinal", &["A A: N"])).is_none() && close(&network("cardinal", &["A A: N EQ"])).is_some()
    );
    assert_eq!(count(&network("lr", &["A B A: ?"])), 2);
}

#[test]
fn limits_are_kept() {
    let given = network("lr", &["A B C: l"]);
    assert!(matches!(closure::close(&given, &Limits::within(Duration::ZERO)), Ok(Closure::Unknown)));
    let mut small = Limits::default();
    small.memory = 100;
    assert!(closure::close(&given, &small).err().unwrap().to_string().contains("3 nodes need"));
    let fine = network("opra-star-7", &["A B: P_0_14"]);
    assert!(closure::close(&fine, &Limits::default()).err().unwrap().to_string().contains("up to m = 6"));
}
