//! The shortest spelling of a cyclotomic number, and division.
//!
//! A number has many spellings, because the corners of a regular polygon add up to zero.
//! Ruling out one corner of each polygon leaves just one.

use super::number::Cyclotomic;
use super::power::Power::Word;
use super::power::primes_of;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// [`Cyclotomic::reduced`] always rewrites polygons with up to this many corners.
const MOST_CORNERS: u64 = 1024;

/// With coefficients of up to this many bits, the float value of an integer is within
/// [`NEAR_INTEGER`] of it.
const SMALL_BITS: u64 = 20;
const NEAR_INTEGER: f64 = 1e-4;

impl Cyclotomic {
    /// The same value over the lowest root of unity that its terms allow. Zero then has no terms,
    /// and an integer at most one. If no prime in the order exceeds 1,024, the terms are from an
    /// integral basis; such a prime p can turn one term into p − 1.
    pub fn reduced(&self) -> Self {
        self.without_polygons(MOST_CORNERS)
    }

    /// Rewrites the polygons with up to `most_corners`, and all that could cancel terms:
    /// those with at most one corner more than there are terms.
    fn without_polygons(&self, most_corners: u64) -> Self {
        let mut number = self.clone();
        for corners in primes_of(&self.order, most_corners.max(self.terms.len() as u64 + 1)) {
            number = number.without_last_corners(corners);
        }
        number.with_lowest_order()
    }

    /// Replaces the last corner of each polygon with a prime number of `corners` by minus the others.
    fn without_last_corners(self, corners: u64) -> Self {
        let order = &self.order;
        let prime = &Word(corners);
        // With pᵉ the power of the prime in the order, the corners of a polygon differ in the
        // digit of pᵉ⁻¹ of their powers, written in base p. The last has the highest digit.
        let mut digit_value = Word(1);
        while order.is_multiple_of(&(&(&digit_value * prime) * prime)) {
            digit_value = &digit_value * prime;
        }
        let side = order / prime;
        let mut terms = Vec::new();
        for (power, coefficient) in self.terms {
            let digit = &(&power / &digit_value) % prime;
            if digit == Word(corners - 1) {
                for corner in 1..corners {
                    terms.push((power.add_modulo(&(&Word(corner) * &side), order), -&coefficient));
                }
            } else {
                terms.push((power, coefficient));
            }
        }
        Self::collect(self.order, terms)
    }

    /// Cancels what the order and all powers have in common.
    fn with_lowest_order(mut self) -> Self {
        let common = self.terms.iter().fold(self.order.clone(), |common, (power, _)| common.gcd(power));
        for (power, _) in &mut self.terms {
            *power = &*power / &common;
        }
        self.order = &self.order / &common;
        self
    }

    /// The coordinates, if both are integers.
    pub fn to_integers(&self) -> Option<(BigInt, BigInt)> {
        // The float test spares large orders the reduction.
        let (x, y) = self.to_f64();
        let may_be_integer = |value: f64| self.bits() > SMALL_BITS || (value - value.round()).abs() < NEAR_INTEGER;
        if !(may_be_integer(x) && may_be_integer(y)) {
            return None;
        }
        let mirror = self.conjugate();
        let twice_x = (self + &mirror).to_integer()?;
        let twice_y = (&(self - &mirror) * &Self::gaussian(0, -1)).to_integer()?;
        Some((twice_x / 2, twice_y / 2))
    }

    fn to_integer(&self) -> Option<BigInt> {
        match &self.without_polygons(0).terms[..] {
            [] => Some(BigInt::zero()),
            [(Word(0), coefficient)] => Some(coefficient.clone()),
            _ => None,
        }
    }

    /// The number of conjugates that [`cofactor`](Self::cofactor) has to consider, or
    /// `u64::MAX` if the order is past that.
    pub fn degree(&self) -> u64 {
        let Some(order) = self.order.to_u64() else { return u64::MAX };
        // Euler's totient of the order.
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
        for number in numbers {
            for (_, coefficient) in &mut number.terms {
                *coefficient /= &common;
            }
        }
    }
}
