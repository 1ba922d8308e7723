//! Every kernel that this processor runs, against composition pair by pair.

use opra_core::kernel::{Kernel, SetRow};
use opra_core::{compose_into, compose_sets, converse_set};
use opra_relation::{BaseRelation, Granularity, RelationSet};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

/// Each seed is a short run of relations, so that sets have both gaps and runs.
fn set(m: Granularity, seeds: &[u32]) -> RelationSet {
    let indices = seeds.iter().flat_map(|&seed| (0..=u64::from(seed % 7)).map(move |step| u64::from(seed / 7) + step));
    let same = seeds.iter().filter(|&&seed| seed % 5 == 0).map(|&seed| m.same((seed / 5) as i32));
    RelationSet::of(
        m,
        indices.map(|index| BaseRelation::from_index(m, index % m.relation_count()).unwrap()).chain(same),
    )
    .unwrap()
}

fn pairwise(ab: &RelationSet, bc: &RelationSet) -> RelationSet {
    let mut result = RelationSet::empty(ab.m()).unwrap();
    ab.iter().for_each(|first| bc.iter().for_each(|second| compose_into(first, second, &mut result).unwrap()));
    result
}

fn row(m: Granularity, sets: &[RelationSet]) -> SetRow {
    let mut row = SetRow::universal(m, sets.len()).unwrap();
    sets.iter().enumerate().for_each(|(place, set)| row.set(place, set).unwrap());
    row
}

fn granularity() -> impl Strategy<Value = Granularity> {
    prop_oneof![12 => 1..=4u32, 6 => 5..=18u32, 1 => Just(32), 1 => 33..=63u32, 1 => Just(64)]
        .prop_map(|m| Granularity::new(m).unwrap())
}

#[test]
fn universal_and_empty_operands() {
    for m in [1, 3, 4, 7, 16, 17, 64].map(|m| Granularity::new(m).unwrap()) {
        let [all, none, one] = ["?", "()", "s_1"].map(|text| RelationSet::parse(m, text).unwrap());
        for mut kernel in Kernel::available(m).unwrap() {
            for (ab, bc, ac) in [(&all, &one, &all), (&one, &all, &all), (&none, &all, &none), (&all, &none, &none)] {
                assert_eq!(&kernel.compose(ab, bc).unwrap(), ac, "{}", kernel.name());
                let mut target = row(m, &[ab.clone(), all.clone()]);
                kernel.revise(&mut target, 0, &row(m, &[all.clone(), bc.clone()]), &mut Vec::new());
                assert!(target == row(m, &[ab.clone(), ac.clone()]), "{}", kernel.name());
            }
        }
    }
}

#[test]
fn every_kernel_fits_a_small_stack() {
    let compose_everywhere = || {
        for m in (1..=18).chain([32, 33, 63, 64]).map(|m| Granularity::new(m).unwrap()) {
            let ahead = RelationSet::single(m.apart(0, 2 * m.get() as i32)).unwrap();
            for mut kernel in Kernel::available(m).unwrap() {
                let mut row = row(m, &[ahead.clone(), ahead.clone()]);
                let right = kernel.compose_row(&ahead, &row).unwrap();
                kernel.revise(&mut row, 0, &right, &mut Vec::new());
                assert_eq!(kernel.compose(&row.get(0), &row.get(1)).unwrap(), ahead, "{}", kernel.name());
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(compose_everywhere).unwrap().join().unwrap();
}

#[test]
fn every_pair_of_base_relations_composes_alike_in_all_three_ways() {
    for m in (1..=4).map(|m| Granularity::new(m).unwrap()) {
        let singles: Vec<_> = m.relations().map(|relation| RelationSet::single(relation).unwrap()).collect();
        let (count, rights) = (singles.len(), row(m, &[&singles[..], &singles[..1]].concat()));
        for ab in &singles {
            let expected: Vec<_> = singles.iter().map(|bc| pairwise(ab, bc)).collect();
            for mut kernel in Kernel::available(m).unwrap() {
                let mut revised = SetRow::universal(m, count + 1).unwrap();
                revised.set(count, ab).unwrap();
                kernel.revise(&mut revised, count, &rights, &mut Vec::new());
                let composed = kernel.compose_row(ab, &rights).unwrap();
                for (place, bc) in singles.iter().enumerate() {
                    let ways = [revised.get(place), composed.get(place), kernel.compose(ab, bc).unwrap()];
                    assert!(ways.iter().all(|ac| *ac == expected[place]), "{}: {ab} {bc}", kernel.name());
                }
            }
        }
    }
}

#[test]
fn past_the_kernels_only_small_sets_compose() {
    let m = Granularity::new(100).unwrap();
    let [ahead, all] = ["0_200", "?"].map(|text| RelationSet::parse(m, text).unwrap());
    assert_eq!(compose_sets(&ahead, &ahead).unwrap(), ahead);
    assert!(compose_sets(&all, &all).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn revising_a_row_equals_composing_pairs(m in granularity(), seeds in vec((vec(any::<u32>(), 0..4), vec(any::<u32>(), 0..5)), 1..140), via: usize, left in prop_oneof![vec(any::<u32>(), 0..4), vec(any::<u32>(), 0..60)]) {
        let seeds = &seeds[..seeds.len().min(600 / m.get() as usize)];
        let via = via % seeds.len();
        let mut targets: Vec<_> = seeds.iter().map(|(target, _)| set(m, target).complement()).collect();
        // A small left operand and a large one go different ways.
        targets[via] = set(m, &left[..left.len().min(if m.get() <= 4 { 60 } else { 3 })]);
        let rights: Vec<_> = seeds.iter().map(|(_, right)| set(m, right)).collect();
        let expected: Vec<_> = targets.iter().zip(&rights).map(|(target, right)| target.intersection(&pairwise(&targets[via], right)).unwrap()).collect();
        for mut kernel in Kernel::available(m).unwrap() {
            let (mut target, mut changed) = (row(m, &targets), vec![7]);
            kernel.revise(&mut target, via, &row(m, &rights), &mut changed);
            prop_assert!(target == row(m, &expected), "{}", kernel.name());
            prop_assert_eq!(changed, (0..targets.len()).filter(|&k| targets[k] != expected[k]).collect::<Vec<_>>());
        }
    }

    #[test]
    fn one_composition_equals_composing_pairs(m in granularity(), ab in vec(any::<u32>(), 0..6), bc in vec(any::<u32>(), 0..6)) {
        let (ab, bc) = (set(m, &ab), set(m, &bc));
        for mut kernel in Kernel::available(m).unwrap() {
            prop_assert_eq!(kernel.compose(&ab, &bc).unwrap(), pairwise(&ab, &bc), "{}", kernel.name());
            let mut converse = bc.clone();
            converse.edit_words(|converse| kernel.converse_words(ab.words(), converse));
            prop_assert_eq!(converse, converse_set(&ab));
        }
    }

    #[test]
    fn rows_store_sets_and_their_converses(m in granularity(), seeds in vec(any::<u32>(), 0..40), place in 0..70usize) {
        let set = set(m, &seeds);
        let [mut row, mut mirror] = [(); 2].map(|()| SetRow::universal(m, 70).unwrap());
        row.set(place, &set).unwrap();
        prop_assert_eq!(&row.get(place), &set);
        prop_assert_eq!(mirror.meet_converse(69 - place, &row, place) as usize, set.len());
        prop_assert_eq!(mirror.get(69 - place), converse_set(&set));
        row.resize(place);
        row.resize(70);
        prop_assert!(row == SetRow::universal(m, 70).unwrap());
    }
}
