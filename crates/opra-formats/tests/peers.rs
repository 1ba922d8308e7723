//! What GQR and SparQ print reads here, what we write suits their readers, and names survive.

use opra_formats::network::{self, Case, Contents, Record, Writer};
use opra_formats::{Error, Format, Input, table};
use opra_relation::{Granularity, Network};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn read_at(granularity: u32, text: &str) -> Result<Contents, Error> {
    network::read_contents(Input::from_bytes("file", text)?, m(granularity))
}

fn read(text: &str) -> Contents {
    read_at(2, text).unwrap()
}

/// Each network as its name and its constraints, with `*` for a universal one.
fn said(contents: &Contents) -> Vec<String> {
    let describe = |network: &Network| {
        let constraints = network.constraints().iter().map(|constraint| {
            let set = if constraint.relations.is_universal() { "*".into() } else { constraint.relations.to_string() };
            format!(" [{} {set} {}]", network.nodes()[constraint.from], network.nodes()[constraint.to])
        });
        format!("{}:{}", network.name(), constraints.collect::<String>())
    };
    contents.networks.iter().map(describe).collect()
}

fn warned_lines(contents: &Contents) -> Vec<u64> {
    contents.warnings.iter().map(|warning| warning.line.unwrap()).collect()
}

fn written(network: &Network, format: Format, case: Option<Case>) -> String {
    let mut writer = Writer::new(Vec::new(), format).with_case(case);
    writer.write_network(&Record::new(network.m(), network.name(), network.nodes(), "unknown"), network).unwrap();
    String::from_utf8(writer.output().clone()).unwrap()
}

/// The network of a SparQ list, written again without its comments.
fn rewritten(text: &str, format: Format) -> String {
    let text = written(&read(text).networks[0], format, None);
    text.lines().filter(|line| !line.starts_with([';', '#'])).map(str::trim).collect::<Vec<_>>().join(" ")
}

#[test]
fn gqr_answers_read_as_networks_and_a_no_stays_a_no() {
    let timed = "[0.002 sec] Calculus ground time (raw speed 500.000 calculi/sec)\n# one: 0\n\tNumber of nogoods=0\n\
                 s SATISFIABLE\n: 1\n1 \n0 1 ( 3_1 )\n.\n# three: 1\nCSPs processing time: 0.001 seconds\n";
    assert_eq!(said(&read(timed)), ["one: [0 () 1]", "input-2: [0 (3_1) 1]"]);
    assert_eq!(warned_lines(&read(timed)), [2, 9]);
    assert_eq!(said(&read("# a: 1\n1 # a\n0 1 ( 3_1 )\n.\n# b: c: 0\n")), ["a: [0 (3_1) 1]", "b: c: [0 () 1]"]);
    assert_eq!(said(&read("# a: 0\n")), ["a: [0 () 1]"]);
    assert!(read_at(2, "# a: 1\n").unwrap_err().cause.contains("run GQR with -S"));
}

#[test]
fn a_comment_that_looks_like_a_verdict_is_none() {
    assert_eq!(said(&read("# seed: 0\n1 nodes # a\n0 1 ( 3_1 )\n.\n# retries: 0\n")), ["a: [0 (3_1) 1]"]);
}

#[test]
fn a_missing_dot_is_a_warning() {
    let contents = read("1 # a\n0 1 ( 3_1 )\n");
    assert!(said(&contents) == ["a: [0 (3_1) 1]"] && contents.warnings[0].cause.contains("may be cut off"));
}

#[test]
fn sparq_answers_read_as_networks_and_a_no_stays_a_no() {
    let closed = "; compiling\nLoading 'cache.fasl'\nModified network.\n((north gate (3_1 S_0) a)(a (2_2) A 2))\n";
    assert_eq!(said(&read(closed)), ["input: [north gate (3_1 s_0) a] [a (2_2) A 2]"]);
    assert_eq!(said(&read("Unmodified network.\n((a (1_1) A))")), ["input: [a (1_1) A]"]);
    assert_eq!(said(&read("Not consistent.\n=> (Q () P)\n")), ["input: [Q () P]"]);
    assert_eq!(said(&read("Not consistent.\nNot consistent.\n")), ["input: [0 () 1]", "input-2: [0 () 1]"]);
    let failure = read_at(2, "Modified network.\nAn error occured: no\n").unwrap_err();
    assert!(failure.line == Some(2) && failure.cause.contains("An error occured"));
}

