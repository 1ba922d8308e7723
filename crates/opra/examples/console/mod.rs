//! How the examples print and end, also when nobody reads what they print.

use std::error::Error;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

/// Any error ends an example.
pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Drops what is written once its reader has gone, so that `| head` still leaves a picture.
struct Lenient<W>(W);

impl<W: Write> Write for Lenient<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(instead),
        other => other,
    }
}

/// Runs an example that prints to `out`. An error goes to `errors`, and gives the exit code 2.
pub fn finish(out: impl Write, mut errors: impl Write, run: impl FnOnce(&mut dyn Write) -> Result<()>) -> ExitCode {
    match run(&mut Lenient(out)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(errors, "error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Asserts that with both pipes closed an example still draws into the file that it is given,
/// and still fails where it cannot.
#[cfg(test)]
pub fn assert_survives_closed_pipes(run: impl Fn(std::path::PathBuf, &mut dyn Write) -> Result<()>) {
    let closed = || io::pipe().unwrap().1;
    let folder = tempfile::tempdir().unwrap();
    let svg = folder.path().join("picture.svg");
    assert_eq!(finish(closed(), closed(), |out| run(svg.clone(), out)), ExitCode::SUCCESS);
    assert!(std::fs::read_to_string(&svg).unwrap().ends_with("</svg>\n"));
    assert_eq!(finish(closed(), closed(), |out| run(svg.join("below a file"), out)), ExitCode::from(2));
}
