//! Files of poses as they come, read as scenes.

use crate::common::{assert_fails, options};
use opra_formats::log::{Column, Remarks, Source, Watch, read_scenes};
use opra_formats::{Error, Input};
use opra_relation::Granularity;
use opra_track::{Observer, State};

/// Each scene's first pair at m = 4.
fn read_source(source: Source, flags: &str) -> Result<(String, Remarks), Error> {
    let (scenes, remarks) = read_scenes(source, &options(flags), &Watch::default())?;
    let pairs = scenes.iter().map(|scene| {
        let [a, b] = [0, 1].map(|place| State::new(scene.poses[place].clone()));
        let label = Observer::new(Granularity::new(4).unwrap(), scene.surface).label(&a, &b);
        format!("{} {label} {}", scene.ids[0], scene.ids[1])
    });
    Ok((pairs.collect::<Vec<_>>().join(", "), remarks))
}

fn read(text: &str, flags: &str) -> Result<(String, Remarks), Error> {
    read_source(Input::from_bytes("file", text)?.into(), flags)
}

#[track_caller]
fn assert_reads(text: &str, flags: &str, expected: &str) -> Remarks {
    let (pairs, remarks) = read(text, flags).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(pairs, expected, "{text}");
    remarks
}

#[test]
fn usual_names_are_recognised_and_one_note_says_how() {
    // 1 stands at the origin and faces up; 2 stands at (3, 1) and faces left.
    let forms = [
        "track_id,x_m,y_m,psi_rad\n1,0,0,1.57\n2,3,1,3.14\n",
        "Agent;X [m];Y [m];Yaw [deg]\n1;0;0;90\n2;3;1;180\n",
        "id x [m] y [m] theta\n1 0 0 1.57\n  2\t3  1 3.14 \n",
        "trackId,xCenter,yCenter,xVelocity,yVelocity\n1,0,0,0,2\n2,3,1,-1,0\n",
        "name,pose.position.x,pose.position.y,orientation.x,orientation.y,orientation.z,orientation.w\n1,0,0,0,0,1,1\n2,3,1,0,0,1,0\n",
        "vehicle_id,easting,northing,azimuth\n1,0,0,0\n2,3,1,270\n",
        "# id,x_est,y_est,vx_est,vy_est\n1 0 0 0 1\n2 3 1 -1 0\n",
        r#"[{"id": 1, "position": {"x": 0, "y": 0}, "yaw": 1.57}, {"id": 2, "position": {"x": 3, "y": 1}, "yaw": 3.14}]"#,
    ];
    for text in forms {
        let remarks = assert_reads(text, "", "1 13_1 2");
        assert_eq!((remarks.notes.len(), remarks.warnings.len()), (1, 0), "{text}: {remarks:?}");
    }
}

#[test]
fn the_roles_own_names_need_no_note_and_go_before_others() {
    let remarks = assert_reads(
        "id,x,y,heading,yaw,vx,vy,x_m,lon,lat\n1,0,0,90,0,1,0,7,0,0\n2,3,1,180,0,1,0,7,0,0\n",
        "",
        "1 13_1 2",
    );
    assert_eq!(remarks, Remarks::default());
    assert_reads("name,robot_id,x,y,heading\n1,r,0,0,90\n2,r,3,1,180\n", "", "1 13_1 2");
}

#[test]
fn the_user_may_give_roles_and_names() {
    assert_reads("who,a,b,c,x\n1,0,0,90,9\n2,3,1,180,9\n", "id=who x=a y=B heading=c", "1 13_1 2");
    assert_reads("id,x,y,c\n1,0,0,0\n2,3,1,270\n", "bearing=c", "1 13_1 2");
    assert_reads("id,x,y,heading,vx,vy\n1,0,0,0,0,1\n2,3,1,0,-1,0\n", "heading=", "1 13_1 2");
    assert_reads("1 0 7 0 90 5\n2 3 7 1 180 5\n", "id,x,z,y,heading", "1 13_1 2");
    assert_reads("a;b;c;d\n1;0,0;0;90\n2;3,0;1;180\n", "id,x,y,heading", "1 13_1 2");
    assert_reads("id,x,y,heading\n1,0,0,-90\n2,3,-1,180\n", "y-down", "1 13_1 2");
    assert_reads("id,x,y,bearing\n1,0,0,0\n2,3,-1,270\n", "y-down", "1 13_1 2");
}

