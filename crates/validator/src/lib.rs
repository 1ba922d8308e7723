//! Checks OPRA_m implementations against exact plane geometry.
//!
//! - [`validate`] proves an [`Implementation`] right at one granularity, or finds counterexamples.
//! - [`Reference`] is `opra-core` as such an implementation.
//! - [`every_m`] proves `opra-core`'s predicate right at all granularities at once.
//! - [`validate_calculus`] checks another calculus's translation and table.
//! - [`audit`] judges a table file, or a live program in any language.
//!
//! Any `Fn(Triple) -> bool` is an implementation, so a unit test is enough to validate yours:
//!
//! ```
//! use opra_relation::{Granularity, Triple};
//!
//! let my_predicate = |triple: Triple| opra_core::literal::opra(triple);
//! let report = validator::validate(Granularity::new(1)?, &my_predicate, &validator::Options::default())?;
//! assert!(report.passed(), "{:#?}", report.failures);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod audit;
mod calculus;
pub mod every_m;
mod granularities;
mod implementation;
mod proof;
mod report;

pub use calculus::{CalculusCheck, CalculusReport, validate_calculus};
pub use granularities::parse_granularities;
pub use implementation::{Implementation, Reference};
pub use proof::{Options, check_witness, validate};
pub use report::{Check, Failure, Report, Represented};
