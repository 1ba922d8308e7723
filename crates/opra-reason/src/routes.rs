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
    /// The crossing and o-point of each exit. Exits 2k and 2k + 1 are the ends of street k.
    exits: Vec<(usize, RationalPoint)>,
    exits_at: Vec<Vec<usize>>,
}

impl RouteGraph {
    /// Streets are pairs of places in `crossings`.
    pub fn new(crossings: &[[f64; 2]], streets: &[(usize, usize)]) -> Result<Self, Error> {
        let exact = |crossing: usize| -> Result<[BigRational; 2], Error> {
            let [x, y] = crossings
                .get(crossing)
                .ok_or(opra_relation::Error::UnknownNode(crossing))?
                .map(BigRational::from_float);
            Ok(x.zip(y).ok_or(opra_geom::Error::NotFinite)?.into())
        };
        let mut graph =
            Self { crossings: crossings.to_vec(), exits: Vec::new(), exits_at: vec![Vec::new(); crossings.len()] };
        for (from, to) in streets.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            let ([x, y], [to_x, to_y]) = (exact(from)?, exact(to)?);
            graph.exits_at[from].push(graph.exits.len());
            graph.exits.push((from, RationalPoint::new(&x, &y, Heading::Vector(to_x - &x, to_y - &y))?));
        }
        let heading = |exit: usize| graph.exits[exit].1.to_float().heading;
        graph.exits_at.iter_mut().for_each(|exits| exits.sort_by(|&a, &b| heading(a).total_cmp(&heading(b))));
        Ok(graph)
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
        [self.exits[exit].0, self.exits[self.opposite(exit)].0]
    }

    /// The straight distance between two crossings.
    pub fn distance(&self, [from, to]: [usize; 2]) -> f64 {
        let ([ax, ay], [bx, by]) = (self.crossings[from], self.crossings[to]);
        (bx - ax).hypot(by - ay)
    }

    /// The true relation between two exits, exactly.
    pub fn relation(&self, m: Granularity, from: usize, to: usize) -> BaseRelation {
        qualify(m, &self.exits[from].1, &self.exits[to].1, Tolerance::NONE).relation
    }

    /// What can be seen without a map: the turns between the exits of each crossing, and that the
    /// two ends of a street face each other. Node k of the network is exit k.
    pub fn local_observations(&self, m: Granularity) -> Result<Network, Error> {
        let mut network = Network::new(m, "local observations");
        (0..self.exit_count()).for_each(|exit| _ = network.node(&exit.to_string()));
        for exit in 0..self.exit_count() {
            let seen = self.exits_at(self.ends(exit)[0]).iter().copied().chain([self.opposite(exit)]);
            for other in seen.filter(|&other| exit < other) {
                network.constrain(exit, other, RelationSet::single(self.relation(m, exit, other))?)?;
            }
        }
        Ok(network)
    }
}
