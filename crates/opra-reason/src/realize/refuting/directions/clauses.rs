//! A sketch as conditions on the directions of its headings and lines.

use crate::realize::sketch::pieces::{Arc, Piece};
use crate::realize::sketch::{Link, Sketch};
use opra_check::{Angle, Node};
use std::collections::BTreeMap;

/// The bounds take the square of this. Leaving lines out only weakens the test.
const MOST_DIRECTIONS: usize = 700;

/// Direction `to` minus direction `from`. Turned by `shift`, that is the angle of a certificate.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) to: usize,
    pub(crate) from: usize,
    pub(crate) shift: i32,
    pub(crate) angle: Angle,
}

/// In one of the options, each term lies in the option's arc for it, give or take whole turns.
pub(crate) struct Clause {
    pub(crate) terms: Vec<Term>,
    pub(crate) options: Vec<[Arc; 3]>,
    /// The link whose pieces the options are, unless they are the shapes of a triangle.
    pub(crate) link: Option<usize>,
}

/// The number of each line's direction. A line runs from the first node at one site to the first
/// node at a later site. The headings have the numbers of their nodes.
pub(crate) type Lines = BTreeMap<[Node; 2], usize>;

/// The clauses of the links and the triangles, or `None` if the headings alone are too many.
pub(crate) fn of(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool) -> Option<(Vec<Clause>, Lines)> {
    if sketch.site_of.len() > MOST_DIRECTIONS {
        return None;
    }
    let first_at = |site: &usize| sketch.site_of.iter().position(|other| other == site).unwrap_or(0) as Node;
    let mut builder = Builder {
        half: 2 * sketch.m.get() as i32,
        places: sketch.site_of.iter().map(first_at).collect(),
        lines: Lines::new(),
    };
    builder.choose_lines(sketch, is_apart);
    let links = sketch.links.iter().enumerate().filter_map(|(place, link)| builder.link(place, link));
    let clauses = links.chain(triangles(&builder.lines).map(|corners| builder.triangle(corners))).collect();
    Some((clauses, builder.lines))
}

/// Every three sites, in rising order, that have all their lines.
pub(crate) fn triangles<T>(lines: &BTreeMap<[Node; 2], T>) -> impl Iterator<Item = [Node; 3]> + '_ {
    let paths = lines.keys().flat_map(|&[p, q]| lines.range([q, 0]..[q + 1, 0]).map(move |(&[_, r], _)| [p, q, r]));
    paths.filter(|&[p, _, r]| lines.contains_key(&[p, r]))
}

struct Builder {
    half: i32,
    /// For each node, the first node at its site.
    places: Vec<Node>,
    lines: Lines,
}

impl Builder {
    fn choose_lines(&mut self, sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool) {
        let nodes = self.places.len();
        let has_room_for_all = nodes + sketch.sites * sketch.sites.saturating_sub(1) / 2 <= MOST_DIRECTIONS;
        let all = (0..if has_room_for_all { nodes } else { 0 }).flat_map(|high| (0..high).map(move |low| (low, high)));
        for (a, b) in sketch.links.iter().map(|link| (link.from, link.to)).chain(all) {
            let (p, q, next) = (self.places[a], self.places[b], nodes + self.lines.len());
            let ends = [p.min(q), p.max(q)];
            if next < MOST_DIRECTIONS && !self.lines.contains_key(&ends) && is_apart(p as usize, q as usize) {
                self.lines.insert(ends, next);
            }
        }
    }

    /// The direction from p to q: that of a line, and a turn to add to it.
    fn direction(&self, p: Node, q: Node) -> Option<(usize, i32)> {
        Some((*self.lines.get(&[p.min(q), p.max(q)])?, if p > q { self.half } else { 0 }))
    }

    /// Without its line, a link is left out of the test.
    fn link(&self, place: usize, link: &Link) -> Option<Clause> {
        let sight = |a: usize, b: usize| {
            let (p, q) = (self.places[a], self.places[b]);
            let (to, shift) = self.direction(p, q)?;
            Some(Term { to, from: a, shift, angle: Angle::Sight([a as Node, b as Node, p, q]) })
        };
        let terms = if self.places[link.from] == self.places[link.to] {
            vec![Term {
                to: link.to,
                from: link.from,
                shift: 0,
                angle: Angle::Turn([link.from as Node, link.to as Node]),
            }]
        } else {
            vec![sight(link.from, link.to)?, sight(link.to, link.from)?]
        };
        let arcs = link.pieces.iter().map(|piece| match *piece {
            Piece::Same(arc) => [arc; 3],
            Piece::Apart(is, js) => [is, js, js],
        });
        Some(Clause { options: unshifted(&terms, arcs), terms, link: Some(place) })
    }

    fn triangle(&self, [p, q, r]: [Node; 3]) -> Clause {
        let corner = |[p, q, r]: [Node; 3]| {
            let ((to, forth), (from, back)) =
                self.direction(p, r).zip(self.direction(p, q)).expect("a triangle has lines");
            Term { to, from, shift: forth - back, angle: Angle::Corner([p, q, r]) }
        };
        let terms = [[p, q, r], [q, r, p], [r, p, q]].map(corner).to_vec();
        let (left, right) = (Arc { first: 1, last: self.half - 1 }, Arc { first: 1 - self.half, last: -1 });
        let (zero, flat) = (Arc { first: 0, last: 0 }, Arc { first: self.half, last: self.half });
        let shapes = [[left; 3], [right; 3], [flat, zero, zero], [zero, flat, zero], [zero, zero, flat]];
        Clause { options: unshifted(&terms, shapes.into_iter()), terms, link: None }
    }
}

/// From arcs for the angles of the terms to arcs for their differences.
fn unshifted(terms: &[Term], options: impl Iterator<Item = [Arc; 3]>) -> Vec<[Arc; 3]> {
    let shift = |slot: usize| terms.get(slot).map_or(0, |term| term.shift);
    options.map(|arcs| std::array::from_fn(|slot| arcs[slot].turned(-shift(slot)))).collect()
}
