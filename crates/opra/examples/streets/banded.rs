//! Linear equations whose entries stay near the diagonal, as those of a map do. Cholesky's method solves them.

/// A symmetric, positive definite matrix. Each row is kept from its first entry up to the diagonal.
pub struct Banded {
    rows: Vec<Vec<f64>>,
}

impl Banded {
    pub fn zero(size: usize) -> Self {
        Self { rows: vec![vec![0.0]; size] }
    }

    /// Adds `weight` times the product of a sparse vector with itself.
    pub fn add_square(&mut self, weight: f64, vector: &[(usize, f64)]) {
        for &(row, a) in vector {
            for &(column, b) in vector.iter().filter(|&&(column, _)| column <= row) {
                let entries = &mut self.rows[row];
                let missing = (row - column + 1).saturating_sub(entries.len());
                entries.splice(0..0, std::iter::repeat_n(0.0, missing));
                let diagonal = entries.len() - 1;
                entries[diagonal - (row - column)] += weight * a * b;
            }
        }
    }

    /// The vector that the matrix maps to `right`. It is not finite if the matrix is not positive definite.
    pub fn solve(mut self, mut right: Vec<f64>) -> Vec<f64> {
        self.factor();
        for (row, entries) in self.rows.iter().enumerate() {
            let diagonal = entries.len() - 1;
            right[row] = (right[row] - dot_of_ends(&entries[..diagonal], &right[..row])) / entries[diagonal];
        }
        for (row, entries) in self.rows.iter().enumerate().rev() {
            let diagonal = entries.len() - 1;
            right[row] /= entries[diagonal];
            for (place, entry) in entries[..diagonal].iter().enumerate() {
                right[row - diagonal + place] -= entry * right[row];
            }
        }
        right
    }

    /// Replaces the matrix by the lower triangle L whose product with its transpose it is.
    fn factor(&mut self) {
        for row in 0..self.rows.len() {
            let (above, rest) = self.rows.split_at_mut(row);
            let entries = &mut rest[0];
            let diagonal = entries.len() - 1;
            for (place, other) in above[row - diagonal..].iter().enumerate() {
                let last = other.len() - 1;
                entries[place] = (entries[place] - dot_of_ends(&entries[..place], &other[..last])) / other[last];
            }
            entries[diagonal] = (entries[diagonal] - dot_of_ends(&entries[..diagonal], &entries[..diagonal])).sqrt();
        }
    }
}

/// The scalar product of two vectors that end in the same column.
fn dot_of_ends(a: &[f64], b: &[f64]) -> f64 {
    a.iter().rev().zip(b.iter().rev()).map(|(a, b)| a * b).sum()
}

#[test]
fn it_solves_equations_with_rows_of_different_widths() {
    // The matrix is [[2, 0, -2], [0, 3, 0], [-2, 0, 5]].
    let mut matrix = Banded::zero(3);
    matrix.add_square(1.0, &[(0, 1.0), (2, -2.0)]);
    for (place, weight) in [1.0, 3.0, 1.0].into_iter().enumerate() {
        matrix.add_square(weight, &[(place, 1.0)]);
    }
    let solution = matrix.solve(vec![-4.0, 6.0, 13.0]);
    assert!(solution.iter().zip([1.0, 2.0, 3.0]).all(|(found, right)| (found - right).abs() < 1e-12));
}
