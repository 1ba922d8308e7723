//! Numbers, read exactly as written: `0.1` is a tenth, and not the float nearest to it.
//!
//! [`parse_decimal`] says what a number is. [`short_decimal`] reads most of them without allocating.

use opra_geom::{BigInt, BigRational, Number};
use opra_relation::excerpt;
use std::time::Duration;

/// The most characters in a number.
pub(crate) const LONGEST: usize = 2000;
/// The largest power of ten. Every `f64` is within it.
const LARGEST_EXPONENT: u32 = 400;
/// What word processors and spreadsheets write for `-`.
pub(super) const MINUS_SIGN: char = '\u{2212}';

/// Reads `-12.5`, `1e-3`, Lisp's `1.5d0` or a fraction such as `1/3`, exactly.
pub fn parse_decimal(text: &str) -> Result<BigRational, String> {
    let text = text.trim();
    if text.len() > LONGEST {
        return Err(format!("the number `{}` is longer than the limit of {LONGEST} characters", excerpt(text)));
    }
    let value = match text.strip_prefix(['-', MINUS_SIGN]) {
        Some(unsigned) => parse_unsigned(unsigned).map(|value| -value),
        None => parse_unsigned(text.strip_prefix('+').unwrap_or(text)),
    };
    value.map_err(|flaw| match flaw {
        Flaw::NotANumber => format!("`{}` is not a finite number", excerpt(text)),
        Flaw::LargeExponent => format!("the exponent of `{}` is past the limit of ±{LARGEST_EXPONENT}", excerpt(text)),
    })
}

enum Flaw {
    NotANumber,
    LargeExponent,
}

fn parse_unsigned(text: &str) -> Result<BigRational, Flaw> {
    if let Some((numerator, denominator)) = text.split_once('/') {
        let denominator = parse_digits(denominator)?;
        if denominator == BigInt::ZERO {
            return Err(Flaw::NotANumber);
        }
        return Ok(BigRational::new(parse_digits(numerator)?, denominator));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = parse_digits(&[whole, fraction].concat())?;
    let power = parse_exponent(exponent)? - fraction.len() as i32;
    Ok(BigRational::from(digits) * BigRational::from(BigInt::from(10)).pow(power))
}

fn parse_exponent(text: &str) -> Result<i32, Flaw> {
    // Digits that overflow an `i32` are a number all the same.
    parse_digits(text.strip_prefix(['+', '-']).unwrap_or(text))?;
    match text.parse::<i32>() {
        Ok(exponent) if exponent.unsigned_abs() <= LARGEST_EXPONENT => Ok(exponent),
        _ => Err(Flaw::LargeExponent),
    }
}

/// Digits alone. `BigInt` by itself would take signs and `_` too.
fn parse_digits(text: &str) -> Result<BigInt, Flaw> {
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Flaw::NotANumber);
    }
    text.parse().map_err(|_| Flaw::NotANumber)
}

/// As [`parse_decimal`], but without big numbers for what a log usually holds.
pub(crate) fn parse_number(text: &str) -> Result<Number, String> {
    let plain = match text.strip_prefix('+') {
        Some(unsigned) if !unsigned.starts_with('-') => unsigned.to_owned(),
        _ => text.replacen(MINUS_SIGN, "-", 1),
    };
    match short_decimal(&plain) {
        Some(number) => Ok(number),
        None => Ok(parse_decimal(text)?.into()),
    }
}

/// `None` for all that is not plainly a decimal whose digits fit an `i64`.
#[inline(always)]
pub(crate) fn short_decimal(text: &str) -> Option<Number> {
    /// So many digits cannot overflow a `u64`.
    const MOST_DIGITS: usize = 19;
    let is_negative = text.as_bytes().first() == Some(&b'-');
    let unsigned = &text.as_bytes()[usize::from(is_negative)..];
    let (whole, after_whole) = append_digits(0, unsigned);
    let after_point = after_whole.strip_prefix(b".").unwrap_or(after_whole);
    let (digits, after_digits) = append_digits(whole, after_point);

    let decimals = after_point.len() - after_digits.len();
    let count = unsigned.len() - after_whole.len() + decimals;
    // Leading zeros are counted only where they may save the number.
    if count == 0 || (count > MOST_DIGITS && count > MOST_DIGITS + leading_zeros(unsigned)) {
        return None;
    }
    let digits = i64::try_from(digits).ok()?;
    let exponent = if after_digits.is_empty() { 0 } else { short_exponent(after_digits)? };
    Some(Number::Decimal { digits: if is_negative { -digits } else { digits }, power: exponent - decimals as i16 })
}

/// Appends the digits that `text` starts with to `value`, and gives what follows them. It wraps on overflow.
#[inline(always)]
fn append_digits(mut value: u64, mut text: &[u8]) -> (u64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        text = rest;
    }
    (value, text)
}

/// The zeros before the first other digit, on either side of the point.
fn leading_zeros(unsigned: &[u8]) -> usize {
    /// A bound on the zeros bounds the power too, which has to fit an `i16`.
    const MOST: usize = 40;
    let leading = unsigned.iter().take(MOST).take_while(|byte| matches!(byte, b'0' | b'.'));
    leading.filter(|&&byte| byte == b'0').count()
}

/// Reads the `e-3` of `1e-3`.
fn short_exponent(text: &[u8]) -> Option<i16> {
    /// A longer one has needless zeros, and is left to the long way.
    const MOST_CHARACTERS: usize = 5;
    let [b'e' | b'E' | b'd' | b'D', number @ ..] = text else { return None };
    if number.len() > MOST_CHARACTERS {
        return None;
    }
    let exponent: i16 = str::from_utf8(number).ok()?.parse().ok()?;
    (u32::from(exponent.unsigned_abs()) <= LARGEST_EXPONENT).then_some(exponent)
}

/// `1.0000000e+00` as `1`. Tools that write every column in that form write ids and frames so too.
pub(crate) fn without_exponent(text: &str) -> Option<String> {
    let [_, b'.', .., b'e' | b'E', b'+' | b'-', _, _] = text.trim_start_matches('-').as_bytes() else { return None };
    let Number::Decimal { digits, power } = short_decimal(text)? else { return None };
    let digits = BigInt::from(digits);
    let places = power.unsigned_abs();
    Some(if power < 0 {
        write_decimal(&digits, places.into())
    } else {
        (digits * BigInt::from(10).pow(places.into())).to_string()
    })
}

/// `value` / 10^`decimals`, without trailing zeros.
pub(crate) fn write_decimal(value: &BigInt, decimals: usize) -> String {
    let digits = format!("{:0>width$}", value.magnitude(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let fraction = fraction.trim_end_matches('0');
    let sign = if *value < BigInt::ZERO { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

/// Reads a time limit in seconds, such as `10` or `0.5`.
pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    match text.trim().trim_end_matches('s').parse::<f64>() {
        Ok(seconds) if (0.0..=1e9).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("expected seconds from 0 to 1e9, as in 10 or 0.5".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_agrees_with_big_numbers() {
        let parts = [
            "",
            "-",
            "+",
            "\u{2212}",
            ".",
            "0",
            "000000000000000000000",
            "9223372036854775807",
            "18446744073709551617",
            "5",
            "e-3",
            "d400",
            "e401",
            "/3",
        ];
        for choice in 0..parts.len().pow(4) {
            let text: String = (0..4).map(|place| parts[choice / parts.len().pow(place) % parts.len()]).collect();
            assert_eq!(parse_number(&text).map(|number| number.to_ratio()), parse_decimal(&text), "{text}");
        }
    }
}
