//! Points and dipoles read as o-points do, and stay exact.

use crate::common::{assert_fails, options};
use opra_calculi::Kind::{self, Dipole, Point};
use opra_formats::figure::{self, Figure};
use opra_formats::log::{Column, Remarks, Source, Watch, read_figures};
use opra_formats::{Error, Input};

const POINTS: &str = "A = (0, 0), B = (3, 2)";
const DIPOLES: &str = "a = (0, 0) to (2, 0), b = (3, 2) to (-1, 4)";

/// Each figure's objects, scaled to whole numbers.
fn shown(figures: &[Figure]) -> String {
    figures.iter().map(|figure| figure.lines().join(", ")).collect::<Vec<_>>().join(" | ")
}

fn read(kind: Kind, bytes: impl Into<Vec<u8>>) -> Result<String, Error> {
    Ok(shown(&figure::read(Input::from_bytes("file", bytes)?, kind)?))
}

fn read_with(kind: Kind, text: &str, flags: &str) -> Result<(Vec<Figure>, Remarks), Error> {
    read_figures(Input::from_bytes("file", text)?.into(), kind, &options(flags), &Watch::default())
}

#[track_caller]
fn assert_all_read_as(kind: Kind, forms: &[&str], expected: &str) {
    for text in forms {
        let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(kind, *text).as_deref(), Ok(expected), "{text}");
        assert_eq!(read(kind, utf16).as_deref(), Ok(expected), "{text} as UTF-16");
    }
}

#[test]
fn points_read_alike_in_every_form() {
    let forms = [
        "id,x,y\nA,0,0\nB,1.5,1\n",
        "track_id,x_m,y_m\nA,0,0\nB,1/2,1/3\n",
        "Survey, day 1\n\nLabel;X [m];Y [m]\n;;\nA;0;0\nB;1,5;1\n",
        "# name x y\nA 0 0\nB 3e-1 0.2\n",
        "; a comment\n((A 0 0)\n (B 1.5d0 1))",
        r#"[{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": "1/2", "y": "1/3"}]"#,
        r#"{"agent": "A", "position": {"x": 0, "y": 0}} {"agent": "B", "position": {"x": 3, "y": 2}}"#,
    ];
    assert_all_read_as(Point, &forms, POINTS);
}

#[test]
fn dipoles_read_alike_in_every_form() {
    let forms = [
        "id,x1,y1,x2,y2\na,0,0,1,0\nb,1.5,1,-0.5,2\n",
        "label;sx;sy;ex;ey\na;0;0;1;0\nb;1,5;1;-0,5;2\n",
        "Walls\nname,end_x,end_y,start_x,start_y\na,2,0,0,0\nb,-1,4,3,2\n",
        "track_id\tstartX [m]\tstartY [m]\tx2_m\ty2_m\na\t0\t0\t2\t0\nb\t3\t2\t-1\t4\n",
        "id,x,y,sx,start_x,y1,x2,ex,y2\na,9,9,0,9,0,2,9,0\nb,9,9,3,9,2,-1,9,4\n",
        "((a 0 0 1/3 0) (b 1/2 1/3 -1/6 2/3))",
        r#"{"points": [{"id": "a", "x1": 0, "y1": 0, "x2": 2, "y2": 0}, {"id": "b", "x1": 3, "y1": 2, "x2": -1, "y2": 4}]}"#,
    ];
    assert_all_read_as(Dipole, &forms, DIPOLES);
}

#[test]
fn what_a_figure_does_not_need_is_ignored() {
    let forms = [
        "id,x,y,yaw,dx,vx,vy\nA,0,0,90,?,1,\nB,3,2,north,,,\n",
        "id,x,y,lon,lat,ts,stamp\nA,0,0,500,500,noon,1\nB,3,2,,,later,2\n",
        "id,x_m,y_m,lon,lat\nA,0,0,1,1\nB,3,2,1,1\n",
        "Each id has x y time and lat\nid,x,y\nA,0,0\nB,3,2\n",
        "[no],id,x,y\n1,A,0,0\n2,B,3,2\n",
        r#"[{"id": "A", "x": 0, "y": 0, "points": 7}, {"id": "B", "x": 3, "y": 2}]"#,
        r#"{"type": "point", "heading_unit": 1, "points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 3, "y": 2}]}"#,
    ];
    assert_all_read_as(Point, &forms, POINTS);
}

