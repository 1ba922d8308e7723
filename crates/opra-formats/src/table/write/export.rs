//! Streams a table in each format. Rows are formatted on all threads, and written in order.

use super::source::{Scratch, Source};
use super::style::Style;
use super::telling::Telling;
use crate::{Format, SCHEMA, write_atomically};
use opra_calculi::Operation;
use opra_relation::{Granularity, Watch};
use rayon::prelude::*;
use std::io::{self, ErrorKind, Write};
use std::ops::Range;
use std::path::Path;

/// The rows that one thread formats at a time.
const PIECE_ROWS: u64 = 512;
/// The pieces that are held in memory at once.
const BATCH_PIECES: usize = 32;
const BATCH_ROWS: u64 = BATCH_PIECES as u64 * PIECE_ROWS;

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

impl Export {
    /// The largest m. Its table takes terabytes.
    pub const MAX_M: u32 = 64;

    /// Our table at one granularity. `upper` writes `S_0` for `s_0`: GQR tells them apart.
    pub fn new(m: Granularity, upper: bool) -> Result<Self, opra_core::Error> {
        if m.get() > Self::MAX_M {
            return Err(opra_core::Error::TooFine { what: "writing the table", limit: Self::MAX_M, m });
        }
        let names = m.relations().map(|relation| spelled(&relation.to_string(), upper)).collect();
        Ok(Self { source: Source::opra(m), names, identity: opra_core::identity(m).index() as usize })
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

    /// Writes the table; for GQR, the `.comp` file. The watch's steps are the [`rows`](Self::rows).
    /// A stop is an error of the kind [`ErrorKind::Interrupted`].
    pub fn write_watched(&self, format: Format, out: &mut dyn Write, watch: &Watch) -> io::Result<()> {
        let head = match format {
            Format::Gqr => {
                // The converses are not in this file, but GQR could not use it without them.
                self.gqr_converses()?;
                String::new()
            }
            Format::Csv => "ab,bc,ac\n".to_owned(),
            Format::Sparq => self.sparq_head(),
            Format::Json => self.json_head(),
        };
        let style = Style::of(format);
        out.write_all(head.as_bytes())?;
        self.write_rows(&style, out, watch)?;
        out.write_all(style.tail.as_bytes())
    }

    /// As [`write_watched`](Self::write_watched). `progress` is told the rows written so far.
    pub fn write(&self, format: Format, out: &mut dyn Write, progress: &dyn Fn(u64)) -> io::Result<()> {
        let watch = Watch::default();
        self.write_watched(format, &mut Telling::new(out, &watch, progress), &watch)
    }

    /// Writes a calculus that GQR loads as `opraM`, or by the calculus's name, when `folder` is its data folder.
    /// The watch works as in [`write_watched`](Self::write_watched), and a stop replaces no file.
    pub fn write_gqr_folder_watched(&self, folder: &Path, watch: &Watch) -> io::Result<()> {
        self.fill_gqr_folder(folder, &|out| self.write_watched(Format::Gqr, out, watch))
    }

    /// As [`write_gqr_folder_watched`](Self::write_gqr_folder_watched). `progress` is told the rows written so far.
    pub fn write_gqr_folder(&self, folder: &Path, progress: &dyn Fn(u64)) -> io::Result<()> {
        self.fill_gqr_folder(folder, &|out| self.write(Format::Gqr, out, progress))
    }

    fn fill_gqr_folder(&self, folder: &Path, write_rows: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let name = self.source.stem();
        let converses = self.gqr_converses()?;
        let inner = folder.join(&name).join("calculus");
        std::fs::create_dir_all(&inner)
            .map_err(|error| io::Error::new(error.kind(), format!("{}: cannot create: {error}", inner.display())))?;
        write_atomically(&inner.join(format!("{name}.comp")), write_rows)?;
        save(&inner.join(format!("{name}.conv")), &converses)?;
        save(&inner.join(format!("{name}.weights")), &self.gqr_weights())?;
        // The description comes last, so that it never names a file that is not there.
        save(&folder.join(format!("{name}.spec")), &self.gqr_spec())
    }

    fn gqr_converses(&self) -> io::Result<String> {
        const REFUSAL: &str = "GQR's format holds only binary relations with one converse each: use sparq, csv or json";
        if self.arity() != 2 {
            return Err(io::Error::other(REFUSAL));
        }
        let mut text = String::new();
        for (relation, name) in self.names.iter().enumerate() {
            let [converse] = self.unary(Operation::Converse, relation)[..] else {
                return Err(io::Error::other(REFUSAL));
            };
            text += &format!("{name} :: {converse}\n");
        }
        Ok(text)
    }

    fn gqr_weights(&self) -> String {
        self.names.iter().zip(self.source.weights()).map(|(name, weight)| format!("{name} {weight}\n")).collect()
    }

    fn gqr_spec(&self) -> String {
        let stem = format!("{0}/calculus/{0}", self.source.stem());
        format!(
            "comp_table_file {stem}.comp\nconverse_file {stem}.conv\nweights {stem}.weights\n\
             identity {}\ncalculus_size {}\n",
            self.names[self.identity],
            self.names.len()
        )
    }

    fn sparq_head(&self) -> String {
        let arity = if self.arity() == 2 { "binary" } else { "ternary" };
        let mut head = format!(
            "(def-calculus \"{} table\"\n :arity :{arity}\n :parametric? nil\n :consistency :unknown\n \
             :identity-relation {}\n :base-relations ({})\n",
            self.source.title(),
            self.names[self.identity],
            self.names.join(" ")
        );
        for &operation in Operation::unary(self.arity()) {
            let mut rows = Vec::new();
            for (relation, name) in self.names.iter().enumerate() {
                rows.push(match &self.unary(operation, relation)[..] {
                    [result] => format!("({name} {result})"),
                    results => format!("({name} ({}))", results.join(" ")),
                });
            }
            head += &format!(" :{}-operation ({})\n", operation.name(), rows.join(" "));
        }
        head + " :composition-operation (\n"
    }

    fn json_head(&self) -> String {
        let identity = &self.names[self.identity];
        let mut head = format!("{{\"schema\":{SCHEMA},{},\"identity\":\"{identity}\",\n", self.source.json_field());
        for &operation in Operation::unary(self.arity()) {
            let mut rows = Vec::new();
            for (relation, name) in self.names.iter().enumerate() {
                rows.push(match (operation, &self.unary(operation, relation)[..]) {
                    (Operation::Converse, [result]) => format!("\"{name}\":\"{result}\""),
                    (_, results) => format!("\"{name}\":{}", serde_json::Value::from(results)),
                });
            }
            head += &format!("\"{}\":{{{}}},\n", operation.name(), rows.join(","));
        }
        head + "\"composition\":[\n"
    }

    /// The names of the results of an operation with one operand.
    fn unary(&self, operation: Operation, relation: usize) -> Vec<&str> {
        self.source.unary(operation, relation).into_iter().map(|result| self.names[result].as_str()).collect()
    }

    fn write_rows(&self, style: &Style, out: &mut dyn Write, watch: &Watch) -> io::Result<()> {
        let mut pieces = vec![Vec::new(); BATCH_PIECES];
        for batch_start in (0..self.rows()).step_by(BATCH_ROWS as usize) {
            if watch.is_stopped() {
                return Err(io::Error::new(ErrorKind::Interrupted, "the work was stopped"));
            }
            let batch_end = self.rows().min(batch_start + BATCH_ROWS);
            pieces.par_iter_mut().enumerate().for_each(|(place, text)| {
                let start = batch_start + place as u64 * PIECE_ROWS;
                self.format_rows(start..batch_end.min(start + PIECE_ROWS), style, text);
            });
            for text in &pieces {
                out.write_all(text)?;
            }
            watch.advance(batch_end - batch_start);
        }
        Ok(())
    }

    /// Replaces `text` with these rows.
    fn format_rows(&self, rows: Range<u64>, style: &Style, text: &mut Vec<u8>) {
        let count = self.names.len() as u64;
        let mut scratch = Scratch::default();
        text.clear();
        for row in rows {
            if row > 0 {
                text.extend_from_slice(style.between_rows.as_bytes());
            }
            let ab = (row / count) as usize;
            let bc = (row % count) as usize;
            for part in [style.before_ab, &self.names[ab], style.before_bc, &self.names[bc], style.before_results] {
                text.extend_from_slice(part.as_bytes());
            }
            let mut has_results = false;
            self.source.compose(ab, bc, &mut scratch, |ac| {
                let before = if has_results { style.between_results } else { style.quote };
                text.extend_from_slice(before.as_bytes());
                text.extend_from_slice(self.names[ac].as_bytes());
                has_results = true;
            });
            if has_results {
                text.extend_from_slice(style.quote.as_bytes());
            }
            text.extend_from_slice(style.after_results.as_bytes());
        }
    }
}

fn save(path: &Path, text: &str) -> io::Result<()> {
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

fn spelled(name: &str, upper: bool) -> String {
    if upper { name.to_uppercase() } else { name.to_owned() }
}
