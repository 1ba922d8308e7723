//! Keeps a point that meets every condition on the trail. Of the hundreds there, the simplex gets
//! only those that the point was seen to break.

use super::trail::Trail;
use crate::every_m::logic::linear::Linear;
use crate::every_m::logic::problem::{Literal, Problem};
use num_integer::Integer;
use opra_linear::search::{Outcome, Solver};
use opra_linear::{BigInt, Rational};

pub struct Arithmetic {
    /// Without its clauses.
    problem: Problem,
    solver: Solver,
    /// The literal of each of the solver's rows.
    rows: Vec<Literal>,
    numerators: Vec<i64>,
    denominator: i64,
    /// The point meets this many literals from the start of the trail.
    met: usize,
}

impl Arithmetic {
    pub fn new(problem: &Problem) -> Self {
        let (is_whole, conditions) = (problem.is_whole.clone(), problem.conditions.clone());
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

    pub fn forget_past(&mut self, literals: usize) {
        self.met = self.met.min(literals);
    }

    /// The expression's value at the point, times the denominator.
    fn value(&self, expression: &Linear) -> i128 {
        let terms = expression.terms.iter().map(|term| i128::from(term.1) * i128::from(self.numerators[term.0]));
        terms.fold(i128::from(expression.constant) * i128::from(self.denominator), i128::saturating_add)
    }

    /// Whether a variable's condition holds at the point, if it has one.
    pub fn holds(&self, variable: usize) -> Option<bool> {
        Some(self.value(self.problem.conditions[variable].as_ref()?) <= 0)
    }

    fn broken_condition(&self, literal: Literal) -> Option<&Linear> {
        let condition = self.problem.conditions[literal.variable()].as_ref()?;
        let value = self.value(condition);
        let is_met = if literal.is_positive() {
            value <= 0
        } else {
            value >= i128::from(self.denominator) || (value > 0 && !self.problem.has_whole_values(condition))
        };
        (!is_met).then_some(condition)
    }

    /// Moves the point until it meets the whole trail, or returns multiples of literals that cannot be met.
    pub fn contradiction(&mut self, trail: &Trail) -> Result<Option<Vec<(Literal, Rational)>>, &'static str> {
        while let Some(&literal) = trail.literals.get(self.met) {
            let Some(condition) = self.broken_condition(literal) else {
                self.met += 1;
                continue;
            };
            let row = self.problem.row(condition, literal.is_positive());
            let still_true = self.rows.iter().take_while(|&&row| trail.value(row) == Some(true)).count();
            self.rows.truncate(still_true);
            self.solver.truncate(still_true);
            self.rows.push(literal);
            self.solver.push(&row);
            match self.solver.solve() {
                Outcome::Solution(values) => self.move_to(&values).ok_or("the numbers grew too large")?,
                Outcome::Contradiction(sum) => {
                    return Ok(Some(sum.into_iter().map(|(row, multiplier)| (self.rows[row], multiplier)).collect()));
                }
            }
        }
        Ok(None)
    }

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
        let is_fraction = |&unknown: &usize| self.numerators[unknown] % self.denominator != 0;
        let unknown = (0..self.numerators.len()).filter(is_fraction).find(|&unknown| self.problem.is_whole[unknown])?;
        Some((unknown, self.floors()[unknown]))
    }
}
