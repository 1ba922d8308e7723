//! The `validator` command, run as a user runs it.

use serde_json::Value;
use std::process::{Command, Output};

fn validator(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_validator"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap()
}

fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn counts_and_hashes_are_the_known_ones() {
    let known = [
        (1_440, 96, "79d8158549566d2555d5b166f6c8f6db18cc68a607c6aac239c42f1ebb45178f"),
        (36_256, 392, "5aed3f0499a68dd5e7df9b4f3e84698f2bb22dab8e6f421589c39b686aaf8b16"),
        (261_576, 876, "6520b8f8f4cce743821e34e960e740a5c95bc4dcd69862647864c7ae5e0135f9"),
        (1_082_752, 1552, "5b025bce4a1bf7f085d216845372bd5eb656948f12dd87f9228df8e00aba700c"),
    ];
    let output = validator(&["--m", "1,2..=4", "--json", "--samples", "1000"]);
    assert!(output.status.success());
    for (place, (count, edges, hash)) in known.into_iter().enumerate() {
        let result = &json(&output)["results"][place];
        assert!(["admitted", "realizable", "witnessed"].iter().all(|field| result[field] == count), "{result}");
        assert!(result["table_sha256"] == hash && result["neighbor_edges"] == edges, "{result}");
    }
}

#[test]
fn orbits_stand_for_the_whole_table_and_say_what_they_assume() {
    let output = json(&validator(&["--m", "3,8,17", "--orbits", "--json", "--samples", "200"]));
    assert!(output["passed"] == true && output["assumes"].as_str().unwrap().contains("symmetry"));
    for (place, m) in [3_u64, 8, 17].into_iter().enumerate() {
        let result = &output["results"][place];
        let relations = 16 * m * m + 4 * m;
        assert_eq!(result["triples"], (32 * m + 20) * relations);
        assert_eq!(result["represented"]["triples"], relations.pow(3));
        assert_eq!(result["represented"]["realizable"], 1040 * m.pow(5) - 48 * m.pow(4) + 464 * m.pow(3) + 24 * m * m);
    }
}

#[test]
fn reports_do_not_depend_on_threads() {
    let reports = ["1", "3"].map(|threads| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().to_str().unwrap();
        let output = validator(&["--m", "1..2", "--samples", "3000", "--threads", threads, "--report-dir", path]);
        assert!(output.status.success());
        ["report.json", "report.md"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap())
    });
    assert_eq!(reports[0], reports[1]);
}

#[test]
fn the_proof_for_every_m_gives_the_committed_report_and_a_file_for_each_obligation() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    let output = validator(&["--m", "all", "--json", "--threads", "3", "--report-dir", path, "--smt-dir", path]);
    assert!(output.status.success() && json(&output)["passed"] == true);
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let committed = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../validation-reports");
    for name in ["every-m.json", "every-m.md"] {
        let is_current = read(name) == std::fs::read_to_string(committed.join(name)).unwrap();
        assert!(is_current, "{name} is stale: run validator --m all --report-dir validation-reports");
    }
    let obligations = json(&output)["obligations"].as_array().unwrap().clone();
    let spot_checks = json(&output)["spot_checks"].as_array().unwrap().clone();
    assert!(spot_checks.iter().all(|check| check["passed"] == true && check["pairs"].as_u64() > Some(90)));
    assert_eq!(spot_checks.last().unwrap()["m"], opra_relation::Granularity::MAX);
    assert_eq!(std::fs::read_dir(path).unwrap().count(), obligations.len() + 2);
    for obligation in obligations {
        let smt = read(&format!("{}.smt2", obligation["name"].as_str().unwrap()));
        assert!(obligation["proved"] == true && smt.contains("(declare-const m Int)"));
        assert!(smt.lines().rfind(|line| line.starts_with("(assert")).unwrap().starts_with("(assert (not "));
    }
}

