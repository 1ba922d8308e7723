//! Every kernel composes sets as the union over their pairs.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_core::kernel::Kernel;
use opra_relation::RelationSet;

fuzz_target!(|input: (u32, [Vec<opra_fuzz::Seed>; 2])| {
    let m = opra_fuzz::granularity(input.0, 20);
    let [ab, bc] =
        input.1.map(|seeds| RelationSet::of(m, seeds.into_iter().map(|seed| opra_fuzz::relation(m, seed))).unwrap());
    let mut expected = RelationSet::empty(m).unwrap();
    ab.iter()
        .for_each(|first| bc.iter().for_each(|second| opra_core::compose_into(first, second, &mut expected).unwrap()));
    for mut kernel in Kernel::available(m).unwrap() {
        assert_eq!(kernel.compose(&ab, &bc).unwrap(), expected, "{}", kernel.name());
    }
});
