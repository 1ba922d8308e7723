//! Exact linear arithmetic over the rationals.
//!
//! A system of [`Row`]s has a solution, or multiples of its rows add up to a plain falsehood such
//! as 0 < 0. [`search`] finds one or the other. It need not be trusted: [`Row::holds`] verifies a
//! solution and [`check`] a contradiction, and neither uses it.
//!
//! Read `row.rs` and `check.rs` first, which are all that has to be right, and then `search/`.
//!
//! ```
//! use opra_linear::search::{Outcome, solve};
//! use opra_linear::{Comparison, Row, check};
//!
//! // x < y and 2y ≤ 2x
//! let rows = [
//!     Row::whole([(0, 1), (1, -1)], Comparison::Less, 0),
//!     Row::whole([(1, 2), (0, -2)], Comparison::AtMost, 0),
//! ];
//! let Outcome::Contradiction(multipliers) = solve(&rows) else { panic!("there is no such x") };
//! check(multipliers.iter().map(|(row, multiplier)| (&rows[*row], multiplier)))?;
//! # Ok::<(), opra_linear::Flaw>(())
//! ```

mod check;
mod row;
pub mod search;

pub use check::{Flaw, check};
pub use num_bigint::BigInt;
pub use row::{Comparison, Rational, Row};