#[test]
fn options_of_one_proof_are_refused_by_the_other() {
    let cases: [(&[&str], &str); 4] = [
        (&["--m", "ALL", "--orbits"], "leave out --orbits"),
        (&["--m", "1", "--smt-dir", "unused"], "--smt-dir needs --m all"),
        (&["--m", "1000"], "use --m all"),
        (&["--m", "all", "--smt-dir", "Cargo.toml"], "Cargo.toml"),
    ];
    for (arguments, cause) in cases {
        let output = validator(arguments);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{arguments:?}");
    }
}

#[test]
fn bad_requests_exit_2_with_the_cause() {
    let cases = [
        ("0", "from 1 to 256"),
        ("8..1", "backwards"),
        ("x", "whole number"),
        ("99999999999", "from 1 to 256"),
        ("-1", "whole number"),
        ("200", "--orbits"),
    ];
    for (m, cause) in cases {
        let output = validator(&["--m", m]);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{m}");
    }
    assert_eq!(validator(&["audit", "Cargo.toml"]).status.code(), Some(2));
}

#[test]
fn an_error_that_nobody_reads_still_exits_2() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = Command::new(env!("CARGO_BIN_EXE_validator")).args(["audit", "absent.comp"]).stderr(writer).status();
    assert_eq!(status.unwrap().code(), Some(2));
}

/// These need a POSIX shell, and Python for the example adapter.
#[cfg(unix)]
mod live_programs {
    use super::*;

    const ADAPTER: &str = "python3 examples/adapter.py";

    fn audit(m: &str, command: &str) -> Value {
        let output = validator(&["audit", "--m", m, "--exec", command, "--json"]);
        assert_eq!(output.status.code(), Some(i32::from(json(&output)["passed"] == false)));
        json(&output)
    }

    fn has_python() -> bool {
        let found = Command::new("python3").arg("--version").output().is_ok();
        assert!(found || std::env::var_os("CI").is_none(), "CI has to test the Python adapter");
        found
    }

    fn first_finding(audit: &Value) -> (&str, &str) {
        (audit["findings"][0]["kind"].as_str().unwrap(), audit["findings"][0]["message"].as_str().unwrap())
    }

    #[test]
    fn crashes_hangs_and_banners_name_the_question() {
        let crash = audit("1", "echo 0_0; exit 7");
        assert_eq!(
            first_finding(&crash),
            ("crash", "the program ended (exit status: 7) before it answered `converse 1 0_1`")
        );
        let banner = audit("1", "echo Welcome; cat");
        assert!(first_finding(&banner).0 == "garbled" && banner["broken_replies"] == 1);
        for silent in ["sleep 100", "yes '#'"] {
            let hang = json(&validator(&["audit", "--m", "1", "--exec", silent, "--timeout", "0.2", "--json"]));
            assert_eq!(first_finding(&hang), ("hang", "no reply to `converse 1 0_0` within 200ms"));
        }
    }

    #[test]
    fn the_example_adapter_passes_and_its_variations_do_not() {
        if !has_python() {
            return eprintln!("python3 is not installed, so the example adapter is not tested");
        }
        for m in ["1", "3"] {
            let audit = audit(m, ADAPTER);
            assert!(
                audit["passed"] == true && audit["complete"] == true && audit["scenes"].as_u64() > Some(0),
                "{audit}"
            );
        }
        let edited = |edit: &str| audit("2", &format!("python3 -c \"$(sed '{edit}' examples/adapter.py)\""));
        let without_scenes = edited("s/verb == .qualify./False/");
        assert!(without_scenes["passed"] == true && without_scenes["scenes"] == 0);
        assert_eq!(edited("s/degrees \\* m/-degrees * m/g")["convention"], "sectors run clockwise");
        assert_eq!(
            first_finding(&edited("s/= bx - ax, by - ay/= float(bx) - float(ax), float(by) - float(ay)/")).0,
            "wrong-qualification"
        );
        assert_eq!(first_finding(&edited("s/ if j == k}/}/")).0, "spurious");
        assert!(first_finding(&audit("1", &format!("{ADAPTER}; echo 0_0"))).1.contains("more replies"));
    }
}
