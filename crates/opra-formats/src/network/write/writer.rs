//! The one writer of networks.

use super::csv::Sheet;
use super::record::{Record, Row, Rows};
use super::{gqr, json, peers, sparq};
use crate::Format;
use crate::network::case::Case;
use crate::network::statement::Statement;
use opra_calculi::{AnyCalculus, AnyNetwork, Tuple};
use opra_relation::{BaseRelation, Network};
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::io::{self, Write};

/// Writes one network after another in one format.
pub struct Writer<W> {
    out: W,
    style: Style,
}

/// All of a writer but its output.
struct Style {
    format: Format,
    case: Option<Case>,
    sheet: Sheet,
}

/// A constraint between two node numbers.
type Edge = (usize, usize, Vec<BaseRelation>);

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W, format: Format) -> Self {
        Self { out, style: Style { format, case: None, sheet: Sheet::default() } }
    }

    /// Spells same-position relations so for GQR, which passes over a name in another letter case.
    /// By default that is `s_0`, but at m = 4 both `s_0` and `S_0`: its own calculus there has capitals.
    pub fn with_case(mut self, case: Option<Case>) -> Self {
        self.style.case = case;
        self
    }

    /// The format that it writes.
    pub fn format(&self) -> Format {
        self.style.format
    }

    /// What is written to.
    pub fn output(&mut self) -> &mut W {
        &mut self.out
    }

    /// Fails if the format cannot hold networks of this calculus.
    pub fn check(&self, calculus: &AnyCalculus) -> io::Result<()> {
        self.style.check(calculus)
    }

    /// Writes a network's own constraints, with a record [of it](Record::of).
    pub fn write_any(&mut self, record: &Record<'_>, network: &AnyNetwork) -> io::Result<()> {
        self.style.write_network(record, network, &mut self.out)
    }

    /// Writes constraints as they come. SparQ needs the nodes of each to differ, and the same nodes once.
    #[doc(hidden)]
    pub fn write_rows(&mut self, record: &Record<'_>, rows: &mut dyn Iterator<Item = Row>) -> io::Result<()> {
        self.style.write_rows(record, rows, &mut self.out)
    }

    /// [`write_any`](Self::write_any) for a network of OPRA.
    pub fn write_network(&mut self, record: &Record<'_>, network: &Network) -> io::Result<()> {
        self.write_any(record, &network.clone().into())
    }

    /// Writes OPRA constraints, given as two places in the record's nodes and the relations between
    /// them. Universal ones are left out. SparQ needs the places to differ, and each pair once.
    pub fn write(&mut self, record: &Record<'_>, constraints: impl Iterator<Item = Edge>) -> io::Result<()> {
        let row = |(from, to, relations): Edge| Row {
            tuple: Tuple::pair(from, to),
            relations: relations.into_iter().map(BaseRelation::index).collect(),
        };
        let mut has_other_m = false;
        let mut fitting = constraints.take_while(|(.., relations)| {
            has_other_m = relations.iter().any(|relation| relation.m() != record.m);
            !has_other_m
        });
        self.write_rows(record, &mut fitting.by_ref().map(row))?;
        drop(fitting);
        if has_other_m { Err(io::Error::other("the record is for another m than a relation")) } else { Ok(()) }
    }

    /// [`write_any`](Self::write_any) for a network of another calculus, with the parts of its record.
    pub fn write_in(
        &mut self,
        network: &opra_calculi::Network,
        verdict: &str,
        notes: &[String],
        fields: &Map<String, Value>,
    ) -> io::Result<()> {
        let network = network.clone().into();
        let mut record = Record::of(&network, verdict);
        record.notes = notes.to_vec();
        record.fields = fields.clone();
        self.write_any(&record, &network)
    }
}

impl Style {
    fn check(&self, calculus: &AnyCalculus) -> io::Result<()> {
        if self.format == Format::Gqr && calculus.arity() == 3 {
            let cause =
                format!("GQR's format relates two nodes, and {} three: use sparq, csv or json", calculus.name());
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    fn write_network(&mut self, record: &Record<'_>, network: &AnyNetwork, out: &mut dyn Write) -> io::Result<()> {
        if Statement::of(&record.calculus()) != Statement::of(&network.calculus()) {
            return Err(io::Error::other("the record is for another calculus or m than the network"));
        }
        let for_peers = match self.format {
            Format::Gqr => peers::without_loops(network),
            Format::Sparq => peers::without_loops(network).and_then(peers::each_tuple_once),
            _ => Ok(Cow::Borrowed(network)),
        };
        let for_peers = for_peers.map_err(io::Error::other)?;
        let mut record = record.clone();
        // A node that contradicts itself may have been given others.
        if for_peers.nodes().len() > network.nodes().len() {
            record.nodes = for_peers.nodes();
        }
        self.write_rows(&record, &mut Row::all_of(&for_peers), out)
    }

    fn write_rows(&mut self, record: &Record<'_>, rows: Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
        let calculus = record.calculus();
        self.check(&calculus)?;
        let rows = &mut rows.filter(|row| !row.is_universal(&calculus));
        match self.format {
            Format::Gqr => gqr::write(record, rows, self.case, out),
            Format::Sparq => sparq::write(record, rows, out),
            Format::Csv => self.sheet.write(record, rows, out),
            Format::Json => json::write(record, rows, out),
        }
    }
}
