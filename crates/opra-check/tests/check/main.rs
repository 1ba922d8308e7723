//! Each rule accepts what follows, and nothing else.

mod facts;
mod limits;
mod planted;

use opra_check::{Angle, Certificate, Claim, File, Literal, Point, Replay, Step, check};
use opra_geom::{Cyclotomic, ExactPoint, Oracle};
use opra_relation::{Granularity, Network, RelationSet};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn network(granularity: u32, constraints: &[(&str, &str, &str)]) -> Network {
    let mut network = Network::new(m(granularity), "test");
    for name in ["A", "B", "C", "D"] {
        network.node(name);
    }
    for (from, relations, to) in constraints {
        network.add(from, relations, to).unwrap();
    }
    network
}

fn refutation(network: &Network, steps: &[Step]) -> Certificate {
    let claim = Claim::Inconsistent { closure_m: network.m().get(), steps: steps.to_vec() };
    Certificate::new("test", network.nodes().to_vec(), claim)
}

/// The number of the step that fails, 0 if the steps end too early, and `None` if they refute.
fn failing(network: &Network, steps: &[Step]) -> Option<usize> {
    check(network, &refutation(network, steps)).err().map(|failure| failure.step.unwrap_or(0))
}

fn assume(id: u64, from: usize, relations: &str, to: usize) -> Step {
    Step::Assume { id, literals: vec![Literal::new(from, to, &RelationSet::parse(m(2), relations).unwrap())] }
}

fn cases(angle: Angle, ranges: &[[i32; 2]]) -> Step {
    Step::Cases { angle, ranges: ranges.into() }
}

fn revised(ab: &RelationSet, bc: &RelationSet) -> RelationSet {
    let mut network = network(ab.m().get(), &[]);
    network.constrain(0, 1, ab.clone()).unwrap();
    network.constrain(1, 2, bc.clone()).unwrap();
    let mut replay = Replay::new(&network, network.nodes(), ab.m().get()).unwrap();
    replay.take(&Step::Revise([0, 1, 2])).unwrap();
    replay.label(0, 2).unwrap()
}

#[test]
fn revising_base_relations_gives_the_oracles_table() {
    for (m, stride) in [(m(1), 1), (m(2), 1), (m(3), 7), (m(8), 4001), (m(33), 9_000_001)] {
        let oracle = Oracle::new(m).unwrap();
        let count = m.relation_count();
        for place in (0..count * count).step_by(stride) {
            let [ab, bc] = [place / count, place % count].map(|index| m.relations().nth(index as usize).unwrap());
            let composed = revised(&RelationSet::single(ab).unwrap(), &RelationSet::single(bc).unwrap());
            assert_eq!(composed, oracle.compose(ab, bc).unwrap(), "{ab} {bc}");
        }
    }
}

#[test]
fn revising_sets_gives_the_union_over_their_members() {
    let m = m(3);
    let oracle = Oracle::new(m).unwrap();
    for offset in 0..40 {
        let every = |stride| RelationSet::of(m, m.relations().skip(offset).step_by(stride)).unwrap();
        let first = every(41);
        let second = every(53);
        let mut union = RelationSet::empty(m).unwrap();
        for ab in first.iter() {
            for bc in second.iter() {
                union = union.union(&oracle.compose(ab, bc).unwrap()).unwrap();
            }
        }
        assert_eq!(revised(&first, &second), union);
    }
}

#[test]
fn a_coarser_label_has_every_sector_that_a_finer_one_meets() {
    for (fine, relation, closure_m, coarse) in
        [(4, "4_1", 2, "2_1"), (4, "2_15", 2, "1_7"), (3, "3_6", 2, "(1_4 2_4 3_4)"), (1, "s_3", 2, "(s_5 s_6 s_7)")]
    {
        let network = network(fine, &[("A", relation, "B")]);
        let label = Replay::new(&network, network.nodes(), closure_m).unwrap().label(0, 1).unwrap();
        assert_eq!(label, RelationSet::parse(m(closure_m), coarse).unwrap());
    }
}

#[test]
fn a_nogood_rules_out_just_what_was_assumed() {
    let steps = [
        assume(7, 0, "0_4", 1),
        Step::Revise([0, 1, 2]),
        Step::Empty([0, 2]),
        Step::Apply { id: 7, literal: 0 },
        Step::Revise([0, 1, 2]),
        Step::Empty([2, 0]),
    ];
    let with = |ab| network(2, &[("A", ab, "B"), ("B", "0_4", "C"), ("A", "2_2", "C")]);
    assert_eq!(failing(&with("(0_4 4_4)"), &steps), None);
    assert_eq!(failing(&with("(0_4 4_4)"), &steps[..3]), Some(0));
    assert_eq!(failing(&with("?"), &steps), Some(6));
}