#[test]
fn two_likely_readings_are_refused_with_the_flag() {
    assert_fails(read("id,x_est,x_gt,y_est,yaw\n1,0,0,0,0\n", ""), 1, "--column x=NAME");
    assert_fails(read("id,east,north,lon,lat,heading\n1,0,0,0,0,0\n", ""), 1, "--column lon=NAME");
    assert_fails(read("id,x,y,yaw\n1,0,0,0\n2,3,1,90\n", ""), 3, "--degrees");
    assert_fails(read("id,lon,lat,yaw\n1,0,0,0\n", ""), 1, "--compass");
    assert_fails(read("id,x,y,heading,dx,dy\n1,0,0,0,1,0\n", ""), 2, "--column");
    assert_fails(read("id,x,y,yaw_deg\n1,0,0,0\n", "radians"), 1, "names its unit");
    assert_fails(read("780 1 8.4 0 3.5 1.6 0 0.1\n", ""), 1, "--columns");
}

#[test]
fn a_missing_column_is_named_beside_those_found() {
    assert_fails(
        read("Survey\nid,x,why,heading\n1,0,0,0\n", ""),
        2,
        "no column for `y`: found `id`, `x`, `why`, `heading`",
    );
    assert_fails(read("id,x,y\n1,0,0\n", ""), 1, "no column for `heading`");
    assert_fails(read("id,x,y,heading\n1,0,0,0\n", "x=east"), 1, "no column is called `east`");
    assert_fails(read("id,x,y,heading\n1,0,0,0\n", "colour=x"), 1, "no role");
    assert_fails(read("a,b\nc,d\n", ""), 1, "found `a`, `b`");
}

#[test]
fn a_heading_stays_degrees_with_a_warning_if_it_looks_like_radians() {
    let text = "id,x,y,heading\n1,0,0,1.57\n2,3,1,3.14\n";
    assert!(assert_reads(text, "", "1 1_9 2").warnings[0].contains("looks like radians"));
    assert!(assert_reads(text, "degrees", "1 1_9 2").warnings.is_empty());
    assert!(assert_reads(text, "radians", "1 13_1 2").warnings.is_empty());
}

#[test]
fn unknown_headings_are_counted_in_one_warning() {
    let forms = [
        "heading\n1,0,0,0\n2,3,1,\n3,9,9,NaN",
        "heading\n1,0,0,0\n2,3,1,511\n3,9,9,511.0",
        "dx,dy\n1,0,0,0,1\n2,3,1,0,0\n3,9,9,,",
    ];
    for rest in forms {
        let flags = if rest.starts_with("heading") { "compass" } else { "" };
        let warnings = assert_reads(&format!("id,x,y,{rest}"), flags, "1 13_? 2").warnings;
        assert!(matches!(&warnings[..], [only] if only.ends_with("2, the first at file:3")), "{warnings:?}");
    }
}

#[test]
fn longitude_and_latitude_have_compass_headings_and_geodesics() {
    // As a plane, the second would lie more than 45 degrees right of north.
    let forms = [
        "MMSI,LAT,LON,COG,Heading\n1,70,20,200,0\n2,70.01,20.02,200,270\n",
        "id,Longitude (deg),Latitude (deg),course\n1,20,70,0\n2,20.02,70.01,270\n",
        "BaseDateTime,MMSI,LAT,LON,COG\n2001-01-01,1,70,20,0\n2001-01-01,2,70.01,20.02,-139.6\n",
        r#"<gpx><wpt lat="70" lon="20"><name>1</name><course>0</course></wpt><wpt lon="20.02" lat="70.01"><course>270</course></wpt></gpx>"#,
        r#"{"type": "FeatureCollection", "features": [
           {"type": "Feature", "id": 1, "properties": {"heading": 0, "x": 5, "y": 5}, "geometry": {"type": "Point", "coordinates": [20, 70]}},
           {"type": "Feature", "id": 2, "properties": {"heading": 270}, "geometry": {"type": "Point", "coordinates": [20.02, 70.01, 3]}}]}"#,
    ];
    for text in forms {
        assert!(assert_reads(text, "", "1 15_3 2").notes[0].contains("WGS 84"));
    }
    assert_fails(read("id,lon,lat,heading\n1,500000,5800000,0\n", ""), 2, "no longitude and latitude");
}

#[test]
fn robots_formats_are_told_by_their_rows() {
    let forms = [
        "0 0 0 9 0 0 0.7071 0.7071\n1 3 1 9 0 0 1 0\n",
        "1 0 0 0 0 1 0 9 0 0 1 0\n0 0 -1 3 0 1 0 9 1 0 0 1\n",
        "# a graph\nVERTEX_SE2 0 0 0 1.57\nEDGE_SE2 0 1 1 2 3\nVERTEX_SE2 1 3 1 3.14\nFIX 0\n",
        "VERTEX_SE3:QUAT 0 0 0 9 0 0 1 1\nVERTEX_SE3:QUAT 1 3 1 9 0 0 1 0\n",
    ];
    for (text, format) in forms.into_iter().zip(["TUM", "KITTI", "g2o", "g2o"]) {
        assert!(assert_reads(text, "", "0 13_1 1").notes[0].contains(format));
    }
    assert_reads("# time x y z qw qx qy qz\n0 0 0 9 0.7071 0 0 0.7071\n1 3 1 9 0 0 0 1\n", "", "0 13_1 1");
    assert_fails(read("VERTEX_SE2 0 0 0 1.57\nVERTEX_SE2 1 3 1\n", ""), 2, "4 numbers");
}

