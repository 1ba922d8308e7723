//! A search on coordinates that moves one node at a time, to wherever most of its constraints hold.
//!
//! A fit slides a scene downhill, so it cannot jump between the pieces of a label. A move can. It tries
//! many positions for a node (`step`). At a position, the sector in which each neighbour has the node is
//! fixed, so each link allows some spans of headings (`sights`), and a `sweep` finds the best. A `screen`
//! spares most positions the sweep. Links that stay broken gain `weights`.
//!
//! All this is rough: angles are whole numbers (`turn`), and a ray is a narrow band. `settle` hands the
//! result to the fit, which makes it precise.

mod places;
mod screen;
mod settle;
mod sights;
mod step;
mod sweep;
mod turn;
mod weights;

use crate::limits::Clock;
use crate::realize::sketch::{Link, Sketch};
use opra_geom::float;
use opra_relation::Granularity;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use screen::Screen;
pub(crate) use sights::Reach;
use sights::{Sight, Tie};
use smallvec::{SmallVec, smallvec};
use std::num::Wrapping;
use step::{Room, Step};
use turn::{Pose, Scale};
pub use weights::Weights;

/// A link keeps a row for each sector, and a ray's band has to stay narrow beside a sector.
pub(crate) const FINEST_M: u32 = 64;
/// The share of moves that go to an end of a broken link. The others keep the rest of the scene from jamming.
const FOCUS: f64 = 0.8;
/// The weights are raised once the broken links have had this many moves each.
const MOVES_A_RAISE: f64 = 2.5;
const GAIN: f32 = 0.25;
const DECAY: f32 = 0.05;
/// The nodes keep this mean distance from their centre, as those of a unit square do.
const MEAN_RADIUS: f64 = 0.38;
/// What a move costs besides its links, counted in links.
const WORK_A_MOVE: u64 = 4;

/// A scene that is being moved towards its links.
pub(crate) struct Moves {
    scale: Scale,
    /// Their pieces may be of both kinds, since the search decides which nodes share a position.
    links: Vec<Link>,
    /// For each node, its ends of the links.
    sights: Vec<Vec<Sight>>,
    screen: Screen,
    poses: Vec<Pose>,
    weights: Weights,
    room: Room,
}

impl Moves {
    /// The nodes have no poses until they are [placed](Self::place) or [scattered](Self::scatter).
    pub(crate) fn new(m: Granularity, nodes: usize, links: Vec<Link>, reach: Reach) -> Self {
        let scale = Scale::new(m);
        let mut screen = Screen::default();
        let mut sights: Vec<Vec<Sight>> = (0..nodes).map(|_| Vec::new()).collect();
        for (place, link) in links.iter().enumerate() {
            let [forth, back] = Sight::both(place, link, scale, reach, &mut screen);
            sights[link.from].push(forth);
            sights[link.to].push(back);
        }
        let weights = Weights::new(links.len());
        Self { scale, links, sights, screen, poses: vec![Pose::default(); nodes], weights, room: Room::default() }
    }

    /// Starts afresh, from random poses.
    pub(crate) fn scatter(&mut self, random: &mut ChaCha8Rng) {
        for pose in &mut self.poses {
            let position = [random.random_range(-0.5..0.5), random.random_range(-0.5..0.5)];
            *pose = Pose { position, heading: Wrapping(random.random()) };
        }
        self.weights = Weights::new(self.links.len());
        self.review_all();
    }

    /// Goes on from these o-points, with the weights as they are.
    pub(crate) fn place(&mut self, points: &[float::Point]) {
        for (pose, point) in self.poses.iter_mut().zip(points) {
            *pose = Pose { position: point.position.into(), heading: turn::of_radians(point.heading) };
        }
        self.rescale();
        self.review_all();
    }

    pub(crate) fn links(&self) -> &[Link] {
        &self.links
    }

    pub(crate) fn broken_links(&self) -> impl Iterator<Item = &Link> {
        self.weights.broken().iter().map(|&place| &self.links[place])
    }

    /// The work of moving each node once.
    pub(crate) fn work_a_pass(&self) -> u64 {
        WORK_A_MOVE * self.poses.len() as u64 + 2 * self.links.len() as u64
    }

