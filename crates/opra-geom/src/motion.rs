//! Small exact motions of two o-points, which show what relations are neighbours.

use crate::{Angle, Cyclotomic, ExactPoint};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};

/// Angles here are in ticks, this many to a sector of width π/m.
const SECTOR: i64 = 2048;

/// A motion from time 0 to time [`END`](Self::END), in which A rests at the origin. B's position and
/// both headings turn at steady rates, and B, if it starts at the origin too, leaves at a steady speed.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    m: Granularity,
    /// A's heading, B's heading and the direction from A to B, each as start and rate.
    angles: [(i64, i64); 3],
    /// B's distance, as start and rate.
    distance: (i64, i64),
}

impl Motion {
    /// The time at which a motion ends. By then nothing has turned by more than 1/32 of a sector.
    pub const END: u32 = 32;

    /// Every kind of motion that starts in this relation: each angle goes up, goes down or stays,
    /// and a shared position splits in every direction on, beside and between the rays of both.
    pub fn all_from(relation: BaseRelation) -> Vec<Self> {
        let m = relation.m();
        let middle = |sector: i32| i64::from(sector) * SECTOR / 2;
        let rates = || (-1..=1).flat_map(|first| (-1..=1).map(move |second| (first, second)));
        let mut motions = Vec::new();
        match relation.parts() {
            Apart(i, j) => {
                let (a, b) = (-middle(i.get()), SECTOR * i64::from(m.get()) - middle(j.get()));
                for ((turn_a, turn_b), swing) in rates().flat_map(|rates| (-1..=1).map(move |swing| (rates, swing))) {
                    motions.push(Self { m, angles: [(a, turn_a), (b, turn_b), (0, swing)], distance: (1, 0) });
                }
            }
            Same(k) => {
                for turn_b in [-2, 0, 2] {
                    let headings = [(0, 0), (middle(k.get()), turn_b)];
                    let with = |line: (i64, i64), speed: i64| Self {
                        m,
                        angles: [headings[0], headings[1], line],
                        distance: (0, speed),
                    };
                    motions.push(with((0, 0), 0));
                    for quarter in 0..8 * i64::from(m.get()) {
                        // A's rays stand still and B's turn, so the line keeps pace with either, or stays between.
                        motions.extend([0, turn_b / 2, turn_b].map(|swing| with((quarter * SECTOR / 4, swing), 1)));
                    }
                }
            }
        }
        motions
    }

    /// A and B at a time up to [`END`](Self::END).
    pub fn at(&self, time: u32) -> [ExactPoint; 2] {
        let now = |(start, rate): (i64, i64)| start + rate * i64::from(time);
        let [a, b, line] = self.angles.map(|angle| Angle::new(now(angle), SECTOR as u32 * self.m.get()));
        let position = &Cyclotomic::unit(line) * &Cyclotomic::integer(now(self.distance));
        [ExactPoint::new(Cyclotomic::integer(0), a), ExactPoint::new(position, b)]
    }
}
