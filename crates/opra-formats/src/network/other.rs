//! Writes networks of other calculi. GQR's format has no place for a third object, so it is not among theirs.

use super::aliases::{Shown, one_line};
use crate::text::lisp;
use crate::text::sheet::{guarded, write_row};
use crate::{Format, SCHEMA};
use opra_calculi::{Constraint, Network};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// All that is written about a network besides its constraints.
pub(super) struct Heading<'a> {
    pub(super) name: &'a str,
    pub(super) verdict: &'a str,
    pub(super) notes: &'a [String],
    pub(super) fields: &'a Map<String, Value>,
}

/// The keys of a constraint's objects.
fn keys(network: &Network) -> &'static [&'static str] {
    if network.calculus().arity() == 2 { &["from", "to"] } else { &["from", "via", "to"] }
}

pub(super) fn write(
    out: &mut dyn Write,
    format: Format,
    is_first: bool,
    heading: &Heading<'_>,
    network: &Network,
) -> io::Result<()> {
    match format {
        Format::Sparq => write_sparq(out, heading, network),
        Format::Csv => write_csv(out, is_first, heading, network),
        Format::Json => write_json(out, heading, network),
        Format::Gqr => Err(io::Error::other("networks of other calculi are written as sparq, csv or json")),
    }
}

fn write_sparq(out: &mut dyn Write, heading: &Heading<'_>, network: &Network) -> io::Result<()> {
    let shown = Shown::new(heading.name, network.objects());
    writeln!(out, "; name: {}\n; verdict: {}", shown.title, heading.verdict)?;
    heading.notes.iter().try_for_each(|note| writeln!(out, "; - {}", one_line(note)))?;
    shown.remarks.iter().try_for_each(|remark| writeln!(out, "; {remark}"))?;
    let symbols = lisp::symbols(&shown.nodes);
    write!(out, "(")?;
    for (place, Constraint { objects, relations, .. }) in network.constraints().iter().enumerate() {
        let names = network.calculus().spell(relations);
        let set = if relations.len() == 1 { names } else { format!("({names})") };
        let mut words: Vec<&str> = objects.iter().map(|&object| &symbols[object][..]).collect();
        words.insert(objects.len() - 1, &set);
        write!(out, "{}({})", if place == 0 { "" } else { "\n " }, words.join(" "))?;
    }
    writeln!(out, ")")
}

fn write_csv(out: &mut dyn Write, is_first: bool, heading: &Heading<'_>, network: &Network) -> io::Result<()> {
    if is_first {
        writeln!(out, "network,verdict,{},relations,notes", keys(network).join(","))?;
    }
    let mut notes = heading.notes.join("; ");
    for Constraint { objects, relations, .. } in network.constraints() {
        let (set, notes) = (format!("({})", network.calculus().spell(relations)), std::mem::take(&mut notes));
        let objects = objects.iter().map(|&object| &network.objects()[object][..]);
        let cells = [heading.name, heading.verdict].into_iter().chain(objects).chain([&set[..], &notes]);
        write_row(out, cells.map(|cell| guarded(cell).into_owned()))?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, heading: &Heading<'_>, network: &Network) -> io::Result<()> {
    let (name, calculus, verdict) = (json!(heading.name), json!(network.calculus().name()), json!(heading.verdict));
    let nodes = json!(network.objects());
    write!(
        out,
        r#"{{"schema":{SCHEMA},"name":{name},"calculus":{calculus},"verdict":{verdict},"nodes":{nodes},"constraints":["#
    )?;
    for (place, Constraint { objects, relations, .. }) in network.constraints().iter().enumerate() {
        let mut fields: Value =
            keys(network).iter().zip(objects).map(|(key, &object)| (*key, &network.objects()[object][..])).collect();
        fields["relations"] = relations.iter().map(|&relation| &network.calculus().relations()[relation][..]).collect();
        write!(out, "{}{fields}", if place == 0 { "" } else { "," })?;
    }
    write!(out, "]")?;
    heading.fields.iter().try_for_each(|(key, value)| write!(out, ",{}:{value}", json!(key)))?;
    writeln!(out, "}}")
}
