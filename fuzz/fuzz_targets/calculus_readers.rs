//! The readers of another calculus's scenes, networks, tables and questions, and the translation of what they read.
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
        read_a_question(&String::from_utf8_lossy(bytes), calculus);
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

/// What `--pair` and `--holds` read names nodes of the network, and as many as a relation has.
fn read_a_question(text: &str, calculus: &Calculus) {
    let mut network = opra_calculi::AnyNetwork::new(&calculus.clone().into(), "");
    for name in ["A", "B", "A:B", "A B", "l", "é"] {
        network.node(name);
    }
    let statement = network.statement_in(text).map(|(names, _)| names);
    for names in [network.names_in(text), statement].into_iter().flatten() {
        assert!(network.tuple(&Vec::from_iter(names.iter().map(String::as_str))).is_ok());
    }
}

fn assert_reads_back(given: opra_calculi::AnyNetwork, calculus: &AnyCalculus) {
    for format in [Format::Sparq, Format::Csv, Format::Json] {
        let mut writer = Writer::new(Vec::new(), format);
        writer.write_any(&Record::of(&given, "unknown"), &given).unwrap();
        let input = Input::from_bytes("written", writer.output().clone()).unwrap();
        let back = network::read_any(input, calculus).unwrap().networks;
        assert!(back.len() == 1 && given.nodes().iter().all(|node| back[0].find_node(node).is_some()));
    }
}
