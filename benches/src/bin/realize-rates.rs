//! How often realization reaches each verdict, and what certificates cost, on one thread.
//! Every certificate is checked, and one that fails ends the run.

use clap::{Parser, ValueEnum};
use opra_benches::{Kind, Result, Workload, processor_seconds};
use opra_check::{Certificate, Claim, File, check};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_reason::{Argument, Limits, Realization, Reasoner, Search, certified, realize};
use opra_relation::Parts::Apart;
use opra_relation::{BaseRelation, Granularity, Network, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

#[derive(Parser)]
struct Arguments {
    #[arg(value_enum, default_value = "verdicts")]
    table: Table,
    /// Networks a row [default: 200, 10 hard searches, or 100,000 real scenes]
    #[arg(long)]
    count: Option<usize>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// The verdicts on closed scenarios, and on planted and atomic networks
    Verdicts,
    /// The time to write certificates, and to check them
    Certificates,
    /// The verdicts on networks of real coordinates, none of which may be refuted
    RealScenes,
}

fn main() -> Result<()> {
    let Arguments { table, count, seed } = Arguments::parse();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    match table {
        Table::Verdicts => verdicts(count.unwrap_or(200), random),
        Table::Certificates => certificates(count.unwrap_or(10), random),
        Table::RealScenes => {
            print_verdicts_header();
            let refuted = report("real scenes", "1 to 12", count.unwrap_or(100_000), &mut || real_scene(random))?;
            if refuted == 0 { Ok(()) } else { Err("a real scene was refuted".into()) }
        }
    }
}

fn limits() -> Limits {
    Limits::within(Duration::from_secs(10))
}

fn verdicts(count: usize, random: &mut ChaCha8Rng) -> Result<()> {
    print_verdicts_header();
    for nodes in [4, 5, 7] {
        let name = format!("closed scenarios, {nodes} o-points");
        for m in [1, 2, 3, 4, 6, 8] {
            report(&name, &m.to_string(), count, &mut || closed_scenario(m, nodes, random))?;
        }
    }
    report("closed scenarios, 4 to 9 o-points", "2 to 8", 5 * count, &mut || mixed_scenario(random))?;
    for (name, kind, nodes, degree) in
        [("planted, 30 nodes, degree 8", Kind::Planted, 30, 8), ("atomic, 10 nodes", Kind::Atomic, 10, 9)]
    {
        for m in [2, 4, 8] {
            report(name, &m.to_string(), count, &mut || Workload { kind, m, nodes, degree }.network(random))?;
        }
    }
    Ok(())
}

fn print_verdicts_header() {
    println!(
        "| networks | m | count | realizable | inconsistent | of those, on lengths | approximate | unknown | mean | slowest |"
    );
    println!("| --- |{}", " ---: |".repeat(9));
}

/// How many networks of a row have each verdict.
#[derive(Default)]
struct Tally {
    realizable: u32,
    refuted: u32,
    on_lengths: u32,
    approximate: u32,
    unknown: u32,
}

impl Tally {
    fn count(&mut self, verdict: &Realization) {
        match verdict {
            Realization::Realizable(_) => self.realizable += 1,
            Realization::Inconsistent(refutation) => {
                self.refuted += 1;
                self.on_lengths += u32::from(refutation.argument == Argument::Lengths);
            }
            Realization::Approximate(_) => self.approximate += 1,
            _ => self.unknown += 1,
        }
    }
}

/// Prints a row, and returns how many of its networks were refuted.
fn report(name: &str, m: &str, count: usize, next: &mut dyn FnMut() -> Result<Network>) -> Result<u32> {
    let mut tally = Tally::default();
    let mut total = 0.0;
    let mut slowest: f64 = 0.0;
    for _ in 0..count {
        let network = next()?;
        let start = milliseconds();
        let (verdict, certificate) = certified::realize(&network, &limits(), 1)?;
        let time = milliseconds() - start;
        total += time;
        slowest = slowest.max(time);
        if matches!(verdict, Realization::Realizable(_) | Realization::Inconsistent(_)) {
            check(&network, &certificate)?;
        }
        tally.count(&verdict);
    }
    let Tally { realizable, refuted, on_lengths, approximate, unknown } = tally;
    let counts = format!("{realizable} | {refuted} | {on_lengths} | {approximate} | {unknown}");
    let mean = total / count as f64;
    println!("| {name} | {m} | {count} | {counts} | {mean:.1} ms | {slowest:.0} ms |");
    Ok(refuted)
}

fn milliseconds() -> f64 {
    1e3 * processor_seconds()
}

/// A task that can be done with or without a certificate.
#[derive(Clone, Copy)]
enum Task {
    Realize,
    Close,
    Search,
}

impl Task {
    fn run(self, network: &Network) -> Result<()> {
        match self {
            Self::Realize => _ = realize(network, &limits(), 1)?,
            Self::Close => _ = opra_reason::close(network, &limits())?,
            Self::Search => _ = Search::new(network, &limits())?.next_scenario()?,
        }
        Ok(())
    }

    fn certify(self, network: &Network) -> Result<Certificate> {
        Ok(match self {
            Self::Realize => certified::realize(network, &limits(), 1)?.1,
            Self::Close => certified::close(network, &limits())?.1,
            Self::Search => {
                let mut search = certified::search(network, &limits())?;
                search.next_scenario()?;
                certified::of_search(network, &mut search)
            }
        })
    }
}

fn certificates(count: usize, random: &mut ChaCha8Rng) -> Result<()> {
    println!("| task | proofs | without | with, written | ratio | read and checked | steps | size |");
    println!("| --- |{}", " ---: |".repeat(7));
    let scenarios: Vec<Network> = (0..30 * count).map(|_| mixed_scenario(random)).collect::<Result<_>>()?;
    compare("realize closed scenarios, m = 2 to 8", &scenarios, Task::Realize)?;

    let mut networks = |workload: Workload| (0..count).map(|_| workload.network(random)).collect::<Result<Vec<_>>>();
    let dense = networks(Workload { kind: Kind::Random(0.12), m: 2, nodes: 100, degree: 20 })?;
    compare("close random, m = 2, 100 nodes", &dense, Task::Close)?;
    for workload in [
        Workload { kind: Kind::Random(0.15), m: 2, nodes: 16, degree: 8 },
        Workload { kind: Kind::Random(0.19), m: 2, nodes: 20, degree: 10 },
        Workload { kind: Kind::Random(0.06), m: 4, nodes: 11, degree: 7 },
    ] {
        compare(&workload.to_string(), &networks(workload)?, Task::Search)?;
    }
    Ok(())
}

/// What one certificate costs. The times are in milliseconds.
struct Cost {
    without: f64,
    with: f64,
    checking: f64,
    steps: usize,
    bytes: usize,
}

/// `None` if the network gets no proof.
fn cost(network: &Network, task: Task) -> Result<Option<Cost>> {
    let start = milliseconds();
    task.run(network)?;
    let without = milliseconds() - start;

    let start = milliseconds();
    let mut text = Vec::new();
    File { m: network.m(), calculus: None, certificates: vec![task.certify(network)?] }.write(&mut text)?;
    let with = milliseconds() - start;

    let text = String::from_utf8(text)?;
    let start = milliseconds();
    let certificate = File::read(&text)?.certificates.remove(0);
    let steps = match &certificate.claim {
        Claim::Nothing => return Ok(None),
        Claim::Inconsistent { steps, .. } => steps.len(),
        _ => 0,
    };
    check(network, &certificate)?;
    let checking = milliseconds() - start;
    Ok(Some(Cost { without, with, checking, steps, bytes: text.len() }))
}

/// Prints the means over the networks that get a proof.
fn compare(name: &str, networks: &[Network], task: Task) -> Result<()> {
    let mut costs = Vec::new();
    for network in networks {
        if let Some(cost) = cost(network, task)? {
            costs.push(cost);
        }
    }
    let proofs = costs.len();
    let mean = |figure: fn(&Cost) -> f64| costs.iter().map(figure).sum::<f64>() / proofs as f64;
    let without = mean(|cost| cost.without);
    let with = mean(|cost| cost.with);
    let ratio = with / without;
    let checking = mean(|cost| cost.checking);
    let steps = mean(|cost| cost.steps as f64);
    let size = mean(|cost| cost.bytes as f64 / 1e3);
    println!(
        "| {name} | {proofs} | {without:.1} ms | {with:.1} ms | {ratio:.2} | {checking:.1} ms | {steps:.0} | {size:.1} kB |"
    );
    Ok(())
}

fn mixed_scenario(random: &mut ChaCha8Rng) -> Result<Network> {
    closed_scenario(random.random_range(2..=8), random.random_range(4..=9), random)
}

fn with_nodes(m: u32, nodes: usize) -> Result<Network> {
    let mut network = Network::new(Granularity::new(m)?, "scenario");
    for node in 0..nodes {
        network.node(&node.to_string());
    }
    Ok(network)
}

fn pairs(nodes: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..nodes).flat_map(move |from| (from + 1..nodes).map(move |to| (from, to)))
}

