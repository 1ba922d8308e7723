//! The search for coordinates: large networks without closure, and exact steps for tied rays.

use crate::common::{m, nodes, planted};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_reason::{Error, Limits, Realization, RouteGraph, closure_bytes, realize};
use opra_relation::{BaseRelation, Network, Parts, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn assert_drawn(network: &Network, limits: &Limits) {
    let Realization::Realizable(solution) = realize(network, limits, 1).unwrap() else { panic!("not drawn") };
    for c in network.constraints() {
        assert!(c.relations.contains(classify(network.m(), &solution.points[c.from], &solution.points[c.to])));
    }
}

fn assert_drawn_without_closure(network: &Network) {
    let mut limits = Limits::default();
    limits.memory = closure_bytes(network.m(), network.nodes().len()).unwrap() as u64 - 1;
    assert_drawn(network, &limits);
}

/// Most pairs get their true relation, among those that `is_decoy` lets in.
fn among_decoys(
    points: &[ExactPoint],
    granularity: u32,
    is_decoy: &mut dyn FnMut(BaseRelation, BaseRelation) -> bool,
) -> Network {
    let mut network = nodes(m(granularity), points.len());
    for to in 0..points.len() {
        for from in to.saturating_sub(5)..to {
            let truth = classify(network.m(), &points[from], &points[to]);
            let label =
                RelationSet::universal(network.m()).unwrap().filtered(|other| other == truth || is_decoy(truth, other));
            network.constrain(from, to, label).unwrap();
        }
    }
    network
}

fn scattered(count: usize, side: i32, headings: u32, random: &mut ChaCha8Rng) -> Vec<ExactPoint> {
    let mut point = || {
        let position = Cyclotomic::gaussian(random.random_range(0..side), random.random_range(0..side));
        ExactPoint::new(position, Angle::new(2 * i64::from(random.random_range(0..headings)), headings))
    };
    (0..count).map(|_| point()).collect()
}

#[test]
fn true_relations_among_decoys_are_drawn() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for (granularity, count) in [(2, 40), (3, 20), (4, 20), (8, 8)] {
        let points = scattered(count, 1000, 24, &mut random);
        assert_drawn(&among_decoys(&points, granularity, &mut |_, _| random.random_bool(0.06)), &Limits::default());
    }
}

#[test]
fn so_are_those_that_lie_on_rays_or_share_a_position() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    for _ in 0..3 {
        let points = scattered(12, 4, 4, &mut random);
        assert_drawn(&among_decoys(&points, 2, &mut |_, _| random.random_bool(0.06)), &Limits::default());
    }
}

#[test]
fn lefts_and_rights_alone_are_drawn() {
    let side = |relation: BaseRelation| match relation.parts() {
        Parts::Apart(seen, _) => Some((seen.get() % 4 == 0, seen.get() < 4)),
        Parts::Same(_) => None,
    };
    let points = scattered(50, 1000, 24, &mut ChaCha8Rng::seed_from_u64(7));
    assert_drawn(&among_decoys(&points, 2, &mut |truth, other| side(truth) == side(other)), &Limits::default());
}

/// Together these labels leave only one rigid figure, with nine angles on rays.
#[test]
fn a_scene_on_the_edges_of_its_arcs_is_drawn() {
    let mut network = nodes(m(4), 0);
    for (from, relations, to) in [
        ("A", "(8_6 8_7 9_6 9_7 10_6 10_7)", "B"),
        ("B", "(7_4 7_5 8_4 8_5)", "C"),
        ("A", "(4_0 4_1 5_0 5_1 5_2 6_2)", "D"),
        ("B", "(7_13 7_14)", "D"),
        ("C", "(7_10 7_11 8_10 8_11)", "D"),
        ("A", "(6_6)", "C"),
    ] {
        network.add(from, relations, to).unwrap();
    }
    assert_drawn(&network, &Limits::default());
}

/// The exits of a crooked grid of streets.
fn town(side: usize) -> Network {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut near = |step: usize| step as f64 + random.random_range(-0.3..0.3);
    let crossings: Vec<[f64; 2]> = (0..side * side).map(|place| [near(place % side), near(place / side)]).collect();
    let across = (0..side * side).filter(|place| place % side > 0).map(|place| (place - 1, place));
    let streets: Vec<(usize, usize)> = across.chain((side..side * side).map(|place| (place - side, place))).collect();
    RouteGraph::new(&crossings, &streets).unwrap().local_observations(m(4)).unwrap()
}

#[test]
fn random_pairs_of_a_large_scene_are_drawn_without_closure() {
    assert_drawn_without_closure(&planted(m(4), 500, 1_000_000, 0.012, 1, 3).1);
}

#[test]
fn a_town_is_drawn_from_the_turns_at_its_crossings() {
    assert_drawn_without_closure(&town(14));
}

#[test]
fn a_few_exact_angles_in_a_large_network_are_met() {
    let mut network = town(10);
    for (from, relations, to) in [("0", "0_2", "A"), ("0", "4_14", "B"), ("A", "0_0", "B")] {
        network.add(from, relations, to).unwrap();
    }
    assert_drawn_without_closure(&network);
}

#[test]
fn a_large_network_with_a_contradiction_is_refuted() {
    let mut network = town(10);
    for (from, to) in [("0", "A"), ("A", "B"), ("B", "0")] {
        network.add(from, "0_8", to).unwrap();
    }
    let verdict = realize(&network, &Limits::default(), 1).unwrap();
    assert!(matches!(verdict, Realization::Inconsistent(refutation) if refutation.constraints.len() == 3));
}

#[test]
fn a_network_too_large_to_fit_or_to_close_is_refused() {
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    assert!(matches!(realize(&town(10), &limits, 1), Err(Error::TooLarge { nodes: 360, .. })));
}

/// In each scene, rays tie lines into bundles whose directions follow from each other by no linear equation.
#[test]
fn scenes_from_a_grid_are_drawn_exactly() {
    // x, y, and the heading in eighths of a turn.
    #[rustfmt::skip]
    let scenes: [(u32, &[[i64; 3]]); 3] = [
        (2, &[[3, 3, 2], [5, 5, 4], [3, 5, 5], [4, 4, 0], [2, 5, 5], [2, 4, 1],
              [5, 3, 6], [5, 2, 2], [5, 5, 7], [4, 3, 0], [3, 0, 7], [5, 2, 7]]),
        (2, &[[4, 4, 1], [1, 4, 0], [4, 4, 5], [3, 3, 1], [2, 5, 7], [1, 4, 7],
              [1, 5, 7], [1, 3, 1], [4, 1, 7], [2, 3, 2], [3, 5, 2]]),
        (6, &[[0, 0, 5], [0, 4, 7], [1, 3, 7], [2, 2, 2], [2, 4, 5], [5, 3, 3],
              [3, 2, 4], [1, 4, 3], [4, 2, 6], [3, 3, 6]]),
    ];
    for (granularity, scene) in scenes {
        let point = |&[x, y, eighths]: &[i64; 3]| ExactPoint::new(Cyclotomic::gaussian(x, y), Angle::new(eighths, 4));
        let points: Vec<ExactPoint> = scene.iter().map(point).collect();
        let mut network = nodes(m(granularity), points.len());
        for (from, to) in (0..points.len()).flat_map(|to| (0..to).map(move |from| (from, to))) {
            let relation = classify(network.m(), &points[from], &points[to]);
            network.constrain(from, to, RelationSet::single(relation).unwrap()).unwrap();
        }
        assert_drawn(&network, &Limits::default());
    }
}
