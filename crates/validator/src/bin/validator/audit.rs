//! `validator audit`: judges a table or a program, and prints the findings.

use crate::arguments::AuditArguments;
use crate::output::{json, print, warn, watch_shown_on};
use indicatif::{HumanCount, ProgressBar};
use opra_formats::Input;
use opra_reason::Limits;
use opra_relation::Granularity;
use serde::Serialize;
use std::error::Error;
use validator::audit::{self, Audit, ExecOptions, audit_file, audit_program_watched};

/// Stands for the format, if the answers come from a program.
const EXEC: &str = "exec";

#[derive(Serialize)]
struct Output {
    schema: u32,
    /// The file's format, or `exec`.
    format: String,
    #[serde(flatten)]
    audit: Audit,
}

pub fn run(arguments: &AuditArguments) -> Result<bool, Box<dyn Error>> {
    let schema = opra_formats::SCHEMA;
    let output = match (&arguments.file, &arguments.exec, arguments.m) {
        (Some(file), _, m) => {
            if arguments.timeout.is_some() || arguments.max_pairs.is_some() {
                warn("--timeout and --max-pairs are for --exec, and have no effect on a file");
            }
            let (format, audit) = audit_file(Input::open(file)?, arguments.calculus.as_deref(), m, &Limits::default())?;
            Output { schema, format: format.to_string(), audit }
        }
        (None, Some(command), Some(m)) => {
            Output { schema, format: EXEC.into(), audit: question(m, command, arguments)? }
        }
        _ => return Err("give a FILE, or --m and --exec".into()),
    };
    let text = if arguments.json { json(&output)? } else { describe(&output) };
    print(&text)?;
    Ok(output.audit.passed)
}

fn question(m: Granularity, command: &str, arguments: &AuditArguments) -> Result<Audit, audit::Error> {
    let mut options = ExecOptions::default();
    options.timeout = arguments.timeout.unwrap_or(options.timeout);
    options.most_pairs = arguments.max_pairs.unwrap_or(options.most_pairs);
    let bar = ProgressBar::new(options.questions(m));
    let audit = audit_program_watched(m, command, &options, &watch_shown_on(&bar));
    bar.finish_and_clear();
    audit
}

fn describe(Output { format, audit, .. }: &Output) -> String {
    let mut text = String::new();
    for finding in &audit.findings {
        text += &format!("{finding}\n");
    }
    if !audit.passed {
        text += "\n";
    }

    let subject = audit.calculus.clone().unwrap_or_else(|| format!("m = {}", audit.m));
    let mut judged = format!("{} compositions, {} converses", HumanCount(audit.rows), HumanCount(audit.converses));
    if format == EXEC {
        judged += &format!(", {} scenes", HumanCount(audit.scenes));
    }
    text += &format!("{subject} ({format}): {judged} judged by geometry.\n");
    for entry in &audit.undecided {
        text += &format!("Undecided, and not judged: {entry}\n");
    }
    if format == EXEC && !audit.complete {
        text += "Not every pair of base relations was judged.\n";
    }
    text + &verdict(audit)
}

fn verdict(audit: &Audit) -> String {
    if audit.passed {
        return "PASSED\n".to_owned();
    }
    let mut faults = Vec::new();
    for (name, count) in audit.faults() {
        if count > 0 {
            faults.push(format!("{name}: {}", HumanCount(count)));
        }
    }
    format!("FAILED ({})\n", faults.join(", "))
}
