//! The two forms of the predicate, its reasons, and composition.

use opra_core::{
    CompositionTable, Derivation, Rejection, compose, compose_each, converse, derive, literal, opra, sign, triangle,
    turn,
};
use opra_relation::{BaseRelation, Granularity, Parts, RelationSet, Triple};
use proptest::{prelude::*, test_runner::RngSeed};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn triple(granularity: u32, names: [&str; 3]) -> Triple {
    let [ab, bc, ac] = names.map(|name| BaseRelation::parse(m(granularity), name).unwrap());
    Triple::new(ab, bc, ac).unwrap()
}

fn assert_derivation_holds(triple: Triple) {
    assert_eq!(derive(triple).is_ok(), opra(triple), "{triple}");
    if let (Ok(Derivation::Triangle(corners)), Parts::Apart(i, j), Parts::Apart(k, l), Parts::Apart(s, t)) =
        (derive(triple), triple.ab().parts(), triple.bc().parts(), triple.ac().parts())
    {
        let m = triple.m();
        let [u, v, w] = corners.map(|corner| corner.get());
        assert!(turn(m, u, -i.get(), s.get()) && turn(m, v, -k.get(), j.get()) && turn(m, w, -t.get(), l.get()));
        assert!(triangle(m, u, v, w), "{triple}");
    }
}

#[test]
fn both_forms_agree_on_every_triple() {
    for (granularity, expected) in [(1, 1_440), (2, 36_256), (3, 261_576)] {
        let m = m(granularity);
        let mut admitted = 0;
        for ab in m.relations() {
            for bc in m.relations() {
                let composed = compose(ab, bc).unwrap();
                let mut visited = Vec::new();
                compose_each(ab, bc, |ac| visited.push(ac)).unwrap();
                visited.sort();
                assert_eq!(visited, composed.iter().collect::<Vec<_>>());
                for ac in m.relations() {
                    let triple = Triple::new(ab, bc, ac).unwrap();
                    assert_eq!(opra(triple), literal::opra(triple), "{triple}");
                    assert_eq!(opra(triple), composed.contains(ac), "{triple}");
                    if granularity < 3 || opra(triple) {
                        assert_derivation_holds(triple);
                    }
                    admitted += u32::from(opra(triple));
                }
            }
        }
        assert_eq!(admitted, expected);
    }
}

#[test]
fn derivations_name_the_case() {
    let case = |names| derive(triple(2, names)).unwrap();
    assert_eq!(case(["s_2", "s_2", "s_4"]), Derivation::AllSame);
    assert_eq!(case(["s_2", "2_1", "4_1"]), Derivation::SameAB);
    assert_eq!(case(["1_4", "s_2", "1_2"]), Derivation::SameBC);
    assert_eq!(case(["4_1", "1_2", "s_2"]), Derivation::SameAC);
}

#[test]
fn rejections_name_the_condition() {
    let why = |names| derive(triple(2, names)).unwrap_err();
    assert_eq!(why(["s_0", "s_0", "1_1"]), Rejection::SamenessNotTransitive);
    assert_eq!(why(["s_0", "1_1", "1_2"]), Rejection::SeenTwice('C', m(2).sector(1), m(2).sector(2)));
    assert_eq!(why(["1_1", "s_0", "2_1"]), Rejection::SeenTwice('A', m(2).sector(1), m(2).sector(2)));
    assert_eq!(why(["1_1", "2_1", "s_0"]), Rejection::SeenTwice('B', m(2).sector(1), m(2).sector(2)));
    assert_eq!(why(["1_2", "s_4", "1_2"]), Rejection::NoTurn([2, 4, -2]));
    assert_eq!(why(["s_2", "s_2", "s_0"]), Rejection::NoTurn([2, 2, 0]));
    assert!(matches!(why(["0_0", "0_0", "0_0"]), Rejection::AngleSum(_)));
    assert!(matches!(why(["0_0", "4_0", "4_4"]), Rejection::Orientation(_)));
}

#[test]
fn the_definitions_take_any_integer() {
    assert!(turn(m(1), i32::MIN, i32::MAX, 1));
    assert!(!triangle(m(2), -4, 12, 4) && triangle(m(2), 8, -8, -4));
    assert_eq!([-1, 0, 1, 4, i32::MIN].map(|i| sign(m(2), i)), [-1, 0, 1, 0, 0]);
}

#[test]
fn the_table_lists_every_pair_and_has_a_limit() {
    let table = CompositionTable::new(m(2)).unwrap();
    assert_eq!(table.entries().map(|(_, _, set)| set.len()).sum::<usize>(), 36_256);
    assert_eq!(table.get(m(2).same(1), m(2).same(1)).unwrap(), RelationSet::parse(m(2), "s_1 s_2 s_3").unwrap());
    assert!(table.get(m(1).same(1), m(2).same(1)).is_err());
    assert!(compose(m(1).same(1), m(2).same(1)).is_err());
    assert!(CompositionTable::new(m(9)).is_err());
}

#[test]
fn composition_works_at_the_largest_m() {
    let m = m(Granularity::MAX);
    let (ab, bc) = (m.apart(-1, -1), m.apart(1_999_000, 3_999_999));
    let mut members = 0;
    compose_each(ab, bc, |ac| {
        members += 1;
        assert_derivation_holds(Triple::new(ab, bc, ac).unwrap());
        assert!(opra(Triple::new(converse(bc), converse(ab), converse(ac)).unwrap()));
    })
    .unwrap();
    assert!(members > 1000);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    /// The last sector is aimed near a half turn, or almost every triple would be rejected.
    #[test]
    fn both_forms_agree_near_the_boundary(granularity in 4..200u32, sectors in [0..800i32, 0..800, 0..800, 0..800, 0..800], miss in -4..=4i32) {
        let m = m(granularity);
        let [i, j, k, l, s] = sectors;
        let t = 2 * granularity as i32 - (i - s) - (k - j) + l + miss;
        let triple = Triple::new(m.apart(i, j), m.apart(k, l), m.apart(s, t)).unwrap();
        prop_assert_eq!(opra(triple), literal::opra(triple));
        assert_derivation_holds(triple);
    }
}
