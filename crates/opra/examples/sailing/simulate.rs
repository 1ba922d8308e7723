//! Two vessels that follow a rule set, and the relations that they pass through.
//!
//! Lengths are in metres, and time goes in steps of a second.

use crate::rules::{Rank, RuleSet, Turn, granularity};
use opra::BaseRelation;
use opra::geometry::float::{self, Point, Tolerance};

/// An encounter fails if the vessels come closer.
pub const SAFE_DISTANCE: f64 = 100.0;
/// The rules apply within this range, so an encounter starts there.
const RANGE: f64 = 1000.0;
/// A voyage ends once the vessels have collided, have parted, or have taken too long to do either.
const COLLIDED: f64 = SAFE_DISTANCE / 5.0;
const PARTED: f64 = 1.1 * RANGE;
const MOST_SECONDS: usize = 1500;

const DEGREES_A_SECOND: f64 = 1.5;
const SPEED_OF_A: f64 = 5.0;
/// Halvings of a second in which to look for the relations between two that differ.
const HALVINGS: u32 = 36;

/// A and B at one moment.
pub type Vessels = [Point; 2];

/// Two vessels, A heading north, on courses that meet.
#[derive(Clone, Copy)]
pub struct Encounter {
    /// B's course, in degrees counter-clockwise from A's.
    pub course: f64,
    /// B's speed over A's.
    pub speed: f64,
    /// How close they would pass if neither turned. The sign gives the side.
    pub miss: f64,
    /// A's priority against B's.
    pub rank: Rank,
}

pub struct Voyage {
    /// By the second.
    pub track: Vec<Vessels>,
    /// From A to B, each relation once for each time that it is entered.
    pub relations: Vec<BaseRelation>,
    pub closest: Approach,
}

pub struct Approach {
    pub second: usize,
    pub distance: f64,
}

impl Encounter {
    /// Sails until the two are out of range again, or have collided.
    pub fn sail(&self, rules: &RuleSet) -> Voyage {
        let mut now = self.start();
        let mut track = vec![now];
        let mut relations = vec![relation(now)];
        let mut closest = Approach { second: 0, distance: distance(now) };
        while (COLLIDED..PARTED).contains(&distance(now)) && track.len() < MOST_SECONDS {
            let next = self.after_a_second(now, rules);
            record_changes(now, next, HALVINGS, &mut relations);
            if distance(next) < closest.distance {
                closest = Approach { second: track.len(), distance: distance(next) };
            }
            track.push(next);
            now = next;
        }
        Voyage { track, relations, closest }
    }

    /// Both vessels as they come within range, with A at the origin.
    fn start(&self) -> Vessels {
        let north = 90.0_f64.to_radians();
        let course = (90.0 + self.course).to_radians();
        // B's velocity as A sees it, in units of A's speed.
        let vx = self.speed * course.cos();
        let vy = self.speed * course.sin() - 1.0;
        // B starts the whole range back along that velocity, and the miss to its side.
        let back = RANGE / vx.hypot(vy);
        let aside = self.miss / vx.hypot(vy);
        [Point::new(0.0, 0.0, north), Point::new(-vx * back - vy * aside, -vy * back + vx * aside, course)]
    }

    /// Each vessel decides by its own relation to the other.
    fn after_a_second(&self, [a, b]: Vessels, rules: &RuleSet) -> Vessels {
        let a_to_b = relation([a, b]);
        let turn_of_a = rules.turn(a_to_b, self.rank);
        let turn_of_b = rules.turn(opra::converse(a_to_b), self.rank.reverse());
        [advance(a, turn_of_a, SPEED_OF_A), advance(b, turn_of_b, SPEED_OF_A * self.speed)]
    }
}

fn advance(vessel: Point, turn: Turn, speed: f64) -> Point {
    let heading = match turn {
        Turn::Port => vessel.heading + DEGREES_A_SECOND.to_radians(),
        Turn::Hold => vessel.heading,
        Turn::Starboard => vessel.heading - DEGREES_A_SECOND.to_radians(),
    };
    Point::new(vessel.position.x + speed * heading.cos(), vessel.position.y + speed * heading.sin(), heading)
}

/// A ray is crossed in an instant, so fixed steps would jump over it. Halving finds it, without
/// asking the neighbourhood graph what to expect.
fn record_changes(from: Vessels, to: Vessels, halvings: u32, relations: &mut Vec<BaseRelation>) {
    if relation(from) == relation(to) {
        return;
    }
    if halvings == 0 {
        relations.push(relation(to));
    } else {
        let middle = [halfway(from[0], to[0]), halfway(from[1], to[1])];
        record_changes(from, middle, halvings - 1, relations);
        record_changes(middle, to, halvings - 1, relations);
    }
}

fn halfway(from: Point, to: Point) -> Point {
    Point { position: from.position.lerp(&to.position, 0.5), heading: from.heading.midpoint(to.heading) }
}

fn relation([a, b]: Vessels) -> BaseRelation {
    float::classify(granularity(), &a, &b, Tolerance::ROUNDING).expect("positions stay finite")
}

fn distance([a, b]: Vessels) -> f64 {
    (b.position - a.position).norm()
}
