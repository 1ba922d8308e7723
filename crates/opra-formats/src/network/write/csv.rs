//! Networks as CSV, a row for each constraint.

use super::record::{Record, Row, Rows};
use crate::network::statement::Statement;
use crate::text::sheet::{guarded, write_row};
use opra_calculi::Tuple;
use std::collections::HashSet;
use std::io::{self, Write};

/// The networks of one file.
#[derive(Default)]
pub(super) struct Sheet {
    /// CSV tells networks apart by name alone.
    used_names: HashSet<String>,
}

impl Sheet {
    pub(super) fn write(&mut self, record: &Record<'_>, rows: Rows<'_>, mut out: &mut dyn Write) -> io::Result<()> {
        let calculus = record.calculus();
        let is_ternary = calculus.arity() == 3;
        if self.used_names.is_empty() {
            writeln!(out, "network,verdict,from,{}to,relations,notes,calculus", if is_ternary { "via," } else { "" })?;
        }
        let name = self.unused_name(record.name);
        // Every row states the calculus, so that rows can be sorted, picked and joined.
        let stated = Statement::of(&calculus).word();
        // Only the first row has the notes.
        let mut notes = record.notes.join("; ");
        let mut write_cells = |nodes: Vec<&str>, relations: &str| {
            let notes = std::mem::take(&mut notes);
            let cells = [&name, record.verdict].into_iter().chain(nodes).chain([relations, &notes, &stated]);
            write_row(&mut out, cells.map(|cell| guarded(cell).into_owned()))
        };
        if record.nodes.is_empty() {
            return write_cells(vec![""; calculus.arity()], "?");
        }
        let mut write_constraint = |row: &Row| {
            let nodes = row.tuple.objects().map(|node| &record.nodes[node][..]).collect();
            write_cells(nodes, &format!("({})", row.spell(&calculus)))
        };

        let mut is_named = vec![false; record.nodes.len()];
        for row in rows {
            write_constraint(&row)?;
            for node in row.tuple.objects() {
                is_named[node] = true;
            }
        }
        // There is no list of nodes, so an unconstrained one gets the relation that it has to itself.
        for lone in (0..record.nodes.len()).filter(|&node| !is_named[node]) {
            let relations = match calculus.of_one_object() {
                Some(relation) => vec![relation],
                None => (0..calculus.relation_count()).collect(),
            };
            write_constraint(&Row {
                tuple: Tuple { from: lone, via: is_ternary.then_some(lone), to: lone },
                relations,
            })?;
        }
        Ok(())
    }

    fn unused_name(&mut self, wanted: &str) -> String {
        let mut name = if wanted.is_empty() { "network" } else { wanted }.to_owned();
        while !self.used_names.insert(name.clone()) {
            name = format!("{name}-{}", self.used_names.len() + 1);
        }
        name
    }
}
