//! The normal equations of one step of the fit, solved in the way that suits their size and shape.
//!
//! A small system is dense. A large one is sparse, and is factorised if its unknowns can be put in
//! an order that keeps the factor sparse too, as they can for a map. Where constraints join far
//! parts of a network at random no order does, but there conjugate gradients converge quickly.

use crate::limits::Clock;
use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix};

/// Up to this many unknowns, a dense factorisation is quickest.
const MOST_DENSE: usize = 120;
/// Multiplications that a factorisation may take: for each entry of the matrix, and in all, since
/// it cannot be interrupted.
const WORK_AN_ENTRY: usize = 300;
const MOST_WORK: usize = 200_000_000;
const GRADIENT_STEPS: usize = 300;
/// Conjugate gradients stop when the squared error has fallen to this share.
const GRADIENT_TOLERANCE: f64 = 1e-6;

/// An error, and its derivatives by the unknowns at the given places.
pub(crate) type Residual<'a> = (f64, &'a [(usize, f64)]);

/// JᵀJ and −Jᵀr, for residuals r with derivatives J.
pub(crate) struct Normal {
    matrix: Matrix,
    gradient: DVector<f64>,
}

enum Matrix {
    Dense(DMatrix<f64>),
    /// With the place of each unknown in an order of little fill, in which the matrix is.
    Ordered(CscMatrix<f64>, Vec<usize>),
    Tangled(CscMatrix<f64>),
}

impl Normal {
    /// `residuals` visits every residual. Each has a few derivatives, so no Jacobian is stored.
    pub(crate) fn new(size: usize, residuals: impl Fn(&mut dyn FnMut(Residual<'_>))) -> Self {
        let mut gradient = DVector::zeros(size);
        let matrix = if size <= MOST_DENSE {
            let mut dense = DMatrix::zeros(size, size);
            residuals(&mut |residual| add(residual, &mut gradient, |row, column, value| dense[(row, column)] += value));
            Matrix::Dense(dense)
        } else {
            ordered(sparse(&mut gradient, residuals))
        };
        Self { matrix, gradient }
    }

    /// The change of the unknowns. More damping makes it shorter, and turns it to the gradient.
    pub(crate) fn step(&self, damping: f64, clock: &Clock) -> Option<DVector<f64>> {
        let damp = |diagonal: &mut f64| *diagonal += damping * (*diagonal + 1.0);
        let damped = |matrix: &CscMatrix<f64>| {
            let mut matrix = matrix.clone();
            matrix.triplet_iter_mut().filter(|(row, column, _)| row == column).for_each(|(_, _, value)| damp(value));
            matrix
        };
        let size = self.gradient.len();
        match &self.matrix {
            Matrix::Dense(matrix) => {
                let mut matrix = matrix.clone();
                (0..size).for_each(|place| damp(&mut matrix[(place, place)]));
                Some(matrix.cholesky()?.solve(&self.gradient))
            }
            Matrix::Ordered(matrix, places) => {
                let mut solution = DMatrix::zeros(size, 1);
                places.iter().zip(&self.gradient).for_each(|(&place, &value)| solution[place] = value);
                CscCholesky::factor(&damped(matrix)).ok()?.solve_mut(&mut solution);
                Some(DVector::from_iterator(size, places.iter().map(|&place| solution[place])))
            }
            Matrix::Tangled(matrix) => Some(conjugate_gradients(&damped(matrix), &self.gradient, clock)),
        }
    }
}

fn add((error, derivatives): Residual<'_>, gradient: &mut DVector<f64>, mut entry: impl FnMut(usize, usize, f64)) {
    for &(row, by_row) in derivatives {
        gradient[row] -= error * by_row;
        derivatives.iter().for_each(|&(column, by_column)| entry(row, column, by_row * by_column));
    }
}

/// Residuals that follow each other often have the same unknowns, and then share their entries.
fn sparse(gradient: &mut DVector<f64>, residuals: impl Fn(&mut dyn FnMut(Residual<'_>))) -> CscMatrix<f64> {
    let size = gradient.len();
    let (mut rows, mut columns, mut values) = (Vec::from_iter(0..size), Vec::from_iter(0..size), vec![0.0; size]);
    let mut last_places = Vec::new();
    residuals(&mut |residual| {
        let places = residual.1.iter().map(|&(place, _)| place);
        if !places.clone().eq(last_places.iter().copied()) {
            last_places.clear();
            last_places.extend(places);
            for &row in &last_places {
                rows.extend(last_places.iter().map(|_| row));
                columns.extend(&last_places);
            }
            values.resize(rows.len(), 0.0);
        }
        let mut shared = values[rows.len() - last_places.len().pow(2)..].iter_mut();
        add(residual, gradient, |_, _, value| shared.next().into_iter().for_each(|entry| *entry += value));
    });
    CscMatrix::from(&CooMatrix::try_from_triplets(size, size, rows, columns, values).expect("places are unknowns"))
}

/// The matrix in approximate minimum degree order, if that makes its factorisation cheap.
fn ordered(matrix: CscMatrix<f64>) -> Matrix {
    let size = matrix.nrows();
    let allowed = MOST_WORK.min(WORK_AN_ENTRY * matrix.nnz());
    match amd::order(size, matrix.col_offsets(), matrix.row_indices(), &amd::Control::default()) {
        // Finding the factor's pattern clears a flag for every two unknowns, many at a time.
        Ok((_, places, cost)) if cost.n_mult_subs_ldl + size * size / 64 <= allowed => {
            let mut entries = CooMatrix::new(size, size);
            matrix.triplet_iter().for_each(|(row, column, &value)| entries.push(places[row], places[column], value));
            Matrix::Ordered(CscMatrix::from(&entries), places)
        }
        _ => Matrix::Tangled(matrix),
    }
}

/// Nearly solves a positive definite system, with its diagonal as the preconditioner.
fn conjugate_gradients(matrix: &CscMatrix<f64>, right: &DVector<f64>, clock: &Clock) -> DVector<f64> {
    let size = right.len();
    let diagonal = DVector::from_column_slice(matrix.diagonal_as_csc().values());
    let (mut solution, mut error) = (DVector::zeros(size), right.clone());
    let mut direction = error.component_div(&diagonal);
    let mut square = error.dot(&direction);
    let enough = GRADIENT_TOLERANCE * square;
    for _ in 0..GRADIENT_STEPS {
        if square <= enough || clock.is_up() {
            break;
        }
        // The matrix is symmetric, so its columns serve as its rows.
        let products = matrix.col_iter().map(|column| {
            column.row_indices().iter().zip(column.values()).map(|(&row, value)| value * direction[row]).sum::<f64>()
        });
        let image = DVector::from_iterator(size, products);
        let length = square / direction.dot(&image);
        solution.axpy(length, &direction, 1.0);
        error.axpy(-length, &image, 1.0);
        let scaled = error.component_div(&diagonal);
        let before = std::mem::replace(&mut square, error.dot(&scaled));
        direction.axpy(1.0, &scaled, square / before);
    }
    solution
}
