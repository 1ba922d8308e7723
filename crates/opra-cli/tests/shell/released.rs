//! The release promise. Each folder of `tests/released/` holds what that commit wrote for its `inputs/`.

use crate::run::{files_in, shell};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Fields that hold prose, or one choice among many right ones. They only have to keep their type.
const FREE: [&str; 6] = ["reason", "message", "caveat", "conflict", "margin", "seconds"];

fn releases() -> Vec<PathBuf> {
    files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"))
}

fn json(folder: &Path, command: &str) -> Value {
    let (_, output) = shell(folder, command);
    serde_json::from_str(&output).unwrap_or_else(|_| panic!("{command}: {output}"))
}

/// `new` has all that `old` had, and may have more fields.
fn assert_kept(old: &Value, new: &Value, free: &[&str], is_free: bool, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let kept = new.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone"));
                assert_kept(value, kept, free, is_free || free.contains(&&key[..]), &format!("{path}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert_eq!(old.len(), new.len(), "{path}");
            old.iter().zip(new).for_each(|(old, new)| assert_kept(old, new, free, is_free, path));
        }
        _ if is_free => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}"),
        _ => assert_eq!(old, new, "{path}"),
    }
}

/// A command with what it printed, as in a `console` block that ends with `exit N`.
struct Transcript {
    command: String,
    output: String,
    status: i32,
}

fn transcripts(folder: &Path) -> Vec<Transcript> {
    let read = |file: PathBuf| {
        let text = std::fs::read_to_string(&file).unwrap();
        let (command, rest) = text.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        let (output, status) = rest.rsplit_once("exit ").unwrap();
        Transcript { command: command.into(), output: output.into(), status: status.trim().parse().unwrap() }
    };
    if folder.exists() { files_in(folder).into_iter().map(read).collect() } else { Vec::new() }
}

/// The JSON beside a file says what the file holds.
fn written(file: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(file.with_extension("json")).unwrap()).unwrap()
}

fn calculus_flag(written: &Value) -> String {
    match written["calculus"].as_str() {
        Some(name) => format!("--calculus {name}"),
        None => format!("--m {}", written["m"]),
    }
}

#[test]
fn json_answers_keep_their_fields_values_and_exit_status() {
    for release in releases() {
        for Transcript { command, output, status } in transcripts(&release.join("answers")) {
            let (new_status, new) = shell(&release, &format!("({command}) 2>/dev/null"));
            assert_eq!(new_status, status, "{command}");
            let free = [&FREE[..], if command.contains(" realize ") { &["points"] } else { &[] }].concat();
            let (old, new) = (serde_json::from_str(&output).unwrap(), serde_json::from_str(&new).unwrap());
            assert_kept(&old, &new, &free, false, &command);
        }
    }
}

#[test]
fn tracks_print_the_same_rows() {
    let mut count = 0;
    for release in releases() {
        for Transcript { command, output, status } in transcripts(&release.join("tracks")) {
            let (new_status, new) = shell(&release, &format!("{command} 2>/dev/null"));
            // A network in CSV has since gained a last column, for its calculus.
            let has_gained = new.lines().next().is_some_and(|header| header.ends_with(",calculus"));
            let kept =
                |row: &str| row.rsplit_once(',').filter(|_| has_gained).map_or(row, |cut| cut.0).to_owned() + "\n";
            assert_eq!((new_status, new.lines().map(kept).collect()), (status, output), "{command}");
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn networks_open_whole_and_their_verdicts_hold() {
    for release in releases() {
        let folder = release.join("networks");
        for file in files_in(&folder) {
            let written = written(&file);
            let name = file.file_name().unwrap().display();
            // The other calculi's files were all written by `realize`.
            let question = if written["calculus"].is_null() { "close" } else { "realize" };
            let answer = json(&folder, &format!("opra {question} {} --json {name}", calculus_flag(&written)));
            assert_eq!(answer["name"], written["name"], "{name}");
            if written["verdict"] == "inconsistent" {
                assert_eq!(answer["verdict"], "inconsistent", "{name}");
            } else {
                assert_eq!(answer["nodes"], written["nodes"], "{name}");
                assert_eq!(answer["constraints"], written["constraints"], "{name}");
            }
        }
    }
}

#[test]
fn scenes_still_have_their_relations() {
    for release in releases() {
        let folder = release.join("scenes");
        for file in files_in(&folder) {
            let written = written(&file);
            let name = file.file_name().unwrap().display();
            let qualified =
                json(&folder, &format!("opra qualify {} --json {name} 2>/dev/null", calculus_flag(&written)));
            let found = qualified["constraints"].as_array().unwrap();
            for constraint in written["constraints"].as_array().unwrap() {
                assert!(found.contains(constraint), "{name}: {constraint}");
            }
            let nodes = written["nodes"].as_array().unwrap().len();
            let pairs = nodes * (nodes - 1) / 2;
            assert_eq!(found.len(), if found[0]["via"].is_null() { pairs } else { pairs * (nodes - 2) / 3 }, "{name}");
        }
    }
}

#[test]
fn tables_still_pass_the_audit() {
    let rows = [("opra1", 400), ("lr", 81), ("cardinal", 81), ("double-cross", 289)];
    for release in releases() {
        let folder = release.join("tables");
        for file in files_in(&folder).iter().filter(|file| file.is_file()) {
            let audit = json(&folder, &format!("validator audit --json {}", file.file_name().unwrap().display()));
            let (_, rows) = rows.iter().find(|(name, _)| file.file_stem().unwrap() == *name).unwrap();
            assert!(audit["passed"] == true && audit["rows"] == *rows, "{audit}");
        }
    }
}

#[test]
fn certificates_of_every_step_and_calculus_still_check() {
    const STEPS: &str = "revise assume apply empty cases sight turn corner split sum ceva realizable";
    const FACTS: &str = "bound sines order slope tangent chord spread";
    const CALCULI: &str = "lr single-cross double-cross dra-24 dra-72 dra-80 cardinal opra-star-2";
    let mut all = String::new();
    for folder in releases().iter().map(|release| release.join("certificates")).filter(|folder| folder.exists()) {
        for file in files_in(&folder).iter().filter(|file| file.extension().unwrap() == "json") {
            let name = file.file_stem().unwrap().display();
            let (status, output) = shell(&folder, &format!("validator check {name}.lisp {name}.json"));
            assert_eq!(status, 0, "{name}: {output}");
            all += &std::fs::read_to_string(file).unwrap();
        }
    }
    for word in [STEPS, FACTS, CALCULI].iter().flat_map(|words| words.split(' ')) {
        assert!(all.contains(&format!("\"{word}\"")), "no released certificate has {word}");
    }
}
