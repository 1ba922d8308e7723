//! The `opra` command: everyday questions about OPRA_m. It parses, calls the `opra` crate, and prints.

mod algebra;
mod arguments;
mod batch;
mod close;
mod ending;
mod flags;
mod infer;
mod poses;
mod progress;
mod qualify;
mod realize;
mod save;
mod solve;
mod table;
mod track;
mod witness;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use ending::{BAD_INPUT, Ending, exit_status, is_closed_pipe, tell};
use opra::Outcome;
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};

/// Runs a command line, whose first word is the program, and returns its exit status. It takes the
/// process for its own: its standard streams, its thread pool, and on `--help` or bad usage its exit.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Arguments::parse_from(words).command;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    let ending = run(&command, &mut out);
    // A closed pipe means that the reader has all that it wanted.
    let failure = match (ending, out.flush()) {
        (Err(failure), _) if is_closed_pipe(&failure) => return 0,
        (Err(failure), _) => failure,
        (Ok(_), Err(error)) if error.kind() != ErrorKind::BrokenPipe => error.into(),
        (Ok(outcome), _) => return exit_status(outcome),
    };
    tell("error", failure);
    BAD_INPUT
}

fn run(command: &Command, out: &mut dyn Write) -> Ending {
    match command {
        Command::Compose(arguments) => algebra::compose(arguments, out),
        Command::Converse(arguments) => algebra::converse(arguments, out),
        Command::Neighbors(arguments) => algebra::neighbors(arguments, out),
        Command::Convert(arguments) => algebra::convert(arguments, out),
        Command::Table(arguments) => table::run(arguments, out),
        Command::Witness(arguments) => witness::run(arguments, out),
        Command::Qualify(arguments) => qualify::run(arguments, out),
        Command::Track(arguments) => track::run(arguments, out),
        Command::Close(arguments) => close::run(arguments, out),
        Command::Solve(arguments) => solve::run(arguments, out),
        Command::Realize(arguments) => realize::run(arguments, out),
        Command::Infer(arguments) => infer::run(arguments, out),
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "opra", &mut script);
            out.write_all(&script)?;
            Ok(Outcome::Yes)
        }
    }
}
