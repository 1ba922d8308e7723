//! The vocabulary of OPRA_m, the calculus of relative direction between oriented points.
//!
//! In the order of reading:
//!
//! - [`Granularity`]: the parameter m, which cuts the plane around an o-point into 4m sectors.
//! - [`Sector`], [`BaseRelation`], [`Triple`]: values that know their m and are always in range.
//! - [`RelationSet`]: a disjunction of base relations. `names.rs` reads both from text.
//! - [`Network`]: named o-points and the constraints between them.
//! - [`Watch`]: how every crate above stops long work and reports its progress.
//!
//! This crate holds names only. The algorithm (`opra-core`) and the geometry (`opra-geom`) share
//! nothing else, so neither can ask the other for an answer.
//!
//! ```
//! use opra_relation::{Granularity, RelationSet};
//!
//! let m = Granularity::new(2)?;
//! let set = RelationSet::parse(m, "(rf_lf S_0)")?;
//! assert_eq!(set.to_string(), "(7_1 s_0)");
//! # Ok::<(), opra_relation::Error>(())
//! ```

mod base;
mod error;
mod granularity;
mod names;
mod network;
mod sector;
mod set;
mod spread;
mod triple;
mod watch;

pub use base::{BaseRelation, Parts};
pub use error::{Error, excerpt};
pub use granularity::Granularity;
pub use network::{Constraint, Network};
pub use sector::Sector;
pub use set::RelationSet;
#[doc(hidden)]
pub use spread::spread;
pub use triple::Triple;
pub use watch::Watch;