    /// Moves until every link holds, or for so much work. Returns the scene that had the fewest broken.
    pub(crate) fn run(&mut self, mut work: u64, random: &mut ChaCha8Rng, clock: &Clock) -> Reached {
        let mut best = Reached { poses: self.poses.clone(), broken: self.weights.broken().len() };
        while best.broken > 0 && work > 0 && !clock.is_up() {
            let moves = (MOVES_A_RAISE * self.weights.broken().len() as f64).ceil() as usize;
            for _ in 0..moves {
                let Some(node) = self.choose_node(random) else { break };
                self.move_node(node, random);
                work = work.saturating_sub(WORK_A_MOVE + self.sights[node].len() as u64);
                if self.weights.broken().len() <= best.broken {
                    best.broken = self.weights.broken().len();
                    best.poses.copy_from_slice(&self.poses);
                }
            }
            self.weights.raise(GAIN, DECAY);
            self.rescale();
        }
        best
    }

    /// A scene as a sketch and its values.
    pub(crate) fn settle(&self, reached: &Reached) -> (Sketch, Vec<f64>) {
        settle::settle(&self.links, &reached.poses, self.scale)
    }

    /// The node to move next, unless every link holds.
    fn choose_node(&self, random: &mut ChaCha8Rng) -> Option<usize> {
        let link = &self.links[self.weights.a_broken_one(random)?];
        Some(if !random.random_bool(FOCUS) {
            random.random_range(0..self.poses.len() as u32) as usize
        } else if random.random() {
            link.from
        } else {
            link.to
        })
    }

    fn move_node(&mut self, node: usize, random: &mut ChaCha8Rng) {
        let before = self.poses[node];
        let mut movers = self.at_position_of(node);
        if movers.len() > 1 && random.random() {
            movers.truncate(1);
        }
        let mut ties = Vec::with_capacity(self.sights[node].len());
        for &mover in &movers {
            let offset = self.poses[mover].heading - before.heading;
            for sight in self.sights[mover].iter().filter(|sight| !movers.contains(&sight.other)) {
                ties.push(Tie { sight, other: self.poses[sight.other], offset, weight: self.weights.of(sight.link) });
            }
        }
        if ties.is_empty() {
            return;
        }
        let step = Step { ties: &ties, scale: self.scale, screen: &self.screen, room: &mut self.room };
        let after = step.best_pose(before.position, random);
        for &mover in &movers {
            let heading = self.poses[mover].heading + after.heading - before.heading;
            self.poses[mover] = Pose { position: after.position, heading };
        }
        for &mover in &movers {
            self.review(mover);
        }
    }

    /// The node, and then those that links join to it at its position. They may move as one.
    fn at_position_of(&self, node: usize) -> SmallVec<[usize; 4]> {
        let mut found: SmallVec<[usize; 4]> = smallvec![node];
        let mut next = 0;
        while let Some(&member) = found.get(next) {
            for sight in &self.sights[member] {
                if self.poses[sight.other].position == self.poses[node].position && !found.contains(&sight.other) {
                    found.push(sight.other);
                }
            }
            next += 1;
        }
        found
    }

    /// Records which of a node's links hold.
    fn review(&mut self, node: usize) {
        for sight in &self.sights[node] {
            self.weights.set(sight.link, sight.holds(self.poses[node], self.poses[sight.other], self.scale));
        }
    }

    fn review_all(&mut self) {
        for node in 0..self.poses.len() {
            self.review(node);
        }
    }

    /// Angles do not see scale, so the scene would drift away from the positions that are tried.
    fn rescale(&mut self) {
        let count = self.poses.len() as f64;
        let centre = [0, 1].map(|axis| self.poses.iter().map(|pose| pose.position[axis]).sum::<f64>() / count);
        let mut radius = 0.0;
        for pose in &mut self.poses {
            let [x, y] = [0, 1].map(|axis| pose.position[axis] - centre[axis]);
            pose.position = [x, y];
            radius += (x * x + y * y).sqrt() / count;
        }
        if radius > 0.0 {
            for pose in &mut self.poses {
                pose.position = pose.position.map(|coordinate| coordinate * MEAN_RADIUS / radius);
            }
        }
    }
}

/// A scene that the search has been through.
pub(crate) struct Reached {
    poses: Vec<Pose>,
    /// How many links it breaks.
    pub(crate) broken: usize,
}