#[test]
fn exact_values_in_json_go_before_the_floats_where_they_are_rational() {
    let text = r#"[{"id": "A", "x": 0, "y": 0, "exact": {"x": "cos(π/2)"}},
        {"id": "B", "x": 0.5, "y": 0.333, "exact": {"y": "1/3"}}]"#;
    assert_eq!(read(Point, text).unwrap(), POINTS);
}

#[test]
fn written_figures_read_back() {
    for (kind, text, expected) in
        [(Point, "((A 0 0) (B 3 2))", POINTS), (Dipole, "((a 0 0 2 0) (b 3 2 -1 4))", DIPOLES)]
    {
        let (figures, _) = read_with(kind, text, "").unwrap();
        assert_eq!(read(kind, figures[0].to_csv().unwrap()).unwrap(), expected);
        assert_eq!(read(kind, serde_json::to_vec(&figures[0].to_json()).unwrap()).unwrap(), expected);
    }
}

#[test]
fn a_file_may_hold_several_scenes_or_times() {
    let forms = [
        "((A 0 0) (B 3 2)) ((A 1 1) (B 0 0))",
        "t,id,x,y\n10,A,1,1\n10,B,0,0\n9,B,1.5,1\n9.0,A,0,0\n",
        r#"[{"points": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 3, "y": 2}]},
            {"points": [{"id": "A", "x": 1, "y": 1}, {"id": "B", "x": 0, "y": 0}]}]"#,
    ];
    assert_all_read_as(Point, &forms, &format!("{POINTS} | A = (1, 1), B = (0, 0)"));

    let text = "time,id,x1,y1,x2,y2\n2024-03-01,a,0,0,1,0\n2024-03-01,b,0,1,1,1\n2024-02-29,a,0,0,0,1\n";
    let (figures, _) = read_with(Dipole, text, "").unwrap();
    assert_eq!([&figures[0].name, &figures[1].name], ["2024-02-29", "2024-03-01"]);
    assert_eq!(read(Point, "t,x,y\n2,3,2\n1,0,0\n").unwrap(), "1 = (0, 0), 2 = (3, 2)");
}

#[test]
fn a_label_names_the_rows_unless_it_repeats() {
    let forms = [
        "label,track_id,x,y\nA,1,0,0\nB,2,3,2\n",
        "t,track_id,name,x,y\n1,7,A,0,0\n2,7,B,3,2\n",
        "label,track,x,y\nA,,0,0\nB,,3,2\n",
        "label,vessel,x,y\nA,1,0,0\nB,2,3,2\n",
        "track_id,label,x,y\nA,car,0,0\nB,car,3,2\n",
    ];
    assert_all_read_as(Point, &forms, POINTS);
    let detections = "frame,track_id,label,x,y\n1,A,car,0,0\n1,B,car,3,2\n2,A,car,1,1\n";
    assert_eq!(read(Point, detections).unwrap(), format!("{POINTS} | A = (1, 1)"));
    assert_fails(read(Point, "track_id,label,x,y\nA,car,0,0\n,car,3,2\n"), 3, "has no id");
}

#[test]
fn names_stay_as_they_are_written() {
    assert_eq!(read(Point, "((A 0 0) (a 3 2))").unwrap(), "A = (0, 0), a = (3, 2)");
    assert_eq!(read(Point, "t,id,x,y\n1,1.0e+00,0,0\n").unwrap(), "1.0e+00 = (0, 0)");
}

#[test]
fn the_user_may_give_roles_and_columns() {
    let assert_reads = |kind: Kind, text: &str, flags: &str, expected: &str| {
        assert_eq!(shown(&read_with(kind, text, flags).unwrap().0), expected);
    };
    assert_reads(Point, "who,a,b,id\nA,0,0,1\nB,3,2,2\n", "id=who x=a y=b", POINTS);
    assert_reads(Point, "id,lon,lat\nA,0,0\nB,3,2\n", "x=lon y=lat", POINTS);
    assert_reads(Dipole, "a 0 0 2 0\nb 3 -2 -1 -4\n", "id,x1,y1,x2,y2 y-down", DIPOLES);
    assert_reads(Dipole, "id,x,y,u,v\na,0,0,2,0\nb,3,2,-1,4\n", "x1=x y1=y x2=u y2=v", DIPOLES);
    assert_fails(read_with(Point, "id,x,y,a\nA,0,0,0\n", "heading=a"), 1, "no role");

    let columns = vec![
        ("id".to_owned(), Column::Text(vec!["A".into(), "B".into()])),
        ("x".to_owned(), Column::Floats(vec![0.0, 0.3])),
        ("y".to_owned(), Column::Floats(vec![0.0, 0.2])),
    ];
    let (figures, _) = read_figures(Source::Columns(columns), Point, &options(""), &Watch::default()).unwrap();
    assert_eq!(shown(&figures), POINTS);
}

