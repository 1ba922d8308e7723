//! Each fact that the checker lets into a sum is true of real o-points.

use crate::{cases, m};
use opra_check::{Angle, Fact, Line, Number, Replay, Step, TICKS, Wedge, ceva_fails};
use opra_geom::{Cyclotomic, ExactPoint, classify};
use opra_relation::Parts::Apart;
use opra_relation::{Network, RelationSet};
use std::f64::consts::PI;

const M: u32 = 8;
const HALF: f64 = 2.0 * M as f64;
const LINES: [Line; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// Four positions of o-points that all look along the x axis.
struct Scene([(i32, i32); 4]);

const SCENES: [Scene; 3] = [
    Scene([(0, 0), (9, 1), (4, 7), (5, 3)]),
    Scene([(0, 0), (4, 0), (4, 4), (-1, 5)]),
    Scene([(0, 0), (2, 1), (4, 2), (1, 9)]),
];

impl Scene {
    /// In sectors.
    fn direction(&self, [p, q]: Line) -> f64 {
        let (px, py) = self.0[p as usize];
        let (qx, qy) = self.0[q as usize];
        f64::from(qy - py).atan2(f64::from(qx - px)).rem_euclid(2.0 * PI) * HALF / PI
    }

    fn angle(&self, [to, from]: Wedge) -> f64 {
        (self.direction(to) - self.direction(from)).rem_euclid(HALF)
    }

    /// The left side minus the right.
    fn excess(&self, fact: Fact) -> f64 {
        let sine = |wedge: Wedge| (self.angle(wedge) * PI / HALF).sin().ln();
        match fact {
            Fact::Order([a, b]) => sine(a) - sine(b),
            Fact::Slope([a, b], slope) => sine(a) - sine(b) - slope * (self.angle(a) - self.angle(b)),
            Fact::Tangent(wedge, _, start, slope) => sine(wedge) - start - slope * self.angle(wedge),
            Fact::Chord(wedge, start, slope) => start + slope * self.angle(wedge) - sine(wedge),
            Fact::Spread([a, b, c, d]) => sine(a) + sine(b) - sine(c) - sine(d),
            _ => unreachable!(),
        }
    }

    /// The scene's network, and steps that bound each line by both of its headings.
    fn network(&self) -> (Network, Vec<Step>) {
        let points = self.0.map(|(x, y)| ExactPoint::new(Cyclotomic::gaussian(x, y), opra_geom::Angle::new(0, 1)));
        let mut network = crate::network(M, &[]);
        let mut steps = Vec::new();
        for [p, q] in LINES {
            let relation = classify(m(M), &points[p as usize], &points[q as usize]);
            network.constrain(p as usize, q as usize, RelationSet::single(relation).unwrap()).unwrap();
            let Apart(i, _) = relation.parts() else { unreachable!() };
            steps.push(cases(Angle::Sight([p, q, p, q]), &[[i.get(); 2]]));
            steps.push(cases(Angle::Sight([q, p, q, p]), &[[i.get() + HALF as i32; 2]]));
        }
        (network, steps)
    }
}

fn wedges() -> impl Iterator<Item = Wedge> + Clone {
    LINES.into_iter().flat_map(|to| LINES.map(|from| [to, from]))
}

fn pairs() -> impl Iterator<Item = [Wedge; 2]> + Clone {
    wedges().flat_map(|a| wedges().map(move |b| [a, b]))
}

/// Some of the facts have to be let in, and those have to be true.
fn only_true_ones_pass(facts: impl Fn(&Scene) -> Vec<Fact>) {
    for scene in &SCENES {
        let (network, steps) = scene.network();
        let facts = facts(scene);
        // Zero times a fact is no contradiction, so each sum fails. Its message says whether the fact was let in.
        let sums: Vec<Step> = facts.iter().map(|&fact| Step::Sum([(Number(0.into()), fact)].into())).collect();
        let mut replay = Replay::new(&network, network.nodes(), M).unwrap();
        for step in &steps {
            replay.take(step).unwrap();
        }
        let mut passed = 0;
        for (&fact, sum) in facts.iter().zip(&sums) {
            if !replay.take(sum).unwrap_err().contains("does not follow") {
                assert!(scene.excess(fact) < 1e-12, "{fact:?}");
                passed += 1;
            }
        }
        assert!(passed > 0);
    }
}

#[test]
fn orders_are_true() {
    only_true_ones_pass(|_| pairs().map(Fact::Order).collect());
}

#[test]
fn slopes_are_true() {
    let slopes = [-0.9, -0.2, -0.05, 0.0, 0.05, 0.2, 0.9];
    only_true_ones_pass(|_| pairs().flat_map(|pair| slopes.map(|slope| Fact::Slope(pair, slope))).collect());
}

#[test]
fn tangents_and_chords_are_true() {
    let starts = || (-40..10).map(|step| f64::from(step) / 20.0);
    let tangents = |wedge| starts().map(move |start| Fact::Tangent(wedge, 4 * TICKS as i32, start, PI / HALF));
    let chords = |wedge| starts().map(move |start| Fact::Chord(wedge, start, 0.1));
    only_true_ones_pass(|_| wedges().flat_map(tangents).collect());
    only_true_ones_pass(|_| wedges().flat_map(chords).collect());
}

#[test]
fn spreads_are_true() {
    only_true_ones_pass(|scene| {
        let sums: Vec<_> = pairs().map(|[a, b]| (scene.angle(a) + scene.angle(b), a, b)).collect();
        // A sample of all two pairs of wedges, with many more of those whose sums are equal.
        let mut facts = Vec::new();
        let mut place = 0;
        for &(first_sum, a, b) in &sums {
            for &(second_sum, c, d) in &sums {
                let stride = if (first_sum - second_sum).abs() < 1e-9 { 13 } else { 997 };
                if place % stride == 0 {
                    facts.push(Fact::Spread([a, b, c, d]));
                }
                place += 1;
            }
        }
        facts
    });
}

#[test]
fn cevas_rule_refutes_no_real_directions_and_most_that_are_bent() {
    let half = HALF as u32 * TICKS as u32;
    let width = TICKS / 2;
    let fails = |directions: [f64; 6]| {
        // The last tick of the grid's cell that a − b lies in, or the grid's own if it lies on that.
        let highest = |a: f64, b: f64| {
            let cells = (a - b) * TICKS as f64 / width as f64;
            let above = (cells - 1e-9).ceil();
            above as i64 * width - i64::from(above - cells > 1e-9)
        };
        ceva_fails(half, width as u32, directions.map(|a| directions.map(|b| highest(a, b))))
    };
    let mut scenes = 0;
    let mut refuted = 0;
    for (x, y) in (-3..8).flat_map(|x| [-2, 1, 3, 6].map(|y| (x, y))) {
        let mut directions = LINES.map(|line| Scene([(0, 0), (5, 0), (2, 5), (x, y)]).direction(line));
        assert!(!fails(directions), "{x} {y}");
        directions[5] += 4.0;
        scenes += 1;
        refuted += u32::from(fails(directions));
    }
    assert!(2 * refuted > scenes, "{refuted} of {scenes}");
}
