//! Episodes and frames, against looking at every pair at every time in big numbers.

use crate::common::{in_order, m, random, report, tracker};
use opra_geom::float::Tolerance;
use opra_geom::{BigInt, BigRational, Facing, Heading, RationalPoint};
use opra_relation::{Granularity, Parts};
use opra_track::{Error, Observer, Report, Surface, Tracker, usual_interval};
use rand::RngExt;
use std::sync::atomic::Ordering;

const MAX_GAP: i32 = 3;
const TIMES: i32 = 24;

fn episodes(tracker: &Tracker, reports: &[Report]) -> Vec<String> {
    let mut rows = Vec::new();
    let mut keep = |episode: &opra_track::Episode| {
        rows.push(format!("{} {} {} {} {}", episode.from, episode.to, episode.start, episode.end, episode.label));
        Ok(())
    };
    tracker.episodes(&mut in_order(reports), &mut keep).unwrap();
    rows
}

/// Objects that wander on a small grid far from the origin, and that each report with a chance.
fn wanderers(seed: u64, objects: u32, chance: f64) -> Vec<Report> {
    let (mut random, mut reports) = (random(seed), Vec::new());
    for object in 0..objects {
        let mut place = [5e5, 0.0, 0.0].map(|start| start + f64::from(random.random_range(0..6)) / 10.0);
        place[2] = f64::from(random.random_range(0..24) * 15);
        for time in random.random_range(-8..TIMES).max(0)..TIMES - random.random_range(0..6) {
            let axis = random.random_range(0..6);
            if axis < 3 {
                place[axis] += f64::from(random.random_range(-1..=1)) * [0.1, 0.1, 15.0][axis];
            }
            let heading = if random.random_bool(0.1) { f64::NAN } else { place[2].rem_euclid(360.0) };
            reports.extend(random.random_bool(chance).then(|| report(object, time, [place[0], place[1], heading])));
        }
    }
    reports
}

/// x, y and the heading in degrees at a time, and whether that was reported.
fn place_at(reports: &[Report], object: u32, time: i32) -> Option<([BigRational; 2], Option<BigRational>, bool)> {
    let when = |report: &Report| report.time.text().parse::<i32>().unwrap();
    let own = || reports.iter().filter(|report| report.object == object);
    let (before, after) = (own().rfind(|report| when(report) <= time)?, own().find(|report| when(report) >= time)?);
    let gap = Some(when(after) - when(before)).filter(|gap| *gap <= MAX_GAP)?;
    let part = BigRational::new((time - when(before)).into(), gap.max(1).into());
    let between = |a: BigRational, b: BigRational| &a + (b - &a) * &part;
    let heading = match (&before.pose.facing, &after.pose.facing) {
        (Facing::Degrees(a), Facing::Degrees(b)) => {
            let turns = ((b.to_f64() - a.to_f64()) / 360.0).round() as i32;
            Some(between(a.to_ratio(), b.to_ratio() - BigInt::from(360 * turns)))
        }
        _ => None,
    };
    let [a, b] = [before, after].map(|report| &report.pose);
    Some(([between(a.x.to_ratio(), b.x.to_ratio()), between(a.y.to_ratio(), b.y.to_ratio())], heading, gap == 0))
}

fn plain_label(m: Granularity, places: [(&[BigRational; 2], &Option<BigRational>); 2]) -> String {
    let [a, b] = places.map(|([x, y], heading)| {
        RationalPoint::new(x, y, Heading::Degrees(heading.clone().unwrap_or_default())).unwrap()
    });
    let [knows_a, knows_b] = places.map(|(_, heading)| heading.is_some());
    let name = |sector: opra_relation::Sector, is_known: bool| if is_known { sector.to_string() } else { "?".into() };
    match opra_geom::qualify(m, &a, &b, Tolerance::NONE).relation.parts() {
        Parts::Apart(i, j) => format!("{}_{}", name(i, knows_a), name(j, knows_b)),
        Parts::Same(k) => format!("s_{}", name(k, knows_a && knows_b)),
    }
}

