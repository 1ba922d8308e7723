//! The shortest spelling of a cyclotomic number, and division.

use super::Cyclotomic;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// The distinct prime factors.
pub(super) fn primes_of(mut number: u64) -> Vec<u64> {
    let (mut primes, mut candidate) = (Vec::new(), 2);
    while candidate * candidate <= number {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            while number.is_multiple_of(candidate) {
                number /= candidate;
            }
        }
        candidate += 1;
    }
    primes.extend((number > 1).then_some(number));
    primes
}

impl Cyclotomic {
    /// The same value in an integral basis, over the lowest root of unity that its terms allow.
    /// Zero then has no terms, and an integer at most one. A large prime p in the order can turn
    /// one term into p − 1.
    pub fn reduced(&self) -> Self {
        let mut number = self.clone();
        let order = self.order;
        for prime in primes_of(order) {
            // The p corners of a regular polygon add up to zero. Of each such polygon, drop the
            // corner whose power has the highest leading digit modulo the power of p in the order.
            let mut block = 1;
            while order.is_multiple_of(block * prime * prime) {
                block *= prime;
            }
            let mut terms = Vec::new();
            for (power, coefficient) in number.terms {
                if power / block % prime == prime - 1 {
                    terms.extend((1..prime).map(|corner| ((power + corner * (order / prime)) % order, -&coefficient)));
                } else {
                    terms.push((power, coefficient));
                }
            }
            number = Self::collect(order, terms);
        }
        let common = number.terms.iter().fold(order, |common, (power, _)| common.gcd(power));
        number.terms.iter_mut().for_each(|(power, _)| *power /= common);
        Self { order: order / common, terms: number.terms }
    }

    /// The coordinates, if both are integers.
    pub fn to_integers(&self) -> Option<(BigInt, BigInt)> {
        // The float test spares large orders the reduction.
        let (x, y) = self.to_f64();
        let near_integer = |value: f64| self.bits() > 20 || (value - value.round()).abs() < 1e-4;
        if !(near_integer(x) && near_integer(y)) {
            return None;
        }
        let integer = |twice: Self| match &twice.reduced().terms[..] {
            [] => Some(BigInt::zero()),
            [(0, coefficient)] => Some(coefficient / 2),
            _ => None,
        };
        let mirror = self.conjugate();
        Some((integer(self + &mirror)?, integer(&(self - &mirror) * &Self::gaussian(0, -1))?))
    }

    /// The number of conjugates that [`cofactor`](Self::cofactor) has to consider.
    pub fn degree(&self) -> u64 {
        primes_of(self.order).into_iter().fold(self.order, |count, prime| count / prime * (prime - 1))
    }

    /// A number whose product with this one is an integer, zero only if this one is: the product
    /// of its other algebraic conjugates. It stands in for the inverse.
    pub fn cofactor(&self) -> Self {
        let mut conjugates = vec![self.reduced()];
        let order = conjugates[0].order;
        for exponent in (2..order).filter(|exponent| exponent.gcd(&order) == 1) {
            let conjugate = conjugates[0].with_root_raised_to(exponent);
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
