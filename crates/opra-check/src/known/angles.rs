//! What is known about directions: bounds on their differences, and what those add up to.
//!
//! Each heading and each line has a real number as its direction. The bounds are the edges of a
//! graph on the directions, so the best bound between any two is a shortest path.

use super::ticks::{Range, highest_sum};
use crate::budget::Budget;
use crate::format::{Line, Node};
use std::collections::{HashMap, VecDeque};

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

/// The work of following one bound.
const WORK_A_BOUND: usize = 4;
/// With its supposition and its direction, in lists that have room to grow.
const BYTES_A_BOUND: usize = 256;

/// A direction minus that numbered `y` is at most in the tick `highest`.
struct Bound {
    y: usize,
    highest: i64,
}

/// Bounds that always have a solution.
pub(crate) struct Angles {
    numbers: HashMap<Direction, usize>,
    /// By the number of their first direction.
    bounds: Vec<Vec<Bound>>,
    /// The first direction of each bound, in the order of supposing.
    trail: Vec<usize>,
    budget: Budget,
}

impl Angles {
    pub(crate) fn new(budget: &Budget) -> Self {
        Self { numbers: HashMap::new(), bounds: Vec::new(), trail: Vec::new(), budget: budget.clone() }
    }

    /// The ticks of x − y, unless no chain of bounds joins the two.
    pub(crate) fn range(&self, x: Direction, y: Direction) -> Option<Range> {
        Some([-self.highest(y, x)?, self.highest(x, y)?])
    }

    /// The highest tick of x − y: the least sum along a chain of bounds, by Bellman and Ford.
    /// It gives up once the budget is spent, for which `Replay::take` then fails the step.
    pub(crate) fn highest(&self, x: Direction, y: Direction) -> Option<i64> {
        if x == y {
            return Some(0);
        }
        let x = *self.numbers.get(&x)?;
        let y = *self.numbers.get(&y)?;
        self.budget.spend(self.bounds.len() as u64).ok()?;
        let mut from_x = vec![None; self.bounds.len()];
        from_x[x] = Some(0);
        // This ends, because bounds with a solution have no cycle that lowers a sum.
        let mut improved = VecDeque::from([(x, 0)]);
        while let Some((direction, before_bound)) = improved.pop_front() {
            if from_x[direction] != Some(before_bound) {
                continue;
            }
            self.budget.spend((WORK_A_BOUND * self.bounds[direction].len()) as u64).ok()?;
            for bound in &self.bounds[direction] {
                let through_bound = highest_sum(before_bound, bound.highest);
                if from_x[bound.y].is_none_or(|best| through_bound < best) {
                    from_x[bound.y] = Some(through_bound);
                    improved.push_back((bound.y, through_bound));
                }
            }
        }
        from_x[y]
    }

    /// Supposes that x − y lies in these ticks, of which the other bounds have to allow one.
    pub(crate) fn suppose(&mut self, x: Direction, y: Direction, [low, high]: Range) -> Result<(), String> {
        let [known_low, known_high] = self.range(x, y).unwrap_or([low, high]);
        if low.max(known_low) > high.min(known_high) {
            return Err("a case lies outside the range of its angle".into());
        }
        let x = self.number(x);
        let y = self.number(y);
        self.bounds[x].push(Bound { y, highest: high });
        self.bounds[y].push(Bound { y: x, highest: -low });
        self.trail.extend([x, y]);
        self.budget.hold((BYTES_A_BOUND * self.trail.len().max(self.bounds.len())) as u64)
    }

    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn undo_to(&mut self, mark: usize) {
        for direction in self.trail.drain(mark..) {
            self.bounds[direction].pop();
        }
    }

    fn number(&mut self, direction: Direction) -> usize {
        *self.numbers.entry(direction).or_insert_with(|| {
            self.bounds.push(Vec::new());
            self.bounds.len() - 1
        })
    }
}
