//! A robot maps hallways without being able to recognise a crossing.
//!
//! At each crossing it sees only the turns between the exits, in OPRA_2. Whenever it leaves by an
//! exit that it has not used, it arrives either at a new crossing or at one that looks the same.
//! Each way to decide this is a hypothesis, and closure discards those that the plane cannot hold.
//!
//! `robot.rs` has what the robot sees, and `hypotheses.rs` the reasoning.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod hypotheses;
mod picture;
mod robot;
#[cfg(test)]
mod tests;

use clap::Parser;
use console::Result;
use hypotheses::{Pruning, hypotheses};
use opra::Granularity;
use opra::formats::write_atomically;
use opra::reason::RouteGraph;
use picture::Counts;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

/// The true map, which the robot does not know.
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
/// The crossings that the robot visits.
const WALK: [usize; 17] = [0, 1, 2, 3, 7, 6, 9, 8, 5, 4, 0, 1, 5, 6, 2, 1, 5];

/// Tracks every map that explains a robot's walk, with and without spatial reasoning.
#[derive(Parser)]
struct Arguments {
    /// Where to draw the result
    #[arg(long, default_value = "hallways.svg")]
    svg: PathBuf,
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let m = Granularity::new(2)?;
    let graph = RouteGraph::new(&CROSSINGS, &HALLWAYS)?;
    let visits = robot::observe(&graph, m, &WALK);
    let without = hypotheses(m, &visits, Pruning::ByLooks)?;
    let with = hypotheses(m, &visits, Pruning::ByClosure)?;

    writeln!(out, "step  hypotheses without reasoning  with closure  true map among them")?;
    for step in 0..WALK.len() {
        let truth = robot::true_hypothesis(&WALK[..=step]);
        let kept = if with[step].contains(&truth) { "yes" } else { "NO" };
        writeln!(out, "{step:>4}{:>30}{:>14}{kept:>21}", without[step].len(), with[step].len())?;
    }

    let counts = Counts {
        without_reasoning: without.iter().map(Vec::len).collect(),
        with_closure: with.iter().map(Vec::len).collect(),
    };
    let svg = picture::draw(&graph, &WALK, &counts);
    write_atomically(&arguments.svg, |file| file.write_all(svg.as_bytes()))?;
    writeln!(out, "Drawn in {}", arguments.svg.display())?;
    Ok(())
}
