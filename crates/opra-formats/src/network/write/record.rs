//! What is written about a network, whatever the format.

use crate::network::aliases::{Shown, one_line};
use crate::network::statement::{self, Statement};
use opra_calculi::{AnyCalculus, AnyNetwork, Calculus, Tuple};
use opra_relation::Granularity;
use serde_json::{Map, Value};
use std::io::{self, Write};

/// All that is written about a network besides its constraints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record<'a> {
    /// The granularity, if the calculus is OPRA.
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
    other: Option<Calculus>,
}

impl<'a> Record<'a> {
    /// A record of an OPRA network, without notes or further fields.
    pub fn new(m: Granularity, name: &'a str, nodes: &'a [String], verdict: &'a str) -> Self {
        Self { m, name, nodes, verdict, notes: Vec::new(), fields: Map::new(), other: None }
    }

    /// The same for a network of any calculus.
    pub fn of(network: &'a AnyNetwork, verdict: &'a str) -> Self {
        let calculus = network.calculus();
        Self { other: calculus.other().cloned(), ..Self::new(calculus.m(), network.name(), network.nodes(), verdict) }
    }

    pub(super) fn calculus(&self) -> AnyCalculus {
        self.other.clone().map_or(AnyCalculus::Opra(self.m), AnyCalculus::Other)
    }

    /// Writes the verdict, the notes, the remarks on names and the calculus as comments that start with `mark`.
    pub(super) fn write_comments(&self, mark: char, shown: &Shown, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{mark} verdict: {}", self.verdict)?;
        for note in &self.notes {
            writeln!(out, "{mark} - {}", one_line(note))?;
        }
        for remark in &shown.remarks {
            writeln!(out, "{mark} {remark}")?;
        }
        writeln!(out, "{mark} {}{}", statement::KEY, one_line(&Statement::of(&self.calculus()).word()))
    }
}

/// One constraint, by numbers.
pub struct Row {
    /// Places in the record's nodes.
    pub tuple: Tuple,
    /// The numbers of the relations.
    pub relations: Vec<u64>,
}

/// The constraints of one network. There may be too many to hold at once.
pub(super) type Rows<'a> = &'a mut dyn Iterator<Item = Row>;

impl Row {
    /// The rows of a network's own constraints.
    pub fn all_of(network: &AnyNetwork) -> impl Iterator<Item = Self> + '_ {
        network.constraints().map(|(tuple, set)| Self { tuple, relations: set.numbers() })
    }

    pub(super) fn is_universal(&self, calculus: &AnyCalculus) -> bool {
        self.relations.len() as u64 == calculus.relation_count()
    }

    /// The relations' names, with spaces between them.
    pub(super) fn spell(&self, calculus: &AnyCalculus) -> String {
        let mut text = String::with_capacity(8 * self.relations.len());
        for (place, &relation) in self.relations.iter().enumerate() {
            if place > 0 {
                text.push(' ');
            }
            calculus.push_name(relation, &mut text);
        }
        text
    }
}
