//! What follows from a network: against composition, against real scenes, and against the checker.

use opra::any::{self, AnyCalculus, AnyNetwork};
use opra::checker::{Claim, Conclusion, Deduction, Inference};
use opra::geometry::{Angle, Cyclotomic};
use opra::{Answer, Certificate, ExactPoint, Granularity, Network, Options, Parts, RelationSet, Verdict, classify};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

fn certifying() -> Options {
    let mut options = Options::default();
    options.certify = true;
    options
}

fn asking(pairs: &[&[&str]]) -> Options {
    let mut options = certifying();
    options.pairs = pairs.iter().map(|pair| pair.iter().map(|&name| name.to_owned()).collect()).collect();
    options
}

fn network(calculus: &str, m: u32, constraints: &[&str]) -> AnyNetwork {
    let m = Granularity::new(m).ok();
    let mut network = AnyNetwork::new(&AnyCalculus::named(calculus, m).unwrap(), "test");
    for constraint in constraints {
        let (nodes, relations) = constraint.split_once(": ").unwrap();
        network.add(&Vec::from_iter(nodes.split(' ')), relations).unwrap();
    }
    network
}

fn checked(network: &AnyNetwork, answer: Answer) -> Answer {
    any::check(network, &answer.certificate()).unwrap();
    answer
}

/// Closure lets C have D on its left, but no scene does.
fn beyond_closure() -> AnyNetwork {
    network("opra", 1, &["A B: s_3", "A C: 3_2", "A D: 3_0", "B C: 1_2", "B D: 3_0"])
}

#[test]
fn on_three_o_points_it_is_composition() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (m, samples) in [(1, 120), (2, 60), (3, 25), (4, 15)] {
        let m = Granularity::new(m).unwrap();
        let relations = Vec::from_iter(m.relations());
        for _ in 0..samples {
            let [ab, bc] = [(); 2].map(|()| relations[random.random_range(0..relations.len())]);
            let mut path = Network::new(m, "path");
            path.add("A", &ab.to_string(), "B").unwrap();
            path.add("B", &bc.to_string(), "C").unwrap();
            let answer = opra::infer(&path, &certifying()).unwrap();
            assert_eq!((answer.verdict, answer.details().impossible), (Verdict::Minimal, Some(0)), "{ab} {bc}");
            assert_eq!(answer.label("A", "C").unwrap(), opra::compose(ab, bc).unwrap(), "{ab} {bc}");
            opra::check(&path, &answer.certificate()).unwrap();
        }
    }
}

fn grid_point(random: &mut ChaCha8Rng) -> ExactPoint {
    let position = Cyclotomic::gaussian(random.random_range(0..9), random.random_range(0..9));
    ExactPoint::new(position, Angle::new(random.random_range(0..16), 8))
}

/// Most pairs get their true relation, and those a sector off.
fn blurred(m: Granularity, points: &[ExactPoint], random: &mut ChaCha8Rng) -> Network {
    let mut network = Network::new(m, "blurred");
    for to in 0..points.len() {
        network.node(&to.to_string());
        for from in (0..to).filter(|_| random.random_ratio(3, 4)) {
            let truth = classify(m, &points[from], &points[to]);
            let mut label = RelationSet::single(truth).unwrap();
            if let Parts::Apart(i, j) = truth.parts() {
                for step in 0..9 {
                    label.insert(m.apart(i.get() + step / 3 - 1, j.get() + step % 3 - 1)).unwrap();
                }
            }
            network.constrain(from, to, label).unwrap();
        }
    }
    network
}

