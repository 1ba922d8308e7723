//! `opra witness`.

use crate::ending::{Ending, print};
use crate::flags::M;
use crate::save::save_picture;
use clap::Args;
use opra::Outcome;
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Witness {
    #[command(flatten)]
    pub m: M,
    /// The relation from A to B
    pub ab: String,
    /// The relation from B to C
    pub bc: String,
    /// The relation from A to C
    pub ac: String,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Draw the witness
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

pub fn run(arguments: &Witness, out: &mut dyn Write) -> Ending {
    let witness = opra::witness(arguments.m.m, [&arguments.ab, &arguments.bc, &arguments.ac])?;
    if let Some(path) = &arguments.svg {
        save_picture(path, witness.to_svg())?;
    }
    print(&witness, arguments.json, out)?;
    Ok(if witness.is_realizable() { Outcome::Yes } else { Outcome::No })
}
