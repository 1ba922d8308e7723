//! One object, for as long as it reports without a gap that is too long to bridge.

use super::report::{Report, Time};
use crate::poses::{Leg, State, Surface, position};
use opra_geom::{Facing, Pose};
use std::sync::Arc;

/// A speed may be below the least by this part of it. So exactly the least is enough, however it rounds.
const SPEED_SLACK: f64 = 1e-9;

/// How tracks are made from reports.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) surface: Surface,
    /// In ticks.
    pub(crate) max_gap: i128,
    pub(crate) min_speed: f64,
}

impl Rules {
    fn is_too_slow(&self, speed: Option<f64>) -> bool {
        speed.is_some_and(|speed| speed < self.min_speed * (1.0 - SPEED_SLACK))
    }
}

pub(super) struct Track {
    pub(super) object: u32,
    /// The pose at the time `settled_at`.
    pub(super) state: State,
    pub(super) settled_at: i128,
    /// The time of the latest report.
    pub(super) reported: Time,
    /// The time of the one before, if the track had one.
    pub(super) reported_before: Option<Time>,
    /// The number of the next report, unless the track ends with the latest.
    pub(super) next: Option<u64>,
    /// The way to the next report. It is made when first needed, which in a log of frames is never.
    pub(super) leg: Option<Arc<Leg>>,
    /// The heading that the motion gives on reaching the next report.
    arrival: Facing,
    /// The speed of that motion, if there is a least speed to compare it with.
    pace: Option<f64>,
}

impl Track {
    /// A track that has yet to [`take`](Self::take) its first report.
    pub(super) fn new(object: u32, time: &Time) -> Self {
        Self {
            object,
            state: State::new(Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown }),
            settled_at: 0,
            reported: time.clone(),
            reported_before: None,
            next: None,
            leg: None,
            arrival: Facing::Unknown,
            pace: None,
        }
    }

    /// Turns a reported pose along its motion if it faces that, and takes its heading away if it is too slow.
    /// The last report of a track has no motion of its own, and keeps that which led to it.
    pub(super) fn heed_motion(&mut self, report: &mut Report, next: Option<&Report>, rules: &Rules) {
        if let Some(next) = next
            && rules.min_speed > 0.0
        {
            let distance = rules.surface.distance(position(&report.pose), position(&next.pose));
            self.pace = Some(distance / next.time.since(&report.time));
        }
        if report.faces_motion {
            report.pose.facing = match next {
                Some(next) => {
                    let [departure, arrival] = rules.surface.courses(&report.pose, &next.pose);
                    self.arrival = arrival;
                    departure
                }
                None => self.arrival.clone(),
            };
        }
        if rules.is_too_slow(report.speed.or(self.pace)) {
            report.pose.facing = Facing::Unknown;
        }
    }

    /// Makes a report the latest.
    #[inline]
    pub(super) fn take(&mut self, report: Report, next: Option<u64>) {
        self.settled_at = report.time.ticks();
        let before = std::mem::replace(&mut self.reported, report.time);
        // A new track has the time of its first report already.
        self.reported_before = (before.ticks() < self.settled_at).then_some(before);
        self.next = next;
        self.leg = None;
        self.state = State::new(report.pose);
    }

    /// The way from the latest report to the next. The state must still be that of the latest.
    pub(super) fn leg_to(&self, next: &Report, rules: &Rules) -> Arc<Leg> {
        let facing = if rules.is_too_slow(next.speed) {
            Facing::Unknown
        } else if next.faces_motion {
            self.arrival.clone()
        } else {
            next.pose.facing.clone()
        };
        let ends = [self.state.pose(), Pose { facing, ..next.pose.clone() }];
        Leg::new(rules.surface, ends, next.time.ticks() - self.reported.ticks())
    }
}
