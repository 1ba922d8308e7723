//! The linear relaxation of one case: do the cuts contradict each other?
//!
//! A point in floats is moved to satisfy one violated cut after another. If it cannot, the few cuts
//! at fault go to the exact solver, whose multipliers are the proof.

use super::cuts::Cut;
use super::figure::Figure;
use super::nearest::Nearest;
use super::spreads::{self, Spread};
use crate::limits::Clock;
use crate::realize::numeric::vector::rising_order;
use crate::realize::refuting::proof::Proof;
use opra_check::{Number, Step};
use opra_linear::search::{Outcome, Solver};
use opra_linear::{Comparison, Rational};

/// Any inequality may fail by one part in this many of the margin.
const PARTS_OF_A_MARGIN: f64 = 100.0;
/// A tangent is added if the point is this far above it.
const WORTH_A_TANGENT: f64 = 1e-4;
/// Passes over the cuts of one case, after which rounding is taken to have made them circle.
const MOST_PASSES: usize = 1000;
/// What a cut counts as, in the steps of the bounds.
const STEPS_A_CUT: u64 = 100;

pub(super) enum Relaxed {
    Refuted(Proof),
    /// The point now satisfies every cut.
    Satisfied,
    /// There is a contradiction in floats, but none in exact numbers. The point is of no more use.
    Unconfirmed,
    Unfinished,
}

/// What comes of moving the point.
enum Moved {
    Satisfied,
    /// These required cuts contradict each other in floats.
    Contradiction(Vec<usize>),
    Unfinished,
}

pub(super) struct Relaxation<'a> {
    spreads: Vec<Spread>,
    /// Each cut that has been required on the way to the present case. The point knows them by their places.
    required: Vec<Cut>,
    clock: &'a Clock,
}

/// The middle of the bounds, with lengths of 1 and its true log-sines.
pub(super) fn starting_point(figure: &Figure) -> Nearest {
    let directions = figure.middle();
    let log_lengths = vec![0.0; directions.len()];
    let log_sines = figure.log_sines(&directions);
    Nearest::new([directions, log_lengths, log_sines].concat())
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(figure: &Figure, clock: &'a Clock) -> Self {
        Self { spreads: spreads::of(figure), required: Vec::new(), clock }
    }

    /// The number of required cuts, to undo to later.
    pub(super) fn mark(&self) -> usize {
        self.required.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        self.required.truncate(mark);
    }

    /// In floats, a strict inequality has to hold by `margin`.
    pub(super) fn solve(&mut self, figure: &mut Figure, nearest: &mut Nearest, margin: f64) -> Relaxed {
        let mut cuts = figure.cuts(&self.spreads);
        figure.bounds.steps += STEPS_A_CUT * cuts.len() as u64;
        match self.satisfy(figure, nearest, &mut cuts, margin) {
            Moved::Satisfied => Relaxed::Satisfied,
            Moved::Contradiction(at_fault) => {
                self.confirm(figure, &at_fault, &cuts).map_or(Relaxed::Unconfirmed, Relaxed::Refuted)
            }
            Moved::Unfinished => Relaxed::Unfinished,
        }
    }

    /// Moves the point until it satisfies every cut, and adds tangents for as long as it is above the curve.
    fn satisfy(&mut self, figure: &mut Figure, nearest: &mut Nearest, cuts: &mut Vec<Cut>, margin: f64) -> Moved {
        for _ in 0..MOST_PASSES {
            let violated = most_violated(cuts, &nearest.point, margin);
            if violated.is_empty() {
                let tangents = violated_tangents(figure, &nearest.point);
                if tangents.is_empty() {
                    return Moved::Satisfied;
                }
                cuts.extend(tangents);
            }
            for place in violated {
                // The cuts before it may have mended this one too.
                let cut = &cuts[place];
                let Some(excess) = violation(cut, &nearest.point, margin) else { continue };
                figure.bounds.steps += 2 * (nearest.point.len() as u64).pow(2);
                self.required.push(cut.clone());
                if let Err(at_fault) = nearest.require(self.required.len() - 1, &cut.terms, excess) {
                    return Moved::Contradiction(at_fault);
                }
                if self.clock.is_up() {
                    return Moved::Unfinished;
                }
            }
        }
        Moved::Unfinished
    }

    /// Finds exact multipliers. A contradiction in floats may rest on the margin, where two slopes
    /// are rounded apart. Then the cuts that have no rounded numbers may still complete it.
    fn confirm(&self, figure: &Figure, at_fault: &[usize], others: &[Cut]) -> Option<Proof> {
        let mut cuts: Vec<&Cut> = at_fault.iter().map(|&place| &self.required[place]).collect();
        let mut solver = Solver::new();
        let multipliers = match self.exact_contradiction(&mut solver, &cuts) {
            Some(multipliers) => multipliers,
            None => {
                add_plain_cuts(&mut cuts, others, figure.unknowns());
                self.exact_contradiction(&mut solver, &cuts)?
            }
        };

        let mut proof = Proof::default();
        let mut multiples = Vec::new();
        for (place, multiplier) in multipliers {
            multiples.push((Number(multiplier.to_integer()), cuts[place].fact));
            for premise in &cuts[place].premises {
                figure.bounds.explain(premise.to, premise.from, premise.highest, &mut proof.needs);
            }
        }
        proof.backwards.push(Step::Sum(multiples.into()));
        Some(proof)
    }

    /// Gives the solver the cuts that it does not have yet, and returns the multipliers of a contradiction.
    fn exact_contradiction(&self, solver: &mut Solver, cuts: &[&Cut]) -> Option<Vec<(usize, Rational)>> {
        for cut in &cuts[solver.len()..] {
            solver.push(&cut.row());
        }
        match solver.solve_until(|| self.clock.is_up())? {
            Outcome::Contradiction(multipliers) => Some(multipliers),
            Outcome::Solution(_) => None,
        }
    }
}

