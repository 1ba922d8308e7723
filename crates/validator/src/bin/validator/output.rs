//! Where the command's results go: standard output, report files, and a progress bar.

use indicatif::ProgressBar;
use opra_relation::Watch;
use serde::Serialize;
use std::error::Error;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::time::Duration;

const REDRAW: Duration = Duration::from_millis(100);

/// Writes to standard output. A reader that has left is no error.
pub fn print(text: &str) -> std::io::Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Writes to standard error. If that is closed, there is nobody to warn.
pub fn warn(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "warning: {message}");
}

/// Indented JSON, with a line end.
pub fn json(value: &impl Serialize) -> serde_json::Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

pub fn create_folder(folder: &Path) -> Result<(), String> {
    std::fs::create_dir_all(folder).map_err(|error| format!("{}: {error}", folder.display()))
}

pub fn save(folder: &Path, name: &str, text: &str) -> Result<(), Box<dyn Error>> {
    create_folder(folder)?;
    Ok(opra_formats::write_atomically(&folder.join(name), |file| file.write_all(text.as_bytes()))?)
}

/// A new watch, whose steps the bar shows until it is finished. A bar draws only on a terminal.
pub fn watch_shown_on(bar: &ProgressBar) -> Watch {
    let watch = Watch::default();
    std::thread::spawn({
        let watch = watch.clone();
        let bar = bar.clone();
        move || follow(&watch, &bar)
    });
    watch
}

fn follow(watch: &Watch, bar: &ProgressBar) {
    while !bar.is_finished() && !bar.is_hidden() {
        bar.set_position(watch.steps());
        std::thread::sleep(REDRAW);
    }
}
