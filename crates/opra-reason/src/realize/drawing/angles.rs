//! The angles of a link in a scene of floats, and how they lie to the arcs of its pieces.

use super::plane::{direction, length, offset};
use crate::realize::sketch::{Arc, Kind, Link, Piece, Radians, Sketch};
use std::f64::consts::{FRAC_PI_2, PI};

/// When the nearest piece is chosen, a ray counts as this many margins further than it is,
/// because an open piece is easier to keep.
const HANDICAP_OF_A_RAY: f64 = 2.0;

/// The end of a link from which an angle is seen.
#[derive(Clone, Copy)]
pub(super) enum End {
    From,
    To,
}

impl End {
    pub(super) fn viewer(self, link: &Link) -> usize {
        match self {
            Self::From => link.from,
            Self::To => link.to,
        }
    }

    pub(super) fn seen(self, link: &Link) -> usize {
        match self {
            Self::From => link.to,
            Self::To => link.from,
        }
    }
}

/// Where the ends of a link see each other. At one site, both are the turn between their headings.
#[derive(Clone, Copy)]
pub(super) struct Angles {
    from: f64,
    to: f64,
}

impl Angles {
    pub(super) fn of(sketch: &Sketch, link: &Link, values: &[f64]) -> Self {
        let from_heading = values[sketch.heading(link.from)];
        let to_heading = values[sketch.heading(link.to)];
        if sketch.kind(link.from, link.to) == Kind::Same {
            let turn = to_heading - from_heading;
            return Self { from: turn, to: turn };
        }
        let line = direction(sketch.line(link, values));
        Self { from: line - from_heading, to: line + PI - to_heading }
    }

    pub(super) fn at(self, end: End) -> f64 {
        match end {
            End::From => self.from,
            End::To => self.to,
        }
    }
}

/// Each arc of a piece that constrains anything, with the end of the link that it is seen from.
#[inline]
pub(super) fn arcs(sketch: &Sketch, piece: Piece) -> impl Iterator<Item = (End, Arc)> {
    let seen_from = |end: End, arc: Arc| (!arc.is_full(sketch.m)).then_some((end, arc));
    match piece {
        Piece::Apart(is, js) => seen_from(End::From, is).into_iter().chain(seen_from(End::To, js)),
        Piece::Same(arc) => seen_from(End::From, arc).into_iter().chain(None),
    }
}

/// How far an angle is past the margin of an arc, with the sign of the side that it is on.
pub(super) fn excess(sketch: &Sketch, angle: f64, arc: Arc, margin: f64) -> f64 {
    let Radians { middle, half_width } = arc.radians(sketch.m);
    let from_middle = offset(angle - middle);
    let allowed = (half_width - margin).max(0.0);
    (from_middle.abs() - allowed).max(0.0).copysign(from_middle)
}

/// The piece of a link that is nearest to these angles.
pub(super) fn nearest(sketch: &Sketch, link: &Link, angles: Angles, margin: f64) -> Option<Piece> {
    if let [only] = link.pieces[..] {
        return Some(only);
    }
    let mut nearest = None;
    let mut least_distance = f64::INFINITY;
    for &piece in &link.pieces {
        let mut distance = 0.0;
        for (end, arc) in arcs(sketch, piece) {
            distance += excess(sketch, angles.at(end), arc, margin).powi(2);
        }
        distance += f64::from(piece.rays()) * (HANDICAP_OF_A_RAY * margin).powi(2);
        if nearest.is_none() || distance < least_distance {
            nearest = Some(piece);
            least_distance = distance;
        }
    }
    nearest
}

/// The sketch with only the nearest piece of each link.
pub(super) fn settled(sketch: &Sketch, values: &[f64], margin: f64) -> Sketch {
    let mut links = Vec::with_capacity(sketch.links.len());
    for link in &sketch.links {
        let piece = nearest(sketch, link, Angles::of(sketch, link, values), margin);
        links.push(Link { pieces: piece.as_slice().to_vec(), ..*link });
    }
    Sketch { links, site_of: sketch.site_of.clone(), headings: None, ..*sketch }
}

/// What a scene achieves.
#[derive(Clone, Copy)]
pub(super) struct Quality {
    /// The least distance to the end of an arc, in radians; negative outside it.
    pub(super) margin: f64,
    /// The largest distance from a required ray, in radians.
    pub(super) residual: f64,
    /// The shortest constrained line.
    pub(super) gap: f64,
}

impl Quality {
    pub(super) fn of(settled: &Sketch, values: &[f64]) -> Self {
        let mut quality = Self { margin: FRAC_PI_2, residual: 0.0, gap: 1.0 };
        for link in &settled.links {
            let angles = Angles::of(settled, link, values);
            let Some(&piece) = link.pieces.first() else { continue };
            for (end, arc) in arcs(settled, piece) {
                let Radians { middle, half_width } = arc.radians(settled.m);
                let from_middle = offset(angles.at(end) - middle).abs();
                if arc.is_ray() {
                    quality.residual = quality.residual.max(from_middle);
                } else {
                    quality.margin = quality.margin.min(half_width - from_middle);
                }
            }
            if settled.kind(link.from, link.to) == Kind::Apart {
                quality.gap = quality.gap.min(length(settled.line(link, values)));
            }
        }
        quality
    }
}
