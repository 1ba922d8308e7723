//! `validator --calculus`.

use crate::arguments::ProofArguments;
use indicatif::HumanCount;
use opra_calculi::Calculus;
use opra_relation::Granularity;
use serde_json::json;
use std::error::Error;
use validator::{CalculusReport, validate_calculus};

pub fn run(arguments: &ProofArguments, name: &str, granularities: &[Granularity]) -> Result<bool, Box<dyn Error>> {
    let mut calculi = Vec::new();
    for name in if name.eq_ignore_ascii_case("all") { Calculus::names() } else { vec![name.to_lowercase()] } {
        let each_m = if name == "opra-star" { granularities.iter().copied().map(Some).collect() } else { vec![None] };
        calculi.extend(each_m.into_iter().map(|m| Calculus::named(&name, m)).collect::<Result<Vec<_>, _>>()?);
    }
    let mut reports = Vec::new();
    for calculus in &calculi {
        let report = validate_calculus(calculus, &Default::default())?;
        if let Some(folder) = &arguments.report_dir {
            crate::save(
                folder,
                &format!("calculus-{}.json", report.calculus),
                &to_json(std::slice::from_ref(&report))?,
            )?;
        }
        if !arguments.json {
            crate::print(&describe(&report))?;
        }
        reports.push(report);
    }
    let passed = reports.iter().all(|report| report.passed);
    crate::print(&if arguments.json {
        to_json(&reports)?
    } else {
        (if passed { "PASSED\n" } else { "FAILED\n" }).into()
    })?;
    Ok(passed)
}

fn to_json(reports: &[CalculusReport]) -> serde_json::Result<String> {
    let passed = reports.iter().all(|report| report.passed);
    Ok(serde_json::to_string_pretty(&json!({"schema": opra_formats::SCHEMA, "passed": passed, "results": reports}))?
        + "\n")
}

fn describe(report: &CalculusReport) -> String {
    let CalculusReport { calculus, relations, excluded_by, undecided, .. } = report;
    let mut text = format!(
        "{calculus}: {relations} relations, {} triples, {} undecided; the rest excluded by {excluded_by}\n",
        HumanCount(report.triples as u64),
        undecided.len()
    );
    text.extend(undecided.iter().map(|entry| format!("  undecided: {entry}\n")));
    for check in report.checks.iter().filter(|check| check.failure_count > 0) {
        text += &format!("  \"{}\" fails in {} of {} cases\n", check.name, check.failure_count, check.cases);
        text.extend(check.failures.iter().map(|failure| format!("    {failure}\n")));
    }
    text
}
