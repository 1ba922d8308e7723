//! A list of granularities is never empty, and rises.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|text: &str| {
    if let Ok(list) = validator::parse_granularities(text) {
        assert!(!list.is_empty() && list.is_sorted_by(|a, b| a < b));
    }
});
