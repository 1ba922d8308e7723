//! An answer cannot be mistaken: a file says what it means, a check is of the user's question, and every flag counts.

use crate::run::shell;
use rayon::prelude::*;
use serde_json::Value;
use std::path::Path;
use tempfile::{TempDir, tempdir};

const FORMATS: [&str; 4] = ["gqr", "sparq", "csv", "json"];

/// Runs a command that has to end with this status, and to say this.
#[track_caller]
fn says(folder: &Path, command: &str, status: i32, wanted: &str) -> String {
    let (found, output) = shell(folder, command);
    assert!(found == status && output.contains(wanted), "{command}\nexit {found}\n{output}");
    output
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn every_network_that_is_written_needs_no_flag_and_takes_no_other() {
    // A flag, another that would read the same names, and three networks: drawable, inconsistent and empty.
    let samples = [
        ("--m 2", "--m 4", "((A 1_1 B)) ((A 1_1 B) (B 0_0 A)) ()"),
        ("--calculus opra-star-1", "--calculus opra-star --m 2", "((A +_1_1 B)) ((A () B)) ()"),
        ("--calculus dra-24", "--calculus dra-72", "((A rrrr B)) ((A () B)) ()"),
        ("--calculus double-cross", "--m 2", "((A B 0_4 C)) ((A B () C)) ()"),
    ];
    let runs = Vec::from_iter(samples.iter().flat_map(|sample| FORMATS.map(|format| (sample, format))));
    runs.par_iter().filter(|((flag, ..), format)| !(flag.ends_with("cross") && *format == "gqr")).for_each(|run| {
        let &((flag, other, networks), format) = run;
        let folder = folder_with(&[("given", networks)]);
        let folder = folder.path();
        for command in ["close", "solve --explain", "realize"] {
            says(folder, &format!("opra {command} {flag} given --format {format} > out"), 1, "");
            let with_flag = says(folder, &format!("opra realize {flag} out --json"), 1, "inconsistent");
            assert_eq!(says(folder, "opra realize - --json < out", 1, ""), with_flag);
            says(folder, &format!("opra close {other} out"), 2, "was asked for");
        }
    });
}

#[test]
fn scenes_and_frames_state_their_m() {
    let folder =
        folder_with(&[("log", "time,id,x,y,heading\n0,A,0,0,0\n0,B,2,1,90\n"), ("points", "((A 0 0) (B 1 1))")]);
    for format in FORMATS {
        for source in ["qualify --m 3 log", "track --m 3 log --frames"] {
            let written = format!("opra {source} --format {format} 2>/dev/null");
            says(folder.path(), &format!("{written} | opra close - --json"), 0, r#""m":3"#);
            says(folder.path(), &format!("{written} | opra realize --m 4 -"), 2, "is for m = 3, but m = 4");
        }
        let written = format!("opra qualify --calculus cardinal points --format {format}");
        says(folder.path(), &format!("{written} | opra close - --json"), 0, r#""calculus":"cardinal""#);
    }
}

#[test]
fn joined_files_have_one_calculus_and_lend_it_to_no_other_network() {
    let folder = folder_with(&[("a", "((A 1_1 B))"), ("b", "((C 1_1 D))")]);
    let folder = folder.path();
    let silent = ["1\n0 1 ( 1_1 )\n.\n", "((E 1_1 F))", "c,,E,F,1_1,,\n", r#"{"constraints":[]}"#];
    for (format, silent) in FORMATS.iter().zip(silent) {
        std::fs::write(folder.join("silent"), silent).unwrap();
        for (m, from, to) in [(2, "a", "a2"), (2, "b", "b2"), (3, "b", "b3")] {
            says(folder, &format!("opra close --m {m} {from} --format {format} > {to}"), 0, "");
        }
        says(folder, "cat a2 b2 | opra close - -q", 0, "a: closed\nb: closed");
        says(folder, "cat a2 b3 | opra close -", 2, "a file has one calculus");
        says(folder, "cat a2 b3 | opra close --m 2 -", 2, "is for m = 3");
        says(folder, "cat a2 silent | opra close -", 2, "does not state");
        assert_eq!(says(folder, "cat a2 silent | opra close --m 2 - -q", 0, "").lines().count(), 2);
    }
}

#[test]
fn fields_of_another_calculus_count_and_strangers_comments_do_not() {
    let read = |text: &str, flags: &str, status, wanted| {
        says(folder_with(&[("file", text)]).path(), &format!("opra close file {flags}"), status, wanted);
    };
    read(r#"{"m":2,"constraints":[]}"#, "--calculus cardinal", 2, "is for m = 2");
    read(r#"{"m":2.0,"constraints":[]}"#, "--calculus opra-star --m 3", 2, "is for m = 2");
    read(r#"{"calculus":"opra-star-2","m":3,"constraints":[]}"#, "", 2, "does not have m = 3");
    read(r#"{"calculus":"opra-star","m":2,"constraints":[]}"#, "", 0, "opra-star-2");
    read("from,to,relations,m\nA,B,1_1,3\n", "--m 2", 2, "is for m = 3");
    read("From;To;Relations;Calculus\nA;B;1_1;OPRA_3\n", "--calculus opra", 0, "opra-3");
    read("; calculus: opra-3\n((A 1_1 B))", "--calculus opra-3", 0, "closed");
    read("; calculus: see the paper\n((A 1_1 B))", "--m 2", 0, "closed");
    read("; verdict: closed\n; calculus: my-own\n((A 1_1 B))", "--m 2", 2, "`my-own`");
    read("((A 1_1 B))", "--calculus opra-star", 2, "give --m");
    read("1\n0 1 ( N )\n.\n", "--calculus cardinal", 0, "# calculus: cardinal");
}

#[test]
fn a_check_is_of_the_users_question() {
    // Real at m = 2, where the sector 4 is straight behind, and impossible at m = 3.
    let folder = folder_with(&[
        ("old", "((P 0_4 Q) (Q 0_4 R) (P 0_4 R))"),
        ("star", "((P +_0_2 Q) (Q +_0_1 P))"),
        ("north", "((P N Q) (Q N P))"),
        ("cut", "1\n0 1 ( 1_1 )\n"),
    ]);
    let folder = folder.path();
    says(folder, "opra close --m 3 old --certificate at3", 1, "");
    says(folder, "opra close --m 2 old > new", 0, "");
    says(folder, "validator check new at3", 1, "the certificates are for m = 3");
    says(folder, "validator check - at3 --m 3 < new", 2, "is for m = 2");
    says(folder, "validator check old at3 --m 2", 1, "the certificates are for m = 3");
    says(folder, "validator check old at3", 0, "warning: old: only the certificates say");
    says(folder, "validator check old at3 --calculus opra", 0, "only the certificates say");
    assert!(!says(folder, "validator check old at3 --m 3", 0, "PASSED").contains("warning"));
    says(folder, "opra realize new --certificate at2", 0, "");
    assert!(!says(folder, "validator check new at2", 0, "PASSED").contains("warning"));

    says(folder, "opra realize --calculus opra-star-2 star --certificate stars", 1, "");
    says(folder, "validator check star stars --m 2", 0, "give --calculus");
    says(folder, "validator check star stars --calculus opra-star --m 3", 1, "are for opra-star-2");
    says(folder, "validator check star stars --m 3", 1, "are for opra-star-2");
    says(folder, "opra realize --calculus cardinal north --certificate compass", 1, "");
    says(folder, "validator check north compass --m 7", 2, "");
    says(folder, "validator check north compass --calculus cardinal --m 2", 2, "has no granularity");

    says(folder, "opra realize --m 2 cut --certificate whole", 0, "");
    let output = says(folder, "validator check cut whole --m 2 --json 2>/dev/null", 0, "");
    let report: Value = serde_json::from_str(&output).unwrap();
    assert!(report["warnings"][0].as_str().unwrap().contains("may be cut off"));
    says(folder, "validator check cut whole --m 2 >/dev/null", 0, "may be cut off");
}

#[test]
fn a_check_past_a_limit_is_refused_and_never_aborts() {
    let file = |m: u32, nodes: &str, steps: &str| {
        let claim = format!(r#"{{"inconsistent":{{"closure_m":1,"steps":[{steps}]}}}}"#);
        let certificate = format!(r#"{{"name":"","nodes":[{nodes}],"claim":{claim}}}"#);
        format!(r#"{{"format":"opra-certificates","version":1,"m":{m},"certificates":[{certificate}]}}"#)
    };
    let long_sum = format!(r#"{{"sum":[["{}",{{"bound":[[0,1],[0,1]]}}]]}}"#, "7".repeat(90_000));
    let folder = folder_with(&[
        ("pair", "((A 0_0 B))"),
        ("sum", &file(1, r#""A","B""#, &long_sum)),
        ("wide", &format!("({})", "(A 1_1 B)".repeat(5000))),
        ("fine", &file(1024, "", "")),
    ]);
    says(folder.path(), "validator check pair sum --m 1", 2, "past its limit of work");
    says(folder.path(), "validator check pair sum --m 1 --force", 1, "the sum is true");
    if cfg!(target_os = "linux") {
        says(folder.path(), "ulimit -v 400000; validator check wide fine", 2, "half of the free memory");
    }
}

#[test]
fn no_flag_is_passed_over_in_silence() {
    let log = "time,id,x,y,heading\n0,a,0,0,0\n0,b,2,1,90\n";
    let folder =
        folder_with(&[("net", "((A 0_0 B))"), ("log", log), ("arrows", "((A 0 0 1 0))"), ("dots", "((A 0 0))")]);
    let cases = [
        ("opra solve --m 2 net --all --time", 0, "reasoning time"),
        ("opra close --m 2 net --quiet --explain", 0, "--explain has no effect"),
        ("opra track --m 2 log --pairs a,a", 2, "with itself"),
        ("opra qualify --m 2 arrows --radians", 0, "has no effect"),
        ("opra qualify --calculus lr dots --compass", 0, "has no effect"),
        ("opra neighbors --m 100000 0_0 --path-to '(2_2)'", 0, "0_0 -> 1_1 -> 2_2"),
        ("validator --calculus cardinal --m 7", 2, "has no granularity"),
        ("validator --calculus opra-star-1 --m 2", 2, "m = 2"),
        ("validator --calculus cardinal --force", 0, "--force has no effect"),
        ("opra table --m 1 | validator audit - --timeout 5", 0, "have no effect"),
    ];
    for (command, status, wanted) in cases {
        says(folder.path(), command, status, wanted);
    }
    assert!(!says(folder.path(), "opra qualify --m 2 log --degrees", 0, "").contains("no effect"));
}

#[test]
fn of_two_conflicts_one_is_named_and_explained() {
    let ring = |[a, b, c]: [&str; 3]| format!("({a} 0_4 {b}) ({b} 0_4 {c}) ({c} 0_4 {a})");
    let folder = folder_with(&[("rings", &format!("({} {})", ring(["P", "Q", "R"]), ring(["X", "Y", "Z"])))]);
    for command in ["close", "close --within 1", "solve", "close --certificate proof"] {
        let output = says(folder.path(), &format!("opra {command} --m 2 rings --explain"), 1, "the triangle");
        let names = |node: &str| output.contains(&format!("{node} ")) || output.contains(&format!("{node},"));
        assert!(names("Q") != names("Y"), "{output}");
    }
}

#[test]
fn an_empty_converse_fails_the_audit_in_any_calculus() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    says(folder, "opra table --calculus cardinal --out . && validator audit cardinal.spec", 0, "PASSED");
    std::fs::write(folder.join("cardinal/calculus/cardinal.conv"), "# none\n").unwrap();
    says(folder, "validator audit cardinal.spec --calculus cardinal", 1, "is absent");
    let mut table: Value =
        serde_json::from_str(&says(folder, "opra table --calculus lr --format json", 0, "")).unwrap();
    table["homing"] = serde_json::json!({});
    std::fs::write(folder.join("lr.json"), table.to_string()).unwrap();
    says(folder, "validator audit lr.json --calculus lr", 1, "is absent");
}
