//! Linear expressions with whole coefficients. They panic rather than wrap.

const FITS: &str = "the constants of a statement fit 64 bits";

/// Σ coefficient · item + constant. What the numbered items are is up to the user.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// Each item with its coefficient, by rising item and without zeros.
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
    pub fn plus_multiple(&self, factor: i64, other: &Self) -> Self {
        let add = |total: i64, number: i64| total.checked_add(factor.checked_mul(number).expect(FITS)).expect(FITS);
        let mut terms = self.terms.clone();
        for &(item, coefficient) in &other.terms {
            match terms.binary_search_by_key(&item, |&(item, _)| item) {
                Ok(place) => terms[place].1 = add(terms[place].1, coefficient),
                Err(place) => terms.insert(place, (item, add(0, coefficient))),
            }
        }
        terms.retain(|&(_, coefficient)| coefficient != 0);
        Self { terms, constant: add(self.constant, other.constant) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(1, other)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(-1, other)
    }

    pub fn times(&self, factor: i64) -> Self {
        Self::constant(0).plus_multiple(factor, self)
    }

    /// `constant − self`
    pub fn taken_from(&self, constant: i64) -> Self {
        Self::constant(constant).minus(self)
    }
}
