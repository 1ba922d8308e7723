//! Small square matrices, and Cholesky's method for those that are symmetric and positive definite.

use super::vector::{add_multiple, dot};
use std::ops::{Index, IndexMut};

/// Indexed by `(row, column)`, and stored column by column.
#[derive(Clone)]
pub(crate) struct Dense {
    size: usize,
    entries: Vec<f64>,
}

impl Dense {
    pub(crate) fn zeros(size: usize) -> Self {
        Self { size, entries: vec![0.0; size * size] }
    }

    pub(crate) fn identity(size: usize) -> Self {
        let mut matrix = Self::zeros(size);
        for place in 0..size {
            matrix[(place, place)] = 1.0;
        }
        matrix
    }

    #[inline]
    pub(crate) fn column(&self, column: usize) -> &[f64] {
        &self.entries[column * self.size..][..self.size]
    }

    #[inline]
    pub(crate) fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.entries[column * self.size..][..self.size]
    }

    /// Two columns, of which `left` comes first.
    #[inline]
    pub(crate) fn columns_mut(&mut self, left: usize, right: usize) -> (&mut [f64], &mut [f64]) {
        let (before, after) = self.entries.split_at_mut(right * self.size);
        (&mut before[left * self.size..][..self.size], &mut after[..self.size])
    }

    /// The x with A x = `right`, or `None` if A is not positive definite. It reads the lower triangle.
    pub(crate) fn solve(mut self, right: &[f64]) -> Option<Vec<f64>> {
        self.factorise()?;
        let mut values = right.to_vec();
        // L y = right
        for place in 0..self.size {
            let column = self.column(place);
            let value = values[place] / column[place];
            values[place] = value;
            add_multiple(&mut values[place + 1..], -value, &column[place + 1..]);
        }
        // Lᵀ x = y
        for place in (0..self.size).rev() {
            let column = self.column(place);
            let known = dot(&column[place + 1..], &values[place + 1..]);
            values[place] = (values[place] - known) / column[place];
        }
        Some(values)
    }

    /// Replaces the lower triangle of A by the L for which A = L Lᵀ.
    fn factorise(&mut self) -> Option<()> {
        for place in 0..self.size {
            let (finished, rest) = self.entries.split_at_mut(place * self.size);
            let column = &mut rest[place..self.size];
            for earlier in finished.chunks_exact(self.size) {
                add_multiple(column, -earlier[place], &earlier[place..]);
            }
            if column[0].is_nan() || column[0] <= 0.0 {
                return None;
            }
            let root = column[0].sqrt();
            column[0] = root;
            for entry in &mut column[1..] {
                *entry /= root;
            }
        }
        Some(())
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[column * self.size + row]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[column * self.size + row]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_positive_definite_system_is_solved() {
        let matrix = Dense { size: 3, entries: vec![4.0, 2.0, -2.0, 2.0, 10.0, 2.0, -2.0, 2.0, 6.0] };
        assert_eq!(matrix.solve(&[-6.0, -12.0, 12.0]), Some(vec![1.0, -2.0, 3.0]));
    }

    #[test]
    fn any_other_is_refused() {
        for last in [4.0, 3.0, f64::NAN] {
            assert_eq!(Dense { size: 2, entries: vec![1.0, 2.0, 2.0, last] }.solve(&[1.0, 1.0]), None);
        }
    }
}
