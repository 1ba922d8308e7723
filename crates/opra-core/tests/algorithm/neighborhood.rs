//! The neighbourhood graph, and conversion between granularities.

use opra_core::convert;
use opra_core::neighborhood::{are_neighbors, distance, neighbors, relax, shortest_path};
use opra_relation::{Granularity, RelationSet};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn set(granularity: u32, text: &str) -> RelationSet {
    RelationSet::parse(m(granularity), text).unwrap()
}

#[test]
fn the_graph_is_symmetric_and_has_the_known_edges() {
    for (granularity, edges) in [(1, 96), (2, 392), (3, 876), (4, 1552)] {
        let m = m(granularity);
        assert_eq!(m.relations().map(|relation| neighbors(relation).len()).sum::<usize>(), 2 * edges);
        for (a, b) in m.relations().flat_map(|a| m.relations().map(move |b| (a, b))) {
            assert_eq!(are_neighbors(a, b).unwrap(), neighbors(b).contains(&a));
        }
    }
    assert!(are_neighbors(m(4).apart(0, 0), m(4).apart(1, 1)).unwrap());
    assert!(!are_neighbors(m(4).apart(0, 1), m(4).apart(1, 2)).unwrap());
}

#[test]
fn paths_are_chains_as_short_as_relaxing_allows() {
    let m = m(3);
    let from = m.apart(0, 1);
    let start = RelationSet::single(from).unwrap();
    for to in m.relations() {
        let path = shortest_path(from, to).unwrap();
        assert_eq!((path[0], path[path.len() - 1]), (from, to));
        assert!(path.windows(2).all(|step| are_neighbors(step[0], step[1]).unwrap()));
        let steps = (0..).find(|&steps| relax(&start, steps).contains(to)).unwrap();
        assert_eq!(distance(from, to).unwrap(), steps as usize);
    }
    assert!(relax(&start, u32::MAX).is_universal());
}

#[test]
fn conversion_refines_coarsens_and_covers() {
    assert_eq!(convert(&set(2, "1_2 s_7"), m(4)).unwrap(), set(4, "1_4 2_4 3_4 s_13 s_14 s_15"));
    assert_eq!(convert(&set(4, "2_4 s_15"), m(2)).unwrap(), set(2, "1_2 s_7"));
    assert_eq!(convert(&set(3, "3_2"), m(2)).unwrap(), set(2, "1_1 2_1 3_1"));
    for relation in m(2).relations() {
        let coarse = RelationSet::single(relation).unwrap();
        assert_eq!(convert(&convert(&coarse, m(6)).unwrap(), m(2)).unwrap(), coarse);
    }
}

#[test]
fn every_distance_is_that_of_a_search_through_the_whole_graph() {
    for m in [1, 2, 3, 5].map(m) {
        // Turning both sectors by two changes nothing, so two rows of goals stand for all.
        for goal in m.relations().filter(|goal| goal.is_same() || goal.index() < 2 * u64::from(m.sectors())) {
            let mut nearer = RelationSet::empty(m).unwrap();
            for steps in 0.. {
                let within = relax(&RelationSet::single(goal).unwrap(), steps);
                for start in within.difference(&nearer).unwrap().iter() {
                    assert_eq!(shortest_path(start, goal).unwrap().len(), steps as usize + 1, "{start} to {goal}");
                }
                if within.is_universal() {
                    break;
                }
                nearer = within;
            }
        }
    }
}

#[test]
fn paths_need_no_sets_and_so_work_at_any_m() {
    let finest = m(Granularity::MAX);
    assert_eq!(shortest_path(finest.apart(0, 0), finest.apart(2, 2)).unwrap()[1], finest.apart(1, 1));
    let m = m(5000);
    // Meeting and parting again is shorter than going round.
    assert_eq!(distance(m.apart(0, 0), m.apart(9000, 9000)).unwrap(), 2);
    let path = shortest_path(m.same(0), m.apart(7, 7)).unwrap();
    assert!(path.len() > 5000 - 2 && path.windows(2).all(|step| are_neighbors(step[0], step[1]).unwrap()));
}
