//! A sketch as conditions on the directions of its headings and lines.
//!
//! Directions are numbered: each heading has the number of its node, and the lines follow.

use crate::pairs::pairs;
use crate::realize::refuting::lines::{self, Lines, Triangle};
use crate::realize::sketch::{Arc, Kind, Link, Piece, Sketch};
use opra_check::{Angle, Node};

/// The bounds take the square of this. Leaving lines out only weakens the test.
const MOST_DIRECTIONS: usize = 700;

/// A triangle has three terms, and a link one or two. A term's place in its clause is its *slot*.
pub(super) const MOST_TERMS: usize = 3;

/// Direction `to` minus direction `from`. Turned by `shift`, that is the angle of a certificate.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) shift: i32,
    pub(super) angle: Angle,
}

/// In one of the options, each term lies in the option's arc for it, give or take whole turns.
pub(super) struct Clause {
    pub(super) terms: Vec<Term>,
    /// An arc in a slot without a term means nothing.
    pub(super) options: Vec<[Arc; MOST_TERMS]>,
    /// The link whose pieces the options are, unless they are the shapes of a triangle.
    pub(super) link: Option<usize>,
}

impl Clause {
    /// The arcs of `options` are for the angles of the terms. The clause keeps those for their differences.
    fn new(terms: Vec<Term>, mut options: Vec<[Arc; MOST_TERMS]>, link: Option<usize>) -> Self {
        for arcs in &mut options {
            for (arc, term) in arcs.iter_mut().zip(&terms) {
                *arc = arc.turned(-term.shift);
            }
        }
        Self { terms, options, link }
    }
}

/// The lines that get a direction, and the clauses of the links and the triangles.
pub(super) struct Conditions {
    pub(super) lines: Lines,
    pub(super) clauses: Vec<Clause>,
}

/// `None` if the headings alone are too many.
pub(super) fn conditions(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool) -> Option<Conditions> {
    if sketch.nodes() > MOST_DIRECTIONS {
        return None;
    }
    let mut builder = Builder::new(sketch);
    // The constrained lines come first, in case there is no room for all.
    for link in &sketch.links {
        builder.add_line(link.from, link.to, is_apart);
    }
    let all_lines = sketch.sites * sketch.sites.saturating_sub(1) / 2;
    if sketch.nodes() + all_lines <= MOST_DIRECTIONS {
        for (a, b) in pairs(sketch.nodes()) {
            builder.add_line(a, b, is_apart);
        }
    }

    let mut clauses = Vec::new();
    for (place, link) in sketch.links.iter().enumerate() {
        if let Some(clause) = builder.clause_of_link(place, link) {
            clauses.push(clause);
        }
    }
    for triangle in builder.lines.triangles() {
        clauses.push(builder.clause_of_triangle(triangle));
    }
    Some(Conditions { lines: builder.lines, clauses })
}

struct Builder<'a> {
    sketch: &'a Sketch,
    /// Half a turn, in sectors.
    half: i32,
    /// For each node, the first node at its site.
    site_names: Vec<Node>,
    lines: Lines,
}

impl<'a> Builder<'a> {
    fn new(sketch: &'a Sketch) -> Self {
        let mut site_names = Vec::new();
        for node in 0..sketch.nodes() {
            let first = (0..node).find(|&other| sketch.kind(other, node) == Kind::Same);
            site_names.push(first.unwrap_or(node) as Node);
        }
        Self { sketch, half: 2 * sketch.m.get() as i32, site_names, lines: Lines::default() }
    }

    /// Gives a direction to the line between the sites of two nodes, if it can have one.
    fn add_line(&mut self, a: usize, b: usize, is_apart: &dyn Fn(usize, usize) -> bool) {
        let p = self.site_names[a];
        let q = self.site_names[b];
        let line = lines::through(p, q);
        let number = self.sketch.nodes() + self.lines.len();
        if number < MOST_DIRECTIONS && !self.lines.contains(line) && is_apart(p as usize, q as usize) {
            self.lines.insert(line, number);
        }
    }

    /// Without its line, a link is left out of the test.
    fn clause_of_link(&self, place: usize, link: &Link) -> Option<Clause> {
        let Link { from, to, .. } = *link;
        let terms = match self.sketch.kind(from, to) {
            Kind::Same => vec![Term { to, from, shift: 0, angle: Angle::Turn([from as Node, to as Node]) }],
            Kind::Apart => vec![self.sight(from, to)?, self.sight(to, from)?],
        };
        let options = link.pieces.iter().map(|piece| match *piece {
            Piece::Same(arc) => [arc; MOST_TERMS],
            Piece::Apart(is, js) => [is, js, js],
        });
        Some(Clause::new(terms, options.collect(), Some(place)))
    }

    /// The angle at which one node sees another.
    fn sight(&self, viewer: usize, seen: usize) -> Option<Term> {
        let p = self.site_names[viewer];
        let q = self.site_names[seen];
        let line = self.lines.number(lines::through(p, q))?;
        let shift = if p > q { self.half } else { 0 };
        Some(Term { to: line, from: viewer, shift, angle: Angle::Sight([viewer as Node, seen as Node, p, q]) })
    }

    fn clause_of_triangle(&self, Triangle { sites: [p, q, r], pq, qr, pr }: Triangle) -> Clause {
        // Seen from q, the line pq points backwards. Seen from r both lines do, which cancels.
        let terms = vec![
            Term { to: pr, from: pq, shift: 0, angle: Angle::Corner([p, q, r]) },
            Term { to: pq, from: qr, shift: self.half, angle: Angle::Corner([q, r, p]) },
            Term { to: qr, from: pr, shift: 0, angle: Angle::Corner([r, p, q]) },
        ];
        let left = Arc { first: 1, last: self.half - 1 };
        let right = Arc { first: 1 - self.half, last: -1 };
        let zero = Arc::single(0);
        let flat = Arc::single(self.half);
        let shapes = vec![[left; 3], [right; 3], [flat, zero, zero], [zero, flat, zero], [zero, zero, flat]];
        Clause::new(terms, shapes, None)
    }
}
