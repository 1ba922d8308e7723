//! Bounds on the differences of real angles, kept tight as facts are added and undone, and the
//! facts that each bound follows from.
//!
//! This is a difference bound matrix: a table of shortest paths, updated for one new edge at a time.
//! A bound is a sector number on the unrolled circle. An even one can be met with equality; an odd one
//! stands for "less than the next ray".

use crate::realize::sketch::{end_of, start_of};
use std::collections::BTreeSet;

/// No bound: the two angles are not connected by any constraint.
const UNBOUNDED: i32 = i32::MAX;

/// Some facts, by the numbers that they were added with.
pub(super) type Facts = BTreeSet<usize>;

/// The sectors `low..=high` on the unrolled circle.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Range {
    pub(super) low: i32,
    pub(super) high: i32,
}

impl Range {
    pub(super) fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// The least range that contains both.
    pub(super) fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

/// An entry of the trail: a cell was tightened by a chain through the fact's own bound on `a − b`.
struct Change {
    cell: u32,
    old: i32,
    /// The change that gave the cell its old value.
    earlier: u32,
    fact: u32,
    a: u16,
    b: u16,
}

pub(super) struct Bounds {
    angles: usize,
    /// In the cell `a * angles + b`: the highest sector that angle a minus angle b can reach.
    highest: Vec<i32>,
    /// For each cell, the place of its last change.
    latest: Vec<u32>,
    trail: Vec<Change>,
    /// The work done so far. A step is a look at one cell, and the searches count theirs in the same unit.
    pub(super) steps: u64,
}

/// The bound on a sum. Two odd sectors each reach almost one further, and so does their sum.
pub(super) fn sum(a: i32, b: i32) -> i32 {
    let both_odd = a & b & 1;
    a + b + both_odd
}

impl Bounds {
    pub(super) fn new(angles: usize) -> Self {
        let mut highest = vec![UNBOUNDED; angles * angles];
        for angle in 0..angles {
            highest[angle * angles + angle] = 0;
        }
        Self { angles, highest, latest: vec![0; angles * angles], trail: Vec::new(), steps: 0 }
    }

    /// The highest sector of `a − b`, which have to be connected.
    pub(super) fn highest(&self, a: usize, b: usize) -> i32 {
        self.highest[a * self.angles + b]
    }

    /// The range of `a − b`, if the two are connected.
    pub(super) fn range(&self, a: usize, b: usize) -> Option<Range> {
        let high = self.highest(a, b);
        (high != UNBOUNDED).then(|| Range { low: -self.highest(b, a), high })
    }

    /// Requires `a − b` to lie in a range, which has to overlap its present one.
    pub(super) fn narrow(&mut self, a: usize, b: usize, range: Range, fact: usize) {
        self.limit(a, b, range.high, fact);
        self.limit(b, a, -range.low, fact);
    }

    /// Requires `a − b` to be at most `bound`.
    pub(super) fn limit(&mut self, a: usize, b: usize, bound: i32, fact: usize) {
        if bound >= self.highest(a, b) {
            return;
        }
        // A path start → a → b → end can only be shorter than before if both its halves are.
        let is_shorter = |rest: i32, before: i32| rest != UNBOUNDED && sum(rest, bound) < before;
        let ends: Vec<usize> =
            (0..self.angles).filter(|&end| is_shorter(self.highest(b, end), self.highest(a, end))).collect();
        self.steps += 2 * self.angles as u64;
        for start in 0..self.angles {
            let to_a = self.highest(start, a);
            if !is_shorter(to_a, self.highest(start, b)) {
                continue;
            }
            self.steps += ends.len() as u64;
            for &end in &ends {
                let cell = start * self.angles + end;
                let through = sum(sum(to_a, bound), self.highest(b, end));
                let old = self.highest[cell];
                if through < old {
                    let earlier = self.latest[cell];
                    self.highest[cell] = through;
                    self.latest[cell] = self.trail.len() as u32;
                    self.trail.push(Change {
                        cell: cell as u32,
                        old,
                        earlier,
                        fact: fact as u32,
                        a: a as u16,
                        b: b as u16,
                    });
                }
            }
        }
    }

    /// Adds the earliest facts that keep `a − b` at most `bound`, which it has to be.
    pub(super) fn explain(&self, a: usize, b: usize, bound: i32, facts: &mut Facts) {
        if a == b {
            return;
        }
        let mut first = self.latest[a * self.angles + b] as usize;
        while self.trail[first].old <= bound {
            first = self.trail[first].earlier as usize;
        }

        // Each change is a path through one fact. The parts before and after it are earlier changes.
        let mut waiting = vec![first];
        while let Some(place) = waiting.pop() {
            let change = &self.trail[place];
            facts.insert(change.fact as usize);
            let start = change.cell as usize / self.angles;
            let end = change.cell as usize % self.angles;
            for (from, to) in [(start, change.a.into()), (change.b.into(), end)] {
                if from != to {
                    waiting.push(self.last_change_before(place, from, to));
                }
            }
        }
    }

    /// Adds the facts behind the present bound on `a − b`.
    pub(super) fn explain_highest(&self, a: usize, b: usize, facts: &mut Facts) {
        self.explain(a, b, self.highest(a, b), facts);
    }

    /// Adds the earliest facts that give `a − b` any bound.
    pub(super) fn explain_connection(&self, a: usize, b: usize, facts: &mut Facts) {
        self.explain(a, b, UNBOUNDED - 1, facts);
    }

    fn last_change_before(&self, limit: usize, a: usize, b: usize) -> usize {
        let mut place = self.latest[a * self.angles + b] as usize;
        while place >= limit {
            place = self.trail[place].earlier as usize;
        }
        place
    }

    /// The length of the trail, to undo to later.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        for change in self.trail[mark..].iter().rev() {
            self.highest[change.cell as usize] = change.old;
            self.latest[change.cell as usize] = change.earlier;
        }
        self.trail.truncate(mark);
    }

    /// A value for an angle, in sectors, well inside all bounds.
    ///
    /// Each angle b gives two extreme solutions: b is 0, and all others are as high, or as low, as they
    /// can be. This is their mean.
    pub(super) fn middle(&self, a: usize) -> f64 {
        let mut total = 0.0;
        let mut solutions = 0.0;
        for b in 0..self.angles {
            if let Some(range) = self.range(a, b) {
                total += f64::from(start_of(range.low)) + f64::from(end_of(range.high));
                solutions += 2.0;
            }
        }
        total / solutions
    }
}
