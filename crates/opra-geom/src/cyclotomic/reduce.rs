//! The shortest spelling of a cyclotomic number, and division.

use super::Cyclotomic;
use super::power::Power::{self, Word};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// [`Cyclotomic::reduced`] always rewrites polygons with up to this many corners.
const MOST_CORNERS: u64 = 1024;

/// The distinct prime factors up to `largest`.
pub(super) fn primes_of(number: &Power, largest: u64) -> Vec<u64> {
    let (mut rest, mut primes, mut candidate) = (number.clone(), Vec::new(), 2);
    while candidate <= largest && &Word(candidate) * &Word(candidate) <= rest {
        if rest.is_multiple_of(&Word(candidate)) {
            primes.push(candidate);
            while rest.is_multiple_of(&Word(candidate)) {
                rest = &rest / &Word(candidate);
            }
        }
        candidate += 1;
    }
    primes.extend(rest.to_u64().filter(|rest| (2..=largest).contains(rest)));
    primes
}

impl Cyclotomic {
    /// The same value over the lowest root of unity that its terms allow. Zero then has no terms,
    /// and an integer at most one. If no prime in the order exceeds 1,024, the terms are from an
    /// integral basis; such a prime p can turn one term into p − 1.
    pub fn reduced(&self) -> Self {
        self.without_polygons(MOST_CORNERS)
    }

    /// A polygon with more corners than there are terms, and one, cannot help to cancel them.
    fn without_polygons(&self, most_corners: u64) -> Self {
        let mut number = self.clone();
        let order = &self.order;
        for corners in primes_of(order, most_corners.max(self.terms.len() as u64 + 1)) {
            // The p corners of a regular polygon add up to zero. Of each such polygon, drop the
            // corner whose power has the highest leading digit modulo the power of p in the order.
            let (prime, mut block) = (&Word(corners), Word(1));
            while order.is_multiple_of(&(&(&block * prime) * prime)) {
                block = &block * prime;
            }
            let (side, mut terms) = (order / prime, Vec::new());
            for (power, coefficient) in number.terms {
                if &(&power / &block) % prime == Word(corners - 1) {
                    let other = |corner: u64| &(&power + &(&Word(corner) * &side)) % order;
                    terms.extend((1..corners).map(|corner| (other(corner), -&coefficient)));
                } else {
                    terms.push((power, coefficient));
                }
            }
            number = Self::collect(order.clone(), terms);
        }
        let common = number.terms.iter().fold(order.clone(), |common, (power, _)| common.gcd(power));
        number.terms.iter_mut().for_each(|(power, _)| *power = &*power / &common);
        Self { order: order / &common, terms: number.terms }
    }

    /// The coordinates, if both are integers.
    pub fn to_integers(&self) -> Option<(BigInt, BigInt)> {
        // The float test spares large orders the reduction.
        let (x, y) = self.to_f64();
        let near_integer = |value: f64| self.bits() > 20 || (value - value.round()).abs() < 1e-4;
        if !(near_integer(x) && near_integer(y)) {
            return None;
        }
        let integer = |twice: Self| match &twice.without_polygons(0).terms[..] {
            [] => Some(BigInt::zero()),
            [(Word(0), coefficient)] => Some(coefficient / 2),
            _ => None,
        };
        let mirror = self.conjugate();
        Some((integer(self + &mirror)?, integer(&(self - &mirror) * &Self::gaussian(0, -1))?))
    }

    /// The number of conjugates that [`cofactor`](Self::cofactor) has to consider, or
    /// `u64::MAX` if the order is past that.
    pub fn degree(&self) -> u64 {
        let Some(order) = self.order.to_u64() else { return u64::MAX };
        primes_of(&self.order, order).into_iter().fold(order, |count, prime| count / prime * (prime - 1))
    }

    /// A number whose product with this one is an integer, zero only if this one is: the product
    /// of its other algebraic conjugates. It stands in for the inverse. The time that it takes grows
    /// with the [`degree`](Self::degree).
    pub fn cofactor(&self) -> Self {
        let mut conjugates = vec![self.reduced()];
        let order = conjugates[0].order.clone();
        let exponents = (2..).map(Word).take_while(|exponent| *exponent < order);
        for exponent in exponents.filter(|exponent| exponent.gcd(&order) == Word(1)) {
            let conjugate = conjugates[0].with_root_raised_to(&exponent);
            if !conjugates.contains(&conjugate) {
                conjugates.push(conjugate);
            }
        }
        conjugates[1..].iter().fold(Self::integer(1), |product, conjugate| (&product * conjugate).reduced())
    }

    /// Divides the numbers by the largest integer that divides all their coefficients.
    pub fn cancel_common_factor(numbers: &mut [Self]) {
        let coefficients = numbers.iter().flat_map(|number| &number.terms);
        let common = coefficients.fold(BigInt::zero(), |common, (_, coefficient)| common.gcd(coefficient));
        numbers.iter_mut().flat_map(|number| &mut number.terms).for_each(|(_, coefficient)| *coefficient /= &common);
    }
}
