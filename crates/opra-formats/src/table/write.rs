//! Streams `opra-core`'s table, or that of another calculus, in each format.

use super::source::{Results, Source};
use crate::{Format, SCHEMA, write_atomically};
use opra_calculi::Operation;
use opra_relation::Granularity;
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::Path;

/// Rows that one thread formats at a time, and such pieces held in memory at once.
const PIECE_ROWS: usize = 512;
const PIECES: usize = 32;

/// About how many bytes the table takes in any format.
pub fn estimated_bytes(m: Granularity) -> f64 {
    // An entry has about 4m members of about six bytes.
    (m.relation_count() as f64).powi(2) * (16.0 + 22.0 * f64::from(m.get()))
}

/// A table, ready to write.
#[derive(Clone, Debug)]
pub struct Export {
    source: Source,
    names: Vec<String>,
    identity: usize,
}

/// The text around and between the parts of a row.
struct RowStyle {
    before: [&'static str; 3],
    between: &'static str,
    after: &'static str,
    /// Between two rows.
    join: &'static str,
}

impl Export {
    /// The largest m. Its table takes terabytes.
    pub const MAX_M: u32 = 64;

    /// Our table at one granularity. `upper` writes `S_0` for `s_0`: GQR tells them apart.
    pub fn new(m: Granularity, upper: bool) -> Result<Self, opra_core::Error> {
        if m.get() > Self::MAX_M {
            return Err(opra_core::Error::TooFine { what: "writing the table", limit: Self::MAX_M, m });
        }
        let names = m.relations().map(|relation| spelled(&relation.to_string(), upper)).collect();
        Ok(Self { source: Source::opra(m)?, names, identity: opra_core::identity(m).index() as usize })
    }

    /// The table of another calculus. `upper` writes its names in capitals.
    pub fn of(table: opra_calculi::Table, upper: bool) -> Result<Self, opra_calculi::Error> {
        let names = table.calculus().relations().iter().map(|name| spelled(name, upper)).collect();
        Ok(Self { identity: table.calculus().identity()?, names, source: Source::Derived(table) })
    }

    /// How many objects its relations have. GQR's format holds only two.
    pub fn arity(&self) -> usize {
        self.source.arity()
    }

    /// The number of rows of composition.
    pub fn rows(&self) -> u64 {
        (self.names.len() as u64).pow(2)
    }

    /// Writes the table; for GQR, the `.comp` file. `progress` is told the rows written so far.
    pub fn write(&self, format: Format, out: &mut dyn Write, progress: &dyn Fn(u64)) -> io::Result<()> {
        let (style, head, tail) = match format {
            Format::Gqr => {
                self.gqr_converses()?;
                (RowStyle { before: ["", " : ", " :: ( "], between: " ", after: " )", join: "\n" }, String::new(), "\n")
            }
            Format::Csv => {
                (RowStyle { before: ["", ",", ",("], between: " ", after: ")", join: "\n" }, "ab,bc,ac\n".into(), "\n")
            }
            Format::Sparq => (
                RowStyle { before: ["  (", " ", " ("], between: " ", after: "))", join: "\n" },
                self.sparq_head(),
                "))\n",
            ),
            Format::Json => {
                let before = ["{\"ab\":\"", "\",\"bc\":\"", "\",\"ac\":[\""];
                (RowStyle { before, between: "\",\"", after: "\"]}", join: ",\n" }, self.json_head(), "\n]}\n")
            }
        };
        out.write_all(head.as_bytes())?;
        self.write_rows(&style, out, progress)?;
        out.write_all(tail.as_bytes())
    }

    fn sparq_head(&self) -> String {
        let arity = if self.source.arity() == 2 { "binary" } else { "ternary" };
        let mut head = format!(
            "(def-calculus \"{} table\"\n :arity :{arity}\n :parametric? nil\n :consistency :unknown\n \
             :identity-relation {}\n :base-relations ({})\n",
            self.source.title(),
            self.names[self.identity],
            self.names.join(" ")
        );
        for &operation in Operation::unary(self.source.arity()) {
            let rows = self.unary_rows(operation, |relation, results| match results {
                [result] => format!("({relation} {result})"),
                _ => format!("({relation} ({}))", results.join(" ")),
            });
            head += &format!(" :{}-operation ({})\n", operation.name(), rows.join(" "));
        }
        head + " :composition-operation (\n"
    }

