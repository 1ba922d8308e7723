//! Large symmetric matrices with few entries, and two ways to solve those that are positive definite.
//!
//! The crate `amd` orders the unknowns and `ldl` factorises. Conjugate gradients need neither.

use super::vector::{add_multiple, dot};
use crate::limits::Clock;

const MOST_GRADIENT_STEPS: usize = 300;
/// Conjugate gradients stop when the squared error has fallen to this share.
const GRADIENT_TOLERANCE: f64 = 1e-6;

/// An entry on or above the diagonal. It stands for its mirror image too.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    row: u32,
    column: u32,
    pub(super) value: f64,
}

impl Entry {
    /// The entry that joins two unknowns.
    pub(super) fn new(a: usize, b: usize, value: f64) -> Self {
        Self { row: a.min(b) as u32, column: a.max(b) as u32, value }
    }
}

/// The upper triangle, in compressed columns. A column's rows rise, and the last is on the diagonal.
#[derive(Clone)]
pub(super) struct Sparse {
    /// Where each column starts in `rows` and `values`, and then where the last one ends.
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

/// An order of the unknowns that keeps the factors sparse.
pub(super) struct Order {
    /// For each unknown, its place in the order.
    pub(super) places: Vec<usize>,
    /// What a factorisation then takes.
    pub(super) multiplications: usize,
}

impl Sparse {
    /// Entries in the same cell add up. There has to be one in every cell of the diagonal.
    pub(super) fn new(size: usize, entries: Vec<Entry>) -> Self {
        let by_row = counting_sort(entries, size, |entry| entry.row);
        let mut entries = counting_sort(by_row, size, |entry| entry.column);
        entries.dedup_by(|later, earlier| {
            let is_same_cell = later.row == earlier.row && later.column == earlier.column;
            if is_same_cell {
                earlier.value += later.value;
            }
            is_same_cell
        });
        let mut starts = vec![0; size + 1];
        for (place, entry) in entries.iter().enumerate() {
            starts[entry.column as usize + 1] = place + 1;
        }
        let rows = entries.iter().map(|entry| entry.row as usize).collect();
        let values = entries.iter().map(|entry| entry.value).collect();
        Self { starts, rows, values }
    }

    fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of entries in both triangles.
    pub(super) fn entries(&self) -> usize {
        2 * self.values.len() - self.size()
    }

    pub(super) fn diagonal_mut(&mut self, column: usize) -> &mut f64 {
        &mut self.values[self.starts[column + 1] - 1]
    }

    /// The order of approximate minimum degree.
    pub(super) fn order(&self) -> Option<Order> {
        let (_, places, cost) = amd::order(self.size(), &self.starts, &self.rows, &amd::Control::default()).ok()?;
        Some(Order { places, multiplications: cost.n_mult_subs_ldl })
    }

    /// The same matrix, with each unknown moved to its place.
    pub(super) fn reordered(&self, places: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(self.values.len());
        for column in 0..self.size() {
            for entry in self.starts[column]..self.starts[column + 1] {
                entries.push(Entry::new(places[self.rows[entry]], places[column], self.values[entry]));
            }
        }
        Self::new(self.size(), entries)
    }

    /// The x with A x = `right`, by the factors A = L D Lᵀ. It is `None` if a pivot is 0.
    pub(super) fn solve(&self, mut right: Vec<f64>) -> Option<Vec<f64>> {
        ldl::factor_solve(self.size(), &self.starts, &self.rows, &self.values, &mut right).ok()?;
        Some(right)
    }

