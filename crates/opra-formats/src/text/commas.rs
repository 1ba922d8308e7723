//! Whether a comma in a number is the decimal mark. `1,500` alone may as well be fifteen hundred, so
//! it takes a whole table to tell: no number may have a point, and one comma must be unable to group thousands.

use super::decimal::{MINUS_SIGN, parse_number, short_decimal};
use crate::error::Fault;
use opra_geom::Number;
use opra_relation::excerpt;

/// Reads the numbers of one table, and notes what they show.
#[derive(Default)]
pub(crate) struct Commas {
    /// What to say, if it comes to that, about the first number with a comma.
    doubt: Option<Fault>,
    has_point: bool,
    has_sure_decimal_comma: bool,
}

impl Commas {
    /// Reads a comma as the decimal mark, until [`check`](Self::check) has the last word.
    pub(crate) fn parse(&mut self, text: &str, line: u64) -> Result<Number, String> {
        self.has_point |= text.contains('.');
        if !text.contains(',') {
            return parse_number(text);
        }
        self.doubt.get_or_insert_with(|| Fault::new(line, doubt(text)));
        self.has_sure_decimal_comma |= !could_group_thousands(text);
        let has_several_marks = text.contains('.') || text.matches(',').count() > 1;
        parse_number(&text.replacen(',', ".", 1)).map_err(|cause| if has_several_marks { doubt(text) } else { cause })
    }

    /// The same, faster, for a number that is written plainly.
    #[inline(always)]
    pub(crate) fn parse_plain(&mut self, text: &str) -> Option<Number> {
        self.has_point = self.has_point || text.bytes().any(|byte| byte == b'.');
        short_decimal(text)
    }

    /// Fails if the commas are in doubt.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        match &self.doubt {
            Some(doubt) if self.has_point || !self.has_sure_decimal_comma => Err(doubt.clone()),
            _ => Ok(()),
        }
    }
}

fn could_group_thousands(number: &str) -> bool {
    let mut groups = number.trim_start_matches(['-', '+', MINUS_SIGN]).split(',');
    let first = groups.next().unwrap_or("");
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|group| group.len() == 3)
}

fn doubt(number: &str) -> String {
    let number = excerpt(number);
    format!(
        "the comma in `{number}` may mark decimals or thousands: write numbers with a decimal point and no grouping"
    )
}
