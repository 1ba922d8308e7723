//! Logs over time: their times, their order, their objects, and what is written about them.

use crate::common::{assert_warns, log_of, options, read_log, reports};
use opra_formats::log::{Log, Watch, Writer};
use opra_formats::{Error, Input, parse_decimal, svg};
use opra_relation::Granularity;
use opra_track::{Observer, Pairs, Pattern, Tracker};
use std::fmt::Write;
use std::sync::atomic::Ordering;

fn read(texts: &[&str]) -> Result<Log, Error> {
    read_log(texts, "")
}

fn tracker(log: &Log) -> Tracker {
    Tracker::new(Observer::new(Granularity::new(2).unwrap(), log.surface()), 10.0)
}

#[test]
fn a_log_larger_than_memory_holds_comes_back_in_order_and_exact() {
    const ROWS: i64 = 50_000;
    let long = "0.1234567890123456789012345678901";
    for stride in [1, 7919] {
        let mut text = String::from("t,id,x,y\n");
        for row in (0..ROWS).map(|row| row * stride % ROWS) {
            writeln!(text, "{},{},{row},{}", row / 5, row % 5, if row % 1000 == 0 { long } else { "-2.5" }).unwrap();
        }
        let log = read(&[&text]).unwrap();
        let reports = reports(&log);
        assert!(reports.len() as i64 == ROWS && reports.is_sorted_by_key(|report| report.time.ticks()));
        for report in reports {
            let row = report.pose.x.to_f64() as i64;
            assert_eq!(
                [report.time.text(), &log.names()[report.object as usize]],
                [row / 5, row % 5].map(|n| n.to_string())
            );
            assert!(if row % 1000 == 0 {
                report.pose.y.to_ratio() == parse_decimal(long).unwrap()
            } else {
                report.pose.y.to_f64() == -2.5
            });
        }
    }
}

#[test]
fn an_id_in_two_files_is_one_object_unless_it_is_in_both_at_once() {
    let monday = "t,id,x,y\n1,b,0,0\n2,b,0,0\n1,1.0000e+00,0,0\n";
    assert_eq!(read(&[monday, "t,id,x,y\n3,b,0,0\n"]).unwrap().names(), ["b", "1"]);
    assert_eq!(read(&[monday, "t,id,x,y\n1.5,b,0,0\n"]).unwrap().names(), ["file1/b", "1", "file2/b"]);
    assert_eq!(read(&["t,x,y\n1,0,0\n", "1 0 0 0 0 0 0 1\n"]).unwrap().names(), ["file1", "file2"]);
}

#[test]
fn logs_that_cannot_be_followed_say_why() {
    let cause = |texts: &[&str]| read(texts).err().unwrap().cause;
    assert!(cause(&["id,x,y,heading\na,0,0,0\n"]).contains("no column for `time`"));
    assert!(
        cause(&["time,t2_time,stamp,ts,id,x,y\n1,1,1,1,a,0,0\n", "ts,stamp,id,x,y\n1,1,a,0,0\n"])
            .contains("--column time=NAME")
    );
    assert!(cause(&["t,who,x,y\n1,a,0,0\n1,b,1,0\n"]).contains("--column id=NAME"));
    assert!(cause(&["id,bus_id,t,x,y\n1,a,1,0,0\n2,a,2,0,0\n3,b,1,0,0\n"]).contains("--column id=bus_id"));
    assert!(cause(&["t,id,x,y\n1,a,0,0\n", "t,id,lon,lat\n1,b,0,0\n"]).contains("longitude"));
    assert!(cause(&["t,id,x,y\n"]).contains("no poses"));
}

#[test]
fn one_warning_counts_the_rows_that_lack_something() {
    let text = "t,id,lon,lat,note\ns,,deg,deg,\n1,a,0,0,\n2,a,,,\n3,a,181,91,\n4,a,NA,1,\n5,,0,0,\n6,NA,0,0,\n,a,0,0,\n\
                1,a,0,1,\n1,a,0,0,\n7,a,1\n";
    let log = log_of(text, "");
    let counts = "rows left out because they have no position: 3, the first at file1:4; no id: 2, the first at file1:7; \
        no time: 1, the first at file1:9; too few cells: 1, the first at file1:12; only units: 1, the first at file1:2; \
        a repeated time: 1, the first at file1:10";
    assert_eq!(log.remarks().warnings, [counts]);
    assert!(
        read(&["t,id,x,y\n1,,0,0\n"]).err().unwrap().cause.contains("no poses: rows left out because they have no id")
    );
}

#[test]
fn a_malformed_value_is_an_error_whatever_else_its_row_lacks() {
    for row in ["2,,0,north", "2,a,,north", ",a,0,1..5", "noon,a,0,0"] {
        assert_eq!(read(&[&format!("t,id,x,y\n1,a,0,0\n{row}\n")]).err().unwrap().line, Some(3), "{row}");
    }
}

#[test]
fn a_repeated_time_is_left_out_wherever_it_stands() {
    let rows: String = (0..9).map(|time| format!("{time} {time} 0 0 0 0 0 1\n")).collect();
    let log = log_of(&format!("# timestamp tx ty tz qx qy qz qw\n{rows}4 4.1 0 0 0 0 0 1\n"), "");
    assert_warns(&log, "a repeated time: 1, the first at time 4 of `input`");
}

