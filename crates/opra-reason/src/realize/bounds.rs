//! Bounds on the differences of real angles, kept tight as constraints are added and undone.
//!
//! A bound is a sector number on the unrolled circle. An even one is met with equality; an odd one
//! stands for "less than the next ray".

/// No bound: the two angles are not connected by any constraint.
const NONE: i32 = i32::MAX;

pub(super) struct Bounds {
    angles: usize,
    /// At `a * angles + b`: the highest sector that angle a minus angle b can reach.
    highest: Vec<i32>,
    trail: Vec<(u32, i32)>,
    /// Cells looked at so far.
    pub(super) steps: u64,
}

/// Two strict bounds add up to a strict bound one sector further.
fn sum(a: i32, b: i32) -> i32 {
    a + b + (a & b & 1)
}

impl Bounds {
    pub(super) fn new(angles: usize) -> Self {
        let mut highest = vec![NONE; angles * angles];
        highest.iter_mut().step_by(angles + 1).for_each(|own| *own = 0);
        Self { angles, highest, trail: Vec::new(), steps: 0 }
    }

    /// The lowest and highest sector of `a − b`, if the two are connected.
    pub(super) fn range(&self, a: usize, b: usize) -> Option<(i32, i32)> {
        let (up, down) = (self.highest[a * self.angles + b], self.highest[b * self.angles + a]);
        (up != NONE).then(|| (-down, up))
    }

    /// Requires `a − b` to lie in `low..=high`, which has to overlap its present range.
    /// Says whether that was news.
    pub(super) fn narrow(&mut self, a: usize, b: usize, low: i32, high: i32) -> bool {
        self.limit(a, b, high) | self.limit(b, a, -low)
    }

    fn limit(&mut self, a: usize, b: usize, bound: i32) -> bool {
        let size = self.angles;
        if bound >= self.highest[a * size + b] {
            return false;
        }
        let improved = |through: i32, direct: i32| through != NONE && sum(through, bound) < direct;
        let ends: Vec<usize> =
            (0..size).filter(|&end| improved(self.highest[b * size + end], self.highest[a * size + end])).collect();
        self.steps += 2 * size as u64;
        for start in 0..size {
            let to_a = self.highest[start * size + a];
            if improved(to_a, self.highest[start * size + b]) {
                self.steps += ends.len() as u64;
                for &end in &ends {
                    let (cell, through) = (start * size + end, sum(sum(to_a, bound), self.highest[b * size + end]));
                    if through < self.highest[cell] {
                        self.trail.push((cell as u32, std::mem::replace(&mut self.highest[cell], through)));
                    }
                }
            }
        }
        true
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(cell, old)| self.highest[cell as usize] = old);
    }

    /// A value for an angle, in sectors, well inside all bounds: the mean of the extreme solutions.
    pub(super) fn middle(&self, a: usize) -> f64 {
        let middles: Vec<f64> =
            (0..self.angles).filter_map(|b| self.range(a, b)).map(|(low, high)| f64::from(low + high) / 2.0).collect();
        middles.iter().sum::<f64>() / middles.len() as f64
    }
}
