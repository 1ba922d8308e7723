//! `opra table`: writes the composition table of OPRA_m or of another calculus.

use crate::ending::{Ending, tell};
use crate::flags::{Choice, format_parser};
use crate::progress::follow;
use clap::Args;
use indicatif::{HumanBytes, ProgressBar};
use opra::any::AnyCalculus;
use opra::formats::table::estimated_bytes;
use opra::relation::Watch;
use opra::{Export, Format, Outcome};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

/// A table of more bytes than this is announced before it is written.
const WORTH_A_WARNING: f64 = 1e9;

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub choice: Choice,
    /// The format [default: gqr, or sparq for a ternary calculus]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    pub format: Option<Format>,
    /// A file; or for gqr a folder, which gets the .spec, .comp, .conv and weights
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
    /// Write S_0 for s_0, as GQR's m = 4 networks do
    #[arg(long)]
    pub upper: bool,
}

pub fn run(arguments: &Table, out: &mut dyn Write) -> Ending {
    let export = export(arguments)?;
    let usual_format = if export.arity() == 2 { Format::Gqr } else { Format::Sparq };
    let format = arguments.format.unwrap_or(usual_format);
    let path = arguments.out.as_deref().filter(|&path| path != Path::new("-"));

    let shares_terminal = path.is_none() && std::io::stdout().is_terminal();
    let bar = if shares_terminal { ProgressBar::hidden() } else { ProgressBar::new(export.rows()) };
    let watch = Watch::default();
    follow(&bar, watch.clone(), ProgressBar::set_position);
    let written = match path {
        None => export.write_watched(format, out, &watch),
        Some(path) => opra::save_table_watched(&export, format, path, &watch),
    };
    bar.finish_and_clear();
    written?;
    Ok(Outcome::Yes)
}

fn export(arguments: &Table) -> Result<Export, opra::Error> {
    match arguments.choice.get()? {
        AnyCalculus::Opra(m) => {
            let export = Export::new(m, arguments.upper)?;
            if estimated_bytes(m) > WORTH_A_WARNING {
                tell("note", format!("the table for m = {m} takes about {}", HumanBytes(estimated_bytes(m) as u64)));
            }
            Ok(export)
        }
        AnyCalculus::Other(calculus) => {
            let table = opra::calculi::Table::derive(&calculus, &Default::default())?;
            let undecided = table.undecided();
            if !undecided.is_empty() {
                tell("warning", format!("{} undecided entries are kept: {}", undecided.len(), undecided.join(", ")));
            }
            Ok(Export::of(table, arguments.upper)?)
        }
    }
}
