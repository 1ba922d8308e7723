//! Names, ranges and set algebra.

use opra_relation::{BaseRelation, Error, Granularity, Network, Parts, RelationSet, Sector, Triple};
use proptest::{prelude::*, test_runner::RngSeed};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn set(granularity: u32, text: &str) -> RelationSet {
    RelationSet::parse(m(granularity), text).unwrap()
}

#[test]
fn relations_are_numbered_in_listing_order() {
    for (granularity, count) in [(1, 20), (2, 72), (3, 156), (8, 1056)] {
        let m = m(granularity);
        assert_eq!(m.relations().count(), count);
        for (index, relation) in m.relations().enumerate() {
            assert_eq!(relation.index(), index as u64);
            assert_eq!(BaseRelation::from_index(m, index as u64), Some(relation));
            assert_eq!(BaseRelation::parse(m, &relation.to_string().to_uppercase()), Ok(relation));
        }
        assert_eq!(BaseRelation::from_index(m, count as u64), None);
    }
}

#[test]
fn words_and_wildcards() {
    assert_eq!(set(2, "(RF_lf, same_front; back_left)").to_string(), "(4_2 7_1 s_0)");
    assert_eq!(set(1, "left_right same_back").to_string(), "(1_3 s_2)");
    assert_eq!(set(1, "1_?").to_string(), "(1_0 1_1 1_2 1_3)");
    assert_eq!(set(1, "?_2").to_string(), "(0_2 1_2 2_2 3_2)");
    assert_eq!(set(17, "s_?").len(), 68);
    assert!(set(5, "?").is_universal() && set(5, "(?_? s_?)").is_universal() && set(5, "()").is_empty());
}

#[test]
fn bad_names_say_why() {
    let error = |granularity, text| RelationSet::parse(m(granularity), text).unwrap_err();
    assert!(matches!(error(2, "8_0"), Error::SectorOutOfRange { .. }));
    assert!(matches!(error(2, "0_99999999999999999999"), Error::SectorOutOfRange { .. }));
    assert!(matches!(error(1, "lf_0"), Error::WordUnavailable { .. }));
    assert!(matches!(error(3, "front_0"), Error::WordUnavailable { .. }));
    assert!(matches!(error(2, "(1_1"), Error::UnbalancedSet(_)));
    assert!(matches!(error(2000, "1_1"), Error::SetTooLarge(_)));
    for text in ["", "1", "1_", "_1", "-1_0", "+1_0", "1_s", "1_1_1", "é_1"] {
        assert!(matches!(error(2, text), Error::UnknownRelation(_)), "{text}");
    }
    for text in ["0", "x", "1000001", "99999999999"] {
        assert!(text.parse::<Granularity>().is_err());
    }
}

#[test]
fn granularities_do_not_mix() {
    let mixed = Error::MixedGranularity(m(1), m(2));
    assert_eq!(Triple::new(m(1).same(0), m(1).same(0), m(2).same(0)), Err(mixed.clone()));
    assert_eq!(BaseRelation::new(Parts::Apart(m(1).sector(0), m(2).sector(0))), Err(mixed.clone()));
    assert_eq!(set(1, "?").union(&set(2, "?")), Err(mixed.clone()));
    assert_eq!(set(1, "?").insert(m(2).same(7)), Err(mixed));
    assert!(!set(1, "?").contains(m(2).same(7)));
    assert!(Sector::new(m(1), 4).is_err());
}

#[test]
fn a_subset_keeps_only_its_nodes() {
    let mut network = Network::new(m(1), "n");
    network.add("A", "0_0", "B").unwrap();
    network.add("C", "1_1", "B").unwrap();
    assert_eq!(network.subset(&[1]).nodes(), ["C", "B"]);
    assert_eq!(network.constrain(0, 3, set(1, "?")), Err(Error::UnknownNode(3)));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sectors_wrap(granularity in 1..=1_000_000u32, index: i32) {
        prop_assert_eq!(m(granularity).sector(index).get(), index.rem_euclid(4 * granularity as i32));
    }

    #[test]
    fn sets_round_trip_and_partition(granularity in 1..7u32, bits: [u64; 10]) {
        let mut random = set(granularity, "()");
        random.edit_words(|words| words.copy_from_slice(&bits[..words.len()]));
        prop_assert_eq!(&set(granularity, &random.to_string()), &random);
        prop_assert!(random.union(&random.complement()).unwrap().is_universal());
        prop_assert!(random.intersection(&random.complement()).unwrap().is_empty());
        let same = random.filtered(BaseRelation::is_same);
        prop_assert_eq!(random.difference(&set(granularity, "?_?")).unwrap(), same);
    }
}
