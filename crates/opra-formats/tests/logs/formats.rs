//! GPX, GeoJSON and packed files by their own rules, and the names of formats that are not read.

use crate::common::{assert_warns, cause_of, labels, log_of, read_log, reports};
use flate2::Compression;
use flate2::write::GzEncoder;
use opra_formats::Input;
use opra_formats::svg::draw_tracks;
use opra_relation::Granularity;
use opra_track::{Observer, Surface, Tracker};
use std::io::Write;

/// A segment that goes east or west along a parallel, with a point for each second. `#` in `inside` is the second.
fn segment(lat: f64, step: f64, seconds: std::ops::Range<u32>, inside: &str) -> String {
    let point = |second: u32| {
        let lon = step * (f64::from(second) - 9.0);
        format!("<trkpt lat='{lat}' lon='{lon}'>{}</trkpt>", inside.replace('#', &second.to_string()))
    };
    format!("<trkseg>{}</trkseg>", seconds.map(point).collect::<String>())
}

const TIME: &str = "<time>2001-01-01T00:00:0#Z</time>";

/// Two tracks that meet, `1_1`.
fn gpx(names: [&str; 2], insides: [&str; 2]) -> String {
    let [east, west] = [segment(0.0, 0.001, 0..4, insides[0]), segment(0.001, -0.001, 0..4, insides[1])];
    format!("<gpx><trk><name>{}</name>{east}</trk><trk><name>{}</name>{west}</trk></gpx>", names[0], names[1])
}

#[test]
fn each_gpx_track_is_read_for_itself() {
    let with_course = format!("{TIME}<course>90</course>");
    for insides in [[TIME, TIME], [&with_course, TIME], [TIME, &TIME.replace('Z', "")], ["", ""]] {
        let log = log_of(&gpx(["Ride", "Ride"], insides), "");
        assert!(log.names() == ["Ride", "Ride-2"] && labels(&log) == ["1_1"], "{insides:?}");
    }
    assert_warns(&log_of(&gpx(["a", "b"], [TIME, ""]), ""), "no time: 4");
}

#[test]
fn a_gpx_name_is_its_text_in_the_declared_encoding() {
    let names = ["A &amp; &#xF6;<!-- <b> -->", "<![CDATA[x<y&amp;]]> z"];
    assert_eq!(log_of(&gpx(names, [TIME; 2]), "").names(), ["A & ö", "x<y&amp; z"]);
    let declared = |encoding: &str| -> Vec<u8> {
        let text = format!("<?xml version='1.0' encoding='{encoding}'?>{}", gpx(["Förde", "b"], [TIME; 2]));
        text.chars().map(|letter| letter as u8).collect()
    };
    assert_eq!(read_log(&[declared("ISO-8859-1")], "").unwrap().names()[0], "Förde");
    assert_eq!(read_log(&[declared("windows-1251")], "").unwrap().names()[0], "Fцrde");
    assert!(cause_of(declared("EBCDIC-7"), "").contains("`EBCDIC-7` is not known"));
}

#[test]
fn a_pair_is_not_followed_from_one_segment_to_the_next() {
    let parts = segment(0.0, 0.001, 0..2, TIME) + &segment(0.0, 0.001, 4..6, TIME);
    let text = format!("<gpx><trk>{parts}</trk><trk>{}</trk></gpx>", segment(0.001, -0.001, 0..6, TIME));
    assert_eq!(labels(&log_of(&text, "")), ["1_1", "1_1"]);
    let unbroken = text.replace("</trkseg><trkseg>", "");
    assert_eq!(labels(&log_of(&unbroken, "")), ["1_1"]);

    let tracker = Tracker::new(Observer::new(Granularity::new(4).unwrap(), Surface::Earth), 10.0);
    let bands = |text: &str| draw_tracks(&log_of(text, ""), &tracker, None).unwrap().matches(">1</text>").count();
    // Each of the two bars has one more.
    assert_eq!(bands(&text), bands(&unbroken) + 2);
}

fn feature(kind: &str, coordinates: &str, properties: &str) -> String {
    format!(
        r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
    )
}

