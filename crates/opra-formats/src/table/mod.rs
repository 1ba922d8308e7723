//! Composition tables of every calculus: reading what someone claims, and writing ours.
//!
//! [`read()`] and [`read_claims`] give the claims of a file, right or wrong, for `validator` to judge.
//! [`recognise`] tells which calculus a file is of. [`Export`] writes a table.

// Every format is read into a `Listing`, so start there. `claims` has the two views of it that users get.
mod claims;
mod listing;
mod read;
mod write;

pub use claims::{Claim, Claims, Converse, Row, Table, read, read_claims};
#[doc(hidden)]
pub use listing::{ListedRow, Listing, Section};
#[doc(hidden)]
pub use read::read_listing;
pub use read::recognise;
pub use write::{Export, estimated_bytes};
