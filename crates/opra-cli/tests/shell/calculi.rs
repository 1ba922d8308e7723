//! Other calculi, through both commands.

use crate::run::shell;
use serde_json::{Value, json};
use std::path::Path;

fn json(folder: &Path, command: &str) -> Value {
    let (_, output) = shell(folder, command);
    serde_json::from_str(&output).unwrap_or_else(|_| panic!("{command}: {output}"))
}

#[test]
fn tables_are_recognised_and_pass_in_every_format_that_holds_them() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("lr", "sparq json csv"),
        ("cardinal", "gqr sparq json csv"),
        ("opra-star-1", "gqr json"),
        ("double-cross", "csv"),
    ];
    for (name, format) in cases.iter().flat_map(|(name, formats)| formats.split(' ').map(move |format| (name, format)))
    {
        let audit =
            json(folder.path(), &format!("opra table --calculus {name} --format {format} | validator audit - --json"));
        assert!(
            audit["passed"] == true && audit["complete"] == true && audit["calculus"] == *name,
            "{format}: {audit}"
        );
    }
    let spec =
        json(folder.path(), "opra table --calculus cardinal --out data && validator audit data/cardinal.spec --json");
    assert!(spec["passed"] == true && spec["converses"] == 9);
    assert_eq!(shell(folder.path(), "opra table --calculus lr --format gqr").0, 2);
}

#[test]
fn each_edit_of_a_table_is_one_finding() {
    let edits = "s/(l l (l r b s/(l l (r b s/; s/(l l (l r i))/(l l (r i))/; s/(dou tri ())/(dou tri (l))/; s/(b f) (s e)/(b f i) (s e)/";
    let audit = json(Path::new("."), &format!("opra table --calculus lr | sed '{edits}' | validator audit - --json"));
    assert_eq!([&audit["missing"], &audit["spurious"], &audit["wrong_converses"]], [1, 1, 1], "{audit}");
    assert_eq!(audit["findings"][0]["witness"]["points"].as_array().unwrap().len(), 4);
}

#[test]
fn a_solution_qualifies_back_from_its_scene_and_its_json() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("lr", "((A B l |=c|))", json!([{"from": "A", "via": "B", "to": "=c", "relations": ["l"]}])),
        ("cardinal", "((A N B))", json!([{"from": "A", "to": "B", "relations": ["N"]}])),
        ("dra-80", "((A llllA B))", json!([{"from": "A", "to": "B", "relations": ["lllla"]}])),
        ("opra-star --m 2", "((A -_1_5 B))", json!([{"from": "A", "to": "B", "relations": ["-_1_5"]}])),
    ];
    for (name, network, constraints) in cases {
        let realize = format!("echo '{network}' | opra realize --calculus {name} - --scene s.csv --svg s.svg");
        let qualify = format!("opra qualify --calculus {name} --json");
        for command in [format!("{realize} --json | {qualify} -"), format!("{qualify} s.csv")] {
            assert_eq!(json(folder.path(), &command)["constraints"], constraints, "{command}");
        }
        for format in ["sparq", "csv", "json"] {
            let again =
                json(folder.path(), &format!("{realize} --format {format} | opra realize --calculus {name} - --json"));
            assert_eq!(again["constraints"], constraints, "{name} {format}");
        }
    }
}

#[test]
fn a_certificate_holds_for_its_own_network_and_calculus() {
    let folder = tempfile::tempdir().unwrap();
    for (file, last) in [("no.lisp", "r"), ("yes.lisp", "l")] {
        std::fs::write(folder.path().join(file), format!("((O A l B) (O B l C) (O C l A) (A B {last} C))")).unwrap();
    }
    let status = |command: &str| shell(folder.path(), command).0;
    assert_eq!(status("opra realize --calculus lr no.lisp --certificate no.json"), 1);
    assert_eq!(status("opra realize --calculus lr yes.lisp --certificate yes.json"), 0);
    let checks = ["no.lisp no.json", "yes.lisp yes.json", "yes.lisp no.json", "no.lisp yes.json"];
    assert_eq!(checks.map(|files| status(&format!("validator check {files}"))), [0, 0, 1, 1]);
}

#[test]
fn bad_requests_exit_2_with_the_cause() {
    let cases = [
        ("opra table --calculus allen", "the names are opra-star, lr"),
        ("opra table --calculus lr --m 2", "has no granularity"),
        ("opra table --calculus opra-star --m 7", "up to m = 6"),
        ("opra witness --calculus lr l l x", "unknown relation `x`: lr has l r"),
        ("echo '((A l B))' | opra realize --calculus lr -", "<stdin>:1: "),
        ("printf 'id,x\\nA,0\\n' | opra qualify --calculus lr -", "needs the columns `id`, `x`, `y`: found `id`, `x`"),
        ("echo '((A 0 0 0 0))' | opra qualify --calculus dra-72 -", "<stdin>:1: object `A`: a dipole's start and end"),
    ];
    for (command, cause) in cases {
        let (status, output) = shell(Path::new("."), command);
        assert!(status == 2 && output.contains(cause), "{command}: {output}");
    }
}
