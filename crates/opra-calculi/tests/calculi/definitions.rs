//! Known counts, wrong definitions, and the limits of translation.

use crate::common::{named, network};
use opra_calculi::Node::{At, East};
use opra_calculi::{Calculus, Definition, Facts, Kind, Network, Object, Realization, Table, Vector};
use opra_calculi::{check_table, check_translation, realize};
use opra_reason::Limits;

fn can_be_drawn(name: &str, constraints: &[&str]) -> bool {
    match realize(&network(name, constraints), &Limits::default(), 1).unwrap().realization {
        Realization::Realizable(_) => true,
        Realization::Inconsistent { .. } => false,
        other => panic!("{constraints:?}: {other:?}"),
    }
}

#[test]
fn the_relations_are_as_many_as_published() {
    let counts = Calculus::all(2).unwrap().iter().map(|calculus| calculus.relations().len()).collect::<Vec<_>>();
    assert_eq!(counts, [28, 88, 9, 11, 17, 24, 72, 80, 9]);
}

#[test]
fn small_tables_have_the_known_triples_and_pass_their_checks() {
    for (name, triples) in
        [("lr", 76), ("single-cross", 189), ("double-cross", 556), ("cardinal", 169), ("opra-star-1", 3_784)]
    {
        let (calculus, limits) = (named(name), Limits::default());
        let table = Table::derive(&calculus, &limits).unwrap();
        assert_eq!((table.composition().count(), table.undecided().len()), (triples, 0), "{name}");
        for check in [check_translation(&calculus, &limits).unwrap(), check_table(&table, &limits).unwrap()].concat() {
            assert!(check.failures.is_empty(), "{name}: {check:?}");
        }
    }
}

#[test]
fn two_turns_of_more_than_a_right_angle_make_no_half_turn() {
    let star = named("opra-star-2");
    let table = Table::derive(&star, &Limits::default()).unwrap();
    let entry = ["+_0_1", "+_1_1", "O_1_1"].map(|name| star.relation(name).unwrap());
    assert_eq!((table.composition().count(), table.composition().contains(&entry)), (59_936, false));
    // The translation finds what the enumeration does, on entries from all over the table.
    for step in 0..150 {
        let operands = [step * 7 % 88, step * 31 % 88];
        let results = table.composition().results(&operands);
        let entry = [operands[0], operands[1], (results[step % results.len()] + step % 2) % 88];
        let network = Network::of_entry(&star, table.composition().operation(), &entry).unwrap();
        match realize(&network, &Limits::default(), 1).unwrap().realization {
            Realization::Realizable(_) => assert!(table.composition().contains(&entry)),
            other => {
                assert!(matches!(other, Realization::Inconsistent { .. }) && !table.composition().contains(&entry))
            }
        }
    }
}

#[test]
fn lefts_and_rights_that_cannot_be_drawn_are_refuted() {
    let around = ["O A B: l", "O B C: l", "O C A: l"];
    assert!(can_be_drawn("lr", &[&around[..], &["A B C: l"]].concat()));
    assert!(!can_be_drawn("lr", &[&around[..], &["A B C: r"]].concat()));
}

#[test]
fn parallels_are_transitive_wherever_the_objects_are() {
    assert!(can_be_drawn("dra-80", &["A B: rrllp", "B C: rrllp", "A C: rrllp"]));
    assert!(!can_be_drawn("dra-80", &["A B: rrllp", "B C: rrllp", "A C: rrll+ rrll-"]));
    assert!(can_be_drawn("cardinal", &["A B: NE", "C D: NE", "B C: N", "A D: NE"]));
    assert!(!can_be_drawn("cardinal", &["A B: NE", "B C: NE", "A C: N E"]));
}

#[test]
fn a_disjunction_that_o_points_can_hold_is_translated() {
    assert!(can_be_drawn("lr", &["A B C: l r", "A B C: l b", "A B D: ?", "A A D: dou"]));
    assert!(!can_be_drawn("lr", &["A B C: l r", "A C B: i f"]) && !can_be_drawn("lr", &["A B C: ()"]));
    assert!(can_be_drawn("dra-72", &["A B: rr??"]));
}

#[test]
fn large_coordinates_classify_as_small_ones_do() {
    let points = |scale: i64| {
        [(0, 0), (4, 0), (4, 1)]
            .map(|(x, y)| Object::point(Vector::of_integers((x * scale - 7).into(), (y * scale).into())))
    };
    for scale in [1, (1 << 29) - 1, 1 << 50] {
        let (cross, [a, b, c]) = (named("double-cross"), points(scale));
        assert_eq!(cross.spell(&[cross.classify(&[&a, &b, &c]).unwrap()]), "2_5");
    }
}

/// West of, level with, or east of; but its translation of `east` leaves out the sector `forgets`.
struct Longitude {
    forgets: i32,
}

impl Definition for Longitude {
    fn name(&self) -> String {
        "longitude".into()
    }

    fn objects(&self) -> Kind {
        Kind::Point
    }

    fn arity(&self) -> usize {
        2
    }

    fn m(&self) -> u32 {
        2
    }

    fn spellings(&self) -> Vec<String> {
        ["west", "level", "east"].map(String::from).into()
    }

    fn classify(&self, points: &[&Object]) -> String {
        side(points[0].to(points[1]).sector(2, &Vector::new(1, 0)).unwrap_or(8)).into()
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let holds = |sector: i32| side(sector) == name && sector != self.forgets;
        facts.relate(East(0), |relation| holds(relation.index() as i32 / 8), At(1));
    }
}

fn side(sector: i32) -> &'static str {
    ["east", "east", "level", "west", "west", "west", "level", "east", "level"][sector as usize]
}

#[test]
fn a_translation_that_says_too_much_is_caught() {
    let failures = |forgets| {
        let checks = check_translation(&Calculus::new(Box::new(Longitude { forgets })).unwrap(), &Limits::default());
        checks.unwrap().into_iter().flat_map(|check| check.failures).collect::<Vec<_>>()
    };
    assert_eq!(failures(-1), [""; 0]);
    assert!(failures(0)[0].contains("objects in east break"));
}
