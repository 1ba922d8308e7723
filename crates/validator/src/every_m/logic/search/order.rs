//! Which variable to decide next: the most active one, which is the one most often in recent conflicts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Each conflict counts this many times as much as the one before it.
const GROWTH: f64 = 1.05;
/// When a conflict counts this much, all activities are scaled down, long before a float would overflow.
const LARGEST_INCREMENT: f64 = 1e30;

pub struct Order {
    activities: Vec<f64>,
    /// What the present conflict adds to an activity.
    increment: f64,
    /// Variables by the bits of their activities, which sort as positive floats do; the lowest number first
    /// among equals. An entry is never changed: it is stale unless `offered` has its bits.
    heap: BinaryHeap<(u64, Reverse<usize>)>,
    offered: Vec<Option<u64>>,
}

impl Order {
    pub fn new(variables: usize) -> Self {
        Self {
            activities: vec![0.0; variables],
            increment: 1.0,
            heap: BinaryHeap::new(),
            offered: vec![None; variables],
        }
    }

    pub fn add_variable(&mut self) {
        self.activities.push(0.0);
        self.offered.push(None);
    }

    /// Says that a variable has no value.
    pub fn offer(&mut self, variable: usize) {
        let bits = self.activities[variable].to_bits();
        if self.offered[variable] != Some(bits) {
            self.offered[variable] = Some(bits);
            self.heap.push((bits, Reverse(variable)));
        }
    }

    /// The most active of the variables on offer.
    pub fn take(&mut self) -> Option<usize> {
        while let Some((bits, Reverse(variable))) = self.heap.pop() {
            if self.offered[variable] == Some(bits) {
                self.offered[variable] = None;
                return Some(variable);
            }
        }
        None
    }

    /// For a variable that has a value. It takes effect when that is next offered.
    pub fn bump(&mut self, variable: usize) {
        self.activities[variable] += self.increment;
    }

    /// Lets all activities fade, by making later conflicts count more.
    pub fn decay(&mut self) {
        self.increment *= GROWTH;
        if self.increment > LARGEST_INCREMENT {
            self.rescale();
        }
    }

    fn rescale(&mut self) {
        for activity in &mut self.activities {
            *activity /= self.increment;
        }
        self.increment = 1.0;
        self.heap.clear();
        for variable in 0..self.offered.len() {
            if self.offered[variable].take().is_some() {
                self.offer(variable);
            }
        }
    }
}
