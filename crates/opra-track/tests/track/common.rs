use opra_geom::{Facing, Number, Pose};
use opra_relation::Granularity;
use opra_track::{Observer, Report, Surface, Time, Tracker};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

pub fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// The value to nine decimals.
pub fn number(value: f64) -> Number {
    Number::Decimal { digits: (value * 1e9).round() as i64, power: -9 }
}

/// A heading of NaN is unknown.
pub fn pose([x, y, degrees]: [f64; 3]) -> Pose {
    Pose {
        x: number(x),
        y: number(y),
        facing: if degrees.is_nan() { Facing::Unknown } else { Facing::Degrees(number(degrees)) },
    }
}

pub fn report(object: u32, time: i32, place: [f64; 3]) -> Report {
    Report::new(object, Time::new(i128::from(time) * Time::TICKS, &time.to_string()), pose(place))
}

pub fn tracker(granularity: u32, max_gap: f64) -> Tracker {
    Tracker::new(Observer::new(m(granularity), Surface::Plane), max_gap)
}

pub fn in_order(reports: &[Report]) -> impl Iterator<Item = std::io::Result<Report>> {
    let mut reports = reports.to_vec();
    reports.sort_by_key(|report| report.time.ticks());
    reports.into_iter().map(Ok)
}
