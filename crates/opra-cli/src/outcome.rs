//! How a command ends, and what it says on the side.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

/// An error is bad input or usage.
pub type Outcome = Result<Answer, Failure>;
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Ordered so that the answer for many networks is the largest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    Yes,
    Undecided,
    No,
}

impl Answer {
    pub fn exit_code(self) -> ExitCode {
        ExitCode::from(match self {
            Self::Yes => 0,
            Self::No => 1,
            Self::Undecided => 3,
        })
    }
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
