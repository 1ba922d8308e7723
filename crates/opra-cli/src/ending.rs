//! How a command prints and ends, and what it says on the side.

use opra::Outcome;
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

/// An error is bad input or usage.
pub type Ending = Result<Outcome, Failure>;
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

pub const BAD_INPUT: u8 = 2;

pub fn exit_status(outcome: Outcome) -> u8 {
    match outcome {
        Outcome::Yes => 0,
        Outcome::No => 1,
        Outcome::Undecided => 3,
    }
}

pub fn is_closed_pipe(failure: &Failure) -> bool {
    let error = match failure.downcast_ref() {
        Some(opra::Error::Output(error)) => Some(error),
        _ => failure.downcast_ref::<io::Error>(),
    };
    error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

pub fn print(answer: &(impl Display + Serialize), json: bool, out: &mut dyn Write) -> Result<(), Failure> {
    let text = if json { serde_json::to_string(answer)? } else { answer.to_string() };
    Ok(writeln!(out, "{text}")?)
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

pub fn tell_each(kind: &str, messages: impl IntoIterator<Item = impl Display>) {
    for message in messages {
        tell(kind, message);
    }
}
