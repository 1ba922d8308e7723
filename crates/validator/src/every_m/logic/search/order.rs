//! Which variable to decide next: the one most often in recent conflicts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Order {
    activities: Vec<f64>,
    increment: f64,
    /// The bits of a positive float sort as it does. An entry is stale unless `offered` has its bits.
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
        if self.offered[variable].replace(bits) != Some(bits) {
            self.heap.push((bits, Reverse(variable)));
        }
    }

    pub fn take(&mut self) -> Option<usize> {
        loop {
            let (bits, Reverse(variable)) = self.heap.pop()?;
            if self.offered[variable].take_if(|offered| *offered == bits).is_some() {
                return Some(variable);
            }
        }
    }

    /// For a variable that has a value. It takes effect when that is next offered.
    pub fn bump(&mut self, variable: usize) {
        self.activities[variable] += self.increment;
    }

    pub fn decay(&mut self) {
        self.increment *= 1.05;
        if self.increment > 1e30 {
            self.activities.iter_mut().for_each(|activity| *activity /= self.increment);
            self.increment = 1.0;
            self.heap.clear();
            for variable in 0..self.offered.len() {
                if self.offered[variable].take().is_some() {
                    self.offer(variable);
                }
            }
        }
    }
}
