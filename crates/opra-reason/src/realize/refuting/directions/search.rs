//! The test on directions alone. It is necessary for a drawing, not sufficient.
//!
//! Each heading and each line between two distinct positions gets a direction. A relation bounds two
//! differences of them. The three corners of a triangle are all positive, all negative, or
//! (0, 0, π) in some order. What remains are difference constraints on a circle, with case splits.
//!
//! Each contradiction is traced back to the splits that it rests on. The others are jumped over,
//! and what is left is the proof.

pub(crate) mod clauses;
mod options;

use super::bounds::{Bounds, Facts};
use super::lengths::{self, Measured};
use crate::limits::Clock;
use crate::realize::sketch::Sketch;
use crate::realize::sketch::pieces::{Arc, Piece};
use clauses::{Clause, Lines, Term};
use opra_check::Step;
use options::{Finding, Options, Range};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

/// Undo records kept before the search gives up, at 20 bytes each, and steps of proof, at about 80.
const MOST_CHANGES: usize = 1 << 24;
pub(crate) const MOST_PROOF: usize = 1 << 22;

pub(crate) enum Outcome {
    /// The steps that refute the sketch.
    Impossible(Vec<Step>),
    /// The sketch, narrowed to one solution's pieces and with its headings.
    Possible(Sketch),
    Unfinished,
}

/// How to search.
pub(crate) struct Plan<'a> {
    /// The work that may still be done.
    pub(crate) steps: u64,
    /// If given, cases now and then come in a random order.
    pub(crate) random: Option<&'a mut ChaCha8Rng>,
    /// If given, each solution of the directions is tested on lengths, with this effort.
    pub(crate) lengths: Option<u64>,
    pub(crate) clock: &'a Clock,
}

/// Why the present case fails.
#[derive(Default)]
struct Proof {
    backwards: Vec<Step>,
    /// The splits that it rests on, by their depth.
    needs: Facts,
}

/// The cases of one term of a clause. A forced conclusion is a split with one case.
struct Split {
    clause: usize,
    slot: usize,
    cases: Vec<Range>,
    /// For the cases before the present one.
    proofs: Vec<Proof>,
    /// The lengths of `Solver::settled` and of the bounds' trail before it.
    marks: (usize, usize),
}

struct Solver<'a> {
    sectors: i32,
    clauses: &'a [Clause],
    /// For each clause, the option that holds, if one does.
    holding: Vec<Option<usize>>,
    /// The clauses that hold, in the order in which they came to.
    settled: Vec<usize>,
    /// For each clause, how often it has been part of a contradiction.
    blame: Vec<u32>,
    splits: Vec<Split>,
    bounds: Bounds,
    proof_steps: usize,
}

enum Propagated {
    Fails(usize),
    /// The clause to split next.
    Open(usize),
    Holds,
}

/// `is_apart(a, b)` says whether two nodes are known to differ in position; nothing is assumed
/// about other pairs.
pub(crate) fn solve(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool, plan: &mut Plan) -> Outcome {
    let Some((clauses, lines)) = clauses::of(sketch, is_apart) else { return Outcome::Unfinished };
    let directions = sketch.site_of.len() + lines.len();
    let mut solver = Solver {
        sectors: sketch.m.sectors() as i32,
        clauses: &clauses,
        holding: vec![None; clauses.len()],
        settled: Vec::new(),
        blame: vec![1; clauses.len()],
        splits: Vec::new(),
        bounds: Bounds::new(directions),
        proof_steps: 0,
    };
    solver.bounds.steps = 50 * clauses.len() as u64 + directions.pow(2) as u64;
    let outcome = solver.search(sketch, &lines, plan);
    plan.steps = plan.steps.saturating_sub(solver.bounds.steps);
    outcome
}

