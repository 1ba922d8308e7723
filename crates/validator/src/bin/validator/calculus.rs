//! `validator --calculus`: validates other calculi, and prints the result for each as it comes.

use crate::arguments::ProofArguments;
use crate::output::{json, print, save};
use indicatif::HumanCount;
use opra_calculi::Calculus;
use opra_reason::Limits;
use opra_relation::Granularity;
use serde::Serialize;
use std::error::Error;
use validator::{CalculusReport, validate_calculus};

/// The granularities of `opra-star` without `--m`.
const USUAL_GRANULARITIES: &str = "1..2";

#[derive(Serialize)]
struct Output<'a> {
    schema: u32,
    passed: bool,
    results: &'a [CalculusReport],
}

impl<'a> Output<'a> {
    fn of(results: &'a [CalculusReport]) -> Self {
        Self { schema: opra_formats::SCHEMA, passed: results.iter().all(|report| report.passed), results }
    }
}

pub fn run(
    arguments: &ProofArguments,
    name: &str,
    granularities: Option<&[Granularity]>,
) -> Result<bool, Box<dyn Error>> {
    let mut reports = Vec::new();
    for calculus in chosen_calculi(name, granularities)? {
        let report = validate_calculus(&calculus, &Limits::default())?;
        if let Some(folder) = &arguments.report_dir {
            let text = json(&Output::of(std::slice::from_ref(&report)))?;
            save(folder, &format!("calculus-{}.json", report.calculus), &text)?;
        }
        if !arguments.json {
            print(&describe(&report))?;
        }
        reports.push(report);
    }
    let output = Output::of(&reports);
    if arguments.json {
        print(&json(&output)?)?;
    } else {
        print(if output.passed { "PASSED\n" } else { "FAILED\n" })?;
    }
    Ok(output.passed)
}

/// The calculus of this name, or all. `opra-star` stands for one at each granularity, and no other takes one.
fn chosen_calculi(name: &str, granularities: Option<&[Granularity]>) -> Result<Vec<Calculus>, Box<dyn Error>> {
    let is_all = name.eq_ignore_ascii_case("all");
    let names = if is_all { Calculus::names() } else { vec![name.to_lowercase()] };
    let usual = validator::parse_granularities(USUAL_GRANULARITIES)?;
    let mut calculi = Vec::new();
    for name in names {
        let chosen =
            if name == "opra-star" { granularities.or(Some(&usual)) } else { granularities.filter(|_| !is_all) };
        match chosen {
            Some(chosen) => {
                for &m in chosen {
                    calculi.push(Calculus::named(&name, Some(m))?);
                }
            }
            None => calculi.push(Calculus::named(&name, None)?),
        }
    }
    Ok(calculi)
}

fn describe(report: &CalculusReport) -> String {
    let CalculusReport { calculus, relations, excluded_by, undecided, .. } = report;
    let mut text = format!(
        "{calculus}: {relations} relations, {} triples, {} undecided; the rest excluded by {excluded_by}\n",
        HumanCount(report.triples as u64),
        undecided.len()
    );
    for entry in undecided {
        text += &format!("  undecided: {entry}\n");
    }
    for check in report.checks.iter().filter(|check| check.failure_count > 0) {
        text += &format!("  \"{}\" fails in {} of {} cases\n", check.name, check.failure_count, check.cases);
        for failure in &check.failures {
            text += &format!("    {failure}\n");
        }
    }
    text
}
