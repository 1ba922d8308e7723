//! Linear conditions joined by "and" and "not", and the clauses that say the same.
//!
//! Each condition and each "and" gate is a variable, and equal ones share it. A condition that the
//! required ones already decide becomes a constant, which removes most impossible runs of the code.

use super::linear::Linear;
use super::literal::{Literal, sort_literals};
use super::problem::Problem;
use num_integer::Integer;
use opra_linear::Row;
use opra_linear::search::{Outcome, Solver};
use std::collections::HashMap;

/// Variable 0 is required to be true.
pub const TRUE: Literal = Literal::new(0, true);
pub const FALSE: Literal = Literal::new(0, false);

pub struct Circuit {
    problem: Problem,
    /// For each variable that is a gate, the literals whose conjunction it is. Others have none.
    inputs: Vec<Vec<Literal>>,
    gates: HashMap<Vec<Literal>, Literal>,
    conditions: HashMap<Linear, Literal>,
    /// The conditions that are required outright, such as the ranges of the unknowns.
    known: Vec<Row>,
    /// It holds the same rows.
    solver: Solver,
    /// How many other conditions they have settled.
    pub settled: usize,
}

impl Circuit {
    pub fn new() -> Self {
        Self {
            problem: Problem { is_whole: Vec::new(), conditions: vec![None], clauses: vec![vec![TRUE]] },
            inputs: vec![Vec::new()],
            gates: HashMap::new(),
            conditions: HashMap::new(),
            known: Vec::new(),
            solver: Solver::new(),
            settled: 0,
        }
    }

    pub fn whole_unknown(&mut self) -> Linear {
        self.problem.is_whole.push(true);
        Linear::item(self.problem.is_whole.len() - 1)
    }

    pub fn real_unknown(&mut self) -> Linear {
        self.problem.is_whole.push(false);
        Linear::item(self.problem.is_whole.len() - 1)
    }

    /// A variable that is neither a condition nor a gate.
    pub fn free_variable(&mut self) -> Literal {
        self.new_variable(None, Vec::new())
    }

    fn new_variable(&mut self, condition: Option<Linear>, inputs: Vec<Literal>) -> Literal {
        self.problem.conditions.push(condition);
        self.inputs.push(inputs);
        Literal::new(self.inputs.len() - 1, true)
    }

    pub fn and(&mut self, inputs: &[Literal]) -> Literal {
        let mut inputs = inputs.to_vec();
        inputs.retain(|&input| input != TRUE);
        sort_literals(&mut inputs, &Literal::cmp);
        inputs.dedup();
        // Sorting puts a literal beside its negation.
        let is_contradictory = inputs.contains(&FALSE) || inputs.windows(2).any(|pair| pair[0] == !pair[1]);
        match inputs[..] {
            _ if is_contradictory => FALSE,
            [] => TRUE,
            [only] => only,
            _ => self.gate(inputs),
        }
    }

    pub fn or(&mut self, inputs: &[Literal]) -> Literal {
        let negated: Vec<Literal> = inputs.iter().map(|&input| !input).collect();
        !self.and(&negated)
    }

    fn gate(&mut self, inputs: Vec<Literal>) -> Literal {
        if let Some(&gate) = self.gates.get(&inputs) {
            return gate;
        }
        let gate = self.new_variable(None, inputs.clone());
        self.gates.insert(inputs, gate);
        gate
    }

    pub fn at_most(&mut self, left: &Linear, right: &Linear) -> Literal {
        self.at_most_zero(&left.minus(right))
    }

    /// Conditions on whole numbers are brought to one form, so that equivalent ones share a variable.
    pub fn at_most_zero(&mut self, expression: &Linear) -> Literal {
        if let Some(constant) = expression.as_constant() {
            return if constant <= 0 { TRUE } else { FALSE };
        }
        if !self.problem.has_whole_values(expression) {
            return self.condition(expression.clone());
        }
        let (_, first_coefficient) = expression.terms[0];
        if first_coefficient < 0 {
            // For whole x, x ≤ 0 is the negation of 1 − x ≤ 0.
            return !self.at_most_zero(&expression.taken_from(1));
        }
        self.condition(rounded(expression))
    }

    fn condition(&mut self, expression: Linear) -> Literal {
        if let Some(&literal) = self.conditions.get(&expression) {
            return literal;
        }
        let literal = if self.contradicts_known(&self.problem.row(&expression, true)) {
            FALSE
        } else if self.contradicts_known(&self.problem.row(&expression, false)) {
            TRUE
        } else {
            self.new_variable(Some(expression.clone()), Vec::new())
        };
        self.conditions.insert(expression, literal);
        literal
    }

    /// The solver only proposes a sum. It counts once it is checked.
    fn contradicts_known(&mut self, row: &Row) -> bool {
        self.solver.push(row);
        let outcome = self.solver.solve();
        self.solver.truncate(self.known.len());
        let Outcome::Contradiction(multiples) = outcome else { return false };
        let mut sum = Vec::new();
        for (number, multiplier) in &multiples {
            // The solver numbers `row` after the known ones.
            sum.push((self.known.get(*number).unwrap_or(row), multiplier));
        }
        if opra_linear::check(sum).is_err() {
            return false;
        }
        self.settled += 1;
        true
    }

    pub fn require(&mut self, literal: Literal) {
        self.problem.clauses.push(vec![literal]);
        if let Some(condition) = &self.problem.conditions[literal.variable()] {
            let row = self.problem.row(condition, literal.is_positive());
            self.solver.push(&row);
            self.known.push(row);
        }
    }

    /// What is required, and the definition of each gate that it depends on, by Tseitin's encoding.
    pub fn into_problem(self) -> Problem {
        let Self { mut problem, mut inputs, .. } = self;
        let mut waiting: Vec<Literal> = problem.clauses.concat();
        while let Some(literal) = waiting.pop() {
            // Taking the inputs away also marks the gate as defined.
            let inputs = std::mem::take(&mut inputs[literal.variable()]);
            if inputs.is_empty() {
                continue;
            }
            // The gate implies each input, and all inputs together imply the gate.
            let gate = Literal::new(literal.variable(), true);
            let mut implies_gate = Vec::new();
            for &input in &inputs {
                problem.clauses.push(vec![!gate, input]);
                implies_gate.push(!input);
            }
            implies_gate.push(gate);
            problem.clauses.push(implies_gate);
            waiting.extend_from_slice(&inputs);
        }
        problem
    }
}

/// Divides by the coefficients' common divisor, and rounds the constant up: for whole x, 2x + 1 ≤ 0 is x + 1 ≤ 0.
fn rounded(expression: &Linear) -> Linear {
    let mut common = 0;
    for (_, coefficient) in &expression.terms {
        common = coefficient.gcd(&common);
    }
    let terms = expression.terms.iter().map(|&(unknown, coefficient)| (unknown, coefficient / common)).collect();
    Linear { terms, constant: Integer::div_ceil(&expression.constant, &common) }
}
