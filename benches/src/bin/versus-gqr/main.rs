//! Times each workload here and in GQR, one after the other, on one thread each.

use clap::Parser;
use opra_benches::{Result, WORKLOADS, Workload};
use opra_formats::network::{Record, Writer};
use opra_formats::{Format, table::Export};
use opra_relation::Network;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// Our side is short enough for noise to matter, so it is the median of this many runs.
const RUNS: usize = 5;

/// Compares the time and the verdicts of closure and search with GQR's.
#[derive(Parser)]
struct Arguments {
    /// The GQR executable
    gqr: PathBuf,
    /// The workloads' seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let folder = tempfile::tempdir()?;
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    println!("| workload | GQR | here | ratio |\n| --- | ---: | ---: | ---: |");
    for workload in WORKLOADS {
        let networks = workload.networks(arguments.seed)?;
        let (theirs, verdicts) = run_gqr(&arguments.gqr, folder.path(), &workload, &networks)?;
        let mut times = Vec::new();
        for _ in 0..RUNS {
            let start = Instant::now();
            let ours: Vec<bool> =
                one_thread.install(|| networks.iter().map(|network| workload.run(network)).collect::<Result<_>>())?;
            times.push(start.elapsed().as_secs_f64());
            if ours != verdicts {
                return Err(format!("{workload}: the verdicts differ: {ours:?} here, {verdicts:?} in GQR").into());
            }
        }
        times.sort_by(f64::total_cmp);
        println!("| {workload} | {theirs:.2} s | {:.3} s | {:.0}× |", times[RUNS / 2], theirs / times[RUNS / 2]);
    }
    Ok(())
}

/// GQR's own processing time, which leaves out loading the table, and its verdicts.
fn run_gqr(gqr: &Path, folder: &Path, workload: &Workload, networks: &[Network]) -> Result<(f64, Vec<bool>)> {
    let (m, file) = (networks[0].m(), folder.join("workload.csp"));
    Export::new(m, false)?.write_gqr_folder(folder, &|_| ())?;
    let mut writer = Writer::new(Vec::new(), Format::Gqr);
    networks.iter().try_for_each(|network| {
        writer.write_network(&Record::new(m, network.name(), network.nodes(), "unknown"), network)
    })?;
    std::fs::write(&file, writer.output())?;

    let task = if workload.is_search() { "c" } else { "pc" };
    let output =
        Command::new(gqr).env("GQR_DATA_DIR", folder).args([task, "-C", &format!("opra{m}")]).arg(&file).output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let seconds = text
        .lines()
        .find_map(|line| line.strip_prefix("CSPs processing time: ")?.strip_suffix(" seconds")?.parse().ok());
    let verdicts = text.lines().filter_map(|line| Some(line.strip_prefix("# workload: ")?.starts_with('1')));
    Ok((
        seconds.ok_or_else(|| format!("GQR gave no time: {}", String::from_utf8_lossy(&output.stderr)))?,
        verdicts.collect(),
    ))
}
