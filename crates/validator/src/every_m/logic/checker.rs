//! Verifies a refutation, step by step. It does not search.

use super::problem::{Literal, Problem, Proof, Step};
use opra_linear::Rational;
use std::collections::HashSet;

/// Succeeds only if the problem has no solution.
pub fn verify(problem: &Problem, proof: &Proof) -> Result<(), String> {
    let mut problem = problem.clone();
    problem.conditions.extend(proof.conditions.iter().cloned().map(Some));
    for (number, step) in proof.steps.iter().enumerate() {
        let clause = match step {
            Step::Sum(sum) => clause_of_sum(&problem, sum),
            Step::Chain { clause, reasons } => follow_chain(&problem, clause, reasons).map(|()| clause.clone()),
        };
        problem.clauses.push(clause.map_err(|flaw| format!("step {number}: {flaw}"))?);
    }
    if problem.clauses.last().is_some_and(Vec::is_empty) { Ok(()) } else { Err("it ends in no contradiction".into()) }
}

fn clause_of_sum(problem: &Problem, sum: &[(Literal, Rational)]) -> Result<Vec<Literal>, String> {
    let mut rows = Vec::new();
    for (literal, _) in sum {
        let Some(Some(condition)) = problem.conditions.get(literal.variable()) else {
            return Err("a literal of the sum is no linear condition".into());
        };
        rows.push(problem.row(condition, literal.is_positive()));
    }
    opra_linear::check(rows.iter().zip(sum.iter().map(|term| &term.1))).map_err(|flaw| flaw.to_string())?;
    Ok(sum.iter().map(|term| !term.0).collect())
}

fn follow_chain(problem: &Problem, clause: &[Literal], reasons: &[usize]) -> Result<(), String> {
    let mut false_literals: HashSet<Literal> = clause.iter().copied().collect();
    for &number in reasons {
        let reason = problem.clauses.get(number).ok_or_else(|| format!("there is no clause {number} yet"))?;
        let mut open = reason.iter().filter(|literal| !false_literals.contains(literal));
        match (open.next(), open.next()) {
            (None, _) => return Ok(()),
            (Some(&forced), None) => false_literals.insert(!forced),
            (Some(_), Some(_)) => return Err(format!("clause {number} forces nothing")),
        };
    }
    Err("the chain ends in no false clause".into())
}
