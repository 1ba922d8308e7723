//! How often realization reaches each verdict, and how long it takes on one thread.

use opra_benches::{Kind, Result, Workload};
use opra_reason::{Limits, Realization, Reasoner, realize};
use opra_relation::Parts::Apart;
use opra_relation::{BaseRelation, Granularity, Network, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::{Duration, Instant};

const COUNT: usize = 200;

fn main() -> Result<()> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    println!("| {COUNT} networks | m | realizable | inconsistent | approximate | unknown | mean | slowest |");
    println!("| --- |{}", " ---: |".repeat(7));
    for (nodes, m) in [(5, 1), (5, 2), (5, 4), (7, 1), (7, 2), (7, 4)] {
        report(&format!("closed scenarios, {nodes} o-points"), m, || {
            closed_scenario(Granularity::new(m)?, nodes, &mut random)
        })?;
    }
    for (name, kind, nodes, degree) in
        [("planted, 30 nodes, degree 8", Kind::Planted, 30, 8), ("atomic, 10 nodes", Kind::Atomic, 10, 9)]
    {
        for m in [2, 4, 8] {
            report(name, m, || Workload { kind, m, nodes, degree }.network(&mut random))?;
        }
    }
    Ok(())
}

fn report(name: &str, m: u32, mut next: impl FnMut() -> Result<Network>) -> Result<()> {
    let (mut counts, mut total, mut slowest) = ([0; 4], 0.0, 0.0_f64);
    for _ in 0..COUNT {
        let (network, start) = (next()?, Instant::now());
        counts[match realize(&network, &Limits::within(Duration::from_secs(10)), 1)? {
            Realization::Realizable(_) => 0,
            Realization::Inconsistent(_) => 1,
            Realization::Approximate(_) => 2,
            _ => 3,
        }] += 1;
        let milliseconds = 1e3 * start.elapsed().as_secs_f64();
        (total, slowest) = (total + milliseconds, slowest.max(milliseconds));
    }
    let counts = counts.map(|count: u32| count.to_string()).join(" | ");
    println!("| {name} | {m} | {counts} | {:.1} ms | {slowest:.0} ms |", total / COUNT as f64);
    Ok(())
}

/// Picks a relation for one pair after another from what closure leaves, and starts again on a
/// conflict. Each open sector makes a relation twice as likely.
fn closed_scenario(m: Granularity, nodes: usize, random: &mut ChaCha8Rng) -> Result<Network> {
    let weight =
        |relation: BaseRelation| if let Apart(i, j) = relation.parts() { 1 << (i.get() % 2 + j.get() % 2) } else { 1 };
    'again: loop {
        let mut network = Network::new(m, "scenario");
        (0..nodes).for_each(|node| _ = network.node(&node.to_string()));
        let mut reasoner = Reasoner::from_network(&network)?;
        for (from, to) in (0..nodes).flat_map(|from| (from + 1..nodes).map(move |to| (from, to))) {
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
