//! Doubts about positions and times that the headings cannot raise, since they would fit either way.

use super::motion::{Motion, quantile};
use super::sample::Sample;
use crate::poses::meaning::layout::Layout;
use crate::poses::meaning::names::{Role, SIZE};
use crate::poses::meaning::row::is_on_earth;
use crate::poses::options::Options;

/// In degrees, about 300 m: more than a step between two fixes, and than an airliner flies in a second.
const LONG_STEP_IN_DEGREES: f64 = 0.003;
/// A body whose z is mostly below minus this, in metres, is either far under the ground or flying with z down.
const DEPTH: f64 = 0.5;

pub(super) fn doubts(sample: &Sample, motion: &Motion<'_>, layout: &Layout, options: &Options) -> Vec<String> {
    let mut warnings = Vec::new();
    let [x, y] = layout.place.columns;
    let position = layout.quoted(&[x, y]);
    let is_plain_plane = !layout.place.is_on_earth && !layout.y_down && !layout.is_ned;
    if is_plain_plane
        && layout.length.is_none()
        && !layout.is_given(Role::X)
        && look_like_degrees(sample, motion, layout)
    {
        warnings.push(format!(
            "{position} are read as a plane, but look like degrees of longitude and latitude: \
             give {} {} for the Earth, or {} for a plane",
            layout.flag("lon", x),
            layout.flag("lat", y),
            layout.flag("x", x)
        ));
    } else if is_plain_plane && options.up.is_none() && looks_like_ned(sample, layout) {
        warnings.push(format!(
            "z is below zero, as in a frame of north, east and down, in which {position} are read mirrored: \
             give --ned if z points down, or --up z if it points up"
        ));
    }
    if options.up.is_none() && !layout.place.is_on_earth && !layout.is_ned && lies_on_x_and_z(sample) {
        warnings.push(format!(
            "the ground is read as the plane of {position}, but the objects spread along x and z: \
             give --up y or --up -y, or else --up z"
        ));
    }
    if is_plain_plane && options.up.is_none() && layout.length.is_some_and(|unit| unit.name() == "px") {
        warnings.push(format!("{position} are pixels, but read with y up: give --y-down for an image, or else --up z"));
    }
    if layout.may_be_corner() {
        let size: Vec<usize> = SIZE.iter().filter_map(|&role| layout.column_of(role)).collect();
        warnings.push(format!(
            "{position} beside {} may be the corner of a box: give --box for its centre, and --y-down if y grows \
             downwards; or {} if they are the centre",
            layout.quoted(&size),
            layout.flag("x", x)
        ));
    }
    warnings.extend(doubt_of_times(&sample.plain_times, layout));
    warnings
}

fn doubt_of_times(times: &[f64], layout: &Layout) -> Option<String> {
    let timing = layout.timing()?;
    let why = if timing.format.unit.is_none() && look_like_a_clock(times) {
        "skips from 59 to 00 as a clock does: give --time-unit hhmmss"
    } else if start_anew_at_midnight(times) {
        "goes from 86400 to 0 as seconds since midnight do: add a column `date`"
    } else {
        return None;
    };
    Some(format!("{} is read as a number that only grows, but {why}", layout.quoted(&[timing.column])))
}

/// Whether numbers lie at both ends of the seconds of a day, and none in its middle.
fn start_anew_at_midnight(times: &[f64]) -> bool {
    const HOUR: f64 = 3600.0;
    const DAY: f64 = 24.0 * HOUR;
    const NEAR: f64 = 300.0;
    let has = |range: std::ops::Range<f64>| times.iter().any(|time| range.contains(time));
    let are_of_a_night = times.iter().all(|time| (0.0..DAY).contains(time)) && !has(8.0 * HOUR..16.0 * HOUR);
    are_of_a_night && has(0.0..NEAR) && has(DAY - NEAR..DAY)
}

