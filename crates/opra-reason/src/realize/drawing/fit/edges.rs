//! Scenes that exist only on the edges of their arcs.
//!
//! Arcs that include their outermost rays can together leave no room at all, as two closed intervals may
//! share just one point. No descent finds a margin there. But one that asks for a small margin ends with
//! the angles at fault pressed against their edges, and those are then required to lie on the rays.

use super::residuals::Aim;
use crate::realize::drawing::angles::{Angles, End, arcs, nearest};
use crate::realize::drawing::plane::offset;
use crate::realize::sketch::{Arc, Link, Piece, Radians, Sketch, end_of, start_of};
use opra_relation::Granularity;

/// An angle with less than this share of the margin aimed for is pressed against its edge.
const PRESSED: f64 = 0.7;
/// One that is so many margins outside its arc shows that the scene is just wrong.
const FAR_OUTSIDE: f64 = 6.0;

#[derive(PartialEq)]
pub(super) enum Pinned {
    Some,
    None,
    FarOutside,
}

/// Narrows each arc whose angle is pressed against an edge to the ray there, if its link allows that ray.
pub(super) fn pin_pressed(sketch: &mut Sketch, values: &[f64], aim: Aim) -> Pinned {
    let mut has_changed = false;
    for place in 0..sketch.links.len() {
        let link = &sketch.links[place];
        let angles = Angles::of(sketch, link, values);
        let Some(piece) = nearest(sketch, link, angles, aim.margin) else { continue };
        for (end, arc) in arcs(sketch, piece).collect::<Vec<_>>() {
            let Radians { middle, half_width } = arc.radians(sketch.m);
            let from_middle = offset(angles.at(end) - middle);
            let margin = half_width - from_middle.abs();
            if margin < -FAR_OUTSIDE * aim.margin {
                return Pinned::FarOutside;
            }
            if !arc.is_ray() && margin < PRESSED * aim.margin {
                let ray = if from_middle < 0.0 { start_of(arc.first) } else { end_of(arc.last) };
                has_changed |= pin(&mut sketch.links[place], end, ray, sketch.m);
            }
        }
    }
    if has_changed { Pinned::Some } else { Pinned::None }
}

/// Keeps only the relations in which one end sees the other on a ray, if there are any.
fn pin(link: &mut Link, end: End, ray: i32, m: Granularity) -> bool {
    let on_ray = |arc: Arc| arc.contains(ray, m).then(|| Arc::single(m.sector(ray).get()));
    let narrowed = |&piece: &Piece| {
        Some(match (piece, end) {
            (Piece::Apart(is, js), End::From) => Piece::Apart(on_ray(is)?, js),
            (Piece::Apart(is, js), End::To) => Piece::Apart(is, on_ray(js)?),
            (Piece::Same(arc), _) => Piece::Same(on_ray(arc)?),
        })
    };
    let pieces: Vec<Piece> = link.pieces.iter().filter_map(narrowed).collect();
    let is_possible = !pieces.is_empty();
    if is_possible {
        link.pieces = pieces;
    }
    is_possible
}
