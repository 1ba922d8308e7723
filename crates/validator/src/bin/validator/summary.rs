//! The results of the main job as a terminal table, Markdown and JSON.

use indicatif::HumanCount;
use serde::Serialize;
use std::time::Duration;
use validator::{Options, Report};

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

    pub fn json(&self) -> serde_json::Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    pub fn table(&self) -> String {
        let times = self.times.iter().map(|time| format!("{:.2} s", time.as_secs_f64()));
        let mut rows: Vec<Vec<String>> = self.rows().collect();
        rows.iter_mut()
            .zip(["time".to_owned()].into_iter().chain(times))
            .for_each(|(row, time)| row.insert(row.len() - 1, time));
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let line = |row: &Vec<String>| {
            let cells: Vec<String> =
                row.iter().enumerate().map(|(column, cell)| format!("{cell:>0$}", width(column))).collect();
            cells.join("  ") + "\n"
        };
        format!("{}\n{}", rows.iter().map(line).collect::<String>(), self.conclusion())
    }

    pub fn markdown(&self) -> String {
        let mut rows: Vec<String> = self.rows().map(|row| format!("| {} |\n", row.join(" | "))).collect();
        rows.insert(1, format!("|{}\n", " ---: |".repeat(COLUMNS.len())));
        let hash = |report: &Report| Some(format!("| {} | `{}` |\n", report.m, report.table_sha256.as_ref()?));
        let hashes: String = self.results.iter().filter_map(hash).collect();
        let hashes = if self.orbits { hashes } else { format!("\n| m | table_sha256 |\n| ---: | --- |\n{hashes}") };
        format!("# Validation of OPRA_m against exact geometry\n\n{}\n{}{hashes}", rows.concat(), self.conclusion())
    }

    /// The header, then a row for each m.
    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        let row = |report: &Report| {
            let counts = [
                report.m.into(),
                report.relations,
                report.triples,
                report.admitted,
                report.realizable,
                report.witnessed,
            ];
            let table = report.represented.map_or(report.realizable, |whole| whole.realizable);
            let mut row = counts.map(|count| HumanCount(count).to_string()).to_vec();
            row.push(format!("{:.2}%", 100.0 * report.sampled_triples as f64 / table as f64));
            row.push(HumanCount(report.neighbor_edges.unwrap_or(0)).to_string());
            row.push(if report.passed() { "pass" } else { "FAIL" }.to_owned());
            row
        };
        [COLUMNS.map(String::from).to_vec()].into_iter().chain(self.results.iter().map(row))
    }

    fn conclusion(&self) -> String {
        let total = |count: fn(&Report) -> u64| HumanCount(self.results.iter().map(count).sum());
        let samples = self.results.first().map_or(0, |report| report.samples);
        let mut text = format!(
            "\"By sampling\" is the share of realizable triples that {} samples reached (seed {}).\n\
             \"Edges\" are those of the neighbourhood graph, each with a witness motion.\n",
            HumanCount(samples),
            self.seed
        );
        text.extend(self.assumes.map(|note| format!("{note}\n")));
        for report in &self.results {
            if let Some(whole) = report.represented {
                text += &format!(
                    "At m = {} the classes stand for {} realizable triples.\n",
                    report.m,
                    HumanCount(whole.realizable)
                );
            }
            for failure in &report.failures {
                let orbits = if self.orbits { " --orbits" } else { "" };
                text += &format!("\nm = {}: {failure}\n", report.m);
                text += &format!(
                    "  reproduce: validator --m {} --seed {} --samples {samples}{orbits}\n",
                    report.m, self.seed
                );
                text.extend(
                    failure.triple.map(|triple| format!("  look at it: opra witness --m {} {triple}\n", report.m)),
                );
            }
        }
        let (asked, witnessed) = (total(|report| report.triples), total(|report| report.witnessed));
        let verdict = if self.passed {
            "PASSED".to_owned()
        } else {
            format!("FAILED with {} counterexamples", total(|report| report.failure_count))
        };
        text + &format!("\n{verdict}: {asked} triples asked, {witnessed} witnesses checked.\n")
    }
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
        summary
            .push(validator::validate(Granularity::new(1).unwrap(), &all_but_one, &options).unwrap(), Duration::ZERO);
        let table = summary.table();
        for part in ["FAILED", "completeness fails on 0_0 0_0 0_2", "C = (", "validator --m 1 --seed 1 --samples 20000"]
        {
            assert!(table.contains(part), "{part} in {table}");
        }
    }
}