impl Solver<'_> {
    fn search(&mut self, sketch: &Sketch, lines: &Lines, plan: &mut Plan) -> Outcome {
        loop {
            let Some(propagated) = self.propagate(plan.clock) else { return Outcome::Unfinished };
            let failure = match propagated {
                Propagated::Fails(clause) => Some(self.proof_of(clause, 0, &[], Vec::new())),
                Propagated::Open(clause) => {
                    let (slot, mut cases) = self.options(clause).cases();
                    if let Some(random) = &mut plan.random
                        && random.random_ratio(1, 3)
                    {
                        let first = random.random_range(0..cases.len() as u32);
                        cases.swap(0, first as usize);
                    }
                    self.split(clause, slot, cases);
                    None
                }
                Propagated::Holds => {
                    let measure = |effort| lengths::measure(sketch.m, lines, &mut self.bounds, effort, plan.clock);
                    match plan.lengths.map_or(Measured::Undecided, measure) {
                        Measured::Impossible { backwards, needs } => Some(Proof { backwards, needs }),
                        Measured::Possible(directions) => return Outcome::Possible(self.narrowed(sketch, &directions)),
                        Measured::Undecided => return Outcome::Possible(self.narrowed(sketch, &[])),
                    }
                }
            };
            if let Some(proof) = failure.and_then(|proof| self.back_out(proof)) {
                return Outcome::Impossible(proof.backwards.into_iter().rev().collect());
            }
            if self.bounds.steps > plan.steps || self.proof_steps > MOST_PROOF {
                return Outcome::Unfinished;
            }
        }
    }

    fn options(&self, clause: usize) -> Options<'_> {
        Options::of(&self.clauses[clause], &self.bounds, self.sectors)
    }

    /// Draws every forced conclusion, unless the time or the room runs out.
    fn propagate(&mut self, clock: &Clock) -> Option<Propagated> {
        loop {
            let (splits, mut best) = (self.splits.len(), None::<(f32, usize)>);
            for clause in 0..self.clauses.len() {
                self.bounds.steps += 1;
                while self.holding[clause].is_none() {
                    self.bounds.steps += 8 * self.clauses[clause].options.len() as u64;
                    match self.options(clause).examine() {
                        Finding::Fails => return Some(Propagated::Fails(clause)),
                        Finding::Holds(option) => {
                            self.holding[clause] = Some(option);
                            self.settled.push(clause);
                        }
                        Finding::Narrows(..) if self.bounds.mark() > MOST_CHANGES => return None,
                        Finding::Narrows(slot, range) => self.split(clause, slot, vec![range]),
                        Finding::Open(cases) => {
                            let cost = cases as f32 / self.blame[clause] as f32;
                            best = best.filter(|&(least, _)| least <= cost).or(Some((cost, clause)));
                            break;
                        }
                    }
                }
            }
            if clock.is_up() {
                return None;
            } else if self.splits.len() == splits {
                return Some(best.map_or(Propagated::Holds, |(_, clause)| Propagated::Open(clause)));
            }
        }
    }

    fn split(&mut self, clause: usize, slot: usize, cases: Vec<Range>) {
        let marks = (self.settled.len(), self.bounds.mark());
        self.enter(Split { clause, slot, cases, proofs: Vec::new(), marks });
    }

    /// Takes the first case that has no proof.
    fn enter(&mut self, split: Split) {
        let Term { to, from, .. } = self.clauses[split.clause].terms[split.slot];
        self.bounds.narrow(to, from, split.cases[split.proofs.len()], self.splits.len());
        self.splits.push(split);
    }

    /// Goes on to the next case that the proof does not refute too. If there is none, returns the
    /// proof for the whole sketch.
    fn back_out(&mut self, mut proof: Proof) -> Option<Proof> {
        while let Some(depth) = proof.needs.pop_last() {
            self.splits.truncate(depth + 1);
            let mut split = self.splits.pop().expect("a proof rests on open splits");
            self.settled.drain(split.marks.0..).for_each(|clause| self.holding[clause] = None);
            self.bounds.undo_to(split.marks.1);
            split.proofs.push(proof);
            if split.proofs.len() < split.cases.len() {
                self.enter(split);
                return None;
            }
            proof = self.proof_of(split.clause, split.slot, &split.cases, split.proofs);
        }
        Some(proof)
    }

    /// Joins the proofs for all cases of a term. The bounds have to be those from before its split.
    fn proof_of(&mut self, clause: usize, slot: usize, cases: &[Range], mut proofs: Vec<Proof>) -> Proof {
        let mut whole = proofs.pop().unwrap_or_default();
        for Proof { backwards, needs } in proofs.into_iter().rev() {
            whole.backwards.extend(backwards);
            whole.needs.extend(needs);
        }
        let Term { angle, shift, .. } = self.clauses[clause].terms[slot];
        let ranges = cases.iter().map(|case| case.map(|sector| sector + shift)).collect();
        whole.backwards.push(Step::Cases { angle, ranges });
        self.options(clause).explain(slot, &mut whole.needs);
        self.blame[clause] = self.blame[clause].saturating_add(1);
        self.bounds.steps += 200;
        self.proof_steps += 1;
        whole
    }

    /// Each link keeps the piece that holds, with an arc cut down to a ray where that is forced.
    /// The headings suit the `known` directions of lines.
    fn narrowed(&self, sketch: &Sketch, known: &[(usize, f64)]) -> Sketch {
        let mut narrowed = sketch.clone();
        for (clause, holding) in self.clauses.iter().zip(&self.holding) {
            let (Some(link), Some(option)) = (clause.link, *holding) else { continue };
            let cut = |slot: usize, arc: Arc| {
                let Term { to, from, shift, .. } = clause.terms[slot];
                let forced = self.bounds.range(to, from).filter(|(low, high)| low == high && !arc.is_full(sketch.m));
                forced.map_or(arc, |(sector, _)| {
                    let first = arc.first + (sector + shift - arc.first).rem_euclid(self.sectors);
                    Arc { first, last: first }
                })
            };
            narrowed.links[link].pieces = vec![match sketch.links[link].pieces[option] {
                Piece::Same(arc) => Piece::Same(cut(0, arc)),
                Piece::Apart(is, js) => Piece::Apart(cut(0, is), cut(1, js)),
            }];
        }
        let mut known = known.to_vec();
        let mut headings = Vec::new();
        for node in 0..sketch.site_of.len() {
            let sectors = self.between(node, &known).unwrap_or_else(|| self.bounds.middle(node));
            known.extend((!known.is_empty()).then_some((node, sectors)));
            headings.push(sectors * TAU / f64::from(self.sectors));
        }
        Sketch { headings: Some(headings), ..narrowed }
    }

    /// The middle of what the known directions leave for another, in sectors, if they bound it.
    fn between(&self, direction: usize, known: &[(usize, f64)]) -> Option<f64> {
        let ranges = known.iter().filter_map(|&(other, value)| {
            let (low, high) = self.bounds.range(direction, other)?;
            Some((value + f64::from(low - (low & 1)), value + f64::from(high + (high & 1))))
        });
        ranges.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).map(|(low, high)| (low + high) / 2.0)
    }
}
