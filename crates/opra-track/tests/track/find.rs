//! Patterns: what was seen counts, what must have been crossed counts, and nothing else does.

use crate::common::{in_order, m, random, report, tracker};
use opra_track::{Pattern, Report, Tracker};
use rand::RngExt;

fn find(tracker: &Tracker, pattern: &str, reports: &[Report]) -> Vec<String> {
    let (pattern, mut found) = (Pattern::parse(tracker.observer.m(), pattern).unwrap(), Vec::new());
    let mut keep = |met: &opra_track::Encounter| {
        found.push(format!("{}..{}", met.start, met.end));
        Ok(())
    };
    tracker.find(&mut in_order(reports), &pattern, &mut keep).unwrap();
    found
}

/// One object stands at the origin and faces along x. The other is at these x, one a time.
fn passing(xs: &[f64], y: f64, heading: f64) -> Vec<Report> {
    (0..).zip(xs).flat_map(|(time, &x)| [report(0, time, [0.0; 3]), report(1, time, [x, y, heading])]).collect()
}

const ONCOMING: [f64; 8] = [9.0, 5.0, 2.0, 0.5, -0.5, -2.0, -5.0, -9.0];

#[test]
fn a_stretch_spans_the_stays_in_the_first_and_the_last_set() {
    let (tracker, reports) = (tracker(4, 1.0), passing(&ONCOMING, 1.0, 180.0));
    assert_eq!(find(&tracker, "1_1 then 7_7", &reports), ["0..7"]);
    assert_eq!(find(&tracker, "3_3 THEN (5_5 7_7)", &reports), ["3..7"]);
    assert_eq!(find(&tracker, "(3_3 5_5)", &reports), ["3..4"]);
    assert!(find(&tracker, "7_7 then 1_1", &reports).is_empty());
}

#[test]
fn a_ray_between_two_samples_is_passed() {
    let (tracker, reports) = (tracker(4, 1.0), passing(&ONCOMING, 1.0, 180.0));
    assert_eq!(find(&tracker, "4_?", &reports), ["3..4"]);
    assert_eq!(find(&tracker, "2_2 then 4_4 then 6_6", &reports), ["2..5"]);
    assert_eq!(find(&tracker, "1_1 then 3_3 then 4_4 then 7_7", &passing(&[9.0, -9.0], 1.0, 180.0)), ["0..1"]);
    assert!(find(&tracker, "1_1 then 12_? then 7_7", &reports).is_empty());
}

#[test]
fn two_rays_are_passed_at_once_only_if_the_headings_make_them() {
    let (tracker, askew) = (tracker(4, 1.0), passing(&ONCOMING, 1.0, 183.0));
    assert!(find(&tracker, "4_4", &askew).is_empty() && find(&tracker, "3_4", &askew).is_empty());
    assert_eq!(find(&tracker, "4_3 then 5_4", &askew), ["3..4"]);
}

#[test]
fn a_reversal_along_a_ray_passes_through_one_position() {
    assert_eq!(find(&tracker(4, 1.0), "0_0 then s_8 then 8_8", &passing(&ONCOMING, 0.0, 180.0)), ["0..7"]);
    assert!(find(&tracker(4, 1.0), "4_?", &passing(&ONCOMING, 0.0, 180.0)).is_empty());
}

#[test]
fn each_passage_is_found_from_its_latest_start() {
    let reports = passing(&[9.0, 0.5, 9.0, 8.0, 0.5, -9.0, 9.0, -9.0, -8.0], 1.0, 180.0);
    assert_eq!(find(&tracker(4, 1.0), "1_1 then 3_3 then 7_7", &reports), ["2..5", "6..8"]);
}

#[test]
fn a_break_ends_every_attempt() {
    let mut reports = passing(&ONCOMING, 1.0, 180.0);
    reports.retain(|report| report.object == 0 || report.time.text() != "4");
    assert!(find(&tracker(4, 1.0), "1_1 then 7_7", &reports).is_empty());
    assert_eq!(find(&tracker(4, 2.0), "1_1 then 7_7", &reports), ["0..7"]);
}

#[test]
fn what_is_uncertain_counts_only_if_it_holds_either_way() {
    let (mut tracker, blind) = (tracker(4, 1.0), passing(&ONCOMING, 1.0, f64::NAN));
    assert!(find(&tracker, "1_1 then 7_7", &blind).is_empty());
    assert_eq!(find(&tracker, "1_? then 4_? then 7_?", &blind), ["0..7"]);

    tracker.observer = tracker.observer.with_errors(10.0, 0.0).unwrap();
    let reports = passing(&[9.0, 2.0, 0.1, 0.0, -0.1, -2.0, -9.0], 1.0, 180.0);
    assert_eq!(find(&tracker, "1_1 then 4_? then 7_7", &reports), ["1..5"]);
    assert!(find(&tracker, "4_4", &reports).is_empty());
}

#[test]
fn whatever_coarse_samples_find_the_fine_motion_has() {
    let (mut random, mut found) = (random(5), 0);
    for _ in 0..60 {
        let (y, heading) = (random.random_range(0.5..3.0), f64::from(random.random_range(0..72) * 5));
        let fine: Vec<f64> = (0..=120).map(|step| 6.013 - f64::from(step) / 10.0).collect();
        let [fine, coarse] =
            [1, 30].map(|stride| passing(&fine.iter().copied().step_by(stride).collect::<Vec<_>>(), y, heading));
        for relation in m(2).relations().map(|relation| relation.to_string()) {
            if !find(&tracker(2, 1.0), &relation, &coarse).is_empty() {
                assert!(!find(&tracker(2, 1.0), &relation, &fine).is_empty(), "{relation} at y = {y}, {heading}°");
                found += 1;
            }
        }
    }
    assert!(found > 200, "{found}");
}

#[test]
fn bad_patterns_are_refused() {
    for text in ["", "then", "1_1 then", "1_1 then then 3_3", "1_1 than 3_3", "99_1", "(1_1 then 3_3)"] {
        assert!(Pattern::parse(m(4), text).is_err(), "{text}");
    }
    assert!(Pattern::parse(m(65), "1_1").is_err());
}