#[test]
fn a_nogood_ends_with_the_supposition_that_it_rests_on() {
    let steps = [
        assume(1, 0, "()", 1),
        assume(2, 2, "?", 3),
        Step::Empty([0, 1]),
        Step::Empty([0, 1]),
        Step::Apply { id: 2, literal: 0 },
        Step::Empty([2, 3]),
    ];
    assert_eq!(failing(&network(2, &[]), &steps), Some(5));
}

#[test]
fn a_nogood_needs_its_other_literals_to_hold() {
    let literal = |relations| Literal::new(0, 1, &RelationSet::parse(m(2), relations).unwrap());
    let steps = [
        Step::Assume { id: 0, literals: vec![literal("1_1"), literal("3_3")] },
        Step::Empty([0, 1]),
        Step::Apply { id: 0, literal: 0 },
    ];
    assert_eq!(failing(&network(2, &[("A", "1_1", "B")]), &steps), Some(3));
}

#[test]
fn cases_have_to_cover_every_turn_that_the_bounds_allow() {
    let turns = |ac| network(1, &[("A", "(s_1 s_2 s_3)", "B"), ("B", "(s_1 s_2 s_3)", "C"), ("A", ac, "C")]);
    let start = [cases(Angle::Turn([0, 1]), &[[1, 3]]), cases(Angle::Turn([1, 2]), &[[5, 7]])];
    let then = |ranges: &[[i32; 2]]| [&start[..], &[cases(Angle::Turn([0, 2]), ranges)]].concat();
    assert_eq!(failing(&turns("s_1"), &then(&[[5, 5], [9, 9]])), Some(0));
    assert_eq!(failing(&turns("s_1"), &then(&[[5, 5]])), Some(3));
    assert_eq!(failing(&turns("s_1"), &[cases(Angle::Turn([0, 1]), &[[1, 2]])]), Some(1));
}

#[test]
fn a_line_needs_two_positions_that_are_known_to_differ() {
    let sight = [cases(Angle::Sight([0, 1, 0, 1]), &[[1, 1]])];
    assert_eq!(failing(&network(2, &[("A", "1_1", "B")]), &sight), Some(0));
    assert_eq!(failing(&network(2, &[("A", "(1_1 s_0)", "B")]), &sight), Some(1));
    assert_eq!(failing(&network(2, &[("A", "1_1", "B")]), &[cases(Angle::Turn([0, 1]), &[])]), Some(1));
}

fn square() -> Certificate {
    let point = |(x, y)| ExactPoint::new(Cyclotomic::gaussian(x, y), opra_geom::Angle::new(1, 3));
    let points = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|corner| Point::of(&point(corner)).unwrap());
    Certificate::new("square", network(3, &[]).nodes().to_vec(), Claim::Realizable(points.into()))
}

#[test]
fn coordinates_have_to_satisfy_every_constraint() {
    assert_eq!(check(&network(3, &[("A", "10_4", "B")]), &square()), Ok(()));
    assert!(check(&network(3, &[("A", "10_4", "B"), ("B", "0_?", "C")]), &square()).is_err());
    assert!(check(&network(3, &[("A", "?", "E")]), &square()).is_err());
}

#[test]
fn a_file_reads_back_as_it_was_written() {
    let steps = [assume(1, 0, "(0_0 s_7)", 1), cases(Angle::Corner([0, 1, 2]), &[[-3, -1]]), Step::Empty([0, 1])];
    let nothing = Certificate::new("\"open\"", Vec::new(), Claim::Nothing);
    let file =
        File { m: m(2), calculus: None, certificates: vec![square(), refutation(&network(2, &[]), &steps), nothing] };
    let mut bytes = Vec::new();
    file.write(&mut bytes).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    assert!(text.contains(r#""relations":"800000000000000001""#), "{text}");
    assert_eq!(File::read(&text), Ok(file));
    let later = File::read(&text.replace(r#""version":1"#, r#""version":4"#).replace("empty", "new"));
    assert!(later.unwrap_err().to_string().ends_with("version 4"));
}
