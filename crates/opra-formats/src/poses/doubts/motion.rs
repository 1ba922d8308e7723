//! Where the objects of a sample plainly move, and which way.
//!
//! The fixes of an object that stands wander about, and those of a slow one hardly less. So a *stride*
//! counts only if four legs in a row have nearly the same velocity, and legs span as many rows as that takes.

use super::sample::Point;

const LEGS: usize = 4;
/// The rows that a leg may span.
const SPANS: [usize; 4] = [1, 3, 9, 27];
/// How far a leg's velocity may be from that of the whole stride, as a share of it.
const UNEVENNESS: f64 = 0.4;
/// A stride below this share of the fast ones' speed may be the drift of a filter.
const CRAWLING: f64 = 0.15;
/// Noise makes a steady stride in about so many rows.
const ROWS_A_CHANCE: usize = 100;

/// A stretch of steady motion.
pub(super) struct Stride<'a> {
    /// The point in its middle.
    pub(super) point: &'a Point,
    /// In degrees counter-clockwise from the x axis.
    pub(super) course: f64,
    pub(super) speed: f64,
    /// From one row to the next.
    pub(super) step: f64,
}

pub(super) struct Motion<'a> {
    /// By object, and then by time.
    pub(super) strides: Vec<Stride<'a>>,
}

impl<'a> Motion<'a> {
    /// `points` are in order of object and time.
    pub(super) fn of(points: &'a [Point], is_on_earth: bool) -> Self {
        let paths = || points.chunk_by(|a, b| a.object == b.object);
        let mut strides = Vec::new();
        for span in SPANS {
            let mut found = Vec::new();
            for window in paths().flat_map(|path| path.windows(LEGS * span + 1)) {
                found.extend(stride(window, span, is_on_earth));
            }
            // Longer legs cut corners, so they have to show much more.
            if found.len() > 2 * strides.len() && found.len() * ROWS_A_CHANCE >= points.len() {
                strides = found;
            }
            if 2 * strides.len() >= points.len() {
                break;
            }
        }
        // A short path has to do with the legs that it has, where there is little else.
        let short_paths: Vec<&[Point]> = paths().filter(|path| (2..=LEGS).contains(&path.len())).collect();
        if short_paths.len() > strides.len() {
            strides.extend(short_paths.iter().filter_map(|path| stride(path, 1, is_on_earth)));
        }

        let fast = quantile(strides.iter().map(|stride| stride.speed).collect(), 0.75).unwrap_or(0.0);
        strides.retain(|stride| stride.speed >= CRAWLING * fast);
        Self { strides }
    }
}

/// The stride along every `span`th point, if it is steady.
fn stride(points: &[Point], span: usize, is_on_earth: bool) -> Option<Stride<'_>> {
    let legs = (points.len() - 1) / span;
    let middle = &points[legs / 2 * span];
    let shrinking = if is_on_earth { middle.position[1].to_radians().cos() } else { 1.0 };
    let velocity = |from: &Point, to: &Point| {
        let time = to.time - from.time;
        [(to.position[0] - from.position[0]) * shrinking / time, (to.position[1] - from.position[1]) / time]
    };
    let (first, last) = (points.first()?, points.last()?);
    let [vx, vy] = velocity(first, last);
    let squared_speed = vx * vx + vy * vy;
    for leg in 0..legs {
        let [x, y] = velocity(&points[leg * span], &points[(leg + 1) * span]);
        let is_even = (x - vx).powi(2) + (y - vy).powi(2) < UNEVENNESS * UNEVENNESS * squared_speed;
        if !is_even {
            return None;
        }
    }
    let speed = squared_speed.sqrt();
    let step = speed * (last.time - first.time) / (points.len() - 1) as f64;
    Some(Stride { point: middle, course: vy.atan2(vx).to_degrees(), speed, step })
}

/// The value that this share of the values does not exceed.
pub(super) fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    let place = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}
