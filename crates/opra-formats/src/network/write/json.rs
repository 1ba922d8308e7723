//! A network as JSON.

use super::record::{Record, Row, Rows};
use crate::SCHEMA;
use opra_calculi::{AnyCalculus, AnyNetwork};
use opra_relation::Network;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::cell::RefCell;
use std::io::{self, BufWriter, Write};

pub(super) fn write(record: &Record<'_>, rows: Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
    // JSON comes in pieces of a few bytes.
    let mut out = BufWriter::new(out);
    serde_json::to_writer(&mut out, &Json::new(record, rows))?;
    writeln!(out)?;
    out.into_inner()?;
    Ok(())
}

/// A network for any serializer. Its constraints are a stream, so it serializes only once.
pub struct Json<'a> {
    record: &'a Record<'a>,
    rows: RefCell<Rows<'a>>,
}

impl<'a> Json<'a> {
    /// Universal constraints are left out.
    pub fn new(record: &'a Record<'a>, rows: &'a mut dyn Iterator<Item = Row>) -> Self {
        Self { record, rows: RefCell::new(rows) }
    }

    /// A network's constraints, in the shape of the field `constraints`.
    pub fn constraints_of(network: &AnyNetwork) -> Value {
        let calculus = network.calculus();
        let constraint = |row: Row| serde_json::json!(Constraint::new(&row, network.nodes(), &calculus));
        Row::all_of(network).map(constraint).collect()
    }
}

/// A network's constraints as JSON, in the shape of the field `constraints`.
pub fn constraints_to_json(network: &Network) -> Value {
    Json::constraints_of(&network.clone().into())
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = self.record;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("schema", &SCHEMA)?;
        map.serialize_entry("name", record.name)?;
        match record.calculus() {
            AnyCalculus::Opra(m) => map.serialize_entry("m", &m.get())?,
            AnyCalculus::Other(calculus) => map.serialize_entry("calculus", calculus.name())?,
        }
        map.serialize_entry("verdict", record.verdict)?;
        map.serialize_entry("nodes", record.nodes)?;
        map.serialize_entry("constraints", &Constraints(self))?;
        if !record.fields.contains_key("points") {
            map.serialize_entry("points", &Value::Array(Vec::new()))?;
        }
        for (key, value) in &record.fields {
            map.serialize_entry(key, value)?;
        }
        map.end()
    }
}

struct Constraints<'a, 'b>(&'b Json<'a>);

impl Serialize for Constraints<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Json { record, rows } = self.0;
        let calculus = record.calculus();
        let mut list = serializer.serialize_seq(None)?;
        for row in &mut **rows.borrow_mut() {
            if !row.is_universal(&calculus) {
                list.serialize_element(&Constraint::new(&row, record.nodes, &calculus))?;
            }
        }
        list.end()
    }
}

#[derive(Serialize)]
struct Constraint<'a> {
    from: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<&'a str>,
    to: &'a str,
    relations: Names<'a>,
}

impl<'a> Constraint<'a> {
    fn new(row: &'a Row, nodes: &'a [String], calculus: &'a AnyCalculus) -> Self {
        Self {
            from: &nodes[row.tuple.from],
            via: row.tuple.via.map(|via| &nodes[via][..]),
            to: &nodes[row.tuple.to],
            relations: Names { numbers: &row.relations, calculus },
        }
    }
}

struct Names<'a> {
    numbers: &'a [u64],
    calculus: &'a AnyCalculus,
}

impl Serialize for Names<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.numbers.len()))?;
        let mut name = String::new();
        for &number in self.numbers {
            name.clear();
            self.calculus.push_name(number, &mut name);
            list.serialize_element(&name)?;
        }
        list.end()
    }
}
