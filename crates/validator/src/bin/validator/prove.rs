//! The main job: runs the proof for each m and prints the result.

use crate::arguments::ProofArguments;
use crate::summary::Summary;
use indicatif::{ProgressBar, ProgressStyle};
use opra_relation::Granularity;
use std::error::Error;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};
use validator::{Options, Reference, validate};

/// Rough speeds of one core, used only to see a run of hours coming.
const TRIPLES_A_SECOND: f64 = 2e8;
const SAMPLES_A_SECOND: f64 = 5e4;
const HOUR: f64 = 3600.0;

pub fn run(arguments: &ProofArguments, granularities: &[Granularity]) -> Result<bool, Box<dyn Error>> {
    let mut options = Options::default();
    (options.seed, options.samples, options.orbits) = (arguments.seed, arguments.samples, arguments.orbits);
    let triples: u128 = granularities.iter().map(|&m| options.triples(m)).sum();
    refuse_hours(arguments, granularities.len(), triples)?;
    if let Some(folder) = &arguments.report_dir {
        crate::create_folder(folder)?;
    }

    let bar = progress_bar(triples, &options);
    let mut summary = Summary::new(&options);
    for &m in granularities {
        bar.set_message(format!("m = {m}"));
        let start = Instant::now();
        let report = validate(m, &Reference::new(m), &options)?;
        summary.push(report, start.elapsed());
    }
    bar.finish_and_clear();

    if let Some(folder) = &arguments.report_dir {
        crate::save(folder, "report.json", &summary.json()?)?;
        crate::save(folder, "report.md", &summary.markdown())?;
    }
    crate::print(&if arguments.json { summary.json()? } else { summary.table() })?;
    Ok(summary.passed())
}

fn refuse_hours(arguments: &ProofArguments, granularities: usize, triples: u128) -> Result<(), String> {
    let samples = arguments.samples as f64 * granularities as f64;
    let threads = rayon::current_num_threads().min(std::thread::available_parallelism().map_or(1, usize::from));
    let hours = (triples as f64 / TRIPLES_A_SECOND + samples / SAMPLES_A_SECOND) / threads as f64 / HOUR;
    if hours < 1.0 || arguments.force {
        return Ok(());
    }
    let advice = if arguments.orbits {
        "Ask for less, even with --orbits"
    } else {
        "Use --orbits to check (2m)³ times fewer triples"
    };
    Err(format!(
        "{:.1e} triples and {samples:.1e} samples would take about {hours:.1} hours on {threads} threads. {advice}, or add --force to run it anyway.",
        triples as f64
    ))
}

/// A bar that follows the options' counter. It draws only on a terminal.
fn progress_bar(triples: u128, options: &Options) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:7} {wide_bar} {percent:>3}% of all triples, {eta} left");
    let bar = ProgressBar::new(u64::try_from(triples).unwrap_or(u64::MAX))
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let (follower, progress) = (bar.clone(), options.progress.clone());
    std::thread::spawn(move || {
        while !follower.is_finished() && !follower.is_hidden() {
            follower.set_position(progress.load(Ordering::Relaxed));
            std::thread::sleep(Duration::from_millis(100));
        }
    });
    bar
}