#[test]
fn no_walk_within_the_constraints_finds_a_relation_that_was_excluded() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut impossible = 0;
    for m in [1, 2, 2, 2, 4].map(|m| Granularity::new(m).unwrap()) {
        let mut points = Vec::from_iter((0..6).map(|_| grid_point(&mut random)));
        let network = blurred(m, &points, &mut random);
        let answer = checked(&network.clone().into(), opra::infer(&network, &certifying()).unwrap());
        impossible += answer.details().impossible.unwrap();
        let mut moves = 0;
        for _ in 0..6000 {
            let node = random.random_range(0..points.len());
            let before = std::mem::replace(&mut points[node], grid_point(&mut random));
            let mut own = network.constraints().iter().filter(|own| own.from == node || own.to == node);
            if !own.all(|own| own.relations.contains(classify(m, &points[own.from], &points[own.to]))) {
                points[node] = before;
                continue;
            }
            moves += 1;
            for other in 0..points.len() {
                let label = answer.label(&node.to_string(), &other.to_string()).unwrap();
                assert!(label.contains(classify(m, &points[node], &points[other])));
            }
        }
        assert!(moves > 10);
    }
    assert!(impossible > 0, "the walks have to meet labels that say more than closure");
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let points = Vec::from_iter((0..6).map(|_| grid_point(&mut random)));
    let network = blurred(Granularity::new(2).unwrap(), &points, &mut random);
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| opra::infer(&network, &certifying()).unwrap())
    });
    assert_eq!((one.to_string(), one.certificate()), (five.to_string(), five.certificate()));
}

#[test]
fn it_excludes_what_closure_leaves_and_draws_the_rest() {
    let network = beyond_closure();
    let closed = any::close(&network, &Options::default()).unwrap().label("C", "D").unwrap();
    let answer = checked(&network, any::infer(&network, &asking(&[&["C", "D"]])).unwrap());
    let label = answer.label("C", "D").unwrap();
    assert!(closed.to_string().contains("1_1"));
    assert_eq!(label.to_string(), "(3_3)");
    assert_eq!(answer.details().impossible, Some((closed.len() - label.len()) as u64));
    let example = answer.example(&["C", "D"], "3_3").unwrap().unwrap();
    assert_eq!(example.label("A", "C").unwrap().to_string(), "(3_2)");
    assert!(answer.example(&["C", "D"], "1_1").unwrap().is_none());
    assert!(answer.to_svg().unwrap().contains("C 3_3 D"));
}

#[test]
fn a_statement_holds_or_has_a_drawing_against_it() {
    let network = beyond_closure();
    let ask = |relations| checked(&network, any::holds(&network, &["D", "C"], relations, &certifying()).unwrap());
    assert_eq!(ask("3_?").verdict, Verdict::Holds);
    let against = ask("1_?");
    assert_eq!((against.verdict, against.points().len()), (Verdict::DoesNotHold, 4));
    assert_eq!(against.label("D", "C").unwrap().to_string(), "(3_3)");
}

#[test]
fn of_two_constraints_that_imply_each_other_only_one_is_dropped() {
    let network = network("opra", 2, &["A B: 0_4", "B C: 0_4", "A C: 0_?", "B A: 4_0", "A A: s_0", "C B: ?"]);
    let answer = checked(&network, any::redundant(&network, &certifying()).unwrap());
    assert_eq!((answer.verdict, answer.details().redundant.as_deref()), (Verdict::Minimal, Some(&[2, 3, 4, 5][..])));
    assert_eq!(answer.any_network().constraints().len(), 2);
}

#[test]
fn an_inconsistent_network_is_that_for_every_question() {
    let network = network("opra", 2, &["A B: 0_4", "B C: 0_4", "C A: 0_4"]);
    let options = certifying();
    let holds = any::holds(&network, &["A", "B"], "0_4", &options);
    for answer in [any::infer(&network, &options), holds, any::redundant(&network, &options)] {
        assert_eq!(checked(&network, answer.unwrap()).verdict, Verdict::Inconsistent);
    }
}

