//! One line of the tableau, in integers without a common divisor.

use super::whole::Whole;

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
    pub fn coefficient(&self, column: Column) -> Option<&Whole> {
        let place = self.terms.binary_search_by_key(&column, |term| term.0).ok()?;
        Some(&self.terms[place].1)
    }

    /// The sign of the basic column's value.
    pub fn sign(&self) -> i64 {
        match self.terms.first() {
            Some((Column::One | Column::Margin, constant)) => constant.sign(),
            _ => 0,
        }
    }

    /// The terms other than constants.
    pub fn movable(&self) -> impl Iterator<Item = &(Column, Whole)> {
        self.terms.iter().skip_while(|term| term.0 <= Column::Margin)
    }

    /// The size of the basic column's value times the scale, with the margin as a small number.
    pub fn rough_size(&self) -> f64 {
        let part = |column| self.coefficient(column).map_or(0.0, Whole::to_float);
        (part(Column::One) + 1e-9 * part(Column::Margin)).abs()
    }

    /// Rewrites the line so that `column`, one of its terms, is basic.
    pub fn solve_for(&mut self, column: Column) {
        let place = self.terms.partition_point(|term| term.0 < column);
        let (_, coefficient) = self.terms.remove(place);
        let sign = Whole::Small(coefficient.sign());
        let opposite = Whole::Small(-coefficient.sign());
        for term in &mut self.terms {
            term.1 = term.1.times(&opposite);
        }
        let place = self.terms.partition_point(|term| term.0 < self.basic);
        self.terms.insert(place, (self.basic, self.scale.times(&sign)));
        (self.basic, self.scale) = (column, coefficient.times(&sign));
    }

    /// Replaces the basic column of `other` by what it equals, if it is a term here.
    pub fn substitute(&mut self, other: &Self) {
        let Some(coefficient) = self.coefficient(other.basic) else { return };
        let common = coefficient.gcd(&other.scale);
        let (own_factor, other_factor) = (other.scale.over(&common), coefficient.over(&common));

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

    fn reduce(&mut self) {
        let mut common = self.scale.clone();
        for (_, number) in self.terms.iter().rev() {
            if common == Whole::ONE {
                return;
            }
            common = common.gcd(number);
        }
        self.scale = self.scale.over(&common);
        for term in &mut self.terms {
            term.1 = term.1.over(&common);
        }
    }
}