    fn json_head(&self) -> String {
        let (key, value) = self.source.json_field();
        let mut head =
            format!("{{\"schema\":{SCHEMA},\"{key}\":{value},\"identity\":\"{}\",\n", self.names[self.identity]);
        for &operation in Operation::unary(self.source.arity()) {
            let rows = self.unary_rows(operation, |relation, results| match (operation, results) {
                (Operation::Converse, [result]) => format!("\"{relation}\":\"{result}\""),
                _ => format!("\"{relation}\":{}", serde_json::json!(results)),
            });
            head += &format!("\"{}\":{{{}}},\n", operation.name(), rows.join(","));
        }
        head + "\"composition\":[\n"
    }

    fn gqr_converses(&self) -> io::Result<String> {
        let refusal = || {
            io::Error::other("GQR's format holds only binary relations with one converse each: use sparq, csv or json")
        };
        if self.source.arity() != 2 {
            return Err(refusal());
        }
        let row =
            |relation: &str, results: &[&str]| (results.len() == 1).then(|| format!("{relation} :: {}\n", results[0]));
        self.unary_rows(Operation::Converse, row).into_iter().collect::<Option<String>>().ok_or_else(refusal)
    }

    /// Writes a calculus that GQR loads as `opraM`, or by the calculus's name, when `folder` is its data folder.
    pub fn write_gqr_folder(&self, folder: &Path, progress: &dyn Fn(u64)) -> io::Result<()> {
        let (name, converses) = (self.source.stem(), self.gqr_converses()?);
        let inner = folder.join(&name).join("calculus");
        std::fs::create_dir_all(&inner)
            .map_err(|error| io::Error::new(error.kind(), format!("{}: cannot create: {error}", inner.display())))?;
        write_atomically(&inner.join(format!("{name}.comp")), |out| self.write(Format::Gqr, out, progress))?;
        let spec = format!(
            "comp_table_file {name}/calculus/{name}.comp\nconverse_file {name}/calculus/{name}.conv\n\
             weights {name}/calculus/{name}.weights\nidentity {}\ncalculus_size {}\n",
            self.names[self.identity],
            self.names.len()
        );
        let weights = self.names.iter().zip(self.source.weights()).map(|(name, weight)| format!("{name} {weight}\n"));
        // The description comes last, so that it never names a file that is not there.
        let files = [
            (inner.join(format!("{name}.conv")), converses),
            (inner.join(format!("{name}.weights")), weights.collect()),
            (folder.join(format!("{name}.spec")), spec),
        ];
        files.iter().try_for_each(|(path, text)| write_atomically(path, |out| out.write_all(text.as_bytes())))
    }

    fn unary_rows<T>(&self, operation: Operation, text: impl Fn(&str, &[&str]) -> T) -> Vec<T> {
        let row = |(relation, name): (usize, &String)| {
            let results = self.source.unary(operation, relation);
            text(name, &Vec::from_iter(results.into_iter().map(|result| &self.names[result][..])))
        };
        self.names.iter().enumerate().map(row).collect()
    }

    fn write_rows(&self, style: &RowStyle, out: &mut dyn Write, progress: &dyn Fn(u64)) -> io::Result<()> {
        let count = self.names.len() as u64;
        let mut pieces = vec![Vec::new(); PIECES];
        for first in (0..count * count).step_by(PIECES * PIECE_ROWS) {
            pieces.par_iter_mut().enumerate().for_each(|(place, text)| {
                let start = first + (place * PIECE_ROWS) as u64;
                let mut results = self.source.results();
                text.clear();
                for row in start..(start + PIECE_ROWS as u64).min(count * count) {
                    text.extend_from_slice(if row == 0 { b"" } else { style.join.as_bytes() });
                    self.format_row(style, [(row / count) as usize, (row % count) as usize], &mut results, text);
                }
            });
            pieces.iter().try_for_each(|text| out.write_all(text))?;
            progress((first + (PIECES * PIECE_ROWS) as u64).min(count * count));
        }
        Ok(())
    }

    fn format_row(&self, style: &RowStyle, [ab, bc]: [usize; 2], results: &mut Results, text: &mut Vec<u8>) {
        for part in [style.before[0], &self.names[ab], style.before[1], &self.names[bc], style.before[2]] {
            text.extend_from_slice(part.as_bytes());
        }
        let start = text.len();
        self.source.compose(ab, bc, results, |ac| {
            text.extend_from_slice(self.names[ac].as_bytes());
            text.extend_from_slice(style.between.as_bytes());
        });
        // Take back the last separator. With no result in JSON, take back the quotes around it.
        let unused_quote = usize::from(text.len() == start && style.after.starts_with('"'));
        text.truncate(text.len().saturating_sub(style.between.len()).max(start) - unused_quote);
        text.extend_from_slice(&style.after.as_bytes()[unused_quote..]);
    }
}

fn spelled(name: &str, upper: bool) -> String {
    if upper { name.to_uppercase() } else { name.to_owned() }
}
