//! `opra witness`.

use crate::ending::{Ending, print};
use crate::flags::Choice;
use crate::save::save_picture;
use clap::Args;
use opra::Limits;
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
    let witness = opra::any::witness(&arguments.choice.get()?, names, &Limits::default())?;
    if let Some(path) = &arguments.svg {
        save_picture(path, witness.to_svg())?;
    }
    print(&witness, arguments.json, out)?;
    Ok(witness.outcome())
}
