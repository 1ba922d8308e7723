//! `opra close`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use crate::flags::M;
use clap::Args;
use opra::Options;
use opra::formats::parse_seconds;
use std::io::Write;
use std::time::Duration;

#[derive(Args)]
pub struct Close {
    #[command(flatten)]
    pub reasoning: Reasoning,
    /// Keep labels only for pairs at most K constraints apart. Sound, but weaker than full closure
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    pub within: Option<u32>,
    /// Keep every pair with this node too; without --within, K is 1. May be repeated
    #[arg(long, value_name = "NODE")]
    pub around: Vec<String>,
}

/// What `close` and `solve` share.
#[derive(Args)]
pub struct Reasoning {
    #[command(flatten)]
    pub m: M,
    #[command(flatten)]
    pub networks: Networks,
    /// For an inconsistent network, print a few of its constraints that already are, and why
    #[arg(long)]
    pub explain: bool,
    /// Seconds for each network, after which its verdict is `unknown`
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

impl Reasoning {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.limits.timeout, options.explain) = (self.timeout, self.explain);
        options
    }
}

pub fn run(arguments: &Close, out: &mut dyn Write) -> Ending {
    let mut options = arguments.reasoning.options();
    (options.within, options.around) = (arguments.within.map(|steps| steps as usize), arguments.around.clone());
    let batch = Batch::read(arguments.reasoning.m.m, &arguments.reasoning.networks, options, |options, network| {
        // Local closure knows its size only once it has found its pairs, and checks then.
        if options.scope(network)?.is_none() {
            options.limits.check(network)?;
        }
        Ok(())
    })?;
    batch.run(out, |_, network| Ok(opra::close(network, &batch.options)?))
}
