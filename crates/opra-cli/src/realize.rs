//! `opra realize`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use crate::save::SolutionFiles;
use clap::Args;
use opra::Options;
use opra::any::Question;
use opra::formats::parse_seconds;
use std::io::Write;
use std::time::Duration;

#[derive(Args)]
pub struct Realize {
    #[command(flatten)]
    pub networks: Networks,
    /// Seconds for each network, after which its verdict is `unknown`
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    pub timeout: Duration,
    /// For an inconsistent network, tell the refutation step by step, if it is short
    #[arg(long)]
    pub explain: bool,
    /// The seed of the numeric search
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub files: SolutionFiles,
}

pub fn run(arguments: &Realize, out: &mut dyn Write) -> Ending {
    let mut options = Options::default();
    options.limits.timeout = Some(arguments.timeout);
    options.seed = arguments.seed;
    options.explain = arguments.explain;
    let batch = Batch::read(&arguments.networks, Question::Realize, options)?;
    batch.run(out, &|place, answer| arguments.files.save(answer, place, batch.len()))
}
