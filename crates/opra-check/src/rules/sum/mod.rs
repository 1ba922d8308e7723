//! The rule `sum`: linear facts about directions, log-lengths and log-sines that contradict each other.
//!
//! `facts.rs` turns each fact that follows from the bounds into a row, and `opra-linear` adds up
//! their multiples exactly. For that, `wedge.rs` compares angles, and `log_sine.rs` bounds log sin
//! with the arithmetic of `interval.rs`.

mod facts;
mod interval;
mod log_sine;
mod wedge;

use crate::format::{Fact, Number};
use crate::known::angles::Angles;
use facts::Facts;
use opra_linear::Rational;
use opra_relation::Granularity;

/// Fails unless every fact follows, and their multiples add up to a false inequality.
pub(crate) fn check(m: Granularity, angles: &Angles, multiples: &[(Number, Fact)]) -> Result<(), String> {
    let mut facts = Facts::new(m, angles);
    let mut sum = Vec::new();
    for (place, (Number(multiplier), fact)) in multiples.iter().enumerate() {
        let row = facts.row(*fact).ok_or_else(|| format!("fact {} of the sum does not follow", place + 1))?;
        sum.push((row, Rational::from(multiplier.clone())));
    }
    opra_linear::check(sum.iter().map(|(row, multiplier)| (row, multiplier))).map_err(|flaw| flaw.to_string())
}
