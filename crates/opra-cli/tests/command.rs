//! The `opra` command, run as a user runs it.

use serde_json::{Value, json};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Arguments are separated by spaces; write sets with commas.
fn start(arguments: &str, folder: &std::path::Path) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_opra"));
    command.args(arguments.split(' ')).current_dir(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn opra_in(folder: &std::path::Path, arguments: &str, input: &str) -> Run {
    let mut child = start(arguments, folder);
    // A command that refuses its arguments does not read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn opra(arguments: &str, input: &str) -> Run {
    opra_in(tempfile::tempdir().unwrap().path(), arguments, input)
}

const CYCLE: &str = "((X 1_1 Y) (A 0_4 B) (B 0_4 C) (Y 1_? A) (C 0_4 A))";
const IMPOSSIBLE_AT_M_1: &str = "((A s_3 B) (A 3_2 C) (A 3_0 D) (B 1_2 C) (B 3_0 D) (C 1_1 D))";

#[test]
fn sets_in_and_a_set_out() {
    let cases = [
        ("compose --m 2 front_front (0_0)", "(0_4 4_0 s_0)"),
        ("compose --m 64 (0_128,s_0) 0_128", "(0_128)"),
        ("compose --m 1000000 s_1 S_3", "(s_3 s_4 s_5)"),
        ("converse --m 1 (1_?,s_1)", "(0_1 1_1 2_1 3_1 s_3)"),
        ("neighbors --m 2 0_1", "(0_0 0_2 1_1 7_1 s_2 s_3 s_4)"),
        ("neighbors --m 2 (0_1) --steps 0", "(0_1)"),
        ("neighbors --m 4 0_0 --path-to 2_2", "0_0 -> 1_1 -> 2_2"),
        ("convert --m 1 --to 2 1_2", "(1_4 2_4 3_4)"),
        ("converse --m 1 1_2 --json", r#"{"schema":1,"m":1,"relations":["2_1"]}"#),
    ];
    for (arguments, expected) in cases {
        let run = opra(arguments, "");
        assert_eq!((run.status, run.out.trim(), &run.err[..]), (0, expected, ""), "{arguments}");
    }
    assert!(opra("convert --m 2 --to 1 1_2", "").err.contains("smallest set that covers"));
}

#[test]
fn bad_input_exits_2_with_the_cause() {
    let cases = [
        ("compose --m 0 0_0 0_0", "", "from 1 to"),
        ("compose --m 2 8_0 0_0", "", "too large for m = 2"),
        ("table --m 65", "", "up to m = 64"),
        ("table --m 1 --out no/such/folder.csv", "", "no/such/folder.csv: cannot write"),
        ("qualify --m 2 absent.csv", "", "absent.csv: cannot open"),
        ("qualify --m 2 - --tolerance 45", "", "every direction on a ray"),
        ("qualify --m 2 - --tolerance NaN", "", "finite"),
        ("qualify --m 2 -", "id,x,y,dx,dy\nA,0,0,0,?\n", "<stdin>:2: o-point `A`"),
        ("close --m 65 -", "((A 0_0 B))", "up to m = 64"),
        ("close --m 64 -", "99999\n.\n", "GB of memory"),
        ("solve --m 2 - --timeout soon", "", "seconds"),
    ];
    for (arguments, input, cause) in cases {
        let run = opra(arguments, input);
        assert!(run.status == 2 && run.err.contains(cause) && run.out.is_empty(), "{arguments}: {}", run.err);
    }
}

#[test]
fn a_witness_qualifies_back_and_a_rejection_has_a_reason() {
    let folder = tempfile::tempdir().unwrap();
    let yes = opra_in(folder.path(), "witness --m 3 0_0 1_6 11_11 --json --svg w.svg", "");
    assert!(
        yes.status == 0 && yes.json()[0]["realizable"] == true && yes.json()[0]["points"][2]["exact"]["x"].is_string()
    );
    assert!(std::fs::read_to_string(folder.path().join("w.svg")).unwrap().contains("C in sector 11"));
    assert!(opra("qualify --m 3 -", &yes.out).err.contains("within the rounding"));
    assert!(opra("qualify --m 3 - --tolerance 1e-9", &yes.out).out.contains("((A 0_0 B)\n (A 11_11 C)\n (B 1_6 C))"));
    let no = opra("witness --m 2 0_0 0_0 0_0", "");
    assert!(no.status == 1 && no.out.contains("cannot add up"));
}

#[test]
fn qualify_pipes_into_close_in_every_format() {
    let scene = "id,x,y,heading\nnorth gate,0,0,0\nB,1,1,90\nC,0,0,90\n";
    let expected = json!([
        {"from": "north gate", "to": "B", "relations": ["1_3"]},
        {"from": "north gate", "to": "C", "relations": ["s_2"]},
        {"from": "B", "to": "C", "relations": ["3_7"]}
    ]);
    for format in ["gqr", "sparq", "csv", "json"] {
        let closed = opra("close --m 2 - --json", &opra(&format!("qualify --m 2 - --format {format}"), scene).out);
        assert_eq!((closed.status, &closed.json()[0]["constraints"]), (0, &expected), "{format}");
    }
}

#[test]
fn tolerance_is_never_implied_and_marks_the_result() {
    let scene = "id,x,y,heading\nA,0,0,0.4\nB,10,0,180\n";
    for (option, relation, verdict) in [
        ("", "7_0", "realizable"),
        (" --tolerance 0.4", "0_0", "approximate"),
        (" --tolerance 0.39", "7_0", "realizable"),
    ] {
        let network = &opra(&format!("qualify --m 2 - --json{option}"), scene).json()[0];
        assert!(network["constraints"][0]["relations"][0] == relation && network["verdict"] == verdict, "{network}");
    }
}

#[test]
fn an_inconsistency_is_named_explained_and_survives_a_pipe() {
    let run = opra("close --m 2 - --explain --json", CYCLE);
    let result = &run.json()[0];
    assert!(run.status == 1 && result["verdict"] == "inconsistent" && result["conflict"]["via"].is_string());
    assert_eq!((&result["nodes"], result["explanation"].as_array().unwrap().len()), (&json!(["A", "B", "C"]), 3));
    let by_number = opra("close --m 2 - --explain", "9\n1 2 (1_1)\n7 8 (1_2)\n8 7 (1_2)\n.");
    assert!(by_number.out.ends_with(" 7 8 ( 1_2 )\n 8 7 ( 1_2 )\n.\n") && !by_number.out.contains("1_1"));
    assert_eq!(opra("solve --m 2 -", &opra("close --m 2 -", CYCLE).out).status, 1);
}

#[test]
fn a_file_of_networks_has_the_status_of_its_worst() {
    let open = "((A 0_0 B) (C 1_1 D))";
    assert_eq!(opra("solve --m 2 -", &open.repeat(2)).status, 0);
    assert_eq!(opra("solve --m 2 - --timeout 0", &open.repeat(2)).status, 3);
    let mixed = opra("solve --m 2 - --timeout 0 --quiet", &format!("{open}{CYCLE}"));
    assert_eq!((mixed.status, &mixed.out[..]), (1, "input: unknown\ninput-2: inconsistent\n"));
}

#[test]
fn solve_counts_lists_and_warns() {
    let network = "((A 0_0 B) (B 0_0 C))";
    assert_eq!(opra("solve --m 2 - --count --json", network).json()[0]["scenarios"], 3);
    assert_eq!(opra("solve --m 2 - --all --json", network).json().len(), 3);
    assert!(opra("solve --m 1 -", IMPOSSIBLE_AT_M_1).out.contains("may still be impossible to draw"));
    assert_eq!(opra("solve --m 2 - --count --json --timeout 0.05", "9\n.").json()[0]["verdict"], "unknown");
}

#[test]
fn realize_gives_each_verdict_its_status_and_a_scene_that_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let network = "((A 0_2 B) (A 1_0 C) (B 1_1 C))";
    let yes = opra_in(folder.path(), "realize --m 2 - --json --svg s.svg --scene s.csv", network);
    assert!(
        yes.status == 0 && yes.json()[0]["verdict"] == "realizable" && folder.path().join("s.svg").exists(),
        "{}",
        yes.out
    );
    for back in [opra_in(folder.path(), "qualify --m 2 s.csv --json", ""), opra("qualify --m 2 - --json", &yes.out)] {
        assert_eq!(back.json()[0]["constraints"], yes.json()[0]["constraints"]);
    }
    opra_in(folder.path(), "realize --m 2 - --svg many.svg", &network.repeat(2));
    assert!(folder.path().join("many-2.svg").exists());

    let no = opra("realize --m 1 - --json", IMPOSSIBLE_AT_M_1);
    assert!(no.status == 1 && no.json()[0]["argument"] == "directions");
    let approximate = opra("realize --m 61 - --json --timeout 0.3", "((A 0_? B) (A 2_? C))");
    assert!(
        approximate.status == 3
            && approximate.json()[0]["verdict"] == "approximate"
            && approximate.json()[0]["residual"].is_number()
    );
}

#[test]
fn tables_go_to_a_folder_a_file_or_a_pipe_that_closes() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, file) in
        [("--out data", "data/opra1.spec"), ("--out t.comp", "t.comp"), ("--format csv --out t", "t")]
    {
        assert!(
            opra_in(folder.path(), &format!("table --m 1 {arguments}"), "").status == 0
                && folder.path().join(file).is_file()
        );
    }
    let mut child = start("table --m 8", folder.path());
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
    assert!(opra("completions bash", "").out.contains("realize"));
}

