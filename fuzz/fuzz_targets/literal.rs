//! The literal predicate, the constant-time one and the derivation agree.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: (u32, [opra_fuzz::Seed; 3])| {
    let triple = opra_fuzz::triple(opra_fuzz::granularity(input.0, 40), input.1);
    let admitted = opra_core::literal::opra(triple);
    assert_eq!((opra_core::opra(triple), opra_core::derive(triple).is_ok()), (admitted, admitted), "{triple:?}");
});
