//! Local closure on the exits of towns, and realization of large planted networks.
//! Each run is a process of its own, so that its peak memory is its own.

use clap::{Parser, ValueEnum};
use opra_benches::{Kind, Result, Workload, numbered_nodes, random_point, widened};
use opra_formats::{Input, network};
use opra_geom::float::{self, Point, Tolerance};
use opra_reason::{Limits, LocalClosure, Realization, RouteGraph, Scope, close_locally, realize};
use opra_relation::{Granularity, Network};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;
use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};

const DEGREE: usize = 6;
const TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Parser)]
struct Arguments {
    /// Only this task [default: all]
    task: Option<Task>,
    /// Only this size [default: the task's own, and a tenth of it]
    #[arg(long)]
    nodes: Option<usize>,
    #[arg(long, default_value = "4")]
    m: Granularity,
    #[arg(long, default_value_t = 101)]
    first_seed: u64,
    #[arg(long, default_value_t = 5)]
    seeds: u64,
    /// Runs once, and prints the seconds and megabytes
    #[arg(long, hide = true)]
    once: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Task {
    /// Read the exits of a town from GQR's format
    Read,
    /// Close them within 3 constraints
    Within,
    /// The same, and around one exit
    Around,
    /// Realize planted constraints between random pairs
    Planted,
    /// Realize planted constraints between neighbours
    Neighbours,
    /// Realize the exits of a town
    Town,
}

impl Task {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn default_nodes(self) -> usize {
        match self {
            Self::Read | Self::Within | Self::Around => 50_000,
            Self::Planted | Self::Neighbours | Self::Town => 2_000,
        }
    }

    /// The seconds that the task takes, without making its input.
    fn run(self, m: Granularity, nodes: usize, random: &mut ChaCha8Rng) -> Result<f64> {
        let network = match self {
            Self::Planted => Workload { kind: Kind::Planted, m: m.get(), nodes, degree: DEGREE }.network(random)?,
            Self::Neighbours => neighbours(m, nodes, random)?,
            _ => town(nodes, random)?.local_observations(m)?,
        };
        let text = if let Self::Read = self { as_csp(&network)? } else { String::new() };
        let limits = Limits::within(TIMEOUT);
        let start = Instant::now();
        let succeeded = match self {
            Self::Read => {
                let (_, read) = network::read(Input::from_bytes("town", text)?, m)?;
                read[0].constraints() == network.constraints()
            }
            Self::Within => closes(&network, &Scope::within(3), &limits)?,
            Self::Around => closes(&network, &Scope::within(3).around(network.nodes().len() / 2), &limits)?,
            Self::Planted | Self::Neighbours | Self::Town => {
                matches!(realize(&network, &limits, 1)?, Realization::Realizable(_))
            }
        };
        if succeeded { Ok(start.elapsed().as_secs_f64()) } else { Err("no result".into()) }
    }
}

fn closes(network: &Network, scope: &Scope, limits: &Limits) -> Result<bool> {
    Ok(matches!(close_locally(network, scope, limits)?, LocalClosure::Closed(_)))
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if arguments.once
        && let Some(task) = arguments.task
        && let Some(nodes) = arguments.nodes
    {
        let seconds = task.run(arguments.m, nodes, &mut ChaCha8Rng::seed_from_u64(arguments.first_seed))?;
        println!("{seconds} {}", peak_megabytes().unwrap_or(f64::NAN));
        return Ok(());
    }
    println!("| task | o-points | done | seconds | peak MB |\n| --- |{}", " ---: |".repeat(4));
    let tasks = match arguments.task {
        Some(task) => vec![task],
        None => Task::value_variants().to_vec(),
    };
    for task in tasks {
        let sizes = match arguments.nodes {
            Some(nodes) => vec![nodes],
            None => vec![task.default_nodes() / 10, task.default_nodes()],
        };
        for nodes in sizes {
            report(task, nodes, &arguments)?;
        }
    }
    Ok(())
}

/// Prints one row of the table, from a run for each seed.
fn report(task: Task, nodes: usize, arguments: &Arguments) -> Result<()> {
    let mut seconds = Vec::new();
    let mut megabytes = Vec::new();
    for seed in arguments.first_seed..arguments.first_seed + arguments.seeds {
        let words = format!("{} --once --nodes {nodes} --m {} --first-seed {seed}", task.name(), arguments.m);
        let output = Command::new(std::env::current_exe()?).args(words.split(' ')).output()?;
        match String::from_utf8(output.stdout)?.trim().split_once(' ') {
            Some((time, memory)) => {
                seconds.push(time.parse()?);
                megabytes.push(memory.parse()?);
            }
            None => eprint!("{words}: {}", String::from_utf8_lossy(&output.stderr)),
        }
    }
    let done = format!("{} of {}", seconds.len(), arguments.seeds);
    println!("| {} | {nodes} | {done} | {} | {} |", task.name(), range(seconds, 3), range(megabytes, 0));
    Ok(())
}

fn range(mut values: Vec<f64>, digits: usize) -> String {
    values.sort_by(f64::total_cmp);
    match (values.first(), values.last()) {
        (Some(low), Some(high)) => format!("{low:.digits$} to {high:.digits$}"),
        _ => String::new(),
    }
}

/// Only Linux tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// A crooked grid with about this many exits. One street in eight is missing.
fn town(exits: usize, random: &mut ChaCha8Rng) -> Result<RouteGraph> {
    // A crossing has four exits, less that eighth.
    let side = (exits as f64 / 3.5).sqrt().round() as usize + 1;
    let mut near = |step: usize| 100.0 * step as f64 + random.random_range(-28.0..28.0);
    let crossings: Vec<[f64; 2]> = (0..side * side).map(|place| [near(place % side), near(place / side)]).collect();
    let across = (0..side * side).filter(|place| place % side > 0).map(|place| (place - 1, place));
    let along = (side..side * side).map(|place| (place - side, place));
    let streets: Vec<(usize, usize)> = across.chain(along).filter(|_| !random.random_ratio(1, 8)).collect();
    Ok(RouteGraph::new(&crossings, &streets)?)
}

/// Random o-points, with the true relation of those near each other, widened by a sector on each side.
fn neighbours(m: Granularity, nodes: usize, random: &mut ChaCha8Rng) -> Result<Network> {
    let points: Vec<Point> = (0..nodes).map(|_| random_point(random)).collect();
    // A disc of this radius holds `DEGREE` of them on average.
    let reach = (DEGREE as f64 / PI / nodes as f64).sqrt();
    let mut network = numbered_nodes(m, "neighbours", nodes);
    for from in 0..nodes {
        for to in from + 1..nodes {
            if (points[from].position - points[to].position).norm() < reach {
                let truth = float::classify(m, &points[from], &points[to], Tolerance::ROUNDING)?;
                network.constrain(from, to, widened(truth)?)?;
            }
        }
    }
    Ok(network)
}

fn as_csp(network: &Network) -> Result<String> {
    let mut text = format!("{}\n", network.nodes().len() - 1);
    for constraint in network.constraints() {
        writeln!(text, "{} {} {}", constraint.from, constraint.to, constraint.relations)?;
    }
    Ok(text + ".\n")
}
