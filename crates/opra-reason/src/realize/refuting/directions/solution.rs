//! From bounds under which every clause holds to a sketch that a fit can start from.

use super::clauses::{Clause, Term};
use crate::realize::refuting::bounds::Bounds;
use crate::realize::refuting::lengths::KnownDirection;
use crate::realize::sketch::{Arc, Piece, Sketch, end_of, start_of};
use std::f64::consts::TAU;

/// The state in which the search ends when it finds no contradiction.
pub(super) struct Solved<'a> {
    pub(super) sketch: &'a Sketch,
    pub(super) clauses: &'a [Clause],
    /// For each clause, the option that holds.
    pub(super) holding: &'a [Option<usize>],
    pub(super) bounds: &'a Bounds,
}

impl Solved<'_> {
    /// Each link keeps the piece that holds. The headings suit the directions of the lines, if any are given.
    pub(super) fn to_sketch(&self, lines: Vec<KnownDirection>) -> Sketch {
        let mut sketch = self.sketch.clone();
        for (clause, &holding) in self.clauses.iter().zip(self.holding) {
            let (Some(link), Some(option)) = (clause.link, holding) else { continue };
            let terms = &clause.terms;
            let piece = match self.sketch.links[link].pieces[option] {
                Piece::Same(arc) => Piece::Same(self.narrowed(arc, terms[0])),
                Piece::Apart(is, js) => Piece::Apart(self.narrowed(is, terms[0]), self.narrowed(js, terms[1])),
            };
            sketch.links[link].pieces = vec![piece];
        }
        sketch.headings = Some(self.headings(lines));
        sketch
    }

    /// The arc, cut down to one sector if the bounds force its term there.
    fn narrowed(&self, arc: Arc, term: Term) -> Arc {
        let m = self.sketch.m;
        match self.bounds.range(term.to, term.from) {
            Some(range) if range.low == range.high && !arc.is_full(m) => {
                let into_arc = (range.low + term.shift - arc.first).rem_euclid(m.sectors() as i32);
                Arc::single(arc.first + into_arc)
            }
            _ => arc,
        }
    }

    /// In radians. Without known directions the middles of the bounds agree with each other. With them,
    /// each heading has to suit those that were chosen before it too.
    fn headings(&self, mut known: Vec<KnownDirection>) -> Vec<f64> {
        let mut headings = Vec::new();
        for node in 0..self.sketch.nodes() {
            let sectors = self.between(node, &known).unwrap_or_else(|| self.bounds.middle(node));
            if !known.is_empty() {
                known.push(KnownDirection { number: node, sectors });
            }
            headings.push(sectors * TAU / f64::from(self.sketch.m.sectors()));
        }
        headings
    }

    /// The middle of what the known directions leave for another, in sectors, if they bound it.
    fn between(&self, direction: usize, known: &[KnownDirection]) -> Option<f64> {
        let mut low = f64::NEG_INFINITY;
        let mut high = f64::INFINITY;
        for other in known {
            if let Some(range) = self.bounds.range(direction, other.number) {
                low = low.max(other.sectors + f64::from(start_of(range.low)));
                high = high.min(other.sectors + f64::from(end_of(range.high)));
            }
        }
        low.is_finite().then(|| (low + high) / 2.0)
    }
}
