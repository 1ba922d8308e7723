//! Streams `opra-core`'s table in each format.

use crate::{Format, SCHEMA, write_atomically};
use opra_core::{compose_into, converse};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet};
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

/// Our table at one granularity, ready to write.
#[derive(Clone, Debug)]
pub struct Export {
    relations: Vec<BaseRelation>,
    names: Vec<String>,
    empty: RelationSet,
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

    /// `upper` writes `S_0` for `s_0`: GQR tells them apart.
    pub fn new(m: Granularity, upper: bool) -> Result<Self, opra_core::Error> {
        if m.get() > Self::MAX_M {
            return Err(opra_core::Error::TooFine { what: "writing the table", limit: Self::MAX_M, m });
        }
        let name =
            |relation: BaseRelation| if upper { relation.to_string().to_uppercase() } else { relation.to_string() };
        Ok(Self {
            relations: m.relations().collect(),
            names: m.relations().map(name).collect(),
            empty: RelationSet::empty(m)?,
        })
    }

    /// Writes the table; for GQR, the `.comp` file. `progress` is told the rows written so far.
    pub fn write(&self, format: Format, out: &mut dyn Write, progress: &dyn Fn(u64)) -> io::Result<()> {
        let (m, identity) = (self.empty.m(), self.identity());
        let (style, head, tail) = match format {
            Format::Gqr => {
                (RowStyle { before: ["", " : ", " :: ( "], between: " ", after: " )", join: "\n" }, String::new(), "\n")
            }
            Format::Csv => {
                (RowStyle { before: ["", ",", ",("], between: " ", after: ")", join: "\n" }, "ab,bc,ac\n".into(), "\n")
            }
            Format::Sparq => {
                let head = format!(
                    "(def-calculus \"OPRA-{m} table\"\n :arity :binary\n :parametric? nil\n :consistency :unknown\n \
                     :identity-relation {identity}\n :base-relations ({})\n :converse-operation ({})\n :composition-operation (\n",
                    self.names.join(" "),
                    self.converses(|relation, converse| format!("({relation} {converse})")).join(" ")
                );
                (RowStyle { before: ["  (", " ", " ("], between: " ", after: "))", join: "\n" }, head, "))\n")
            }
            Format::Json => {
                let head = format!(
                    "{{\"schema\":{SCHEMA},\"m\":{m},\"identity\":\"{identity}\",\n\"converse\":{{{}}},\n\"composition\":[\n",
                    self.converses(|relation, converse| format!("\"{relation}\":\"{converse}\"")).join(",")
                );
                (
                    RowStyle {
                        before: ["{\"ab\":\"", "\",\"bc\":\"", "\",\"ac\":[\""],
                        between: "\",\"",
                        after: "\"]}",
                        join: ",\n",
                    },
                    head,
                    "\n]}\n",
                )
            }
        };
        out.write_all(head.as_bytes())?;
        self.write_rows(&style, out, progress)?;
        out.write_all(tail.as_bytes())
    }

    /// Writes a calculus that GQR loads as `opraM` when `folder` is its data folder.
    pub fn write_gqr_folder(&self, folder: &Path, progress: &dyn Fn(u64)) -> io::Result<()> {
        let name = format!("opra{}", self.empty.m());
        let inner = folder.join(&name).join("calculus");
        std::fs::create_dir_all(&inner)
            .map_err(|error| io::Error::new(error.kind(), format!("{}: cannot create: {error}", inner.display())))?;
        write_atomically(&inner.join(format!("{name}.comp")), |out| self.write(Format::Gqr, out, progress))?;
        let spec = format!(
            "comp_table_file {name}/calculus/{name}.comp\nconverse_file {name}/calculus/{name}.conv\n\
             weights {name}/calculus/{name}.weights\nidentity {}\ncalculus_size {}\n",
            self.identity(),
            self.names.len()
        );
        let converses = self.converses(|relation, converse| format!("{relation} :: {converse}\n")).concat();
        // The description comes last, so that it never names a file that is not there.
        let files = [
            (inner.join(format!("{name}.conv")), converses),
            (inner.join(format!("{name}.weights")), self.weights()),
            (folder.join(format!("{name}.spec")), spec),
        ];
        files.iter().try_for_each(|(path, text)| write_atomically(path, |out| out.write_all(text.as_bytes())))
    }

    fn identity(&self) -> &str {
        &self.names[opra_core::identity(self.empty.m()).index() as usize]
    }

    fn converses(&self, text: impl Fn(&str, &str) -> String) -> Vec<String> {
        self.relations
            .iter()
            .zip(&self.names)
            .map(|(&relation, name)| text(name, &self.names[converse(relation).index() as usize]))
            .collect()
    }

    fn compose(&self, ab: BaseRelation, bc: BaseRelation, set: &mut RelationSet) {
        set.clear();
        compose_into(ab, bc, set).expect("an export has one granularity");
    }

    /// GQR tries light relations first. A weight is the mean size of a relation's compositions,
    /// which turning a heading by π/m does not change.
    fn weights(&self) -> String {
        let m = self.empty.m();
        let mut set = self.empty.clone();
        let mut mean_size = |ab: BaseRelation| {
            let sizes = self.relations.iter().map(|&bc| {
                self.compose(ab, bc, &mut set);
                set.len()
            });
            sizes.sum::<usize>().div_ceil(self.relations.len())
        };
        let apart = [0, 1].map(|i| [0, 1].map(|j| mean_size(m.apart(i, j))));
        let same = [0, 1].map(|i| mean_size(m.same(i)));
        let weight = |relation: BaseRelation| match relation.parts() {
            Apart(i, j) => apart[i.get() as usize % 2][j.get() as usize % 2],
            Same(i) => same[i.get() as usize % 2],
        };
        self.relations
            .iter()
            .zip(&self.names)
            .map(|(&relation, name)| format!("{name} {}\n", weight(relation)))
            .collect()
    }

    fn write_rows(&self, style: &RowStyle, out: &mut dyn Write, progress: &dyn Fn(u64)) -> io::Result<()> {
        let count = self.relations.len() as u64;
        let mut pieces = vec![Vec::new(); PIECES];
        for first in (0..count * count).step_by(PIECES * PIECE_ROWS) {
            pieces.par_iter_mut().enumerate().for_each(|(place, text)| {
                let start = first + (place * PIECE_ROWS) as u64;
                let mut set = self.empty.clone();
                text.clear();
                for row in start..(start + PIECE_ROWS as u64).min(count * count) {
                    text.extend_from_slice(if row == 0 { b"" } else { style.join.as_bytes() });
                    self.format_row(style, [(row / count) as usize, (row % count) as usize], &mut set, text);
                }
            });
            pieces.iter().try_for_each(|text| out.write_all(text))?;
            progress((first + (PIECES * PIECE_ROWS) as u64).min(count * count));
        }
        Ok(())
    }

    fn format_row(&self, style: &RowStyle, [ab, bc]: [usize; 2], set: &mut RelationSet, text: &mut Vec<u8>) {
        self.compose(self.relations[ab], self.relations[bc], set);
        for part in [style.before[0], &self.names[ab], style.before[1], &self.names[bc], style.before[2]] {
            text.extend_from_slice(part.as_bytes());
        }
        for ac in set.indices() {
            text.extend_from_slice(self.names[ac].as_bytes());
            text.extend_from_slice(style.between.as_bytes());
        }
        // A composition is never empty, so there is a separator to take back.
        text.truncate(text.len() - style.between.len());
        text.extend_from_slice(style.after.as_bytes());
    }
}
