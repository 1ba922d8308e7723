//! `--m all`: proves each obligation and prints the result.

use crate::arguments::ProofArguments;
use indicatif::HumanCount;
use rayon::prelude::*;
use serde::Serialize;
use std::error::Error;
use std::sync::atomic::AtomicBool;
use validator::Options;
use validator::every_m::{Outcome, obligations};

const THEOREM: &str = "For every m ≥ 1, both forms of the predicate admit a triple exactly if three o-points have it.";

pub fn run(arguments: &ProofArguments) -> Result<bool, Box<dyn Error>> {
    let usual = Options::default();
    if arguments.orbits || arguments.seed != usual.seed || arguments.samples != usual.samples {
        return Err("--m all lists no triples and draws no samples: leave out --orbits, --seed and --samples".into());
    }
    arguments.report_dir.as_deref().map_or(Ok(()), crate::create_folder)?;
    let obligations = obligations();
    if let Some(folder) = &arguments.smt_dir {
        for obligation in &obligations {
            crate::save(folder, &format!("{}.smt2", obligation.name()), &obligation.to_smt())?;
        }
    }
    let never = AtomicBool::new(false);
    let summary = Summary::new(obligations.par_iter().with_max_len(1).map(|each| each.prove(&never)).collect());
    if let Some(folder) = &arguments.report_dir {
        crate::save(folder, "every-m.json", &summary.json()?)?;
        crate::save(folder, "every-m.md", &summary.markdown())?;
    }
    crate::print(&if arguments.json { summary.json()? } else { summary.table() })?;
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

    fn json(&self) -> serde_json::Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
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
        let mut text = String::new();
        for Outcome { name, counterexample, open, .. } in &self.obligations {
            if let Some(found) = counterexample {
                text += &format!("\n{name}, m = {}: {}\n", found.m, found.failure);
                let look = |triple| format!("  look at it: opra witness --m {} {triple}\n", found.m);
                text.extend(found.failure.triple.map(look));
            }
            text.extend(open.iter().map(|reason| format!("\n{name}: {reason}\n")));
        }
        let (all, proved) = (self.obligations.len(), self.obligations.iter().filter(|each| each.proved).count());
        if self.passed {
            format!("\nPASSED: all {all} obligations are proved.\n{THEOREM}\n")
        } else {
            format!("{text}\nFAILED: {proved} of {all} obligations are proved.\n")
        }
    }
}

fn verdict(outcome: &Outcome) -> &'static str {
    match (outcome.proved, &outcome.counterexample) {
        (true, _) => "proved",
        (false, Some(_)) => "FAIL",
        (false, None) => "NOT PROVED",
    }
}
