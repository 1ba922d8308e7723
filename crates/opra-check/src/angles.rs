//! What is known about directions: bounds on their differences, and what those add up to.
//!
//! Each heading and each line has a real number as its direction. A bound counts *ticks*, which
//! are like sectors but finer: an even one is an exact angle, and an odd one the open range between two.

use crate::format::Node;
use std::collections::HashMap;

/// The ticks to a sector. A tick is π / (2m · 4096).
pub const TICKS: i64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Direction {
    Heading(Node),
    /// From the lower node to the higher.
    Line([Node; 2]),
}

#[derive(Default)]
pub(crate) struct Angles {
    numbers: HashMap<Direction, usize>,
    /// `(x, y, high)`: direction x minus direction y is at most in the tick `high`.
    bounds: Vec<(usize, usize, i64)>,
}

/// The highest tick of a sum. Two open ticks can pass the exact one between them.
pub(crate) fn sum(a: i64, b: i64) -> i64 {
    a + b + (a & b & 1)
}

/// The last tick of a sector. The first is `-last_tick(-sector)`.
pub(crate) fn last_tick(sector: i64) -> i64 {
    sector * TICKS + (sector & 1) * (TICKS - 1)
}

/// The sector that a tick lies in.
pub(crate) fn sector(tick: i64) -> i64 {
    tick.div_euclid(2 * TICKS) - (-tick).div_euclid(2 * TICKS)
}

impl Direction {
    pub(crate) fn line([p, q]: [Node; 2]) -> Self {
        Self::Line([p.min(q), p.max(q)])
    }
}

impl Angles {
    /// The first and last tick of x − y, unless no chain of bounds joins the two.
    pub(crate) fn range(&self, x: Direction, y: Direction) -> Option<[i64; 2]> {
        Some([-self.highest(y, x)?, self.highest(x, y)?])
    }

    /// The least sum along a chain, by Bellman and Ford. It ends because the bounds have a solution.
    pub(crate) fn highest(&self, x: Direction, y: Direction) -> Option<i64> {
        if x == y {
            return Some(0);
        }
        let mut from_x = vec![None; self.numbers.len()];
        from_x[*self.numbers.get(&x)?] = Some(0);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(a, b, high) in &self.bounds {
                let Some(through) = from_x[a].map(|to_a| sum(to_a, high)) else { continue };
                if from_x[b].is_none_or(|direct| through < direct) {
                    (from_x[b], changed) = (Some(through), true);
                }
            }
        }
        from_x[*self.numbers.get(&y)?]
    }

    /// Supposes that x − y lies in these ticks, which the other bounds have to allow.
    pub(crate) fn suppose(&mut self, x: Direction, y: Direction, [low, high]: [i64; 2]) -> Result<(), String> {
        let [least, most] = self.range(x, y).unwrap_or([low, high]);
        if low.max(least) > high.min(most) {
            return Err("a case lies outside the range of its angle".into());
        }
        let [x, y] = [x, y].map(|direction| {
            let next = self.numbers.len();
            *self.numbers.entry(direction).or_insert(next)
        });
        self.bounds.extend([(x, y, high), (y, x, -low)]);
        Ok(())
    }

    pub(crate) fn mark(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        self.bounds.truncate(mark);
    }
}
