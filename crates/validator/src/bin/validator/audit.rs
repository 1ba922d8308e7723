//! `validator audit`.

use crate::arguments::AuditArguments;
use indicatif::{HumanCount, ProgressBar};
use opra_formats::Input;
use serde::Serialize;
use std::error::Error;
use validator::audit::{Audit, ExecOptions, audit_file, audit_program};

#[derive(Serialize)]
struct Output<'a> {
    schema: u32,
    /// The file's format, or `exec`.
    format: &'a str,
    #[serde(flatten)]
    audit: &'a Audit,
}

pub fn run(arguments: &AuditArguments) -> Result<bool, Box<dyn Error>> {
    let (format, audit) = match (&arguments.file, &arguments.exec, arguments.m) {
        (Some(file), _, m) => {
            let (format, audit) =
                audit_file(Input::open(file)?, arguments.calculus.as_deref(), m, &Default::default())?;
            (format.to_string(), audit)
        }
        (None, Some(command), Some(m)) => {
            let mut options = ExecOptions::default();
            (options.timeout, options.most_pairs) = (arguments.timeout, arguments.max_pairs);
            let bar = ProgressBar::no_length();
            let audit = audit_program(m, command, &options, &|answered, total| {
                bar.set_length(total);
                bar.set_position(answered);
            });
            bar.finish_and_clear();
            ("exec".to_owned(), audit?)
        }
        _ => return Err("give a FILE, or --m and --exec".into()),
    };
    let json =
        || serde_json::to_string_pretty(&Output { schema: opra_formats::SCHEMA, format: &format, audit: &audit });
    crate::print(&if arguments.json { json()? + "\n" } else { describe(&format, &audit) })?;
    Ok(audit.passed)
}

fn describe(format: &str, audit: &Audit) -> String {
    let mut text: String = audit.findings.iter().map(|finding| format!("{finding}\n")).collect();
    text += if audit.passed { "" } else { "\n" };
    let [rows, converses, scenes] = [audit.rows, audit.converses, audit.scenes].map(HumanCount);
    let scenes = if format == "exec" { format!(", {scenes} scenes") } else { String::new() };
    let subject = audit.calculus.clone().unwrap_or_else(|| format!("m = {}", audit.m));
    text += &format!("{subject} ({format}): {rows} compositions, {converses} converses{scenes} judged by geometry.\n");
    text.extend(audit.undecided.iter().map(|entry| format!("Undecided, and not judged: {entry}\n")));
    if format == "exec" && !audit.complete {
        text += "Not every pair of base relations was judged.\n";
    }
    let faults: Vec<String> = audit
        .faults()
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(name, count)| format!("{name}: {}", HumanCount(*count)))
        .collect();
    text + &if audit.passed { "PASSED\n".to_owned() } else { format!("FAILED ({})\n", faults.join(", ")) }
}
