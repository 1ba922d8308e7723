//! Keeps a point that meets every condition on the trail. Of the hundreds there, the simplex gets
//! only those that the point was seen to break.

use super::trail::Trail;
use crate::every_m::logic::linear::Linear;
use crate::every_m::logic::literal::Literal;
use crate::every_m::logic::problem::{Multiple, Problem};
use num_integer::Integer;
use opra_linear::search::{Outcome, Solver};
use opra_linear::{BigInt, Rational};

pub struct Arithmetic {
    /// Without its clauses.
    problem: Problem,
    solver: Solver,
    /// The literal of each of the solver's rows.
    rows: Vec<Literal>,
    /// The point: for each unknown a numerator, over one denominator.
    numerators: Vec<i64>,
    denominator: i64,
    /// The point meets this many literals from the start of the trail.
    met: usize,
}

impl Arithmetic {
    pub fn new(problem: &Problem) -> Self {
        let is_whole = problem.is_whole.clone();
        let conditions = problem.conditions.clone();
        Self {
            numerators: vec![0; is_whole.len()],
            denominator: 1,
            problem: Problem { is_whole, conditions, clauses: Vec::new() },
            solver: Solver::new(),
            rows: Vec::new(),
            met: 0,
        }
    }

    pub fn add_condition(&mut self, condition: Linear) {
        self.problem.conditions.push(Some(condition));
    }

    /// Says that the trail has been cut back to this many literals.
    pub fn forget_past(&mut self, literals: usize) {
        self.met = self.met.min(literals);
    }

    /// The expression's value at the point, times the denominator.
    fn value(&self, expression: &Linear) -> i128 {
        let mut value = i128::from(expression.constant) * i128::from(self.denominator);
        for &(unknown, coefficient) in &expression.terms {
            value = value.saturating_add(i128::from(coefficient) * i128::from(self.numerators[unknown]));
        }
        value
    }

    /// Whether a variable's condition holds at the point, if it has one.
    pub fn holds(&self, variable: usize) -> Option<bool> {
        let condition = self.problem.conditions[variable].as_ref()?;
        Some(self.value(condition) <= 0)
    }

    /// The literal's condition, if it has one whose row the point breaks.
    fn broken_condition(&self, literal: Literal) -> Option<&Linear> {
        let condition = self.problem.conditions[literal.variable()].as_ref()?;
        let value = self.value(condition);
        let is_met = if literal.is_positive() {
            value <= 0
        } else {
            // The negated row of a whole expression says that it is at least 1.
            value >= i128::from(self.denominator) || (value > 0 && !self.problem.has_whole_values(condition))
        };
        (!is_met).then_some(condition)
    }

    /// Moves the point until it meets the whole trail, or returns multiples of literals that cannot be met.
    pub fn contradiction(&mut self, trail: &Trail) -> Result<Option<Vec<Multiple>>, &'static str> {
        while let Some(&literal) = trail.literals.get(self.met) {
            let Some(condition) = self.broken_condition(literal) else {
                self.met += 1;
                continue;
            };
            let row = self.problem.row(condition, literal.is_positive());
            self.drop_stale_rows(trail);
            self.rows.push(literal);
            self.solver.push(&row);
            match self.solver.solve() {
                Outcome::Solution(values) => self.move_to(&values).ok_or("the numbers grew too large")?,
                Outcome::Contradiction(sum) => {
                    let multiple = |(row, multiplier)| Multiple { literal: self.rows[row], multiplier };
                    return Ok(Some(sum.into_iter().map(multiple).collect()));
                }
            }
        }
        Ok(None)
    }

    /// The solver's rows are a stack, so all go from the first that is no longer on the trail.
    fn drop_stale_rows(&mut self, trail: &Trail) {
        let still_true = self.rows.iter().take_while(|&&row| trail.value(row) == Some(true)).count();
        self.rows.truncate(still_true);
        self.solver.truncate(still_true);
    }

    /// Brings the values to their least common denominator, unless a number does not fit 64 bits.
    fn move_to(&mut self, values: &[Rational]) -> Option<()> {
        let small = |number: &BigInt| i64::try_from(number).ok();
        self.denominator = 1;
        for value in values {
            let denominator = small(value.denom())?;
            self.denominator = self.denominator.checked_mul(denominator / denominator.gcd(&self.denominator))?;
        }
        for (numerator, value) in self.numerators.iter_mut().zip(values) {
            *numerator = small(value.numer())?.checked_mul(self.denominator / small(value.denom())?)?;
        }
        self.met = 0;
        Some(())
    }

    pub fn floors(&self) -> Vec<i64> {
        self.numerators.iter().map(|numerator| numerator.div_euclid(self.denominator)).collect()
    }

    /// A whole unknown that is a fraction at the point, and the whole number below it.
    pub fn fraction(&self) -> Option<(usize, i64)> {
        for (unknown, &numerator) in self.numerators.iter().enumerate() {
            if self.problem.is_whole[unknown] && numerator % self.denominator != 0 {
                return Some((unknown, numerator.div_euclid(self.denominator)));
            }
        }
        None
    }
}
