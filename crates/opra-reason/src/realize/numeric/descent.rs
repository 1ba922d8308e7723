//! Levenberg–Marquardt: lowers a sum of squared errors, the cost.

use super::normal::{Normal, Residual};
use crate::limits::Clock;
use nalgebra::DVector;

/// A step that leaves more than this share of the cost has stalled.
const STALLED: f64 = 0.995;
/// A step that fails is halved this often before more damping is tried, which needs a new solution.
const HALVINGS: i32 = 3;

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
        Self { steps, stalls: 1, enough: 1e-28 }
    }
}

/// `errors` visits the residuals at some values of the unknowns. Returns the cost that is left.
pub(crate) fn descend(
    values: &mut Vec<f64>,
    effort: Effort,
    clock: &Clock,
    errors: impl Fn(&[f64], &mut dyn FnMut(Residual<'_>)),
) -> f64 {
    let cost = |values: &[f64]| {
        let mut sum = 0.0;
        errors(values, &mut |(error, _)| sum += error * error);
        sum
    };
    let (mut current, mut damping, mut stalls) = (cost(values), 1e-2, 0);
    for _ in 0..effort.steps {
        if current < effort.enough || !current.is_finite() || stalls == effort.stalls || clock.is_up() {
            break;
        }
        let (normal, before) = (Normal::new(values.len(), |visit| errors(values, visit)), current);
        while current == before && damping < 1e6 && !clock.is_up() {
            match normal.step(damping, clock).and_then(|step| lower_along(values, &step, current, &cost)) {
                Some((lower, moved, halvings)) => {
                    (current, *values) = (lower, moved);
                    damping = (damping / 5.0 * 3.0_f64.powi(halvings)).max(1e-13);
                }
                None => damping *= 8.0,
            }
        }
        stalls = if current > STALLED * before { stalls + 1 } else { 0 };
    }
    current
}

/// A cost below `current`, the values that have it, and how often the step was halved to reach them.
fn lower_along(
    values: &[f64],
    step: &DVector<f64>,
    current: f64,
    cost: &impl Fn(&[f64]) -> f64,
) -> Option<(f64, Vec<f64>, i32)> {
    (0..=HALVINGS).find_map(|halvings| {
        let share = 0.5_f64.powi(halvings);
        let moved: Vec<f64> = values.iter().zip(step).map(|(value, change)| value + share * change).collect();
        let cost = cost(&moved);
        (cost < current).then_some((cost, moved, halvings))
    })
}
