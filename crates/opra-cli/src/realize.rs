//! `opra realize`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use crate::flags::{Choice, Chosen};
use crate::save::SolutionFiles;
use clap::Args;
use opra::Options;
use opra::formats::parse_seconds;
use std::io::Write;
use std::time::Duration;

#[derive(Args)]
pub struct Realize {
    #[command(flatten)]
    pub choice: Choice,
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
    (options.limits.timeout, options.seed) = (Some(arguments.timeout), arguments.seed);
    options.explain = arguments.explain;
    let m = match arguments.choice.get()? {
        Chosen::Opra(m) => m,
        Chosen::Other(calculus) => {
            return crate::calculi::realize(&calculus, &arguments.networks, &options, &arguments.files, out);
        }
    };
    let batch = Batch::read(m, &arguments.networks, options, |options, network| {
        Ok(options.limits.check_for_realize(network)?)
    })?;
    batch.run(out, |place, network| {
        let answer = opra::realize(network, &batch.options)?;
        arguments.files.save(place, batch.networks.len(), || answer.to_svg(), || answer.to_scene())?;
        Ok(answer)
    })
}
