//! A pose at one instant, reported or interpolated: floats at hand, and exact numbers when asked.

use super::surface::{Surface, position, short_turn};
use opra_geom::{BigInt, BigRational, Facing, Number, Pose, RationalPoint};
use std::sync::{Arc, OnceLock};

/// What reading and interpolating can put a float off by, as a part of its size.
const RELATIVE_SLACK: f64 = 4e-15;
/// Degrees. A turn this large may have gone either way, so the heading during it is unknown.
const ABOUT_TURN: f64 = 180.0 - 1e-9;

/// A pose that is ready to be related to others.
#[derive(Clone, Debug)]
pub struct State {
    pub(crate) position: [f64; 2],
    /// What `position` can be off by.
    pub(crate) slack: f64,
    /// Degrees counter-clockwise from the x axis, in `[0, 360]`.
    pub(crate) heading: Option<f64>,
    origin: Origin,
    exact: OnceLock<Box<RationalPoint>>,
}

#[derive(Clone, Debug)]
enum Origin {
    Reported(Pose),
    /// On a leg, `elapsed` ticks after its start.
    Interpolated {
        leg: Arc<Leg>,
        elapsed: i128,
    },
}

/// An even motion from one report to the next. The heading turns the short way.
#[derive(Debug)]
pub(crate) struct Leg {
    ends: [Pose; 2],
    ticks: i128,
    start: [f64; 2],
    step: [f64; 2],
    slack: f64,
    /// `None` if the heading on the way is unknown.
    turn: Option<Turn>,
}

/// In degrees.
#[derive(Clone, Copy, Debug)]
struct Turn {
    from: f64,
    by: f64,
}

impl State {
    /// The state of an object that has this pose.
    #[inline(always)]
    pub fn new(pose: Pose) -> Self {
        let position = position(&pose);
        let heading = pose.facing.degrees();
        Self { position, slack: slack(position), heading, origin: Origin::Reported(pose), exact: OnceLock::new() }
    }

    /// x and y, or longitude and latitude.
    pub fn position(&self) -> [f64; 2] {
        self.position
    }

    /// Radians counter-clockwise from the x axis, if the heading is known.
    pub fn heading(&self) -> Option<f64> {
        self.heading.map(f64::to_radians)
    }

    /// The exact o-point on the plane. If the heading is unknown, it faces along the x axis.
    pub fn exact(&self) -> &RationalPoint {
        self.exact.get_or_init(|| {
            let mut pose = self.pose();
            if self.heading.is_none() {
                pose.facing = Facing::Degrees(0.into());
            }
            Box::new(pose.to_point().expect("the heading is known"))
        })
    }

    /// The pose in exact numbers.
    pub(crate) fn pose(&self) -> Pose {
        match &self.origin {
            Origin::Reported(pose) => pose.clone(),
            Origin::Interpolated { leg, elapsed } => leg.exact_pose(*elapsed, self.heading),
        }
    }
}

fn slack([x, y]: [f64; 2]) -> f64 {
    (x.abs() + y.abs()) * RELATIVE_SLACK + f64::MIN_POSITIVE
}

impl Leg {
    pub(crate) fn new(surface: Surface, ends: [Pose; 2], ticks: i128) -> Arc<Self> {
        let start = position(&ends[0]);
        let end = position(&ends[1]);
        let turn = Turn::between(&ends[0].facing, &ends[1].facing);
        Arc::new(Self { ends, ticks, start, step: surface.step(start, end), slack: slack(start) + slack(end), turn })
    }

    /// The state so many ticks after the start.
    pub(crate) fn state(self: &Arc<Self>, elapsed: i128) -> State {
        let part = elapsed as f64 / self.ticks as f64;
        State {
            position: [0, 1].map(|axis| self.start[axis] + part * self.step[axis]),
            slack: self.slack,
            heading: self.turn.map(|turn| (turn.from + part * turn.by).rem_euclid(360.0)),
            origin: Origin::Interpolated { leg: Arc::clone(self), elapsed },
            exact: OnceLock::new(),
        }
    }

    /// A heading stays exact if it is steady or in degrees. Otherwise `heading` defines it.
    fn exact_pose(&self, elapsed: i128, heading: Option<f64>) -> Pose {
        let part = Number::from(BigRational::new(elapsed.into(), self.ticks.into()));
        let along = |first: &Number, change: Number| first + &(&part * &change);
        let [a, b] = &self.ends;
        let facing = match (&a.facing, &b.facing) {
            (first, last) if first == last => first.clone(),
            // Parallel vectors. Were they opposite, the heading would be unknown, and this one not used.
            (Facing::Vector(ax, ay), Facing::Vector(bx, by)) if ax * by == ay * bx => a.facing.clone(),
            (Facing::Degrees(first), Facing::Degrees(last)) => Facing::Degrees(along(first, exact_turn(first, last))),
            (Facing::Compass(first), Facing::Compass(last)) => Facing::Compass(along(first, exact_turn(first, last))),
            _ => heading.and_then(Number::from_f64).map_or(Facing::Unknown, Facing::Degrees),
        };
        Pose { x: along(&a.x, &b.x - &a.x), y: along(&a.y, &b.y - &a.y), facing }
    }
}

impl Turn {
    fn between(first: &Facing, last: &Facing) -> Option<Self> {
        let from = first.degrees()?;
        let by = short_turn(last.degrees()? - from);
        (by.abs() < ABOUT_TURN).then_some(Self { from, by })
    }
}

/// The short way from one heading in degrees to another.
fn exact_turn(first: &Number, last: &Number) -> Number {
    let turn = (last - first).to_ratio();
    let whole = BigInt::from(360);
    (&turn - (&turn / &whole).round() * whole).into()
}
