//! Numbers, read exactly as written.

use opra_geom::{BigInt, BigRational, Number};
use opra_relation::excerpt;

/// The most characters in a number.
pub(crate) const LONGEST: usize = 2000;
/// The largest power of ten. Every `f64` is within it.
const LARGEST_EXPONENT: u32 = 400;

/// Reads `-12.5`, `1e-3`, Lisp's `1.5d0` or a fraction such as `1/3`, exactly.
pub fn parse_decimal(text: &str) -> Result<BigRational, String> {
    let text = text.trim();
    if text.len() > LONGEST {
        return Err(format!("the number `{}` is longer than the limit of {LONGEST} characters", excerpt(text)));
    }
    let not_a_number = || format!("`{}` is not a finite number", excerpt(text));
    // Word processors and spreadsheets write U+2212 for the minus sign.
    let (negative, unsigned) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let signed = |value: BigRational| if negative { -value } else { value };
    if let Some((numerator, denominator)) = unsigned.split_once('/') {
        let (numerator, denominator) =
            digits(numerator).zip(digits(denominator).filter(|d| *d != BigInt::ZERO)).ok_or_else(not_a_number)?;
        return Ok(signed(BigRational::new(numerator, denominator)));
    }

    let (mantissa, exponent) = unsigned.split_once(['e', 'E', 'd', 'D']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mantissa = digits(&[whole, fraction].concat()).ok_or_else(not_a_number)?;
    digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)).ok_or_else(not_a_number)?;
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT);
    let exponent = exponent
        .ok_or_else(|| format!("the exponent of `{}` is past the limit of ±{LARGEST_EXPONENT}", excerpt(text)))?;
    let power = exponent - fraction.len() as i32;
    Ok(signed(BigRational::from(mantissa) * BigRational::from(BigInt::from(10)).pow(power)))
}

/// As [`parse_decimal`], but without big numbers for what a log usually holds.
pub(crate) fn parse_number(text: &str) -> Result<Number, String> {
    let plain = match text.strip_prefix('+') {
        Some(unsigned) if !unsigned.starts_with('-') => unsigned.to_owned(),
        _ => text.replacen('\u{2212}', "-", 1),
    };
    short_decimal(&plain).map_or_else(|| parse_decimal(text).map(Number::from), Ok)
}

/// `None` for all that is not plainly a decimal whose digits fit an `i64`.
#[inline(always)]
pub(crate) fn short_decimal(text: &str) -> Option<Number> {
    // Nineteen digits cannot overflow a `u64`. Leading zeros are none.
    const MOST_DIGITS: usize = 19;
    let is_negative = text.as_bytes().first() == Some(&b'-');
    let unsigned = &text.as_bytes()[usize::from(is_negative)..];
    let (whole, rest) = add_digits(0, unsigned);
    let fraction = rest.strip_prefix(b".").unwrap_or(rest);
    let (digits, tail) = add_digits(whole, fraction);
    let decimals = fraction.len() - tail.len();
    let count = unsigned.len() - rest.len() + decimals;
    let zeros = || {
        unsigned.iter().take(40).take_while(|byte| matches!(byte, b'0' | b'.')).filter(|&&byte| byte == b'0').count()
    };
    if count == 0 || (count > MOST_DIGITS && count > MOST_DIGITS + zeros()) {
        return None;
    }
    let (digits, exponent) = (i64::try_from(digits).ok()?, if tail.is_empty() { 0 } else { exponent(tail)? });
    Some(Number::Decimal { digits: if is_negative { -digits } else { digits }, power: exponent - decimals as i16 })
}

/// Appends the digits that `text` starts with to `value`, and gives what follows them.
#[inline(always)]
fn add_digits(mut value: u64, mut text: &[u8]) -> (u64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        (value, text) = (value.wrapping_mul(10).wrapping_add((digit - b'0').into()), rest);
    }
    (value, text)
}

fn exponent(text: &[u8]) -> Option<i16> {
    let [b'e' | b'E' | b'd' | b'D', rest @ ..] = text else { return None };
    let exponent: i16 = str::from_utf8(rest).ok().filter(|rest| rest.len() < 6)?.parse().ok()?;
    (u32::from(exponent.unsigned_abs()) <= LARGEST_EXPONENT).then_some(exponent)
}

/// `1.0000000e+00` as `1`. Tools that write every column in that form write ids and frames so too.
#[cfg(feature = "tracks")]
pub(crate) fn without_exponent(text: &str) -> Option<String> {
    let [_, b'.', .., b'e' | b'E', b'+' | b'-', _, _] = text.trim_start_matches('-').as_bytes() else { return None };
    let Number::Decimal { digits, power } = short_decimal(text)? else { return None };
    let whole = BigInt::from(digits) * BigInt::from(10).pow(power.max(0) as u32);
    Some(write_decimal(&whole, power.min(0).unsigned_abs().into()))
}

/// `value` / 10^`decimals`, without trailing zeros.
pub(crate) fn write_decimal(value: &BigInt, decimals: usize) -> String {
    let digits = format!("{:0>1$}", value.magnitude(), decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let sign = if *value < BigInt::ZERO { "-" } else { "" };
    format!("{sign}{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').to_owned()
}

/// Decides over a whole file what a comma in a number is. It is the decimal mark if no number has
/// a point, and at least one comma cannot be grouping thousands.
#[derive(Default)]
pub(crate) struct Commas {
    /// The first number with a comma, and its line.
    first: Option<(u64, String)>,
    has_point: bool,
    surely_decimal: bool,
}

impl Commas {
    /// Reads a comma as the decimal mark, until [`check`](Self::check) has the last word.
    pub(crate) fn parse(&mut self, text: &str, line: u64) -> Result<Number, String> {
        self.has_point |= text.contains('.');
        if text.contains(',') {
            self.first.get_or_insert_with(|| (line, text.to_owned()));
            self.surely_decimal |= !could_group(text);
        }
        let is_mixed = text.contains(',') && (text.contains('.') || text.matches(',').count() > 1);
        parse_number(&text.replacen(',', ".", 1)).map_err(|cause| if is_mixed { doubt(text) } else { cause })
    }

    /// The same, faster, for a number that is written plainly.
    #[inline(always)]
    pub(crate) fn parse_plain(&mut self, text: &str) -> Option<Number> {
        self.has_point = self.has_point || text.bytes().any(|byte| byte == b'.');
        short_decimal(text)
    }

    /// Gives the line and the cause if the commas are in doubt.
    pub(crate) fn check(&self) -> Result<(), (u64, String)> {
        match &self.first {
            Some((line, number)) if self.has_point || !self.surely_decimal => Err((*line, doubt(number))),
            _ => Ok(()),
        }
    }
}

fn could_group(number: &str) -> bool {
    let groups: Vec<&str> = number.trim_start_matches(['-', '+', '\u{2212}']).split(',').collect();
    (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3)
}

fn doubt(number: &str) -> String {
    let number = excerpt(number);
    format!(
        "the comma in `{number}` may mark decimals or thousands: write numbers with a decimal point and no grouping"
    )
}

fn digits(text: &str) -> Option<BigInt> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// Reads a time limit in seconds, such as `10` or `0.5`.
pub fn parse_seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds = text.trim().trim_end_matches('s').parse::<f64>().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds
        .map(std::time::Duration::from_secs_f64)
        .ok_or_else(|| "expected seconds from 0 to 1e9, as in 10 or 0.5".to_owned())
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
