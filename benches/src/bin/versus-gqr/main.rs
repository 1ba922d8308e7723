//! Times each network here and in GQR, one after the other, in processor time on one thread each.

mod gqr;
mod ours;
mod table;

use clap::Parser;
use opra_benches::{Result, WORKLOADS, Workload};
use opra_formats::Format;
use opra_formats::network::{Record, Writer};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::path::{Path, PathBuf};
use table::Comparison;

/// Compares the time and the verdicts of closure and search with GQR's.
#[derive(Parser)]
struct Arguments {
    /// The GQR executable
    gqr: PathBuf,
    /// The first seed. Each network has its own
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Networks for each workload of closure
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    closures: u64,
    /// Networks for each workload of search
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
    searches: u64,
    /// Seconds after which a search is cut off, on both sides
    #[arg(long, default_value_t = 10)]
    cut: u32,
    /// Only the workloads whose names contain this
    #[arg(long, default_value = "")]
    only: String,
}

fn main() -> Result<()> {
    if let Some(answered) = ours::answer_if_asked() {
        return answered;
    }
    let arguments = Arguments::parse();
    let folder = tempfile::tempdir()?;
    let mut last_heading = "";
    for workload in WORKLOADS.iter().filter(|workload| workload.to_string().contains(&arguments.only)) {
        let heading = table::heading(workload);
        if heading != last_heading {
            println!("\n{heading}");
            last_heading = heading;
        }
        gqr::export(workload.m, folder.path())?;
        let count = if workload.is_search() { arguments.searches } else { arguments.closures };
        let seeds = arguments.seed..arguments.seed + count;
        let all = seeds.map(|seed| compare(&arguments, folder.path(), workload, seed)).collect::<Result<Vec<_>>>()?;
        println!("{}", table::row(workload, &all));
    }
    Ok(())
}

fn compare(arguments: &Arguments, folder: &Path, workload: &Workload, seed: u64) -> Result<Comparison> {
    let network = workload.network(&mut ChaCha8Rng::seed_from_u64(seed))?;
    let file = folder.join("workload.csp");
    let mut writer = Writer::new(Vec::new(), Format::Gqr);
    writer.write_network(&Record::new(network.m(), network.name(), network.nodes(), "unknown"), &network)?;
    std::fs::write(&file, writer.output())?;

    let cut = workload.is_search().then_some(arguments.cut);
    let comparison = Comparison {
        gqr: gqr::run(&arguments.gqr, folder, workload.m, &file, cut)?,
        fastest: ours::run(workload.m, &file, cut, "")?,
        avx2: ours::run(workload.m, &file, cut, "avx2")?,
    };
    let verdicts = [comparison.gqr.verdict, comparison.fastest.verdict, comparison.avx2.verdict];
    if verdicts.contains(&Some(true)) && verdicts.contains(&Some(false)) {
        return Err(format!("{workload}, seed {seed}: the verdicts differ, GQR's first: {verdicts:?}").into());
    }
    Ok(comparison)
}
