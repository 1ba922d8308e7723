//! The `validator` command.

mod arguments;
mod audit;
mod calculus;
mod check;
mod every_m;
mod prove;
mod summary;

use arguments::{Arguments, Command, Granularities, ProofArguments};
use clap::Parser;
use std::error::Error;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match &arguments.command {
        Some(Command::Audit(audit)) => audit::run(audit),
        Some(Command::Check(check)) => check::run(check),
        None => run_proof(&arguments.proof),
    };
    match outcome {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            // If standard error is closed, there is nobody left to tell.
            let _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run_proof(arguments: &ProofArguments) -> Result<bool, Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build_global()?;
    match &arguments.m {
        Granularities::All if arguments.calculus.is_some() => {
            Err("--m all proves OPRA itself: leave --calculus out".into())
        }
        Granularities::All => every_m::run(arguments),
        Granularities::Listed(_) if arguments.smt_dir.is_some() => Err("--smt-dir needs --m all".into()),
        Granularities::Listed(granularities) => match &arguments.calculus {
            Some(name) => calculus::run(arguments, name, granularities),
            None => prove::run(arguments, granularities),
        },
    }
}

fn create_folder(folder: &Path) -> Result<(), String> {
    std::fs::create_dir_all(folder).map_err(|error| format!("{}: {error}", folder.display()))
}

fn save(folder: &Path, name: &str, text: &str) -> Result<(), Box<dyn Error>> {
    create_folder(folder)?;
    Ok(opra_formats::write_atomically(&folder.join(name), |file| file.write_all(text.as_bytes()))?)
}

/// Writes to standard output. A reader that has left is no error.
fn print(text: &str) -> std::io::Result<()> {
    std::io::stdout()
        .write_all(text.as_bytes())
        .or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
