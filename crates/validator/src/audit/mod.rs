//! Judges other implementations by geometry: a table that they wrote, or a live program.
//!
//! `opra-core` has no say in a verdict. It only words the reason for an entry that geometry has
//! already found impossible.

mod convention;
mod exec;
mod file;
mod judge;
mod other;
mod process;
mod questions;
mod report;

pub use exec::{ExecOptions, audit_program, parse_reply};
pub use file::audit_file;
use opra_formats::table::Table;
pub use other::audit_claims;
pub use report::{Audit, Finding, Kind};

/// Judges every claim of a table, and reports the rows that it should have and lacks.
pub fn audit_table(table: &Table) -> Result<Audit, Error> {
    judge::judge(table, &[])
}

/// Why an audit could not be carried out. A wrong table or program is a [`Finding`] instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is past a limit.
    #[error("{0}")]
    Limit(String),
    /// The shell could not be started.
    #[error("cannot run the command: {0}")]
    Start(#[from] std::io::Error),
    /// The oracle refused the granularity.
    #[error(transparent)]
    Geometry(#[from] opra_geom::Error),
    /// Values of two granularities met.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// The file cannot be read.
    #[error(transparent)]
    Input(#[from] opra_formats::Error),
    /// The calculus is unknown, or its table cannot be derived.
    #[error(transparent)]
    Calculus(#[from] opra_calculi::Error),
}
