//! The `validator` command. Each thing that it can do has a file, whose `run` says whether all passed.

mod arguments;
mod audit;
mod calculus;
mod check;
mod conclusion;
mod every_m;
mod output;
mod prove;
mod summary;

use arguments::{Arguments, Command, Granularities, ProofArguments};
use clap::Parser;
use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

const USUAL_GRANULARITIES: &str = "1..8";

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
    let is_every_m = matches!(arguments.m, Some(Granularities::All));
    if arguments.force && (is_every_m || arguments.calculus.is_some()) {
        output::warn("no such run is refused for its length, so --force has no effect");
    }
    match (&arguments.m, &arguments.calculus) {
        (Some(Granularities::All), Some(_)) => Err("--m all proves OPRA itself: leave --calculus out".into()),
        (Some(Granularities::All), None) => every_m::run(arguments),
        _ if arguments.smt_dir.is_some() => Err("--smt-dir needs --m all".into()),
        (Some(Granularities::Listed(listed)), Some(name)) => calculus::run(arguments, name, Some(listed)),
        (None, Some(name)) => calculus::run(arguments, name, None),
        (Some(Granularities::Listed(listed)), None) => prove::run(arguments, listed),
        (None, None) => prove::run(arguments, &validator::parse_granularities(USUAL_GRANULARITIES)?),
    }
}
