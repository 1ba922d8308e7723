//! Small exact motions of two o-points, which show what relations are neighbours.

use crate::{Angle, Cyclotomic, ExactPoint};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, Sector};

/// Angles here are in ticks, this many to a sector of width π/m.
const SECTOR: i64 = 2048;

/// A quantity that changes at a steady rate.
#[derive(Clone, Copy, Debug)]
struct Steady {
    start: i64,
    rate: i64,
}

impl Steady {
    const ZERO: Self = Self { start: 0, rate: 0 };

    fn at(self, time: u32) -> i64 {
        self.start + self.rate * i64::from(time)
    }
}

/// A motion from time 0 to time [`END`](Self::END), in which A rests at the origin. B's position and
/// both headings turn at steady rates, and B, if it starts at the origin too, leaves at a steady speed.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    m: Granularity,
    heading_a: Steady,
    heading_b: Steady,
    /// The direction from A to B.
    line: Steady,
    distance: Steady,
}

impl Motion {
    /// The time at which a motion ends. By then nothing has turned by more than 1/32 of a sector.
    pub const END: u32 = 32;

    /// Every kind of motion that starts in this relation: each angle goes up, goes down or stays,
    /// and a shared position splits in every direction on, beside and between the rays of both.
    pub fn all_from(relation: BaseRelation) -> Vec<Self> {
        match relation.parts() {
            Apart(i, j) => Self::all_from_apart(i, j),
            Same(k) => Self::all_from_same(k),
        }
    }

    /// B starts at (1, 0).
    fn all_from_apart(i: Sector, j: Sector) -> Vec<Self> {
        let m = i.m();
        let half_turn = SECTOR * i64::from(m.get());
        let mut motions = Vec::new();
        for turn_a in -1..=1 {
            for turn_b in -1..=1 {
                for swing in -1..=1 {
                    motions.push(Self {
                        m,
                        heading_a: Steady { start: -middle(i), rate: turn_a },
                        heading_b: Steady { start: half_turn - middle(j), rate: turn_b },
                        line: Steady { start: 0, rate: swing },
                        distance: Steady { start: 1, rate: 0 },
                    });
                }
            }
        }
        motions
    }

    /// A keeps looking along the x axis.
    fn all_from_same(k: Sector) -> Vec<Self> {
        let m = k.m();
        let mut motions = Vec::new();
        for turn_b in [-2, 0, 2] {
            let heading_b = Steady { start: middle(k), rate: turn_b };
            let staying = Self { m, heading_a: Steady::ZERO, heading_b, line: Steady::ZERO, distance: Steady::ZERO };
            motions.push(staying);
            for quarter_sectors in 0..8 * i64::from(m.get()) {
                // A's rays stand still and B's turn, so the line keeps pace with either, or stays between.
                for swing in [0, turn_b / 2, turn_b] {
                    let line = Steady { start: quarter_sectors * SECTOR / 4, rate: swing };
                    motions.push(Self { line, distance: Steady { start: 0, rate: 1 }, ..staying });
                }
            }
        }
        motions
    }

    /// A and B at a time up to [`END`](Self::END).
    pub fn at(&self, time: u32) -> [ExactPoint; 2] {
        let angle = |ticks: Steady| Angle::new(ticks.at(time), SECTOR as u32 * self.m.get());
        let position = &Cyclotomic::unit(angle(self.line)) * &Cyclotomic::integer(self.distance.at(time));
        [
            ExactPoint::new(Cyclotomic::integer(0), angle(self.heading_a)),
            ExactPoint::new(position, angle(self.heading_b)),
        ]
    }
}

/// The middle of a sector, in ticks.
fn middle(sector: Sector) -> i64 {
    i64::from(sector.get()) * SECTOR / 2
}
