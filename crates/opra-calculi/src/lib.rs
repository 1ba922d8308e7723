//! Other calculi of direction, each defined by geometry and by its translation to OPRA_m.
//!
//! ```
//! use opra_calculi::{Calculus, Operation};
//!
//! let cardinal = Calculus::named("cardinal", None)?;
//! let (north, east) = (cardinal.parse("N")?, cardinal.parse("E")?);
//! let results = cardinal.apply(Operation::Composition, &[&north, &east], &Default::default())?;
//! assert_eq!(cardinal.spell(&results.relations), "NE");
//! # Ok::<(), opra_calculi::Error>(())
//! ```
//!
//! Read it in this order:
//!
//! 1. `definition.rs`: a [`Definition`] is all that is particular to a calculus. `definitions/` has ours.
//! 2. `calculus.rs` and `network.rs`: a [`Calculus`] numbers the relations, and a [`Network`] uses them.
//! 3. `realize/`: the [`Translation`] to OPRA, by which [`realize()`] finds coordinates or a refutation.
//! 4. `table/`: the operations, with a witness for each entry and a proof for each gap.
//! 5. `closure/`: algebraic closure and the search for scenarios, by those operations.
//! 6. `infer.rs`: what an inquiry into the minimal labels needs of all that.
//! 7. `any/`: [`AnyCalculus`] and [`AnyNetwork`], which make the calculus a parameter for the crates above.

mod any;
mod budget;
mod calculus;
#[doc(hidden)]
pub mod closure;
mod definition;
mod definitions;
mod enumeration;
mod error;
mod faithful;
mod infer;
mod known;
mod named;
mod network;
mod object;
mod operation;
mod realize;
mod scenes;
mod table;

pub use any::{AnyCalculus, AnyNetwork, AnySet};
#[doc(hidden)]
pub use budget::available_memory;
pub use calculus::Calculus;
pub use definition::{Definition, Facts, Node};
pub use error::Error;
pub use faithful::{Checked, check_table, check_translation};
#[doc(hidden)]
pub use infer::OtherSubject;
pub use network::{Constraint, Network, Tuple};
pub use object::{Kind, Object, Vector};
pub use operation::Operation;
pub use realize::{Decision, Realization, Translation, realize};
#[doc(hidden)]
pub use realize::{in_words, refute};
pub use table::{Entries, Results, Table, witness};
