//! The search over the ranges of angles: propagate, split, and backjump.
//!
//! Every narrowing of the bounds is a split on the stack, and its depth is its number as a fact.
//! A contradiction is traced back to the splits that it rests on. The others are jumped over, and
//! what is left is the proof. Nothing is learnt, except which clauses are worth splitting first.

use super::clauses::{Clause, Conditions, Term, conditions};
use super::options::{Finding, Options};
use super::solution::Solved;
use crate::limits::Clock;
use crate::realize::refuting::bounds::{Bounds, Range};
use crate::realize::refuting::lengths::{self, KnownDirection, Measured};
use crate::realize::refuting::lines::Lines;
use crate::realize::refuting::proof::{self, Proof};
use crate::realize::sketch::Sketch;
use opra_check::Step;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The search gives up when the trail of the bounds is this long. An entry takes 20 bytes.
const LONGEST_TRAIL: usize = 1 << 24;
/// With a generator, one split in this many starts with a random case.
const SPLITS_TO_A_RANDOM_ONE: u32 = 3;

/// What other work counts as, in the steps of the bounds.
const STEPS_TO_BUILD_A_CLAUSE: u64 = 50;
const STEPS_TO_EXAMINE_AN_OPTION: u64 = 8;
const STEPS_TO_EXPLAIN_A_SPLIT: u64 = 200;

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

pub(crate) enum Outcome {
    /// The steps that refute the sketch.
    Impossible(Vec<Step>),
    /// The sketch, narrowed to one solution's pieces and with its headings.
    Possible(Sketch),
    Unfinished,
}

/// `is_apart(a, b)` says whether two nodes are known to differ in position; nothing is assumed
/// about other pairs.
pub(crate) fn solve(sketch: &Sketch, is_apart: &dyn Fn(usize, usize) -> bool, plan: &mut Plan) -> Outcome {
    let Some(Conditions { lines, clauses }) = conditions(sketch, is_apart) else { return Outcome::Unfinished };
    let mut solver = Solver::new(sketch, &lines, &clauses);
    let outcome = solver.search(plan);
    plan.steps = plan.steps.saturating_sub(solver.bounds.steps);
    outcome
}

struct Solver<'a> {
    sketch: &'a Sketch,
    lines: &'a Lines,
    clauses: &'a [Clause],
    /// For each clause, the option that holds, if one does.
    holding: Vec<Option<usize>>,
    /// The clauses that hold, in the order in which they came to.
    settled: Vec<usize>,
    /// For each clause, one more than the number of contradictions that it has been part of.
    activity: Vec<u32>,
    splits: Vec<Split>,
    bounds: Bounds,
    proof_steps: usize,
}

/// The cases of one term of a clause. A forced conclusion is a split with one case.
struct Split {
    clause: usize,
    slot: usize,
    cases: Vec<Range>,
    /// For the cases before the present one.
    proofs: Vec<Proof>,
    /// How many clauses were settled before it, and where the trail of the bounds stood.
    settled: usize,
    mark: usize,
}

enum Propagated {
    /// No option of this clause is left.
    Conflict {
        clause: usize,
    },
    /// This is the clause to split next.
    Open {
        clause: usize,
    },
    AllHold,
    Unfinished,
}

impl<'a> Solver<'a> {
    fn new(sketch: &'a Sketch, lines: &'a Lines, clauses: &'a [Clause]) -> Self {
        let directions = sketch.nodes() + lines.len();
        let mut bounds = Bounds::new(directions);
        bounds.steps = STEPS_TO_BUILD_A_CLAUSE * clauses.len() as u64 + directions.pow(2) as u64;
        Self {
            sketch,
            lines,
            clauses,
            holding: vec![None; clauses.len()],
            settled: Vec::new(),
            activity: vec![1; clauses.len()],
            splits: Vec::new(),
            bounds,
            proof_steps: 0,
        }
    }

    fn search(&mut self, plan: &mut Plan) -> Outcome {
        loop {
            let contradiction = match self.propagate(plan.clock) {
                Propagated::Unfinished => return Outcome::Unfinished,
                // In a certificate, a conflict is a split without cases.
                Propagated::Conflict { clause } => Some(self.join_cases(clause, 0, &[], Vec::new())),
                Propagated::Open { clause } => {
                    self.decide(clause, plan);
                    None
                }
                Propagated::AllHold => match self.measure(plan) {
                    Measured::Impossible(proof) => Some(proof),
                    Measured::Possible(lines) => return Outcome::Possible(self.solution(lines)),
                    Measured::Undecided => return Outcome::Possible(self.solution(Vec::new())),
                },
            };
            if let Some(proof) = contradiction
                && let Some(refutation) = self.backjump(proof)
            {
                return Outcome::Impossible(refutation.into_steps());
            }
            if self.bounds.steps > plan.steps || self.proof_steps > proof::MOST_STEPS {
                return Outcome::Unfinished;
            }
        }
    }