fn plain_episodes(m: Granularity, reports: &[Report], objects: u32, tenths_within: Option<i32>) -> Vec<String> {
    let places: Vec<Vec<_>> =
        (0..objects).map(|object| (0..=TIMES).map(|time| place_at(reports, object, time)).collect()).collect();
    let mut rows = Vec::new();
    for (from, to) in (0..objects as usize).flat_map(|to| (0..to).map(move |from| (from, to))) {
        let mut run: Option<(usize, usize, String)> = None;
        for (time, both) in places[from].iter().zip(&places[to]).enumerate() {
            let label = match both {
                (Some((_, _, false)), Some((_, _, false))) => continue,
                (Some((a, first, _)), Some((b, second, _))) => {
                    let square = ((&a[0] - &b[0]).pow(2) + (&a[1] - &b[1]).pow(2)) * BigInt::from(100);
                    let is_near = tenths_within.is_none_or(|most| square <= BigInt::from(most * most).into());
                    is_near.then(|| plain_label(m, [(a, first), (b, second)]))
                }
                _ => None,
            };
            let over = run.take_if(|(.., held)| Some(&*held) != label.as_ref());
            rows.extend(over.map(|(start, end, label)| format!("{from} {to} {start} {end} {label}")));
            run = label.map(|label| (run.map_or(time, |(start, ..)| start), time, label));
        }
    }
    rows
}

#[track_caller]
fn assert_same_rows(mut found: Vec<String>, mut expected: Vec<String>) {
    found.sort();
    expected.sort();
    assert!(!expected.is_empty());
    assert_eq!(found, expected);
}

#[test]
fn all_pairs_have_the_episodes_of_the_plain_way() {
    for (seed, (granularity, chance)) in (0..).zip([(4, 1.0), (2, 0.8), (3, 0.5), (1, 0.3), (12, 0.9), (2000, 0.7)]) {
        let reports = wanderers(seed, 12, chance);
        assert_same_rows(
            episodes(&tracker(granularity, MAX_GAP.into()), &reports),
            plain_episodes(m(granularity), &reports, 12, None),
        );
    }
}

#[test]
fn near_pairs_have_the_episodes_of_the_plain_way() {
    for (seed, (tenths, chance)) in (10..).zip([(5, 1.0), (2, 0.6), (3, 0.2), (0, 0.9)]) {
        let (reports, mut tracker) = (wanderers(seed, 20, chance), tracker(4, MAX_GAP.into()));
        tracker.within = Some(f64::from(tenths) / 10.0);
        assert_same_rows(episodes(&tracker, &reports), plain_episodes(m(4), &reports, 20, Some(tenths)));
    }
}

#[test]
fn a_choice_of_pairs_keeps_their_episodes_and_their_order() {
    let (reports, mut tracker) = (wanderers(20, 10, 0.7), tracker(4, MAX_GAP.into()));
    let mut expected = episodes(&tracker, &reports);
    expected.retain(|row| row.starts_with("2 5 ") || row.split(' ').take(2).any(|object| object == "7"));
    tracker.pairs.add(5, 2);
    tracker.pairs.add(7, 2);
    tracker.pairs.add_all_with(7);
    assert!(expected.len() > 10);
    assert_eq!(episodes(&tracker, &reports), expected);
}

#[test]
fn the_screen_is_exact_a_hair_from_a_ray() {
    let mut random = random(30);
    let mut reports = Vec::new();
    for time in 0..TIMES {
        for object in 0..12 {
            let miss = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-9..0));
            let heading = f64::from(object / 3 * 45) + 1.0 + f64::from(time % 2) * (miss - 1.0);
            reports.push(report(object, time, [f64::from(object % 4), f64::from(object / 4), heading]));
        }
    }
    assert_same_rows(episodes(&tracker(4, MAX_GAP.into()), &reports), plain_episodes(m(4), &reports, 12, None));
}

