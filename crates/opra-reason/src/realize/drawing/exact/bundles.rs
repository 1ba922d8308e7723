//! The headings and lines that rays tie together, so that they can only turn as one.
//!
//! Headings and lines are the vertices of a graph, and each ray that a link asks for is an edge.
//! The bundles are its connected parts.

use crate::realize::drawing::angles::arcs;
use crate::realize::sketch::{Piece, Sketch};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// A bundle has at least one heading, and every heading is in one bundle.
#[derive(Default)]
pub(super) struct Bundle {
    pub(super) headings: Vec<Heading>,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Heading {
    pub(super) node: usize,
    /// Its direction, in rays from that of the bundle.
    pub(super) rays: i32,
}

/// From one site to another, each by the place of its x.
pub(super) struct Line {
    pub(super) from: usize,
    pub(super) to: usize,
    /// Its direction, in rays from that of the bundle.
    pub(super) rays: i32,
}

impl Bundle {
    /// In radians, at these values of the unknowns.
    pub(super) fn direction(&self, sketch: &Sketch, values: &[f64]) -> f64 {
        let Heading { node, rays } = self.headings[0];
        values[sketch.heading(node)] - f64::from(rays) * PI / f64::from(sketch.m.get())
    }

    /// Takes the direction of the first line as the bundle's, which keeps the positions rational
    /// wherever they can be.
    fn count_from_first_line(&mut self) {
        let origin = self.lines.first().map_or(0, |line| line.rays);
        for line in &mut self.lines {
            line.rays -= origin;
        }
        for heading in &mut self.headings {
            heading.rays -= origin;
        }
    }
}

/// The bundles of a sketch with one piece for each link.
pub(super) fn bundles(settled: &Sketch) -> Vec<Bundle> {
    let graph = Graph::of(settled);
    let mut is_seen = vec![false; graph.ties.len()];
    let mut bundles = Vec::new();
    for node in 0..settled.nodes() {
        if !is_seen[node] {
            let mut bundle = graph.bundle_of(node, &mut is_seen);
            bundle.count_from_first_line();
            bundles.push(bundle);
        }
    }
    bundles
}

/// The vertices are numbered: each heading as its node, and the lines after them.
struct Graph {
    nodes: usize,
    /// The rays of half a turn.
    half: i32,
    /// The ends of each line, the lower place first, and the vertex for each such pair.
    lines: Vec<(usize, usize)>,
    vertices: BTreeMap<(usize, usize), usize>,
    ties: Vec<Vec<Tie>>,
}

/// A vertex, and by how many rays its direction is further than another's.
#[derive(Clone, Copy)]
struct Tie {
    vertex: usize,
    rays: i32,
}

impl Graph {
    fn of(settled: &Sketch) -> Self {
        let nodes = settled.nodes();
        let half = settled.m.get() as i32;
        let mut graph =
            Self { nodes, half, lines: Vec::new(), vertices: BTreeMap::new(), ties: vec![Vec::new(); nodes] };
        for link in &settled.links {
            let Some(&piece) = link.pieces.first() else { continue };
            for (end, arc) in arcs(settled, piece).filter(|(_, arc)| arc.is_ray()) {
                let viewer = end.viewer(link);
                let seen = end.seen(link);
                let rays = arc.first / 2;
                if let Piece::Same(_) = piece {
                    graph.tie(viewer, seen, rays);
                } else {
                    graph.tie_to_line(viewer, settled.position(viewer), settled.position(seen), rays);
                }
            }
        }
        graph
    }

    /// Ties a heading to the direction from here to there.
    fn tie_to_line(&mut self, heading: usize, here: usize, there: usize, rays: i32) {
        let ends = (here.min(there), here.max(there));
        let line = match self.vertices.get(&ends) {
            Some(&line) => line,
            None => self.add_line(ends),
        };
        let backwards = if here < there { 0 } else { self.half };
        self.tie(heading, line, rays + backwards);
    }

    fn add_line(&mut self, ends: (usize, usize)) -> usize {
        let vertex = self.ties.len();
        self.vertices.insert(ends, vertex);
        self.lines.push(ends);
        self.ties.push(Vec::new());
        vertex
    }

    fn tie(&mut self, from: usize, to: usize, rays: i32) {
        self.ties[from].push(Tie { vertex: to, rays });
        self.ties[to].push(Tie { vertex: from, rays: -rays });
    }

    /// Everything that is tied to a heading, with directions counted from it.
    fn bundle_of(&self, node: usize, is_seen: &mut [bool]) -> Bundle {
        let mut bundle = Bundle::default();
        let mut waiting = vec![Tie { vertex: node, rays: 0 }];
        while let Some(Tie { vertex, rays }) = waiting.pop() {
            if is_seen[vertex] {
                continue;
            }
            is_seen[vertex] = true;
            if vertex < self.nodes {
                bundle.headings.push(Heading { node: vertex, rays });
            } else {
                let (from, to) = self.lines[vertex - self.nodes];
                bundle.lines.push(Line { from, to, rays });
            }
            for tie in &self.ties[vertex] {
                waiting.push(Tie { vertex: tie.vertex, rays: (rays + tie.rays) % (2 * self.half) });
            }
        }
        bundle
    }
}
