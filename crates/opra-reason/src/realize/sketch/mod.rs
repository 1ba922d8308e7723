//! A network with its shared positions merged: what is left to find are angles and coordinates.

pub(crate) mod given;
pub(crate) mod pieces;

use given::Given;
use opra_geom::float;
use opra_relation::Granularity;
use pieces::Piece;
use std::collections::BTreeMap;

/// The user's constraints on one pair of nodes. One of the pieces must hold.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// All `Same` if the two share their site, and else all `Apart`.
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    pub(crate) m: Granularity,
    /// For each node, the number of its position.
    pub(crate) site_of: Vec<usize>,
    pub(crate) sites: usize,
    pub(crate) links: Vec<Link>,
    /// Headings to start from, in radians, if the directions have been solved.
    pub(crate) headings: Option<Vec<f64>>,
}

impl Sketch {
    /// Nodes share a site only where a chain of constraints says outright that they do.
    pub(crate) fn without_closure(m: Granularity, nodes: usize, given: &BTreeMap<(usize, usize), Given>) -> Self {
        let mut together = vec![Vec::new(); nodes];
        for (&(from, to), _) in given.iter().filter(|(_, given)| given.apart.is_empty()) {
            together[from].push(to);
            together[to].push(from);
        }
        let (mut site_of, mut sites) = (vec![usize::MAX; nodes], 0);
        for first in 0..nodes {
            let (mut waiting, site) = (vec![first], sites);
            sites += usize::from(site_of[first] == usize::MAX);
            while let Some(node) = waiting.pop() {
                if site_of[node] == usize::MAX {
                    site_of[node] = site;
                    waiting.extend(&together[node]);
                }
            }
        }
        let link = |(&(from, to), given): (&(usize, usize), &Given)| {
            let pieces = if site_of[from] == site_of[to] { &given.same } else { &given.apart };
            Link { from, to, pieces: pieces.clone() }
        };
        Self { m, links: given.iter().map(link).collect(), site_of, sites, headings: None }
    }

    /// Whether a fit has to be steered to a solution, since chance would not lead every part there at once.
    pub(crate) fn is_large(&self) -> bool {
        self.site_of.len() > 40
    }
}

/// The unknowns are x and y of each site, then the heading of each node.
impl Sketch {
    /// The place of a node's x. Its y follows.
    pub(crate) fn position(&self, node: usize) -> usize {
        2 * self.site_of[node]
    }

    pub(crate) fn heading(&self, node: usize) -> usize {
        2 * self.sites + node
    }

    /// The vector from a link's first node to its second.
    pub(crate) fn line(&self, link: &Link, values: &[f64]) -> [f64; 2] {
        let (from, to) = (self.position(link.from), self.position(link.to));
        [values[to] - values[from], values[to + 1] - values[from + 1]]
    }

    pub(crate) fn points(&self, values: &[f64]) -> Vec<float::Point> {
        let point = |node: usize| {
            let position = self.position(node);
            float::Point::new(
                values[position],
                values[position + 1],
                values[self.heading(node)].rem_euclid(std::f64::consts::TAU),
            )
        };
        (0..self.site_of.len()).map(point).collect()
    }
}