#[test]
fn the_flags_that_a_warning_names_mend_the_reading() {
    let logs = [
        "t,id,x,y,heading\n0,a,0,0,0\n0,b,-3,99,180\n1,a,0,9,0\n1,b,-3,90,180\n",
        "t,id,x,y,yaw\n0,a,0,0,0.1\n0,b,-3,99,3.2\n1,a,1,9,0.1\n1,b,-3.5,90,3.2\n",
        "t,id,x,y,qx,qy,qz,qw\n0,a,0,0,1,-1,1,-1\n0,b,9,1,1,1,-1,-1\n1,a,1,0,1,-1,1,-1\n1,b,8,1,1,1,-1,-1\n",
        "t,id,x,y,who\n0,1,0,0,a\n0,2,99,9,b\n1,2,1,0,a\n1,1,98,9,b\n",
    ];
    for log in logs {
        for command in ["track --m 4 -", "qualify --m 4 - --format csv"] {
            let told = opra(command, log).err;
            let advice = told.split_once(": give ").unwrap_or_else(|| panic!("{log}{told}")).1;
            let flags = advice.split(['.', '\n']).next().unwrap();
            let mended = opra(&format!("{command} {flags}"), log);
            assert!(mended.out.contains("1_1") && !mended.err.contains("warning"), "{flags}: {}", mended.err);
        }
    }
}

