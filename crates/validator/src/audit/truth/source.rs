//! What the judge asks of a calculus. Relations are given by their numbers.

use crate::audit::bits::Bits;
use crate::audit::convention::Convention;
use crate::audit::error::Error;
use crate::audit::report::{Audit, Witness};
use opra_calculi::Operation;

/// One result of one row.
#[derive(Clone, Copy)]
pub(in crate::audit) struct Entry<'a> {
    pub(in crate::audit) operation: Operation,
    pub(in crate::audit) operands: &'a [usize],
    pub(in crate::audit) result: usize,
}

pub(in crate::audit) trait Truth: Sync {
    /// An audit that says which calculus it is of, and has judged nothing yet.
    fn blank_audit(&self) -> Audit;

    fn relation_count(&self) -> usize;

    fn name(&self, relation: usize) -> String;

    fn identity(&self) -> Option<usize>;

    /// The results of a row that nothing rules out.
    fn results(&self, operation: Operation, operands: &[usize]) -> Result<Bits, Error>;

    /// Whether one of those results has no witness either. A table may have it or lack it.
    fn is_undecided(&self, entry: Entry) -> bool;

    /// Objects that have a possible entry.
    fn witness(&self, entry: Entry) -> Result<Witness, Error>;

    /// Why an impossible entry is so, in words.
    fn refutation(&self, entry: Entry) -> Result<String, Error>;

    /// Whether tables give a converse as one relation, and not as a row of results. Findings speak of it likewise.
    fn converse_is_one_relation(&self) -> bool;

    /// The ways of naming the relations that people are known to use instead of ours, simpler ones first.
    fn other_conventions(&self) -> Vec<Convention>;
}
