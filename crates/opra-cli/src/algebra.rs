//! `compose`, `converse`, `neighbors` and `convert`: sets in, a set out.

use crate::arguments::Neighbors;
use crate::outcome::{Answer, Outcome, tell};
use opra_core::neighborhood::{relax, shortest_path};
use opra_formats::SCHEMA;
use opra_relation::{BaseRelation, Granularity, RelationSet};
use serde_json::json;
use std::io::Write;

pub fn compose(m: Granularity, ab: &str, bc: &str, json: bool, out: &mut dyn Write) -> Outcome {
    // Base relations need no set, so they compose at any m.
    if let (Ok(ab), Ok(bc)) = (BaseRelation::parse(m, ab), BaseRelation::parse(m, bc)) {
        let mut members = Vec::new();
        opra_core::compose_each(ab, bc, |ac| members.push(ac))?;
        members.sort_unstable();
        return print(m, members, json, out);
    }
    print(m, opra_core::compose_sets(&RelationSet::parse(m, ab)?, &RelationSet::parse(m, bc)?)?.iter(), json, out)
}

pub fn converse(m: Granularity, set: &str, json: bool, out: &mut dyn Write) -> Outcome {
    match BaseRelation::parse(m, set) {
        Ok(relation) => print(m, [opra_core::converse(relation)], json, out),
        Err(_) => print(m, opra_core::converse_set(&RelationSet::parse(m, set)?).iter(), json, out),
    }
}

pub fn neighbors(arguments: &Neighbors, out: &mut dyn Write) -> Outcome {
    let (m, json) = (arguments.m.m, arguments.json);
    if let (Ok(relation), None, None) = (BaseRelation::parse(m, &arguments.set), &arguments.path_to, arguments.steps) {
        return print(m, opra_core::neighborhood::neighbors(relation), json, out);
    }
    let set = RelationSet::parse(m, &arguments.set)?;
    match (&arguments.path_to, arguments.steps) {
        (Some(to), _) => {
            let from = set.iter().next().filter(|_| set.len() == 1).ok_or("a path starts at one relation")?;
            let path = names(shortest_path(from, BaseRelation::parse(m, to)?)?);
            let fields = json!({"schema": SCHEMA, "m": m.get(), "path": path, "distance": path.len() - 1});
            writeln!(out, "{}", if json { fields.to_string() } else { path.join(" -> ") })?;
            Ok(Answer::Yes)
        }
        (None, Some(steps)) => print(m, relax(&set, steps).iter(), json, out),
        (None, None) => print(m, relax(&set, 1).difference(&set)?.iter(), json, out),
    }
}

pub fn convert(m: Granularity, to: Granularity, set: &str, json: bool, out: &mut dyn Write) -> Outcome {
    let set = RelationSet::parse(m, set)?;
    let converted = opra_core::convert(&set, to)?;
    if opra_core::convert(&converted, m)? != set {
        tell("note", format!("m = {to} cannot say exactly this; the result is the smallest set that covers it"));
    }
    print(to, converted.iter(), json, out)
}

fn names(relations: impl IntoIterator<Item = BaseRelation>) -> Vec<String> {
    relations.into_iter().map(|relation| relation.to_string()).collect()
}

fn print(
    m: Granularity,
    relations: impl IntoIterator<Item = BaseRelation>,
    json: bool,
    out: &mut dyn Write,
) -> Outcome {
    if json {
        writeln!(out, "{}", json!({"schema": SCHEMA, "m": m.get(), "relations": names(relations)}))?;
    } else {
        writeln!(out, "({})", names(relations).join(" "))?;
    }
    Ok(Answer::Yes)
}
