//! Homogeneous linear equations over real cyclotomic numbers, solved exactly.

use opra_geom::{BigInt, Cyclotomic};

/// Rows in reduced echelon form. Each pivot is a whole number and each row has no common factor,
/// which keeps the numbers from doubling in length with every equation.
#[derive(Clone)]
pub(super) struct Equations {
    unknowns: usize,
    rows: Vec<(usize, Vec<Cyclotomic>)>,
}

impl Equations {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { unknowns, rows: Vec::new() }
    }

    /// Adds Σ coefficient · unknown = 0.
    pub(super) fn add(&mut self, terms: [(usize, Cyclotomic); 4]) {
        let mut row = vec![Cyclotomic::integer(0); self.unknowns];
        terms.into_iter().for_each(|(unknown, coefficient)| row[unknown] = coefficient.reduced());
        self.rows.iter().for_each(|(pivot, other)| eliminate(&mut row, *pivot, other));

        // The largest entry as pivot keeps the solved unknowns least sensitive to rounding the free ones.
        let scale = BigInt::from(1) << row.iter().map(Cyclotomic::bits).max().unwrap_or(0);
        let sizes = row
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero())
            .map(|(place, entry)| (entry.to_f64_over(&scale).0.abs(), place));
        let Some((_, pivot)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let cofactor = row[pivot].cofactor();
        row.iter_mut().for_each(|entry| *entry = (&*entry * &cofactor).reduced());
        Cyclotomic::cancel_common_factor(&mut row);
        self.rows.iter_mut().for_each(|(_, other)| eliminate(other, pivot, &row));
        self.rows.push((pivot, row));
    }

    /// The length of the longest number, in bits.
    pub(super) fn bits(&self) -> u64 {
        self.rows.iter().flat_map(|(_, row)| row).map(Cyclotomic::bits).max().unwrap_or(0)
    }

    /// The unknowns that may take any value.
    pub(super) fn free(&self) -> Vec<usize> {
        (0..self.unknowns).filter(|unknown| self.rows.iter().all(|(pivot, _)| pivot != unknown)).collect()
    }

    /// A positive whole number that all pivots divide. Solutions are scaled by it.
    pub(super) fn denominator(&self) -> BigInt {
        self.rows.iter().fold(BigInt::from(1), |common, (pivot, row)| num_integer::lcm(common, whole(&row[*pivot])))
    }

    /// The solution in which the free unknowns have these values, times `denominator`.
    pub(super) fn solution(&self, free: &[(usize, BigInt)], denominator: &BigInt) -> Vec<Cyclotomic> {
        let mut values = vec![Cyclotomic::integer(0); self.unknowns];
        free.iter().for_each(|(unknown, value)| values[*unknown] = Cyclotomic::integer(value * denominator));
        for (pivot, row) in &self.rows {
            let terms = free.iter().map(|(unknown, value)| &row[*unknown] * &Cyclotomic::integer(value.clone()));
            let sum = terms.fold(Cyclotomic::integer(0), |sum, term| &sum + &term);
            values[*pivot] = &sum * &Cyclotomic::integer(-denominator / whole(&row[*pivot]));
        }
        values
    }
}

fn whole(pivot: &Cyclotomic) -> BigInt {
    pivot.to_integers().expect("a pivot is a whole number").0
}

/// Makes `row[pivot]` zero with a multiple of `other`.
fn eliminate(row: &mut [Cyclotomic], pivot: usize, other: &[Cyclotomic]) {
    if row[pivot].is_zero() {
        return;
    }
    let factor = row[pivot].clone();
    for (entry, subtrahend) in
        row.iter_mut().zip(other).filter(|(entry, subtrahend)| entry.bits() + subtrahend.bits() > 0)
    {
        *entry = (&(&*entry * &other[pivot]) - &(subtrahend * &factor)).reduced();
    }
    Cyclotomic::cancel_common_factor(row);
}
