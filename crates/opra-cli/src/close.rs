//! `opra close`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use clap::Args;
use opra::formats::parse_seconds;
use opra::{Limits, Options};
use std::io::Write;
use std::time::Duration;

#[derive(Args)]
pub struct Close {
    #[command(flatten)]
    pub networks: Networks,
    /// For an inconsistent network, print a few of its constraints that already are
    #[arg(long)]
    pub explain: bool,
    /// Seconds for each network, after which its verdict is `unknown`
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

impl Close {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.limits.timeout, options.explain) = (self.timeout, self.explain);
        options
    }
}

pub fn run(arguments: &Close, out: &mut dyn Write) -> Ending {
    let batch = Batch::read(&arguments.networks, arguments.options(), Limits::check)?;
    batch.run(out, |_, network| Ok(opra::close(network, &batch.options)?))
}
