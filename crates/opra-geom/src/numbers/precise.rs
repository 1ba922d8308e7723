//! Sine and cosine to any precision, in fixed point, for signs that a float cannot decide.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::sync::LazyLock;

/// Extra working bits. Each series has fewer terms than bits, each term is off by less than 2⁸
/// units, and so the guard absorbs them all.
const GUARD: u64 = 64;

/// What a result of [`cos_sin`] can be off by, in units of its last bit.
pub(crate) const COS_SIN_ERROR: u32 = 2;

/// The precision that is tried first, well past a float's.
const FIRST_BITS: u64 = 128;

/// Almost every call needs no more bits of π than this, so they are kept.
const KEPT_BITS: u64 = 1024;

/// π·2^bits.
fn pi(bits: u64) -> BigInt {
    static KEPT: LazyLock<BigInt> = LazyLock::new(|| machin(KEPT_BITS));
    if bits <= KEPT_BITS { &*KEPT >> (KEPT_BITS - bits) } else { machin(bits) }
}

/// π·2^bits, by Machin's formula.
fn machin(bits: u64) -> BigInt {
    16 * arctan_of_inverse(5, bits) - 4 * arctan_of_inverse(239, bits)
}

/// arctan(1/x)·2^bits, by its Taylor series.
fn arctan_of_inverse(x: u32, bits: u64) -> BigInt {
    let mut sum = BigInt::zero();
    let mut power = (BigInt::one() << bits) / x;
    let mut k = 0_u64;
    while !power.is_zero() {
        let term = &power / (2 * k + 1);
        sum += if k.is_multiple_of(2) { term } else { -term };
        power /= x * x;
        k += 1;
    }
    sum
}

/// The cosine and sine of `half_turns`·π + `radians`, times 2^bits, each within [`COS_SIN_ERROR`].
pub(crate) fn cos_sin(half_turns: &BigRational, radians: &BigRational, bits: u64) -> (BigInt, BigInt) {
    let (quarter_turns, rest) = (2_u32 * half_turns.numer()).div_rem(half_turns.denom());
    if radians.is_zero() && rest.is_zero() {
        let quadrant = quarter_turns.mod_floor(&4.into()).to_usize().unwrap_or(0);
        let (cos, sin) = [(1, 0), (0, 1), (-1, 0), (0, -1)][quadrant];
        return (BigInt::from(cos) << bits, BigInt::from(sin) << bits);
    }
    // Taking whole turns out of a large angle multiplies the error of π by their number.
    let guard = GUARD + half_turns.to_integer().bits() + radians.to_integer().bits();
    let working = bits + guard;
    let pi = pi(working);
    let angle = &pi * half_turns.numer() / half_turns.denom() + (radians.numer() << working) / radians.denom();
    let (cos, sin) = taylor_cos_sin(&angle.mod_floor(&(2 * pi)), working);
    (cos >> guard, sin >> guard)
}

/// The angle and both results are times 2^bits. The terms angleᵏ/k! go to the cosine and the sine in turn.
fn taylor_cos_sin(angle: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let mut cos = BigInt::zero();
    let mut sin = BigInt::zero();
    let mut term = BigInt::one() << bits;
    let mut k = 0_usize;
    while !term.is_zero() {
        match k % 4 {
            0 => cos += &term,
            1 => sin += &term,
            2 => cos -= &term,
            _ => sin -= &term,
        }
        k += 1;
        term = ((term * angle) >> bits) / k;
    }
    (cos, sin)
}

/// Precisions to try in turn, without end.
pub(crate) fn rising_precision() -> impl Iterator<Item = u64> {
    (0..).map(|doublings| FIRST_BITS << doublings)
}

/// The sign of a number known not to be zero. `evaluate(bits)` gives it times 2^bits, off by at
/// most `error`.
pub(crate) fn sign_of_nonzero(error: &BigInt, evaluate: impl Fn(u64) -> BigInt) -> Ordering {
    let decided = rising_precision().map(evaluate).find(|value| &value.abs() > error);
    decided.expect("the precision rises without end").cmp(&BigInt::zero())
}

/// `value` / 2^shift as a float.
pub(crate) fn scaled(value: &BigInt, shift: u64) -> f64 {
    let excess = value.bits().saturating_sub(64);
    // Past ±2000 the result is zero or infinite anyway. Half of that is within a float's range.
    let exponent = (excess as i64 - shift as i64).clamp(-2000, 2000) as i32;
    let leading = if excess == 0 { value.to_f64() } else { (value >> excess).to_f64() };
    leading.unwrap_or(f64::NAN) * 2.0_f64.powi(exponent / 2) * 2.0_f64.powi(exponent - exponent / 2)
}

/// The direction of an integer vector of any size, in radians.
pub(crate) fn direction(x: &BigInt, y: &BigInt) -> f64 {
    let shift = x.bits().max(y.bits()).saturating_sub(64);
    scaled(y, shift).atan2(scaled(x, shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio(numerator: i64, denominator: i64) -> BigRational {
        BigRational::new(numerator.into(), denominator.into())
    }

    #[test]
    fn known_values_hold_to_two_units() {
        for bits in [128, 1000, 5000] {
            let (cos, sin) = cos_sin(&ratio(-12_000_005, 3), &ratio(0, 1), bits);
            let half = BigInt::one() << (bits - 1);
            let root_three_halves = (3_u32 * &half * &half).sqrt();
            assert!((cos - half).abs() < 2.into());
            assert!((sin - root_three_halves).abs() <= 2.into());
        }
    }

    #[test]
    fn huge_radians_keep_their_precision() {
        let (_, sin) = cos_sin(&ratio(0, 1), &BigRational::from(BigInt::from(10).pow(22)), 128);
        approx::assert_abs_diff_eq!(scaled(&sin, 128), -0.852_200_849_767_188_8, epsilon = 1e-15);
    }
}
