//! Ordinary files read as clean ones do, and bad ones say where and why.

use opra_formats::scene::{self, Unit};
use opra_formats::{Error, Input, network, parse_decimal, streets, table};
use opra_geom::float::Tolerance;
use opra_relation::Granularity;

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn input(bytes: impl Into<Vec<u8>>) -> Result<Input, Error> {
    Input::from_bytes("file", bytes)
}

/// The relations of a scene, pair by pair.
fn scene_in(granularity: u32, unit: Option<Unit>, bytes: impl Into<Vec<u8>>) -> Result<String, Error> {
    let points = scene::read(input(bytes)?, unit)?.remove(0).points;
    let pairs = (0..points.len()).flat_map(|a| (a + 1..points.len()).map(move |b| (a, b)));
    let names: Vec<_> = pairs
        .map(|(a, b)| opra_geom::qualify(m(granularity), &points[a], &points[b], Tolerance::NONE).relation.to_string())
        .collect();
    Ok(names.join(" "))
}

fn scene(bytes: impl Into<Vec<u8>>) -> Result<String, Error> {
    scene_in(4, None, bytes)
}

fn network(bytes: impl Into<Vec<u8>>) -> Result<String, Error> {
    let networks = network::read(input(bytes)?, m(2))?.1;
    Ok(networks.iter().flat_map(|n| n.constraints()).map(|c| format!("{}{}{} ", c.from, c.relations, c.to)).collect())
}

fn table(bytes: impl Into<Vec<u8>>) -> Result<String, Error> {
    let table = table::read(input(bytes)?, None)?.1;
    let rows = (0..table.row_count()).map(|place| table.row(place));
    Ok(rows.map(|row| format!("{:?} {} {:?}", row.ab, row.bc, row.entries().collect::<Vec<_>>())).collect())
}

fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{text}");
    let plain = [
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \n\n"),
        text.to_uppercase(),
        text.trim().into(),
        format!("{text}\u{1A}"),
    ];
    let wide = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(text, u16::to_le_bytes)];
    plain.into_iter().map(String::into_bytes).chain(wide).collect()
}

