//! One move: the best of some positions for a node, each with its best heading.

use super::places::{self, TRIALS};
use super::screen::{Screen, Tally};
use super::sights::Tie;
use super::sweep::{Cell, Sweep};
use super::turn::{self, BAND, HALF_TURN, Pose, Scale, Turn};
use crate::realize::drawing::plane::Vector;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The trials with the best estimates get a sweep.
const SWEEPS: usize = 4;
/// A node keeps this far from its neighbours, unless it shares their position.
const LEAST_GAP: f64 = 0.0005;
/// A heading is drawn from this part of its span.
const MIDDLE: std::ops::Range<f64> = 0.2..0.8;

/// Memory that one move leaves to the next.
#[derive(Default)]
pub(super) struct Room {
    sweep: Sweep,
    trials: Vec<Vector>,
    /// For each tie and each trial, the direction to the other end.
    directions: Vec<[Turn; TRIALS]>,
}

pub(super) struct Step<'a> {
    /// There is at least one.
    pub(super) ties: &'a [Tie<'a>],
    pub(super) scale: Scale,
    pub(super) screen: &'a Screen,
    pub(super) room: &'a mut Room,
}

/// A position, with the best span of headings there.
struct Choice {
    position: Vector,
    cell: Cell,
}

impl Step<'_> {
    /// Of equally good poses it takes a new one, so that the scene keeps moving.
    pub(super) fn best_pose(mut self, here: Vector, random: &mut ChaCha8Rng) -> Pose {
        let mut best = self.sweep(here);
        places::choose(&mut self.room.trials, here, self.ties, self.scale, random);
        let mut ranks = self.ranks();
        for _ in 0..SWEEPS {
            let place = ranks.iter().fold(0, |best, &rank| best.max(rank)) as usize % TRIALS;
            ranks[place] = 0;
            let trial = self.room.trials[place];
            if self.keeps_its_distance(trial) {
                let choice = self.sweep(trial);
                if choice.cell.weight >= best.cell.weight {
                    best = choice;
                }
            }
        }
        for tie in self.ties.iter().filter(|tie| tie.sight.allows_one_position()) {
            let choice = self.sweep(tie.other.position);
            if choice.cell.weight > best.cell.weight {
                best = choice;
            }
        }
        Pose { position: best.position, heading: best.cell.span.at(random.random_range(MIDDLE)) }
    }

    fn keeps_its_distance(&self, [x, y]: Vector) -> bool {
        self.ties.iter().all(|tie| (tie.other.position[0] - x).abs() + (tie.other.position[1] - y).abs() > LEAST_GAP)
    }

    fn sweep(&mut self, position: Vector) -> Choice {
        let sweep = &mut self.room.sweep;
        sweep.clear();
        for tie in self.ties {
            let (direction, spans) = tie.sight.at(position, tie.other, self.scale);
            for &span in spans {
                sweep.favour(direction - tie.offset, span, tie.weight);
            }
        }
        Choice { position, cell: sweep.best(BAND) }
    }

    /// For each trial, its estimate on the screen in the high bits, and its place in the low ones.
    fn ranks(&mut self) -> [i32; TRIALS] {
        let Room { trials, directions, .. } = &mut *self.room;
        let xs: [f32; TRIALS] = std::array::from_fn(|trial| trials[trial][0] as f32);
        let ys: [f32; TRIALS] = std::array::from_fn(|trial| trials[trial][1] as f32);
        directions.resize(self.ties.len(), [Turn::default(); TRIALS]);
        for (tie, directions) in self.ties.iter().zip(&mut *directions) {
            let [x, y] = tie.other.position.map(|coordinate| coordinate as f32);
            for trial in 0..TRIALS {
                directions[trial] = turn::rough(x - xs[trial], y - ys[trial]);
            }
        }

        // A tally counts in 15 bits.
        let total: i64 = self.ties.iter().map(|tie| i64::from(tie.weight)).sum();
        let halvings = (total.ilog2() + 1).saturating_sub(i16::BITS - 1);
        let mut ranks = [0; TRIALS];
        for (trial, rank) in ranks.iter_mut().enumerate() {
            let mut tally = Tally::new();
            for (tie, directions) in self.ties.iter().zip(&*directions) {
                let direction = directions[trial];
                let pattern = tie.sight.patterns[self.scale.sector(direction + HALF_TURN - tie.other.heading)];
                self.screen.favour(&mut tally, pattern, direction - tie.offset, (tie.weight >> halvings) as i16);
            }
            *rank = i32::from(tally.best()) * TRIALS as i32 + trial as i32;
        }
        ranks
    }
}
