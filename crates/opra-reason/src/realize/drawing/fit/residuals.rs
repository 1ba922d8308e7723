//! How far a set of float coordinates is from satisfying a sketch.

use crate::realize::numeric::Visitor;
use crate::realize::sketch::pieces::{Arc, Piece};
use crate::realize::sketch::{Link, Sketch};
use std::f64::consts::{PI, TAU};

/// What a fit aims for, beyond bare satisfaction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    /// Radians to keep from the ends of each arc.
    pub(crate) margin: f64,
    /// The least distance between two sites. The largest is 1.
    pub(crate) gap: f64,
    /// Whether sites without a constraint between them are kept apart too, and all within 1.
    pub(crate) spread_all: bool,
}

/// What coordinates achieve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    /// The least distance to the end of an arc, in radians; negative outside it.
    pub(crate) margin: f64,
    /// The largest distance from a required ray, in radians.
    pub(crate) residual: f64,
    /// The shortest constrained line.
    pub(crate) gap: f64,
}

/// The same angle in `[−π, π]`.
pub(crate) fn offset(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

/// A link's two angles as its ends see each other, or the turn between their headings twice.
pub(crate) fn angles(sketch: &Sketch, link: &Link, values: &[f64]) -> [f64; 2] {
    let (from, to) = (values[sketch.heading(link.from)], values[sketch.heading(link.to)]);
    if sketch.site_of[link.from] == sketch.site_of[link.to] {
        return [to - from; 2];
    }
    let [x, y] = sketch.line(link, values);
    let direction = y.atan2(x);
    [direction - from, direction + PI - to]
}

/// Each arc of a piece that constrains anything, with the end of the link that it is seen from.
pub(crate) fn arcs(sketch: &Sketch, piece: Piece) -> impl Iterator<Item = (usize, Arc)> {
    let both = match piece {
        Piece::Apart(is, js) => [Some((0, is)), Some((1, js))],
        Piece::Same(arc) => [Some((0, arc)), None],
    };
    both.into_iter().flatten().filter(|(_, arc)| !arc.is_full(sketch.m))
}

/// How far an angle is past the margin of an arc, with the sign of the side that it is on.
pub(crate) fn excess(sketch: &Sketch, angle: f64, arc: Arc, margin: f64) -> f64 {
    let (middle, half_width) = arc.radians(sketch.m);
    let off = offset(angle - middle);
    (off.abs() - (half_width - margin).max(0.0)).max(0.0).copysign(off)
}

/// The piece that is nearest to these angles. A ray counts as further than it is, because an open
/// piece is easier to keep.
pub(crate) fn nearest(sketch: &Sketch, link: &Link, angles: [f64; 2], margin: f64) -> Option<Piece> {
    if let [only] = link.pieces[..] {
        return Some(only);
    }
    let distance = |piece: Piece| {
        let squares = arcs(sketch, piece).map(|(end, arc)| excess(sketch, angles[end], arc, margin).powi(2));
        squares.sum::<f64>() + f64::from(piece.rays()) * (2.0 * margin).powi(2)
    };
    link.pieces.iter().map(|&piece| (distance(piece), piece)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, piece)| piece)
}

/// The sketch with only the nearest piece of each link.
pub(crate) fn settled(sketch: &Sketch, values: &[f64], margin: f64) -> Sketch {
    let settle = |link: &Link| Link {
        pieces: nearest(sketch, link, angles(sketch, link, values), margin).into_iter().collect(),
        ..*link
    };
    Sketch {
        links: sketch.links.iter().map(settle).collect(),
        site_of: sketch.site_of.clone(),
        headings: None,
        ..*sketch
    }
}

/// The quality for a settled sketch.
pub(crate) fn quality(sketch: &Sketch, values: &[f64]) -> Quality {
    let mut quality = Quality { margin: PI / 2.0, residual: 0.0, gap: 1.0 };
    for link in &sketch.links {
        let angles = angles(sketch, link, values);
        for (end, arc) in link.pieces.iter().flat_map(|&piece| arcs(sketch, piece)) {
            let (middle, half_width) = arc.radians(sketch.m);
            let off = offset(angles[end] - middle).abs();
            if arc.is_ray() {
                quality.residual = quality.residual.max(off);
            } else {
                quality.margin = quality.margin.min(half_width - off);
            }
        }
        if sketch.site_of[link.from] != sketch.site_of[link.to] {
            let [x, y] = sketch.line(link, values);
            quality.gap = quality.gap.min(x.hypot(y));
        }
    }
    quality
}

/// Visits the residuals of one link that are not zero.
pub(crate) fn of_link(sketch: &Sketch, link: &Link, values: &[f64], aim: Aim, visit: Visitor) {
    let angles = angles(sketch, link, values);
    let Some(piece) = nearest(sketch, link, angles, aim.margin) else { return };
    let (a, b, headings) =
        (sketch.position(link.from), sketch.position(link.to), [sketch.heading(link.from), sketch.heading(link.to)]);
    for (end, arc) in arcs(sketch, piece) {
        let error = excess(sketch, angles[end], arc, aim.margin);
        if error == 0.0 && !arc.is_ray() {
            continue;
        } else if a == b {
            visit(error, &[(headings[1], 1.0), (headings[0], -1.0)]);
        } else {
            let [x, y] = sketch.line(link, values);
            let (dx, dy) = (-y / (x * x + y * y), x / (x * x + y * y));
            visit(error, &[(b, dx), (b + 1, dy), (a, -dx), (a + 1, -dy), (headings[end], -1.0)]);
        }
    }
    if a != b && !spreads_all(sketch, aim) {
        of_distance(a, b, values, aim, visit);
    }
}

/// Visits every residual that is not zero.
pub(crate) fn all(sketch: &Sketch, values: &[f64], aim: Aim, visit: Visitor) {
    sketch.links.iter().for_each(|link| of_link(sketch, link, values, aim, visit));
    if spreads_all(sketch, aim) {
        crate::queue::pairs(sketch.sites).for_each(|(a, b)| of_distance(2 * a, 2 * b, values, aim, visit));
    }
}

/// In a large network there are too many pairs, and they would make its equations dense.
fn spreads_all(sketch: &Sketch, aim: Aim) -> bool {
    aim.spread_all && !sketch.is_large()
}

/// Angles do not see scale, so without this a fit would shrink its hard parts to a dot.
fn of_distance(a: usize, b: usize, values: &[f64], aim: Aim, visit: Visitor) {
    let (x, y) = (values[b] - values[a], values[b + 1] - values[a + 1]);
    let square = x * x + y * y;
    let allowed = square.clamp(aim.gap * aim.gap, if aim.spread_all { 1.0 } else { f64::INFINITY });
    if allowed != square {
        let (dx, dy) = (aim.margin * x / square, aim.margin * y / square);
        visit(aim.margin * (square / allowed).ln() / 2.0, &[(b, dx), (b + 1, dy), (a, -dx), (a + 1, -dy)]);
    }
}
