//! Two vessels that follow a rule set, and the relations that they pass through.

use crate::rules::{RuleSet, granularity};
use opra::BaseRelation;
use opra::geometry::float::{self, Point, Tolerance};
use std::cmp::Ordering;

/// Lengths are in metres and times in seconds.
pub const SAFE_DISTANCE: f64 = 100.0;
/// The rules apply within this range.
const RANGE: f64 = 1000.0;
const DEGREES_A_SECOND: f64 = 1.5;
/// A's speed.
const SPEED: f64 = 5.0;
/// Halvings of a second in which to look for the relations between two that differ.
const HALVINGS: u32 = 36;

/// Two vessels, A heading north, on courses that meet.
#[derive(Clone, Copy, Debug)]
pub struct Encounter {
    /// B's course, in degrees counter-clockwise from A's.
    pub course: f64,
    /// B's speed over A's.
    pub speed: f64,
    /// How close they would pass if neither turned. The sign gives the side.
    pub miss: f64,
    /// A's priority against B's.
    pub rank: Ordering,
}

pub struct Voyage {
    /// Both vessels, each second.
    pub track: Vec<[Point; 2]>,
    /// From A to B, each relation once for each time that it is entered.
    pub relations: Vec<BaseRelation>,
    /// The place in `track` where they are closest, and the distance there.
    pub closest: (usize, f64),
}

impl Encounter {
    /// Both vessels as they come within range.
    fn start(&self) -> [Point; 2] {
        let (north, course) = (90.0_f64.to_radians(), (90.0 + self.course).to_radians());
        let (x, y) = (self.speed * course.cos(), self.speed * course.sin() - 1.0);
        let (ahead, aside) = (RANGE / x.hypot(y), self.miss / x.hypot(y));
        [Point::new(0.0, 0.0, north), Point::new(-x * ahead - y * aside, -y * ahead + x * aside, course)]
    }

    /// Sails until the two are out of range again, or have collided.
    pub fn sail(&self, rules: &RuleSet) -> Voyage {
        let mut now = self.start();
        let mut voyage = Voyage { track: vec![now], relations: vec![relation(now)], closest: (0, distance(now)) };
        while (SAFE_DISTANCE / 5.0..1.1 * RANGE).contains(&distance(now)) && voyage.track.len() < 1500 {
            let advance = |vessel: Point, seen: BaseRelation, rank: Ordering, speed: f64| {
                let heading = vessel.heading + rules.helm(seen, rank) * DEGREES_A_SECOND.to_radians();
                Point::new(
                    vessel.position.x + speed * heading.cos(),
                    vessel.position.y + speed * heading.sin(),
                    heading,
                )
            };
            let seen = relation(now);
            let next = [
                advance(now[0], seen, self.rank, SPEED),
                advance(now[1], opra::converse(seen), self.rank.reverse(), SPEED * self.speed),
            ];
            record(now, next, HALVINGS, &mut voyage.relations);
            if distance(next) < voyage.closest.1 {
                voyage.closest = (voyage.track.len(), distance(next));
            }
            voyage.track.push(next);
            now = next;
        }
        voyage
    }
}

/// A ray is crossed in an instant, so fixed steps would jump over it. Halving finds it, without
/// asking the neighbourhood graph what to expect.
fn record(from: [Point; 2], to: [Point; 2], halvings: u32, relations: &mut Vec<BaseRelation>) {
    if relation(from) == relation(to) {
        return;
    }
    if halvings == 0 {
        relations.push(relation(to));
    } else {
        let middle = [0, 1].map(|v| Point {
            position: from[v].position.lerp(&to[v].position, 0.5),
            heading: from[v].heading.midpoint(to[v].heading),
        });
        record(from, middle, halvings - 1, relations);
        record(middle, to, halvings - 1, relations);
    }
}

fn relation([a, b]: [Point; 2]) -> BaseRelation {
    float::classify(granularity(), &a, &b, Tolerance::ROUNDING).expect("positions stay finite")
}

fn distance([a, b]: [Point; 2]) -> f64 {
    (b.position - a.position).norm()
}