/// Degrees are far from zero, and differ by little: the positions of a scene, and still more those of a path.
fn look_like_degrees(sample: &Sample, motion: &Motion<'_>, layout: &Layout) -> bool {
    let points = &sample.points;
    // A stray fix does not count.
    let corner = |share: f64| {
        [0, 1].map(|axis| quantile(points.iter().map(|point| point.position[axis]).collect(), share).unwrap_or(0.0))
    };
    let [low, high] = [corner(0.02), corner(0.98)];
    let extent = (high[0] - low[0]).max(high[1] - low[1]);
    let offset = low[0].midpoint(high[0]).abs().max(low[1].midpoint(high[1]).abs());
    let are_in_range = |swap: bool| [low, high].iter().all(|&[x, y]| is_on_earth(if swap { [y, x] } else { [x, y] }));
    if extent == 0.0 || offset < 2.0 || !(are_in_range(false) || are_in_range(true)) {
        return false;
    }
    let has_several_objects = points.iter().any(|point| point.object != points[0].object);
    let usual = |values: Vec<f64>| quantile(values, 0.5).unwrap_or(f64::INFINITY);
    let step = usual(motion.strides.iter().map(|stride| stride.step).collect());
    let speed = usual(motion.strides.iter().map(|stride| stride.speed).collect());

    let is_a_speck = extent <= 0.2 && offset >= 100.0 * extent && (has_several_objects || step.is_finite());
    let takes_tiny_steps = step <= LONG_STEP_IN_DEGREES && extent <= 5.0 && offset >= 10.0 * extent;
    let crawls = sample.counts_seconds() && speed <= LONG_STEP_IN_DEGREES && offset >= 2.0 * extent;
    layout.is_ais || is_a_speck || takes_tiny_steps || crawls
}

/// A frame that is tied to the Earth, or has a vertical speed, is that of something that may fly.
fn looks_like_ned(sample: &Sample, layout: &Layout) -> bool {
    let may_fly = [Role::Lat, Role::Vz].iter().any(|&role| layout.has_column_for(role));
    let height = |share: f64| quantile(sample.heights.clone(), share).unwrap_or(0.0);
    may_fly && height(0.5) < -DEPTH && height(0.95) < DEPTH
}

/// Heights differ far less than the coordinates of the ground.
fn lies_on_x_and_z(sample: &Sample) -> bool {
    const FAR_WIDER: f64 = 10.0;
    let spread = |values: Vec<f64>| Some(quantile(values.clone(), 0.98)? - quantile(values, 0.02)?);
    let Some(z) = spread(sample.heights.clone()) else { return false };
    let [x, y] = [0, 1].map(|axis| spread(sample.points.iter().map(|point| point.position[axis]).collect()));
    let (Some(x), Some(y)) = (x, y) else { return false };
    // A road along x may climb a little, and a lift goes nowhere else.
    x.min(z) > FAR_WIDER * y && x.min(z) * FAR_WIDER > x.max(z)
}

/// Whether numbers are all times of day, and skip the 40 that no minute has, but little else.
fn look_like_a_clock(times: &[f64]) -> bool {
    const SKIPPED: f64 = 40.0;
    const LAST_CLOCK: f64 = 240_000.0;
    let is_clock =
        |time: &f64| (0.0..=LAST_CLOCK).contains(time) && *time as u32 % 100 < 60 && *time as u32 % 10_000 < 6_000;
    if !times.iter().all(is_clock) {
        return false;
    }
    let mut times = times.to_vec();
    times.sort_by(f64::total_cmp);
    times.dedup();
    let pairs = || times.iter().zip(times.iter().skip(1));
    let usual_step = quantile(pairs().map(|(a, b)| b - a).filter(|&step| step < SKIPPED).collect(), 0.5);
    let seconds = |time: f64| time % 100.0;
    let turns_minute =
        |(&a, &b): (&f64, &f64), step: f64| b - a > SKIPPED && seconds(b) + 60.0 - seconds(a) <= 2.0 * step;
    let passes_midnight =
        times.first().is_some_and(|&first| first < 100.0) && times.last().is_some_and(|&last| last >= 235_900.0);
    usual_step.is_some_and(|step| step <= 10.0 && (passes_midnight || pairs().any(|pair| turns_minute(pair, step))))
}
