//! Whatever reads as streets makes a route graph.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    if let Some(map) = opra_fuzz::read(bytes, opra_formats::streets::read_geojson) {
        assert_eq!(
            opra_reason::RouteGraph::new(&map.crossings, &map.streets).unwrap().exit_count(),
            2 * map.streets.len()
        );
    }
});
