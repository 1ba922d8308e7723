//! Every command that takes a network, over every calculus and format.

use crate::run::shell;
use rayon::prelude::*;
use serde_json::Value;
use std::path::Path;

const FORMATS: [&str; 4] = ["gqr", "sparq", "csv", "json"];
/// Each with its verdict on a network that can be drawn.
const COMMANDS: [(&str, &str); 5] = [
    ("close", "closed"),
    ("solve", "closed-scenario"),
    ("solve --count", "closed-scenario"),
    ("solve --all", "closed-scenario"),
    ("realize", "realizable"),
];

/// A disjunction for (A, B) or (A, B, C), and an `other` relation for (B, A) or (B, A, C) that contradicts it.
struct Sample {
    flag: &'static str,
    is_ternary: bool,
    relations: [&'static str; 2],
    other: &'static str,
}

const fn binary(flag: &'static str, relations: [&'static str; 2], other: &'static str) -> Sample {
    Sample { flag, is_ternary: false, relations, other }
}

const fn ternary(flag: &'static str, relations: [&'static str; 2], other: &'static str) -> Sample {
    Sample { flag, is_ternary: true, relations, other }
}

const SAMPLES: [Sample; 9] = [
    binary("--m 1", ["0_1", "s_1"], "2_2"),
    binary("--calculus opra-star --m 1", ["+_1_1", "-_3_3"], "O_1_1"),
    ternary("--calculus lr", ["b", "f"], "i"),
    ternary("--calculus single-cross", ["0", "2"], "3"),
    ternary("--calculus double-cross", ["0_4", "4_0"], "4_4"),
    binary("--calculus dra-24", ["rrrr", "llll"], "rlrr"),
    binary("--calculus dra-72", ["rrrr", "llll"], "rrll"),
    binary("--calculus dra-80", ["rrrra", "llll+"], "rrllp"),
    binary("--calculus cardinal", ["N", "S"], "E"),
];

