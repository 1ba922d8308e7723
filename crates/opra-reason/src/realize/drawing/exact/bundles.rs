//! The headings and lines that rays tie together, so that they can only turn as one.

use crate::realize::drawing::residuals::arcs;
use crate::realize::sketch::Sketch;
use crate::realize::sketch::pieces::Piece;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// Headings and lines, each with its direction in rays from that of the bundle.
#[derive(Default)]
pub(super) struct Bundle {
    pub(super) headings: Vec<(usize, i32)>,
    /// From one site to another, each by the place of its x.
    pub(super) lines: Vec<([usize; 2], i32)>,
}

impl Bundle {
    /// In radians, at these values of the unknowns.
    pub(super) fn direction(&self, sketch: &Sketch, values: &[f64]) -> f64 {
        let (node, rays) = self.headings[0];
        values[sketch.heading(node)] - f64::from(rays) * PI / f64::from(sketch.m.get())
    }
}

pub(super) fn bundles(settled: &Sketch) -> Vec<Bundle> {
    let (nodes, half) = (settled.site_of.len(), settled.m.get() as i32);
    // Headings come first, then lines. Each tie gives another angle, and how many rays further it is.
    let mut ties: Vec<Vec<(usize, i32)>> = vec![Vec::new(); nodes];
    let (mut lines, mut numbers) = (Vec::new(), BTreeMap::new());
    for (link, &piece) in settled.links.iter().flat_map(|link| link.pieces.iter().map(move |piece| (link, piece))) {
        for (end, arc) in arcs(settled, piece).filter(|(_, arc)| arc.is_ray()) {
            let (viewer, seen) = if end == 0 { (link.from, link.to) } else { (link.to, link.from) };
            let (here, there) = (settled.position(viewer), settled.position(seen));
            let (other, rays) = if let Piece::Same(_) = piece {
                (seen, arc.first / 2)
            } else {
                let line = *numbers.entry([here.min(there), here.max(there)]).or_insert_with_key(|&ends| {
                    lines.push(ends);
                    ties.push(Vec::new());
                    ties.len() - 1
                });
                (line, arc.first / 2 + if here < there { 0 } else { half })
            };
            ties[viewer].push((other, rays));
            ties[other].push((viewer, -rays));
        }
    }
    let (mut bundles, mut seen) = (Vec::new(), vec![false; ties.len()]);
    for first in 0..nodes {
        let (mut bundle, mut waiting) = (Bundle::default(), vec![(first, 0)]);
        while let Some((angle, rays)) = waiting.pop() {
            if !std::mem::replace(&mut seen[angle], true) {
                match angle.checked_sub(nodes) {
                    Some(line) => bundle.lines.push((lines[line], rays)),
                    None => bundle.headings.push((angle, rays)),
                }
                waiting.extend(ties[angle].iter().map(|&(other, further)| (other, (rays + further) % (2 * half))));
            }
        }
        bundles.extend((!bundle.headings.is_empty()).then_some(bundle));
    }
    // Counting from the first line keeps the positions rational wherever they can be.
    for bundle in &mut bundles {
        let origin = bundle.lines.first().map_or(0, |&(_, rays)| rays);
        bundle
            .lines
            .iter_mut()
            .map(|(_, rays)| rays)
            .chain(bundle.headings.iter_mut().map(|(_, rays)| rays))
            .for_each(|rays| *rays -= origin);
    }
    bundles
}
