//! Whether the headings are read by the right convention. Most things move roughly the way that they face.
//!
//! That they do not proves nothing. But drift, reversing and steps aside are not undone by any other
//! convention, while a misreading is, and in every direction. All angles here are in degrees.

use super::motion::{Motion, Stride};
use super::rivals::{Rival, Use, rivals};
use super::sample::Point;
use crate::poses::meaning::convention::{AngleUnit, Attitude, turned};
use crate::poses::meaning::describe;
use crate::poses::meaning::entry::Evidence;
use crate::poses::meaning::heading::{Angles, Direction};
use crate::poses::meaning::layout::Layout;
use crate::poses::options::{Axis, Options};
use rustc_hash::FxHashSet;

/// A mean error below this bears a reading out.
const SMALL_ERROR: f64 = 15.0;
/// One above this is more than ships drift.
const LARGE_ERROR: f64 = 40.0;
/// Rivals whose errors differ by less are as good as each other.
const SAME_ERROR: f64 = 3.0;
/// Directions this far apart count as different.
const DIRECTION_STEP: f64 = 30.0;
/// So many objects that keep going backwards are no longer taken to be reversing.
const MANY_REVERSING: usize = 3;
/// The same for objects that all keep to one side, or to the back.
const MANY_ASIDE: usize = 5;
/// From so many strides in so many directions on, even a loose fit is no chance.
const MANY_STRIDES: usize = 30;
const MANY_DIRECTIONS: usize = 4;
/// The mean of a unit vector is at least this long if it keeps its direction, and by this much longer than another's.
const STEADY: f64 = 0.75;
const STEADIER: f64 = 0.15;

/// How well headings fit the motion.
#[derive(Clone, Copy, Default)]
struct Fit {
    /// The mean angle between the two.
    error: f64,
    /// The mean of its cosine: 1 if they are the same, and 0 if they have nothing to do with each other.
    agreement: f64,
    /// The same two if going backwards is as good as going forwards, with the cosine of the double angle.
    error_of_axis: f64,
    agreement_of_axis: f64,
    /// The error if going sideways is as good too.
    error_of_sides: f64,
}

impl Fit {
    fn of(strides: &[&Stride<'_>], heading: impl Fn(&Point) -> Option<f64>) -> Self {
        let share = 1.0 / strides.len() as f64;
        let mut fit = Self::default();
        for stride in strides {
            let error = heading(stride.point).map_or(90.0, |heading| angle_between(heading, stride.course));
            let error_of_axis = error.min(180.0 - error);
            let cosine = error.to_radians().cos();
            fit.error += share * error;
            fit.agreement += share * cosine;
            fit.error_of_axis += share * error_of_axis;
            fit.agreement_of_axis += share * (2.0 * cosine * cosine - 1.0);
            fit.error_of_sides += share * error_of_axis.min(90.0 - error_of_axis);
        }
        fit
    }
}

fn angle_between(a: f64, b: f64) -> f64 {
    ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

/// The strides that have a heading, and how the reading fares on them.
struct Trial<'a> {
    strides: Vec<&'a Stride<'a>>,
    own: Fit,
    /// The number of different courses. Any convention fits one of them by chance now and then.
    directions: usize,
    /// The user has named the convention.
    is_stated: bool,
    has_north: bool,
}

impl<'a> Trial<'a> {
    fn new(motion: &'a Motion<'a>, is_stated: bool, has_north: bool) -> Option<Self> {
        let strides: Vec<&Stride<'_>> = motion.strides.iter().filter(|stride| stride.point.heading.is_some()).collect();
        let mut courses: Vec<f64> = Vec::new();
        for stride in &strides {
            if courses.iter().all(|&course| angle_between(course, stride.course) >= DIRECTION_STEP) {
                courses.push(stride.course);
            }
        }
        let own = Fit::of(&strides, |point| point.heading);
        (!strides.is_empty()).then_some(Self { strides, own, directions: courses.len(), is_stated, has_north })
    }

    fn paths(&self) -> impl Iterator<Item = &[&'a Stride<'a>]> {
        self.strides.chunk_by(|a, b| a.point.object == b.point.object)
    }

