//! `--m all`: proves each obligation, runs the spot checks of composition, and prints the result.

use crate::arguments::ProofArguments;
use crate::output::{create_folder, json, print, save};
use indicatif::HumanCount;
use opra_relation::Watch;
use serde::Serialize;
use std::error::Error;
use validator::Options;
use validator::every_m::{Counterexample, Outcome, SpotCheck, obligations, prove_all, spot_check_all};

const THEOREM: &str = "For every m ≥ 1, both forms of the predicate admit a triple exactly if three o-points have it,
and composition visits exactly the admitted triples.";

pub fn run(arguments: &ProofArguments) -> Result<bool, Box<dyn Error>> {
    let usual = Options::default();
    if arguments.orbits || arguments.seed != usual.seed || arguments.samples != usual.samples {
        return Err("--m all lists no triples and draws no samples: leave out --orbits, --seed and --samples".into());
    }
    if let Some(folder) = &arguments.report_dir {
        create_folder(folder)?;
    }
    let obligations = obligations();
    if let Some(folder) = &arguments.smt_dir {
        for obligation in &obligations {
            save(folder, &format!("{}.smt2", obligation.name()), &obligation.to_smt())?;
        }
    }
    let summary = Summary::new(prove_all(&obligations, &Watch::default()), spot_check_all(&Watch::default()));
    if let Some(folder) = &arguments.report_dir {
        save(folder, "every-m.json", &json(&summary)?)?;
        save(folder, "every-m.md", &summary.markdown())?;
    }
    let text = if arguments.json { json(&summary)? } else { summary.table() };
    print(&text)?;
    Ok(summary.passed)
}

#[derive(Serialize)]
struct Summary {
    schema: u32,
    passed: bool,
    m: &'static str,
    obligations: Vec<Outcome>,
    spot_checks: Vec<SpotCheck>,
}

impl Summary {
    fn new(obligations: Vec<Outcome>, spot_checks: Vec<SpotCheck>) -> Self {
        let passed = obligations.iter().all(|outcome| outcome.proved) && spot_checks.iter().all(|check| check.passed);
        Self { schema: opra_formats::SCHEMA, passed, m: "all", obligations, spot_checks }
    }

    fn table(&self) -> String {
        let width = self.obligations.iter().map(|outcome| outcome.name.len()).max().unwrap_or(0);
        let mut text = format!("{:width$}  contradictions  verdict\n", "obligation");
        for outcome in &self.obligations {
            let count = HumanCount(outcome.contradictions as u64).to_string();
            text += &format!("{:width$}  {count:>14}  {}\n", outcome.name, verdict(outcome));
        }
        text + &self.conclusion()
    }

    fn markdown(&self) -> String {
        let mut text = "# The proof of OPRA_m for every m\n\n".to_owned();
        text += "| obligation | claim | lemmas | verdict |\n| --- | --- | --- | --- |\n";
        for outcome in &self.obligations {
            let lemmas: Vec<String> = outcome.lemmas.iter().map(|lemma| format!("`{lemma}`")).collect();
            text +=
                &format!("| `{}` | {} | {} | {} |\n", outcome.name, outcome.claim, lemmas.join(", "), verdict(outcome));
        }
        text + &self.conclusion()
    }

    fn conclusion(&self) -> String {
        let all = self.obligations.len();
        let checks = self.spot_checks.len();
        if self.passed {
            let pairs = HumanCount(self.spot_checks.iter().map(|check| check.pairs as u64).sum());
            let largest = HumanCount(self.spot_checks.last().map_or(0, |check| check.m.into()));
            let run =
                format!("The compiled composition is right on {pairs} pairs, at {checks} values of m up to {largest}.");
            return format!("\n{run}\n\nPASSED: all {all} obligations are proved.\n{THEOREM}\n");
        }
        let mut text: String = self.obligations.iter().map(describe_fault).collect();
        // One fault fails most of the spot checks above some m, so the first is enough.
        if let Some(found) = self.spot_checks.iter().find_map(|check| check.counterexample.as_ref()) {
            text += &describe_counterexample("spot check", found);
        }
        let proved = self.obligations.iter().filter(|outcome| outcome.proved).count();
        let passed = self.spot_checks.iter().filter(|check| check.passed).count();
        format!(
            "{text}\nFAILED: {proved} of {all} obligations are proved, and {passed} of {checks} spot checks pass.\n"
        )
    }
}

/// Why an obligation is not proved; nothing if it is.
fn describe_fault(outcome: &Outcome) -> String {
    match (&outcome.counterexample, &outcome.open) {
        (Some(found), _) => describe_counterexample(&outcome.name, found),
        (None, Some(reason)) => format!("\n{}: {reason}\n", outcome.name),
        (None, None) => String::new(),
    }
}

fn describe_counterexample(finder: &str, found: &Counterexample) -> String {
    let mut text = format!("\n{finder}, m = {}: {}\n", found.m, found.failure);
    if let Some(triple) = found.failure.triple {
        text += &format!("  look at it: opra witness --m {} {triple}\n", found.m);
    }
    text
}

fn verdict(outcome: &Outcome) -> &'static str {
    match (outcome.proved, &outcome.counterexample) {
        (true, _) => "proved",
        (false, Some(_)) => "FAIL",
        (false, None) => "NOT PROVED",
    }
}
