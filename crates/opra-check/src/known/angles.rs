//! What is known about directions: bounds on their differences, and what those add up to.
//!
//! Each heading and each line has a real number as its direction. The bounds are the edges of a
//! graph on the directions, so the best bound between any two is a shortest path.

use super::ticks::{Range, highest_sum};
use crate::format::{Line, Node};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Direction {
    Heading(Node),
    /// From the lower node to the higher.
    Line(Line),
}

impl Direction {
    pub(crate) fn line([p, q]: Line) -> Self {
        Self::Line([p.min(q), p.max(q)])
    }
}

/// The direction numbered `x` minus that numbered `y` is at most in the tick `highest`.
struct Bound {
    x: usize,
    y: usize,
    highest: i64,
}

/// Bounds that always have a solution.
#[derive(Default)]
pub(crate) struct Angles {
    numbers: HashMap<Direction, usize>,
    bounds: Vec<Bound>,
}

impl Angles {
    /// The ticks of x − y, unless no chain of bounds joins the two.
    pub(crate) fn range(&self, x: Direction, y: Direction) -> Option<Range> {
        Some([-self.highest(y, x)?, self.highest(x, y)?])
    }

    /// The highest tick of x − y: the least sum along a chain of bounds, by Bellman and Ford.
    pub(crate) fn highest(&self, x: Direction, y: Direction) -> Option<i64> {
        if x == y {
            return Some(0);
        }
        let mut from_x = vec![None; self.numbers.len()];
        from_x[*self.numbers.get(&x)?] = Some(0);
        // This ends, because bounds with a solution have no cycle that lowers a sum.
        let mut has_improved = true;
        while has_improved {
            has_improved = false;
            for bound in &self.bounds {
                let Some(before_bound) = from_x[bound.x] else { continue };
                let through_bound = highest_sum(before_bound, bound.highest);
                if from_x[bound.y].is_none_or(|best| through_bound < best) {
                    from_x[bound.y] = Some(through_bound);
                    has_improved = true;
                }
            }
        }
        from_x[*self.numbers.get(&y)?]
    }

    /// Supposes that x − y lies in these ticks, of which the other bounds have to allow one.
    pub(crate) fn suppose(&mut self, x: Direction, y: Direction, [low, high]: Range) -> Result<(), String> {
        let [known_low, known_high] = self.range(x, y).unwrap_or([low, high]);
        if low.max(known_low) > high.min(known_high) {
            return Err("a case lies outside the range of its angle".into());
        }
        let x = self.number(x);
        let y = self.number(y);
        self.bounds.push(Bound { x, y, highest: high });
        self.bounds.push(Bound { x: y, y: x, highest: -low });
        Ok(())
    }

    pub(crate) fn mark(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        self.bounds.truncate(mark);
    }

    fn number(&mut self, direction: Direction) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(direction).or_insert(next)
    }
}
