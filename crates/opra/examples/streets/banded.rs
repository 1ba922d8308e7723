//! Linear equations whose entries stay near the diagonal, as those of a map do.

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

    /// The vector that the matrix maps to `right`, unless the matrix is singular.
    pub fn solve(&self, mut right: Vec<f64>) -> Option<Vec<f64>> {
        let mut starts = vec![0];
        let mut columns = Vec::new();
        let mut values = Vec::new();
        for (row, entries) in self.rows.iter().enumerate() {
            let first = row + 1 - entries.len();
            for (column, &value) in (first..).zip(entries).filter(|(_, value)| **value != 0.0) {
                columns.push(column);
                values.push(value);
            }
            starts.push(values.len());
        }
        ldl::factor_solve(self.rows.len(), &starts, &columns, &values, &mut right).ok()?;
        Some(right)
    }
}

#[test]
fn it_solves_equations_with_rows_of_different_widths() {
    // The matrix is [[2, 0, -2], [0, 3, 0], [-2, 0, 5]].
    let mut matrix = Banded::zero(3);
    matrix.add_square(1.0, &[(0, 1.0), (2, -2.0)]);
    for (place, weight) in [1.0, 3.0, 1.0].into_iter().enumerate() {
        matrix.add_square(weight, &[(place, 1.0)]);
    }
    let solution = matrix.solve(vec![-4.0, 6.0, 13.0]).unwrap();
    assert!(solution.iter().zip([1.0, 2.0, 3.0]).all(|(found, right)| (found - right).abs() < 1e-12));
}
