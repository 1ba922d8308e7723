//! Audits a live program over the line protocol of `docs/test-your-implementation.md`.
//!
//! `questions` says what is asked, `process` carries the lines, `interview` pairs the replies with
//! their questions, and `answers` reads them into a table for the judge.

mod answers;
mod interview;
mod process;
mod questions;

pub use answers::parse_reply;

use super::error::Error;
use super::report::Audit;
use interview::Interview;
use opra_relation::{Granularity, Watch};
use std::time::Duration;

/// How to question a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExecOptions {
    /// How long one reply may take.
    pub timeout: Duration,
    /// The most compositions to ask for. The default covers every pair up to m = 9.
    pub most_pairs: u64,
}

impl Default for ExecOptions {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(10), most_pairs: 2_000_000 }
    }
}

impl ExecOptions {
    /// The number of questions that an audit at `m` judges.
    pub fn questions(&self, m: Granularity) -> u64 {
        questions::count(m, self.most_pairs)
    }
}

/// Runs `command` in the shell and judges its answers. The program ends with the audit, and on Unix
/// also if this process dies. The watch's steps are the [questions](ExecOptions::questions) that are
/// answered, and a stop is [`Error::Stopped`].
pub fn audit_program_watched(
    m: Granularity,
    command: &str,
    options: &ExecOptions,
    watch: &Watch,
) -> Result<Audit, Error> {
    let mut interview = Interview::start(m, command, options.most_pairs, options.timeout, watch)?;
    while interview.hear_block()? {}
    interview.judge()
}

/// As [`audit_program_watched`]. `progress` is told how many of how many questions are answered.
pub fn audit_program(
    m: Granularity,
    command: &str,
    options: &ExecOptions,
    progress: &dyn Fn(u64, u64),
) -> Result<Audit, Error> {
    let watch = Watch::default();
    let mut interview = Interview::start(m, command, options.most_pairs, options.timeout, &watch)?;
    while interview.hear_block()? {
        progress(watch.steps(), options.questions(m));
    }
    interview.judge()
}
