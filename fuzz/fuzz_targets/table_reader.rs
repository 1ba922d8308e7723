//! Whatever reads as a table can be audited.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let m = bytes.len().is_multiple_of(2).then(|| opra_fuzz::granularity(1, 2));
    let read = opra_fuzz::read(bytes, |input| opra_formats::table::read(input, m));
    if let Some((_, table)) = read.filter(|(_, table)| table.m().get() <= 2) {
        let audit = validator::audit::audit_table(&table).unwrap();
        assert_eq!(audit.passed, audit.findings.is_empty());
    }
});
