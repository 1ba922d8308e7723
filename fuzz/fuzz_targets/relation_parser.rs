//! Names, sets and a program's replies read back from what they print.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_relation::{BaseRelation, RelationSet};

fuzz_target!(|text: &str| {
    let m = opra_fuzz::granularity(text.len() as u32, 6);
    if let Ok(relation) = BaseRelation::parse(m, text) {
        assert_eq!(BaseRelation::parse(m, &relation.to_string()), Ok(relation));
    }
    for set in [RelationSet::parse(m, text), validator::audit::parse_reply(m, text)].into_iter().flatten() {
        assert_eq!(RelationSet::parse(m, &set.to_string()), Ok(set));
    }
});
