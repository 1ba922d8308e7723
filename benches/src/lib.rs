//! Seeded workloads for the benchmarks.

use opra_geom::float::{self, Point, Tolerance};
use opra_reason::{Closure, Found, Limits, Search, close};
use opra_relation::{BaseRelation, Granularity, Network, Parts, RelationSet};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::{FRAC_PI_4, TAU};
use std::{error::Error, fmt};

/// Any error ends a benchmark.
pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// How a workload's labels are made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The true relation of random o-points, widened by a sector on each side.
    Planted,
    /// The true relation of o-points on a 6 × 6 grid, with headings at multiples of 45°.
    Atomic,
    /// The true relation of random o-points, among this share of all others.
    Decoys(f64),
    /// The same for the o-points of `Atomic`, whose true relations often lie on rays or share a position.
    DecoysOnGrid(f64),
    /// Only whether one of two random o-points has the other on its left or on its right.
    Sides,
    /// This share of all base relations, at random. These workloads are searched, not just closed.
    Random(f64),
}

/// Some networks of one kind.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// The labels.
    pub kind: Kind,
    /// The granularity.
    pub m: u32,
    /// Nodes a network.
    pub nodes: usize,
    /// Constraints a node, on average.
    pub degree: usize,
}

/// The workloads of `docs/performance.md`.
pub const WORKLOADS: [Workload; 14] = [
    Workload { kind: Kind::Planted, m: 2, nodes: 100, degree: 20 },
    Workload { kind: Kind::Planted, m: 2, nodes: 300, degree: 40 },
    Workload { kind: Kind::Planted, m: 3, nodes: 100, degree: 20 },
    Workload { kind: Kind::Planted, m: 4, nodes: 100, degree: 20 },
    Workload { kind: Kind::Planted, m: 4, nodes: 200, degree: 30 },
    Workload { kind: Kind::Planted, m: 8, nodes: 40, degree: 10 },
    Workload { kind: Kind::Atomic, m: 2, nodes: 200, degree: 199 },
    Workload { kind: Kind::Atomic, m: 4, nodes: 200, degree: 199 },
    Workload { kind: Kind::Random(0.17), m: 2, nodes: 16, degree: 8 },
    Workload { kind: Kind::Random(0.15), m: 2, nodes: 20, degree: 8 },
    Workload { kind: Kind::Random(0.165), m: 2, nodes: 22, degree: 8 },
    Workload { kind: Kind::Random(0.2), m: 2, nodes: 30, degree: 8 },
    Workload { kind: Kind::Random(0.06), m: 4, nodes: 11, degree: 7 },
    Workload { kind: Kind::Random(0.055), m: 4, nodes: 14, degree: 7 },
];

impl Workload {
    /// Whether the task is to find a closed scenario.
    pub fn is_search(&self) -> bool {
        matches!(self.kind, Kind::Random(_))
    }

    /// Ten networks to search, or one to close.
    pub fn networks(&self, seed: u64) -> Result<Vec<Network>> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let count = if self.is_search() { 10 } else { 1 };
        (0..count).map(|_| self.network(&mut random)).collect()
    }

    /// Does the task, and says whether the network passed.
    pub fn run(&self, network: &Network) -> Result<bool> {
        Ok(if self.is_search() {
            matches!(Search::new(network, &Limits::default())?.next_scenario()?, Found::Scenario(_))
        } else {
            matches!(close(network, &Limits::default())?, Closure::Closed(_))
        })
    }

    /// One network.
    pub fn network(&self, random: &mut ChaCha8Rng) -> Result<Network> {
        let m = Granularity::new(self.m)?;
        let point = if matches!(self.kind, Kind::Atomic | Kind::DecoysOnGrid(_)) { grid_point } else { random_point };
        let points: Vec<Point> = (0..self.nodes).map(|_| point(random)).collect();
        let mut network = numbered_nodes(m, "workload", self.nodes);
        for from in 0..self.nodes {
            for to in from + 1..self.nodes {
                if !random.random_ratio(self.degree.min(self.nodes - 1) as u32, self.nodes as u32 - 1) {
                    continue;
                }
                let truth = float::classify(m, &points[from], &points[to], Tolerance::ROUNDING)?;
                let label = match self.kind {
                    Kind::Planted => widened(truth)?,
                    Kind::Atomic => RelationSet::single(truth)?,
                    Kind::Decoys(share) | Kind::DecoysOnGrid(share) => {
                        RelationSet::universal(m)?.filtered(|relation| relation == truth || random.random_bool(share))
                    }
                    Kind::Sides => side(truth, random.random())?,
                    Kind::Random(share) => RelationSet::universal(m)?.filtered(|_| random.random_bool(share)),
                };
                network.constrain(from, to, label)?;
            }
        }
        Ok(network)
    }
}

/// The processor time that this process has taken so far.
pub fn processor_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// An o-point in the unit square.
pub fn random_point(random: &mut ChaCha8Rng) -> Point {
    Point::new(random.random(), random.random(), random.random_range(0.0..TAU))
}

fn grid_point(random: &mut ChaCha8Rng) -> Point {
    let x = f64::from(random.random_range(0..6));
    let y = f64::from(random.random_range(0..6));
    let eighths = f64::from(random.random_range(0..8));
    Point::new(x, y, eighths * FRAC_PI_4)
}

/// A network without constraints, whose nodes are named by their numbers.
pub fn numbered_nodes(m: Granularity, name: &str, nodes: usize) -> Network {
    let mut network = Network::new(m, name);
    for node in 0..nodes {
        network.node(&node.to_string());
    }
    network
}

/// A relation with those that are a sector off on either side. One of a shared position stays alone.
pub fn widened(relation: BaseRelation) -> Result<RelationSet> {
    let mut label = RelationSet::single(relation)?;
    if let Parts::Apart(i, j) = relation.parts() {
        for di in -1..=1 {
            for dj in -1..=1 {
                label.insert(relation.m().apart(i.get() + di, j.get() + dj))?;
            }
        }
    }
    Ok(label)
}

/// The relations in which one end has the other on the same side as in `truth`.
fn side(truth: BaseRelation, is_from_first: bool) -> Result<RelationSet> {
    let half_turn = 2 * truth.m().get() as i32;
    let side_of = |relation: BaseRelation| {
        let Parts::Apart(i, j) = relation.parts() else { return None };
        let sector = if is_from_first { i.get() } else { j.get() };
        (sector % half_turn != 0).then_some(sector < half_turn)
    };
    Ok(RelationSet::universal(truth.m())?.filtered(|relation| side_of(relation) == side_of(truth)))
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { m, nodes, degree, .. } = self;
        match self.kind {
            Kind::Planted => write!(f, "planted, m = {m}, {nodes} nodes, degree {degree}"),
            Kind::Atomic => write!(f, "atomic, m = {m}, {nodes} nodes"),
            Kind::Decoys(share) => write!(f, "decoys, m = {m}, {nodes} nodes, fill {share}"),
            Kind::DecoysOnGrid(share) => write!(f, "decoys on a grid, m = {m}, {nodes} nodes, fill {share}"),
            Kind::Sides => write!(f, "sides, m = {m}, {nodes} nodes"),
            Kind::Random(share) => write!(f, "random, m = {m}, {nodes} nodes, degree {degree}, {:.1}%", 100.0 * share),
        }
    }
}
