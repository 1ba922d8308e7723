//! `compose`, `converse`, `neighbors` and `convert`: sets in, a set out.

use crate::ending::{Ending, print, tell};
use crate::flags::M;
use clap::Args;
use opra::{Chain, Outcome, Relations};
use std::io::Write;

#[derive(Args)]
pub struct Neighbors {
    #[command(flatten)]
    pub m: M,
    /// The relations to start from
    pub set: String,
    /// Print the set itself and all that lies within K steps of it
    #[arg(long, value_name = "K")]
    pub steps: Option<u32>,
    /// Print a shortest path from one relation to this one
    #[arg(long, value_name = "RELATION", conflicts_with = "steps")]
    pub path_to: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

pub fn neighbors(arguments: &Neighbors, out: &mut dyn Write) -> Ending {
    let (m, json) = (arguments.m.m, arguments.json);
    match &arguments.path_to {
        Some(to) => print(&Chain::between(m, &arguments.set, to)?, json, out).map(|()| Outcome::Yes),
        None => show(&Relations::neighbors(m, &arguments.set, arguments.steps)?, json, out),
    }
}

pub fn show(relations: &Relations, json: bool, out: &mut dyn Write) -> Ending {
    relations.note.iter().for_each(|note| tell("note", note));
    print(relations, json, out).map(|()| Outcome::Yes)
}