#[test]
fn headings_from_motion_are_exact_and_unknown_below_the_least_speed() {
    let moving = |object: u32, time: i32, along: f64| {
        let mut report = report(object, time, [500_000.1 + along, 5_800_000.2 + along, f64::NAN]);
        report.faces_motion = true;
        report
    };
    let reports = [moving(0, 0, 0.0), moving(0, 3, 0.3), moving(0, 6, 0.31), moving(1, 1, 9.0), moving(1, 6, 8.0)];
    let mut tracker = tracker(4, 5.0);
    assert_eq!(episodes(&tracker, &reports), ["0 1 1 6 0_0"]);
    tracker.min_speed = 0.1;
    assert_eq!(episodes(&tracker, &reports), ["0 1 1 1 0_0", "0 1 3 6 ?_0"]);
}

#[test]
fn the_index_reaches_across_the_antimeridian_and_the_pole() {
    let mut tracker = Tracker::new(Observer::new(m(2), Surface::Earth), 10.0);
    tracker.within = Some(300.0);
    let places = [
        (0, 0, [179.99, 0.0]),
        (0, 2, [-179.99, 0.0]),
        (1, 1, [-179.999, 0.001]),
        (2, 1, [0.0, 89.999]),
        (3, 1, [180.0, 89.999]),
    ];
    let reports = places.map(|(object, time, [lon, lat])| report(object, time, [lon, lat, 90.0]));
    assert_eq!(episodes(&tracker, &reports), ["0 1 1 1 7_3", "2 3 1 1 0_0"]);
}

#[test]
fn a_frame_has_the_objects_that_are_between_reports() {
    let reports = [report(1, 0, [0.0, 0.0, 0.0]), report(1, 2, [4.0, 0.0, 0.0]), report(0, 1, [2.0, 5.0, 0.0])];
    let mut frames = Vec::new();
    let mut keep = |frame: opra_track::Frame| {
        frames.push((
            frame.objects,
            frame.labels.iter().map(|(a, b, label)| format!("{a} {label} {b}")).collect::<String>(),
        ));
        Ok(())
    };
    tracker(2, 2.0).frames(&mut in_order(&reports), &mut keep).unwrap();
    assert_eq!(frames, [(vec![1], String::new()), (vec![0, 1], "0 6_2 1".into()), (vec![1], String::new())]);
}

#[test]
fn the_summary_counts_conflicts_gaps_and_unknown_headings() {
    let reports = [(0, 0.0), (0, 0.0), (0, 1.0), (1, f64::NAN), (9, 0.0)]
        .map(|(time, heading)| report(0, time, [0.0, 0.0, heading]));
    let summary = tracker(2, 2.0).episodes(&mut in_order(&reports), &mut |_| Ok(())).unwrap();
    assert_eq!((summary.reports, summary.conflicts, summary.gaps, summary.unknown_headings), (3, 1, 1, 1));
}

#[test]
fn the_usual_interval_is_that_of_the_slower_of_two_objects_and_ignores_an_absence() {
    let fast = (0..100).map(|time| report(0, time, [0.0; 3]));
    let reports: Vec<Report> = fast.chain([0, 10, 99].map(|time| report(1, time, [0.0; 3]))).collect();
    assert_eq!(usual_interval(&mut in_order(&reports)).unwrap(), Some(10.0));
}

#[test]
fn a_run_ends_when_it_is_stopped_out_of_order_or_past_the_limit() {
    let tracker = tracker(2, 1.0);
    let run = |reports: Vec<Report>| tracker.episodes(&mut reports.into_iter().map(Ok), &mut |_| Ok(()));
    assert!(matches!(run(vec![report(0, 1, [0.0; 3]), report(0, 0, [0.0; 3])]), Err(Error::OutOfOrder(_))));
    assert!(matches!(run((0..3001).map(|object| report(object, 0, [0.0; 3])).collect()), Err(Error::PastLimit(_))));
    let mut endless = (0..).map(|time| {
        tracker.stop.store(time == 50, Ordering::Relaxed);
        Ok(report(0, time, [0.0; 3]))
    });
    assert!(matches!(tracker.episodes(&mut endless, &mut |_| Ok(())), Err(Error::Stopped)));
}
