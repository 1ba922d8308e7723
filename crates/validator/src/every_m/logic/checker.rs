//! Verifies a refutation, step by step. It does not search.

use super::literal::Literal;
use super::problem::{Multiple, Problem, Proof, Step};
use std::collections::HashSet;

/// Succeeds only if the problem has no solution.
pub fn verify(problem: &Problem, proof: &Proof) -> Result<(), String> {
    let mut problem = problem.clone();
    // A new variable for a condition says nothing by itself, so a proof may bring any.
    for condition in &proof.conditions {
        problem.conditions.push(Some(condition.clone()));
    }
    for (number, step) in proof.steps.iter().enumerate() {
        let clause = clause_of_step(&problem, step).map_err(|flaw| format!("step {number}: {flaw}"))?;
        problem.clauses.push(clause);
    }
    match problem.clauses.last() {
        Some(clause) if clause.is_empty() => Ok(()),
        _ => Err("it ends in no contradiction".into()),
    }
}

/// The clause that a step shows to follow from the problem.
fn clause_of_step(problem: &Problem, step: &Step) -> Result<Vec<Literal>, String> {
    match step {
        Step::Sum(sum) => {
            check_sum(problem, sum)?;
            Ok(sum.iter().map(|multiple| !multiple.literal).collect())
        }
        Step::Chain { clause, reasons } => {
            check_chain(problem, clause, reasons)?;
            Ok(clause.clone())
        }
    }
}

/// Whether the literals' rows, so multiplied, add up to a falsehood.
fn check_sum(problem: &Problem, sum: &[Multiple]) -> Result<(), String> {
    let mut rows = Vec::new();
    for Multiple { literal, .. } in sum {
        let Some(Some(condition)) = problem.conditions.get(literal.variable()) else {
            return Err("a literal of the sum is no linear condition".into());
        };
        rows.push(problem.row(condition, literal.is_positive()));
    }
    let multiples: Vec<_> = rows.iter().zip(sum).map(|(row, multiple)| (row, &multiple.multiplier)).collect();
    opra_linear::check(multiples).map_err(|flaw| flaw.to_string())
}

/// Reverse unit propagation: takes the clause to be false, and follows the reasons to a conflict.
fn check_chain(problem: &Problem, clause: &[Literal], reasons: &[usize]) -> Result<(), String> {
    let mut false_literals: HashSet<Literal> = clause.iter().copied().collect();
    for &number in reasons {
        let reason = problem.clauses.get(number).ok_or_else(|| format!("there is no clause {number} yet"))?;
        let mut not_false = reason.iter().filter(|literal| !false_literals.contains(literal));
        let Some(&forced) = not_false.next() else { return Ok(()) };
        if not_false.next().is_some() {
            return Err(format!("clause {number} forces nothing"));
        }
        false_literals.insert(!forced);
    }
    Err("the chain ends in no false clause".into())
}
