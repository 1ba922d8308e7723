//! The point nearest to a start that satisfies linear inequalities, by the dual method of Goldfarb
//! and Idnani (1983). It takes one violated inequality at a time, which suits cuts and case splits,
//! and it ends with a few inequalities that contradict each other. All is in floats.
//!
//! The inequalities that the point lies on are *active*. They are kept as a QR factorisation:
//! `basis` is Q, and their columns are R.

use crate::realize::numeric::dense::Dense;
use crate::realize::numeric::vector::{add_multiple, largest_size};

/// Below this, a number counts as rounding noise.
const NOISE: f64 = 1e-10;

#[derive(Clone)]
struct Active {
    id: usize,
    /// How hard it pushes on the point. It is never negative.
    multiplier: f64,
    /// Its coefficients in the basis. It has none past its own place.
    column: Vec<f64>,
}

/// After a step of this length, the active inequality at this place no longer pushes.
struct Release {
    step: f64,
    place: usize,
}

#[derive(Clone)]
pub(super) struct Nearest {
    pub(super) point: Vec<f64>,
    /// Orthonormal. Its first columns span the active inequalities, and the point is free to move along the rest.
    basis: Dense,
    active: Vec<Active>,
}

impl Nearest {
    pub(super) fn new(start: Vec<f64>) -> Self {
        Self { basis: Dense::identity(start.len()), point: start, active: Vec::new() }
    }

    /// Lowers Σ coefficient · unknown by `excess`, and keeps the active inequalities satisfied.
    /// Earlier ones that are not active may become violated. The error has the ids of a contradiction.
    pub(super) fn require(&mut self, id: usize, terms: &[(usize, f64)], mut excess: f64) -> Result<(), Vec<usize>> {
        let mut multiplier = 0.0;
        loop {
            // A part of the new inequality is a sum of the active ones, and the rest is free.
            let column = self.in_basis(terms);
            let (bound_part, free_part) = column.split_at(self.active.len());
            let shares = self.as_sum_of_active(bound_part);
            let freedom: f64 = free_part.iter().map(|part| part * part).sum();
            let noise = NOISE * largest_size(&shares).max(1.0);
            let can_move = freedom.sqrt() > noise;

            // The step ends when the inequality holds, or earlier when an active one lets go.
            let release =
                self.first_release(&shares, noise).filter(|release| !can_move || release.step < excess / freedom);
            let step = match &release {
                Some(release) => release.step,
                None if can_move => excess / freedom,
                None => return Err(self.contradiction(id, &shares, noise)),
            };
            if can_move {
                for (axis, part) in (self.active.len()..).zip(free_part) {
                    add_multiple(&mut self.point, -step * part, self.basis.column(axis));
                }
                excess -= step * freedom;
            }
            for (active, share) in self.active.iter_mut().zip(&shares) {
                active.multiplier -= step * share;
            }
            multiplier += step;

            match release {
                Some(release) => self.deactivate(release.place),
                None => {
                    self.activate(Active { id, multiplier, column });
                    return Ok(());
                }
            }
        }
    }

    fn in_basis(&self, terms: &[(usize, f64)]) -> Vec<f64> {
        let along = |axis: &[f64]| terms.iter().map(|&(unknown, factor)| factor * axis[unknown]).sum();
        (0..self.point.len()).map(|axis| along(self.basis.column(axis))).collect()
    }

    /// Back-substitution.
    fn as_sum_of_active(&self, column: &[f64]) -> Vec<f64> {
        let mut shares = column.to_vec();
        for (place, active) in self.active.iter().enumerate().rev() {
            let share = shares[place] / active.column[place];
            add_multiple(&mut shares[..place], -share, &active.column[..place]);
            shares[place] = share;
        }
        shares
    }

    /// The active inequality whose multiplier is the first to fall to 0, as the new one takes over its share.
    fn first_release(&self, shares: &[f64], noise: f64) -> Option<Release> {
        let mut first: Option<Release> = None;
        for (place, &share) in shares.iter().enumerate() {
            if share > noise {
                let step = self.active[place].multiplier / share;
                if first.as_ref().is_none_or(|first| step.total_cmp(&first.step).is_lt()) {
                    first = Some(Release { step, place });
                }
            }
        }
        first
    }

    /// The active inequalities that push against the new one, and the new one.
    fn contradiction(&self, id: usize, shares: &[f64], noise: f64) -> Vec<usize> {
        let mut ids = Vec::new();
        for (active, &share) in self.active.iter().zip(shares) {
            if share < -noise {
                ids.push(active.id);
            }
        }
        ids.push(id);
        ids
    }

    fn activate(&mut self, active: Active) {
        let place = self.active.len();
        self.active.push(active);
        for axis in (place..self.point.len() - 1).rev() {
            self.rotate(place, axis);
        }
    }

    fn deactivate(&mut self, place: usize) {
        self.active.remove(place);
        for later in place..self.active.len() {
            self.rotate(later, later);
        }
    }

    /// A Givens rotation: turns the axes `axis` and `axis + 1`, so that the inequality at `place`
    /// has no part along the second.
    fn rotate(&mut self, place: usize, axis: usize) {
        let x = self.active[place].column[axis];
        let y = self.active[place].column[axis + 1];
        let length = (x * x + y * y).sqrt();
        if y == 0.0 || length == 0.0 {
            return;
        }
        let cos = x / length;
        let sin = y / length;
        let turn = |x: &mut f64, y: &mut f64| {
            let turned_x = cos * *x + sin * *y;
            *y = cos * *y - sin * *x;
            *x = turned_x;
        };
        for active in &mut self.active[place..] {
            let (up_to_axis, past_axis) = active.column.split_at_mut(axis + 1);
            turn(&mut up_to_axis[axis], &mut past_axis[0]);
        }
        let (first, second) = self.basis.columns_mut(axis, axis + 1);
        for (x, y) in first.iter_mut().zip(second) {
            turn(x, y);
        }
    }
}
