//! Exact values as formulas that a person or a computer algebra system can read.

use super::number::Cyclotomic;
use super::power::Power::{self, Word};
use crate::Angle;
use crate::numbers::angle::multiple_of_pi;
use num_traits::{One, Signed};

impl Cyclotomic {
    /// Formulas for x and y, such as `3` or `1 - 2*cos(pi/6)`.
    pub fn formulas(&self) -> (String, String) {
        match self.to_integers() {
            Some((x, y)) => (x.to_string(), y.to_string()),
            None => (self.formula("cos"), self.formula("sin")),
        }
    }

    /// The direction, if the number is spelled as a positive multiple of one root of unity,
    /// and an [`Angle`] holds it.
    pub fn exact_direction(&self) -> Option<Angle> {
        let [(power, coefficient)] = &self.terms[..] else { return None };
        if !coefficient.is_positive() {
            return None;
        }
        let common = power.gcd(&self.order);
        let steps = (power / &common).to_u64()?;
        let per_turn = (&self.order / &common).to_u64()?;
        (per_turn < Angle::FINEST).then(|| Angle::of_turn(steps, per_turn))
    }

    /// The sum of the terms, with `function` of each one's angle: `cos` or `sin`.
    fn formula(&self, function: &str) -> String {
        let mut text = String::new();
        for (power, coefficient) in &self.terms {
            if *power == Power::ZERO && function == "sin" {
                continue;
            }
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = coefficient.abs();
            let angle = multiple_of_pi(2_u32 * power.to_big(), self.order.to_big());
            text += &match (power, size.is_one()) {
                (Word(0), _) => size.to_string(),
                (_, true) => format!("{function}({angle})"),
                (_, false) => format!("{size}*{function}({angle})"),
            };
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }
}
