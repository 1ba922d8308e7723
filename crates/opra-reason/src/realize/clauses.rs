//! A sketch as conditions on angles: first those of its headings, then those of its lines.

use super::pieces::{Arc, Piece};
use super::sketch::{Link, Sketch};
use std::collections::BTreeMap;

/// The bounds take the square of this. Leaving lines out only weakens the test.
const MOST_ANGLES: usize = 700;

/// Angle `to` minus angle `from` lies in the arc, give or take whole turns.
#[derive(Clone, Copy)]
pub(super) struct Atom {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) arc: Arc,
}

/// One of the options holds, and with it all of its atoms.
pub(super) type Clause = Vec<Vec<Atom>>;

/// A clause for each link, in order, then one for each triangle; and the number of angles.
/// `None` if the headings alone are too many.
pub(super) fn of(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool) -> Option<(Vec<Clause>, usize)> {
    let nodes = Some(sketch.site_of.len()).filter(|&nodes| nodes <= MOST_ANGLES)?;
    let lines = choose_lines(sketch, is_apart);
    let mut clauses: Vec<Clause> = sketch.links.iter().map(|link| link_clause(sketch, link, &lines)).collect();
    add_triangles(sketch, &lines, &mut clauses);
    Some((clauses, nodes + lines.len()))
}

/// The number of the angle of each line, by its two sites, directed from the lower to the higher.
type Lines = BTreeMap<(usize, usize), usize>;

fn choose_lines(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool) -> Lines {
    let nodes = sketch.site_of.len();
    let linked = sketch.links.iter().map(|link| (link.from, link.to));
    let all =
        crate::queue::pairs(if nodes + crate::queue::pair_count(sketch.sites) <= MOST_ANGLES { nodes } else { 0 });
    let mut lines = Lines::new();
    for (a, b) in linked.chain(all).filter(|&(a, b)| is_apart(a, b)) {
        let (a, b, next) = (sketch.site_of[a], sketch.site_of[b], nodes + lines.len());
        if next < MOST_ANGLES {
            lines.entry((a.min(b), a.max(b))).or_insert(next);
        }
    }
    lines
}

fn link_clause(sketch: &Sketch, link: &Link, lines: &Lines) -> Clause {
    let (a, b, half) = (sketch.site_of[link.from], sketch.site_of[link.to], 2 * sketch.m.get() as i32);
    let line = lines.get(&(a.min(b), a.max(b)));
    let atoms = |piece: &Piece| match (*piece, line) {
        (Piece::Same(arc), _) => vec![Atom { to: link.to, from: link.from, arc }],
        (Piece::Apart(is, js), Some(&to)) => {
            let (is, js) = if a < b { (is, js.turned(half)) } else { (is.turned(half), js) };
            vec![Atom { to, from: link.from, arc: is }, Atom { to, from: link.to, arc: js }]
        }
        // Without its line, the link is left out of the test.
        (Piece::Apart(..), None) => Vec::new(),
    };
    link.pieces
        .iter()
        .map(|piece| atoms(piece).into_iter().filter(|atom| !atom.arc.is_full(sketch.m)).collect())
        .collect()
}

fn add_triangles(sketch: &Sketch, lines: &Lines, clauses: &mut Vec<Clause>) {
    let half = 2 * sketch.m.get() as i32;
    let ray = |sector: i32| Arc { first: sector, last: sector };
    let (left, right) = (Arc { first: 1, last: half - 1 }, Arc { first: 1 - half, last: -1 });
    let shapes =
        [[left; 3], [right; 3], [ray(half), ray(0), ray(0)], [ray(0), ray(half), ray(0)], [ray(0), ray(0), ray(half)]];
    for (&(a, b), &ab) in lines {
        for (&(_, c), &bc) in lines.range((b, 0)..(b + 1, 0)) {
            let Some(&ac) = lines.get(&(a, c)) else { continue };
            let corners = |[u, v, w]: [Arc; 3]| {
                vec![
                    Atom { to: ab, from: ac, arc: u },
                    Atom { to: bc, from: ab, arc: v.turned(half) },
                    Atom { to: ac, from: bc, arc: w },
                ]
            };
            clauses.push(shapes.map(corners).into());
        }
    }
}
