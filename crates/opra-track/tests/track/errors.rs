//! A label holds every relation within the errors, and little more.

use crate::common::{m, pose, random};
use geographiclib_rs::{DirectGeodesic, Geodesic};
use opra_geom::float::{self, Point, Tolerance};
use opra_geom::{Facing, Pose};
use opra_relation::{BaseRelation, Granularity};
use opra_track::{Label, Observer, State, Surface};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::collections::HashSet;
use std::f64::consts::TAU;

fn label(observer: Observer, poses: [[f64; 3]; 2]) -> Label {
    observer.label(&State::new(pose(poses[0])), &State::new(pose(poses[1])))
}

/// From −1 to 1, and often at either end, where a bound is tested most.
fn share(random: &mut ChaCha8Rng) -> f64 {
    random.random_range(-1.5..1.5_f64).clamp(-1.0, 1.0)
}

/// Whole numbers, so that many lie on rays or share a position, and errors with them.
fn case(random: &mut ChaCha8Rng) -> (Granularity, [[f64; 3]; 2], f64, f64) {
    let mut pick = |values: &[f64]| values[random.random_range(0..values.len())];
    let (granularity, degrees) = (pick(&[1.0, 2.0, 3.0, 4.0, 8.0]), pick(&[0.0, 0.0, 1.0, 15.0, 45.0, 100.0, 180.0]));
    let distance = pick(if degrees == 0.0 { &[0.1, 0.7, 1.5] } else { &[0.0, 0.0, 0.1, 0.7, 1.5] });
    let poses = [(); 2].map(|()| {
        [(4, 1.0), (4, 1.0), (24, 15.0)].map(|(count, step)| f64::from(random.random_range(0..count)) * step)
    });
    (m(granularity as u32), poses, degrees, distance)
}

#[test]
fn the_true_relation_is_in_the_label() {
    let mut random = random(1);
    for _ in 0..1500 {
        let (m, poses, degrees, distance) = case(&mut random);
        let label = label(Observer::new(m, Surface::Plane).with_errors(degrees, distance).unwrap(), poses);
        for _ in 0..12 {
            let truth = poses.map(|[x, y, heading]| {
                let (along, shift) =
                    (f64::from(random.random_range(0..16)) * TAU / 16.0, share(&mut random) * distance);
                let shift = if along.sin() * along.cos() == 0.0 { shift } else { shift * (1.0 - 1e-7) };
                [x + shift * along.cos(), y + shift * along.sin(), heading + share(&mut random) * degrees]
            });
            let [a, b] = truth.map(|truth| pose(truth).to_point().unwrap());
            let relation = opra_geom::qualify(m, &a, &b, Tolerance::NONE).relation;
            assert!(
                label.contains(relation),
                "{poses:?} ±{degrees}° ±{distance}: {truth:?} is {relation:?}, not in {label}"
            );
        }
    }
}

/// The relations of poses within the errors, by trying every half sector for the line and both headings.
fn reachable(m: Granularity, [a, b]: [[f64; 3]; 2], degrees: f64, distance: f64) -> HashSet<BaseRelation> {
    let (step, length) = (45.0 / f64::from(m.get()), (b[0] - a[0]).hypot(b[1] - a[1]));
    let line = (b[1] - a[1]).atan2(b[0] - a[0]).to_degrees();
    let sway = if 2.0 * distance < length { (2.0 * distance / length).asin().to_degrees() } else { 180.0 };
    // The ends of a range, and the angles within it that lie a whole number of steps from an anchor.
    let tries = |centre: f64, reach: f64, anchors: &[f64]| {
        let grid = anchors
            .iter()
            .flat_map(|anchor| (-24 * m.get() as i32..24 * m.get() as i32).map(move |k| anchor + f64::from(k) * step));
        grid.filter(|angle| (angle - centre).abs() < reach).chain([centre - reach, centre + reach]).collect::<Vec<_>>()
    };
    let classify = |to: [f64; 2], first: f64, second: f64| {
        let (a, b) = (Point::new(0.0, 0.0, first.to_radians()), Point::new(to[0], to[1], second.to_radians()));
        float::classify(m, &a, &b, Tolerance::ROUNDING).unwrap()
    };
    let mut found = HashSet::new();
    let mut lines = tries(line, sway, &[a[2] - degrees, a[2] + degrees, b[2] - degrees, b[2] + degrees]);
    lines.sort_by(f64::total_cmp);
    lines.extend(lines.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect::<Vec<_>>());
    lines.sort_by(f64::total_cmp);
    lines.dedup();
    for &line in lines.iter().filter(|_| length + distance > 0.0) {
        let (to, seconds) = ([line.to_radians().cos(), line.to_radians().sin()], tries(b[2], degrees, &[line]));
        for first in tries(a[2], degrees, &[line]) {
            found.extend(seconds.iter().map(|&second| classify(to, first, second)));
        }
    }
    if length <= 2.0 * distance {
        found.extend(tries(b[2] - a[2], 2.0 * degrees, &[0.0]).into_iter().map(|turn| classify([0.0; 2], 0.0, turn)));
    }
    found
}

