//! The normal equations of one step of a descent, solved in the way that suits their size and shape.
//!
//! A small system is dense. A large one is sparse, and is factorised if its unknowns can be put in
//! an order that keeps the factor sparse too, as they can for a map. Where constraints join far
//! parts of a network at random no order does, but there conjugate gradients converge quickly.

use super::dense::Dense;
use super::sparse::{Entry, Order, Sparse};
use crate::limits::Clock;

/// Up to this many unknowns, a dense factorisation is quickest.
const MOST_DENSE: usize = 120;
/// Multiplications that a factorisation may take: for each entry of the matrix, and in all, since
/// it cannot be interrupted.
const WORK_AN_ENTRY: usize = 300;
const MOST_WORK: usize = 200_000_000;

/// The place of an unknown, and the derivative of an error by it.
pub(crate) type Derivative = (usize, f64);

/// Is called for each residual, with its error and the derivatives that are not 0.
pub(crate) type Visitor<'a> = &'a mut dyn FnMut(f64, &[Derivative]);

/// Shows a visitor every residual at the given values of the unknowns. So no Jacobian is stored.
pub(crate) type Residuals<'a> = &'a dyn Fn(&[f64], Visitor);

/// JᵀJ · step = −Jᵀr, for errors r with derivatives J.
pub(super) struct Normal {
    matrix: Matrix,
    downhill: Vec<f64>,
}

enum Matrix {
    Dense(Dense),
    /// Each unknown has been moved to its place in an order of little fill.
    Ordered {
        matrix: Sparse,
        places: Vec<usize>,
    },
    /// No order makes a factorisation cheap.
    Tangled(Sparse),
}

impl Normal {
    pub(super) fn new(values: &[f64], residuals: Residuals) -> Self {
        if values.len() <= MOST_DENSE { Self::dense(values, residuals) } else { Self::sparse(values, residuals) }
    }

    fn dense(values: &[f64], residuals: Residuals) -> Self {
        let mut matrix = Dense::zeros(values.len());
        let mut downhill = vec![0.0; values.len()];
        residuals(values, &mut |error, derivatives| {
            for &(column, by_column) in derivatives {
                downhill[column] -= error * by_column;
                let entries = matrix.column_mut(column);
                for &(row, by_row) in derivatives {
                    entries[row] += by_row * by_column;
                }
            }
        });
        Self { matrix: Matrix::Dense(matrix), downhill }
    }

    fn sparse(values: &[f64], residuals: Residuals) -> Self {
        let mut products = Products::new(values.len());
        let mut downhill = vec![0.0; values.len()];
        residuals(values, &mut |error, derivatives| {
            for &(row, by_row) in derivatives {
                downhill[row] -= error * by_row;
            }
            products.add(derivatives);
        });
        let matrix = Sparse::new(values.len(), products.entries);
        let matrix = match matrix.order() {
            Some(Order { places, multiplications })
                if multiplications <= MOST_WORK.min(WORK_AN_ENTRY * matrix.entries()) =>
            {
                Matrix::Ordered { matrix: matrix.reordered(&places), places }
            }
            _ => Matrix::Tangled(matrix),
        };
        Self { matrix, downhill }
    }

    /// The change of the unknowns. More damping makes it shorter, and turns it to the gradient.
    pub(super) fn step(&self, damping: f64, clock: &Clock) -> Option<Vec<f64>> {
        let size = self.downhill.len();
        match &self.matrix {
            Matrix::Dense(matrix) => {
                let mut matrix = matrix.clone();
                for place in 0..size {
                    damp(&mut matrix[(place, place)], damping);
                }
                matrix.solve(&self.downhill)
            }
            Matrix::Ordered { matrix, places } => {
                let mut downhill = vec![0.0; size];
                for (&place, &value) in places.iter().zip(&self.downhill) {
                    downhill[place] = value;
                }
                let step = damped(matrix, size, damping).solve(downhill)?;
                Some(places.iter().map(|&place| step[place]).collect())
            }
            Matrix::Tangled(matrix) => Some(damped(matrix, size, damping).solve_roughly(&self.downhill, clock)),
        }
    }
}

/// Marquardt's damping scales the diagonal. Levenberg's 1 holds an unknown that no error depends on.
fn damp(diagonal: &mut f64, damping: f64) {
    *diagonal += damping * (*diagonal + 1.0);
}

fn damped(matrix: &Sparse, size: usize, damping: f64) -> Sparse {
    let mut matrix = matrix.clone();
    for place in 0..size {
        damp(matrix.diagonal_mut(place), damping);
    }
    matrix
}

/// The entries of JᵀJ, gathered one residual at a time.
struct Products {
    entries: Vec<Entry>,
    /// The unknowns of the last residual, and where its entries start. The next one often has the
    /// same unknowns, and then adds to these entries.
    last_unknowns: Vec<usize>,
    last_start: usize,
}

impl Products {
    fn new(size: usize) -> Self {
        let diagonal = (0..size).map(|place| Entry::new(place, place, 0.0));
        Self { entries: diagonal.collect(), last_unknowns: Vec::new(), last_start: size }
    }

    /// The derivatives have to be by different unknowns.
    fn add(&mut self, derivatives: &[Derivative]) {
        let unknowns = derivatives.iter().map(|&(unknown, _)| unknown);
        let is_repeat = unknowns.clone().eq(self.last_unknowns.iter().copied());
        if !is_repeat {
            self.last_unknowns.clear();
            self.last_unknowns.extend(unknowns);
            self.last_start = self.entries.len();
        }
        let mut place = self.last_start;
        for (slot, &(a, by_a)) in derivatives.iter().enumerate() {
            for &(b, by_b) in &derivatives[slot..] {
                if is_repeat {
                    self.entries[place].value += by_a * by_b;
                } else {
                    self.entries.push(Entry::new(a, b, by_a * by_b));
                }
                place += 1;
            }
        }
    }
}
