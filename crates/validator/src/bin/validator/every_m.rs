//! `--m all`: proves each obligation and prints the result.

use crate::arguments::ProofArguments;
use crate::output::{create_folder, json, print, save};
use indicatif::HumanCount;
use opra_relation::Watch;
use serde::Serialize;
use std::error::Error;
use validator::Options;
use validator::every_m::{Outcome, obligations, prove_all};

const THEOREM: &str = "For every m ≥ 1, both forms of the predicate admit a triple exactly if three o-points have it.";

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
    let summary = Summary::new(prove_all(&obligations, &Watch::default()));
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
}

impl Summary {
    fn new(obligations: Vec<Outcome>) -> Self {
        let passed = obligations.iter().all(|outcome| outcome.proved);
        Self { schema: opra_formats::SCHEMA, passed, m: "all", obligations }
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
        let mut text =
            "# The proof of OPRA_m for every m\n\n| obligation | claim | verdict |\n| --- | --- | --- |\n".to_owned();
        for outcome in &self.obligations {
            text += &format!("| `{}` | {} | {} |\n", outcome.name, outcome.claim, verdict(outcome));
        }
        text + &self.conclusion()
    }

    fn conclusion(&self) -> String {
        let all = self.obligations.len();
        if self.passed {
            return format!("\nPASSED: all {all} obligations are proved.\n{THEOREM}\n");
        }
        let faults: String = self.obligations.iter().map(describe_fault).collect();
        let proved = self.obligations.iter().filter(|outcome| outcome.proved).count();
        format!("{faults}\nFAILED: {proved} of {all} obligations are proved.\n")
    }
}

/// Why an obligation is not proved; nothing if it is.
fn describe_fault(outcome: &Outcome) -> String {
    let mut text = String::new();
    if let Some(found) = &outcome.counterexample {
        text += &format!("\n{}, m = {}: {}\n", outcome.name, found.m, found.failure);
        if let Some(triple) = found.failure.triple {
            text += &format!("  look at it: opra witness --m {} {triple}\n", found.m);
        }
    }
    if let Some(reason) = &outcome.open {
        text += &format!("\n{}: {reason}\n", outcome.name);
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
