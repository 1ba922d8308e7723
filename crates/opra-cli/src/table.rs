//! `opra table`.

use crate::arguments::Table;
use crate::outcome::{Answer, Outcome, tell};
use indicatif::{HumanBytes, ProgressBar};
use opra_formats::table::{Export, estimated_bytes};
use opra_formats::{Format, write_atomically};
use std::io::{IsTerminal, Write};
use std::path::Path;

const WORTH_A_WARNING: f64 = 1e9;

pub fn run(arguments: &Table, out: &mut dyn Write) -> Outcome {
    let (m, format) = (arguments.m.m, arguments.format);
    let export = Export::new(m, arguments.upper)?;
    if estimated_bytes(m) > WORTH_A_WARNING {
        tell("note", format!("the table for m = {m} takes about {}", HumanBytes(estimated_bytes(m) as u64)));
    }
    let path = arguments.out.as_deref().filter(|&path| path != Path::new("-"));
    let shares_terminal = path.is_none() && std::io::stdout().is_terminal();
    let bar = if shares_terminal { ProgressBar::hidden() } else { ProgressBar::new(m.relation_count().pow(2)) };
    let progress = |rows: u64| bar.set_position(rows);
    let written = match path {
        None => export.write(format, out, &progress),
        Some(folder) if format == Format::Gqr && is_folder(folder) => export.write_gqr_folder(folder, &progress),
        Some(file) => write_atomically(file, |out| export.write(format, out, &progress)),
    };
    bar.finish_and_clear();
    Ok(written.map(|()| Answer::Yes)?)
}

/// A new path is a folder unless it has a file ending.
fn is_folder(path: &Path) -> bool {
    path.is_dir()
        || (!path.exists() && (path.extension().is_none() || path.to_string_lossy().ends_with(std::path::is_separator)))
}
