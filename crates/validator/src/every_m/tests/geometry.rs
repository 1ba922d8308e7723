//! Geometry's side of the proof, against coordinates and the exact classifier.

use crate::every_m::geometry::Scene;
use crate::every_m::logic::Term;
use opra_core::generic::Relation::{self, Apart, Same};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify_triple, sector_of};
use opra_relation::{BaseRelation, Granularity, Parts};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

const PAIRS: [(usize, usize); 3] = [(0, 1), (1, 2), (0, 2)];

/// Three positions, and the direction of each line in steps, unless its ends coincide.
struct Shape {
    positions: [Cyclotomic; 3],
    places: [i64; 3],
    lines: [Option<i64>; 3],
}

/// Any three corners of a regular 6m-gon, or points of a line: every shape whose lines are whole steps.
fn shapes(m: u32) -> Vec<Shape> {
    let polygon = (0..6 * m).map(|corner| Cyclotomic::unit(Angle::new(corner.into(), 3 * m))).collect();
    let line = (0..3).map(Cyclotomic::integer).collect();
    let mut shapes = Vec::new();
    for points in [polygon, line] as [Vec<_>; 2] {
        let count = points.len();
        for number in 0..count.pow(3) {
            let places = [number % count, number / count % count, number / count / count];
            let positions = places.map(|place| points[place].clone());
            let lines = PAIRS.map(|(from, to)| {
                let ray = sector_of(Granularity::new(6 * m).unwrap(), &(&positions[to] - &positions[from]))?;
                assert!(ray.is_ray());
                Some(i64::from(ray.get() / 2))
            });
            shapes.push(Shape { positions, places: places.map(|place| place as i64), lines });
        }
    }
    shapes
}

fn scene(places: [i64; 3], headings: [i64; 3], lines: [i64; 3]) -> Scene {
    Scene { places: places.map(Term::from), headings: headings.map(Term::from), lines: lines.map(Term::from) }
}

fn terms(relation: BaseRelation) -> Relation<Term> {
    match relation.parts() {
        Parts::Apart(i, j) => Apart(i64::from(i.get()).into(), i64::from(j.get()).into()),
        Parts::Same(i) => Same(i64::from(i.get()).into()),
    }
}

#[test]
fn the_possible_lines_are_those_that_points_have() {
    for m in 1..=3 {
        let turn = 12 * i64::from(m);
        let turned_to_zero = |lines: [Option<i64>; 3]| {
            let first = lines.iter().flatten().next().copied().unwrap_or(0);
            lines.map(|line| Some((line? - first).rem_euclid(turn)))
        };
        let real: BTreeSet<_> = shapes(m).iter().map(|shape| turned_to_zero(shape.lines)).collect();
        for places in [[0, 1, 2], [0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 0, 0]] {
            for number in 0..turn * turn {
                let lines = [number * 5 % turn, number % turn, number / turn];
                let is_a_line = |pair: usize| places[PAIRS[pair].0] != places[PAIRS[pair].1];
                let expected =
                    real.contains(&turned_to_zero([0, 1, 2].map(|pair| is_a_line(pair).then_some(lines[pair]))));
                let stated = scene(places, [0; 3], lines).is_possible(i64::from(m).into());
                assert_eq!(stated.as_constant(), Some(expected), "m = {m}, {places:?}, {lines:?}");
            }
        }
    }
}

#[test]
fn a_scene_has_the_triple_that_the_classifier_reads_and_no_other() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for m in 1..=3 {
        let granularity = Granularity::new(m).unwrap();
        let turn = 12 * i64::from(m);
        let shapes = shapes(m);
        for _ in 0..40 {
            let shape = &shapes[random.random_range(0..shapes.len())];
            let headings = [(); 3].map(|()| random.random_range(0..turn));
            let point = |at: usize| ExactPoint::new(shape.positions[at].clone(), Angle::new(headings[at], 6 * m));
            let triple = classify_triple(granularity, &[0, 1, 2].map(point));
            let read = [triple.ab(), triple.bc(), triple.ac()];
            let scene =
                scene(shape.places, headings, shape.lines.map(|line| line.unwrap_or(random.random_range(0..turn))));
            for (pair, relation) in (0..3).flat_map(|pair| granularity.relations().map(move |other| (pair, other))) {
                let mut offered = read;
                offered[pair] = relation;
                let stated = scene.has(i64::from(m).into(), offered.map(terms));
                assert_eq!(stated.as_constant(), Some(offered == read), "{offered:?} for {triple}");
            }
        }
    }
}
