//! Refutes a figure by branch and bound.
//!
//! Where the cuts of a case do not contradict each other, an angle is split, which makes its tangents
//! and chords sharper. If that does not end, four sites get a second try on a grid.

use super::figure::{Figure, Premise, Split, TICKS, sectors};
use super::nearest::Nearest;
use super::relaxation::{Relaxation, Relaxed, starting_point};
use crate::limits::Clock;
use crate::realize::refuting::bounds::Range;
use crate::realize::refuting::proof::Proof;
use opra_check::{Node, Step, ceva_fails};

/// In floats, a strict inequality has to hold by a margin. Where that alone makes a contradiction,
/// the next one is tried.
const MARGINS: [f64; 3] = [1e-7, 1e-9, 1e-11];
/// Splits within each other, before the search gives up.
const DEEPEST: usize = 40;
/// A range of fewer ticks has no even tick inside.
const NARROWEST_TO_SPLIT: i32 = 4;
/// From one ray to the next, in ticks.
const RAY: i32 = 2 * TICKS;
/// For four sites, the finest grid in ticks, and how many cells may be tried for each case.
const NARROWEST_CELL: i32 = TICKS / 8;
const CELLS_A_CASE: u64 = 8;

/// A proof that needs at most about this many cases, if one is found.
pub(super) fn refute(figure: &mut Figure, cases: u64, clock: &Clock) -> Option<Proof> {
    let start = starting_point(figure);
    let mark = figure.bounds.mark();
    let mut search = Search { relaxation: Relaxation::new(figure, clock), figure, cases_left: cases };
    if let Some(proof) = search.by_cuts(start.clone(), &MARGINS, 0) {
        return Some(proof);
    }

    search.figure.bounds.undo_to(mark);
    search.cases_left = CELLS_A_CASE * cases;
    let sites = search.figure.four_sites()?;
    let widest = RAY.min(search.figure.half / 2);
    search.on_grid(start, sites, widest, 0)
}

struct Search<'a> {
    figure: &'a mut Figure,
    relaxation: Relaxation<'a>,
    cases_left: u64,
}

impl Search<'_> {
    /// Refutes the present case, which lies within `depth` splits.
    fn by_cuts(&mut self, mut nearest: Nearest, margins: &[f64], depth: usize) -> Option<Proof> {
        self.cases_left = self.cases_left.checked_sub(1)?;
        let (&margin, smaller_margins) = margins.split_first()?;
        match self.relaxation.solve(self.figure, &mut nearest, margin) {
            Relaxed::Refuted(proof) => Some(proof),
            Relaxed::Unconfirmed => self.by_cuts(starting_point(self.figure), smaller_margins, depth),
            Relaxed::Satisfied if depth < DEEPEST => {
                let split = choose_split(self.figure, &nearest.point)?;
                self.both_sides(split, depth, &|search| search.by_cuts(nearest.clone(), margins, depth + 1))
            }
            Relaxed::Satisfied | Relaxed::Unfinished => None,
        }
    }

    /// For four sites whose figure all but exists at an edge of its bounds, where no linear cut is
    /// sharp enough. Cuts the bounds into the simplices of a grid, on which the checker's rule
    /// `ceva` is exact, and halves the grid where that does not apply.
    fn on_grid(&mut self, mut nearest: Nearest, sites: [Node; 4], mut width: i32, depth: usize) -> Option<Proof> {
        self.cases_left = self.cases_left.checked_sub(1)?;
        match self.relaxation.solve(self.figure, &mut nearest, MARGINS[0]) {
            Relaxed::Refuted(proof) => return Some(proof),
            Relaxed::Unconfirmed => nearest = starting_point(self.figure),
            Relaxed::Satisfied => {}
            Relaxed::Unfinished => return None,
        }
        while width >= NARROWEST_CELL {
            if let Some(split) = self.figure.across_grid(width) {
                return self
                    .both_sides(split, depth, &|search| search.on_grid(nearest.clone(), sites, width, depth + 1));
            }
            if let Some(proof) = by_ceva(self.figure, sites, width as u32) {
                return Some(proof);
            }
            width /= 2;
        }
        None
    }

    /// Refutes both cases of a split, each by `refute`. The upper one comes first, since a proof grows backwards.
    fn both_sides(&mut self, split: Split, depth: usize, refute: &dyn Fn(&mut Self) -> Option<Proof>) -> Option<Proof> {
        let Split { to, from, tick } = split;
        let above = Premise { to: from, from: to, highest: -tick - 1 };
        let at_most = Premise { to, from, highest: tick };
        let fact = self.figure.outer_facts() + depth;

        let mut both = Proof::default();
        for side in [above, at_most] {
            let bounds_before = self.figure.bounds.mark();
            let cuts_before = self.relaxation.mark();
            self.figure.bounds.limit(side.to, side.from, side.highest, fact);
            let mut proof = refute(self)?;
            self.figure.bounds.undo_to(bounds_before);
            self.relaxation.undo_to(cuts_before);

            let needs_the_split = proof.needs.remove(&fact);
            if !needs_the_split {
                return Some(proof);
            }
            both.prepend(proof);
            // The checker splits only lines that its bounds join.
            self.figure.bounds.explain_connection(side.to, side.from, &mut both.needs);
        }
        both.backwards.push(Step::Split([self.figure.lines[to], self.figure.lines[from]], tick));
        Some(both)
    }
}

/// Asks the checker's own rule, for bounds that leave one simplex of the grid. It rests on all of them.
fn by_ceva(figure: &Figure, sites: [Node; 4], width: u32) -> Option<Proof> {
    let highest = std::array::from_fn(|a| std::array::from_fn(|b| figure.bounds.highest(a, b).into()));
    if !ceva_fails(figure.half as u32, width, highest) {
        return None;
    }
    let mut proof = Proof::default();
    proof.backwards.push(Step::Ceva(sites, width));
    for a in 0..figure.lines.len() {
        for b in 0..figure.lines.len() {
            figure.bounds.explain_highest(a, b, &mut proof.needs);
        }
    }
    Some(proof)
}

/// Splits the wedge that promises most: its range is wide, and the point's log-sine is far from the truth.
fn choose_split(figure: &Figure, point: &[f64]) -> Option<Split> {
    let mut best = None;
    let mut best_promise = f64::NEG_INFINITY;
    for (place, &wedge) in figure.wedges.iter().enumerate() {
        let ends = figure.ends(wedge);
        // The cap keeps a wedge at 0 or π, whose error has no bound, from always winning.
        let error = (figure.log_sin(wedge.at(point)) - point[figure.sine(place)]).abs().min(1.0);
        let promise = error * sectors(ends.high - ends.low);
        if promise >= best_promise {
            best = Some(wedge);
            best_promise = promise;
        }
    }

    let wedge = best?;
    let Range { low, high } = figure.ends(wedge);
    if high - low < NARROWEST_TO_SPLIT {
        return None;
    }
    // Rays come first, because that is where other angles have their bounds.
    let middle = (low + high) / 2;
    let nearest_ray = (middle + RAY / 2) / RAY * RAY;
    let even_middle = middle / 2 * 2;
    let tick = if low < nearest_ray && nearest_ray < high { nearest_ray } else { even_middle };
    Some(Split { to: wedge.to, from: wedge.from, tick: wedge.offset + tick })
}
