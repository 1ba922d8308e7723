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

#[test]
fn json_answers_keep_their_fields_values_and_exit_status() {
    for release in releases() {
        for file in files_in(&release.join("answers")) {
            let text = std::fs::read_to_string(&file).unwrap();
            let (command, rest) = text.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
            let (old, status) = rest.rsplit_once("exit ").unwrap();
            let (new_status, new) = shell(&release, &format!("{command} 2>/dev/null"));
            assert_eq!(new_status.to_string(), status.trim(), "{command}");
            let free = [&FREE[..], if command.contains(" realize ") { &["points"] } else { &[] }].concat();
            assert_kept(
                &serde_json::from_str(old).unwrap(),
                &serde_json::from_str(&new).unwrap(),
                &free,
                false,
                command,
            );
        }
    }
}

#[test]
fn networks_open_whole_and_their_verdicts_hold() {
    for release in releases() {
        let folder = release.join("networks");
        for file in files_in(&folder) {
            let written: Value = serde_json::from_slice(&std::fs::read(file.with_extension("json")).unwrap()).unwrap();
            let name = file.file_name().unwrap().display();
            let closed = json(&folder, &format!("opra close --m 2 --json {name}"));
            assert_eq!(closed["name"], written["name"], "{name}");
            if written["verdict"] == "inconsistent" {
                assert_eq!(closed["verdict"], "inconsistent", "{name}");
            } else {
                assert_eq!(
                    (&closed["nodes"], &closed["constraints"]),
                    (&written["nodes"], &written["constraints"]),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn scenes_still_have_their_relations() {
    for release in releases() {
        let folder = release.join("scenes");
        for file in files_in(&folder) {
            let written: Value = serde_json::from_slice(&std::fs::read(file.with_extension("json")).unwrap()).unwrap();
            let qualified =
                json(&folder, &format!("opra qualify --m 2 --json {}", file.file_name().unwrap().display()));
            assert_eq!(qualified["constraints"], written["constraints"]);
        }
    }
}

#[test]
fn tables_still_pass_the_audit() {
    for release in releases() {
        let folder = release.join("tables");
        for file in files_in(&folder).iter().filter(|file| file.is_file()) {
            let audit = json(&folder, &format!("validator audit --json {}", file.file_name().unwrap().display()));
            assert!(audit["passed"] == true && audit["rows"] == 400, "{audit}");
        }
    }
}
