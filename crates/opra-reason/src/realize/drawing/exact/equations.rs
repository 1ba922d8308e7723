//! Homogeneous linear equations over real cyclotomic numbers, solved exactly by Gauss–Jordan elimination.
//!
//! Nothing is ever divided. Each pivot is made a whole number and each row is kept free of common
//! factors, which keeps the numbers from doubling in length with every equation.

use opra_geom::{BigInt, Cyclotomic};

/// Rows in reduced echelon form.
pub(super) struct Equations {
    unknowns: usize,
    rows: Vec<Row>,
}

struct Row {
    /// The unknown that this row solves for. No other row has it.
    pivot: usize,
    entries: Vec<Cyclotomic>,
}

impl Row {
    fn pivot_entry(&self) -> BigInt {
        let (real, _) = self.entries[self.pivot].to_integers().expect("a pivot is a whole number");
        real
    }

    /// Adds a multiple of this row to a multiple of other entries, so that those lose its pivot.
    fn eliminate_from(&self, entries: &mut [Cyclotomic]) {
        if entries[self.pivot].is_zero() {
            return;
        }
        let factor = entries[self.pivot].clone();
        for (entry, own) in entries.iter_mut().zip(&self.entries) {
            // Most entries are plainly 0 in both rows.
            if entry.bits() > 0 || own.bits() > 0 {
                *entry = (&(&*entry * &self.entries[self.pivot]) - &(own * &factor)).reduced();
            }
        }
        Cyclotomic::cancel_common_factor(entries);
    }
}

impl Equations {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { unknowns, rows: Vec::new() }
    }

    /// Adds Σ coefficient · unknown = 0, for different unknowns.
    pub(super) fn add(&mut self, terms: &[(usize, Cyclotomic)]) {
        let mut entries = vec![Cyclotomic::integer(0); self.unknowns];
        for (unknown, coefficient) in terms {
            entries[*unknown] = coefficient.reduced();
        }
        for row in &self.rows {
            row.eliminate_from(&mut entries);
        }

        // The largest entry as pivot keeps the solved unknowns least sensitive to rounding the free ones.
        let Some(pivot) = largest_entry(&entries) else { return };
        let cofactor = entries[pivot].cofactor();
        for entry in &mut entries {
            *entry = (&*entry * &cofactor).reduced();
        }
        Cyclotomic::cancel_common_factor(&mut entries);

        let new = Row { pivot, entries };
        for row in &mut self.rows {
            new.eliminate_from(&mut row.entries);
        }
        self.rows.push(new);
    }

    /// The length of the longest number, in bits.
    pub(super) fn bits(&self) -> u64 {
        self.rows.iter().map(|row| most_bits(&row.entries)).max().unwrap_or(0)
    }

    /// The unknowns that may take any value.
    pub(super) fn free(&self) -> Vec<usize> {
        (0..self.unknowns).filter(|&unknown| self.rows.iter().all(|row| row.pivot != unknown)).collect()
    }

    /// A positive whole number that all pivots divide. Solutions are scaled by it.
    pub(super) fn denominator(&self) -> BigInt {
        self.rows.iter().fold(BigInt::from(1), |common, row| num_integer::lcm(common, row.pivot_entry()))
    }

    /// The solution in which these free unknowns have these values and the others are 0, times `denominator`.
    pub(super) fn solution(&self, free: &[(usize, BigInt)], denominator: &BigInt) -> Vec<Cyclotomic> {
        let mut values = vec![Cyclotomic::integer(0); self.unknowns];
        for (unknown, value) in free {
            values[*unknown] = Cyclotomic::integer(value * denominator);
        }
        for row in &self.rows {
            let mut sum = Cyclotomic::integer(0);
            for (unknown, value) in free {
                sum = &sum + &(&row.entries[*unknown] * &Cyclotomic::integer(value.clone()));
            }
            values[row.pivot] = &sum * &Cyclotomic::integer(-denominator / row.pivot_entry());
        }
        values
    }
}

/// The length of the longest of some numbers, in bits.
pub(super) fn most_bits(numbers: &[Cyclotomic]) -> u64 {
    numbers.iter().map(Cyclotomic::bits).max().unwrap_or(0)
}

/// The place of the real number of the largest size, unless all are 0.
fn largest_entry(entries: &[Cyclotomic]) -> Option<usize> {
    // The numbers themselves may be too large for floats.
    let scale = BigInt::from(1) << most_bits(entries);
    let mut largest = None;
    let mut largest_size = 0.0;
    for (place, entry) in entries.iter().enumerate() {
        if entry.is_zero() {
            continue;
        }
        let (real, _) = entry.to_f64_over(&scale);
        if real.abs() >= largest_size {
            largest = Some(place);
            largest_size = real.abs();
        }
    }
    largest
}