fn collection(more: &str, features: &[String]) -> String {
    format!(r#"{{"type": "FeatureCollection", {more} "features": [{}]}}"#, features.join(","))
}

#[test]
fn a_geojson_line_with_times_is_an_object() {
    let west =
        feature("LineString", "[[0.09, 0.01], [0.08, 0.01], [0.07, 0.01], [0.06, 0.01]]", r#""times": [1, 2, 3, 4]"#);
    let with_west = |east: String| collection("", &[east, west.clone()]);
    let line = |properties: &str| with_west(feature("LineString", "[[0, 0], [0.03, 0]]", properties));
    for text in [
        line(r#""coordTimes": [1, 4], "time": 1"#),
        line(r#""coordinateProperties": {"times": [1, 4]}"#),
        with_west(feature("LineString", "[[0, 0, 0, 1], [0.03, 0, 0, 4]]", "")),
    ] {
        let log = log_of(&text, "");
        assert!(log.names() == ["1", "2"] && labels(&log) == ["1_1"], "{text}");
    }
    assert_eq!(labels(&log_of(&line(r#""times": [1, 4], "heading": [100, 100]"#), "")), ["1_?"]);
    let parts = feature(
        "MultiLineString",
        "[[[0, 0], [0.01, 0]], [[0.02, 0], [0.03, 0]]]",
        r#""coordTimes": [[1, 2], [3, 4]]"#,
    );
    assert_eq!(labels(&log_of(&with_west(parts), "")), ["1_1", "1_1"]);
    assert!(cause_of(line(r#""times": [1]"#), "").contains("2 positions, but 1 times"));
    assert_warns(&log_of(&line(""), ""), "no line with times: 1");
}

#[test]
fn features_that_are_numbered_over_time_are_one_object() {
    let file = |times: [u32; 3]| {
        let point = |id: usize| feature("Point", &format!("[{id}, 0]"), &format!(r#""t": {}"#, times[id]));
        collection("", &[0, 1, 2].map(|id| point(id).replacen('{', &format!(r#"{{"id": {id},"#), 1)))
    };
    assert_eq!(log_of(&file([1, 2, 3]), "").names(), ["input"]);
    assert_eq!(log_of(&file([1, 1, 1]), "").names(), ["0", "1", "2"]);
}

#[test]
fn a_declared_crs_is_obeyed_or_refused() {
    let text = |crs: &str| {
        collection(&format!(r#""crs": {crs},"#), &[feature("Point", "[0, 60]", r#""t": 1, "heading": 30"#)])
    };
    let named = |name: &str| text(&format!(r#"{{"type": "name", "properties": {{"name": "{name}"}}}}"#));
    for projected in [named("urn:ogc:def:crs:EPSG::25832"), text(r#"{"type": "EPSG", "properties": {"code": 3857}}"#)] {
        let log = log_of(&projected, "");
        assert!(log.surface() == Surface::Plane && reports(&log)[0].pose.facing.degrees() == Some(60.0));
    }
    for geographic in [named("urn:ogc:def:crs:OGC:1.3:CRS84"), named("EPSG:4326"), text("null")] {
        assert_eq!(log_of(&geographic, "").surface(), Surface::Earth);
    }
    assert!(cause_of(named("Mars 2000"), "").contains("is not known"));
}

#[test]
fn a_graph_may_start_with_its_edges_and_a_name_with_a_path() {
    let graph = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n".repeat(5000) + "VERTEX_SE2 0 0 0 0\nVERTEX_SE2 1 1 0 0\n";
    assert_eq!(log_of(&graph, "").rows(), 2);
    let names = ["position/x", "position/y", "orientation/x", "orientation/y", "orientation/z", "orientation/w"];
    let flat = format!("__time,{}\n1,4,5,0,0,1,0\n", names.map(|name| format!("/bot/odom/pose/{name}")).join(","));
    let pose = reports(&log_of(&flat, "")).remove(0).pose;
    assert_eq!((pose.y.to_f64(), pose.facing.degrees()), (5.0, Some(180.0)));
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_within_the_limit_of_what_it_unpacks_to() {
    let members = [packed(b"t,id,x,y\r\n1,a,0,0\r\n"), packed(b"1,b,1,1\r\n")].concat();
    assert_eq!(read_log(&[&members], "").unwrap().names(), ["a", "b"]);
    assert!(cause_of(&members[..members.len() - 9], "").contains("cannot read"));
    let large = Input::from_bytes("file", packed(&vec![b'1'; 3 << 20])).unwrap();
    assert!(large.into_text(2).unwrap_err().cause.contains("limit of 2 MiB"));
}

#[test]
fn other_formats_are_named_with_a_way_to_convert() {
    let cases: [(&[u8], &str); 7] = [
        (b"PAR1\x15\x04\x15", "read_parquet"),
        (b"\x89MCAP0\r\n\x01", "MCAP"),
        (b"#ROSBAG V2.0\nE\0\0\0", "ROS bag"),
        (b"SQLite format 3\0\x10", "ROS 2 bag"),
        (&packed(b"PAR1\x15\x04\x15"), "Parquet"),
        (b"<?xml version='1.0'?>\n<!-- id x y -->\n<kml><Document/></kml>", "gpsbabel"),
        (b"<log>\n <row id x y heading/>\n</log>", "XML with the root `<log>`"),
    ];
    for (bytes, words) in cases {
        assert!(cause_of(bytes, "").contains(words), "{words}");
    }
    assert_eq!(log_of("<draft>\nt,x,y\n1,0,0\n", "").rows(), 1);
}
