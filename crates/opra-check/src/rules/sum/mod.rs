//! The rule `sum`: linear facts about directions, log-lengths and log-sines that contradict each other.
//!
//! `facts.rs` turns each fact that follows from the bounds into a row, and `opra-linear` adds up
//! their multiples exactly. For that, `wedge.rs` compares angles, and `log_sine.rs` bounds log sin
//! with the arithmetic of `interval.rs`.

mod facts;
mod interval;
mod log_sine;
mod wedge;

use crate::budget::Budget;
use crate::format::{Fact, Number};
use crate::known::angles::Angles;
use facts::Facts;
use opra_linear::{Rational, Row};
use opra_relation::Granularity;

/// A row has up to six fractions, each with two allocations.
const BYTES_A_FACT: u64 = 1024;

/// Fails unless every fact follows, and their multiples add up to a false inequality.
pub(crate) fn check(
    m: Granularity,
    angles: &Angles,
    multiples: &[(Number, Fact)],
    budget: &Budget,
) -> Result<(), String> {
    budget.hold(BYTES_A_FACT * multiples.len() as u64)?;
    let mut facts = Facts::new(m, angles);
    let mut sum = Vec::new();
    for (place, (Number(multiplier), fact)) in multiples.iter().enumerate() {
        let row = facts.row(*fact).ok_or_else(|| format!("fact {} of the sum does not follow", place + 1))?;
        sum.push((row, Rational::from(multiplier.clone())));
    }
    budget.spend(work_of_adding(&sum))?;
    opra_linear::check(sum.iter().map(|(row, multiplier)| (row, multiplier))).map_err(|flaw| flaw.to_string())
}

/// Each term may take a common divisor of the longest numbers, which takes the square of their length.
fn work_of_adding(sum: &[(Row, Rational)]) -> u64 {
    let bits = |number: &Rational| number.numer().bits() + number.denom().bits();
    let mut longest = 0;
    let mut terms = 0;
    for (row, multiplier) in sum {
        for factor in row.terms.iter().map(|(_, factor)| factor).chain([&row.bound]) {
            longest = longest.max(bits(multiplier) + bits(factor));
            terms += 1;
        }
    }
    (longest * longest / 64).saturating_mul(terms)
}