/// Picks a relation for one pair after another from what closure leaves, and starts again on a
/// conflict. Each open sector makes a relation twice as likely.
fn closed_scenario(m: u32, nodes: usize, random: &mut ChaCha8Rng) -> Result<Network> {
    let weight =
        |relation: BaseRelation| if let Apart(i, j) = relation.parts() { 1 << (i.get() % 2 + j.get() % 2) } else { 1 };
    'again: loop {
        let mut network = with_nodes(m, nodes)?;
        let mut reasoner = Reasoner::from_network(&network)?;
        for (from, to) in pairs(nodes) {
            let urn: Vec<BaseRelation> = reasoner
                .label(from, to)
                .iter()
                .flat_map(|relation| std::iter::repeat_n(relation, weight(relation)))
                .collect();
            let chosen = RelationSet::single(urn[random.random_range(0..urn.len())])?;
            reasoner.constrain(from, to, &chosen)?;
            network.constrain(from, to, chosen)?;
            if reasoner.propagate().is_err() {
                continue 'again;
            }
        }
        return Ok(network);
    }
}

/// The relations of 4 to 7 o-points on a square or a triangular grid, or in general position.
/// A small grid has many rays, collinear points and shared positions.
fn real_scene(random: &mut ChaCha8Rng) -> Result<Network> {
    let m = [1, 2, 3, 4, 5, 6, 8, 12][random.random_range(0..8)];
    let nodes = random.random_range(4..=7);
    let side = [2, 3, 4, 6, 1000][random.random_range(0..5)];
    let slant = Angle::new(1, random.random_range(2..=3));
    let mut point = || {
        let x = Cyclotomic::integer(random.random_range(0..side));
        let y = Cyclotomic::integer(random.random_range(0..side));
        ExactPoint::new(&x + &(&y * &Cyclotomic::unit(slant)), Angle::new(random.random_range(0..24), 12))
    };
    let points: Vec<ExactPoint> = (0..nodes).map(|_| point()).collect();
    let mut network = with_nodes(m, nodes)?;
    let share = [1.0, 1.0, 0.7][random.random_range(0..3)];
    for (from, to) in pairs(nodes).filter(|_| random.random_bool(share)) {
        network.constrain(from, to, RelationSet::single(classify(network.m(), &points[from], &points[to]))?)?;
    }
    Ok(network)
}
