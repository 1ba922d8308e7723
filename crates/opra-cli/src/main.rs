//! The `opra` command: everyday questions about OPRA_m.

mod algebra;
mod arguments;
mod batch;
mod close;
mod outcome;
mod qualify;
mod realize;
mod save;
mod solve;
mod table;
mod witness;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use outcome::{Answer, Outcome};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    let outcome = run(&command, &mut out);
    let flushed = out.flush();
    // A closed pipe means that the reader has all that it wanted.
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    let error = match (outcome, flushed) {
        (Err(error), _) if error.downcast_ref().is_some_and(is_closed_pipe) => return ExitCode::SUCCESS,
        (Err(error), _) => error,
        (Ok(_), Err(error)) if !is_closed_pipe(&error) => error.into(),
        (Ok(answer), _) => return answer.exit_code(),
    };
    outcome::tell("error", error);
    ExitCode::from(2)
}

fn run(command: &Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Compose { m, ab, bc, json } => algebra::compose(m.m, ab, bc, *json, out),
        Command::Converse { m, set, json } => algebra::converse(m.m, set, *json, out),
        Command::Neighbors(arguments) => algebra::neighbors(arguments, out),
        Command::Convert { m, to, set, json } => algebra::convert(m.m, *to, set, *json, out),
        Command::Table(arguments) => table::run(arguments, out),
        Command::Witness(arguments) => witness::run(arguments, out),
        Command::Qualify(arguments) => qualify::run(arguments, out),
        Command::Close(arguments) => close::run(arguments, out),
        Command::Solve(arguments) => solve::run(arguments, out),
        Command::Realize(arguments) => realize::run(arguments, out),
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "opra", &mut script);
            out.write_all(&script)?;
            Ok(Answer::Yes)
        }
    }
}
