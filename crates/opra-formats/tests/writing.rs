//! What is written reads back, users' text stays text, and a failed write loses nothing.

use opra_formats::network::{self, Record, Writer};
use opra_formats::scene::{self, Placed};
use opra_formats::{Format, Input, svg, write_atomically};
use opra_geom::float::Tolerance;
use opra_geom::{Angle, Cyclotomic, ExactPoint};
use opra_relation::{Granularity, Network};

const HOSTILE: [&str; 9] = ["=1+1", "'=x", "a\"b,c", "#.(quit)", "</text>&", "a", "A", "nil", "|\\ 007"];

fn m() -> Granularity {
    Granularity::new(2).unwrap()
}

fn written(network: &Network, format: Format) -> String {
    let mut writer = Writer::new(Vec::new(), format);
    let mut record = Record::new(m(), network.name(), network.nodes(), "closed");
    record.notes.push("two\nlines".into());
    (0..2).for_each(|_| writer.write_network(&record, network).unwrap());
    String::from_utf8(writer.output().clone()).unwrap()
}

#[test]
fn networks_read_back_in_every_format() {
    let mut network = Network::new(m(), "-title, (odd)");
    for (pair, set) in HOSTILE.windows(2).zip(["0_0", "()", "1_? s_3"].iter().cycle()) {
        network.add(pair[0], set, pair[1]).unwrap();
    }
    network.node("alone");
    for format in [Format::Gqr, Format::Sparq, Format::Csv, Format::Json] {
        let (detected, back) =
            network::read(Input::from_bytes("file", written(&network, format)).unwrap(), m()).unwrap();
        assert_eq!(
            (detected, back.len(), back[0].name(), back[1].nodes()),
            (format, 2, network.name(), network.nodes())
        );
        assert_eq!(&back[1].constraints()[..8], network.constraints());
    }
    assert!(written(&network, Format::Csv).contains("'-title, (odd)\",closed,'=1+1,''=x,"));
    assert!(written(&network, Format::Sparq).contains("(|#.(quit)| 0_0 |</text>&|)"));
}

#[test]
fn exact_scenes_read_back_from_csv_and_json() {
    let point = |x: i64, y: i64| ExactPoint::along(Cyclotomic::gaussian(x, y), Cyclotomic::gaussian(1, 3)).unwrap();
    let placed = [Placed::exact("=A", &point(-1, 0), 3), Placed::exact("B", &point(99, 300), 3)];
    let csv = scene::to_csv(&placed).unwrap();
    assert_eq!(csv, b"id,x,y,dx,dy\n'=A,-0.001,0,1,3\nB,0.099,0.3,1,3\n");
    for text in [csv, serde_json::to_vec(&scene::points_to_json(&placed)).unwrap()] {
        let scene = scene::read(Input::from_bytes("file", text).unwrap(), None).unwrap().remove(0);
        assert_eq!(scene.ids, ["=A", "B"]);
        assert_eq!(
            opra_geom::qualify(m(), &scene.points[0], &scene.points[1], Tolerance::NONE).relation,
            m().apart(0, 4)
        );
    }
    assert_eq!(
        scene::to_csv(&[Placed::exact("A", &ExactPoint::new(Cyclotomic::integer(0), Angle::new(1, 3)), 0)]),
        None
    );
}

#[test]
fn pictures_escape_names_and_survive_a_single_position() {
    let here = opra_geom::float::Point::new(1.0, 1.0, 0.0);
    let picture = svg::draw_scene(
        m(),
        "<b>\0",
        &[Placed::approximate("</text>&", here), Placed::approximate("B", here)],
        &[(0, 1, m().same(0))],
    );
    assert!(
        picture.contains("&lt;/text&gt;&amp;")
            && !picture.contains("<b>")
            && !picture.contains('\0')
            && !picture.contains("NaN")
    );
}

#[test]
fn a_failed_write_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table");
    write_atomically(&path, |out| out.write_all(b"old")).unwrap();
    let error = write_atomically(&path, |out| out.write_all(b"new").and(Err(std::io::ErrorKind::StorageFull.into())))
        .unwrap_err();
    assert!(error.to_string().contains("table: cannot write"));
    assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (b"old".to_vec(), 1));
}
