//! The point nearest to a start that satisfies linear inequalities, by the dual method of Goldfarb
//! and Idnani (1983). It takes one violated inequality at a time, which suits cuts and case splits,
//! and it ends with a few inequalities that contradict each other. All is in floats.

use crate::realize::numeric::dense::Dense;
use crate::realize::numeric::vector::add_multiple;

/// Below this, a number counts as rounding noise.
const NOISE: f64 = 1e-10;

/// An inequality that the point lies on.
#[derive(Clone)]
struct Active {
    id: usize,
    multiplier: f64,
    /// Its coefficients in the basis. It has none past its own place.
    column: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Nearest {
    pub(super) point: Vec<f64>,
    /// Orthonormal. Its first columns span the active inequalities.
    basis: Dense,
    active: Vec<Active>,
}

impl Nearest {
    pub(super) fn new(start: Vec<f64>) -> Self {
        Self { basis: Dense::identity(start.len()), point: start, active: Vec::new() }
    }

    /// Lowers Σ coefficient · unknown by `excess`, and keeps the active inequalities satisfied.
    /// Earlier ones that are not active may become violated. The error lists a contradiction.
    pub(super) fn require(&mut self, id: usize, terms: &[(usize, f64)], mut excess: f64) -> Result<(), Vec<usize>> {
        let (size, mut multiplier) = (self.point.len(), 0.0);
        loop {
            let used = self.active.len();
            let along = |axis: usize| terms.iter().map(|&(unknown, factor)| factor * self.basis[(unknown, axis)]).sum();
            let column: Vec<f64> = (0..size).map(along).collect();
            let shares = self.as_sum_of_active(&column[..used]);
            let noise = NOISE * shares.iter().fold(1.0, |largest: f64, share| largest.max(share.abs()));
            let freedom = column[used..].iter().map(|part| part * part).sum::<f64>();

            // The step ends when the inequality holds, or earlier when an active one lets go.
            let full = (freedom.sqrt() > noise).then(|| excess / freedom);
            let letting_go = (0..used).filter(|&place| shares[place] > noise);
            let partial = letting_go
                .map(|place| (self.active[place].multiplier / shares[place], place))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let (step, dropped) = match (full, partial) {
                (Some(full), Some((partial, place))) if partial < full => (partial, Some(place)),
                (Some(full), _) => (full, None),
                (None, Some((partial, place))) => (partial, Some(place)),
                (None, None) => {
                    let opposed = self.active.iter().zip(shares).filter(|&(_, share)| share < -noise);
                    return Err(opposed.map(|(active, _)| active.id).chain([id]).collect());
                }
            };
            if full.is_some() {
                (used..size)
                    .for_each(|axis| add_multiple(&mut self.point, -step * column[axis], self.basis.column(axis)));
                excess -= step * freedom;
            }
            self.active.iter_mut().zip(&shares).for_each(|(active, share)| active.multiplier -= step * share);
            multiplier += step;
            match dropped {
                Some(place) => self.deactivate(place),
                None => {
                    self.activate(Active { id, multiplier, column });
                    return Ok(());
                }
            }
        }
    }

    /// Back-substitution.
    fn as_sum_of_active(&self, column: &[f64]) -> Vec<f64> {
        let mut shares = column.to_vec();
        for (place, active) in self.active.iter().enumerate().rev() {
            let share = shares[place] / active.column[place];
            shares.iter_mut().zip(&active.column[..place]).for_each(|(rest, part)| *rest -= share * part);
            shares[place] = share;
        }
        shares
    }

    fn activate(&mut self, active: Active) {
        let place = self.active.len();
        self.active.push(active);
        (place..self.point.len() - 1).rev().for_each(|axis| self.rotate(place, axis));
    }

    fn deactivate(&mut self, place: usize) {
        self.active.remove(place);
        (place..self.active.len()).for_each(|later| self.rotate(later, later));
    }

    /// Turns the axes `axis` and `axis + 1`, so that the inequality at `place` has no part along the second.
    fn rotate(&mut self, place: usize, axis: usize) {
        let (x, y) = (self.active[place].column[axis], self.active[place].column[axis + 1]);
        let length = (x * x + y * y).sqrt();
        if y == 0.0 || length == 0.0 {
            return;
        }
        let (cos, sin) = (x / length, y / length);
        let turned = |x: f64, y: f64| (cos * x + sin * y, cos * y - sin * x);
        for Active { column, .. } in &mut self.active[place..] {
            (column[axis], column[axis + 1]) = turned(column[axis], column[axis + 1]);
        }
        let (first, second) = self.basis.columns_mut(axis, axis + 1);
        first.iter_mut().zip(second).for_each(|(x, y)| (*x, *y) = turned(*x, *y));
    }
}
