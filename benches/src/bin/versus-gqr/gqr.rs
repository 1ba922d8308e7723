//! GQR's side: its calculus files, its command, and what it prints.

use crate::table::Run;
use opra_benches::Result;
use opra_formats::table::Export;
use opra_relation::Granularity;
use std::path::Path;
use std::process::Command;

/// Writes the calculus into the folder.
pub fn export(m: u32, folder: &Path) -> Result<()> {
    Ok(Export::new(Granularity::new(m)?, false)?.write_gqr_folder(folder, &|_| ())?)
}

/// Searches until the `cut` with GQR's default options, or without one closes.
/// The time is GQR's own figure, which leaves out loading the calculus.
pub fn run(gqr: &Path, folder: &Path, m: u32, file: &Path, cut: Option<u32>) -> Result<Run> {
    // One second more pays for loading.
    let limit = cut.map_or("unlimited".to_owned(), |seconds| (seconds + 1).to_string());
    let task = if cut.is_some() { "c" } else { "pc" };
    // The shell sets the limit on processor time, which kills GQR, and forbids the core dump.
    let output = Command::new("sh")
        .args(["-c", r#"ulimit -c 0; ulimit -t "$0"; exec "$@""#, &limit])
        .arg(gqr)
        .args([task, "-C", &format!("opra{m}")])
        .arg(file)
        .env("GQR_DATA_DIR", folder)
        .output()?;

    let text = String::from_utf8_lossy(&output.stdout);
    let verdict = text.lines().find_map(verdict_in);
    let was_killed = output.status.code().is_none();
    match (text.lines().find_map(seconds_in), cut) {
        (Some(seconds), _) if verdict.is_some() => Ok(Run { verdict, seconds, whole: seconds }.cut_at(cut)),
        (None, Some(cut)) if was_killed => Ok(Run::cut_off(cut)),
        _ => Err(format!("GQR gave no answer: {}", String::from_utf8_lossy(&output.stderr)).into()),
    }
}

fn verdict_in(line: &str) -> Option<bool> {
    Some(line.strip_prefix("# workload: ")?.starts_with('1'))
}

fn seconds_in(line: &str) -> Option<f64> {
    line.strip_prefix("CSPs processing time: ")?.strip_suffix(" seconds")?.parse().ok()
}
