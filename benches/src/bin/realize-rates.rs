//! How often realization reaches each verdict, and what certificates cost, on one thread.
//! Every certificate is checked, and one that fails ends the run.

use clap::{Parser, ValueEnum};
use opra_benches::{Kind, Result, Workload};
use opra_check::{Certificate, Claim, File, check};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_reason::{Argument, Found, Limits, Realization, Reasoner, Search, certified, realize};
use opra_relation::Parts::Apart;
use opra_relation::{BaseRelation, Granularity, Network, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustix::time::{ClockId, clock_gettime};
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
            let refuted = report("real scenes", "1 to 12", count.unwrap_or(100_000), || real_scene(random))?;
            if refuted == 0 { Ok(()) } else { Err("a real scene was refuted".into()) }
        }
    }
}

fn limits() -> Limits {
    Limits::within(Duration::from_secs(10))
}

fn verdicts(count: usize, random: &mut ChaCha8Rng) -> Result<()> {
    print_verdicts_header();
    for (nodes, m) in [4, 5, 7].into_iter().flat_map(|nodes| [1, 2, 3, 4, 6, 8].map(|m| (nodes, m))) {
        report(&format!("closed scenarios, {nodes} o-points"), &m.to_string(), count, || {
            closed_scenario(m, nodes, random)
        })?;
    }
    report("closed scenarios, 4 to 9 o-points", "2 to 8", 5 * count, || mixed_scenario(random))?;
    for (name, kind, nodes, degree) in
        [("planted, 30 nodes, degree 8", Kind::Planted, 30, 8), ("atomic, 10 nodes", Kind::Atomic, 10, 9)]
    {
        for m in [2, 4, 8] {
            report(name, &m.to_string(), count, || Workload { kind, m, nodes, degree }.network(random))?;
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

/// Prints a row, and returns how many of its networks were refuted.
fn report(name: &str, m: &str, count: usize, mut next: impl FnMut() -> Result<Network>) -> Result<u32> {
    let ([mut realizable, mut refuted, mut on_lengths, mut approximate, mut unknown], mut times) = ([0; 5], Vec::new());
    for _ in 0..count {
        let network = next()?;
        let (answer, time) = timed(|| certified::realize(&network, &limits(), 1));
        let (verdict, certificate) = answer?;
        times.push(time);
        if matches!(verdict, Realization::Realizable(_) | Realization::Inconsistent(_)) {
            check(&network, &certificate)?;
        }
        match verdict {
            Realization::Realizable(_) => realizable += 1,
            Realization::Inconsistent(refutation) => {
                refuted += 1;
                on_lengths += u32::from(refutation.argument == Argument::Lengths);
            }
            Realization::Approximate(_) => approximate += 1,
            _ => unknown += 1,
        }
    }
    let counts = [realizable, refuted, on_lengths, approximate, unknown].map(|count| count.to_string()).join(" | ");
    let (mean, slowest) = (times.iter().sum::<f64>() / count as f64, times.into_iter().fold(0.0, f64::max));
    println!("| {name} | {m} | {count} | {counts} | {mean:.1} ms | {slowest:.0} ms |");
    Ok(refuted)
}

/// With the milliseconds of processor time that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = clock_gettime(ClockId::ProcessCPUTime);
    let (result, end) = (work(), clock_gettime(ClockId::ProcessCPUTime));
    (result, (end.tv_sec - start.tv_sec) as f64 * 1e3 + (end.tv_nsec - start.tv_nsec) as f64 / 1e6)
}

fn certificates(count: usize, random: &mut ChaCha8Rng) -> Result<()> {
    println!("| task | proofs | without | with, written | ratio | read and checked | steps | size |");
    println!("| --- |{}", " ---: |".repeat(7));
    let scenarios: Vec<Network> = (0..30 * count).map(|_| mixed_scenario(random)).collect::<Result<_>>()?;
    let plain = |network: &Network| Ok(_ = realize(network, &limits(), 1)?);
    compare("realize closed scenarios, m = 2 to 8", &scenarios, plain, |network| {
        Ok(certified::realize(network, &limits(), 1)?.1)
    })?;

    let mut networks = |workload: Workload| (0..count).map(|_| workload.network(random)).collect::<Result<Vec<_>>>();
    let dense = networks(Workload { kind: Kind::Random(0.12), m: 2, nodes: 100, degree: 20 })?;
    let plain = |network: &Network| Ok(_ = opra_reason::close(network, &limits())?);
    compare("close random, m = 2, 100 nodes", &dense, plain, |network| Ok(certified::close(network, &limits())?.1))?;
    for (share, m, nodes, degree) in [(0.15, 2, 16, 8), (0.19, 2, 20, 10), (0.06, 4, 11, 7)] {
        let workload = Workload { kind: Kind::Random(share), m, nodes, degree };
        let plain =
            |network: &Network| Ok(_ = matches!(Search::new(network, &limits())?.next_scenario()?, Found::Exhausted));
        compare(&workload.to_string(), &networks(workload)?, plain, |network| {
            let mut search = certified::search(network, &limits())?;
            search.next_scenario()?;
            Ok(certified::of_search(network, &mut search))
        })?;
    }
    Ok(())
}

/// Prints the means over the networks that get a proof.
fn compare(
    name: &str,
    networks: &[Network],
    plain: impl Fn(&Network) -> Result<()>,
    certifying: impl Fn(&Network) -> Result<Certificate>,
) -> Result<()> {
    let (mut proofs, mut sums) = (0, [0.0; 5]);
    for network in networks {
        let (done, without) = timed(|| plain(network));
        let (text, with) = timed(|| -> Result<Vec<u8>> {
            let mut text = Vec::new();
            File { m: network.m(), calculus: None, certificates: vec![certifying(network)?] }.write(&mut text)?;
            Ok(text)
        });
        let text = String::from_utf8(done.and(text)?)?;
        let (file, reading) = timed(|| File::read(&text));
        let certificate = file?.certificates.remove(0);
        let steps = match &certificate.claim {
            Claim::Nothing => continue,
            Claim::Inconsistent { steps, .. } => steps.len(),
            _ => 0,
        };
        let (outcome, checking) = timed(|| check(network, &certificate));
        outcome?;
        proofs += 1;
        let figures = [without, with, reading + checking, steps as f64, text.len() as f64 / 1e3];
        sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure);
    }
    let [without, with, checking, steps, size] = sums.map(|sum| sum / f64::from(proofs));
    let ratio = with / without;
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
    (0..nodes).for_each(|node| _ = network.node(&node.to_string()));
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
    let (m, nodes) = ([1, 2, 3, 4, 5, 6, 8, 12][random.random_range(0..8)], random.random_range(4..=7));
    let (side, slant) = ([2, 3, 4, 6, 1000][random.random_range(0..5)], Angle::new(1, random.random_range(2..=3)));
    let mut point = || {
        let [x, y] = [(); 2].map(|()| Cyclotomic::integer(random.random_range(0..side)));
        ExactPoint::new(&x + &(&y * &Cyclotomic::unit(slant)), Angle::new(random.random_range(0..24), 12))
    };
    let points: Vec<ExactPoint> = (0..nodes).map(|_| point()).collect();
    let (mut network, share) = (with_nodes(m, nodes)?, [1.0, 1.0, 0.7][random.random_range(0..3)]);
    for (from, to) in pairs(nodes).filter(|_| random.random_bool(share)) {
        network.constrain(from, to, RelationSet::single(classify(network.m(), &points[from], &points[to]))?)?;
    }
    Ok(network)
}
