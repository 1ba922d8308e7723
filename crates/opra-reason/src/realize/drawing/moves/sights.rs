//! A link as one of its ends sees it: for each sector in which the other end has this one, the arcs
//! in which this one may have the other.

use super::screen::{Pattern, Screen};
use super::turn::{self, HALF_TURN, Pose, Scale, Span, Turn};
use crate::realize::drawing::plane::Vector;
use crate::realize::sketch::{Arc, Kind, Link, Piece};
use opra_relation::Granularity;

/// Which relations of a label the search may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Rays and shared positions only where a link has nothing else. A move seldom keeps them, and
    /// they are harder to make exact.
    Open,
    All,
}

impl Reach {
    fn usable(self, pieces: &[Piece], m: Granularity) -> Vec<Piece> {
        if self == Self::All {
            return pieces.to_vec();
        }
        let narrowness = |piece: &Piece| (piece.kind() == Kind::Same, piece.rays());
        let widest = pieces.iter().map(narrowness).min();
        pieces.iter().filter(|piece| Some(narrowness(piece)) == widest).map(|piece| piece.interior(m)).collect()
    }

    pub(crate) fn leaves_out_any(self, pieces: &[Piece], m: Granularity) -> bool {
        self.usable(pieces, m) != pieces
    }
}

/// One end of a link.
pub(super) struct Sight {
    pub(super) link: usize,
    pub(super) other: usize,
    /// Where the spans of each of the other's sectors start, then those for a shared position, then their end.
    starts: Vec<u32>,
    spans: Vec<Span>,
    /// For each of the other's sectors, the same spans on the screen.
    pub(super) patterns: Vec<Pattern>,
    /// For each piece of different positions, where the other end may have this one.
    pub(super) seen_in: Vec<Arc>,
}

impl Sight {
    /// The sights of a link's first node and of its second.
    pub(super) fn both(place: usize, link: &Link, scale: Scale, reach: Reach, screen: &mut Screen) -> [Self; 2] {
        let forth = reach.usable(&link.pieces, scale.m);
        let back: Vec<Piece> = forth.iter().map(|piece| piece.converse(scale.m)).collect();
        [Self::new(place, link.to, &forth, scale, screen), Self::new(place, link.from, &back, scale, screen)]
    }

    fn new(link: usize, other: usize, pieces: &[Piece], scale: Scale, screen: &mut Screen) -> Self {
        let sectors = scale.m.sectors() as usize;
        let mut rows = vec![Vec::new(); sectors + 1];
        let mut seen_in = Vec::new();
        for &piece in pieces {
            match piece {
                Piece::Same(arc) => rows[sectors].push(scale.span(arc)),
                Piece::Apart(own, others) => {
                    seen_in.push(others);
                    for sector in others.first..=others.last {
                        rows[sector as usize % sectors].push(scale.span(own));
                    }
                }
            }
        }
        let patterns = rows[..sectors].iter().map(|row| screen.pattern(row)).collect();
        let mut starts = vec![0];
        let mut spans = Vec::new();
        for row in rows {
            spans.extend(row);
            starts.push(spans.len() as u32);
        }
        Self { link, other, starts, spans, patterns, seen_in }
    }

    #[inline]
    fn row(&self, row: usize) -> &[Span] {
        &self.spans[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    /// Whether the two ends may share their position.
    pub(super) fn allows_one_position(&self) -> bool {
        !self.row(self.patterns.len()).is_empty()
    }

    /// What this end has to look at from a position, and the angles at which that may lie. It is the
    /// other end, or at one position the other's heading.
    #[inline]
    pub(super) fn at(&self, position: Vector, other: Pose, scale: Scale) -> (Turn, &[Span]) {
        if other.position == position {
            return (other.heading, self.row(self.patterns.len()));
        }
        let direction = turn::direction([other.position[0] - position[0], other.position[1] - position[1]]);
        (direction, self.row(scale.sector(direction + HALF_TURN - other.heading)))
    }

    #[inline]
    pub(super) fn holds(&self, own: Pose, other: Pose, scale: Scale) -> bool {
        let (direction, spans) = self.at(own.position, other, scale);
        spans.iter().any(|span| span.contains(direction - own.heading))
    }
}

/// A link between the nodes that move and one that stays.
pub(super) struct Tie<'a> {
    pub(super) sight: &'a Sight,
    pub(super) other: Pose,
    /// From the heading that is chosen to that of the link's own node. Nodes that move as one turn together.
    pub(super) offset: Turn,
    pub(super) weight: i32,
}