#[test]
fn only_inferred_names_get_a_note() {
    let remarks = |kind: Kind, text: &str| read_with(kind, text, "").unwrap().1;
    assert_eq!(remarks(Dipole, "name,sx,sy,ex,ey\na,0,0,1,1\n"), Remarks::default());
    assert_eq!(remarks(Point, "id,x,y,yaw\nA,0,0,1.5\n"), Remarks::default());
    assert_eq!(
        remarks(Point, "track_id,x_m,y_m\nA,0,0\n").notes,
        ["file: read id from `track_id`; x, y from `x_m`, `y_m`"]
    );
}

#[test]
fn a_row_is_left_out_only_where_a_warning_can_say_so() {
    let text = "t,id,x,y\n1,A,0,0\n1,C,,\n1,B,3,2\n";
    let (figures, remarks) = read_with(Point, text, "").unwrap();
    assert_eq!(shown(&figures), POINTS);
    assert!(remarks.warnings[0].ends_with("no position: 1, the first at file:3"));
    assert!(read(Point, text).unwrap_err().cause.contains("cannot be read whole"));
}

#[test]
fn longitude_and_latitude_are_refused() {
    let geojson = r#"{"type": "Point", "coordinates": [20, 70]}"#;
    for text in ["id,lon,lat\nA,20,70\n", geojson, "id,start_lon,start_lat,end_lon,end_lat\na,0,0,1,1\n"] {
        for kind in [Point, Dipole] {
            assert_fails(read(kind, text), 1, "has longitude and latitude: project them");
        }
    }
}

#[test]
fn bad_figures_give_line_and_cause() {
    assert_fails(read(Dipole, "id,x1,y1,x2,y2\na,1,0,1.0,0\n"), 2, "object `a`: a dipole's start and end must differ");
    assert_fails(read(Dipole, "id,x1,y1,x2,y2\na,1,0,,\n"), 2, "x2 is missing");
    assert_fails(read(Dipole, "id,x,y\nA,0,0\n"), 1, "needs the columns `id`, `x1`, `y1`, `x2`, `y2`");
    assert_fails(read(Dipole, "((a 0 0))"), 1, "an object as (name x1 y1 x2 y2)");
    assert_fails(read(Point, "id,x,y\nA,0,0\nA,1,1\n"), 3, "`A` is repeated");
    assert_fails(read(Point, "x,y\n0,0\n"), 1, "no column for `id`");
    assert_fails(read(Point, "id,x,y\nA,1,0\nB,2,1\nTotal,3,1\n"), 4, "row of totals");
    assert_fails(read(Point, "id;x;y\nA;1,500;0\n"), 2, "decimals or thousands");
    for empty in ["id,x,y\n", "[]", "()"] {
        assert_eq!(read(Point, empty).unwrap_err().cause, "a scene has no objects");
    }
    assert!(read(Kind::Oriented, "((A 0 0 1 0))").is_err());
}

#[test]
fn a_figure_has_limits() {
    let csv = |count: u32, x: fn(u32) -> String| -> String {
        let rows: String = (0..count).map(|row| format!("{row},{},0\n", x(row))).collect();
        format!("id,x,y\n{rows}")
    };
    assert_fails(read(Point, csv(10_001, |row| row.to_string())), 10_002, "limit of 10000");
    let error = read(Point, csv(20, |row| format!("1/1{row:0>400}"))).unwrap_err();
    assert!(error.line.is_some() && error.cause.contains("16384 bits"), "{error}");
}

#[test]
fn a_figure_in_json_keeps_its_name() {
    let text = r#"{"name": "yard", "points": [{"id": "A", "x": 0, "y": 0}]} {"points": [{"id": "A", "x": 0, "y": 0}]}"#;
    let (figures, _) = read_with(Point, text, "").unwrap();
    assert_eq!([&figures[0].name, &figures[1].name], ["yard", "input-2"]);
}

#[test]
fn units_and_boxes_hold_for_figures_too() {
    assert_all_read_as(Point, &["id,x_km,y_m\nA,0,0\nB,0.003,2\n", "id,x,y\nA,0 m,0 cm\nB,3 m,200 cm\n"], POINTS);
    assert_eq!(shown(&read_with(Point, "id,x,y,w,h\nA,-1,-2,2,4\nB,2,1,2,2\n", "box").unwrap().0), POINTS);
}
