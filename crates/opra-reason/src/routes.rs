//! A network of streets or hallways, seen as o-points.

use crate::Error;
use opra_geom::float::Tolerance;
use opra_geom::{BigRational, Heading, RationalPoint, qualify};
use opra_relation::{BaseRelation, Granularity, Network, RelationSet};

/// Crossings joined by straight streets. Each end of a street is an *exit*: the o-point at that
/// crossing which points along the street. Methods panic on a number that is no crossing or exit.
#[derive(Clone, Debug)]
pub struct RouteGraph {
    crossings: Vec<[f64; 2]>,
    /// Exits 2k and 2k + 1 are the ends of street k.
    exits: Vec<Exit>,
    /// By crossing, counter-clockwise.
    exits_at: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
struct Exit {
    crossing: usize,
    point: RationalPoint,
    /// In radians, to order the exits of a crossing.
    heading: f64,
}

impl RouteGraph {
    /// Streets are pairs of places in `crossings`.
    pub fn new(crossings: &[[f64; 2]], streets: &[(usize, usize)]) -> Result<Self, Error> {
        let mut graph =
            Self { crossings: crossings.to_vec(), exits: Vec::new(), exits_at: vec![Vec::new(); crossings.len()] };
        for &(a, b) in streets {
            graph.add_exit(a, b)?;
            graph.add_exit(b, a)?;
        }
        Ok(graph)
    }

    fn add_exit(&mut self, crossing: usize, towards: usize) -> Result<(), Error> {
        let [x, y] = self.exact_position(crossing)?;
        let [to_x, to_y] = self.exact_position(towards)?;
        let point = RationalPoint::new(&x, &y, Heading::Vector(to_x - &x, to_y - &y))?;
        let heading = point.to_float().heading;

        let around = &mut self.exits_at[crossing];
        let place = around.partition_point(|&other| self.exits[other].heading.total_cmp(&heading).is_le());
        around.insert(place, self.exits.len());
        self.exits.push(Exit { crossing, point, heading });
        Ok(())
    }

    fn exact_position(&self, crossing: usize) -> Result<[BigRational; 2], Error> {
        let &[x, y] = self.crossings.get(crossing).ok_or(opra_relation::Error::UnknownNode(crossing))?;
        let exactly = |coordinate| BigRational::from_float(coordinate).ok_or(opra_geom::Error::NotFinite);
        Ok([exactly(x)?, exactly(y)?])
    }

    /// The crossings' positions.
    pub fn crossings(&self) -> &[[f64; 2]] {
        &self.crossings
    }

    /// The number of exits, twice that of the streets.
    pub fn exit_count(&self) -> usize {
        self.exits.len()
    }

    /// The exits of a crossing, counter-clockwise.
    pub fn exits_at(&self, crossing: usize) -> &[usize] {
        &self.exits_at[crossing]
    }

    /// The exit at the other end of the same street.
    pub fn opposite(&self, exit: usize) -> usize {
        exit ^ 1
    }

    /// The crossing that an exit is at, and the one that it leads to.
    pub fn ends(&self, exit: usize) -> [usize; 2] {
        [self.exits[exit].crossing, self.exits[self.opposite(exit)].crossing]
    }

    /// The straight distance between two crossings.
    pub fn distance(&self, [from, to]: [usize; 2]) -> f64 {
        let [ax, ay] = self.crossings[from];
        let [bx, by] = self.crossings[to];
        (bx - ax).hypot(by - ay)
    }

    /// The true relation between two exits, exactly.
    pub fn relation(&self, m: Granularity, from: usize, to: usize) -> BaseRelation {
        qualify(m, &self.exits[from].point, &self.exits[to].point, Tolerance::NONE).relation
    }

    /// What can be seen without a map: the turns between the exits of each crossing, and that the
    /// two ends of a street face each other. Node k of the network is exit k.
    pub fn local_observations(&self, m: Granularity) -> Result<Network, Error> {
        let mut network = Network::new(m, "local observations");
        for exit in 0..self.exit_count() {
            network.node(&exit.to_string());
        }
        for exit in 0..self.exit_count() {
            let seen = self.exits_at(self.exits[exit].crossing).iter().copied().chain([self.opposite(exit)]);
            for other in seen.filter(|&other| exit < other) {
                network.constrain(exit, other, RelationSet::single(self.relation(m, exit, other))?)?;
            }
        }
        Ok(network)
    }
}
