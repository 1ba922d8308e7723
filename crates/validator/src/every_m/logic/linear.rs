//! Linear expressions with whole coefficients. They panic rather than wrap.

use std::collections::BTreeMap;

const FITS: &str = "the constants of a statement fit 64 bits";

/// Σ coefficient · item + constant. What the numbered items are is up to the user.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// By rising item, without zeros.
    pub terms: Vec<(usize, i64)>,
    pub constant: i64,
}

impl Linear {
    pub fn constant(constant: i64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn item(item: usize) -> Self {
        Self { terms: vec![(item, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// `self + factor · other`
    pub fn plus(&self, factor: i64, other: &Self) -> Self {
        let add = |total: i64, number: i64| total.checked_add(factor.checked_mul(number).expect(FITS)).expect(FITS);
        let mut terms = BTreeMap::from_iter(self.terms.iter().copied());
        for &(item, coefficient) in &other.terms {
            let total = terms.entry(item).or_default();
            *total = add(*total, coefficient);
        }
        let terms = terms.into_iter().filter(|term| term.1 != 0).collect();
        Self { terms, constant: add(self.constant, other.constant) }
    }

    /// `constant − self`
    pub fn taken_from(&self, constant: i64) -> Self {
        Self::constant(constant).plus(-1, self)
    }
}