#[test]
fn the_label_has_nothing_that_a_hair_more_of_error_would_not_reach() {
    let mut random = random(2);
    for _ in 0..250 {
        let (m, poses, degrees, distance) = case(&mut random);
        let m = m.min(crate::common::m(4));
        let label = label(Observer::new(m, Surface::Plane).with_errors(degrees, distance).unwrap(), poses);
        let reachable = reachable(m, poses, degrees * 1.0001, distance * 1.0001);
        let spurious: Vec<_> = label.relations().filter(|relation| !reachable.contains(relation)).collect();
        assert!(spurious.is_empty(), "{poses:?} ±{degrees}° ±{distance}: {spurious:?}");
    }
}

#[test]
fn on_the_earth_the_true_relation_is_in_the_label() {
    let (mut random, earth) = (random(3), Geodesic::wgs84());
    let moved = |[lon, lat, _]: [f64; 3], azimuth: f64, metres: f64, heading: f64| {
        let (lat, lon): (f64, f64) = earth.direct(lat, lon, azimuth, metres);
        [lon, lat, heading]
    };
    for case in 0..1200 {
        let exact = Observer::new(m([4, 64, 512][case % 3]), Surface::Earth);
        let (degrees, metres) = ([0.0, 2.0][case % 2], [5.0, 300.0, 2e4, 1e5][case / 6 % 4]);
        let a = [random.random_range(-180.0..180.0), share(&mut random) * 89.5, random.random_range(0.0..360.0)];
        let length = 10_f64.powf(random.random_range(1.0..7.3));
        let poses = [a, moved(a, random.random_range(0.0..360.0), length, random.random_range(0.0..360.0))];
        let wide = label(exact.with_errors(degrees, metres).unwrap(), poses);
        for _ in 0..8 {
            let truth = poses.map(|given| {
                moved(
                    given,
                    random.random_range(0.0..360.0),
                    share(&mut random) * (metres - 1e-3),
                    given[2] + share(&mut random) * degrees,
                )
            });
            assert!(
                wide.contains(label(exact, truth).single().unwrap()),
                "{poses:?} ±{degrees}° ±{metres} m: {truth:?}"
            );
        }
    }
}

#[test]
fn on_the_earth_a_small_error_adds_only_the_near_sectors() {
    let observer = Observer::new(m(4), Surface::Earth);
    // The second lies 1,113 m east of the first, and both face north.
    let poses = [[0.0, 0.0, 90.0], [0.01, 0.0, 100.0]];
    assert_eq!(label(observer, poses).to_string(), "12_3");
    assert_eq!(label(observer.with_errors(0.0, 20.0).unwrap(), poses).to_string(), "(11_3 12_3 13_3)");
    assert_eq!(label(observer.with_errors(0.0, 150.0).unwrap(), poses).to_string(), "(11_3 12_3 13_3 13_4 13_5)");
}

#[test]
fn each_end_of_a_geodesic_has_its_own_bearing() {
    // Along a parallel in the north, each sees the other to the north of due east or west.
    let facing_north = |lon: i64| State::new(Pose { x: lon.into(), y: 60.into(), facing: Facing::Compass(0.into()) });
    let observer = Observer::new(m(2), Surface::Earth);
    assert_eq!(observer.label(&facing_north(175), &facing_north(-175)).to_string(), "7_1");
    assert_eq!(observer.label(&facing_north(180), &facing_north(-180)).to_string(), "s_0");
}

#[test]
fn an_unknown_heading_leaves_its_side_open() {
    let observer = Observer::new(m(2), Surface::Plane);
    let text = |observer, b: [f64; 3]| label(observer, [[0.0, 0.0, f64::NAN], b]).to_string();
    assert_eq!(text(observer, [1.0, 0.0, 90.0]), "?_2");
    assert_eq!(text(observer, [1.0, 0.0, f64::NAN]), "?_?");
    assert_eq!(text(observer, [0.0, 0.0, 90.0]), "s_?");
    assert_eq!(text(observer.with_errors(1.0, 0.0).unwrap(), [1.0, 0.0, 90.0]), "(?_1 ?_2 ?_3)");
    assert_eq!(text(observer.with_errors(0.0, 1.0).unwrap(), [1.0, 0.0, 90.0]), "?");
}

#[test]
fn errors_out_of_range_are_refused() {
    for (degrees, distance) in [(-1.0, 0.0), (181.0, 0.0), (f64::NAN, 0.0), (0.0, -1.0), (0.0, f64::INFINITY)] {
        assert!(Observer::new(m(2), Surface::Plane).with_errors(degrees, distance).is_err());
    }
    assert!(Observer::new(m(1025), Surface::Plane).with_errors(1.0, 0.0).is_err());
}
