//! Vessels that follow right-of-way rules written in OPRA_4.
//!
//! Each encounter is simulated and its relations recorded; every change has to be an edge of the
//! neighbourhood graph. A sweep of starting positions shows which encounters a rule set fails on.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod picture;
mod rules;
mod simulate;

use clap::Parser;
use console::Result;
use opra::Input;
use opra::formats::write_atomically;
use opra::neighborhood::are_neighbors;
use rules::RuleSet;
use simulate::{Encounter, SAFE_DISTANCE};
use std::cmp::Ordering;
use std::io::{self, Write};
use std::{path::PathBuf, process::ExitCode};

const SHOWN: [(&str, Encounter); 3] = [
    ("head-on", Encounter { course: 180.0, speed: 1.0, miss: 0.0, rank: Ordering::Equal }),
    ("crossing", Encounter { course: 100.0, speed: 1.0, miss: 0.0, rank: Ordering::Equal }),
    ("overtaking", Encounter { course: 0.0, speed: 0.4, miss: 0.0, rank: Ordering::Equal }),
];

/// Simulates encounters under right-of-way rules, and finds those that end too close.
#[derive(Parser)]
struct Arguments {
    /// A rule set like right-of-way.json [default: that one]
    rules: Option<PathBuf>,
    /// Where to draw the result
    #[arg(long, default_value = "sailing.svg")]
    svg: PathBuf,
}

struct Sweep {
    encounters: usize,
    changes: usize,
    /// Changes of relation that are no edge of the graph. There must be none.
    jumps: usize,
    /// Encounters that came within the safe distance, with the kinds of A and B; the closest first.
    failures: Vec<(f64, Encounter, String)>,
}

fn sweep(rules: &RuleSet) -> Sweep {
    let mut sweep = Sweep { encounters: 0, changes: 0, jumps: 0, failures: Vec::new() };
    for ((a, of_a), (b, of_b)) in rules.priority.iter().flat_map(|a| rules.priority.iter().map(move |b| (a, b))) {
        for (course, speed) in
            (0..360).step_by(15).flat_map(|course| [0.5, 1.0, 2.0].map(|speed| (f64::from(course), speed)))
        {
            // Side by side at one speed, they never meet.
            for miss in [-80.0, -40.0, 0.0, 40.0, 80.0].into_iter().filter(|_| (course, speed) != (0.0, 1.0)) {
                let encounter = Encounter { course, speed, miss, rank: of_a.cmp(of_b) };
                let voyage = encounter.sail(rules);
                sweep.encounters += 1;
                sweep.changes += voyage.relations.len() - 1;
                sweep.jumps +=
                    voyage.relations.windows(2).filter(|step| are_neighbors(step[0], step[1]) != Ok(true)).count();
                if voyage.closest.1 < SAFE_DISTANCE {
                    sweep.failures.push((voyage.closest.1, encounter, format!("{a} and {b}")));
                }
            }
        }
    }
    sweep.failures.sort_by(|a, b| a.0.total_cmp(&b.0));
    sweep
}

fn report(rules: &RuleSet, out: &mut dyn Write) -> Result<Sweep> {
    let sweep = sweep(rules);
    writeln!(
        out,
        "\nRules \"{}\": {} of {} encounters come within {SAFE_DISTANCE} m.",
        rules.name,
        sweep.failures.len(),
        sweep.encounters
    )?;
    writeln!(out, "  {} changes of relation, {} of them not to a neighbour", sweep.changes, sweep.jumps)?;
    for (distance, Encounter { course, speed, miss, .. }, kinds) in sweep.failures.iter().take(5) {
        writeln!(
            out,
            "  {distance:.0} m: {kinds}, B's course {course}° from A's at {speed} times its speed, aimed {miss} m off"
        )?;
    }
    Ok(sweep)
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let rules = match &arguments.rules {
        Some(path) => {
            RuleSet::parse(&Input::open(path)?.into_text(1)?).map_err(|cause| format!("{}: {cause}", path.display()))?
        }
        None => RuleSet::parse(rules::RIGHT_OF_WAY)?,
    };
    let mut panels = Vec::new();
    for (name, encounter) in SHOWN {
        let voyage = encounter.sail(&rules);
        let names: Vec<String> = voyage.relations.iter().map(ToString::to_string).collect();
        writeln!(out, "{name}, passing at {:.0} m: {}", voyage.closest.1, names.join(" → "))?;
        panels.push((name.to_owned(), voyage));
    }
    report(&rules, out)?;
    let wrong = RuleSet::parse(rules::WRONG)?;
    panels.extend(
        report(&wrong, out)?
            .failures
            .first()
            .map(|(_, encounter, kinds)| (format!("wrong rules: {kinds}"), encounter.sail(&wrong))),
    );

    write_atomically(&arguments.svg, |file| file.write_all(picture::draw(&panels).as_bytes()))?;
    writeln!(out, "\nDrawn in {}", arguments.svg.display())?;
    Ok(())
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn head_on_gives_the_papers_sequence() {
        let voyage = SHOWN[0].1.sail(&RuleSet::parse(rules::RIGHT_OF_WAY).unwrap());
        assert_eq!(voyage.relations[..4], [0, 1, 2, 3].map(|sector| rules::granularity().apart(sector, sector)));
    }

    #[test]
    fn the_sweep_tells_right_rules_from_wrong_and_from_none() {
        let none = r#"{"name": "none", "priority": {"motor": 0}, "rules": []}"#;
        let [right, wrong, none] =
            [rules::RIGHT_OF_WAY, rules::WRONG, none].map(|text| sweep(&RuleSet::parse(text).unwrap()));
        assert_eq!([right.jumps, wrong.jumps, none.jumps], [0; 3]);
        assert_eq!((right.failures.len(), none.failures.len()), (0, none.encounters));
        assert!(
            !wrong.failures.is_empty()
                && wrong.failures.iter().all(|(_, encounter, _)| encounter.rank != Ordering::Equal)
        );
    }

    #[test]
    fn a_sector_past_the_last_is_refused() {
        assert!(
            RuleSet::parse(&rules::RIGHT_OF_WAY.replace("15", "16")).is_err_and(|cause| cause.contains("sector 16"))
        );
    }

    #[test]
    fn a_closed_pipe_loses_only_the_text() {
        console::assert_survives_closed_pipes(|svg, out| run(&Arguments { rules: None, svg }, out));
    }
}
