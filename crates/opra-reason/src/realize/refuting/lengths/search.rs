//! Refutes a figure: adds the cuts that the present point violates, and where there are none,
//! splits the angle whose log-sine is furthest from the truth.

use super::cuts::Cut;
use super::figure::{Figure, TICKS, sectors};
use super::nearest::Nearest;
use super::spreads::{self, Spread};
use crate::limits::Clock;
use crate::realize::refuting::bounds::Facts;
use opra_check::{Node, Number, Step, ceva_fails};
use opra_linear::Comparison;
use opra_linear::search::{Outcome, Solver};
use std::collections::BTreeSet;

/// In floats, a strict inequality has to hold by a margin. Where that alone makes a contradiction,
/// the next one is tried. Any inequality may fail by a hundredth of it.
const MARGINS: [f64; 3] = [1e-7, 1e-9, 1e-11];
/// A tangent is added if the point is this far above it.
const WORTH_A_TANGENT: f64 = 1e-4;
const DEEPEST: usize = 40;
/// For four sites, the finest grid in ticks, and how many cells may be tried for each case.
const NARROWEST_CELL: i32 = TICKS / 8;
const CELLS_A_CASE: u64 = 8;
/// Passes over the cuts of one case, after which rounding is taken to have made them circle.
const MOST_PASSES: usize = 1000;

pub(super) struct Proof {
    pub(super) backwards: Vec<Step>,
    /// The facts of the figure's bounds that it rests on.
    pub(super) needs: Facts,
}

struct Search<'a> {
    figure: &'a mut Figure,
    spreads: Vec<Spread>,
    /// Each cut that has been required on the way to the present case.
    required: Vec<Cut>,
    cases_left: u64,
    clock: &'a Clock,
}

/// A proof that needs at most about this many cases, if one is found.
pub(super) fn refute(figure: &mut Figure, cases: u64, clock: &Clock) -> Option<Proof> {
    let (nearest, spreads, mark) = (start(figure), spreads::of(figure), figure.bounds.mark());
    let mut search = Search { figure, spreads, required: Vec::new(), cases_left: cases, clock };
    search.case(nearest.clone(), &MARGINS, 0).or_else(|| {
        search.figure.bounds.undo_to(mark);
        search.cases_left = CELLS_A_CASE * cases;
        let widest = (2 * TICKS).min(search.figure.half / 2);
        search.figure.four_sites().and_then(|sites| search.cell(nearest, sites, widest, 0))
    })
}

/// The middle of the bounds, with its true log-sines.
fn start(figure: &Figure) -> Nearest {
    let directions = figure.middle();
    let log_sines = figure.wedges.iter().map(|wedge| figure.log_sin(wedge.at(&directions)));
    Nearest::new(directions.iter().copied().chain(directions.iter().map(|_| 0.0)).chain(log_sines).collect())
}

fn violation(cut: &Cut, point: &[f64], margin: f64) -> f64 {
    cut.excess(point) + if cut.comparison == Comparison::Less { margin } else { 0.0 }
}