    /// Whether the objects move along their axes, and few of them mostly backwards.
    fn bears_out_reading(&self) -> bool {
        let goes_backwards = |path: &&[&Stride<'_>]| Fit::of(path, |point| point.heading).agreement < 0.0;
        self.own.error < SMALL_ERROR
            || (self.own.error_of_axis < SMALL_ERROR && self.paths().filter(goes_backwards).count() < MANY_REVERSING)
    }

    fn is_broad(&self) -> bool {
        self.strides.len() >= MANY_STRIDES && self.directions >= MANY_DIRECTIONS
    }

    fn is_far_better(&self, rival: &Rival, fit: Fit) -> bool {
        let own = self.own;
        let least_directions = match rival.usage {
            Use::Rare => 3,
            _ if self.is_stated => 3,
            Use::Unusual => 2,
            Use::Common => 1,
        };
        // A few objects may really go sideways or backwards, which a rival then fits only by chance.
        let keep_to_sides = own.error_of_sides < SMALL_ERROR;
        let is_chance = own.error_of_sides + SAME_ERROR < fit.error
            || (rival.usage == Use::Rare && self.paths().count() < MANY_ASIDE);
        if self.directions < least_directions || (keep_to_sides && is_chance) {
            return false;
        }
        // On the Earth, a lone course that differs a little from its heading is just drift.
        let least_error = if self.directions == 1 && self.has_north { LARGE_ERROR } else { SMALL_ERROR };
        let is_exact = own.error >= least_error && 8.0 * fit.error <= own.error;
        let most_error = if self.directions >= 3 { 25.0 } else { 10.0 };
        let is_close = own.error >= LARGE_ERROR && 3.0 * fit.error <= own.error && fit.error <= most_error;
        is_exact || is_close || (rival.usage != Use::Rare && self.is_likelier(fit))
    }

    /// People in a game face their way only loosely, but still far more than by chance.
    fn is_likelier(&self, fit: Fit) -> bool {
        const CLEARLY: f64 = 0.3;
        /// Three standard deviations of the cosine of a random angle.
        const BEYOND_CHANCE: f64 = 2.1;
        // Strides of one object in one direction are not independent.
        let witnesses: FxHashSet<(u64, i64)> =
            self.strides.iter().map(|stride| (stride.point.object, stride.course.div_euclid(90.0) as i64)).collect();
        let least = CLEARLY.max(BEYOND_CHANCE / (witnesses.len() as f64).sqrt());
        // Objects that keep to one angle with their axis, sideways or backwards, do not move by chance.
        let is_haphazard = self.own.agreement < 0.5 && self.own.agreement_of_axis.abs() < 0.6;
        let is_better = fit.agreement >= least && fit.agreement - self.own.agreement.max(0.0) >= CLEARLY;
        self.is_broad() && !self.is_stated && is_haphazard && is_better
    }

    /// Of the rivals that fit far better, the most common among the best.
    fn winner<'r>(&self, rivals: &'r [Rival]) -> Option<(&'r Rival, Fit)> {
        let fits = rivals.iter().map(|rival| (rival, Fit::of(&self.strides, |point| rival.heading(point))));
        let better: Vec<(&Rival, Fit)> = fits.filter(|&(rival, fit)| self.is_far_better(rival, fit)).collect();
        let least = better.iter().map(|(_, fit)| fit.error).min_by(f64::total_cmp)?;
        better.into_iter().find(|(_, fit)| fit.error <= least + SAME_ERROR)
    }

    /// Whether many objects move every way, and their headings have nothing to do with it.
    fn shows_no_relation(&self) -> bool {
        const CHANCE: f64 = 0.2;
        let is_sure = self.is_broad() && self.paths().count() >= MANY_DIRECTIONS;
        is_sure && self.own.agreement.abs() < CHANCE && self.own.agreement_of_axis.abs() < CHANCE
    }
}

/// The one warning about a table's headings, if there is a doubt.
pub(super) fn doubt(
    points: &[Point],
    motion: &Motion<'_>,
    layout: &Layout,
    evidence: &Evidence,
    options: &Options,
) -> Option<String> {
    let is_stated = options.mirrored
        || match layout.direction {
            Direction::Angles(_) => options.unit.is_some() || options.zero.is_some(),
            Direction::Quaternion(..) => options.forward.is_some(),
            _ => false,
        };
    let trial = Trial::new(motion, is_stated, layout.has_north);
    let is_borne_out = trial.as_ref().is_some_and(Trial::bears_out_reading);
    if let Direction::Quaternion(_, attitude) = layout.direction
        && options.up.is_none()
        && let Some(warning) = doubt_of_ground(points, attitude)
    {
        return Some(warning);
    }
    if let Some(trial) = trial.as_ref().filter(|_| !is_borne_out)
        && let Some((rival, fit)) = trial.winner(&rivals(layout, points, options.mirrored))
    {
        return Some(format!(
            "{}, but the objects move as if it were {}: give {}. The motion is {:.0}° off the heading on average, \
             and would be {:.0}°",
            reading(layout),
            rival.words,
            rival.flags,
            trial.own.error,
            fit.error
        ));
    }
    match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            doubt_of_angles(angles, points, trial.as_ref(), layout, evidence)
        }
        Direction::Quaternion(_, attitude) if !is_borne_out && options.forward.is_none() => {
            doubt_of_body(points, attitude).map(|rest| format!("{}, {rest}", reading(layout)))
        }
        // A velocity has no excuse.
        Direction::Velocity(_) => {
            let trial =
                trial.filter(|trial| trial.own.error >= LARGE_ERROR && trial.strides.len() >= MANY_DIRECTIONS)?;
            Some(format!(
                "{}, but the motion is {:.0}° off it on average, as if it were measured on the body: \
                 give --column vx= to take headings from the motion",
                reading(layout),
                trial.own.error
            ))
        }
        _ => None,
    }
}