#[test]
fn without_time_everything_stays_in_and_is_undecided() {
    let network = beyond_closure();
    let mut options = certifying();
    options.limits.timeout = Some(Duration::ZERO);
    let answer = checked(&network, any::infer(&network, &options).unwrap());
    assert_eq!(answer.verdict, Verdict::Unknown);
    assert!(answer.label("C", "D").unwrap().to_string().contains("3_3"));
    assert_eq!(answer.undecided().constraints().len(), 6);
    assert_eq!(any::holds(&network, &["C", "D"], "3_3", &options).unwrap().verdict, Verdict::Unknown);
    assert_eq!(any::redundant(&network, &options).unwrap().undecided().constraints().len(), 5);
}

#[test]
fn in_every_other_calculus_a_path_gives_its_composition() {
    let paths = [
        ("lr", "l", "r"),
        ("single-cross", "1", "3"),
        ("double-cross", "1_5", "2_5"),
        ("dra-24", "rrll", "ells"),
        ("dra-72", "rrll", "efbs"),
        ("dra-80", "sfsi", "rrll+"),
        ("cardinal", "N", "SE"),
        ("opra-star", "P_0_2", "+_1_1"),
    ];
    for (name, first, second) in paths {
        let m = u32::from(name == "opra-star");
        let is_ternary = network(name, m, &[]).calculus().arity() == 3;
        let (starts, ends): (_, &[&str]) =
            if is_ternary { (["A B C", "B C D"], &["A", "B", "D"]) } else { (["A B", "B C"], &["A", "C"]) };
        let network = network(name, m, &[&format!("{}: {first}", starts[0]), &format!("{}: {second}", starts[1])]);
        let answer = checked(&network, any::infer(&network, &asking(&[ends])).unwrap());
        let composed = any::compose(&network.calculus(), first, second).unwrap().to_string();
        assert_eq!(
            (answer.verdict, answer.relations(ends).unwrap().to_string()),
            (Verdict::Minimal, composed),
            "{name}"
        );
        assert!(answer.to_svg().is_some());
    }
}

fn pinwheel() -> AnyNetwork {
    network("lr", 0, &["O A B: l", "O B C: l", "O C A: l", "A O B: r"])
}

#[test]
fn lefts_and_rights_say_more_than_their_closure() {
    let network = pinwheel();
    let all = checked(&network, any::infer(&network, &certifying()).unwrap());
    assert_eq!((all.verdict, all.relations(&["A", "B", "C"]).unwrap().names()), (Verdict::Minimal, vec!["l".into()]));
    assert_eq!(all.to_string(), any::infer(&network, &Options::default()).unwrap().to_string());
    let holds = checked(&network, any::holds(&network, &["A", "C", "B"], "r", &certifying()).unwrap());
    assert_eq!(holds.verdict, Verdict::Holds);
    let redundant = checked(&network, any::redundant(&network, &certifying()).unwrap());
    assert_eq!(redundant.details().redundant, Some(vec![3]));
}

/// Why the checker refuses a true certificate after this change.
fn refusal(network: &AnyNetwork, answer: &Answer, change: impl FnOnce(&mut Inference)) -> String {
    let mut certificate: Certificate = answer.certificate();
    let Claim::Inference(inference) = &mut certificate.claim else { panic!("not an inference") };
    change(inference);
    any::check(network, &certificate).expect_err("a false claim").to_string()
}

fn labels(inference: &mut Inference) -> &mut Vec<opra::checker::Label> {
    let Conclusion::Labels(labels) = &mut inference.conclusion else { panic!("no labels") };
    labels
}

fn exclusion(inference: &mut Inference) -> &mut opra::checker::Exclusion {
    let mut steps = inference.steps.iter_mut();
    steps.find_map(|step| if let Deduction::Exclude(found) = step { Some(found) } else { None }).unwrap()
}

