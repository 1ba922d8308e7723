//! Our side, in a process of its own, because the kernel is chosen once for each process.

use crate::table::Run;
use opra_benches::Result;
use opra_benches::processor_seconds;
use opra_formats::Input;
use opra_formats::network::{self, Record, Writer};
use opra_reason::{Closure, Found, Limits, Reasoner, Search, close};
use opra_relation::Network;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

/// The first argument of that process.
const CHILD: &str = "--time-one-network";
/// Our side is short enough for noise to matter, so it is the median of this many runs.
const RUNS: usize = 5;

/// Searches until the `cut`, or without one closes. An empty `kernel` is the fastest.
pub fn run(m: u32, file: &Path, cut: Option<u32>, kernel: &str) -> Result<Run> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD, &m.to_string()]).arg(file).args(cut.map(|cut| cut.to_string()));
    command.env("OPRA_KERNEL", kernel).stdout(Stdio::null());
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let report = String::from_utf8(command.output()?.stderr)?;
        runs.push(parse_report(&report, cut)?);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs[RUNS / 2])
}

/// Reads what [`answer`] prints. Anything else is its error.
fn parse_report(report: &str, cut: Option<u32>) -> Result<Run> {
    let words: Vec<&str> = report.split_whitespace().collect();
    let [verdict, seconds, whole] = words[..] else { return Err(report.into()) };
    let verdict: Option<bool> = verdict.parse().ok();
    if let (None, Some(cut)) = (verdict, cut) {
        return Ok(Run::cut_off(cut));
    }
    Ok(Run { verdict, seconds: seconds.parse()?, whole: whole.parse()? }.cut_at(cut))
}

/// `None` unless [`run`] has started this process.
pub fn answer_if_asked() -> Option<Result<()>> {
    match &std::env::args().collect::<Vec<_>>()[1..] {
        [first, m, file, cut @ ..] if first == CHILD => Some(answer(m, Path::new(file), cut.first())),
        _ => None,
    }
}

/// Does what `opra close` or `opra solve` does, and reports on standard error.
fn answer(m: &str, file: &Path, cut: Option<&String>) -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let (format, networks) = network::read(Input::open(file)?, m.parse()?)?;
    let network = &networks[0];
    let limits = match cut {
        Some(seconds) => Limits::within(Duration::from_secs(seconds.parse()?)),
        None => Limits::default(),
    };

    let start = processor_seconds();
    let (verdict, labels) = if cut.is_some() { searched(network, &limits)? } else { closed(network, &limits)? };
    let seconds = processor_seconds() - start;

    let mut writer = Writer::new(std::io::BufWriter::new(std::io::stdout().lock()), format);
    let informative = labels.iter().flat_map(Reasoner::labels).filter(|(_, _, label)| !label.is_universal());
    let record = Record::new(network.m(), network.name(), network.nodes(), verdict);
    writer.write(&record, informative.map(|(from, to, label)| (from, to, label.iter().collect())))?;
    drop(writer);
    eprintln!("{verdict} {seconds} {}", processor_seconds());
    Ok(())
}

fn closed(network: &Network, limits: &Limits) -> Result<(&'static str, Option<Reasoner>)> {
    Ok(match close(network, limits)? {
        Closure::Closed(closed) => ("true", Some(*closed)),
        Closure::Inconsistent(_) => ("false", None),
        _ => ("unknown", None),
    })
}

fn searched(network: &Network, limits: &Limits) -> Result<(&'static str, Option<Reasoner>)> {
    Ok(match Search::new(network, limits)?.next_scenario()? {
        Found::Scenario(scenario) => ("true", Some(scenario.snapshot())),
        Found::Exhausted => ("false", None),
        _ => ("unknown", None),
    })
}
