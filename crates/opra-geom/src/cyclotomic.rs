//! Exact points of the plane: integer combinations of roots of unity.

use crate::angle::{Angle, ESTIMATE_ERROR};
use crate::precise;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use power::Power::{self, Word};
use std::cmp::Ordering;
use std::f64::consts::TAU;
use std::ops::{Add, Mul, Neg, Sub};

mod power;
mod reduce;
mod text;

/// A generous bound on the relative error that one term adds to a float sum: its coefficient,
/// its angle, the library's sine and the addition each cost a few units of 2⁻⁵³.
const TERM_ERROR: f64 = 1e-14;

/// A complex number Σ cₖ·ζᵏ, with integer coefficients and ζ a root of unity.
/// Equality compares values, not spellings.
#[derive(Clone, Debug)]
pub struct Cyclotomic {
    /// ζ = e^(2πi / order).
    order: Power,
    /// Powers below `order`, rising, each with a coefficient other than zero.
    terms: Vec<(Power, BigInt)>,
}

/// A float value, in units of 2^shift, with a bound on the error of each part.
struct Estimate {
    re: f64,
    im: f64,
    error: f64,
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
        let terms = self.terms.iter().map(|(power, coefficient)| Some((power.to_u64()?, coefficient.clone())));
        Some((self.order.to_u64()?, terms.collect::<Option<_>>()?))
    }

    fn collect(order: Power, mut terms: Vec<(Power, BigInt)>) -> Self {
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| {
            let same_power = next.0 == kept.0;
            if same_power {
                kept.1 += &next.1;
            }
            same_power
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { order, terms }
    }

    /// The terms as powers of the root of unity of `order`, a multiple of this number's own.
    fn terms_in(&self, order: &Power) -> impl Iterator<Item = (Power, &BigInt)> + use<'_> {
        let factor = order / &self.order;
        self.terms.iter().map(move |(power, coefficient)| (power * &factor, coefficient))
    }

    fn common_order(&self, other: &Self) -> Power {
        &(&self.order / &self.order.gcd(&other.order)) * &other.order
    }

    /// The mirror image in the x axis.
    pub fn conjugate(&self) -> Self {
        self.with_root_raised_to(&(&self.order - &Word(1)))
    }

    fn with_root_raised_to(&self, exponent: &Power) -> Self {
        let raise = |power: &Power| &(power * exponent) % &self.order;
        Self::collect(self.order.clone(), self.terms.iter().map(|(power, c)| (raise(power), c.clone())).collect())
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
        for prime in reduce::primes_of(&self.order, self.terms.len() as u64) {
            let step = &self.order / &Word(prime);
            let terms =
                product.terms.into_iter().flat_map(|(power, c)| [(&(&power + &step) % &self.order, -&c), (power, c)]);
            product = Self::collect(self.order.clone(), terms.collect());
        }
        product.terms.is_empty()
    }

    /// The exact sign of the y coordinate.
    pub fn imaginary_sign(&self) -> Ordering {
        let estimate = self.estimate(self.bits());
        if estimate.im.abs() > estimate.error {
            estimate.im.total_cmp(&0.0)
        } else if *self == self.conjugate() {
            Ordering::Equal
        } else {
            precise::sign_of_nonzero(&self.evaluation_error(), |bits| self.evaluate(bits).1)
        }
    }

    /// The direction in radians, within 10⁻⁹, unless the number is zero.
    pub fn direction(&self) -> Option<f64> {
        let estimate = self.estimate(self.bits());
        if estimate.re.abs().max(estimate.im.abs()) * ESTIMATE_ERROR > 4.0 * estimate.error {
            return Some(estimate.im.atan2(estimate.re));
        }
        self.sharp_value().map(|(re, im, _)| precise::direction(&re, &im))
    }

    /// The coordinates divided by `scale`, as floats.
    pub fn to_f64_over(&self, scale: &BigInt) -> (f64, f64) {
        let shift = scale.bits();
        let divisor = precise::scaled(scale, shift);
        let Estimate { re, im, error } = self.estimate(shift);
        let (re, im) = if re.abs().max(im.abs()) * 1e-12 > error {
            (re, im)
        } else {
            // The terms cancel, or overflow a float.
            let sharp = self.sharp_value();
            sharp.map_or((0.0, 0.0), |(re, im, bits)| {
                (precise::scaled(&re, bits + shift), precise::scaled(&im, bits + shift))
            })
        };
        (re / divisor, im / divisor)
    }

    /// The coordinates as floats.
    pub fn to_f64(&self) -> (f64, f64) {
        self.to_f64_over(&BigInt::one())
    }

    /// The size of the largest coefficient in bits.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0)
    }

    fn estimate(&self, shift: u64) -> Estimate {
        let (mut re, mut im, mut size) = (0.0, 0.0, 0.0);
        for (power, coefficient) in &self.terms {
            let coefficient = precise::scaled(coefficient, shift);
            // Whole quarter turns are exact, so that integer points convert without noise.
            let fourfold = &Word(4) * power;
            let quarters = (&fourfold / &self.order).to_u64().unwrap_or(0);
            let (sin, cos) = (&fourfold % &self.order).share_of(TAU / 4.0, &self.order).sin_cos();
            let (cos, sin) = [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarters as usize];
            re += coefficient * cos;
            im += coefficient * sin;
            size += coefficient.abs();
        }
        Estimate { re, im, error: size * TERM_ERROR * self.terms.len() as f64 }
    }

    /// The coordinates times 2^bits, with 60 correct leading bits, and `bits`; or `None` for zero.
    fn sharp_value(&self) -> Option<(BigInt, BigInt, u64)> {
        if self.is_zero() {
            return None;
        }
        let enough = self.evaluation_error().bits() + 60;
        let values = precise::rising_precision().map(|bits| (self.evaluate(bits), bits));
        values.map(|((re, im), bits)| (re, im, bits)).find(|(re, im, _)| re.bits().max(im.bits()) > enough)
    }

    /// The coordinates times 2^bits, each off by at most `evaluation_error`.
    fn evaluate(&self, bits: u64) -> (BigInt, BigInt) {
        self.terms.iter().fold(Default::default(), |(re, im), (power, coefficient)| {
            let half_turns = BigRational::new_raw((2_u32 * power.to_big()).into(), self.order.to_big().into());
            let (cos, sin) = precise::cos_sin(&half_turns, &BigRational::zero(), bits);
            (re + coefficient * cos, im + coefficient * sin)
        })
    }

    fn evaluation_error(&self) -> BigInt {
        self.terms.iter().map(|(_, coefficient)| 2 * coefficient.abs()).sum()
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
        Cyclotomic::collect(order, terms.map(|(power, c)| (power, c.clone())).collect())
    }
}

impl Neg for &Cyclotomic {
    type Output = Cyclotomic;

    fn neg(self) -> Cyclotomic {
        Cyclotomic {
            order: self.order.clone(),
            terms: self.terms.iter().map(|(power, c)| (power.clone(), -c)).collect(),
        }
    }
}

impl Sub for &Cyclotomic {
    type Output = Cyclotomic;

    fn sub(self, other: Self) -> Cyclotomic {
        self + &-other
    }
}

#[allow(clippy::suspicious_arithmetic_impl, reason = "powers add when terms multiply")]
impl Mul for &Cyclotomic {
    type Output = Cyclotomic;

    fn mul(self, other: Self) -> Cyclotomic {
        let order = self.common_order(other);
        let mut terms = Vec::with_capacity(self.terms.len() * other.terms.len());
        for (power, coefficient) in self.terms_in(&order) {
            terms.extend(other.terms_in(&order).map(|(p, c)| (&(&power + &p) % &order, coefficient * c)));
        }
        Cyclotomic::collect(order, terms)
    }
}
