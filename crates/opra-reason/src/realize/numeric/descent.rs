//! Levenberg–Marquardt: lowers a sum of squared errors, the cost.

use super::normal::{Normal, Residuals};
use super::vector::moved;
use crate::limits::Clock;

/// A step that leaves more than this share of the cost has stalled.
const STALLED: f64 = 0.995;
/// A cost below this is only rounding.
const ROUNDING: f64 = 1e-28;
/// A step that fails is halved this often before more damping is tried, which needs a new solution.
const HALVINGS: i32 = 3;

/// The damping starts at this. At the least a step is Gauss–Newton's, and at the most it goes nowhere.
const FIRST_DAMPING: f64 = 1e-2;
const LEAST_DAMPING: f64 = 1e-13;
const MOST_DAMPING: f64 = 1e6;
/// The damping falls after a step that works, and rises for each halving and after a failure.
const FALL_ON_SUCCESS: f64 = 5.0;
const RISE_A_HALVING: f64 = 3.0;
const RISE_ON_FAILURE: f64 = 8.0;

/// When a descent ends.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) steps: usize,
    /// After this many stalled steps in a row.
    pub(crate) stalls: usize,
    /// Below this cost.
    pub(crate) enough: f64,
}

impl Effort {
    /// Until a step stalls, or only rounding is left.
    pub(crate) fn steps(steps: usize) -> Self {
        Self { steps, stalls: 1, enough: ROUNDING }
    }
}

/// Moves the values downhill, and returns the cost that is left.
pub(crate) fn descend(values: &mut Vec<f64>, effort: Effort, clock: &Clock, residuals: Residuals) -> f64 {
    let mut descent = Descent { cost: cost(values, residuals), values, residuals, damping: FIRST_DAMPING };
    let mut stalls = 0;
    for _ in 0..effort.steps {
        let before = descent.cost;
        if before < effort.enough || !before.is_finite() || stalls == effort.stalls || clock.is_up() {
            break;
        }
        descent.step(clock);
        stalls = if descent.cost > STALLED * before { stalls + 1 } else { 0 };
    }
    descent.cost
}

fn cost(values: &[f64], residuals: Residuals) -> f64 {
    let mut sum = 0.0;
    residuals(values, &mut |error, _| sum += error * error);
    sum
}

struct Descent<'a> {
    values: &'a mut Vec<f64>,
    residuals: Residuals<'a>,
    cost: f64,
    damping: f64,
}

impl Descent<'_> {
    /// Raises the damping until a step lowers the cost.
    fn step(&mut self, clock: &Clock) {
        let normal = Normal::new(self.values, self.residuals);
        while self.damping < MOST_DAMPING && !clock.is_up() {
            if let Some(step) = normal.step(self.damping, clock)
                && let Some(halvings) = self.move_along(&step)
            {
                self.damping = (self.damping / FALL_ON_SUCCESS * RISE_A_HALVING.powi(halvings)).max(LEAST_DAMPING);
                return;
            }
            self.damping *= RISE_ON_FAILURE;
        }
    }

    /// Takes the step or a part of it, if that lowers the cost. Returns how often it was halved.
    fn move_along(&mut self, step: &[f64]) -> Option<i32> {
        for halvings in 0..=HALVINGS {
            let trial = moved(self.values, 0.5_f64.powi(halvings), step);
            let trial_cost = cost(&trial, self.residuals);
            if trial_cost < self.cost {
                *self.values = trial;
                self.cost = trial_cost;
                return Some(halvings);
            }
        }
        None
    }
}
