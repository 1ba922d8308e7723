//! Writes networks, with a verdict, so that the readers take them back.

use super::aliases::{Shown, one_line};
use super::other::{self, Heading};
use super::peers::{self, Case};
use crate::text::lisp;
use crate::text::sheet::{guarded, write_row};
use crate::{Format, SCHEMA};
use opra_relation::{BaseRelation, Granularity, Network, Parts};
use serde_json::{Map, Value, json};
use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

/// All that is written about a network besides its constraints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record<'a> {
    /// The granularity.
    pub m: Granularity,
    /// The title.
    pub name: &'a str,
    /// The nodes' names.
    pub nodes: &'a [String],
    /// What is known about the network.
    pub verdict: &'a str,
    /// Remarks for people. GQR and SparQ get them as comments, CSV in a column.
    pub notes: Vec<String>,
    /// More fields for JSON.
    pub fields: Map<String, Value>,
}

impl<'a> Record<'a> {
    /// A record without notes or further fields.
    pub fn new(m: Granularity, name: &'a str, nodes: &'a [String], verdict: &'a str) -> Self {
        Self { m, name, nodes, verdict, notes: Vec::new(), fields: Map::new() }
    }
}

/// Writes one network after another in one format.
pub struct Writer<W> {
    out: W,
    format: Format,
    case: Option<Case>,
    /// CSV tells networks apart by name alone.
    used_names: HashSet<String>,
}

