//! Vessels that follow right-of-way rules written in OPRA_4.
//!
//! Each encounter is simulated and its relations recorded; every change has to be an edge of the
//! neighbourhood graph. A sweep of starting positions shows which encounters a rule set fails on.
//!
//! Read `rules.rs`, then `simulate.rs` for one encounter, then `sweep.rs` for thousands.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod picture;
mod rules;
mod simulate;
mod sweep;
#[cfg(test)]
mod tests;

use clap::Parser;
use console::Result;
use opra::Input;
use opra::formats::write_atomically;
use picture::Panel;
use rules::{Rank, RuleSet};
use simulate::{Encounter, SAFE_DISTANCE};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use sweep::{Failure, Sweep, sweep};

const HEAD_ON: Encounter = Encounter { course: 180.0, speed: 1.0, miss: 0.0, rank: Rank::Equal };
const CROSSING: Encounter = Encounter { course: 100.0, speed: 1.0, miss: 0.0, rank: Rank::Equal };
const OVERTAKING: Encounter = Encounter { course: 0.0, speed: 0.4, miss: 0.0, rank: Rank::Equal };

const LARGEST_RULES_IN_MIB: u64 = 1;
const FAILURES_LISTED: usize = 5;

/// Simulates encounters under right-of-way rules, and finds those that end too close.
#[derive(Parser)]
struct Arguments {
    /// A rule set like right-of-way.json [default: that one]
    rules: Option<PathBuf>,
    /// Where to draw the result
    #[arg(long, default_value = "sailing.svg")]
    svg: PathBuf,
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let rules = match &arguments.rules {
        Some(path) => read_rules(path)?,
        None => RuleSet::parse(rules::RIGHT_OF_WAY)?,
    };
    let mut panels = Vec::new();
    for (name, encounter) in [("head-on", HEAD_ON), ("crossing", CROSSING), ("overtaking", OVERTAKING)] {
        let voyage = encounter.sail(&rules);
        let relations: Vec<String> = voyage.relations.iter().map(ToString::to_string).collect();
        writeln!(out, "{name}, passing at {:.0} m: {}", voyage.closest.distance, relations.join(" → "))?;
        panels.push(Panel { title: name.to_owned(), voyage });
    }
    print_sweep(&rules.name, &sweep(&rules), out)?;

    // For comparison, rules that the sweep has to find fault with.
    let wrong_rules = RuleSet::parse(rules::WRONG)?;
    let wrong_sweep = sweep(&wrong_rules);
    print_sweep(&wrong_rules.name, &wrong_sweep, out)?;
    if let Some(worst) = wrong_sweep.failures.first() {
        let title = format!("wrong rules: {}", worst.kinds);
        panels.push(Panel { title, voyage: worst.encounter.sail(&wrong_rules) });
    }

    let svg = picture::draw(&panels);
    write_atomically(&arguments.svg, |file| file.write_all(svg.as_bytes()))?;
    writeln!(out, "\nDrawn in {}", arguments.svg.display())?;
    Ok(())
}

fn read_rules(path: &Path) -> Result<RuleSet> {
    let text = Input::open(path)?.into_text(LARGEST_RULES_IN_MIB)?;
    Ok(RuleSet::parse(&text).map_err(|cause| format!("{}: {cause}", path.display()))?)
}

fn print_sweep(name: &str, sweep: &Sweep, out: &mut dyn Write) -> io::Result<()> {
    let Sweep { encounters, changes, jumps, failures } = sweep;
    writeln!(out, "\nRules \"{name}\": {} of {encounters} encounters come within {SAFE_DISTANCE} m.", failures.len())?;
    writeln!(out, "  {changes} changes of relation, {jumps} of them not to a neighbour")?;
    for Failure { distance, encounter, kinds } in failures.iter().take(FAILURES_LISTED) {
        let Encounter { course, speed, miss, .. } = encounter;
        writeln!(
            out,
            "  {distance:.0} m: {kinds}, B's course {course}° from A's at {speed} times its speed, aimed {miss} m off"
        )?;
    }
    Ok(())
}
