//! The results of the main job as a terminal table, Markdown and JSON.

use indicatif::HumanCount;
use serde::Serialize;
use std::time::Duration;
use validator::{Failure, Options, Report};

const ORBITS_NOTE: &str = "With --orbits, one triple of each class under turning the three headings by π/m was checked. \
    This assumes that the predicate has that symmetry.";
const COLUMNS: [&str; 9] =
    ["m", "relations", "triples asked", "admitted", "realizable", "witnessed", "by sampling", "edges", "verdict"];

#[derive(Serialize)]
pub struct Summary {
    schema: u32,
    passed: bool,
    seed: u64,
    orbits: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumes: Option<&'static str>,
    results: Vec<Report>,
    /// Never written to a report, which has to be the same on every machine.
    #[serde(skip)]
    times: Vec<Duration>,
}

impl Summary {
    pub fn new(options: &Options) -> Self {
        let assumes = options.orbits.then_some(ORBITS_NOTE);
        Self {
            schema: opra_formats::SCHEMA,
            passed: true,
            seed: options.seed,
            orbits: options.orbits,
            assumes,
            results: Vec::new(),
            times: Vec::new(),
        }
    }

    pub fn push(&mut self, report: Report, time: Duration) {
        self.passed &= report.passed();
        self.results.push(report);
        self.times.push(time);
    }

    pub fn passed(&self) -> bool {
        self.passed
    }

    /// For the terminal: aligned columns, with the time before the verdict.
    pub fn table(&self) -> String {
        let before_verdict = COLUMNS.len() - 1;
        let mut rows = self.rows();
        rows[0].insert(before_verdict, "time".to_owned());
        for (row, time) in rows[1..].iter_mut().zip(&self.times) {
            row.insert(before_verdict, format!("{:.2} s", time.as_secs_f64()));
        }
        format!("{}\n{}", aligned(&rows), self.conclusion())
    }

    pub fn markdown(&self) -> String {
        let mut text = "# Validation of OPRA_m against exact geometry\n\n".to_owned();
        for (place, row) in self.rows().iter().enumerate() {
            text += &format!("| {} |\n", row.join(" | "));
            if place == 0 {
                text += &format!("|{}\n", " ---: |".repeat(COLUMNS.len()));
            }
        }
        text += "\n";
        text += &self.conclusion();
        if !self.orbits {
            text += "\n| m | table_sha256 |\n| ---: | --- |\n";
        }
        for report in &self.results {
            if let Some(hash) = &report.table_sha256 {
                text += &format!("| {} | `{hash}` |\n", report.m);
            }
        }
        text
    }

    /// The header, then a row for each m.
    fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![COLUMNS.iter().map(|&column| column.to_owned()).collect()];
        rows.extend(self.results.iter().map(cells));
        rows
    }

    fn conclusion(&self) -> String {
        let samples = self.results.first().map_or(0, |report| report.samples);
        let mut text = format!(
            "\"By sampling\" is the share of realizable triples that {} samples reached (seed {}).\n\
             \"Edges\" are those of the neighbourhood graph, each with a witness motion.\n",
            HumanCount(samples),
            self.seed
        );
        if let Some(note) = self.assumes {
            text += &format!("{note}\n");
        }
        for report in &self.results {
            if let Some(whole) = report.represented {
                let realizable = HumanCount(whole.realizable);
                text += &format!("At m = {} the classes stand for {realizable} realizable triples.\n", report.m);
            }
            for failure in &report.failures {
                text += &self.describe_failure(report, failure);
            }
        }
        text + &self.verdict()
    }

    fn describe_failure(&self, report: &Report, failure: &Failure) -> String {
        let Report { m, samples, .. } = report;
        let orbits = if self.orbits { " --orbits" } else { "" };
        let mut text = format!("\nm = {m}: {failure}\n");
        text += &format!("  reproduce: validator --m {m} --seed {} --samples {samples}{orbits}\n", self.seed);
        if let Some(triple) = failure.triple {
            text += &format!("  look at it: opra witness --m {m} {triple}\n");
        }
        text
    }

    fn verdict(&self) -> String {
        let total = |count: fn(&Report) -> u64| HumanCount(self.results.iter().map(count).sum());
        let verdict = if self.passed {
            "PASSED".to_owned()
        } else {
            format!("FAILED with {} counterexamples", total(|report| report.failure_count))
        };
        let asked = total(|report| report.triples);
        let witnessed = total(|report| report.witnessed);
        format!("\n{verdict}: {asked} triples asked, {witnessed} witnesses checked.\n")
    }
}

/// One cell for each of the [`COLUMNS`].
fn cells(report: &Report) -> Vec<String> {
    let mut cells = Vec::new();
    let m = report.m.into();
    for count in [m, report.relations, report.triples, report.admitted, report.realizable, report.witnessed] {
        cells.push(HumanCount(count).to_string());
    }
    // Samples fall anywhere in the table, also with orbits.
    let realizable = report.represented.map_or(report.realizable, |whole| whole.realizable);
    cells.push(format!("{:.2}%", 100.0 * report.sampled_triples as f64 / realizable as f64));
    cells.push(HumanCount(report.neighbor_edges.unwrap_or(0)).to_string());
    cells.push(if report.passed() { "pass" } else { "FAIL" }.to_owned());
    cells
}

/// Lines in which each column is flush right.
fn aligned(rows: &[Vec<String>]) -> String {
    let mut text = String::new();
    for row in rows {
        let mut padded = Vec::new();
        for (column, cell) in row.iter().enumerate() {
            let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
            padded.push(format!("{cell:>width$}"));
        }
        text += &padded.join("  ");
        text += "\n";
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use opra_relation::{Granularity, Triple};

    #[test]
    fn a_failure_shows_its_triple_direction_coordinates_and_command() {
        let options = Options::default();
        let all_but_one = |triple: Triple| opra_core::opra(triple) && triple.to_string() != "0_0 0_0 0_2";
        let mut summary = Summary::new(&options);
        let report = validator::validate(Granularity::new(1).unwrap(), &all_but_one, &options).unwrap();
        summary.push(report, Duration::ZERO);
        let table = summary.table();
        for part in ["FAILED", "completeness fails on 0_0 0_0 0_2", "C = (", "validator --m 1 --seed 1 --samples 20000"]
        {
            assert!(table.contains(part), "{part} in {table}");
        }
    }
}
