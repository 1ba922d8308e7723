//! `infer` against one call of `realize` for each relation that closure leaves, side by side on one thread.
//! Every certificate is checked, and the two have to agree wherever both decide.

use clap::Parser;
use opra::{Answer, BaseRelation, Limits, Network, Options, RelationSet, Verdict};
use opra_benches::{Kind, Result, Workload, processor_seconds};
use opra_reason::{Realization, realize};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

const DEGREE: usize = 8;
/// That of `opra infer`.
const TIMEOUT: Duration = Duration::from_secs(60);
/// That of `opra realize`.
const TIMEOUT_A_CALL: Duration = Duration::from_secs(10);
/// A few calls take most of the time. The last column counts each for at most so many seconds.
const SHORT_CALL: f64 = 1.0;
/// The relations that `infer` leaves undecided are such calls, and so they get a sample of their own.
const SAMPLE_OF_UNDECIDED: usize = 1;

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

/// Two nodes, with a relation between them.
type Supposition = (usize, BaseRelation, usize);

/// Sums over some networks. The times are in seconds.
#[derive(Default)]
struct Tally {
    left: u64,
    impossible: u64,
    undecided: usize,
    inferring: f64,
    calling: f64,
    calling_briefly: f64,
}

fn main() -> Result<()> {
    let Arguments { count, sample, seed } = Arguments::parse();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    println!(
        "| m | nodes | left by closure | impossible | undecided | `infer` | single calls | ratio | with 1 s a call |"
    );
    println!("|{}", " ---: |".repeat(9));
    for m in [2, 4] {
        for nodes in [8, 14, 20] {
            let mut tally = Tally::default();
            for _ in 0..count {
                let network = Workload { kind: Kind::Planted, m, nodes, degree: DEGREE }.network(random)?;
                compare(&network, sample, random, &mut tally)?;
            }
            let Tally { left, impossible, undecided, inferring, calling, calling_briefly } = tally;
            let times = format!("{:.2} s | {:.1} s", inferring / count as f64, calling / count as f64);
            let ratios = format!("{:.1} | {:.1}", calling / inferring, calling_briefly / inferring);
            println!("| {m} | {nodes} | {left} | {impossible} | {undecided} | {times} | {ratios} |");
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

    let is_undecided = |&(from, relation, to): &Supposition| {
        let mut constraints = undecided.constraints().iter();
        constraints.any(|open| (open.from, open.to) == (from, to) && open.relations.contains(relation))
    };
    let (hard, others): (Vec<_>, Vec<_>) = left_by_closure(network)?.into_iter().partition(is_undecided);
    for (all, sample) in [(hard, SAMPLE_OF_UNDECIDED), (others, sample.max(1))] {
        let weight = all.len() as f64 / sample.min(all.len()) as f64;
        for &supposition in all.sample(random, sample) {
            let seconds = time_a_call(network, supposition, &answer)?;
            tally.calling += weight * seconds;
            tally.calling_briefly += weight * seconds.min(SHORT_CALL);
        }
    }
    Ok(())
}

fn time_a_call(network: &Network, (from, relation, to): Supposition, inferred: &Answer) -> Result<f64> {
    let mut supposing = network.clone();
    supposing.constrain(from, to, RelationSet::single(relation)?)?;
    let is_in = inferred.label(&network.nodes()[from], &network.nodes()[to])?.contains(relation);
    let start = processor_seconds();
    match realize(&supposing, &Limits::within(TIMEOUT_A_CALL), 1)? {
        Realization::Realizable(_) if !is_in => Err("a relation that was excluded has a drawing".into()),
        Realization::Inconsistent(_) if is_in && inferred.verdict == Verdict::Minimal => {
            Err("a relation that was shown has a refutation".into())
        }
        _ => Ok(processor_seconds() - start),
    }
}

fn left_by_closure(network: &Network) -> Result<Vec<Supposition>> {
    let opra_reason::Closure::Closed(closed) = opra_reason::close(network, &Limits::default())? else {
        return Err("a real scene was refuted".into());
    };
    let mut left = Vec::new();
    for (from, to, label) in closed.labels() {
        left.extend(label.iter().map(|relation| (from, relation, to)));
    }
    Ok(left)
}
