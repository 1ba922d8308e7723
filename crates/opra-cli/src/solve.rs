//! `opra solve`.

use crate::batch::Batch;
use crate::close::Reasoning;
use crate::ending::Ending;
use clap::Args;
use opra::any::Question;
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
    let question = if arguments.count { Question::Count } else { Question::Solve };
    let batch = Batch::read(&arguments.reasoning.networks, question, arguments.reasoning.options())?;
    if arguments.all { batch.list_scenarios(out) } else { batch.run(out, &|_, _| Ok(())) }
}
