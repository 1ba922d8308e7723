//! `opra infer`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use crate::save::{numbered, save_picture};
use clap::{ArgGroup, Args};
use opra::Options;
use opra::any::Question;
use opra::formats::parse_seconds;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
#[command(group(ArgGroup::new("drawn").args(["pair", "holds"])))]
pub struct Infer {
    #[command(flatten)]
    pub networks: Networks,
    /// Ask for this pair only, or in a ternary calculus for A:B:C. May be repeated
    #[arg(long, value_name = "A:C")]
    pub pair: Vec<String>,
    /// Ask whether 'A RELATIONS C' is true in every scene
    #[arg(long, value_name = "STATEMENT")]
    pub holds: Option<String>,
    /// List constraints that can all be dropped together, and print the others
    #[arg(long, conflicts_with = "drawn")]
    pub redundant: bool,
    /// Draw each possibility of --pair, or the scene against --holds. With several networks, each gets its number
    #[arg(long, value_name = "FILE", requires = "drawn")]
    pub svg: Option<PathBuf>,
    /// Seconds for each network, after which what is left is undecided
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    pub timeout: Duration,
    /// The seed of the search for drawings
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
}

pub fn run(arguments: &Infer, out: &mut dyn Write) -> Ending {
    let mut options = Options::default();
    options.limits.timeout = Some(arguments.timeout);
    options.seed = arguments.seed;
    let question = match arguments.holds {
        Some(_) => Question::Holds,
        None if arguments.redundant => Question::Redundant,
        None => Question::Infer,
    };
    let batch = Batch::read_with(&arguments.networks, question, options, &|network, options| {
        options.pairs = arguments.pair.iter().map(|text| network.names_in(text)).collect::<Result<_, _>>()?;
        if let Some(text) = &arguments.holds {
            let (nodes, relations) = network.statement_in(text)?;
            options.statement = Some((nodes, relations.to_string()));
        }
        Ok(())
    })?;
    batch.run(out, &|place, answer| match &arguments.svg {
        Some(path) => save_picture(&numbered(path, place, batch.len()), answer.to_svg()),
        None => Ok(()),
    })
}
