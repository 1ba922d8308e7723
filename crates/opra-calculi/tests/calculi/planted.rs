//! A planted fault for each condition on the certificates of other calculi: a claim that only it refuses.

use opra_calculi::Node::At;
use opra_calculi::{AnyCalculus, AnyNetwork, Calculus, Definition, Facts, Kind, Object};
use opra_check::{Budget, Case, Certificate, Claim, Number, Point, Step};
use opra_relation::Watch;

fn network(calculus: &str, constraints: &[(&[&str], &str)]) -> AnyNetwork {
    let mut network = AnyNetwork::new(&AnyCalculus::named(calculus, None).unwrap(), "");
    for (nodes, relations) in constraints {
        network.add(nodes, relations).unwrap();
    }
    network
}

fn certificate(nodes: &[&str], claim: Claim) -> Certificate {
    Certificate::new("", nodes.iter().map(|name| name.to_string()).collect(), claim)
}

fn point(position: [i32; 2], heading: [i32; 2]) -> Point {
    let vector = |[x, y]: [i32; 2]| vec![(Number(x.into()), 0, 4), (Number(y.into()), 1, 4)];
    Point { position: vector(position), heading: vector(heading) }
}

#[track_caller]
fn refused(network: &AnyNetwork, certificate: &Certificate, reason: &str) {
    let failure = network.check(certificate, &Watch::default()).unwrap_err();
    assert!(failure.reason.contains(reason), "{failure}");
}

const ABC: &[&str] = &["A", "B", "C"];

#[test]
fn objects_are_whole_and_satisfy_the_network() {
    let left = network("lr", &[(ABC, "l")]);
    let at = |x, y| point([x, y], [0, 0]);
    let objects = |nodes, points: &[Point]| certificate(nodes, Claim::Objects(points.to_vec()));
    assert!(left.check(&objects(ABC, &[at(0, 0), at(1, 0), at(0, 1)]), &Watch::default()).is_ok());
    refused(&left, &objects(ABC, &[at(0, 0), at(1, 0), at(0, -1)]), "break (A B (l) C)");
    refused(&left, &objects(ABC, &[at(0, 0), at(1, 0), at(0, 1), at(5, 5)]), "one to one");
    refused(&left, &objects(&["A", "B", "C", "C"], &[at(0, 0), at(1, 0), at(0, -1), at(0, 1)]), "one to one");
    refused(&left, &objects(&["A", "B", "Z"], &[at(0, 0), at(1, 0), at(0, 1)]), "C has no coordinates");
    refused(&left, &objects(ABC, &[at(0, 0), at(1, 0), point([0, 1], [1, 0])]), "a heading is zero");
    let mut lone_dipole = network("dra-72", &[]);
    lone_dipole.node("A");
    refused(&lone_dipole, &objects(&["A"], &[at(0, 0)]), "a heading is zero");
}

#[test]
fn cases_cover_every_relation() {
    let line = network("lr", &[(ABC, "(b f)"), (ABC, "(b f)"), (ABC, "()")]);
    let suppose = |constraint, relations: &[&str]| Case::Suppose {
        constraint,
        relations: relations.iter().map(|name| name.to_string()).collect(),
    };
    // It holds just where one of the constraints has no relation.
    let empty = certificate(&["A→B", "B"], Claim::Inconsistent { closure_m: 1, steps: vec![Step::Empty([0, 1])] });
    let refute = |constraints: &[usize]| Case::Refute { constraints: constraints.into(), certificate: empty.clone() };
    let by = |steps: &[Case]| certificate(&[], Claim::Cases(steps.to_vec()));
    let all_gone = [suppose(0, &["b", "f"]), refute(&[2]), refute(&[0])];
    assert!(line.check(&by(&all_gone), &Watch::default()).is_ok());

    refused(&line, &by(&[refute(&[0])]), "in its own proof");
    refused(&line, &by(&[suppose(0, &["b"]), refute(&[0])]), "in its own proof");
    refused(&line, &by(&[suppose(0, &["b"]), refute(&[2]), refute(&[0])]), "in its own proof");
    refused(&line, &by(&[suppose(0, &[]), refute(&[0])]), "before every case");
    let learned_inside = [suppose(1, &["b"]), suppose(0, &["b", "f"]), refute(&[2]), refute(&[0]), refute(&[0])];
    refused(&line, &by(&learned_inside), "in its own proof");
    refused(&line, &by(&[refute(&[2]), refute(&[2])]), "refuted already");
    refused(&line, &by(&[refute(&[2, 0])]), "rising order");
    refused(&line, &by(&[refute(&[2, 3])]), "no constraint 3");
    refused(&line, &by(&[suppose(3, &["b"])]), "no constraint 3");
    refused(&line, &by(&[suppose(0, &["north"])]), "unknown relation");
    let nothing = certificate(&[], Claim::Nothing);
    refused(&line, &nothing, "claims nothing");
    refused(&line, &by(&[Case::Refute { constraints: vec![2], certificate: nothing }]), "has to claim");
    refused(&line, &certificate(&[], Claim::Realizable(Vec::new())), "has no translation");
}

/// Its translation has the two relations the wrong way round.
struct Mistranslated;

impl Definition for Mistranslated {
    fn name(&self) -> String {
        "mistranslated".into()
    }

    fn objects(&self) -> Kind {
        Kind::Oriented
    }

    fn arity(&self) -> usize {
        2
    }

    fn m(&self) -> u32 {
        1
    }

    fn spellings(&self) -> Vec<String> {
        vec!["together".into(), "apart".into()]
    }

    fn classify(&self, pair: &[&Object]) -> String {
        if pair[0].to(pair[1]).is_zero() { "together" } else { "apart" }.into()
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        facts.relate(At(0), |relation| relation.is_same() == (name == "apart"), At(1));
    }
}

#[test]
fn a_drawing_of_the_translation_is_confirmed_by_the_calculus_itself() {
    let mut network = AnyNetwork::new(&Calculus::new(Box::new(Mistranslated)).unwrap().into(), "");
    network.add(&["A", "B"], "together").unwrap();
    let points = vec![point([0, 0], [1, 0]), point([1, 1], [1, 0])];
    refused(&network, &certificate(&["A", "B"], Claim::Realizable(points)), "break (A (together) B)");
}

#[test]
fn a_translation_that_would_be_too_large_is_not_made() {
    let constraint: (&[&str], &str) = (&["A", "B"], "+_1_1");
    let repeated = network("opra-star-1", &vec![constraint; 20_000]);
    let empty = certificate(&[], Claim::Inconsistent { closure_m: 1, steps: Vec::new() });
    assert!(repeated.check_within(&empty, &Budget::default(), &Watch::default()).unwrap_err().is_past_limit);
}
