//! How many disjunctive networks from real coordinates realization draws, and how quickly, on one thread.

use clap::{Parser, ValueEnum};
use opra_benches::{Kind, Result, Workload, processor_seconds};
use opra_reason::{Limits, Realization, certified};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::RangeInclusive;
use std::time::Duration;

/// That of `opra realize`.
const TIMEOUT: Duration = Duration::from_secs(10);
const DEGREE: usize = 8;

#[derive(Parser)]
struct Arguments {
    #[arg(value_enum, default_value = "usual")]
    table: Table,
    /// Networks a row [default: 100, or 5 beyond]
    #[arg(long)]
    count: Option<usize>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    /// Up to 100 nodes and m = 4
    Usual,
    /// Larger and finer networks, and true relations on rays
    Beyond,
}

/// Each network of a row draws its size and its share of decoys from these ranges.
struct Row {
    name: &'static str,
    kind: fn(f64) -> Kind,
    m: u32,
    nodes: RangeInclusive<usize>,
    fill: RangeInclusive<f64>,
}

fn rows(table: Table) -> Vec<Row> {
    let decoys = |m, nodes, fill| Row { name: "decoys", kind: Kind::Decoys, m, nodes, fill };
    let sides = |m, nodes| Row { name: "sides", kind: |_| Kind::Sides, m, nodes, fill: 0.0..=0.0 };
    let on_grid = |m, nodes| Row { name: "decoys on a grid", kind: Kind::DecoysOnGrid, m, nodes, fill: 0.03..=0.15 };
    match table {
        Table::Usual => vec![
            decoys(2, 10..=100, 0.03..=0.15),
            decoys(3, 10..=100, 0.03..=0.15),
            decoys(4, 10..=100, 0.03..=0.15),
            decoys(4, 100..=100, 0.15..=0.15),
            sides(2, 10..=60),
            sides(4, 60..=60),
        ],
        Table::Beyond => vec![
            decoys(2, 300..=300, 0.03..=0.15),
            decoys(4, 300..=300, 0.03..=0.15),
            decoys(8, 30..=30, 0.03..=0.15),
            decoys(8, 100..=100, 0.03..=0.15),
            sides(2, 120..=120),
            on_grid(2, 20..=20),
            on_grid(4, 10..=10),
            on_grid(4, 20..=20),
        ],
    }
}

fn main() -> Result<()> {
    let Arguments { table, count, seed } = Arguments::parse();
    let count = count.unwrap_or(if table == Table::Usual { 100 } else { 5 }).max(1);
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    println!("| networks | m | nodes | fill | count | drawn | median | slowest |");
    println!("| --- |{}", " ---: |".repeat(7));
    for row in rows(table) {
        report(&row, count, &mut ChaCha8Rng::seed_from_u64(seed))?;
    }
    Ok(())
}

fn report(row: &Row, count: usize, random: &mut ChaCha8Rng) -> Result<()> {
    let mut drawn = 0;
    let mut times = Vec::new();
    for _ in 0..count {
        let kind = (row.kind)(random.random_range(row.fill.clone()));
        let nodes = random.random_range(row.nodes.clone());
        let degree = if kind == Kind::Sides { nodes - 1 } else { DEGREE };
        let network = Workload { kind, m: row.m, nodes, degree }.network(random)?;
        let start = processor_seconds();
        let (verdict, certificate) = certified::realize(&network, &Limits::within(TIMEOUT), 1)?;
        times.push(processor_seconds() - start);
        match verdict {
            Realization::Realizable(_) => {
                opra_check::check(&network, &certificate)?;
                drawn += 1;
            }
            Realization::Inconsistent(_) => return Err("a real scene was refuted".into()),
            _ => {}
        }
    }
    times.sort_by(f64::total_cmp);
    let Row { name, m, .. } = row;
    let fill = if *row.fill.end() > 0.0 { spelled(&row.fill) } else { String::new() };
    let [median, slowest] = [times[count / 2], times[count - 1]];
    println!(
        "| {name} | {m} | {} | {fill} | {count} | {drawn} | {median:.2} s | {slowest:.1} s |",
        spelled(&row.nodes)
    );
    Ok(())
}

fn spelled<T: ToString + PartialEq>(range: &RangeInclusive<T>) -> String {
    let [start, end] = [range.start(), range.end()].map(T::to_string);
    if start == end { start } else { format!("{start} to {end}") }
}
