//! The main job: runs the proof for each m and prints the result.

use crate::arguments::ProofArguments;
use crate::output::{create_folder, json, print, save, watch_shown_on};
use crate::summary::Summary;
use indicatif::{ProgressBar, ProgressStyle};
use opra_relation::Granularity;
use std::error::Error;
use std::time::Instant;
use validator::{Options, Reference, validate_watched};

/// Rough speeds of one core, used only to see a run of hours coming.
const TRIPLES_A_SECOND: f64 = 2e8;
const SAMPLES_A_SECOND: f64 = 5e4;
const HOUR: f64 = 3600.0;

pub fn run(arguments: &ProofArguments, granularities: &[Granularity]) -> Result<bool, Box<dyn Error>> {
    let mut options = Options::default();
    options.seed = arguments.seed;
    options.samples = arguments.samples;
    options.orbits = arguments.orbits;
    let triples: u128 = granularities.iter().map(|&m| options.triples(m)).sum();
    refuse_hours(arguments, granularities.len(), triples)?;
    // A folder that cannot be made should be told before the work, and not after it.
    if let Some(folder) = &arguments.report_dir {
        create_folder(folder)?;
    }

    let bar = progress_bar(triples);
    let watch = watch_shown_on(&bar);
    let mut summary = Summary::new(&options);
    for &m in granularities {
        bar.set_message(format!("m = {m}"));
        let start = Instant::now();
        let report = validate_watched(m, &Reference::new(m), &options, &watch)?;
        summary.push(report, start.elapsed());
    }
    bar.finish_and_clear();

    if let Some(folder) = &arguments.report_dir {
        save(folder, "report.json", &json(&summary)?)?;
        save(folder, "report.md", &summary.markdown())?;
    }
    let text = if arguments.json { json(&summary)? } else { summary.table() };
    print(&text)?;
    Ok(summary.passed())
}

fn refuse_hours(arguments: &ProofArguments, granularities: usize, triples: u128) -> Result<(), String> {
    let samples = arguments.samples as f64 * granularities as f64;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = rayon::current_num_threads().min(cores);
    let seconds_of_one_core = triples as f64 / TRIPLES_A_SECOND + samples / SAMPLES_A_SECOND;
    let hours = seconds_of_one_core / threads as f64 / HOUR;
    if hours < 1.0 || arguments.force {
        return Ok(());
    }
    let advice = if arguments.orbits {
        "Ask for less, even with --orbits"
    } else {
        "Use --orbits to check (2m)³ times fewer triples"
    };
    Err(format!(
        "{:.1e} triples and {samples:.1e} samples would take about {hours:.1} hours on {threads} threads. \
         {advice}, or add --force to run it anyway.",
        triples as f64
    ))
}

fn progress_bar(triples: u128) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:7} {wide_bar} {percent:>3}% of all triples, {eta} left");
    let bar = ProgressBar::new(u64::try_from(triples).unwrap_or(u64::MAX));
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
