//! Bounds on the differences of real angles, kept tight as facts are added and undone, and the
//! facts that each bound follows from.
//!
//! A bound is a sector number on the unrolled circle. An even one is met with equality; an odd one
//! stands for "less than the next ray".

use std::collections::BTreeSet;

/// No bound: the two angles are not connected by any constraint.
const NONE: i32 = i32::MAX;

/// Some facts, by the numbers that they were added with.
pub(crate) type Facts = BTreeSet<usize>;

/// A bound that was tightened by a chain through the fact's own bound on `a − b`.
struct Change {
    cell: u32,
    old: i32,
    /// The change that gave the cell its old value.
    earlier: u32,
    fact: u32,
    a: u16,
    b: u16,
}

pub(crate) struct Bounds {
    angles: usize,
    /// At `a * angles + b`: the highest sector that angle a minus angle b can reach.
    highest: Vec<i32>,
    /// For each cell, the place of its last change.
    latest: Vec<u32>,
    changes: Vec<Change>,
    /// Cells looked at so far.
    pub(crate) steps: u64,
}

/// Two strict bounds add up to a strict bound one sector further.
pub(crate) fn sum(a: i32, b: i32) -> i32 {
    a + b + (a & b & 1)
}

impl Bounds {
    pub(crate) fn new(angles: usize) -> Self {
        let mut highest = vec![NONE; angles * angles];
        highest.iter_mut().step_by(angles + 1).for_each(|own| *own = 0);
        Self { angles, highest, latest: vec![0; angles * angles], changes: Vec::new(), steps: 0 }
    }

    /// The highest sector of `a − b`, which have to be connected.
    pub(crate) fn highest(&self, a: usize, b: usize) -> i32 {
        self.highest[a * self.angles + b]
    }

    /// The lowest and highest sector of `a − b`, if the two are connected.
    pub(crate) fn range(&self, a: usize, b: usize) -> Option<(i32, i32)> {
        let up = self.highest(a, b);
        (up != NONE).then(|| (-self.highest(b, a), up))
    }

    /// Requires `a − b` to lie in `low..=high`, which has to overlap its present range.
    pub(crate) fn narrow(&mut self, a: usize, b: usize, [low, high]: [i32; 2], fact: usize) {
        self.limit(a, b, high, fact);
        self.limit(b, a, -low, fact);
    }

    /// Requires `a − b` to be at most `bound`.
    pub(crate) fn limit(&mut self, a: usize, b: usize, bound: i32, fact: usize) {
        let size = self.angles;
        if bound >= self.highest(a, b) {
            return;
        }
        let improved = |through: i32, direct: i32| through != NONE && sum(through, bound) < direct;
        let ends: Vec<usize> = (0..size).filter(|&end| improved(self.highest(b, end), self.highest(a, end))).collect();
        self.steps += 2 * size as u64;
        for start in 0..size {
            let to_a = self.highest(start, a);
            if !improved(to_a, self.highest(start, b)) {
                continue;
            }
            self.steps += ends.len() as u64;
            for &end in &ends {
                let (cell, through) = (start * size + end, sum(sum(to_a, bound), self.highest(b, end)));
                if through < self.highest[cell] {
                    let old = std::mem::replace(&mut self.highest[cell], through);
                    let earlier = std::mem::replace(&mut self.latest[cell], self.changes.len() as u32);
                    let (cell, fact, a, b) = (cell as u32, fact as u32, a as u16, b as u16);
                    self.changes.push(Change { cell, old, earlier, fact, a, b });
                }
            }
        }
    }

    /// Adds the earliest facts that keep `a − b` at most `bound`, which it has to be.
    pub(crate) fn explain(&self, a: usize, b: usize, bound: i32, facts: &mut Facts) {
        let mut waiting = vec![(a, b, bound, self.changes.len())];
        while let Some((start, end, bound, before)) = waiting.pop() {
            if start == end {
                continue;
            }
            let mut place = self.latest[start * self.angles + end] as usize;
            while place >= before || self.changes[place].old <= bound {
                place = self.changes[place].earlier as usize;
            }
            let Change { fact, a, b, .. } = self.changes[place];
            facts.insert(fact as usize);
            waiting.extend([(start, a.into(), i32::MIN, place), (b.into(), end, i32::MIN, place)]);
        }
    }

    pub(crate) fn mark(&self) -> usize {
        self.changes.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        for Change { cell, old, earlier, .. } in self.changes.drain(mark..).rev() {
            (self.highest[cell as usize], self.latest[cell as usize]) = (old, earlier);
        }
    }

    /// A value for an angle, in sectors, well inside all bounds: the mean of the extreme solutions.
    pub(crate) fn middle(&self, a: usize) -> f64 {
        let ends = |(low, high): (i32, i32)| f64::from(low - (low & 1)) + f64::from(high + (high & 1));
        let (sum, count) = (0..self.angles)
            .filter_map(|b| self.range(a, b))
            .fold((0.0, 0.0), |(sum, count), range| (sum + ends(range), count + 2.0));
        sum / count
    }
}
