//! Networks that are too large, or too disjunctive, to draw by their translation.

use crate::common::{named, relation, tuples};
use opra_calculi::Node::{At, Facing};
use opra_calculi::{
    AnyNetwork, Calculus, Decision, Definition, Facts, Kind, Network, Object, Realization, Vector, realize,
};
use opra_check::Claim;
use opra_reason::Limits;
use opra_relation::{Granularity, Watch};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

/// So many of the tuples of random objects, each in any order, with its true relation and some decoys.
fn planted(calculus: &Calculus, count: usize, constraints: usize, decoys: usize) -> Network {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let mut network = Network::new(calculus, "planted");
    let mut scene = Vec::new();
    for object in 0..count {
        network.object(&object.to_string());
        let mut vector = || Vector::new(random.random_range(0..1 << 20), random.random_range(0..1 << 20));
        let is_point = calculus.objects() == Kind::Point;
        scene.push(if is_point { Object::point(vector()) } else { Object::dipole(vector(), &vector()) });
    }
    let mut chosen = tuples(count, calculus.arity());
    chosen.retain(|tuple| tuple.is_sorted());
    chosen.shuffle(&mut random);
    for mut tuple in chosen.into_iter().take(constraints) {
        tuple.shuffle(&mut random);
        let mut set: Vec<usize> = (0..decoys).map(|_| random.random_range(0..calculus.relations().len())).collect();
        set.extend(relation(calculus, &scene, &tuple));
        network.constrain(&tuple, &set).unwrap();
    }
    network
}

/// A verdict whose certificate the checker accepts. The timeout only keeps a failure from hanging.
fn proved(network: &Network) -> Decision {
    let decision = realize(network, &Limits::within(Duration::from_secs(60)), 1).unwrap();
    let checked = AnyNetwork::from(network.clone()).check(&decision.certificate, &Watch::default());
    assert!(checked.is_ok(), "{}: {checked:?}", network.calculus().name());
    decision
}

fn drawn(network: &Network) -> Claim {
    let decision = proved(network);
    let Realization::Realizable(objects) = &decision.realization else { panic!("{:?}", decision.realization) };
    for constraint in network.constraints() {
        assert!(constraint.relations.contains(&relation(network.calculus(), objects, &constraint.objects).unwrap()));
    }
    decision.certificate.claim
}

#[test]
fn thirty_points_are_drawn_from_all_or_some_of_their_lefts_and_rights() {
    for constraints in [usize::MAX, 600, 150] {
        assert!(matches!(drawn(&planted(&named("lr"), 30, constraints, 0)), Claim::Realizable(_)));
    }
}

#[test]
fn disjunctions_are_drawn_in_every_calculus_and_alike_each_time() {
    let star = Calculus::named("opra-star", Some(Granularity::new(3).unwrap())).unwrap();
    let others = ["lr", "single-cross", "double-cross", "dra-24", "dra-72", "dra-80", "cardinal"].map(named);
    for calculus in others.iter().chain([&star]) {
        let network = planted(calculus, 20, 70, 2 + calculus.relations().len() / 12);
        assert_eq!(drawn(&network), drawn(&network));
    }
}

#[test]
fn an_exact_translation_keeps_its_certificate() {
    for name in ["double-cross", "dra-72", "dra-80", "cardinal"] {
        assert!(matches!(drawn(&planted(&named(name), 10, 14, 0)), Claim::Realizable(_)), "{name}");
    }
}

#[test]
fn the_translation_still_refutes_and_still_draws_what_lies_on_a_line() {
    let with = |constraints: &[([&str; 3], &str)]| {
        let mut network = planted(&named("lr"), 10, 12, 0);
        for (objects, relations) in constraints {
            network.add(objects, relations).unwrap();
        }
        network
    };
    let pinwheel = [(["0", "A", "B"], "l"), (["0", "B", "C"], "l"), (["0", "C", "A"], "l"), (["A", "B", "C"], "r")];
    assert!(matches!(proved(&with(&pinwheel)).realization, Realization::Inconsistent { .. }));
    drawn(&with(&[(["0", "1", "A"], "i")]));
    drawn(&with(&[(["0", "1", "A"], "(l f)"), (["0", "1", "A"], "(r f)")]));
    drawn(&with(&[(["0", "1", "0"], "(l s)")]));
}

/// Seen from A towards B, the OPRA_2 sector of C.
struct Quadrants;

impl Definition for Quadrants {
    fn name(&self) -> String {
        "quadrants".into()
    }

    fn objects(&self) -> Kind {
        Kind::Point
    }

    fn arity(&self) -> usize {
        3
    }

    fn m(&self) -> u32 {
        2
    }

    fn spellings(&self) -> Vec<String> {
        (0..8).map(|sector: i32| sector.to_string()).chain(["none".into()]).collect()
    }

    fn includes(&self, name: &str) -> bool {
        name != "none"
    }

    fn classify(&self, points: &[&Object]) -> String {
        let sector = points[0].to(points[2]).sector(2, &points[0].to(points[1]));
        sector.map_or("none".into(), |sector| sector.to_string())
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        facts.sees(Facing(0, 1), Some(0), At(1));
        facts.sees(Facing(0, 1), name.parse().ok(), At(2));
    }
}

#[test]
fn a_definition_of_ones_own_is_drawn_too() {
    drawn(&planted(&Calculus::new(Box::new(Quadrants)).unwrap(), 20, 120, 2));
}
