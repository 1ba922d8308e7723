//! Other calculi of direction, each defined by geometry and by its translation to OPRA_m.
//!
//! - [`Definition`]: all that is particular to a calculus. [`Calculus::named`] has those that come with the crate.
//! - [`Table`]: its operations, derived with a witness for each entry and a proof for each gap.
//! - [`Network`] and [`realize()`]: coordinates for constraints in the calculus, or a refutation.
//!
//! ```
//! use opra_calculi::{Calculus, Table};
//!
//! let cardinal = Calculus::named("cardinal", None)?;
//! let table = Table::derive(&cardinal, &Default::default())?;
//! let north_then_east = table.composition().results(&[cardinal.relation("N")?, cardinal.relation("E")?]);
//! assert_eq!(cardinal.spell(&north_then_east), "NE");
//! # Ok::<(), opra_calculi::Error>(())
//! ```

mod calculus;
mod definition;
mod definitions;
mod error;
mod faithful;
mod grid;
mod named;
mod network;
mod object;
mod operation;
mod realize;
mod scenes;
mod table;
mod translation;
mod witnesses;

pub use calculus::Calculus;
pub use definition::{Definition, Facts, Node};
pub use error::Error;
pub use faithful::{Checked, check_table, check_translation};
pub use network::{Constraint, Network};
pub use object::{Kind, Object, Vector};
pub use operation::Operation;
pub use realize::{Decision, Realization, realize};
pub use table::{Entries, Table, witness};
pub use translation::Translation;