/// A constraint between two node numbers.
type Edge = (usize, usize, Vec<BaseRelation>);

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W, format: Format) -> Self {
        Self { out, format, case: None, used_names: HashSet::new() }
    }

    /// Spells same-position relations so for GQR, which passes over a name in another letter case.
    /// By default that is `s_0`, but at m = 4 both `s_0` and `S_0`: its own calculus there has capitals.
    pub fn with_case(self, case: Option<Case>) -> Self {
        Self { case, ..self }
    }

    /// The format that it writes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Writes a network's own constraints.
    pub fn write_network(&mut self, record: &Record<'_>, network: &Network) -> io::Result<()> {
        let constraints = match self.format {
            Format::Gqr => peers::without_loops(network),
            Format::Sparq => peers::each_pair_once(peers::without_loops(network)),
            _ => Cow::Borrowed(network),
        };
        // One node that contradicts itself has been given a second.
        let has_grown = constraints.nodes().len() > network.nodes().len();
        let record = &Record { nodes: if has_grown { constraints.nodes() } else { record.nodes }, ..record.clone() };
        let edges = constraints.constraints().iter();
        self.write(record, edges.map(|edge| (edge.from, edge.to, edge.relations.iter().collect())))
    }

    /// Writes constraints, given as two places in the record's nodes and the relations between
    /// them. Universal ones are left out. SparQ needs the places to differ, and each pair once.
    pub fn write(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        let constraints = constraints.filter(|(_, _, relations)| relations.len() as u64 != record.m.relation_count());
        match self.format {
            Format::Gqr => self.write_gqr(record, constraints),
            Format::Sparq => self.write_sparq(record, constraints),
            Format::Csv => self.write_csv(record, with_lone_nodes(record, constraints)),
            Format::Json => self.write_json(record, constraints),
        }
    }

    /// Writes a network of another calculus with its verdict, remarks for people, and more fields for JSON.
    pub fn write_in(
        &mut self,
        network: &opra_calculi::Network,
        verdict: &str,
        notes: &[String],
        fields: &Map<String, Value>,
    ) -> io::Result<()> {
        let is_first = self.used_names.is_empty();
        let name = if self.format == Format::Csv { &self.unused_name(network.name()) } else { network.name() };
        other::write(&mut self.out, self.format, is_first, &Heading { name, verdict, notes, fields }, network)
    }

    fn unused_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.used_names.insert(name.clone()) {
            name = format!("{name}-{}", self.used_names.len() + 1);
        }
        name
    }

    /// What is written to.
    pub fn output(&mut self) -> &mut W {
        &mut self.out
    }

    fn write_comments(&mut self, mark: char, record: &Record<'_>, shown: &Shown) -> io::Result<()> {
        writeln!(self.out, "{mark} verdict: {}", record.verdict)?;
        record.notes.iter().try_for_each(|note| writeln!(self.out, "{mark} - {}", one_line(note)))?;
        shown.remarks.iter().try_for_each(|remark| writeln!(self.out, "{mark} {remark}"))
    }

    fn write_gqr(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        let (shown, case) = (Shown::new(record.name, record.nodes), self.case.unwrap_or(Case::usual(record.m)));
        writeln!(self.out, "{} # {}", record.nodes.len().saturating_sub(1), shown.title)?;
        self.write_comments('#', record, &shown)?;
        for (node, name) in shown.nodes.iter().enumerate().filter(|(node, name)| node.to_string() != **name) {
            writeln!(self.out, "# node {node}: {name}")?;
        }
        for (from, to, relations) in constraints {
            writeln!(self.out, " {from} {to} ( {} )", case.respell(joined(&relations, " ")))?;
        }
        writeln!(self.out, ".")
    }

    fn write_sparq(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        let mut shown = Shown::new(record.name, record.nodes);
        let mut constraints = constraints.peekable();
        // SparQ fails on a network without a pair, and on an empty label without a third node.
        let fewest = if constraints.peek().is_some_and(|(_, _, relations)| relations.is_empty()) { 3 } else { 2 };
        (record.nodes.len()..fewest).for_each(|_| shown.add_spare());
        writeln!(self.out, "; name: {}", shown.title)?;
        self.write_comments(';', record, &shown)?;

        let symbols = lisp::symbols(&shown.nodes);
        let (mut named, mut opening) = (vec![false; symbols.len()], "(");
        for (from, to, relations) in constraints {
            let (open, close) = if relations.len() == 1 { ("", "") } else { ("(", ")") };
            write!(self.out, "{opening}({} {open}{}{close} {})", symbols[from], joined(&relations, " "), symbols[to])?;
            (named[from], named[to], opening) = (true, true, "\n ");
        }
        // There is no list of nodes, so an unconstrained one is said to have any relation to another.
        for lone in 0..symbols.len() {
            if !named[lone] {
                let other = usize::from(lone == 0);
                write!(self.out, "{opening}({} * {})", symbols[lone.min(other)], symbols[lone.max(other)])?;
                (named[other], opening) = (true, "\n ");
            }
        }
        writeln!(self.out, ")")
    }

    fn write_csv(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        if self.used_names.is_empty() {
            writeln!(self.out, "network,verdict,from,to,relations,notes")?;
        }
        let name = self.unused_name(record.name);
        let mut notes = record.notes.join("; ");
        for (from, to, relations) in constraints {
            let (set, notes) = (format!("({})", joined(&relations, " ")), std::mem::take(&mut notes));
            let cells = [&name, record.verdict, &record.nodes[from], &record.nodes[to], &set, &notes].map(guarded);
            write_row(&mut self.out, cells.iter().map(|cell| cell.as_bytes()))?;
        }
        Ok(())
    }

    fn write_json(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        let names: Vec<String> = record.nodes.iter().map(|name| json!(name).to_string()).collect();
        let (name, verdict) = (json!(record.name), json!(record.verdict));
        write!(
            self.out,
            r#"{{"schema":{SCHEMA},"name":{name},"m":{},"verdict":{verdict},"nodes":[{}],"constraints":["#,
            record.m,
            names.join(",")
        )?;
        for (place, (from, to, relations)) in constraints.enumerate() {
            let (comma, quote) = (if place == 0 { "" } else { "," }, if relations.is_empty() { "" } else { "\"" });
            write!(
                self.out,
                r#"{comma}{{"from":{},"to":{},"relations":[{quote}{}{quote}]}}"#,
                names[from],
                names[to],
                joined(&relations, "\",\"")
            )?;
        }
        write!(self.out, "]{}", if record.fields.contains_key("points") { "" } else { r#","points":[]"# })?;
        record.fields.iter().try_for_each(|(key, value)| write!(self.out, ",{}:{value}", json!(key)))?;
        writeln!(self.out, "}}")
    }
}

/// A network's constraints as JSON, in the shape of the field `constraints`.
pub fn constraints_to_json(network: &Network) -> Value {
    let constraints = network.constraints().iter().map(|constraint| {
        let relations: Vec<String> = constraint.relations.iter().map(|relation| relation.to_string()).collect();
        json!({"from": network.nodes()[constraint.from], "to": network.nodes()[constraint.to], "relations": relations})
    });
    constraints.collect()
}

/// CSV has no list of nodes, and keeps an unconstrained one as `(A s_0 A)`.
fn with_lone_nodes(record: &Record<'_>, mut constraints: impl Iterator<Item = Edge>) -> impl Iterator<Item = Edge> {
    let (m, mut named, mut unchecked) = (record.m, vec![false; record.nodes.len()], 0..record.nodes.len());
    std::iter::from_fn(move || match constraints.next() {
        Some(edge) => {
            (named[edge.0], named[edge.1]) = (true, true);
            Some(edge)
        }
        None => unchecked.find(|&node| !named[node]).map(|node| (node, node, vec![m.same(0)])),
    })
}

fn joined(relations: &[BaseRelation], separator: &str) -> String {
    let mut text = String::with_capacity(8 * relations.len());
    for (place, relation) in relations.iter().enumerate() {
        text.push_str(if place == 0 { "" } else { separator });
        // The same text as `Display` gives, which would take a fifth of the time of a whole closure.
        let (Parts::Apart(_, last) | Parts::Same(last)) = relation.parts();
        match relation.parts() {
            Parts::Apart(first, _) => push_digits(&mut text, first.get().unsigned_abs()),
            Parts::Same(_) => text.push('s'),
        }
        text.push('_');
        push_digits(&mut text, last.get().unsigned_abs());
    }
    text
}

fn push_digits(text: &mut String, number: u32) {
    if number >= 10 {
        push_digits(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}
