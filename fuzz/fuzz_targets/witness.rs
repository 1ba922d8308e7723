//! A triple has a witness exactly if it is admitted, and the witness has that triple.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_relation::Triple;

fuzz_target!(|input: (u32, [opra_fuzz::Seed; 3], usize)| {
    let m = opra_fuzz::granularity(input.0, 300);
    let free = opra_fuzz::triple(m, input.1);
    let mut members = Vec::new();
    opra_core::compose_each(free.ab(), free.bc(), |ac| members.push(ac)).unwrap();
    for triple in [free, Triple::new(free.ab(), free.bc(), members[input.2 % members.len()]).unwrap()] {
        let classified = opra_geom::witness(triple).map(|points| opra_geom::classify_triple(m, &points));
        assert_eq!(classified, opra_core::opra(triple).then_some(triple));
    }
});
