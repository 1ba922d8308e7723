//! The number itself: its terms, its arithmetic, and the exact test for zero.

use super::power::Power::{self, Word};
use super::power::primes_of;
use crate::Angle;
use crate::numbers::effort::affords;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::ops::{Add, Mul, Neg, Sub};

/// The effort of making a term and sorting it in, besides that of its coefficient.
const TERM_EFFORT: u64 = 100;
/// Under a cap on effort, the terms of one product have at most so many words: 128 MiB.
const LARGEST_CAPPED_PRODUCT: u64 = 1 << 24;

/// A complex number Σ cₖ·ζᵏ, with integer coefficients and ζ a root of unity.
/// Equality compares values, not spellings.
#[derive(Clone, Debug)]
pub struct Cyclotomic {
    /// ζ = e^(2πi / order).
    pub(super) order: Power,
    /// Powers below `order`, rising, each with a coefficient other than zero.
    pub(super) terms: Vec<(Power, BigInt)>,
}

impl Cyclotomic {
    /// The point (x, y).
    pub fn gaussian(x: impl Into<BigInt>, y: impl Into<BigInt>) -> Self {
        Self::collect(Word(4), vec![(Word(0), x.into()), (Word(1), y.into())])
    }

    /// The point (x, 0).
    pub fn integer(x: impl Into<BigInt>) -> Self {
        Self::collect(Word(1), vec![(Word(0), x.into())])
    }

    /// The unit vector in a direction.
    pub fn unit(direction: Angle) -> Self {
        Self { order: Word(direction.per_turn), terms: vec![(Word(direction.steps), BigInt::one())] }
    }

    /// The order n and the pairs (k, c) whose terms c·e^(2πik/n) add up to the number, if a `u64` holds n.
    pub fn terms(&self) -> Option<(u64, Vec<(u64, BigInt)>)> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (power, coefficient) in &self.terms {
            terms.push((power.to_u64()?, coefficient.clone()));
        }
        Some((self.order.to_u64()?, terms))
    }

    /// The sum of these terms, which may come in any order and repeat a power.
    pub(super) fn collect(order: Power, mut terms: Vec<(Power, BigInt)>) -> Self {
        if !affords(|| Some(terms.iter().map(|(_, coefficient)| TERM_EFFORT + coefficient.bits() / 16).sum())) {
            return Self::stand_in();
        }
        terms.sort_unstable_by(|(first, _), (second, _)| first.cmp(second));
        terms.dedup_by(|(power, coefficient), (kept_power, sum)| {
            let same_power = power == kept_power;
            if same_power {
                *sum += &*coefficient;
            }
            same_power
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { order, terms }
    }

    /// What arithmetic gives once its effort is spent. It is cheap, and not zero.
    fn stand_in() -> Self {
        Self { order: Word(1), terms: vec![(Word(0), BigInt::one())] }
    }

    /// The effort of multiplying the coefficients, unless the terms would take too much memory.
    fn effort_of_product(&self, other: &Self) -> Option<u64> {
        let words = |number: &Self| number.terms.iter().map(|(_, factor)| factor.bits() / 64 + 1).sum::<u64>();
        let size = words(self) * other.terms.len() as u64 + words(other) * self.terms.len() as u64;
        (size <= LARGEST_CAPPED_PRODUCT).then(|| words(self) * words(other))
    }

    /// The terms as powers of the root of unity of `order`, a multiple of this number's own.
    fn terms_in(&self, order: &Power) -> impl Iterator<Item = (Power, &BigInt)> + use<'_> {
        let factor = order / &self.order;
        self.terms.iter().map(move |(power, coefficient)| (power * &factor, coefficient))
    }

    /// The least common multiple of the orders.
    fn common_order(&self, other: &Self) -> Power {
        &(&self.order / &self.order.gcd(&other.order)) * &other.order
    }

    /// The mirror image in the x axis.
    pub fn conjugate(&self) -> Self {
        self.with_root_raised_to(&(&self.order - &Word(1)))
    }

    /// The number with ζ^`exponent` in place of ζ.
    pub(super) fn with_root_raised_to(&self, exponent: &Power) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (power, coefficient) in &self.terms {
            terms.push((&(power * exponent) % &self.order, coefficient.clone()));
        }
        Self::collect(self.order.clone(), terms)
    }

    /// Whether the value is exactly zero.
    pub fn is_zero(&self) -> bool {
        if self.terms.len() < 2 {
            return self.terms.is_empty();
        }
        // The product of x^(n/p) − 1 over the primes p of n vanishes at every n-th root of unity
        // but the primitive ones. So it takes a polynomial to 0 modulo xⁿ − 1 exactly when the
        // cyclotomic polynomial divides it. Unlike division, this keeps sparse numbers sparse.
        // By Mann's theorem, k roots of unity cancel only in polygons of at most k corners, so
        // larger primes need not be found.
        let mut product = self.clone();
        for prime in primes_of(&self.order, self.terms.len() as u64) {
            let step = &product.order / &Word(prime);
            product = product.minus_itself_turned(&step);
        }
        product.terms.is_empty()
    }

    /// The number times 1 − ζ^`step`.
    fn minus_itself_turned(self, step: &Power) -> Self {
        let mut terms = Vec::with_capacity(2 * self.terms.len());
        for (power, coefficient) in self.terms {
            terms.push((power.add_modulo(step, &self.order), -&coefficient));
            terms.push((power, coefficient));
        }
        Self::collect(self.order, terms)
    }

    /// The size of the largest coefficient in bits.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0)
    }
}

impl PartialEq for Cyclotomic {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl Eq for Cyclotomic {}

impl Add for &Cyclotomic {
    type Output = Cyclotomic;

    fn add(self, other: Self) -> Cyclotomic {
        let order = self.common_order(other);
        let terms = self.terms_in(&order).chain(other.terms_in(&order));
        Cyclotomic::collect(order, terms.map(|(power, coefficient)| (power, coefficient.clone())).collect())
    }
}

impl Neg for &Cyclotomic {
    type Output = Cyclotomic;

    fn neg(self) -> Cyclotomic {
        let terms = self.terms.iter().map(|(power, coefficient)| (power.clone(), -coefficient));
        Cyclotomic { order: self.order.clone(), terms: terms.collect() }
    }
}

impl Sub for &Cyclotomic {
    type Output = Cyclotomic;

    fn sub(self, other: Self) -> Cyclotomic {
        self + &-other
    }
}

impl Mul for &Cyclotomic {
    type Output = Cyclotomic;

    fn mul(self, other: Self) -> Cyclotomic {
        if !affords(|| self.effort_of_product(other)) {
            return Cyclotomic::stand_in();
        }
        let order = self.common_order(other);
        let mut terms = Vec::with_capacity(self.terms.len() * other.terms.len());
        for (power, coefficient) in self.terms_in(&order) {
            for (other_power, other_coefficient) in other.terms_in(&order) {
                terms.push((power.add_modulo(&other_power, &order), coefficient * other_coefficient));
            }
        }
        Cyclotomic::collect(order, terms)
    }
}