impl Search<'_> {
    fn case(&mut self, mut nearest: Nearest, margins: &[f64], depth: usize) -> Option<Proof> {
        self.cases_left = self.cases_left.checked_sub(1)?;
        let (margin, mut cuts) = (*margins.first()?, self.figure.cuts(&self.spreads));
        let confirmed = self.satisfy(&mut nearest, &mut cuts, margin)?.map(|found| self.confirm(&found, &cuts));
        drop(cuts);
        match confirmed {
            Some(Some(proof)) => Some(proof),
            Some(None) => self.case(start(self.figure), &margins[1..], depth),
            None if depth < DEEPEST => {
                let (lines, tick) = self.choose_split(nearest.point.as_slice())?;
                self.split(lines, tick, depth, &|search| search.case(nearest.clone(), margins, depth + 1))
            }
            None => None,
        }
    }

    /// For four sites whose figure all but exists at an edge of its bounds, where no linear cut is
    /// sharp enough. Cuts the bounds into the simplices of a grid, on which the checker's rule
    /// `ceva` is exact, and halves the grid where that does not apply.
    fn cell(&mut self, mut nearest: Nearest, sites: [Node; 4], mut width: i32, depth: usize) -> Option<Proof> {
        self.cases_left = self.cases_left.checked_sub(1)?;
        let mut cuts = self.figure.cuts(&self.spreads);
        if let Some(contradiction) = self.satisfy(&mut nearest, &mut cuts, MARGINS[0])? {
            if let Some(proof) = self.confirm(&contradiction, &cuts) {
                return Some(proof);
            }
            nearest = start(self.figure);
        }
        drop(cuts);
        while width >= NARROWEST_CELL {
            if let Some((lines, tick)) = self.figure.across_grid(width) {
                return self.split(lines, tick, depth, &|search| search.cell(nearest.clone(), sites, width, depth + 1));
            }
            let bounds = &self.figure.bounds;
            let highest = std::array::from_fn(|a| std::array::from_fn(|b| bounds.highest(a, b).into()));
            if ceva_fails(self.figure.half as u32, width as u32, highest) {
                let mut needs = Facts::new();
                (0..36).for_each(|cell| {
                    bounds.explain(cell / 6, cell % 6, bounds.highest(cell / 6, cell % 6), &mut needs)
                });
                return Some(Proof { backwards: vec![Step::Ceva(sites, width as u32)], needs });
            }
            width /= 2;
        }
        None
    }

    /// Refutes that the difference of two lines is above the tick, and that it is not.
    fn split(
        &mut self,
        [a, b]: [usize; 2],
        tick: i32,
        depth: usize,
        refute: &dyn Fn(&mut Self) -> Option<Proof>,
    ) -> Option<Proof> {
        let fact = self.figure.cells() + depth;
        let mut both = Proof { backwards: Vec::new(), needs: Facts::new() };
        for (a, b, bound) in [(b, a, -tick - 1), (a, b, tick)] {
            let marks = (self.figure.bounds.mark(), self.required.len());
            self.figure.bounds.limit(a, b, bound, fact);
            let mut proof = refute(self)?;
            self.figure.bounds.undo_to(marks.0);
            self.required.truncate(marks.1);
            if !proof.needs.remove(&fact) {
                return Some(proof);
            }
            both.backwards.extend(proof.backwards);
            both.needs.extend(proof.needs);
            // A split needs bounds that join its lines. Any will do.
            self.figure.bounds.explain(a, b, i32::MAX - 1, &mut both.needs);
        }
        both.backwards.push(Step::Split([a, b].map(|line| self.figure.lines[line]), tick));
        Some(both)
    }

    /// Finds exact multipliers. A contradiction in floats may rest on the margin, where two slopes
    /// are rounded apart. Then the cuts that have no rounded numbers may still complete it.
    fn confirm(&mut self, contradiction: &[usize], others: &[Cut]) -> Option<Proof> {
        let mut cuts: Vec<&Cut> = contradiction.iter().map(|&id| &self.required[id]).collect();
        let unknowns: BTreeSet<usize> = cuts.iter().flat_map(|cut| &cut.terms).map(|&(unknown, _)| unknown).collect();
        let may_help = |cut: &&Cut| cut.is_plain() && cut.terms.iter().all(|(unknown, _)| unknowns.contains(unknown));
        let mut solver = Solver::new();
        let mut solve = |cuts: &[&Cut]| {
            cuts[solver.len()..].iter().for_each(|cut| _ = solver.push(&cut.row()));
            let Outcome::Contradiction(multipliers) = solver.solve_until(|| self.clock.is_up())? else { return None };
            Some(multipliers)
        };
        let multipliers = solve(&cuts).or_else(|| {
            cuts.extend(others.iter().filter(may_help));
            solve(&cuts)
        })?;
        let (mut multiples, mut needs) = (Vec::new(), Facts::new());
        for (place, multiplier) in multipliers {
            multiples.push((Number(multiplier.to_integer()), cuts[place].fact));
            cuts[place].premises.iter().for_each(|&(a, b, bound)| self.figure.bounds.explain(a, b, bound, &mut needs));
        }
        Some(Proof { backwards: vec![Step::Sum(multiples.into())], needs })
    }

    /// Moves the point until it satisfies every cut, or returns some that contradict each other.
    fn satisfy(&mut self, nearest: &mut Nearest, cuts: &mut Vec<Cut>, margin: f64) -> Option<Option<Vec<usize>>> {
        self.figure.bounds.steps += 100 * cuts.len() as u64;
        for _ in 0..MOST_PASSES {
            let point = nearest.point.as_slice();
            let excesses = cuts.iter().map(|cut| violation(cut, point, margin)).zip(0..);
            let mut violated: Vec<(f64, usize)> = excesses.filter(|&(excess, _)| excess > margin / 100.0).collect();
            if violated.is_empty() {
                let tangents = self
                    .figure
                    .wedges
                    .iter()
                    .enumerate()
                    .map(|(place, wedge)| self.figure.tangent(place, wedge.at(point)));
                let before = cuts.len();
                cuts.extend(tangents.filter(|cut| violation(cut, point, margin) > WORTH_A_TANGENT));
                if cuts.len() == before {
                    return Some(None);
                }
            }
            // Cuts without rounded numbers go first, which makes for plainer proofs.
            if violated.iter().any(|&(_, place)| cuts[place].is_plain()) {
                violated.retain(|&(_, place)| cuts[place].is_plain());
            }
            violated.sort_by(|a, b| b.0.total_cmp(&a.0));
            for cut in violated.into_iter().map(|(_, place)| &cuts[place]) {
                let excess = violation(cut, nearest.point.as_slice(), margin);
                if excess > margin / 100.0 {
                    self.figure.bounds.steps += 2 * (nearest.point.len() as u64).pow(2);
                    self.required.push(cut.clone());
                    if let Err(contradiction) = nearest.require(self.required.len() - 1, &cut.terms, excess) {
                        return Some(Some(contradiction));
                    } else if self.clock.is_up() {
                        return None;
                    }
                }
            }
        }
        None
    }

    /// Two lines, and the tick at which to split their difference.
    fn choose_split(&self, point: &[f64]) -> Option<([usize; 2], i32)> {
        let figure = &*self.figure;
        let promise = |place: usize| {
            let wedge = figure.wedges[place];
            let ([low, high], truth) = (figure.ends(wedge), figure.log_sin(wedge.at(point)));
            let error = (truth - point[figure.sine(place)]).abs().min(1.0);
            (error * sectors(high - low), place)
        };
        let (_, place) = (0..figure.wedges.len()).map(promise).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let wedge = figure.wedges[place];
        let [low, high] = figure.ends(wedge);
        if high - low < 4 {
            return None;
        }
        // Rays come first, because that is where other angles have their bounds.
        let ray = ((low + high) / 2 + TICKS) / (2 * TICKS) * (2 * TICKS);
        let tick = if low < ray && ray < high { ray } else { (low + high) / 4 * 2 };
        Some(([wedge.to, wedge.from], wedge.offset + tick))
    }
}