#[track_caller]
fn assert_all_read_as(forms: &[&str], read: fn(Vec<u8>) -> Result<String, Error>, expected: &str) {
    for bytes in forms.iter().copied().flat_map(as_people_save_it) {
        assert_eq!(read(bytes.clone()).as_deref(), Ok(expected), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[track_caller]
fn assert_fails(result: Result<String, Error>, line: u64, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.line == Some(line) && error.cause.contains(cause), "{error}");
}

#[test]
fn scenes_read_alike_in_every_form() {
    let forms = [
        "id,x,y,heading\nA,500000.1,5800000.2,45\nB,500000.4,5800000.5,45\n",
        "Survey, day 1\n\nid;x;y;dx;dy\n;;;;\nA;500000,1;5800000,2;1;1\nB;500000,4;5800000,5;1;1\n",
        "\"y\"\t\"x\"\t\"note\"\t\"bearing\"\t\"id\"\n0\t0\t\t45°\tA\n1/3\t1/3\tfar\t-315\tB\n",
        "# id,x,y,heading\nA,0,0,45\nB,1,1,45\n",
        "(draft)\nid,x,y,heading\nA,0,0,45\nB,1,1,45\n",
        "; a comment\n((A 0 0 1 1)\n (B 3e-1 0.3d0 2 2))\n",
        "[{\"id\": \"A\", \"x\": 0.1, \"y\": 0.2, \"heading\": 45},\n{\"id\": 2, \"x\": 0.4, \"y\": \"0.5\", \"dx\": 1, \"dy\": 1}]\n",
    ];
    assert_all_read_as(&forms, scene, "0_8");
}

#[test]
fn networks_read_alike_in_every_form() {
    let forms = [
        "A title\n2 # three\n 0 1 ( 0_0 )\n# a comment\n 1 2(1_4 s_2)\n.\n",
        "#| a comment |#\n((A 0_0 b)\n (B (1_4 s_2) C))\n",
        "sep=;\nfrom;to;relations\nA;B;front_front\nB;C;\"(1_4, s_2)\"\n",
        "{\"constraints\": [{\"from\": \"A\", \"to\": 1, \"relations\": \"0_0\"},\n{\"from\": \"1\", \"to\": \"C\", \"relations\": [\"1_4\", \"s_2\"]}]}\n",
    ];
    assert_all_read_as(&forms, network, "0(0_0)1 1(1_4 s_2)2 ");
}

#[test]
fn tables_read_alike_in_every_form() {
    let forms = [
        "A title\n0_1 : 2_3 :: ( 1_1 s_3 ) # a comment\n",
        "(in-package :x)\n(def-calculus \"x (y\" :arity :binary\n :composition-operation ((0_1 2_3 (1_1 s_3))))\n",
        "ab;bc;ac\n0_1;2_3;1_1 s_3\n",
        "{\"composition\": [\n{\"ab\": \"0_1\", \"bc\": \"2_3\", \"ac\": [\"1_1\", \"s_3\"]}]}\n",
    ];
    assert_all_read_as(&forms, table, "0_1 (m = 1) 2_3 [1_1 (m = 1), s_3 (m = 1)]");
}

#[test]
fn names_that_look_like_a_header_do_not_make_a_file_csv() {
    let json = r#"{"nodes": ["a", "from", "to", "relations", "b"], "constraints": [{"from": "a", "to": "b", "relations": "0_0"}]}"#;
    assert_eq!(network(json).unwrap(), "0(0_0)4 ");
    assert_eq!(network("((|from| 0_0 |to|) (|to| 0_0 |relations|))").unwrap(), "0(0_0)1 1(0_0)2 ");
}

#[test]
fn units_are_never_guessed() {
    let text = "id,x,y,heading\nA,0,0,90\nB,0,1,0\n";
    let read = |unit| scene_in(2, unit, text).unwrap();
    assert_eq!([None, Some(Unit::Compass), Some(Unit::Radians)].map(read), ["0_6", "2_4", "7_6"]);
    let radians = r#"{"heading_unit": "radians", "points": [{"id": "A", "x": 0, "y": 0, "heading": 90}, {"id": "B", "x": 0, "y": 1, "heading": 0}]}"#;
    assert_eq!(scene_in(2, None, radians).unwrap(), "7_6");
    assert_fails(scene_in(2, Some(Unit::Compass), radians), 1, "radians");
}

#[test]
fn bad_scenes_give_line_and_cause() {
    let csv = |row: &str| scene(format!("id,x,y,dx,dy\nA,0,0,1,0\n\n{row}\n"));
    assert_fails(csv("B,0,0,0,0.0"), 4, "`B`: the heading vector is zero");
    assert_fails(csv("A,1,1,1,1"), 4, "`A` is repeated");
    assert_fails(csv("B,NaN,1,1,1"), 4, "`NaN` is not a finite number");
    assert_fails(csv("B,1e999999999,1,1,1"), 4, "limit of ±400");
    assert_fails(csv(&format!("B,{},1,1,1", "9".repeat(2001))), 4, "limit of 2000");
    assert_fails(csv("B,1,1,1,1\nTotal,1,1,2,1"), 5, "row of totals");
    assert_fails(csv("B,1,1"), 4, "dx is missing");
    assert_fails(csv("B,1,5,1,1,1"), 4, "6 cells");
    assert_fails(csv("B,\"1,500\",1,1,1"), 4, "decimals or thousands");
    assert_fails(scene(b"id,x,y,heading\nM\xFCller,0,0,0\n".to_vec()), 2, "UTF-8");
    assert_fails(scene("id,x,y,x,heading\nA,0,0,0,0\n"), 1, "two columns");
    assert_fails(scene("((A 0 0 1 0)\n(a 1 1 1 1))"), 2, "repeated");
    assert_fails(scene("((A 0 0 1 0)\n(B 1 1 1 1)"), 2, "cut off");
    assert_fails(
        scene("[{\"id\": \"A\", \"x\": 0, \"y\": 0, \"heading\": 0},\n{\"id\": \"B\", \"x\": 0}]"),
        2,
        "`y` is missing",
    );
    assert!(
        ["", "1.2.3", "--1", "1e", "1/0", ".", "0x10", "1_000", "inf"].iter().all(|text| parse_decimal(text).is_err())
    );
}

#[test]
fn bad_networks_give_line_and_cause() {
    assert_fails(network("1\n0 1 ( 8_0 )\n."), 2, "sector 8 is too large for m = 2");
    assert_fails(network("1\n0 1 ( left )\n."), 2, "unknown relation `left`");
    assert_fails(network("1\n0 2 ( 0_0 )\n."), 2, "no node 2");
    assert_fails(network("1\n0 1 ( 0_0 )\n"), 2, "cut off");
    assert_fails(network("1\n0 1 ( 0_"), 2, "cut off");
    assert_fails(network("999999999 # huge\n."), 1, "1000000000 nodes are past the limit");
    assert_fails(network("((A 0_0 B)\n(B C))"), 2, "unknown relation `C`");
    assert_fails(network("from,to,relations\nA,B,\n"), 2, "no relations");
    assert_fails(network("{\"m\": 4, \"constraints\": []}"), 1, "for m = 4");
    assert_fails(network("{\"schema\": 2, \"constraints\": []}"), 1, "reads schema 1");
    assert_fails(network("{\"constraints\": [\n"), 2, "cut off");
    assert!(network(" \n").is_err() && network("words").is_err() && network(b"PK\x03\x04\0\0".to_vec()).is_err());
    assert!(network("[".repeat(1_000_000)).is_err());
}

#[test]
fn bad_tables_give_line_and_cause() {
    assert_fails(table("0_1 : 2_3 :: ( 1_1 )\n0_1 : 2_2 :: ( 1_"), 2, "cut off");
    assert_fails(table("0_1 : 2_3 :: ( 1_1 )\n0_1 : 2_2 :: ( 4_1 )"), 2, "sector 4 is too large for m = 1");
    assert_fails(table("0_1 : 2_3 :: ( 1_1 )\n0_1 : 2_9 :: ( 1_1 )"), 2, "give --m");
    assert_fails(table("0_1 : 2_3 :: ( lf_rf )"), 1, "give --m");
    assert_fails(table(format!("(def-calculus {}", "(".repeat(100))), 1, "limit of 64");
    assert_fails(table("(def-calculus \"x\"\n:converse-operation (:external-lib \"a\" \"b\"))"), 2, "--exec");
    assert_fails(
        table("{\"m\": 1, \"composition\": [\n{\"ab\": \"0_0\", \"bc\": \"0_0\", \"ac\": [\"x\"]}]}"),
        2,
        "unknown relation `x`",
    );
    assert_fails(table("identity s_0\ncalculus_size 21\n"), 2, "calculus_size");
    assert_fails(table("identity s_0\ncalculus_size 20\nconverse_file none.conv\n"), 3, "cannot find");
}

#[test]
fn streets_meet_at_shared_vertices() {
    let read = |text: &str| streets::read_geojson(input(text)?);
    let feature =
        |line: &str| format!(r#"{{"type": "Feature", "geometry": {{"type": "LineString", "coordinates": {line}}}}}"#);
    let lines = [
        feature("[[179.999, 60], [-179.999, 60], [-179.999, 60]]"),
        feature("[[-179.999, 60.001, 12], [-179.999, 60]]"),
    ];
    let map = read(&format!(
        r#"{{"type": "FeatureCollection", "features": [{}, {{"type": "Feature", "geometry": null}}]}}"#,
        lines.join(",")
    ))
    .unwrap();
    assert_eq!(map.streets, [(0, 1), (1, 2)]);
    assert_eq!(map.crossings[2].map(f64::round), [111.0, 111.0]);
    assert_fails(read(&feature("[[0, 0],\n[500000, 5800000]]")).map(|_| String::new()), 2, "longitude");
}