#[test]
fn a_unit_of_time_brings_two_files_together() {
    let tum = "11.0 9 1 0 0 0 1 0\n12.0 8 1 0 0 0 1 0\n";
    for start in [11_000_000, 0] {
        let csv = format!("stamp,x,y\n{start},0,0\n{},1,0\n", start + 1_000_000);
        let tum = if start == 0 { tum.replace("11.0", "0.0").replace("12.0", "1.0") } else { tum.into() };
        assert_warns(&read(&[&csv, &tum]).unwrap(), "--time-unit file1=us");
        for flag in ["time-unit:us", "time-unit:file1=us"] {
            let log = read_log(&[&csv, &tum], flag).unwrap();
            assert!(log.remarks().warnings.is_empty() && crate::common::labels(&log) == ["1_1"], "{flag}");
        }
    }
    assert!(read_log(&[tum], "time-unit:other=us").err().unwrap().cause.contains("not among the files"));
}

#[test]
fn objects_that_never_share_a_time_are_pointed_out() {
    assert_warns(&log_of("t,id,x,y\n1,a,0,0\n2,a,1,0\n3,b,0,0\n4,b,1,0\n", ""), "no two objects share a time");
    assert_warns(&log_of("t,id,x,y\n1,7,0,0\n2,8,1,0\n3,9,2,0\n", ""), "--column id=");
    let pair =
        |start: u32, [a, b]: [char; 2]| format!("t,id,x,y\n{start},{a},0,0\n{start},{b},0,1\n{},{a},1,0\n", start + 9);
    assert_warns(&read(&[&pair(100, ['a', 'b']), &pair(3700, ['c', 'd'])]).unwrap(), "two files never share a time");
    for next in [pair(110, ['c', 'd']), pair(3700, ['a', 'd'])] {
        assert!(read(&[&pair(100, ['a', 'b']), &next]).unwrap().remarks().warnings.is_empty());
    }
}

#[test]
fn reading_can_be_stopped() {
    let watch = Watch::default();
    watch.stop.store(true, Ordering::Relaxed);
    let input = Input::from_bytes("file", "t,id,x,y\n1,a,0,0\n").unwrap();
    assert_eq!(Log::read([input.into()], &options(""), &watch).err().unwrap().cause, "stopped");
}

const HOSTILE: &str = "t,id,x,y,heading\n1,=a,0,0,0\n1,\"<b>,\"\"\",1,1,\n2.50,=a,0,0,0\n2.50,\"<b>,\"\"\",-1,1,\n";

#[test]
fn names_stay_text_in_csv_and_json() {
    let log = read(&[HOSTILE]).unwrap();
    let written = |is_json: bool| {
        let (mut text, tracker) = (Vec::new(), tracker(&log));
        let mut writer = if is_json {
            Writer::json(&mut text, log.names(), tracker.observer.m())
        } else {
            Writer::csv(&mut text, log.names(), true)
        };
        tracker.episodes(&mut log.reports(), &mut |episode| writer.episode(episode)).unwrap();
        writer.finish().unwrap();
        String::from_utf8(text).unwrap()
    };
    assert_eq!(
        written(false),
        "from,to,start,end,relations\n'=a,\"<b>,\"\"\",1,1,1_?\n'=a,\"<b>,\"\"\",2.50,2.50,3_?\n"
    );
    let last: serde_json::Value = serde_json::from_str(written(true).lines().last().unwrap()).unwrap();
    assert_eq!(
        last,
        serde_json::json!({"schema": 1, "m": 2, "from": "=a", "to": "<b>,\"", "start": 2.5, "end": 2.5, "relations": ["3_?"]})
    );
}

#[test]
fn a_picture_escapes_names_and_has_only_finite_numbers() {
    for text in [HOSTILE, "t,id,x,y\n1,=a,0,0\n1,<b>,0,0\n", "t,id,x,y\n1,=a,1e400,0\n1,<b>,0,-1e400\n2,<b>,0,0\n"] {
        let log = read(&[text]).unwrap();
        let pattern = Pattern::parse(tracker(&log).observer.m(), "?").unwrap();
        for pattern in [None, Some(&pattern)] {
            let picture = svg::draw_tracks(&log, &tracker(&log), pattern).unwrap();
            assert!(
                picture.contains("=a to &lt;b&gt;") && !picture.contains("NaN") && !picture.contains("inf"),
                "{picture}"
            );
        }
    }
}

#[test]
fn a_map_of_chosen_pairs_does_not_depend_on_other_objects() {
    let picture = |stray: u32| {
        let log = log_of(&format!("t,id,x,y\n1,a,0,0\n1,b,9,1\n1,c,{stray},0\n2,a,1,0\n2,b,8,1\n"), "");
        let mut tracker = tracker(&log);
        tracker.pairs = Pairs::parse(&["a:b".into()], log.names()).unwrap();
        svg::draw_tracks(&log, &tracker, None).unwrap()
    };
    assert_eq!(picture(5), picture(5_000_000));
}

#[test]
fn the_busiest_pair_is_found_and_all_are_counted_among_many_that_come_and_go() {
    const GROUPS: u32 = 150;
    const SIZE: u32 = 20;
    let mut text = String::from("t,id,x,y,heading\n");
    for group in 0..GROUPS {
        for member in 0..SIZE {
            writeln!(text, "{},{group}.{member},{member},{},0", 100 * group, member * member).unwrap();
        }
        if group == 7 {
            for (time, heading) in [(750, 10), (751, 100), (752, 190)] {
                writeln!(text, "{time},still,0,0,10\n{time},turning,5,3,{heading}").unwrap();
            }
        }
    }
    let log = log_of(&text, "");
    let picture = svg::draw_tracks(&log, &tracker(&log), None).unwrap();
    assert!(picture.contains(&format!("the 10 of {} pairs", GROUPS * SIZE * (SIZE - 1) / 2 + 1)));
    assert!(picture.find("still to turning").unwrap() < picture.find("0.0 to 0.1<").unwrap());
}
