//! Validates another calculus: its translation against its classifier, and its table against geometry.

use opra_calculi::{Calculus, Checked, Entries, Error, Operation, Table, check_table, check_translation};
use opra_reason::Limits;
use serde::Serialize;
use sha2::{Digest, Sha256};

const EXAMPLES_OF_A_CHECK: usize = 10;

/// What validating a calculus found. It is the same on any machine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CalculusReport {
    /// Its name.
    pub calculus: String,
    /// Whether every check holds, and no entry is undecided.
    pub passed: bool,
    /// Its base relations.
    pub relations: usize,
    /// The entries of composition.
    pub triples: usize,
    /// What rules out the other triples: `enumeration` or `refutation`.
    pub excluded_by: &'static str,
    /// The entries that are kept without a witness.
    pub undecided: Vec<String>,
    /// The digest of a line `operation operands : results` for each row of each operation.
    pub table_sha256: String,
    /// The checks.
    pub checks: Vec<CalculusCheck>,
}

/// One check of a calculus.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CalculusCheck {
    /// What was checked.
    pub name: &'static str,
    /// In how many cases.
    pub cases: usize,
    /// In how many it does not hold.
    pub failure_count: usize,
    /// The first of those.
    pub failures: Vec<String>,
}

/// Derives a calculus's table, and checks it and the translation on which its gaps rest.
pub fn validate_calculus(calculus: &Calculus, limits: &Limits) -> Result<CalculusReport, Error> {
    let mut checks = check_translation(calculus, limits)?;
    let table = Table::derive(calculus, limits)?;
    checks.extend(check_table(&table, limits)?);
    let undecided = table.undecided();
    let summary = |Checked { name, cases, failures, .. }| CalculusCheck {
        name,
        cases,
        failure_count: failures.len(),
        failures: failures.into_iter().take(EXAMPLES_OF_A_CHECK).collect(),
    };
    Ok(CalculusReport {
        calculus: calculus.name().to_owned(),
        passed: undecided.is_empty() && checks.iter().all(|check| check.failures.is_empty()),
        relations: calculus.relations().len(),
        triples: table.composition().count(),
        excluded_by: if table.composition().is_enumerated() { "enumeration" } else { "refutation" },
        undecided,
        table_sha256: digest(&table),
        checks: checks.into_iter().map(summary).collect(),
    })
}

fn digest(table: &Table) -> String {
    let (calculus, mut hash) = (table.calculus(), Sha256::new());
    let count = calculus.relations().len();
    let mut add = |entries: &Entries, operands: &[usize]| {
        let [operands, results] = [operands, &entries.results(operands)].map(|relations| calculus.spell(relations));
        hash.update(format!("{} {operands} : {results}\n", entries.operation().name()));
    };
    for entries in table.operations() {
        for first in 0..count {
            if entries.operation() == Operation::Composition {
                (0..count).for_each(|second| add(entries, &[first, second]));
            } else {
                add(entries, &[first]);
            }
        }
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