impl Sample {
    /// One network that can be drawn, one that cannot, and one without constraints, written out by hand.
    fn file(&self, format: &str) -> String {
        let set = self.relations.join(" ");
        let other = self.other;
        let (via, to) = if self.is_ternary { ("B", "C") } else { ("", "B") };
        match (format, self.is_ternary) {
            ("gqr", _) => {
                format!("1 # yes\n0 1 ( {set} )\n.\n1 # no\n0 1 ( {set} )\n1 0 ( {other} )\n.\n1 # free\n.\n")
            }
            ("sparq", true) => format!(
                "; name: yes\n((A B ({set}) C))\n; name: no\n((A B ({set}) C) (B A {other} C))\n; name: free\n((A B * C))"
            ),
            ("sparq", false) => {
                format!(
                    "; name: yes\n((A ({set}) B))\n; name: no\n((A ({set}) B) (B {other} A))\n; name: free\n((A * B))"
                )
            }
            ("csv", _) => {
                let swapped = if self.is_ternary { "B,A,C" } else { "B,,A" };
                format!(
                    "network,from,via,to,relations\nyes,A,{via},{to},({set})\nno,A,{via},{to},({set})\nno,{swapped},{other}\nfree,A,{via},{to},?\n"
                )
            }
            _ => {
                let (first, swapped) = if self.is_ternary {
                    (r#""from":"A","via":"B","to":"C""#, r#""from":"B","via":"A","to":"C""#)
                } else {
                    (r#""from":"A","to":"B""#, r#""from":"B","to":"A""#)
                };
                let first = format!(r#"{{{first},"relations":"({set})"}}"#);
                let nodes = if self.is_ternary { r#"["A","B","C"]"# } else { r#"["A","B"]"# };
                format!(
                    r#"[{{"name":"yes","constraints":[{first}]}},
                    {{"name":"no","constraints":[{first},{{{swapped},"relations":["{other}"]}}]}},
                    {{"name":"free","nodes":{nodes},"constraints":[]}}]"#
                )
            }
        }
    }
}

/// The verdicts in an answer of any format, without repeats.
fn verdicts(answer: &str) -> Vec<&str> {
    let is_verdict = |word: &&str| *word == "inconsistent" || COMMANDS.iter().any(|(_, yes)| yes == word);
    let is_note = |line: &&str| line.starts_with("; - ") || line.starts_with("# - ");
    let lines = answer.lines().filter(|line| !is_note(line));
    let mut verdicts: Vec<&str> = lines.filter_map(|line| line.split([' ', ',', '"']).find(is_verdict)).collect();
    verdicts.dedup();
    verdicts
}

fn run_everything(sample: &Sample, folder: &Path) {
    let flag = sample.flag;
    for format in FORMATS {
        std::fs::write(folder.join("given"), sample.file(format)).unwrap();
        for (command, yes) in COMMANDS {
            let asked = format!("opra {command} {flag} given");
            if sample.is_ternary && format == "gqr" {
                let (status, output) = shell(folder, &asked);
                assert!(status == 2 && output.contains("given:2: GQR's format relates two nodes"), "{asked}: {output}");
                continue;
            }
            let (status, output) = shell(folder, &format!("{asked} --format {format} --certificate proof > answer"));
            assert_eq!((status, &output[..]), (1, ""), "{asked} in {format}");
            let answer = std::fs::read_to_string(folder.join("answer")).unwrap();
            assert_eq!(verdicts(&answer), [yes, "inconsistent", yes], "{asked} in {format}: {answer}");

            let (status, output) = shell(folder, "validator check given proof");
            let drawn = if yes == "realizable" { 2 } else { 0 };
            let proved = format!("1 proved inconsistent, {drawn} proved realizable");
            assert!(status == 0 && output.contains(&proved), "{asked} in {format}: {output}");

            // What was printed reads back, with every network and its meaning.
            let again = shell(folder, &format!("opra close {flag} answer --quiet")).1;
            // CSV numbers the networks that share a name.
            let mut lines: Vec<String> =
                again.lines().map(|line| line.replace(|c: char| c == '-' || c.is_numeric(), "")).collect();
            lines.dedup();
            assert_eq!(lines, ["yes: closed", "no: inconsistent", "free: closed"], "{asked} in {format}");
        }
    }
}

#[test]
fn every_command_takes_every_calculus_in_every_format() {
    let names = opra::calculi::Calculus::names();
    assert!(names.iter().all(|name| SAMPLES.iter().any(|sample| sample.flag.split(' ').any(|word| word == name))));
    SAMPLES.par_iter().for_each(|sample| run_everything(sample, tempfile::tempdir().unwrap().path()));
}

#[test]
fn no_writer_drops_a_network() {
    let networks = r#"[{"name":"none","constraints":[]},{"name":"one","nodes":["A"],"constraints":[]}]"#;
    for flag in ["--m 2", "--calculus cardinal", "--calculus lr"] {
        for format in ["sparq", "csv", "json"] {
            let command =
                format!("echo '{networks}' | opra close {flag} - --format {format} | opra close {flag} - --json");
            let (_, output) = shell(Path::new("."), &command);
            let nodes = |line: &str| serde_json::from_str::<Value>(line).unwrap()["nodes"].to_string();
            assert_eq!(Vec::from_iter(output.lines().map(nodes)), ["[]", r#"["A"]"#], "{command}");
        }
    }
}

#[test]
fn operations_take_a_calculus() {
    let cases = [
        ("compose --calculus cardinal N '(E SE)'", "(E NE SE)"),
        ("compose --calculus lr f f --json", r#"{"schema":1,"calculus":"lr","relations":["f"]}"#),
        ("compose --calculus opra --m 2 0_0 0_0", "(0_4 4_0 s_0)"),
        ("converse --calculus opra-star --m 2 -_1_5", "(+_5_1)"),
        ("converse --calculus dra-80 rlrr", "(rrrl)"),
        ("converse --calculus lr b", "(f)"),
        ("converse --calculus lr b --operation homing", "(i)"),
    ];
    for (command, result) in cases {
        assert_eq!(shell(Path::new("."), &format!("opra {command}")), (0, format!("{result}\n")), "{command}");
    }
}

#[test]
fn an_explanation_names_and_tells_one_conflict() {
    let cases = [
        ("--m 2", "(A 0_4 B) (B 0_4 C) (C 0_4 A) (X (0_4 1_1) Y)", 3),
        ("--calculus cardinal", "(X NE Y) (A N B) (B (N S) X) (B E C) (A (S W) C)", 3),
        ("--calculus lr", "(X Y l A) (A B f C) (B C f D) (A B (l b) D)", 3),
    ];
    for (flag, constraints, needed) in cases {
        let (_, output) =
            shell(Path::new("."), &format!("echo '({constraints})' | opra close {flag} - --explain --json"));
        let answer: Value = serde_json::from_str(&output).unwrap();
        assert_eq!(answer["explanation"].as_array().unwrap().len(), needed, "{output}");
        assert!(!answer["steps"].as_array().unwrap().is_empty(), "{output}");
        assert!(!["X", "Y"].contains(&answer["conflict"]["from"].as_str().unwrap()), "{output}");
    }
}

#[test]
fn a_third_node_is_never_passed_over() {
    let files = [
        "printf 'from,via,to,relations\\nA,B,C,3_5\\n'",
        r#"echo '{"constraints":[{"from":"A","via":"B","to":"C","relations":["3_5"]}]}'"#,
    ];
    for file in files {
        let (status, output) = shell(Path::new("."), &format!("{file} | opra realize --m 2 -"));
        assert!(status == 2 && output.contains("`via` names a third node"), "{output}");
    }
}

#[test]
fn what_sparq_prints_after_a_ternary_search_is_read() {
    let answer =
        |text: &str| shell(Path::new("."), &format!("printf '{text}' | opra close --calculus lr - -q 2>/dev/null"));
    assert_eq!(answer("((P Q (r) R)(P Q (l) S))\\nNIL\\n"), (0, "input: closed\n".into()));
    assert_eq!(answer("Not consistent.\\nT\\n"), (1, "input: inconsistent\n".into()));
}