#[test]
fn an_empty_answer_says_why() {
    let log = "t,id,x,y\n0,a,0,0\n2,a,1,0\n1,b,0,9\n3,b,1,9\n7,c,0,5\n8,c,1,5\n";
    let cases = [
        ("--within 5", "none comes within 5"),
        ("--pairs a:c", "--pairs never share a time"),
        ("--max-gap 1", "(--max-gap)"),
        ("--within 5 --frames", "none comes within 5"),
        ("--within 5 --find 0_0", "none comes within 5"),
        ("--find 0_0", "no pair passes"),
    ];
    for (flags, why) in cases {
        let told = opra(&format!("track --m 2 - {flags}"), log).err;
        assert!(
            told.contains(why) && told.contains("there is no pair") == (why != "no pair passes"),
            "{flags}: {told}"
        );
    }
}

#[test]
fn a_closed_pipe_does_not_lose_the_picture() {
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (0..400).map(|id| format!("0,{id},{id},{},0\n", id * id)).collect();
    std::fs::write(folder.path().join("log.csv"), format!("t,id,x,y,heading\n{rows}")).unwrap();
    let mut child = start("track --m 2 log.csv --svg log.svg", folder.path());
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert!(child.wait_with_output().unwrap().status.success());
    assert!(std::fs::read_to_string(folder.path().join("log.svg")).unwrap().contains("of 79800 pairs"));
}