#[test]
fn a_gpx_track_faces_its_motion() {
    let point = |lon: f64, second: u32| {
        format!("<trkpt lat='0' lon='{lon}'>\n<time>2001-01-01T00:00:0{second}Z</time></trkpt>")
    };
    let text = format!(
        "<?xml version='1.0'?><gpx><time>x</time><trk><trkseg>{}{}</trkseg></trk></gpx>",
        point(0.0, 1),
        point(0.1, 2)
    );
    assert_reads(&text, "", "2001-01-01T00:00:01Z 0_8 2001-01-01T00:00:02Z");
    assert_fails(read(text.trim_end_matches("</gpx>"), ""), 3, "cut off");
    assert_fails(read(&text.replace("lon='0.1'", "lon='east'"), ""), 2, "`east`");
}

#[test]
fn repeated_ids_make_a_scene_for_each_time() {
    assert_reads("t,id,x,y,heading\n10,a,0,0,0\n10,b,1,0,0\n9,b,1,0,180\n9.0,a,0,0,0\n", "", "a 0_0 b, a 0_8 b");
    assert_reads("time,id,x,y,heading\nnoon,a,0,0,0\nlater,b,1,0,0\n", "", "a 0_8 b");
    let scene = |heading: u32| {
        format!(
            r#"{{"points": [{{"id": "a", "x": 0, "y": 0, "heading": 0}}, {{"id": "b", "x": 1, "y": 0, "heading": {heading}}}]}}"#
        )
    };
    assert_reads(&format!("[{}, {}]", scene(180), scene(0)), "", "a 0_0 b, a 0_8 b");
    assert_fails(read("id,x,y,heading\na,0,0,0\na,1,0,0\n", ""), 3, "--column time=NAME");
    assert_fails(read("t,who,x,y,heading\n1,a,0,0,0\n1,b,1,0,0\n", ""), 3, "--column id=NAME");
}

#[test]
fn columns_in_memory_read_as_their_file_would() {
    let floats = |name: &str, values: [f64; 2]| (name.to_owned(), Column::Floats(values.into()));
    let mut columns =
        vec![floats("id", [1.0, 2.0]), floats("x", [500_000.1, 500_000.4]), floats("y", [5_800_000.2, 5_800_000.5])];
    columns.push(floats("heading", [45.0, f64::NAN]));
    assert_eq!(read_source(Source::Columns(columns.clone()), "").unwrap().0, "1 0_? 2");
    columns.push(("note".into(), Column::Integers(vec![1])));
    assert!(read_source(Source::Columns(columns), "").unwrap_err().cause.contains("`note` has 1 rows"));
}

#[test]
fn a_last_row_is_totals_only_if_it_adds_up() {
    assert_reads("id,x,y,dx,dy\n1,0,0,0,1\n2,3,1,-1,0\nSum,5,5,1,1\n", "", "1 13_1 2");
    assert_fails(read("id,x,y,dx,dy\n1,0,0,0,1\n2,3,1,-1,0\nSum,3,1,-1,1\n", ""), 4, "row of totals");
}

#[test]
fn scenes_keep_their_order_past_midnight_and_leave_out_rows_that_lack_something() {
    let text =
        "time,id,x,y,heading\n0:00:01,a,0,0,0\n0:00:01,b,1,0,0\n,b,1,0,0\n23:59:59,a,0,0,0\n23:59:59,b,1,0,180\n";
    assert!(assert_reads(text, "", "a 0_0 b, a 0_8 b").warnings[0].ends_with("no time: 1, the first at file:4"));
    let survey = "id,x,y,heading\n1,0,0,90\n,5,5,0\n3,,5,0\n2,3,1,180\n";
    assert!(assert_reads(survey, "", "1 13_1 2").warnings[0].contains("no position: 1, the first at file:4; no id: 1"));
    assert!(opra_formats::scene::read(Input::from_bytes("file", survey).unwrap(), None).is_err());
}

#[test]
fn scenes_without_a_pair_say_why() {
    let warnings = |text: &str| {
        read_scenes(Input::from_bytes("file", text).unwrap().into(), &options(""), &Watch::default())
            .unwrap()
            .1
            .warnings
    };
    assert!(warnings("t,id,x,y\n1,a,0,0\n2,b,0,1\n3,a,1,0\n4,b,1,1\n")[0].contains("no two objects share a time"));
    assert!(warnings("id,x,y,heading\na,0,0,0\n")[0].contains("only one pose"));
}
