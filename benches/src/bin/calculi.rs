//! How long deriving each other calculus's table takes, and auditing that table from its text.

use opra_calculi::{Calculus, Table};
use opra_formats::table::Export;
use opra_formats::{Format, Input};
use std::error::Error;
use std::io::{self, Write};
use std::time::Instant;

const FINEST_STAR: u32 = 4;

fn main() -> Result<(), Box<dyn Error>> {
    let (limits, mut out) = (Default::default(), io::stdout());
    writeln!(
        out,
        "| calculus | relations | triples | undecided | table | audit |\n| --- | ---: | ---: | ---: | ---: | ---: |"
    )?;
    for calculus in Calculus::all(FINEST_STAR)? {
        let (start, mut text) = (Instant::now(), Vec::new());
        let table = Table::derive(&calculus, &limits)?;
        let (name, relations) = (calculus.name(), calculus.relations().len());
        let (triples, undecided) = (table.composition().count(), table.undecided().len());
        Export::of(table, false)?.write(Format::Sparq, &mut text, &|_| ())?;
        let (writing, start) = (start.elapsed().as_secs_f64(), Instant::now());
        let (_, audit) = validator::audit::audit_file(Input::from_bytes(name, text)?, None, None, &limits)?;
        let auditing = start.elapsed().as_secs_f64();
        assert!(audit.passed, "our own table of {name} fails");
        writeln!(out, "| `{name}` | {relations} | {triples} | {undecided} | {writing:.1} s | {auditing:.1} s |")?;
    }
    Ok(())
}
