//! Answers as data.

use opra::{Format, Granularity, Input, Network, Options, Outcome, Scenarios, Verdict};

fn network(text: &str) -> Network {
    let input = Input::from_bytes("file", text).unwrap();
    opra::read_networks(input, Granularity::new(2).unwrap()).unwrap().networks.remove(0)
}

const QUEUE: &str = "((A 0_4 B) (B 0_4 C) (C 0_4 D) (D 0_4 E))";

#[test]
fn an_answer_serializes_to_the_json_that_is_printed() {
    let answer = opra::realize(&network(QUEUE), &Options::default()).unwrap();
    assert_eq!(serde_json::to_string(&answer).unwrap() + "\n", answer.to_text(Format::Json));
    assert_eq!((answer.label("B", "A").unwrap().to_string(), answer.points().len()), ("(4_0)".into(), 5));
    assert!(answer.label("A", "Z").unwrap_err().to_string().contains("no node `Z`"));
}

#[test]
fn local_closure_says_that_it_is_local_and_knows_only_its_pairs() {
    let mut options = Options::default();
    options.within = Some(2);
    let near = opra::close(&network(QUEUE), &options).unwrap();
    assert_eq!(
        (near.verdict, near.verdict.outcome(), near.network().constraints().len()),
        (Verdict::ClosedLocally, Outcome::Yes, 7)
    );
    assert!(near.label("A", "E").unwrap().is_universal() && near.notes[0].contains("weaker"));
    options.around = vec!["E".into()];
    assert_eq!(opra::close(&network(QUEUE), &options).unwrap().label("A", "E").unwrap().to_string(), "(0_4)");
    options.around = vec!["Z".into()];
    assert!(opra::close(&network(QUEUE), &options).is_err());
}

#[test]
fn scenarios_end_after_the_last_or_with_the_reason_for_none() {
    let verdicts = |text| -> Vec<Verdict> {
        Scenarios::new(&network(text), &Options::default()).unwrap().map(|answer| answer.unwrap().verdict).collect()
    };
    assert_eq!(verdicts("((A 0_0 B) (B 0_0 C))"), [Verdict::ClosedScenario; 3]);
    assert_eq!(verdicts("((A 0_4 B) (B 0_4 A))"), [Verdict::Inconsistent]);
}

/// `validator --m all` runs `compose_named`. These are the lines between that and the command's output.
#[test]
fn composition_prints_what_the_validator_has_run() {
    for (m, ab, bc) in [(101, "1_3", "5_7"), (1024, "(1_3 s_1)", "5_7"), (1_000_000, "3999999_1", "1999000_7")] {
        let m = Granularity::new(m).unwrap();
        let names = Vec::from_iter(opra_core::compose_named(m, ab, bc).unwrap().iter().map(ToString::to_string));
        let answer = opra::any::compose(&m.into(), ab, bc).unwrap();
        assert!(names.len() > 1000 && answer.to_string() == format!("({})", names.join(" ")), "m = {m}");
        assert!(serde_json::to_value(&answer).unwrap()["relations"] == serde_json::json!(names), "m = {m}");
    }
    let wrong_name = opra::Relations::compose(Granularity::new(2).unwrap(), "8_0", "0_0");
    assert!(matches!(wrong_name, Err(opra::Error::Relation(_))));
}

/// What is trusted cannot import what it judges.
#[test]
fn crates_depend_only_on_lower_floors_and_never_on_what_they_judge() {
    const FLOORS: [&[&str]; 9] = [
        &["opra-relation", "opra-linear"],
        &["opra-core", "opra-geom"],
        &["opra-check", "opra-track"],
        &["opra-reason"],
        &["opra-calculi"],
        &["opra-formats"],
        &["opra", "validator"],
        &["opra-cli"],
        &["opra-py", "opra-benches"],
    ];
    let floor = |name: &str| FLOORS.iter().position(|floor| floor.contains(&name));
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version", "1"];
    let metadata = std::process::Command::new(env!("CARGO")).args(arguments).output().unwrap().stdout;
    let metadata: serde_json::Value = serde_json::from_slice(&metadata).unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        let own = floor(name).unwrap_or_else(|| panic!("{name} is on no floor"));
        for dependency in package["dependencies"].as_array().unwrap().iter().filter(|entry| entry["kind"] != "dev") {
            let used = dependency["name"].as_str().unwrap();
            assert!(floor(used).is_none_or(|lower| lower < own), "{name} depends on {used}");
            // With the floors, this one ban keeps the algorithm out of the checker at any depth.
            assert!((name, used) != ("opra-check", "opra-core"));
        }
    }
}

#[test]
fn a_drawing_in_another_calculus_tells_the_relation_of_any_objects() {
    let mut corner = opra::calculi::Network::new(&opra::calculi::Calculus::named("cardinal", None).unwrap(), "");
    corner.add(&["A", "B"], "N").unwrap();
    corner.add(&["B", "C"], "E").unwrap();
    let drawn = opra::calculi::realize(&corner, &Options::default()).unwrap();
    assert_eq!(drawn.relation(&["C", "A"]).unwrap(), "SW");
    let drawn = opra::any::realize(&corner.into(), &Options::default()).unwrap();
    assert_eq!(drawn.relations(&["C", "A"]).unwrap().names(), ["SW"]);
}

#[test]
fn a_writer_states_no_m_that_its_relations_do_not_have() {
    let queue = network(QUEUE);
    let record = opra::formats::network::Record::new(Granularity::new(4).unwrap(), "", queue.nodes(), "unknown");
    let mut writer = opra::Writer::new(Vec::new(), Format::Sparq);
    assert!(writer.write_network(&record, &queue).is_err());
    assert!(writer.write(&record, [(0, 1, vec![queue.m().apart(0, 4)])].into_iter()).is_err());
}
