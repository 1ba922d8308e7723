//! Audits of a program whose output is disturbed, or that is interrupted. They need a POSIX shell.

use opra_relation::Granularity;
use std::cell::Cell;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use validator::audit::{Audit, ExecOptions, Kind, audit_program};

/// Audits a right program at m = 1 whose replies pass through a `sed` script.
fn disturbed(script: &str) -> Audit {
    let m = Granularity::new(1).unwrap();
    let mut replies = String::new();
    for ab in m.relations() {
        replies += &format!("s/^converse 1 {ab}$/{}/\n", opra_core::converse(ab));
        replies.extend(
            m.relations().map(|bc| format!("s/^compose 1 {ab} {bc}$/{}/\n", opra_core::compose(ab, bc).unwrap())),
        );
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, replies + "s/^qualify.*/unsupported/\n").unwrap();
    let command = format!("sed -f '{}' | sed '{script}'", file.path().display());
    let last_told = Cell::new((0, 0));
    let tell = |answered, total| last_told.set((answered, total));
    let audit = audit_program(m, &command, &ExecOptions::default(), &tell).unwrap();
    // 20 converses, 80 scenes and 400 compositions.
    assert!(!audit.passed || last_told.get() == (500, 500));
    audit
}

fn faults(audit: &Audit) -> u64 {
    audit.faults().iter().map(|(_, count)| count).sum()
}

#[test]
fn a_line_too_many_or_too_few_is_one_finding_that_says_where() {
    assert!(disturbed("").passed);
    for line in [1, 2, 12, 64, 65, 66, 150, 500, 515] {
        for edit in ["s/^/debug: here\\\n/", "s/^/1_1\\\n/", "s/^/a\\\nb\\\nc\\\nd\\\n/", "d"] {
            let audit = disturbed(&format!("{line}{edit}"));
            let message = &audit.findings[0].message;
            assert!(faults(&audit) == 1 && message.contains("out of step"), "{line}{edit}: {:?}", audit.findings);
            assert!(audit.rows + audit.converses < line + 64);
        }
    }
    assert!(disturbed("150s/^/oops\\\n/").findings[0].message.contains("Reply 150, to `compose 1 "));
}

#[test]
fn a_real_fault_before_the_stray_line_is_still_found() {
    let audit = disturbed("5s/.*/3_3/; 300s/^/oops\\\n/");
    assert_eq!((audit.wrong_converses, audit.broken_replies, faults(&audit)), (1, 1, 2));
}

#[test]
fn garbled_replies_in_step_end_an_audit_at_the_tenth() {
    let first = disturbed("1s/.*/oops/");
    assert!(first.complete && faults(&first) == 1 && first.findings[0].kind == Kind::Garbled);
    let many = disturbed("140,160s/.*/oops/");
    assert!(!many.complete && many.broken_replies == 10 && faults(&many) == 10);
}

#[test]
fn a_signal_ends_the_audited_program_too() {
    for signal in ["INT", "TERM", "KILL"] {
        let mut validator = Command::new(env!("CARGO_BIN_EXE_validator"))
            .args(["audit", "--m", "1", "--exec", "trap '' INT TERM; (echo up >&2; sleep 30; echo alive >&2) & wait"])
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program shares this pipe, which closes only when all of it has ended.
        let mut errors = BufReader::new(validator.stderr.take().unwrap());
        let mut text = String::new();
        errors.read_line(&mut text).unwrap();
        Command::new("sh").args(["-c", &format!("kill -s {signal} {}", validator.id())]).status().unwrap();
        errors.read_to_string(&mut text).unwrap();
        assert!(text == "up\n" && !validator.wait().unwrap().success(), "{signal}: {text}");
    }
}
