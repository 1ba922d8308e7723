//! The checker of contradictions. With `row.rs` it is all that has to be trusted.

use crate::row::{Comparison, Rational, Row};
use num_traits::{Signed, Zero};
use std::collections::BTreeMap;

/// Why a sum of rows is no contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The inequality at this place in the sum, counted from 0, would be turned round.
    #[error("the inequality at place {0} of the sum has a negative multiplier")]
    NegativeMultiplier(usize),
    /// This unknown does not cancel.
    #[error("unknown {0} does not cancel in the sum")]
    UnknownRemains(usize),
    /// Every unknown cancels, but what is left is true.
    #[error("the sum is true, and so no contradiction")]
    NoContradiction,
}

/// Verifies that the rows have no common solution, because Σ multiplier · row has no unknown left
/// and is false. Only an equality may have a negative multiplier.
pub fn check<'a>(sum: impl IntoIterator<Item = (&'a Row, &'a Rational)>) -> Result<(), Flaw> {
    let mut coefficients = BTreeMap::<usize, Rational>::new();
    let mut comparison = Comparison::Equal;
    let mut bound = Rational::zero();
    for (place, (row, multiplier)) in sum.into_iter().enumerate() {
        if row.comparison != Comparison::Equal && multiplier.is_negative() {
            return Err(Flaw::NegativeMultiplier(place));
        }
        if multiplier.is_zero() {
            continue;
        }
        for (unknown, coefficient) in &row.terms {
            add_product(coefficients.entry(*unknown).or_default(), multiplier, coefficient);
        }
        add_product(&mut bound, multiplier, &row.bound);
        comparison = match (comparison, row.comparison) {
            (Comparison::Less, _) | (_, Comparison::Less) => Comparison::Less,
            (Comparison::AtMost, _) | (_, Comparison::AtMost) => Comparison::AtMost,
            (Comparison::Equal, Comparison::Equal) => Comparison::Equal,
        };
    }
    if let Some((&unknown, _)) = coefficients.iter().find(|(_, coefficient)| !coefficient.is_zero()) {
        return Err(Flaw::UnknownRemains(unknown));
    }
    if comparison.holds(&Rational::zero(), &bound) { Err(Flaw::NoContradiction) } else { Ok(()) }
}

fn add_product(total: &mut Rational, a: &Rational, b: &Rational) {
    // Whole numbers need no common divisors, which would take most of the time.
    if total.is_integer() && a.is_integer() && b.is_integer() {
        *total = Rational::from_integer(total.numer() + a.numer() * b.numer());
    } else {
        *total += a * b;
    }
}
