//! `opra solve`.

use crate::batch::Batch;
use crate::close::Reasoning;
use crate::ending::Ending;
use clap::Args;
use opra::Scenarios;
use std::io::Write;

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub reasoning: Reasoning,
    /// Print every closed scenario, not just the first
    #[arg(long, conflicts_with = "count")]
    pub all: bool,
    /// Count the closed scenarios, and print the first
    #[arg(long)]
    pub count: bool,
}

pub fn run(arguments: &Solve, out: &mut dyn Write) -> Ending {
    let batch = Batch::read(
        arguments.reasoning.m.m,
        &arguments.reasoning.networks,
        arguments.reasoning.options(),
        |options, network| Ok(options.limits.check(network)?),
    )?;
    if !arguments.all {
        let decide = if arguments.count { opra::count } else { opra::solve };
        return batch.run(out, |_, network| Ok(decide(network, &batch.options)?));
    }
    // There may be billions, so each is printed as it is found.
    let mut printer = batch.printer(out);
    for network in &batch.networks {
        for (place, answer) in Scenarios::new(network, &batch.options)?.enumerate() {
            if place == 0 { printer.print(&answer?) } else { printer.print_more(&answer?) }?;
        }
    }
    printer.finish()
}
