use super::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use robot::Hypothesis;

/// The hypotheses at each step, without closure and with it.
fn both(graph: &RouteGraph, walk: &[usize]) -> [Vec<Vec<Hypothesis>>; 2] {
    let m = Granularity::new(2).unwrap();
    let visits = robot::observe(graph, m, walk);
    [Pruning::ByLooks, Pruning::ByClosure].map(|pruning| hypotheses(m, &visits, pruning).unwrap())
}

fn random_walk(graph: &RouteGraph, length: usize, random: &mut ChaCha8Rng) -> Vec<usize> {
    let mut walk = Vec::new();
    let mut here = 0;
    for _ in 0..length {
        walk.push(here);
        let exits = graph.exits_at(here);
        here = graph.ends(exits[random.random_range(0..exits.len())])[1];
    }
    walk
}

#[test]
fn the_true_map_survives_every_step_of_every_walk() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..30 {
        let crookedness = if round % 2 == 0 { 0.0 } else { 0.5 };
        let mut crossings = CROSSINGS;
        for coordinate in crossings.as_flattened_mut() {
            *coordinate += crookedness * f64::from(random.random_range(-1..=1));
        }
        let graph = RouteGraph::new(&crossings, &HALLWAYS).unwrap();
        let walk = if round == 0 { WALK.to_vec() } else { random_walk(&graph, 12, &mut random) };
        let [without, with] = both(&graph, &walk);
        for step in 0..walk.len() {
            assert!(with[step].contains(&robot::true_hypothesis(&walk[..=step])), "{walk:?} at {step}");
            assert!(with[step].iter().all(|hypothesis| without[step].contains(hypothesis)));
        }
    }
}

#[test]
fn four_left_turns_close_a_loop_but_three_do_not() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let square = RouteGraph::new(&corners, &[(0, 1), (1, 2), (2, 3), (3, 0)]).unwrap();
    let [without, with] = both(&square, &[0, 1, 2, 3, 0]);
    assert!(without[3].contains(&vec![0, 1, 2, 0]));
    assert_eq!(with[3], [[0, 1, 2, 3]]);
    assert_eq!(with[4], [[0, 1, 2, 3, 0], [0, 1, 2, 3, 4]]);
}

#[test]
fn a_closed_pipe_loses_only_the_text() {
    console::assert_survives_closed_pipes(|svg, out| run(&Arguments { svg }, out));
}
