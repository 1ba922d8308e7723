//! Other calculi of direction: OPRA*_m, LR, the single and double cross, dipoles and cardinal directions.
//!
//! ```
//! use opra::calculi::{self, Calculus, Network};
//!
//! // Seen from O, each of A, B and C is left of the one before. So they surround O, and A, C, B is a right turn.
//! let mut network = Network::new(&Calculus::named("lr", None)?, "a pinwheel");
//! for objects in [["O", "A", "B"], ["O", "B", "C"], ["O", "C", "A"], ["A", "C", "B"]] {
//!     network.add(&objects, "l")?;
//! }
//! assert_eq!(calculi::realize(&network, &opra::Options::default())?.verdict, opra::Verdict::Inconsistent);
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! To add a calculus, implement [`Definition`].

mod answer;
mod qualify;
mod realize;

pub use answer::Answer;
pub use opra_calculi::{
    Calculus, Constraint, Definition, Entries, Error, Facts, Kind, Network, Node, Object, Operation, Table,
    Translation, Vector, check_table, check_translation,
};
pub use opra_formats::figure::Figure;
pub use opra_formats::network::read_in as read_networks;
pub use qualify::qualify;
pub use realize::{realize, witness};
