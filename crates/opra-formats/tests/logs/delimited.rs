//! RFC 4180 holds in the header and the rows, and names read back unchanged.

use crate::common::assert_fails;
use opra_formats::network::{self, Record, Writer};
use opra_formats::scene::{self, Placed};
use opra_formats::{Error, Format, Input};
use opra_geom::float::Tolerance;
use opra_geom::{Cyclotomic, ExactPoint};
use opra_relation::{Granularity, Network};

const NAMES: [&str; 24] = [
    "sum",
    "Grand Total",
    "\"",
    "a\"b",
    "\"a\"",
    " a",
    "a ",
    " ",
    "\t",
    "=1",
    "'=1",
    "'",
    "#",
    "# a",
    "a,b",
    "a;b;c",
    "a\nb",
    "\n",
    "a\r\nb",
    "\r",
    "=\0\u{1A}",
    "'\\\"a\"",
    "\u{A0}x",
    "id",
];

fn m() -> Granularity {
    Granularity::new(2).unwrap()
}

fn relation(text: &str) -> Result<String, Error> {
    let points = scene::read(Input::from_bytes("file", text)?, None)?.remove(0).points;
    Ok(opra_geom::qualify(m(), &points[0], &points[1], Tolerance::NONE).relation.to_string())
}

fn network(text: impl Into<Vec<u8>>) -> Result<Network, Error> {
    Ok(network::read(Input::from_bytes("file", text)?, m())?.1.remove(0))
}

#[test]
fn a_quoted_header_cell_may_hold_separators_quotes_and_line_breaks() {
    for cell in ["\"mass, dry\"", "\"mass\nin kg\"", "\"\"\"x\"\",y\"", "\"a\n\nid,x,y,heading\n\"", " \"a,b\" "] {
        assert_eq!(relation(&format!("id,{cell},x,y,heading,age\nP,9,0,0,0,5\nQ,9,2,2,90,7\n")).unwrap(), "1_3");
    }
}

#[test]
fn lines_are_counted_through_cells_that_span_them() {
    assert_fails(relation("id,\"a\nb\",x,y,heading\nP,\"c\n\nd\",0,0,0\nQ,\"e\nf\",0,oops,0\n"), 6, "oops");
}

#[test]
fn a_quote_left_open_is_refused_at_its_line() {
    assert_fails(network("from,to,relations,why\nP,Q,0_0,\nQ,R,0_0,\"see\nP,R,1_1,\n"), 3, "never closed");
    assert_fails(network("from,to,relations,why\nP,Q,0_0,\"see\nQ,R,0_0,\"below\"\n"), 2, "left open");
    assert_fails(network("from,to,relations,\"why\nP,Q,0_0,\n"), 1, "never closed");
    assert_fails(network("from,to,relations,a,b\nP,Q,0_0,\"one\ntwo\",\"three"), 3, "never closed");
    assert_fails(network("from,to,relations\n\"P\"s,Q,0_0\n"), 2, "closing quote");
}

#[test]
fn quotes_in_titles_comments_and_the_middle_of_cells_are_plain_text() {
    let text = "\"Draft\nfrom,to,relations\n# first, \"roughly\n5\" pipe,#2,0_0\n#2,Q,1_1\n";
    assert_eq!(network(text).unwrap().nodes(), ["5\" pipe", "#2", "Q"]);
}

#[test]
fn a_scene_reads_back_with_its_names() {
    let point = |x: i64| ExactPoint::along(Cyclotomic::gaussian(x, x), Cyclotomic::gaussian(1, 0)).unwrap();
    for name in NAMES {
        // The last row is the sum of the others.
        let placed = [("P", 1), ("Q", 2), (name, 3)].map(|(id, x)| Placed::exact(id, &point(x), 0));
        for text in [scene::to_csv(&placed).unwrap(), serde_json::to_vec(&scene::points_to_json(&placed)).unwrap()] {
            assert_eq!(scene::read(Input::from_bytes("file", text).unwrap(), None).unwrap()[0].ids, ["P", "Q", name]);
        }
    }
}

#[test]
fn a_network_reads_back_from_csv_with_its_names() {
    for name in NAMES {
        let mut written = Network::new(m(), name);
        written.add(name, "1_3", "Q").unwrap();
        let mut writer = Writer::new(Vec::new(), Format::Csv);
        writer.write_network(&Record::new(m(), name, written.nodes(), "closed"), &written).unwrap();
        assert_eq!(network(writer.output().clone()).unwrap(), written);
    }
}
