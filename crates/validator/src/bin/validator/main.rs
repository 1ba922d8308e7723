//! The `validator` command. Each thing that it can do has a file, whose `run` says whether all passed.

mod arguments;
mod audit;
mod calculus;
mod check;
mod every_m;
mod output;
mod prove;
mod summary;

use arguments::{Arguments, Command, Granularities, ProofArguments};
use clap::Parser;
use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match &arguments.command {
        Some(Command::Audit(audit)) => audit::run(audit),
        Some(Command::Check(check)) => check::run(check),
        None => run_proof(&arguments.proof),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            // If standard error is closed, there is nobody left to tell.
            let _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run_proof(arguments: &ProofArguments) -> Result<bool, Box<dyn Error>> {
    // To rayon, 0 threads means one for each core.
    let threads = arguments.threads.map_or(0, usize::from);
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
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
