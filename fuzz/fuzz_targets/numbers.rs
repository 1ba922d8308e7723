//! A decimal reads back from its fraction, and a time limit is within its range.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_formats::{parse_decimal, parse_seconds};

fuzz_target!(|text: &str| {
    if let Some(value) = parse_decimal(text).ok().filter(|_| text.len() < 500) {
        assert_eq!(parse_decimal(&value.to_string()), Ok(value));
    }
    assert!(parse_seconds(text).ok().is_none_or(|time| time.as_secs() <= 1_000_000_000));
});
