//! One line of the tableau, in integers without a common divisor.

use super::whole::Whole;
use crate::row::{Comparison, Rational, Row};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// What the margin counts as in floats.
const ROUGH_MARGIN: f64 = 1e-9;

/// What a coefficient multiplies. The order is that of a line's terms, and of Bland's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    /// The number 1.
    One,
    /// The positive amount, as small as need be, by which strict rows hold.
    Margin,
    Unknown(usize),
    /// By how much the row of this number holds, beyond its margin.
    Slack(usize),
}

/// `scale · basic = Σ terms`, with a positive scale. The unknowns and slacks of the terms stand at 0.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub basic: Column,
    pub scale: Whole,
    /// In the order of their columns, and none of them 0.
    pub terms: Vec<(Column, Whole)>,
}

impl Line {
    /// The line `slack = factor · (bound − sum) − margin` for the row of this number, and the factor
    /// that makes it whole. Only a strict row has the margin.
    pub fn of_row(number: usize, row: &Row) -> (Self, Whole) {
        let mut factor = row.bound.denom().clone();
        for (_, coefficient) in &row.terms {
            if !coefficient.is_integer() {
                factor = factor.lcm(coefficient.denom());
            }
        }
        let mut terms = vec![(Column::One, cleared(&row.bound, &factor))];
        if row.comparison == Comparison::Less {
            terms.push((Column::Margin, Whole::Small(-1)));
        }
        for (unknown, coefficient) in &row.terms {
            terms.push((Column::Unknown(*unknown), cleared(coefficient, &factor).negated()));
        }
        (Self { basic: Column::Slack(number), scale: Whole::ONE, terms: tidied(terms) }, factor.into())
    }

    pub fn coefficient(&self, column: Column) -> Option<&Whole> {
        let place = self.terms.binary_search_by_key(&column, |term| term.0).ok()?;
        Some(&self.terms[place].1)
    }

    /// The same as a `BigInt`, which is 0 for a column that is no term.
    pub fn big_coefficient(&self, column: Column) -> BigInt {
        self.coefficient(column).map_or_else(BigInt::zero, Whole::to_big)
    }

    /// The sign of the basic column's value. The margin counts only if there is no other constant.
    pub fn sign(&self) -> i64 {
        match self.terms.first() {
            Some((Column::One | Column::Margin, constant)) => constant.sign(),
            _ => 0,
        }
    }

    /// The terms other than constants.
    pub fn movable(&self) -> impl Iterator<Item = &(Column, Whole)> {
        self.terms.iter().skip_while(|(column, _)| *column <= Column::Margin)
    }

    /// The size of the basic column's value times the scale, with the margin as a small number.
    pub fn rough_size(&self) -> f64 {
        let part = |column| self.coefficient(column).map_or(0.0, Whole::to_float);
        (part(Column::One) + ROUGH_MARGIN * part(Column::Margin)).abs()
    }

    /// Rewrites the line so that `column`, one of its terms, is basic.
    pub fn solve_for(&mut self, column: Column) {
        let place = self.terms.partition_point(|term| term.0 < column);
        let (_, coefficient) = self.terms.remove(place);
        // The two columns change sides. Both sides are multiplied by the sign that keeps the scale positive.
        let sign = Whole::Small(coefficient.sign());
        let opposite = Whole::Small(-coefficient.sign());
        for (_, number) in &mut self.terms {
            *number = number.times(&opposite);
        }
        let place = self.terms.partition_point(|term| term.0 < self.basic);
        self.terms.insert(place, (self.basic, self.scale.times(&sign)));
        self.basic = column;
        self.scale = coefficient.times(&sign);
    }

    /// Replaces the basic column of `other` by what it equals, if it is a term here.
    pub fn substitute(&mut self, other: &Self) {
        let Some(coefficient) = self.coefficient(other.basic) else { return };
        let common = coefficient.gcd(&other.scale);
        let own_factor = other.scale.over(&common);
        let other_factor = coefficient.over(&common);

        // Merges the two lists of terms, in the order of their columns.
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut added = other.terms.iter().peekable();
        for (column, own) in self.terms.iter().filter(|term| term.0 != other.basic) {
            while let Some((earlier, number)) = added.next_if(|term| term.0 < *column) {
                terms.push((*earlier, number.times(&other_factor)));
            }
            let mut sum = own.times(&own_factor);
            if let Some((_, number)) = added.next_if(|term| term.0 == *column) {
                sum = sum.plus(number.times(&other_factor));
            }
            if sum != Whole::ZERO {
                terms.push((*column, sum));
            }
        }
        terms.extend(added.map(|(column, number)| (*column, number.times(&other_factor))));
        self.terms = terms;
        self.scale = self.scale.times(&own_factor);
        self.reduce();
    }

    /// Divides by the greatest common divisor.
    fn reduce(&mut self) {
        let mut common = self.scale.clone();
        for (_, number) in self.terms.iter().rev() {
            if common == Whole::ONE {
                return;
            }
            common = common.gcd(number);
        }
        self.scale = self.scale.over(&common);
        for (_, number) in &mut self.terms {
            *number = number.over(&common);
        }
    }
}

/// A fraction times a multiple of its denominator.
fn cleared(number: &Rational, factor: &BigInt) -> Whole {
    let product = if factor.is_one() { number.numer().clone() } else { number.numer() * (factor / number.denom()) };
    product.into()
}

/// Puts terms in order, adds up those of one column, and drops zeros.
fn tidied(mut terms: Vec<(Column, Whole)>) -> Vec<(Column, Whole)> {
    terms.sort_unstable_by_key(|(column, _)| *column);
    terms.dedup_by(|(column, number), (kept_column, total)| {
        let is_repeat = column == kept_column;
        if is_repeat {
            *total = total.clone().plus(number.clone());
        }
        is_repeat
    });
    terms.retain(|(_, number)| *number != Whole::ZERO);
    terms
}
