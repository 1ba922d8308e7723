//! Logs over time: their times, their order, their objects, and what is written about them.

use crate::common::{assert_fails, options};
use opra_formats::log::{Log, Watch, Writer};
use opra_formats::{Error, Input, parse_decimal, svg};
use opra_relation::Granularity;
use opra_track::{Observer, Pattern, Report, Tracker};
use std::fmt::Write;
use std::sync::atomic::Ordering;

fn read(texts: &[&str]) -> Result<Log, Error> {
    let inputs =
        (1..).zip(texts).map(|(number, text)| Input::from_bytes(&format!("file{number}"), *text).unwrap().into());
    Log::read(inputs, &options(""), &Watch::default())
}

fn reports(log: &Log) -> Vec<Report> {
    log.reports().map(Result::unwrap).collect()
}

/// The time from the first of two to the second.
fn interval(column: &str, times: [&str; 2]) -> Result<f64, Error> {
    let reports = reports(&read(&[&format!("{column};id;x;y\n{};a;0;0\n{};a;1;0\n", times[0], times[1])])?);
    Ok(reports[1].time.since(&reports[0].time))
}

fn tracker(log: &Log) -> Tracker {
    Tracker::new(Observer::new(Granularity::new(2).unwrap(), log.surface()), 10.0)
}

#[test]
fn times_are_numbers_or_dates() {
    let forms = [
        ("time", ["1403715524.907143168", "1403715614.907143168"]),
        ("frame", ["-1.0000000e+01", "8.0000000e+01"]),
        ("time", ["0,5", "90,5"]),
        ("timestamp_ms", ["1000", "91000"]),
        ("timestamp [ns]", ["1403715524907143168", "1403715614907143168"]),
        ("time", ["2024-02-29T23:59:00", "2024-03-01 00:00:30"]),
        ("time", ["2024-03-01T12:00:00Z", "2024-03-01T14:01:30+02:00"]),
        ("time", ["2024/3/1 9:59", "2024/3/1 10:00:30"]),
        ("time", ["31/03/2024 23:59", "01/04/2024 00:00:30"]),
        ("time", ["3/31/2024 11:59 PM", "4/1/2024 12:00:30 AM"]),
        ("time", ["31-Mar-2024 23:59", "1-Apr-2024 0:00:30"]),
        ("time", ["31 March 2024 23:59", "1 Apr 2024, 0:00:30"]),
        ("time", ["9:59:00.25", "10:00:30.25"]),
        ("date;time", ["2024-02-29;23:59:00", "2024-03-01;00:00:30"]),
    ];
    for (column, times) in forms {
        assert_eq!(interval(column, times), Ok(90.0), "{times:?}");
    }
}

#[test]
fn a_time_in_doubt_is_refused() {
    assert_fails(interval("time", ["01/02/2024 10:00", "13/02/2024 10:00"]), 2, "write 2024-02-01 or 2024-01-02");
    assert_fails(interval("time", ["13/02/24 10:00", "14/02/24 10:00"]), 2, "two ways");
    assert_fails(interval("time", ["13/02/2024", "02/14/2024"]), 3, "another order");
    assert_fails(interval("time", ["2024-03-01T12:00:00Z", "2024-03-01T12:00:01"]), 3, "time zone");
    assert_fails(interval("time", ["1,000", "2,000"]), 2, "decimals or thousands");
    assert_fails(interval("time", ["1", "2024-02-30"]), 3, "is no time");
    assert_fails(interval("time", ["1", ""]), 3, "missing");
    assert_fails(interval("time", ["1", "1e20"]), 3, "limit");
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
fn rows_without_a_position_are_left_out_with_a_warning() {
    let log = read(&["t,id,lon,lat\n1,a,0,0\n2,a,,\n3,a,181,91\n"]).unwrap();
    assert!(log.rows() == 1 && log.remarks().warnings[0].ends_with("2, the first at file1:3"));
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
