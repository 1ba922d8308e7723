//! One scene, written in every convention, reads back as the same relations with that convention's flags.
//! Without them the relations are the same, or the user is told the flag.

use crate::common::{assert_silent, labels, log_of, read_log};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const OBJECTS: usize = 5;
const TIMES: usize = 12;

/// An object at one time, with its heading in degrees counter-clockwise from x.
#[derive(Clone, Copy)]
struct Sample {
    t: usize,
    id: usize,
    x: f64,
    y: f64,
    heading: f64,
}

/// Objects that go along gentle curves, in order of time.
fn scene(seed: u64) -> Vec<Sample> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut samples = Vec::new();
    for id in 0..OBJECTS {
        let [mut x, mut y] = [0, 1].map(|_| random.random_range(-20.0..20.0));
        let mut heading: f64 = random.random_range(0.0..360.0);
        let turn = random.random_range(-6.0..6.0);
        for t in 0..TIMES {
            samples.push(Sample { t, id, x, y, heading: heading.rem_euclid(360.0) });
            let (sin, cos) = (heading + turn / 2.0).to_radians().sin_cos();
            x += 2.0 * cos;
            y += 2.0 * sin;
            heading += turn;
        }
    }
    samples.sort_by_key(|sample| sample.t);
    samples
}

fn cells(numbers: &[f64]) -> String {
    numbers.iter().map(|number| format!("{number:.9}")).collect::<Vec<_>>().join(",")
}

fn compass(sample: Sample) -> f64 {
    (90.0 - sample.heading).rem_euclid(360.0)
}

fn along(sample: Sample) -> [f64; 2] {
    let (sin, cos) = sample.heading.to_radians().sin_cos();
    [cos, sin]
}

/// The sine and cosine of half the angle.
fn half(degrees: f64) -> (f64, f64) {
    (degrees / 2.0).to_radians().sin_cos()
}

/// x, y, z and w for a turn about z, after a camera's axes: z along x, and y down.
fn camera(degrees: f64) -> [f64; 4] {
    let (s, c) = half(degrees);
    [-(c + s) / 2.0, (c - s) / 2.0, (s - c) / 2.0, (c + s) / 2.0]
}

struct Convention {
    columns: &'static str,
    numbers: fn(Sample) -> Vec<f64>,
    flags: &'static str,
    /// What the user is told without the flags, unless the relations are the same.
    told: &'static str,
}

const fn long(
    columns: &'static str,
    flags: &'static str,
    told: &'static str,
    numbers: fn(Sample) -> Vec<f64>,
) -> Convention {
    Convention { columns, numbers, flags, told }
}

const ANGLE: &str = "x,y,heading";
const QUATERNION: &str = "x,y,z,qx,qy,qz,qw";

