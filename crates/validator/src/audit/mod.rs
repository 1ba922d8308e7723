//! Judges other implementations by geometry: a table that they wrote, or a live program.
//!
//! `opra-core` has no say in a verdict. It only words the reason for an entry that geometry has
//! already found impossible.

// A table (`tables`) and a program (`program`) both become a listing of claims. `judge` compares that with
// the `truth`, the one part that knows the calculus, and gives a `report`.
mod bits;
mod convention;
mod error;
mod judge;
mod program;
mod report;
mod rows;
mod tables;
mod truth;

pub use error::Error;
pub use program::{ExecOptions, audit_program, audit_program_watched, parse_reply};
pub use report::{Audit, Finding, Kind};
pub use tables::{audit_claims, audit_file, audit_table, audit_table_watched};
