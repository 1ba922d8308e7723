//! A network with its shared positions merged: what is left to find are angles and coordinates.
//!
//! A sketch is what drawing and refuting both work on. A *site* is a position at which one or more
//! nodes stand, and a *link* holds the constraints on one pair of nodes, cut into `pieces`.

mod given;
mod pieces;

pub(crate) use given::Given;
pub(crate) use pieces::{Arc, Kind, Piece, Radians, end_of, pieces, start_of};

use opra_geom::float;
use opra_relation::{Granularity, RelationSet};
use std::f64::consts::TAU;

/// With more nodes, a fit has to be steered, since chance would not lead every part to a solution at once.
const MOST_NODES_OF_A_SMALL_SKETCH: usize = 40;

/// The user's constraints on one pair of nodes. One of the pieces must hold.
#[derive(Clone)]
pub(crate) struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// In a sketch, all `Same` if the two share their site, and else all `Apart`.
    pub(crate) pieces: Vec<Piece>,
}

impl Link {
    /// With the pieces of both kinds.
    pub(crate) fn of_label(from: usize, to: usize, label: &RelationSet) -> Self {
        Self { from, to, pieces: [pieces(label, Kind::Apart), pieces(label, Kind::Same)].concat() }
    }
}

#[derive(Clone)]
pub(crate) struct Sketch {
    pub(crate) m: Granularity,
    /// For each node, the number of its site.
    pub(crate) site_of: Vec<usize>,
    pub(crate) sites: usize,
    pub(crate) links: Vec<Link>,
    /// Headings to start from, in radians, if the directions have been solved.
    pub(crate) headings: Option<Vec<f64>>,
}

impl Sketch {
    /// Each link takes the given pieces that suit the sites. Those are numbered from 0, without gaps.
    pub(crate) fn new(m: Granularity, site_of: Vec<usize>, given: &[Given]) -> Self {
        let sites = site_of.iter().max().map_or(0, |last| last + 1);
        let mut sketch = Self { m, site_of, sites, links: Vec::with_capacity(given.len()), headings: None };
        for given in given {
            let pieces = given.pieces(sketch.kind(given.from, given.to)).to_vec();
            sketch.links.push(Link { from: given.from, to: given.to, pieces });
        }
        sketch
    }

    /// Nodes share a site only where a chain of constraints says outright that they do.
    pub(crate) fn without_closure(m: Granularity, nodes: usize, given: &[Given]) -> Self {
        let together = given.iter().filter(|given| given.pieces(Kind::Apart).is_empty());
        Self::new(m, sites(nodes, together.map(|given| (given.from, given.to))), given)
    }

    pub(crate) fn nodes(&self) -> usize {
        self.site_of.len()
    }

    /// Whether two nodes share their site.
    pub(crate) fn kind(&self, a: usize, b: usize) -> Kind {
        if self.site_of[a] == self.site_of[b] { Kind::Same } else { Kind::Apart }
    }

    pub(crate) fn is_large(&self) -> bool {
        self.nodes() > MOST_NODES_OF_A_SMALL_SKETCH
    }
}

/// The site of each node, if these pairs share theirs and no others have to.
pub(crate) fn sites(nodes: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut together = vec![Vec::new(); nodes];
    for (a, b) in pairs {
        together[a].push(b);
        together[b].push(a);
    }

    let mut site_of = vec![0; nodes];
    let mut is_placed = vec![false; nodes];
    let mut site = 0;
    for first in 0..nodes {
        if is_placed[first] {
            continue;
        }
        let mut waiting = vec![first];
        while let Some(node) = waiting.pop() {
            if !is_placed[node] {
                is_placed[node] = true;
                site_of[node] = site;
                waiting.extend_from_slice(&together[node]);
            }
        }
        site += 1;
    }
    site_of
}

/// A scene in floats is one list of *values*: x and y of each site, then the heading of each node.
impl Sketch {
    /// How many of the values are an x or a y.
    pub(crate) fn coordinates(&self) -> usize {
        2 * self.sites
    }

    /// The place of a node's x. Its y follows.
    pub(crate) fn position(&self, node: usize) -> usize {
        2 * self.site_of[node]
    }

    /// The place of a node's heading.
    pub(crate) fn heading(&self, node: usize) -> usize {
        self.coordinates() + node
    }

    /// The vector from a link's first node to its second.
    #[inline]
    pub(crate) fn line(&self, link: &Link, values: &[f64]) -> [f64; 2] {
        let from = self.position(link.from);
        let to = self.position(link.to);
        [values[to] - values[from], values[to + 1] - values[from + 1]]
    }

    pub(crate) fn points(&self, values: &[f64]) -> Vec<float::Point> {
        let mut points = Vec::with_capacity(self.nodes());
        for node in 0..self.nodes() {
            let x = self.position(node);
            points.push(float::Point::new(values[x], values[x + 1], values[self.heading(node)].rem_euclid(TAU)));
        }
        points
    }
}