const CONVENTIONS: [Convention; 28] = [
    long(ANGLE, "radians", "--radians", |s| vec![s.x, s.y, s.heading.to_radians()]),
    long(ANGLE, "compass", "--compass", |s| vec![s.x, s.y, compass(s)]),
    long(ANGLE, "compass-radians", "--compass --radians", |s| vec![s.x, s.y, compass(s).to_radians()]),
    long(ANGLE, "mirrored", "--mirrored", |s| vec![s.x, s.y, -s.heading]),
    long(ANGLE, "compass mirrored", "--compass --mirrored", |s| vec![s.x, s.y, -compass(s)]),
    long(ANGLE, "zero:-x", "--zero -x", |s| vec![s.x, s.y, s.heading - 180.0]),
    long(ANGLE, "zero:-y mirrored", "--zero -y --mirrored", |s| vec![s.x, s.y, 270.0 - s.heading]),
    long(ANGLE, "compass y-down", "--compass --y-down", |s| vec![s.x, -s.y, compass(s)]),
    long(ANGLE, "mirrored y-down", "--y-down", |s| vec![s.x, -s.y, s.heading]),
    long("x,y,yaw", "degrees", "--degrees", |s| vec![s.x, s.y, s.heading]),
    long("x,y,course", "yaw=course degrees", "--column yaw=course --degrees", |s| vec![s.x, s.y, s.heading]),
    long("x_px,y_px,heading", "y-down", "--y-down", |s| vec![s.x, -s.y, -s.heading]),
    long("x_km,y_mm,heading_mrad", "", "", |s| vec![s.x / 1e3, s.y * 1e3, s.heading.to_radians() * 1e3]),
    long("x [ft],y [yd],heading [gon]", "", "", |s| vec![s.x / 0.3048, s.y / 0.9144, s.heading / 0.9]),
    long("north,east,down,yaw", "", "", |s| vec![s.y, s.x, -9.0, compass(s).to_radians()]),
    long("x,y,z,vz,yaw", "ned", "--ned", |s| vec![s.y, s.x, -9.0, 0.0, compass(s).to_radians()]),
    long("x,y,z,vx,vy,vz", "ned", "--ned", |s| vec![s.y, s.x, -9.0, along(s)[1], along(s)[0], 0.0]),
    long("x,y,z,qx,qy,qz,qw,home_lat", "ned", "--ned", |s| {
        vec![s.y, s.x, -9.0, 0.0, 0.0, half(compass(s)).0, half(compass(s)).1, 47.0]
    }),
    long("x,y,dx,dy", "mirrored", "--mirrored", |s| vec![s.x, s.y, along(s)[0], -along(s)[1]]),
    long("x,y,vx,vy", "vx=vy vy=vx", "--column vx=vy", |s| vec![s.x, s.y, along(s)[1], along(s)[0]]),
    long(QUATERNION, "forward:z", "--forward z", |s| [&[s.x, s.y, 1.0][..], &camera(s.heading)].concat()),
    long(QUATERNION, "forward:y", "--forward y", |s| {
        vec![s.x, s.y, 0.0, 0.0, 0.0, half(s.heading - 90.0).0, half(s.heading - 90.0).1]
    }),
    long(QUATERNION, "qw=qx qx=qy qy=qz qz=qw", "--column qw=qx", |s| {
        vec![s.x, s.y, 0.0, half(s.heading).1, 0.0, 0.0, half(s.heading).0]
    }),
    long(QUATERNION, "up:-y forward:z", "--up -y", |s| {
        vec![s.x, 0.0, s.y, 0.0, half(compass(s)).0, 0.0, half(compass(s)).1]
    }),
    long("x,y,z,vx,vy,vz", "up:y", "--up y", |s| vec![s.x, 1.7, -s.y, along(s)[0], 0.0, -along(s)[1]]),
    long("x,y,width,height,heading", "box", "--box", |s| {
        let size = s.id as f64 + 1.0;
        vec![s.x - size, s.y - 2.0 * size, 2.0 * size, 4.0 * size, s.heading]
    }),
    long("xmin,ymin,xmax,ymax,heading", "box", "--box", |s| {
        vec![s.x - 1.0, s.y - 3.0, s.x + 1.0, s.y + 3.0, s.heading]
    }),
    long("nose.x,nose.y,tail.x,tail.y", "front:nose back:tail", "--front", |s| {
        vec![s.x + along(s)[0], s.y + along(s)[1], s.x - along(s)[0], s.y - along(s)[1]]
    }),
];

fn long_table(scene: &[Sample], columns: &str, numbers: fn(Sample) -> Vec<f64>) -> String {
    let rows: String = scene.iter().map(|&s| format!("{},{},{}\n", s.t, s.id, cells(&numbers(s)))).collect();
    format!("t,id,{columns}\n{rows}")
}

fn plain(sample: Sample) -> Vec<f64> {
    vec![sample.x, sample.y, sample.heading]
}

/// Each line of the header has its first cell, and then a part for each object, whose number replaces `#`.
fn wide_table(scene: &[Sample], header: &[(&str, &str)], numbers: fn(Sample) -> Vec<f64>) -> String {
    let mut text = String::new();
    for (first, part) in header {
        let parts: Vec<String> = (0..OBJECTS).map(|id| part.replace('#', &id.to_string())).collect();
        text += &format!("{first},{}\n", parts.join(","));
    }
    for row in scene.chunks(OBJECTS) {
        let parts: Vec<String> = row.iter().map(|&sample| cells(&numbers(sample))).collect();
        text += &format!("{},{}\n", row[0].t, parts.join(","));
    }
    text
}