/// How the heading is read, as the start of a warning.
fn reading(layout: &Layout) -> String {
    let columns = layout.quoted(&layout.direction.columns());
    match layout.direction {
        Direction::Angles(angles) | Direction::Either(angles, _) => {
            let convention = describe::convention(angles.convention, layout.has_north);
            format!("{} is read as {convention}", layout.quoted(&[angles.column]))
        }
        Direction::Quaternion(_, attitude) => format!("the heading is read along the body's {} axis", attitude.forward),
        _ => format!("the heading is read from {columns}"),
    }
}

fn doubt_of_angles(
    angles: Angles,
    points: &[Point],
    trial: Option<&Trial<'_>>,
    layout: &Layout,
    evidence: &Evidence,
) -> Option<String> {
    const MOST_CODE: f64 = 16.0;
    const NO_HEADINGS: &str = "give --column heading= if it is no heading";
    let reading = reading(layout);
    if evidence.has_fractional_angle && !evidence.has_large_angle {
        let refutes_radians = trial.is_some_and(|trial| {
            let radians =
                rivals(layout, points, false).into_iter().find(|rival| rival.is_in_radians(angles.convention));
            let fit = radians.map(|radians| Fit::of(&trial.strides, |point| radians.heading(point)));
            trial.own.error < SMALL_ERROR && fit.is_some_and(|fit| fit.error >= SMALL_ERROR.max(2.0 * trial.own.error))
        });
        let degrees = if layout.has_north { "--compass" } else { "--degrees" };
        return (!refutes_radians).then(|| format!("{reading}, but looks like radians: give --radians or {degrees}"));
    }
    if !angles.is_assumed || trial.is_some_and(Trial::bears_out_reading) {
        return None;
    }

    let values = || points.iter().filter(|point| point.heading.is_some()).map(|point| point.written_heading[0]);
    let are_small_and_whole = values().all(|value| value.fract() == 0.0 && value.abs() <= MOST_CODE);
    let different: FxHashSet<i64> = values().map(|value| value as i64).collect();
    let is_far_off = trial.is_some_and(|trial| trial.own.error >= LARGE_ERROR && trial.directions > 1);
    let is_unlikely = match angles.convention.unit {
        AngleUnit::Radians => (angles.is_vague || trial.is_some()) && different.iter().any(|&value| value != 0),
        AngleUnit::Degrees => is_far_off && different.len() > 1,
    };
    let unit = if angles.convention.unit == AngleUnit::Radians {
        "--radians"
    } else if layout.has_north {
        "--compass"
    } else {
        "--degrees"
    };
    if are_small_and_whole && is_unlikely {
        Some(format!("{reading}, but has only small whole numbers, as a code would: {NO_HEADINGS}, or else {unit}"))
    } else if !layout.is_ais && trial.is_some_and(Trial::shows_no_relation) {
        Some(format!("{reading}, but has nothing to do with how the objects move: {NO_HEADINGS}, or else {unit}"))
    } else {
        None
    }
}

/// The mean over the points of one coordinate of where their quaternions turn an axis.
fn mean_turned(points: &[Point], axis: usize, coordinate: usize, of_each: fn(f64) -> f64) -> f64 {
    let known: Vec<&[f64; 4]> =
        points.iter().filter(|point| point.written_heading != [0.0; 4]).map(|point| &point.written_heading).collect();
    let part = |quaternion: &[f64; 4]| {
        turned::<f64>(quaternion, axis, coordinate) / quaternion.iter().map(|part| part * part).sum::<f64>()
    };
    known.iter().map(|quaternion| of_each(part(quaternion))).sum::<f64>() / known.len() as f64
}

/// Bodies turn about the vertical, so that of all the world's axes it changes least as they see it.
/// That is y where the world is the first frame of a camera.
fn doubt_of_ground(points: &[Point], attitude: Attitude) -> Option<String> {
    let steadiness = |world: usize| {
        let seen = [0, 1, 2].map(|body| mean_turned(points, body, world, |part| part));
        seen.iter().map(|part| part * part).sum::<f64>().sqrt()
    };
    let [x, y, z] = [0, 1, 2].map(steadiness);
    (attitude.plane == [0, 1] && y > STEADY && y > x && y > z + STEADIER).then(|| {
        "the ground is read as the plane of x and y, but the body turns about y: give --up -y --forward z for a \
         camera's frame, --up y if y points up, or else --up z"
            .to_owned()
    })
}

/// A body with x ahead has z for its vertical. One that holds another axis upright is most likely a camera.
fn doubt_of_body(points: &[Point], attitude: Attitude) -> Option<String> {
    let vertical = 3 - attitude.plane[0] - attitude.plane[1];
    let [x, y, z] = [0, 1, 2].map(|axis| mean_turned(points, axis, vertical, f64::abs));
    let upright = if x > y { Axis::X } else { Axis::Y };
    (x.max(y) > z).then(|| {
        format!(
            "but its {upright} axis is upright and its z axis is not, as in a camera: give --forward z if it looks \
             along z, or else --forward with the axis that looks ahead"
        )
    })
}
