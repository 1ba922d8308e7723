//! `compose`, `converse`, `neighbors` and `convert`: sets in, a set out.

use crate::ending::{Ending, print, tell_each};
use crate::flags::{Choice, M};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use opra::any::{self, AnyRelations, Operation};
use opra::{Chain, Granularity, Limits, Outcome, Relations};
use std::io::Write;

#[derive(Args)]
pub struct Compose {
    #[command(flatten)]
    choice: Choice,
    /// The relations from A to B; in a ternary calculus, of A, B, C
    #[arg(allow_hyphen_values = true)]
    ab: String,
    /// The relations from B to C; or of B, C, D, which gives those of A, B, D
    #[arg(allow_hyphen_values = true)]
    bc: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct Converse {
    #[command(flatten)]
    choice: Choice,
    /// The relations from A to B; in a ternary calculus, of A, B, C
    #[arg(allow_hyphen_values = true)]
    set: String,
    /// In a ternary calculus, the order to give: inverse is B, A, C, shortcut A, C, B, and homing B, C, A
    /// [default: inverse]
    #[arg(long, ignore_case = true, value_parser = operation_parser())]
    operation: Option<Operation>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    m: M,
    /// The granularity to convert to
    #[arg(long, value_name = "M")]
    to: Granularity,
    /// The relations at --m
    set: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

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

fn operation_parser() -> impl TypedValueParser<Value = Operation> {
    let names = Operation::unary(3).iter().map(|operation| operation.name());
    PossibleValuesParser::new(names).try_map(|name| Operation::named(&name).ok_or("there is no such operation"))
}

pub fn compose(arguments: &Compose, out: &mut dyn Write) -> Ending {
    show(any::compose(&arguments.choice.get()?, &arguments.ab, &arguments.bc)?, arguments.json, out)
}

pub fn converse(arguments: &Converse, out: &mut dyn Write) -> Ending {
    let calculus = arguments.choice.get()?;
    let relations = match arguments.operation {
        Some(operation) => any::apply(&calculus, operation, &[&arguments.set], &Limits::default())?,
        None => any::converse(&calculus, &arguments.set)?,
    };
    show(relations, arguments.json, out)
}

pub fn convert(arguments: &Convert, out: &mut dyn Write) -> Ending {
    show(Relations::convert(arguments.m.m, arguments.to, &arguments.set)?.into(), arguments.json, out)
}

pub fn neighbors(arguments: &Neighbors, out: &mut dyn Write) -> Ending {
    let m = arguments.m.m;
    let Some(to) = &arguments.path_to else {
        return show(Relations::neighbors(m, &arguments.set, arguments.steps)?.into(), arguments.json, out);
    };
    print(&Chain::between(m, &arguments.set, to)?, arguments.json, out)?;
    Ok(Outcome::Yes)
}

fn show(relations: AnyRelations, json: bool, out: &mut dyn Write) -> Ending {
    tell_each("note", &relations.note);
    print(&relations, json, out)?;
    Ok(Outcome::Yes)
}
