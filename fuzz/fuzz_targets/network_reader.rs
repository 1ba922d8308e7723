//! Whatever reads as a network is written, and reads back with the same names and the same m.
#![no_main]

use libfuzzer_sys::fuzz_target;
use opra_formats::Format;
use opra_formats::network::{self, Record, Writer};

fuzz_target!(|bytes: &[u8]| {
    let m = opra_fuzz::granularity(1, 2);
    let Some((_, networks)) = opra_fuzz::read(bytes, |input| network::read(input, m)) else { return };
    let first = &networks[0];
    let written_as = |format: Format| {
        let mut writer = Writer::new(Vec::new(), format);
        writer.write_network(&Record::new(m, first.name(), first.nodes(), "unknown"), first).unwrap();
        assert_eq!(opra_fuzz::read(writer.output(), network::read_stated).unwrap().calculus.m(), m);
        opra_fuzz::read(writer.output(), |input| network::read(input, m)).unwrap().1.remove(0)
    };
    let back = written_as(Format::Json);
    assert_eq!(back.nodes(), first.nodes());
    assert!(
        back.constraints()
            .iter()
            .eq(first.constraints().iter().filter(|constraint| !constraint.relations.is_universal()))
    );
    for back in [Format::Gqr, Format::Sparq].map(written_as) {
        assert!(back.name() == first.name() && first.nodes().iter().all(|name| back.find_node(name).is_some()));
    }
});