    fn options(&self, clause: usize) -> Options<'_> {
        Options::of(&self.clauses[clause], &self.bounds, self.sketch.m.sectors() as i32)
    }

    /// Passes over the clauses until none forces a conclusion, or the time or the room runs out.
    /// Of the open ones, it picks that with the fewest cases for its activity.
    fn propagate(&mut self, clock: &Clock) -> Propagated {
        loop {
            let splits_before = self.splits.len();
            let mut best = Propagated::AllHold;
            let mut least_cost = f32::INFINITY;
            for clause in 0..self.clauses.len() {
                self.bounds.steps += 1;
                while self.holding[clause].is_none() {
                    self.bounds.steps += STEPS_TO_EXAMINE_AN_OPTION * self.clauses[clause].options.len() as u64;
                    match self.options(clause).examine() {
                        Finding::Fails => return Propagated::Conflict { clause },
                        Finding::Holds { option } => {
                            self.holding[clause] = Some(option);
                            self.settled.push(clause);
                        }
                        Finding::Narrows { .. } if self.bounds.mark() > LONGEST_TRAIL => return Propagated::Unfinished,
                        Finding::Narrows { slot, range } => self.split(clause, slot, vec![range]),
                        Finding::Open { cases } => {
                            let cost = cases as f32 / self.activity[clause] as f32;
                            if cost < least_cost {
                                least_cost = cost;
                                best = Propagated::Open { clause };
                            }
                            break;
                        }
                    }
                }
            }
            if clock.is_up() {
                return Propagated::Unfinished;
            }
            if self.splits.len() == splits_before {
                return best;
            }
        }
    }

    /// Splits an open clause.
    fn decide(&mut self, clause: usize, plan: &mut Plan) {
        let (slot, mut cases) = self.options(clause).cases();
        if let Some(random) = &mut plan.random
            && random.random_ratio(1, SPLITS_TO_A_RANDOM_ONE)
        {
            let first = random.random_range(0..cases.len() as u32);
            cases.swap(0, first as usize);
        }
        self.split(clause, slot, cases);
    }

    fn split(&mut self, clause: usize, slot: usize, cases: Vec<Range>) {
        let settled = self.settled.len();
        self.enter(Split { clause, slot, cases, proofs: Vec::new(), settled, mark: self.bounds.mark() });
    }

    /// Takes the first case that has no proof.
    fn enter(&mut self, split: Split) {
        let Term { to, from, .. } = self.clauses[split.clause].terms[split.slot];
        self.bounds.narrow(to, from, split.cases[split.proofs.len()], self.splits.len());
        self.splits.push(split);
    }

    /// Takes back the split at this depth, and all after it.
    fn leave(&mut self, depth: usize) -> Split {
        self.splits.truncate(depth + 1);
        let split = self.splits.pop().expect("a proof rests on open splits");
        for &clause in &self.settled[split.settled..] {
            self.holding[clause] = None;
        }
        self.settled.truncate(split.settled);
        self.bounds.undo_to(split.mark);
        split
    }

    /// Goes on to the next case that the proof does not refute too. If there is none, returns the
    /// proof for the whole sketch.
    fn backjump(&mut self, mut proof: Proof) -> Option<Proof> {
        while let Some(depth) = proof.needs.pop_last() {
            let mut split = self.leave(depth);
            split.proofs.push(proof);
            if split.proofs.len() < split.cases.len() {
                self.enter(split);
                return None;
            }
            proof = self.join_cases(split.clause, split.slot, &split.cases, split.proofs);
        }
        Some(proof)
    }

    /// Joins the proofs for all cases of a term. The bounds have to be those from before its split.
    fn join_cases(&mut self, clause: usize, slot: usize, cases: &[Range], mut proofs: Vec<Proof>) -> Proof {
        let mut whole = proofs.pop().unwrap_or_default();
        while let Some(earlier) = proofs.pop() {
            whole.prepend(earlier);
        }
        let Term { angle, shift, .. } = self.clauses[clause].terms[slot];
        let ranges = cases.iter().map(|case| [case.low + shift, case.high + shift]).collect();
        whole.backwards.push(Step::Cases { angle, ranges });
        self.options(clause).explain(slot, &mut whole.needs);

        self.activity[clause] = self.activity[clause].saturating_add(1);
        self.bounds.steps += STEPS_TO_EXPLAIN_A_SPLIT;
        self.proof_steps += 1;
        whole
    }

    /// The test on lengths, if the plan asks for it.
    fn measure(&mut self, plan: &Plan) -> Measured {
        match plan.lengths {
            Some(effort) => lengths::measure(self.sketch.m, self.lines, &mut self.bounds, effort, plan.clock),
            None => Measured::Undecided,
        }
    }

    fn solution(&self, lines: Vec<KnownDirection>) -> Sketch {
        let solved =
            Solved { sketch: self.sketch, clauses: self.clauses, holding: &self.holding, bounds: &self.bounds };
        solved.to_sketch(lines)
    }
}
