//! A robot maps hallways without being able to recognise a crossing.
//!
//! At each crossing it sees only the turns between the exits, in OPRA_2. Whenever it leaves by an
//! exit that it has not used, it arrives either at a new crossing or at one that looks the same.
//! Each way to decide this is a hypothesis, and closure discards those that the plane cannot hold.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod hypotheses;
mod picture;

use clap::Parser;
use console::Result;
use hypotheses::{Visit, hypotheses};
use opra::Granularity;
use opra::formats::write_atomically;
use opra::reason::RouteGraph;
use std::io::{self, Write};
use std::{path::PathBuf, process::ExitCode};

const CROSSINGS: [[f64; 2]; 10] = [
    [0.0, 0.0],
    [4.0, 0.0],
    [7.0, 0.0],
    [10.0, 0.0],
    [0.0, 3.0],
    [4.0, 3.0],
    [7.0, 3.0],
    [10.0, 3.0],
    [4.0, 7.0],
    [7.0, 7.0],
];
const HALLWAYS: [(usize, usize); 13] =
    [(0, 1), (1, 2), (2, 3), (4, 5), (5, 6), (6, 7), (8, 9), (0, 4), (1, 5), (2, 6), (3, 7), (5, 8), (6, 9)];
const WALK: [usize; 17] = [0, 1, 2, 3, 7, 6, 9, 8, 5, 4, 0, 1, 5, 6, 2, 1, 5];

/// Tracks every map that explains a robot's walk, with and without spatial reasoning.
#[derive(Parser)]
struct Arguments {
    /// Where to draw the result
    #[arg(long, default_value = "hallways.svg")]
    svg: PathBuf,
}

/// What the robot perceives on a walk. It numbers the exits of each crossing counter-clockwise
/// from the one that it came in by.
fn observe(graph: &RouteGraph, m: Granularity, walk: &[usize]) -> Vec<Visit> {
    let visit = |step: usize| {
        let mut exits = graph.exits_at(walk[step]).to_vec();
        let towards = |exits: &[usize], crossing: Option<&usize>| {
            exits.iter().position(|&exit| Some(&graph.ends(exit)[1]) == crossing)
        };
        let entrance = towards(&exits, walk[..step].last());
        exits.rotate_left(entrance.unwrap_or(0));
        let turns = exits.iter().map(|&from| exits.iter().map(|&to| graph.relation(m, from, to)).collect()).collect();
        Visit { turns, leaves_by: towards(&exits, walk.get(step + 1)) }
    };
    (0..walk.len()).map(visit).collect()
}

/// The walk as the true hypothesis tells it, with crossings numbered as they are first met.
fn truth(walk: &[usize]) -> Vec<usize> {
    let mut met: Vec<usize> = Vec::new();
    let mut number = |crossing: usize| {
        met.extend((!met.contains(&crossing)).then_some(crossing));
        met.iter().take_while(|&&other| other != crossing).count()
    };
    walk.iter().map(|&crossing| number(crossing)).collect()
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let (graph, m) = (RouteGraph::new(&CROSSINGS, &HALLWAYS)?, Granularity::new(2)?);
    let (visits, truth) = (observe(&graph, m, &WALK), truth(&WALK));
    let [without, with] = [hypotheses(m, &visits, false)?, hypotheses(m, &visits, true)?];
    writeln!(out, "step  hypotheses without reasoning  with closure  true map among them")?;
    for step in 0..WALK.len() {
        let kept = if with[step].contains(&truth[..=step].to_vec()) { "yes" } else { "NO" };
        writeln!(out, "{step:>4}{:>30}{:>14}{kept:>21}", without[step].len(), with[step].len())?;
    }
    let counts = [without, with].map(|steps| steps.iter().map(Vec::len).collect());
    write_atomically(&arguments.svg, |file| file.write_all(picture::draw(&graph, &WALK, &counts).as_bytes()))?;
    writeln!(out, "Drawn in {}", arguments.svg.display())?;
    Ok(())
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    fn both(crossings: &[[f64; 2]], hallways: &[(usize, usize)], walk: &[usize]) -> [Vec<Vec<Vec<usize>>>; 2] {
        let m = Granularity::new(2).unwrap();
        let visits = observe(&RouteGraph::new(crossings, hallways).unwrap(), m, walk);
        [false, true].map(|reasons| hypotheses(m, &visits, reasons).unwrap())
    }

    #[test]
    fn the_true_map_survives_every_step_of_every_walk() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for round in 0..30 {
            let crooked = CROSSINGS
                .map(|position| position.map(|value| value + f64::from(round % 2 * random.random_range(-1..=1)) / 2.0));
            let graph = RouteGraph::new(&crooked, &HALLWAYS).unwrap();
            let next = |&here: &usize| {
                Some(graph.ends(graph.exits_at(here)[random.random_range(0..graph.exits_at(here).len())])[1])
            };
            let walk: Vec<usize> =
                if round == 0 { WALK.into() } else { std::iter::successors(Some(0), next).take(12).collect() };
            let [without, with] = both(&crooked, &HALLWAYS, &walk);
            for step in 0..walk.len() {
                assert!(with[step].contains(&truth(&walk)[..=step].to_vec()), "{walk:?} at {step}");
                assert!(with[step].iter().all(|hypothesis| without[step].contains(hypothesis)));
            }
        }
    }

    #[test]
    fn four_left_turns_close_a_loop_but_three_do_not() {
        let [without, with] = both(
            &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
            &[(0, 1), (1, 2), (2, 3), (3, 0)],
            &[0, 1, 2, 3, 0],
        );
        assert!(without[3].contains(&vec![0, 1, 2, 0]));
        assert_eq!(with[3], [[0, 1, 2, 3]]);
        assert_eq!(with[4], [[0, 1, 2, 3, 0], [0, 1, 2, 3, 4]]);
    }

    #[test]
    fn a_closed_pipe_loses_only_the_text() {
        console::assert_survives_closed_pipes(|svg, out| run(&Arguments { svg }, out));
    }
}
