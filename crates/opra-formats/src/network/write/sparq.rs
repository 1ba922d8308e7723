//! A network as SparQ's list: `(A r B)`, or `(A B r C)` for three nodes.

use super::record::{Record, Rows};
use crate::network::aliases::Shown;
use crate::text::lisp;
use opra_calculi::Tuple;
use std::io::{self, Write};

/// SparQ fails on an empty label without a third node.
const FEWEST_NODES_FOR_AN_EMPTY_LABEL: usize = 3;

pub(super) fn write(record: &Record<'_>, rows: Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
    let calculus = record.calculus();
    let mut rows = rows.peekable();
    let mut shown = Shown::new(record.name, record.nodes);
    // It also fails on a network without a constraint.
    let starts_empty = rows.peek().is_some_and(|row| row.relations.is_empty());
    let fewest = if starts_empty { FEWEST_NODES_FOR_AN_EMPTY_LABEL } else { calculus.arity() };
    for _ in record.nodes.len()..fewest {
        shown.add_spare();
    }
    writeln!(out, "; name: {}", shown.title)?;
    record.write_comments(';', &shown, out)?;

    let symbols = lisp::symbols(&shown.nodes);
    let mut list = List { is_named: vec![false; symbols.len()], symbols, opening: "(", out };
    for row in rows {
        let names = row.spell(&calculus);
        list.push(row.tuple, &if row.relations.len() == 1 { names } else { format!("({names})") })?;
    }
    // There is no list of nodes, so an unconstrained one is said to have any relation to the first ones.
    for lone in 0..shown.nodes.len() {
        if !list.is_named[lone] {
            let via = (calculus.arity() == 3).then_some(1);
            list.push(Tuple { from: 0, via, to: lone.max(calculus.arity() - 1) }, "*")?;
        }
    }
    writeln!(list.out, ")")
}

/// The list that is being written.
struct List<'a> {
    symbols: Vec<String>,
    /// Whether a constraint has named each node.
    is_named: Vec<bool>,
    /// What goes before the next constraint.
    opening: &'static str,
    out: &'a mut dyn Write,
}

impl List<'_> {
    fn push(&mut self, tuple: Tuple, relations: &str) -> io::Result<()> {
        write!(self.out, "{}({} ", self.opening, self.symbols[tuple.from])?;
        if let Some(via) = tuple.via {
            write!(self.out, "{} ", self.symbols[via])?;
        }
        write!(self.out, "{relations} {})", self.symbols[tuple.to])?;
        for node in tuple.objects() {
            self.is_named[node] = true;
        }
        self.opening = "\n ";
        Ok(())
    }
}