    /// Nearly that x, by conjugate gradients with the diagonal as the preconditioner.
    pub(super) fn solve_roughly(&self, right: &[f64], clock: &Clock) -> Vec<f64> {
        let mut solution = vec![0.0; self.size()];
        let mut error = right.to_vec();
        let mut direction = self.over_diagonal(&error);
        let mut square = dot(&error, &direction);
        let enough = GRADIENT_TOLERANCE * square;
        for _ in 0..MOST_GRADIENT_STEPS {
            if square <= enough || clock.is_up() {
                break;
            }
            let image = self.times(&direction);
            let length = square / dot(&direction, &image);
            add_multiple(&mut solution, length, &direction);
            add_multiple(&mut error, -length, &image);

            let mut next_direction = self.over_diagonal(&error);
            let next_square = dot(&error, &next_direction);
            add_multiple(&mut next_direction, next_square / square, &direction);
            direction = next_direction;
            square = next_square;
        }
        solution
    }

    fn over_diagonal(&self, vector: &[f64]) -> Vec<f64> {
        vector.iter().zip(&self.starts[1..]).map(|(part, &end)| part / self.values[end - 1]).collect()
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for (column, &factor) in vector.iter().enumerate() {
            let diagonal = self.starts[column + 1] - 1;
            let above = self.starts[column]..diagonal;
            let mut mirrored = self.values[diagonal] * factor;
            for (&row, value) in self.rows[above.clone()].iter().zip(&self.values[above]) {
                product[row] += value * factor;
                mirrored += value * vector[row];
            }
            product[column] += mirrored;
        }
        product
    }
}

/// Sorts by a key below `size`, in linear time. Equal keys keep their order.
fn counting_sort(entries: Vec<Entry>, size: usize, key: impl Fn(&Entry) -> u32) -> Vec<Entry> {
    let mut next_place = vec![0; size + 1];
    for entry in &entries {
        next_place[key(entry) as usize + 1] += 1;
    }
    for bucket in 0..size {
        next_place[bucket + 1] += next_place[bucket];
    }
    let mut sorted = vec![Entry::default(); entries.len()];
    for entry in entries {
        let place = &mut next_place[key(&entry) as usize];
        sorted[*place] = entry;
        *place += 1;
    }
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A chain of unknowns that are all joined to the first too. Its diagonal comes in several parts.
    fn wheel(size: usize) -> Sparse {
        let mut entries = vec![Entry::new(0, 0, 1.0)];
        for unknown in 1..size {
            for other in [unknown - 1, 0] {
                entries.push(Entry::new(unknown, other, -1.0));
                entries.push(Entry::new(unknown, unknown, 1.5));
                entries.push(Entry::new(other, other, 1.5));
            }
        }
        Sparse::new(size, entries)
    }

    fn assert_near(values: &[f64], truth: &[f64], tolerance: f64) {
        assert!(values.iter().zip(truth).all(|(value, truth)| (value - truth).abs() < tolerance), "{values:?}");
    }

    #[test]
    fn repeated_entries_add_up_and_are_mirrored() {
        let matrix = wheel(3);
        assert_eq!(matrix.entries(), 9);
        assert_eq!(matrix.times(&[1.0, 0.0, 0.0]), [5.5, -2.0, -1.0]);
        assert_eq!(matrix.times(&[0.0, 0.0, 1.0]), [-1.0, -1.0, 3.0]);
    }

    #[test]
    fn both_methods_undo_a_product() {
        let matrix = wheel(30);
        let truth: Vec<f64> = (0..30).map(|place| f64::from(place).sin()).collect();
        let right = matrix.times(&truth);
        assert_near(&matrix.solve_roughly(&right, &Clock::default()), &truth, 1e-2);
        assert_near(&matrix.solve(right).unwrap(), &truth, 1e-12);
    }

    #[test]
    fn the_order_puts_the_hub_late_and_keeps_the_matrix() {
        let matrix = wheel(30);
        let places = matrix.order().unwrap().places;
        assert!(places[0] >= 26, "{places:?}");

        let mut hub = vec![0.0; 30];
        hub[0] = 1.0;
        let expected = matrix.times(&hub);
        hub.swap(0, places[0]);
        let product = matrix.reordered(&places).times(&hub);
        assert_eq!(Vec::from_iter(places.iter().map(|&place| product[place])), expected);
    }
}
