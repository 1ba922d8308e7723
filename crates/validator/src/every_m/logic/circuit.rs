//! Linear conditions joined by "and" and "not", and the clauses that say the same.

use super::linear::Linear;
use super::problem::{Literal, Problem};
use num_integer::Integer;
use opra_linear::Row;
use opra_linear::search::{Outcome, Solver};
use std::collections::HashMap;

pub const TRUE: Literal = Literal::new(0, true);
pub const FALSE: Literal = Literal::new(0, false);

pub struct Circuit {
    problem: Problem,
    /// For each variable, the literals whose conjunction it is, if it is one.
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

    pub fn unknown(&mut self, is_whole: bool) -> Linear {
        self.problem.is_whole.push(is_whole);
        Linear::item(self.problem.is_whole.len() - 1)
    }

    pub fn free_variable(&mut self) -> Literal {
        self.variable(None, Vec::new())
    }

    fn variable(&mut self, condition: Option<Linear>, inputs: Vec<Literal>) -> Literal {
        self.problem.conditions.push(condition);
        self.inputs.push(inputs);
        Literal::new(self.inputs.len() - 1, true)
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        let mut inputs: Vec<Literal> = inputs.into_iter().filter(|&input| input != TRUE).collect();
        inputs.sort();
        inputs.dedup();
        match inputs[..] {
            [] => TRUE,
            [only] => only,
            _ if inputs.contains(&FALSE) || inputs.windows(2).any(|pair| pair[0] == !pair[1]) => FALSE,
            _ => self.gates.get(&inputs).copied().unwrap_or_else(|| {
                let gate = self.variable(None, inputs.clone());
                self.gates.insert(inputs, gate);
                gate
            }),
        }
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    pub fn at_most_zero(&mut self, expression: &Linear) -> Literal {
        if let Some(constant) = expression.as_constant() {
            return if constant <= 0 { TRUE } else { FALSE };
        }
        if !self.problem.has_whole_values(expression) {
            return self.condition(expression.clone());
        }
        if expression.terms[0].1 < 0 {
            return !self.at_most_zero(&expression.taken_from(1));
        }
        // For whole x, 2x + 1 ≤ 0 is x + 1 ≤ 0.
        let common = expression.terms.iter().fold(0, |common, term| term.1.gcd(&common));
        let terms = expression.terms.iter().map(|&(unknown, coefficient)| (unknown, coefficient / common)).collect();
        self.condition(Linear { terms, constant: Integer::div_ceil(&expression.constant, &common) })
    }

    fn condition(&mut self, expression: Linear) -> Literal {
        if let Some(&literal) = self.conditions.get(&expression) {
            return literal;
        }
        let literal = if self.contradicts_known(self.problem.row(&expression, true)) {
            FALSE
        } else if self.contradicts_known(self.problem.row(&expression, false)) {
            TRUE
        } else {
            self.variable(Some(expression.clone()), Vec::new())
        };
        self.conditions.insert(expression, literal);
        literal
    }

    /// The solver only proposes a sum. It counts once it is checked.
    fn contradicts_known(&mut self, row: Row) -> bool {
        self.solver.push(&row);
        let outcome = self.solver.solve();
        self.solver.truncate(self.known.len());
        let Outcome::Contradiction(sum) = outcome else { return false };
        let sum = sum.iter().map(|(number, multiplier)| (self.known.get(*number).unwrap_or(&row), multiplier));
        let is_verified = opra_linear::check(sum).is_ok();
        self.settled += usize::from(is_verified);
        is_verified
    }

    pub fn require(&mut self, literal: Literal) {
        self.problem.clauses.push(vec![literal]);
        if let Some(condition) = &self.problem.conditions[literal.variable()] {
            let row = self.problem.row(condition, literal.is_positive());
            self.solver.push(&row);
            self.known.push(row);
        }
    }

    /// What is required, and the definition of each gate that it depends on.
    pub fn into_problem(self) -> Problem {
        let Self { mut problem, mut inputs, .. } = self;
        let mut waiting: Vec<Literal> = problem.clauses.concat();
        while let Some(literal) = waiting.pop() {
            let gate = Literal::new(literal.variable(), true);
            let inputs = std::mem::take(&mut inputs[gate.variable()]);
            if !inputs.is_empty() {
                problem.clauses.extend(inputs.iter().map(|&input| vec![!gate, input]));
                problem.clauses.push(inputs.iter().map(|&input| !input).chain([gate]).collect());
                waiting.extend(inputs);
            }
        }
        problem
    }
}
