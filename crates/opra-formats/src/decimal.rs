//! Numbers, read exactly as written.

use opra_geom::{BigInt, BigRational};
use opra_relation::excerpt;

/// The most characters in a number.
pub(crate) const LONGEST: usize = 2000;
/// The largest power of ten. Every `f64` is within it.
const LARGEST_EXPONENT: u32 = 400;

/// A number, and the place value of its last digit.
pub(crate) struct Decimal {
    pub(crate) value: BigRational,
    pub(crate) last_digit: f64,
}

/// Reads `-12.5`, `1e-3`, Lisp's `1.5d0` or a fraction such as `1/3`, exactly.
pub fn parse_decimal(text: &str) -> Result<BigRational, String> {
    Decimal::parse(text).map(|decimal| decimal.value)
}

impl Decimal {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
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
            return Ok(Self { value: signed(BigRational::new(numerator, denominator)), last_digit: 0.0 });
        }

        let (mantissa, exponent) = unsigned.split_once(['e', 'E', 'd', 'D']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mantissa = digits(&[whole, fraction].concat()).ok_or_else(not_a_number)?;
        digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)).ok_or_else(not_a_number)?;
        let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT);
        let exponent = exponent
            .ok_or_else(|| format!("the exponent of `{}` is past the limit of ±{LARGEST_EXPONENT}", excerpt(text)))?;
        let power = exponent - fraction.len() as i32;
        let value = BigRational::from(mantissa) * BigRational::from(BigInt::from(10)).pow(power);
        Ok(Self { value: signed(value), last_digit: 10.0_f64.powi(power) })
    }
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
