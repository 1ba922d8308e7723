//! `infer` against one call of `realize` for each relation that closure leaves, side by side on one thread.
//! Every certificate is checked, and the two have to agree wherever both decide.

use clap::Parser;
use opra::{BaseRelation, Limits, Network, Options, RelationSet, Verdict};
use opra_benches::{Kind, Result, Workload, processor_seconds};
use opra_reason::{Realization, realize};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

const DEGREE: usize = 8;
/// That of `opra infer`.
const TIMEOUT: Duration = Duration::from_secs(60);
/// A tenth of that of `opra realize`, which favours the single calls.
const TIMEOUT_A_CALL: Duration = Duration::from_secs(1);

#[derive(Parser)]
struct Arguments {
    /// Networks a row
    #[arg(long, default_value_t = 5)]
    count: usize,
    /// The single calls are timed on so many relations of each network, and scaled to all
    #[arg(long, default_value_t = 200)]
    sample: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// Sums over some networks. The times are in seconds.
#[derive(Default)]
struct Tally {
    left: u64,
    impossible: u64,
    undecided: usize,
    inferring: f64,
    calling: f64,
}

fn main() -> Result<()> {
    let Arguments { count, sample, seed } = Arguments::parse();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    println!("| m | nodes | left by closure | impossible | undecided | `infer` | single calls | ratio |");
    println!("|{}", " ---: |".repeat(8));
    for m in [2, 4] {
        for nodes in [8, 14, 20] {
            let mut tally = Tally::default();
            for _ in 0..count {
                let network = Workload { kind: Kind::Planted, m, nodes, degree: DEGREE }.network(random)?;
                compare(&network, sample, random, &mut tally)?;
            }
            let Tally { left, impossible, undecided, inferring, calling } = tally;
            let times = format!("{:.2} s | {:.1} s", inferring / count as f64, calling / count as f64);
            println!("| {m} | {nodes} | {left} | {impossible} | {undecided} | {times} | {:.1} |", calling / inferring);
        }
    }
    Ok(())
}

fn compare(network: &Network, sample: usize, random: &mut ChaCha8Rng, tally: &mut Tally) -> Result<()> {
    let mut options = Options::default();
    options.limits.timeout = Some(TIMEOUT);
    options.certify = true;
    let start = processor_seconds();
    let answer = opra::infer(network, &options)?;
    tally.inferring += processor_seconds() - start;
    opra::check(network, &answer.certificate())?;
    let undecided = answer.undecided().into_opra().ok_or("not a network of OPRA")?;
    tally.left += answer.details().left_by_closure.ok_or("a real scene was refuted")?;
    tally.impossible += answer.details().impossible.unwrap_or(0);
    tally.undecided += undecided.constraints().iter().map(|constraint| constraint.relations.len()).sum::<usize>();

    let left = left_by_closure(network)?;
    let sample = sample.clamp(1, left.len());
    let start = processor_seconds();
    for &(from, relation, to) in left.sample(random, sample) {
        let mut supposing = network.clone();
        supposing.constrain(from, to, RelationSet::single(relation)?)?;
        let is_in = answer.label(&network.nodes()[from], &network.nodes()[to])?.contains(relation);
        match realize(&supposing, &Limits::within(TIMEOUT_A_CALL), 1)? {
            Realization::Realizable(_) if !is_in => return Err("a relation that was excluded has a drawing".into()),
            Realization::Inconsistent(_) if is_in && answer.verdict == Verdict::Minimal => {
                return Err("a relation that was shown has a refutation".into());
            }
            _ => {}
        }
    }
    tally.calling += (processor_seconds() - start) * left.len() as f64 / sample as f64;
    Ok(())
}

fn left_by_closure(network: &Network) -> Result<Vec<(usize, BaseRelation, usize)>> {
    let opra_reason::Closure::Closed(closed) = opra_reason::close(network, &Limits::default())? else {
        return Err("a real scene was refuted".into());
    };
    let mut left = Vec::new();
    for (from, to, label) in closed.labels() {
        left.extend(label.iter().map(|relation| (from, relation, to)));
    }
    Ok(left)
}
