//! The symbolic side of OPRA_m: Algorithm 1 of Mossakowski and Moratz, *Qualitative Reasoning
//! about Relative Direction on Adjustable Levels of Granularity*.
//!
//! In the order of reading:
//!
//! 1. [`generic::literal`]: the algorithm as printed. [`turn`], [`sign`], [`triangle`] and
//!    [`literal::opra`] run it.
//! 2. [`generic::constant`]: the same predicate in constant time. [`opra`] runs it, and [`derive()`]
//!    gives its reason. Both forms are [`generic`] over their numbers, to be proved for every m.
//! 3. `forward.rs`: the algorithm run forwards, which is proved in the same way. [`compose`] runs it.
//!    With it go [`converse`], [`identity`] and the [`CompositionTable`].
//! 4. [`compose_sets`] and [`converse_set`], and the bit-matrix [`kernel`]s that closure runs on.
//! 5. The [`neighborhood`] graph of continuous motion, and [`convert()`] between granularities.
//!
//! The crate knows no geometry. The `validator` proves it against `opra-geom`.
//!
//! ```
//! use opra_relation::Granularity;
//!
//! let m = Granularity::new(2)?;
//! let facing = m.apart(0, 0);
//! assert_eq!(opra_core::compose(facing, facing)?.to_string(), "(0_4 4_0 s_0)");
//! # Ok::<(), opra_relation::Error>(())
//! ```

mod compose;
mod converse;
mod convert;
mod derivation;
mod error;
pub mod kernel;
mod machine;
pub mod neighborhood;
mod table;
mod word;

/// Both forms of the predicate, and composition, over any [`Integer`](generic::Integer). The functions of
/// this crate run these lines on machine words, and `validator --m all` runs them on formulas.
#[path = "."]
pub mod generic {
    pub mod constant;
    #[doc(hidden)]
    pub mod forward;
    mod integer;
    pub mod literal;

    pub use integer::{Counter, Integer, Relation};
}

/// Algorithm 1 as printed, which is [`generic::literal`], on machine words.
pub mod literal {
    pub use crate::machine::{literal_opra as opra, sign, triangle, turn};
}

pub use compose::{compose, compose_each, compose_into, compose_named, compose_sets};
pub use converse::{converse, converse_set, identity};
pub use convert::convert;
pub use derivation::{Derivation, Rejection, derive};
pub use error::Error;
pub use machine::{compose_forwards, corners, opra, sign, triangle, turn};
pub use table::CompositionTable;
pub use word::Word;
