//! From the poses that a search has reached to a sketch and its values, which a fit can finish.

use super::turn::{self, HALF_TURN, Pose, Scale};
use crate::realize::sketch::{Arc, Kind, Link, Piece, Sketch, sites};

/// Each link keeps the piece that holds. One that is broken keeps all that suit its sites.
pub(super) fn settle(links: &[Link], poses: &[Pose], scale: Scale) -> (Sketch, Vec<f64>) {
    let together = links.iter().filter(|link| poses[link.from].position == poses[link.to].position);
    let site_of = sites(poses.len(), together.map(|link| (link.from, link.to)));
    let mut sketch = Sketch::new(scale.m, site_of, &[]);
    for link in links {
        let kind = sketch.kind(link.from, link.to);
        let sectors = sectors(poses[link.from], poses[link.to], kind, scale);
        let suitable = link.pieces.iter().copied().filter(|piece| piece.kind() == kind);
        let pieces = match suitable.clone().find_map(|piece| narrowed(piece, sectors, scale)) {
            Some(piece) => vec![piece],
            None => suitable.collect(),
        };
        sketch.links.push(Link { pieces, ..*link });
    }

    let mut values = vec![0.0; sketch.coordinates() + poses.len()];
    for (node, pose) in poses.iter().enumerate() {
        values[sketch.position(node)..][..2].copy_from_slice(&pose.position);
        values[sketch.heading(node)] = turn::radians(pose.heading);
    }
    (sketch, values)
}

/// The sectors i and j of the relation. At one position, both are its only sector.
fn sectors(from: Pose, to: Pose, kind: Kind, scale: Scale) -> [i32; 2] {
    let angles = if kind == Kind::Same {
        [to.heading - from.heading; 2]
    } else {
        let line = turn::direction([to.position[0] - from.position[0], to.position[1] - from.position[1]]);
        [line - from.heading, line + HALF_TURN - to.heading]
    };
    angles.map(|angle| scale.sector(angle) as i32)
}

/// The piece, if it has these sectors. An arc that has its sector only as its outermost ray shrinks to that ray.
fn narrowed(piece: Piece, [i, j]: [i32; 2], scale: Scale) -> Option<Piece> {
    let around = |arc: Arc, sector: i32| {
        let is_inside = arc.interior(scale.m).contains(sector, scale.m);
        arc.contains(sector, scale.m).then_some(if is_inside { arc } else { Arc::single(sector) })
    };
    Some(match piece {
        Piece::Apart(is, js) => Piece::Apart(around(is, i)?, around(js, j)?),
        Piece::Same(arc) => Piece::Same(around(arc, i)?),
    })
}
