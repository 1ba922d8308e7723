//! One linear condition.

use num_traits::Zero;
use std::fmt;

/// An exact fraction of any size.
pub type Rational = num_rational::BigRational;

/// How a row's sum compares with its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `≤`
    AtMost,
    /// `=`
    Equal,
}

/// The condition that Σ coefficient · unknown is less than, at most or equal to a bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// The number of an unknown, and its coefficient. Those of a repeated unknown add up.
    pub terms: Vec<(usize, Rational)>,
    /// How the sum compares with the bound.
    pub comparison: Comparison,
    /// The right side.
    pub bound: Rational,
}

impl Row {
    /// A row of fractions.
    pub fn new(terms: impl IntoIterator<Item = (usize, Rational)>, comparison: Comparison, bound: Rational) -> Self {
        Self { terms: terms.into_iter().collect(), comparison, bound }
    }

    /// A row of whole numbers.
    pub fn whole(terms: impl IntoIterator<Item = (usize, i64)>, comparison: Comparison, bound: i64) -> Self {
        let whole = |number: i64| Rational::from_integer(number.into());
        let terms = terms.into_iter().map(|(unknown, coefficient)| (unknown, whole(coefficient)));
        Self::new(terms, comparison, whole(bound))
    }

    /// Whether these values of the unknowns meet the condition. Those past the end are 0.
    pub fn holds(&self, values: &[Rational]) -> bool {
        let mut sum = Rational::zero();
        for (unknown, coefficient) in &self.terms {
            if let Some(value) = values.get(*unknown) {
                sum += coefficient * value;
            }
        }
        self.comparison.holds(&sum, &self.bound)
    }
}

impl Comparison {
    pub(crate) fn holds(self, left: &Rational, right: &Rational) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "≤",
            Self::Equal => "=",
        })
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<_> = self.terms.iter().map(|(unknown, factor)| format!("{factor}·x{unknown}")).collect();
        let sum = if terms.is_empty() { "0".into() } else { terms.join(" + ") };
        write!(f, "{sum} {} {}", self.comparison, self.bound)
    }
}
