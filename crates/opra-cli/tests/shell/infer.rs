//! `opra infer`, as a script sees it.

use crate::run::shell;
use serde_json::{Value, json};

/// Closure lets C have D on its left, but no scene does. The last constraint says nothing new.
const NETWORK: &str = "((A s_3 B) (A 3_2 C) (A 3_0 D) (B 1_2 C) (B 3_0 D) (D 0_? A))";

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("given.lisp"), NETWORK).unwrap();
    folder
}

#[test]
fn each_question_has_its_verdict_its_status_and_a_certificate() {
    let folder = folder();
    let ask = |flags: &str, status: i32, verdict: &str, proved: &str| {
        let asked = format!("opra infer --m 1 given.lisp --json --certificate proof.json {flags}");
        let (ended, output) = shell(folder.path(), &asked);
        let answer: Value = serde_json::from_str(&output).unwrap();
        assert_eq!((ended, answer["verdict"].as_str()), (status, Some(verdict)), "{asked}");
        let (ended, output) = shell(folder.path(), "validator check --m 1 given.lisp proof.json");
        assert!(ended == 0 && output.contains(proved), "{asked}: {output}");
        answer
    };
    let all = ask("", 0, "minimal", "labels proved: 6");
    assert_eq!((all["constraints"].as_array().unwrap().len(), &all["undecided"]), (6, &json!([])));
    let pair = ask("--pair D:C", 0, "minimal", "D (3_3) C");
    assert_eq!(pair["constraints"], json!([{"from": "D", "to": "C", "relations": ["3_3"]}]));
    assert_eq!(pair["left_by_closure"].as_u64(), pair["impossible"].as_u64().map(|impossible| impossible + 1));
    ask("--holds 'C 3_? D'", 0, "holds", "proved to hold: C (3_0 3_1 3_2 3_3) D");
    let against = ask("--holds 'C 1_1 D'", 1, "does-not-hold", "proved not to follow");
    assert_eq!(against["points"].as_array().unwrap().len(), 4);
    let redundant = ask("--redundant", 0, "minimal", "proved redundant: ");
    assert_eq!(redundant["redundant"].as_array().unwrap().last().unwrap()["from"], "D");
    let late = ask("--timeout 0.000001", 3, "unknown", "labels proved: 6");
    assert_eq!(late["undecided"].as_array().unwrap().len(), 6);
}

#[test]
fn its_labels_read_back_in_every_format_and_are_minimal() {
    let folder = folder();
    for format in ["gqr", "sparq", "csv", "json"] {
        let (status, output) =
            shell(folder.path(), &format!("opra infer --m 1 given.lisp --format {format} | opra infer - --json"));
        let answer: Value = serde_json::from_str(&output).unwrap();
        assert_eq!((status, answer["impossible"].as_u64()), (0, Some(0)), "{format}");
    }
}

#[test]
fn a_question_that_does_not_fit_the_network_is_refused() {
    let folder = folder();
    for (flags, message) in [
        ("--pair A:X", "given.lisp: network `given`: there is no node `X`"),
        ("--pair A", "does not name two nodes"),
        ("--holds 'A 9_9 C'", "sector"),
        ("--holds 'A C'", "is not of the form"),
        ("--svg picture.svg", "--pair"),
        ("--pair A:C --redundant", "cannot be used with"),
        ("--pair A:C --holds 'A 3_2 C'", "cannot be used with"),
    ] {
        let (status, output) = shell(folder.path(), &format!("opra infer --m 1 given.lisp {flags}"));
        assert!(status == 2 && output.contains(message), "{flags}: {output}");
    }
}
