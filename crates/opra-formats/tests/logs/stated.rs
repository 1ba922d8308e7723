//! What a file states is obeyed or refused, and never ignored.

use crate::common::{assert_silent, assert_warns, cause_of, log_of, read_log, reports};
use opra_track::Summary;

/// x, y and the heading in degrees of the last row, rounded.
#[track_caller]
fn last_pose(text: &str, flags: &str) -> [f64; 3] {
    let pose = reports(&log_of(text, flags)).pop().unwrap().pose;
    [pose.x.to_f64(), pose.y.to_f64(), pose.facing.degrees().unwrap_or(-1.0)].map(|value| (value * 1e4).round() / 1e4)
}

#[test]
fn a_unit_counts_in_a_name_a_row_a_cell_or_a_role() {
    let forms = [
        ("t,x_km,y_m,heading_deg\n1,1.5,20,90\n", ""),
        ("t,X (mm),Y (cm),Yaw [°]\n1,1500000,2000,90\n", ""),
        ("t,x,y,yaw°\n1,1500,20,90\n", ""),
        ("t,x,y,heading [mrad]\n1,1500,20,1570.7963\n", ""),
        ("t,x,y,heading_cdeg\n1,1500,20,9000\n", ""),
        ("t,x,y,yaw\ns,km,m,deg\n1,1.5,20,90\n", ""),
        ("t,x,y,yaw\n[s],[km],[m],[deg]\n1,1.5,20,90\n", ""),
        ("Run 7,,,\n\nt,x,y,yaw\ns,km,m,deg\n1,1.5,20,90\n", "header-rows:2"),
        ("t,x,y,yaw\n0,1 m,1m,3°\n1,1.5 km,2000cm,90\n", ""),
        ("t,x,y,heading\n0,1,1,30\n1,1500,20,1.5707963 rad\n", ""),
        ("t,a,b,c\n1,1.5,20,0.25\n", "x_km=a y_m=b heading_turns=c"),
        (r#"[{"t": 1, "x": "1.5 km", "y": "20 m", "yaw": "90°"}]"#, ""),
    ];
    for (text, flags) in forms {
        assert_eq!(last_pose(text, flags), [1500.0, 20.0, 90.0], "{text}");
    }
    for text in ["t,lon_rad,lat_rad\n1,0.1745329,1.0471976\n", "t,longitudeE7,latitudeE7\n1,100000000,600000000\n"] {
        assert_eq!(last_pose(text, "")[..2], [10.0, 60.0]);
    }
    let in_e7 = "t,lon,lat\n1,100000000,600000000\n";
    assert!(cause_of(in_e7, "").contains("--column lon_e7=lon --column lat_e7=lat"));
    assert_eq!(last_pose(in_e7, "lon_e7=lon lat_e7=lat")[..2], [10.0, 60.0]);
}

#[test]
fn a_unit_that_cannot_be_obeyed_is_refused() {
    let cases = [
        ("t,x_px,y_m\n1,1,1\n", "does not convert"),
        ("t,lon_m,lat_m\n1,1,1\n", "--column x=NAME"),
        ("t,x_deg,y_deg\n1,1,1\n", "--column lon=NAME"),
        ("t,x,y,heading [0.1 deg]\n1,1,1,1\n", "is not known"),
        ("t,x,y,heading [mil]\n1,1,1,1\n", "is not known"),
        ("t,x_m,y\ns,km,m\n1,1,1\n", "names its unit"),
        ("t,x,y\n1,1,1\n2,1 km,1\n", "no such unit"),
        ("t,x,y,heading\n1,1,1,5 km\n", "does not convert"),
    ];
    for (text, cause) in cases {
        assert!(cause_of(text, "").contains(cause), "{text}");
    }
    assert_eq!(last_pose("t,x,y,yaw [rad/s]\n1,1,1,1\n", "")[2], -1.0);
}

#[test]
fn later_files_take_the_unit_of_the_first() {
    let log = read_log(&["t,x_m,y_m\n1,0,0\n", "t,x_mm,y_mm\n1,1500,0\n"], "").unwrap();
    assert_eq!(reports(&log)[1].pose.x.to_f64(), 1.5);
    assert_silent(&log);
    assert_warns(&read_log(&["t,x,y\n1,0,0\n", "t,x_mm,y_mm\n1,1500,0\n"], "").unwrap(), "some positions are in mm");
}

#[test]
fn a_speed_is_in_metres_a_second_unless_it_is_not_available() {
    let speed = |column: &str, cell: &str, flags: &str| {
        reports(&log_of(&format!("t,lon,lat,{column}\n1,0,0,{cell}\n"), flags))[0]
            .speed
            .map(|speed| (speed * 100.0).round())
    };
    for (column, flags) in [("SOG", ""), ("SOG (kts)", ""), ("v_kt", "speed=v_kt"), ("v", "sog=v")] {
        assert_eq!([speed(column, "10", flags), speed(column, "102.3", flags)], [Some(514.0), None], "{column}");
    }
    assert_eq!(speed("SOG [km/h]", "36", ""), Some(1000.0));
    assert_eq!(speed("v_km_h", "36", "speed=v_km_h"), Some(1000.0));
    assert_eq!(speed("v", "10 kts", "speed=v"), Some(514.0));
    assert_eq!(speed("v", "102.3", "speed=v"), None);
    assert_eq!(speed("ve [cm/s],vn [m/s]", "300,4", ""), Some(500.0));
}

#[test]
fn what_ais_sends_for_nothing_is_known_under_any_name() {
    let unknown = [
        ("t,lon,lat,course\n1,0,0,360\n", ""),
        ("t,lon,lat,Kurs\n1,0,0,511\n", "heading=Kurs"),
        ("t,mmsi,lon,lat,Kurs\n1,1,0,0,360.0\n", "heading=Kurs"),
        ("t,ship,lon,lat,Kurs\n1,211000001,0,0,360.0\n", "bearing=Kurs"),
    ];
    for (text, flags) in unknown {
        assert_eq!(last_pose(text, flags)[2], -1.0, "{text}");
    }
    assert_eq!(last_pose("t,lon,lat,heading\n1,181,0,360\n", ""), [181.0, 0.0, 90.0]);
    assert_warns(&log_of("t,mmsi,lon,lat\n1,1,0,0\n2,1,0,91\n3,1,181,0\n", ""), "no position: 2");
}

#[test]
fn another_column_of_headings_is_offered_for_those_that_are_unknown() {
    let mut summary = Summary::default();
    summary.unknown_headings = 1;
    let warning =
        |cog: &str| log_of(&format!("t,lon,lat,Heading,COG\n1,0,0,511,{cog}\n"), "").warnings_of(&summary).concat();
    assert!(warning("80").ends_with("give --column heading=COG") && !warning("").contains("COG"));
}
