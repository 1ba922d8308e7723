//! `opra witness`.

use crate::ending::{Ending, print};
use crate::flags::{Choice, Chosen};
use crate::save::save_picture;
use clap::Args;
use opra::Outcome;
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Witness {
    #[command(flatten)]
    pub choice: Choice,
    /// The relation from A to B; in a ternary calculus, of A, B, C
    #[arg(allow_hyphen_values = true)]
    pub ab: String,
    /// The relation from B to C; or of B, C, D
    #[arg(allow_hyphen_values = true)]
    pub bc: String,
    /// The relation from A to C; or of A, B, D
    #[arg(allow_hyphen_values = true)]
    pub ac: String,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Draw the witness
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

pub fn run(arguments: &Witness, out: &mut dyn Write) -> Ending {
    let names = [&arguments.ab, &arguments.bc, &arguments.ac].map(String::as_str);
    let witness = match arguments.choice.get()? {
        Chosen::Opra(m) => opra::witness(m, names)?,
        Chosen::Other(calculus) => {
            return crate::calculi::witness(&calculus, names, arguments.json, arguments.svg.as_deref(), out);
        }
    };
    if let Some(path) = &arguments.svg {
        save_picture(path, witness.to_svg())?;
    }
    print(&witness, arguments.json, out)?;
    Ok(if witness.is_realizable() { Outcome::Yes } else { Outcome::No })
}
