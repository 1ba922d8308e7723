//! `opra close`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use clap::Args;
use opra::Options;
use opra::any::Question;
use opra::formats::parse_seconds;
use std::io::Write;
use std::time::Duration;

#[derive(Args)]
pub struct Close {
    #[command(flatten)]
    pub reasoning: Reasoning,
    /// Keep labels only for pairs at most K constraints apart. Sound, but weaker than full closure. OPRA only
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
        options.limits.timeout = self.timeout;
        options.explain = self.explain;
        options
    }
}

pub fn run(arguments: &Close, out: &mut dyn Write) -> Ending {
    let mut options = arguments.reasoning.options();
    options.within = arguments.within.map(|steps| steps as usize);
    options.around = arguments.around.clone();
    Batch::read(&arguments.reasoning.networks, Question::Close, options)?.run(out, &|_, _| Ok(()))
}
