//! Checks OPRA_m implementations against exact plane geometry.
//!
//! - [`validate`] proves an [`Implementation`] right at one granularity, or finds counterexamples.
//! - [`Reference`] is `opra-core` as such an implementation.
//! - [`every_m`] proves `opra-core`'s predicate and composition right at all granularities at once.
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
//!
//! Long work has a form that takes a [`Watch`](opra_relation::Watch), to follow it and to stop it.
//!
//! To read the source, begin with `implementation.rs` and `report.rs`, which are the question and the
//! answer, and go on to `proof/`. `every_m/` and `audit/` stand by themselves, and each has its order
//! of reading in its `mod.rs`.

pub mod audit;
mod calculus;
mod digest;
pub mod every_m;
mod granularities;
mod implementation;
mod parallel;
mod proof;
mod reference;
mod report;

pub use calculus::{CalculusCheck, CalculusReport, validate_calculus};
pub use granularities::parse_granularities;
pub use implementation::Implementation;
pub use proof::{Error, Options, check_witness, validate, validate_watched};
pub use reference::Reference;
pub use report::{Check, Failure, Report, Represented};
