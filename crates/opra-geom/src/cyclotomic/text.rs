//! Exact values as formulas that a person or a computer algebra system can read.

use super::Cyclotomic;
use crate::Angle;
use num_traits::{One, Signed};

impl Cyclotomic {
    /// Formulas for x and y, such as `3` or `1 - 2*cos(pi/6)`.
    pub fn formulas(&self) -> (String, String) {
        match self.to_integers() {
            Some((x, y)) => (x.to_string(), y.to_string()),
            None => (self.formula("cos"), self.formula("sin")),
        }
    }

    /// The direction, if the number is spelled as a positive multiple of one root of unity.
    pub fn exact_direction(&self) -> Option<Angle> {
        match &self.terms[..] {
            [(power, coefficient)] if coefficient.is_positive() => Some(Angle::of_turn(*power, self.order)),
            _ => None,
        }
    }

    fn formula(&self, function: &str) -> String {
        let mut text = String::new();
        for (power, coefficient) in self.terms.iter().filter(|(power, _)| *power != 0 || function == "cos") {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let (size, angle) = (coefficient.abs(), Angle::of_turn(*power, self.order));
            text += &match (*power, size.is_one()) {
                (0, _) => size.to_string(),
                (_, true) => format!("{function}({angle})"),
                (_, false) => format!("{size}*{function}({angle})"),
            };
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }
}
