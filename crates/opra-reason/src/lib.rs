//! Reasoning about networks of OPRA_m constraints.
//!
//! - [`close`]: algebraic closure, on every core. [`explain()`] finds the constraints at fault.
//! - [`close_locally`]: closure among nearby nodes only, for large sparse networks.
//! - [`Reasoner`]: the same step by step, with checkpoints to roll back to.
//! - [`Search`]: closed scenarios, one after another.
//! - [`realize()`]: coordinates, or a reason why there are none.
//! - [`RouteGraph`]: streets or hallways as o-points. The examples of the crate `opra` build on it.
//!
//! Closure looks at three o-points at a time, so even a closed scenario may be impossible to draw.
//!
//! ```
//! use opra_reason::{Closure, Limits, close};
//! use opra_relation::{Granularity, Network};
//!
//! let mut network = Network::new(Granularity::new(2)?, "a queue");
//! network.add("A", "0_4", "B")?;
//! network.add("B", "0_4", "C")?;
//! let Closure::Closed(closed) = close(&network, &Limits::default())? else { panic!() };
//! assert_eq!(closed.label(0, 2).to_string(), "(0_4)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Read it in this order. The `mod.rs` of each folder leads through its files.
//!
//! 1. `limits/`: the clock that every long loop asks whether to go on.
//! 2. `closure/`: the labels and their closure, and in `local/` that of large sparse networks.
//! 3. `search/`: closed scenarios, by clause learning on top of closure.
//! 4. `realize/`: coordinates, and the arguments against them.
//! 5. `infer/`: the minimal labels, by many drawings and refutations.
//! 6. `certificate/`: from the steps that these record to a certificate, and from that to words.
//!
//! `explain.rs` and `certified.rs` run these parts, to find the constraints at fault and to prove a verdict.

mod certificate;
pub mod certified;
mod closure;
mod error;
mod explain;
#[doc(hidden)]
pub mod infer;
mod limits;
mod pairs;
mod realize;
mod routes;
mod search;
mod sort;

pub use closure::local::{LocalClosure, LocalLabels, Scope, certify_locally, close_locally};
pub use closure::{Checkpoint, Closure, Conflict, Reasoner, close, closes_in_parallel};
pub use error::Error;
#[doc(hidden)]
pub use explain::quick_xplain;
pub use explain::{explain, explain_by_search, explain_locally};
#[doc(hidden)]
pub use limits::Budget;
pub use limits::{Limits, closure_bytes};
pub use realize::*;
pub use routes::RouteGraph;
pub use search::{Found, Search};
