//! Validates another calculus: its translation against its classifier, and its table against geometry.

use crate::digest;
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
    Ok(CalculusReport {
        calculus: calculus.name().to_owned(),
        passed: undecided.is_empty() && checks.iter().all(|check| check.failures.is_empty()),
        relations: calculus.relations().len(),
        triples: table.composition().count(),
        excluded_by: if table.composition().is_enumerated() { "enumeration" } else { "refutation" },
        undecided,
        table_sha256: table_digest(&table),
        checks: checks.into_iter().map(summarize).collect(),
    })
}

fn summarize(checked: Checked) -> CalculusCheck {
    let Checked { name, cases, mut failures, .. } = checked;
    let failure_count = failures.len();
    failures.truncate(EXAMPLES_OF_A_CHECK);
    CalculusCheck { name, cases, failure_count, failures }
}

fn table_digest(table: &Table) -> String {
    let calculus = table.calculus();
    let count = calculus.relations().len();
    let mut hasher = Sha256::new();
    for entries in table.operations() {
        for first in 0..count {
            if entries.operation() == Operation::Composition {
                for second in 0..count {
                    hasher.update(row_in_words(calculus, entries, &[first, second]));
                }
            } else {
                hasher.update(row_in_words(calculus, entries, &[first]));
            }
        }
    }
    digest::hex(hasher)
}

fn row_in_words(calculus: &Calculus, entries: &Entries, operands: &[usize]) -> String {
    let results = entries.results(operands);
    format!("{} {} : {}\n", entries.operation().name(), calculus.spell(operands), calculus.spell(&results))
}