/// By how much the point fails a cut, if that is more than rounding.
fn violation(cut: &Cut, point: &[f64], margin: f64) -> Option<f64> {
    let excess = cut.excess(point) + if cut.comparison == Comparison::Less { margin } else { 0.0 };
    (excess > margin / PARTS_OF_A_MARGIN).then_some(excess)
}

/// The places of the cuts to require next, the most violated first. Cuts with rounded numbers wait
/// until the others hold, which makes for plainer proofs.
fn most_violated(cuts: &[Cut], point: &[f64], margin: f64) -> Vec<usize> {
    let mut violated: Vec<(usize, f64)> = Vec::new();
    for (place, cut) in cuts.iter().enumerate() {
        if let Some(excess) = violation(cut, point, margin) {
            violated.push((place, excess));
        }
    }
    if violated.iter().any(|&(place, _)| cuts[place].is_plain()) {
        violated.retain(|&(place, _)| cuts[place].is_plain());
    }
    let keys: Vec<f64> = violated.iter().map(|&(_, excess)| -excess).collect();
    rising_order(&keys).iter().map(|&rank| violated[rank].0).collect()
}

fn violated_tangents(figure: &Figure, point: &[f64]) -> Vec<Cut> {
    let mut tangents = Vec::new();
    for (place, wedge) in figure.wedges.iter().enumerate() {
        let tangent = figure.tangent(place, wedge.at(point));
        if tangent.excess(point) > WORTH_A_TANGENT {
            tangents.push(tangent);
        }
    }
    tangents
}

/// Adds those of the others that have no rounded numbers, and bring no new unknown.
fn add_plain_cuts<'a>(cuts: &mut Vec<&'a Cut>, others: &'a [Cut], unknowns: usize) {
    let mut is_used = vec![false; unknowns];
    for cut in cuts.iter() {
        for &(unknown, _) in &cut.terms {
            is_used[unknown] = true;
        }
    }
    for cut in others {
        if cut.is_plain() && cut.terms.iter().all(|&(unknown, _)| is_used[unknown]) {
            cuts.push(cut);
        }
    }
}