#[test]
fn the_checker_refuses_each_kind_of_false_label() {
    for (network, wrong) in [(beyond_closure(), "s_0"), (pinwheel(), "tri")] {
        let answer = any::infer(&network, &certifying()).unwrap();
        let refused = |change: &dyn Fn(&mut Inference), reason: &str| {
            let refusal = refusal(&network, &answer, change);
            assert!(refusal.contains(reason), "{refusal}");
        };
        refused(&|claim| labels(claim)[0].shown.clear(), "still has");
        refused(&|claim| labels(claim)[0].shown.push((wrong.into(), 0)), "does not give");
        refused(&|claim| labels(claim)[0].shown[0].1 = 9999, "there is no drawing");
        refused(&|claim| labels(claim)[0].nodes[0] = 4, "a relation needs");
        refused(&|claim| labels(claim)[0].nodes.push(0), "a relation needs");
        refused(&|claim| claim.drawings[0].swap(0, 2), "breaks constraint");
        refused(&|claim| drop(claim.drawings[0].pop()), "one object for each node");
        refused(&|claim| claim.steps.clear(), "still has");
        refused(&|claim| exclusion(claim).premises[0].relations = wrong.into(), "still has");
        refused(&|claim| exclusion(claim).premises.clear(), "in its own proof");
        refused(&|claim| exclusion(claim).refutation.claim = Claim::Nothing, "in its own proof");

        let mut renamed = answer.certificate();
        renamed.nodes[1] = renamed.nodes[0].clone();
        assert!(any::check(&network, &renamed).unwrap_err().reason.contains("not those of the network"));
    }
}

#[test]
fn the_checker_refuses_a_false_statement_or_redundancy() {
    for (network, nodes, truth) in [(beyond_closure(), &["C", "D"][..], "3_3"), (pinwheel(), &["A", "B", "C"], "l")] {
        let holds = any::holds(&network, nodes, truth, &certifying()).unwrap();
        let refused = refusal(&network, &holds, |claim| {
            let Conclusion::Holds(statement) = claim.conclusion.clone() else { panic!() };
            claim.conclusion = Conclusion::Fails(statement);
        });
        assert!(refused.contains("holds in drawing 0"), "{refused}");
        let refused = refusal(&network, &holds, |claim| {
            let Conclusion::Holds(statement) = &mut claim.conclusion else { panic!() };
            statement.relations.clear();
        });
        assert!(refused.contains("still has"), "{refused}");
        assert!(refusal(&network, &holds, |claim| claim.drawings[0].swap(0, 2)).contains("breaks"));

        let redundant = any::redundant(&network, &certifying()).unwrap();
        let with = |dropped: &[usize], needed: &[usize]| {
            refusal(&network, &redundant, |claim| {
                claim.steps.clear();
                claim.conclusion = Conclusion::Redundant { dropped: dropped.into(), needed: needed.into() };
            })
        };
        assert!(with(&[1], &[]).contains("still has"));
        assert!(with(&[9], &[]).contains("there is no constraint 9"));
        assert!(with(&[1, 1], &[]).contains("rising order"));
        assert!(with(&[], &[0]).contains("that one alone"));
    }
}

#[test]
fn names_with_colons_and_spaces_are_told_apart_by_the_network() {
    let mut network = network("opra", 2, &[]);
    network.add(&["tug 1", "a:b"], "0_4").unwrap();
    assert_eq!(network.names_in("a:b:tug 1").unwrap(), ["a:b", "tug 1"]);
    for text in ["tug 1 (0_4 1_1) a:b", "(tug 1 0_4 1_1 a:b)"] {
        let (names, relations) = network.statement_in(text).unwrap();
        assert_eq!((names, relations.to_string()), (vec!["tug 1".into(), "a:b".into()], "(0_4 1_1)".into()));
    }
    assert_eq!(network.names_in("tug 1:x").unwrap_err().to_string(), "there is no node `x`");
    assert_eq!(network.statement_in("a:b 0_4 x").unwrap_err().to_string(), "there is no node `x`");
    assert!(network.statement_in("a:b 9_9 tug 1").unwrap_err().to_string().contains('9'));
    assert!(network.statement_in("").is_err() && network.names_in("").is_err());
}
