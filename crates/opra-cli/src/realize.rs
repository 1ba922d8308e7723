//! `opra realize`.

use crate::batch::{Batch, Networks};
use crate::ending::Ending;
use crate::save::{save, save_picture};
use clap::Args;
use opra::Options;
use opra::formats::parse_seconds;
use std::io::Write;
use std::path::{Path, PathBuf};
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
    /// Draw the solution. With several networks, each gets its number: FILE-1.svg, FILE-2.svg
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write the solution as CSV that `opra qualify` reads back, if it is rational; numbered as for --svg
    #[arg(long, value_name = "FILE")]
    pub scene: Option<PathBuf>,
}

pub fn run(arguments: &Realize, out: &mut dyn Write) -> Ending {
    let mut options = Options::default();
    (options.limits.timeout, options.seed) = (Some(arguments.timeout), arguments.seed);
    options.explain = arguments.explain;
    let batch =
        Batch::read(&arguments.networks, options, |options, network| Ok(options.limits.check_for_realize(network)?))?;
    batch.run(out, |place, network| {
        let answer = opra::realize(network, &batch.options)?;
        let number = (batch.networks.len() > 1).then_some(place + 1);
        if let Some(path) = &arguments.svg {
            save_picture(&numbered(path, number), answer.to_svg())?;
        }
        if let Some(path) = &arguments.scene {
            save(&numbered(path, number), answer.to_scene(), "there is no solution in short rational numbers")?;
        }
        Ok(answer)
    })
}

/// `scene.svg` becomes `scene-3.svg`.
fn numbered(path: &Path, number: Option<usize>) -> PathBuf {
    let Some(number) = number else { return path.to_owned() };
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    path.extension().into_iter().for_each(|ending| name.extend([".".as_ref(), ending]));
    path.with_file_name(name)
}