#[test]
fn scenarios_that_sparq_lists_twice_count_once() {
    let (first, second) = ("((P (1_1) Q)(Q (2_2) R))", "((P (1_2) Q)(Q (2_2) R))");
    let all = format!("{first}\n{second}\n({second}\n {first}\n)\n2 scenarios found, no further scenarios exist.\n");
    assert_eq!(said(&read(&all)), ["input: [P (1_1) Q] [Q (2_2) R]", "input-2: [P (1_2) Q] [Q (2_2) R]"]);
    assert_eq!(read(&format!("({second} {first})")).networks.len(), 2);
}

#[test]
fn symbols_that_differ_in_lisp_are_different_nodes() {
    assert_eq!(said(&read("((p 0_1 Q) (|p| 1_1 q) (P * |Q|))")), ["input: [P (0_1) Q] [p (1_1) Q] [P * Q]"]);
    assert_eq!(read("((|p| 0_1 p))").networks[0].nodes(), ["p", "P"]);
}

#[test]
fn a_wildcard_warns_only_where_sparq_reads_it_otherwise() {
    let warns = |m, name: &str| !read_at(m, &format!("((A {name} B))")).unwrap().warnings.is_empty();
    assert_eq!(
        [warns(2, "?_3"), warns(2, "?"), warns(3, "3_?"), warns(2, "3_?"), warns(3, "*")],
        [true, true, true, false, false]
    );
    assert_eq!(read("((A ?_3 B))").networks[0].constraints()[0].relations.len(), 8);
}

#[test]
fn gqr_gets_the_letter_case_that_it_knows() {
    let again = |granularity, set: &str| {
        let contents = read_at(granularity, &format!("1\n0 1 ( {set} )\n.")).unwrap();
        let mut network = contents.networks[0].with_only(&[]);
        network.add("0", "1_1 s_2", "1").unwrap();
        written(&network, Format::Gqr, contents.case).lines().nth(3).unwrap().to_owned()
    };
    assert_eq!([again(2, "S_1"), again(4, "s_1")], [" 0 1 ( 1_1 S_2 )", " 0 1 ( 1_1 s_2 )"]);
    assert_eq!([again(2, "1_1"), again(4, "1_1")], [" 0 1 ( 1_1 s_2 )", " 0 1 ( 1_1 s_2 S_2 )"]);
}

#[test]
fn sparq_gets_each_pair_once_and_no_node_with_itself() {
    let sparq = |text| rewritten(text, Format::Sparq);
    assert_eq!(sparq("((A (1_2 1_3) B) (B (2_1 4_1) A) (C s_0 C))"), "((A 1_2 B) (A * C))");
    assert_eq!(sparq("((A s_0 A) (B s_0 B))"), "((A * B))");
    assert_eq!(sparq("((A 1_1 B) (B 1_1 B))"), "((A () B) (A * spare))");
    assert_eq!(rewritten("((A 1_1 A))", Format::Gqr), "1 # input 0 1 (  ) .");
}

#[test]
fn spare_nodes_do_not_come_back() {
    for text in ["()", "((spare s_0 spare))", "((A () B))"] {
        let network = &read(text).networks[0];
        assert_eq!(read(&written(network, Format::Sparq, None)).networks[0].nodes(), network.nodes());
    }
}

#[test]
fn any_names_come_back_unchanged() {
    let names = [
        " padded ",
        "padded",
        "two\nlines",
        "two\\nlines",
        "\t",
        "x,from,to,relations",
        "a: 1",
        "7",
        "é\u{1A}\r",
        "# node 0: x",
    ];
    for title in names {
        let mut network = Network::new(m(2), title);
        names.windows(2).for_each(|pair| network.add(pair[0], "1_2", pair[1]).unwrap());
        for format in [Format::Gqr, Format::Sparq, Format::Json] {
            assert_eq!(read(&written(&network, format, None)).networks, [network.clone()], "{format}");
        }
    }
}

#[test]
fn a_file_of_no_format_gets_the_message_of_the_nearest() {
    let cause = |text| read_at(2, text).unwrap_err().to_string();
    assert_eq!(
        cause("Links, draft\nstart;end;relations\nA;B;1_1\n"),
        "file:2: a network as CSV needs the columns `from`, `to`, `relations`: found `start`, `end`, `relations`"
    );
    assert!(cause("0 1 ( 1_1 )\n.\n").contains("expected a network's header"));
    assert!(cause("{\"edges\": []}").ends_with("`constraints` is missing: found `edges`"));
    assert!(cause("Dear all\n").ends_with("or JSON, found `Dear all`"));
    let table = table::read(Input::from_bytes("file", "left,right,ac\n0_0,0_0,(s_0)\n").unwrap(), None).unwrap_err();
    assert!(table.cause.contains("`ab`, `bc`, `ac`: found `left`, `right`, `ac`"));
}
