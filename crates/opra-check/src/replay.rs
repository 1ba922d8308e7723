//! Takes the steps of a refutation one by one, and keeps track of what has been supposed.
//!
//! What it knows is true of any o-points that satisfy the network and the open suppositions.
//! A contradiction ends the innermost of those. With none open, there are no such o-points.

use crate::budget::Budget;
use crate::format::{Angle, Line, Literal, Node, Step};
use crate::known::angles::{Angles, Direction};
use crate::known::given::Given;
use crate::known::labels::Labels;
use crate::known::ticks::Range;
use crate::rules::cases::Known;
use crate::rules::nogoods::{self, Nogoods};
use crate::rules::revise::{self, FINEST_M};
use crate::rules::{ceva, sum};
use opra_relation::{Granularity, Network, RelationSet};
use std::borrow::Cow;

enum Supposition<'a> {
    /// These literals hold. Once that is refuted, they are the nogood with this id.
    Literals { id: u64, literals: &'a [Literal] },
    /// One case of a split holds. Once that is refuted, the next is supposed.
    Case(Split),
}

/// The cases for the angle x − y that are still to come, the next one last.
struct Split {
    x: Direction,
    y: Direction,
    cases_left: Vec<Range>,
}

/// How much was known when a supposition opened.
#[derive(Clone, Copy)]
struct Marks {
    labels: usize,
    nogoods: usize,
    angles: usize,
}

/// A refutation that is being checked. [`check`](crate::check) runs one from start to end.
pub struct Replay<'a> {
    /// The constraints, at the network's own granularity. They never change.
    given: Given<'a>,
    labels: Labels<'a>,
    nogoods: Nogoods<'a>,
    angles: Angles,
    compositions: revise::Kept,
    /// The innermost last.
    open: Vec<(Supposition<'a>, Marks)>,
    is_refuted: bool,
    budget: Budget,
}

impl<'a> Replay<'a> {
    /// Starts from the network's constraints between these nodes, with labels at `closure_m`.
    /// The caller chooses the steps, so their work has no limit.
    pub fn new(network: &Network, nodes: &'a [String], closure_m: u32) -> Result<Self, String> {
        Self::within(Cow::Owned(network.clone()), nodes, closure_m, &Budget::patient(u64::MAX))
    }

    pub(crate) fn within(
        network: Cow<'a, Network>,
        nodes: &'a [String],
        closure_m: u32,
        budget: &Budget,
    ) -> Result<Self, String> {
        let closure_m = match Granularity::new(closure_m) {
            Ok(m) if m.get() <= FINEST_M => m,
            _ => return Err(format!("closure_m has to be from 1 to {FINEST_M}")),
        };
        let given = Given::new(network, nodes, budget)?;
        Ok(Self {
            labels: Labels::new(&given, nodes, closure_m, budget)?,
            given,
            nogoods: Nogoods::default(),
            angles: Angles::new(budget),
            compositions: revise::Kept::new(),
            open: Vec::new(),
            is_refuted: false,
            budget: budget.clone(),
        })
    }

    /// Takes a step, or says why it does not follow. After an error the state means nothing.
    pub fn take(&mut self, step: &'a Step) -> Result<(), String> {
        if self.is_refuted {
            return Err("the refutation has already ended".into());
        }
        let outcome = self.follow(step);
        // A rule that ran out of work may have missed a bound.
        self.budget.require_kept().and(outcome)
    }

    fn follow(&mut self, step: &'a Step) -> Result<(), String> {
        match *step {
            Step::Revise(triangle) => revise::revise(&mut self.labels, triangle, &mut self.compositions, &self.budget),
            Step::Assume { id, ref literals } => {
                self.open(Supposition::Literals { id, literals });
                nogoods::assume(&mut self.labels, literals)
            }
            Step::Apply { id, literal } => self.nogoods.apply(&mut self.labels, id, literal as usize),
            Step::Empty(pair) => {
                self.labels.require_empty(pair)?;
                self.contradiction()
            }
            Step::Cases { angle, ref ranges } => {
                let cases = self.known().cases(angle, ranges)?;
                self.split(cases.to, cases.from, cases.ticks)
            }
            Step::Split(lines, tick) => self.split_at_tick(lines, tick.into()),
            Step::Sum(ref multiples) => {
                sum::check(self.given.m(), &self.angles, multiples, &self.budget)?;
                self.contradiction()
            }
            Step::Ceva(corners, width) => {
                ceva::check(self.given.m(), &self.angles, corners, width)?;
                self.contradiction()
            }
        }
    }

    /// Whether every case has ended in a contradiction.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// The relations that are left from one node to another.
    pub fn label(&self, from: Node, to: Node) -> Result<RelationSet, String> {
        self.labels.get([from, to]).cloned()
    }

    /// The first and last sector that the bounds leave an angle, on the unrolled circle, if they bound it.
    pub fn range(&self, angle: Angle) -> Result<Option<[i64; 2]>, String> {
        self.known().range(angle)
    }

    fn known(&self) -> Known<'_> {
        Known { given: &self.given, labels: &self.labels, angles: &self.angles, budget: &self.budget }
    }

    fn open(&mut self, supposition: Supposition<'a>) {
        let marks = Marks { labels: self.labels.mark(), nogoods: self.nogoods.mark(), angles: self.angles.mark() };
        self.open.push((supposition, marks));
    }

    /// The rule `split`: the angle between two lines is at most in this tick, or above it.
    fn split_at_tick(&mut self, lines: [Line; 2], tick: i64) -> Result<(), String> {
        let [x, y] = lines.map(Direction::line);
        let [low, high] = self.angles.range(x, y).ok_or("no bounds join the two lines")?;
        self.split(x, y, vec![[low, tick], [tick + 1, high]])
    }

    /// Supposes the first of the cases, which together cover every value that x − y can have.
    fn split(&mut self, x: Direction, y: Direction, mut cases: Vec<Range>) -> Result<(), String> {
        if cases.is_empty() {
            return self.contradiction();
        }
        cases.reverse();
        self.suppose_next_case(Split { x, y, cases_left: cases })
    }

    fn suppose_next_case(&mut self, mut split: Split) -> Result<(), String> {
        let case = split.cases_left.pop().expect("the caller has seen that a case is left");
        let Split { x, y, .. } = split;
        self.open(Supposition::Case(split));
        self.angles.suppose(x, y, case)
    }

    /// Ends the innermost supposition, and goes on with its nogood or its next case.
    fn contradiction(&mut self) -> Result<(), String> {
        while let Some((supposition, marks)) = self.open.pop() {
            self.labels.undo_to(marks.labels);
            self.nogoods.undo_to(marks.nogoods);
            self.angles.undo_to(marks.angles);
            match supposition {
                Supposition::Literals { id, literals } => return self.nogoods.learn(id, literals),
                // Every case has failed, which refutes the supposition around the split.
                Supposition::Case(split) if split.cases_left.is_empty() => {}
                Supposition::Case(split) => return self.suppose_next_case(split),
            }
        }
        self.is_refuted = true;
        Ok(())
    }
}
