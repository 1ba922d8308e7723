//! The readers of another calculus's scenes, networks and tables, and the translation of what they read.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_calculi::{Calculus, Translation};
use opra_formats::{figure, network, table};
use std::sync::LazyLock;

static CALCULI: LazyLock<[Calculus; 3]> =
    LazyLock::new(|| ["lr", "cardinal", "dra-24"].map(|name| Calculus::named(name, None).unwrap()));

fuzz_target!(|bytes: &[u8]| {
    for calculus in &*CALCULI {
        for figure in opra_fuzz::read(bytes, |input| figure::read(input, calculus.objects())).unwrap_or_default() {
            assert_eq!(figure.ids.len(), figure.lines().len());
        }
        if let Some((_, claims)) = opra_fuzz::read(bytes, |input| table::read_claims(input, calculus)) {
            assert!(claims.rows.iter().flat_map(|row| &row.results).all(|&result| result < calculus.relations().len()));
        }
        if let Some((_, networks, _)) = opra_fuzz::read(bytes, |input| network::read_in(input, calculus))
            && let Ok(translation) = Translation::new(&networks[0])
        {
            assert!(translation.network().nodes().len() >= networks[0].objects().len());
        }
    }
});