#[track_caller]
fn assert_same_or_told(text: &str, flags: &str, told: &str, expected: &[String]) {
    let header = text.lines().next().unwrap();
    let log = log_of(text, flags);
    assert_eq!(labels(&log), expected, "{header} with {flags}");
    assert_eq!(log.remarks().warnings, [""; 0], "{header} with {flags}");
    let said = match read_log(&[text], "") {
        Ok(log) if labels(&log) == expected => return,
        Ok(log) => log.remarks().warnings.concat(),
        Err(error) => error.cause,
    };
    assert!(!told.is_empty() && said.contains(told), "{header} without {flags}: {said}");
}

#[test]
fn every_convention_reads_back_with_its_flags_and_is_told_without() {
    for seed in 0..12 {
        let scene = scene(seed);
        let log = log_of(&long_table(&scene, ANGLE, plain), "");
        assert_silent(&log);
        let expected = labels(&log);
        for Convention { columns, numbers, flags, told } in CONVENTIONS {
            assert_same_or_told(&long_table(&scene, columns, numbers), flags, told, &expected);
        }

        for part in
            ["x#,y#,heading#", "p#_x,p#_y,p#_heading", "x_car#,y_car#,heading_car#", "c #.X [m],c #.Y [m],c #.hdg"]
        {
            assert_same_or_told(&wide_table(&scene, &[("t", part)], plain), "wide", "--wide", &expected);
        }
        let merged = wide_table(&scene, &[("", "Player #,,"), ("t", ANGLE)], plain);
        assert_same_or_told(&merged, "wide header-rows:2", "--header-rows 2", &expected);
        let levels = [
            ("scorer", "net,net,net,net"),
            ("individuals", "m#,m#,m#,m#"),
            ("bodyparts", "nose,nose,tail,tail"),
            ("coords", "x,y,x,y"),
        ];
        let bodies = wide_table(&scene, &levels, CONVENTIONS[CONVENTIONS.len() - 1].numbers);
        assert_same_or_told(&bodies, "wide header-rows:4 front:nose back:tail", "--header-rows 4", &expected);
    }
}

#[test]
fn a_wide_table_names_its_objects_and_may_count_its_rows() {
    let cases = [
        ("who1,agent1,x1,y1,agent2,x2,y2\n7,man,0,0,bot,9,1\n7,man,1,0,bot,8,1\n", ["man", "bot"]),
        ("t,a_x,a_y,a_acc_x,c_x,c_y,c_acc_x\n0,0,0,5,9,1,5\n1,1,0,5,8,1,5\n", ["a", "c"]),
        ("t,a_pos_x,a_pos_y,a_vel_x,b_pos_x,b_pos_y,b_vel_x\n0,0,0,5,9,1,5\n1,1,0,5,8,1,5\n", ["a", "b"]),
        (",Home,,Away,\nTime [s],Ann,,Bob,\n0,0,0,9,1\n1,1,0,8,1\n", ["Ann", "Bob"]),
        ("Run 7,,,,\nt,a_x,a_y,b_x,b_y\n-,-,-,-,-\n0,0,0,9,1\n1,1,0,8,1\n", ["a", "b"]),
        ("t,east.x,east.y,east.z,west.x,west.y\n0,0,0,0,9,1\n1,1,0,0,8,1\n", ["east", "west"]),
        ("t,x,y,x_lead,y_lead\n0,0,0,9,1\n1,1,0,8,1\n", ["input", "lead"]),
        ("t,/r1/position/x,/r1/position/y,/r2/position/x,/r2/position/y\n0,0,0,9,1\n1,1,0,8,1\n", ["r1", "r2"]),
    ];
    for (text, names) in cases {
        let log = log_of(text, "wide");
        assert!(log.names() == names && labels(&log) == ["1_1"], "{text}: {:?}", log.names());
    }
}
