//! What a table of another calculus claims, right or wrong.

use opra_calculi::{Calculus, Operation};

/// The claims of a table, with relations by their numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claims {
    /// The calculus.
    pub calculus: Calculus,
    /// Each operation that the table sets out to give whole, with the file that should hold it.
    pub operations: Vec<(Operation, String)>,
    /// The rows of all operations, repeats included.
    pub rows: Vec<Claim>,
    /// The identity, if the file names one.
    pub identity: Option<usize>,
    /// The list of base relations, if the file has one.
    pub relations: Option<Vec<usize>>,
}

/// One row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The operation.
    pub operation: Operation,
    /// Its operands.
    pub operands: Vec<usize>,
    /// The claimed results.
    pub results: Vec<usize>,
    /// The line in the operation's file.
    pub line: u64,
}
