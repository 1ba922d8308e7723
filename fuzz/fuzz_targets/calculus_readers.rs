//! The readers of another calculus's scenes, networks and tables, and the translation of what they read.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_calculi::{AnyCalculus, Calculus, Translation};
use opra_formats::network::{Record, Writer};
use opra_formats::{Format, Input, figure, network, table};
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
        if let Some((_, networks, _)) = opra_fuzz::read(bytes, |input| network::read_in(input, calculus)) {
            let translation = Translation::covering(&networks[0]).unwrap();
            assert!(translation.network().nodes().len() >= networks[0].objects().len());
            assert_reads_back(networks[0].clone().into(), &calculus.clone().into());
        }
    }
});

fn assert_reads_back(given: opra_calculi::AnyNetwork, calculus: &AnyCalculus) {
    for format in [Format::Sparq, Format::Csv, Format::Json] {
        let mut writer = Writer::new(Vec::new(), format);
        writer.write_any(&Record::of(&given, "unknown"), &given).unwrap();
        let input = Input::from_bytes("written", writer.output().clone()).unwrap();
        let back = network::read_any(input, calculus).unwrap().networks;
        assert!(back.len() == 1 && given.nodes().iter().all(|node| back[0].find_node(node).is_some()));
    }
}
