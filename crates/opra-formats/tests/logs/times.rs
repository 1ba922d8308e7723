//! Times in every form keep their order and their distance.

use crate::common::{assert_fails, assert_silent, assert_warns, cause_of, log_of, read_log, reports};
use opra_formats::Error;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// The time from the first of two rows to the second.
fn interval_with(column: &str, times: [&str; 2], flags: &str) -> Result<f64, Error> {
    let mut reports =
        reports(&read_log(&[format!("{column};id;x;y\n{};a;0;0\n{};a;1;0\n", times[0], times[1])], flags)?);
    reports.sort_by_key(|report| !report.pose.x.is_zero());
    Ok(reports[1].time.since(&reports[0].time))
}

fn interval(column: &str, times: [&str; 2]) -> Result<f64, Error> {
    interval_with(column, times, "")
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
        ("time", ["12/03/2024 23:59", "13/03/2024 00:00:30"]),
        ("time (mm/dd/yy)", ["03/04/24 23:59", "03/05/24 00:00:30"]),
        ("time", ["2020/01/02/03:04:05.5", "2020/01/02/03:05:35.5"]),
        ("time", ["2024-02-29T23:58:30Z", "2024-02-29T24:00:00Z"]),
        ("time", ["23:59:00", "00:00:30"]),
        ("time", ["20240229235900", "20240301000030"]),
        ("time", ["20240229235900250", "20240301000030250"]),
        ("time", ["20240229T235900Z", "20240301T000030Z"]),
        ("time", ["20240229_235900", "20240301_000030"]),
        ("time_hhmmss", ["235900", "30"]),
        ("date;time", ["2024-02-29;235900", "2024-03-01;000030"]),
        ("date;time", ["20240229;95900.5", "20240229;100030.5"]),
        ("date;time", ["20240229;23:59:00", "20240301;00:00:30"]),
        ("date;t", ["2024-02-29;86390", "2024-03-01;80"]),
        ("date;t", ["2024-02-29;10", "2024-03-01;100"]),
        ("stamp.sec;stamp.nanosec", ["7;5000000", "97;5000000"]),
        ("sec;nsec", ["7.0;2.5e8", "97.0;250000000"]),
        ("sec;usec", ["7;999999", "97;999999"]),
        ("time;nsecs", ["7;1", "97;1"]),
        ("time [min]", ["1", "2.5"]),
        ("time", ["500 ms", "90.5s"]),
        ("date;time", ["2024-02-29;23:59:00", "2024-03-01;00:00:30"]),
    ];
    for (column, times) in forms {
        assert_eq!(interval(column, times), Ok(90.0), "{times:?}");
    }
}

#[test]
fn a_time_in_doubt_is_refused() {
    assert_fails(interval("time", ["01/02/2024", "02/02/2024"]), 2, "--day-first for 2024-02-01 or --month-first");
    assert_fails(interval("time", ["13/02/24 10:00", "14/02/24 10:00"]), 2, "two ways");
    assert_fails(interval("time", ["13/02/2024", "02/14/2024"]), 3, "another order");
    assert_fails(interval("time", ["2024-03-01T12:00:00Z", "2024-03-01T12:00:01"]), 3, "time zone");
    assert_fails(interval("time", ["1,000", "2,000"]), 2, "decimals or thousands");
    assert_fails(interval("time", ["1", "2024-02-30"]), 3, "is no time");
    assert_fails(interval("time", ["2024-03-01T23:00", "2024-03-01T24:00:01"]), 3, "is no time");
    assert_fails(interval("time", ["1", "1e20"]), 3, "limit");
}

#[test]
fn flags_settle_the_order_of_a_date_and_the_unit_of_a_number() {
    const DAY: f64 = 86_400.0;
    assert_eq!(interval_with("time", ["01/03/2024", "02/03/2024"], "day-first"), Ok(DAY));
    assert_eq!(interval_with("time", ["01/03/24", "02/03/24"], "month-first"), Ok(31.0 * DAY));
    assert_fails(interval_with("time", ["01/03/2024", "13/03/2024"], "month-first"), 3, "than is stated");
    assert_eq!(interval_with("time", ["1", "3"], "time-unit:h"), Ok(7200.0));
    assert_eq!(interval_with("time", ["95959", "100001"], "time-unit:hhmmss"), Ok(2.0));
    assert_eq!(interval_with("time", ["20240301095959", "20240301100001"], "time-unit:s"), Ok(4042.0));
    assert_eq!(interval_with("time_ms", ["0", "500"], "time-unit:h"), Ok(0.5));
    assert!(interval_with("time_ms", ["0", "500"], "time-unit:file1=h").unwrap_err().cause.contains("is in ms"));
}

#[test]
fn parts_of_a_second_count_unless_they_are_the_whole_time_again() {
    assert_eq!(interval("stamp.sec;stamp.nanosec", ["7;750000000", "8;0"]), Ok(0.25));
    assert!(interval("t_s;t_ms", ["7;7750", "8;8000"]).unwrap_err().cause.contains("--column time=NAME"));
    assert!(cause_of("date,t,x,y\n2024-02-29,9000000,0,0\n2024-03-01,8000000,0,0\n", "").contains("--time-unit"));
}

/// Two objects that report every `step` seconds, with x for the true time.
fn clock_rows(seconds: std::ops::Range<u32>, step: usize) -> Vec<String> {
    let row = |t: u32, id: &str| format!("{:02}:{:02}:{:02},{id},{t},0\n", t / 3600 % 24, t / 60 % 60, t % 60);
    seconds.step_by(step).flat_map(|t| [row(t, "a"), row(t, "b")]).collect()
}

#[track_caller]
fn assert_in_true_order(rows: &[String]) {
    let log = log_of(&format!("time,id,x,y\n{}", rows.concat()), "");
    assert_silent(&log);
    let reports = reports(&log);
    for report in &reports {
        assert_eq!(report.time.since(&reports[0].time).round(), report.pose.x.to_f64() - reports[0].pose.x.to_f64());
    }
}

#[test]
fn times_of_day_keep_their_order_whatever_that_of_the_rows() {
    const HOUR: u32 = 3600;
    let nights_and_days =
        [(86_398..86_402, 1), (20 * HOUR..30 * HOUR, 600), (6 * HOUR..22 * HOUR, 600), (0..24 * HOUR, 600)];
    for (seconds, step) in nights_and_days {
        let mut rows = clock_rows(seconds, step);
        assert_in_true_order(&rows);
        rows.sort_by_key(|row| row.contains('b'));
        assert_in_true_order(&rows);
        rows.reverse();
        assert_in_true_order(&rows);
        rows.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
        assert_in_true_order(&rows);
        rows.sort();
        assert_in_true_order(&rows);
    }
    assert_in_true_order(&clock_rows(5 * HOUR..80 * HOUR, 600));
}

#[test]
fn a_clock_without_colons_is_pointed_out_and_a_count_is_not() {
    let log =
        |times: &[u32]| log_of(&times.iter().fold("t,x,y\n".to_owned(), |text, t| text + &format!("{t},0,0\n")), "");
    assert_warns(&log(&[115_958, 115_959, 120_000, 120_001]), "--time-unit hhmmss");
    assert_warns(&log(&[235_958, 235_959, 0, 1]), "--time-unit hhmmss");
    assert_warns(&log(&[86_398, 86_399, 0, 1]), "seconds since midnight");
    assert_silent(&log(&Vec::from_iter(115_950..116_010)));
    assert_silent(&log(&[0, 10, 20, 100, 110]));
}
