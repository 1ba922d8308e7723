//! A network as GQR's `.csp`. It knows nodes by their numbers, so their names go in comments.

use super::record::{Record, Rows};
use crate::network::aliases::Shown;
use crate::network::case::Case;
use opra_calculi::AnyCalculus;
use std::io::{self, Write};

pub(super) fn write(record: &Record<'_>, rows: Rows<'_>, case: Option<Case>, out: &mut dyn Write) -> io::Result<()> {
    let calculus = record.calculus();
    let shown = Shown::new(record.name, record.nodes);
    writeln!(out, "{} # {}", record.nodes.len().saturating_sub(1), shown.title)?;
    record.write_comments('#', &shown, out)?;
    for (node, name) in shown.nodes.iter().enumerate() {
        if node.to_string() != *name {
            writeln!(out, "# node {node}: {name}")?;
        }
    }
    for row in rows {
        let mut names = row.spell(&calculus);
        if let AnyCalculus::Opra(m) = calculus {
            names = case.unwrap_or(Case::usual(m)).respell(names);
        }
        writeln!(out, " {} {} ( {names} )", row.tuple.from, row.tuple.to)?;
    }
    writeln!(out, ".")
}
